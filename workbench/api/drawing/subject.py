"""Reads and measures a graph, and keeps what its picture is to show."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from workbench.api.drawing.part import choose_part, neighbours_of
from workbench.api.drawing.request import (
    COMPONENTS,
    Drawable,
    Request,
    ValueChoice,
    uses_weights,
)
from workbench.api.drawing.scales import Variable, is_missing, is_number
from workbench.api.drawing.text import counted, displayable, shortened
from workbench.api.tables import vertex_measure
from workbench_comparisons.engines.scopes import component_labels, largest_component
from workbench_cypher.errors import InputError, UsageError
from workbench_cypher.measures.engine import Options
from workbench_cypher.measures.results import ShortestPath, Vertex, VertexValues
from workbench_cypher.progress import Progress
from workbench_importers.edges.edge_list import EdgeList

_TITLES = {
    "degree": "degree centrality",
    "harmonic": "harmonic centrality",
    "pagerank": "PageRank",
    "clustering": "clustering coefficient",
}


@dataclass(frozen=True)
class Subject:
    """The part of a graph that is drawn. Lists and arrays go by the ranks of its vertices."""

    title: str
    part: EdgeList
    names: list[str]
    """Each vertex's name, or else its id."""
    degrees: NDArray[np.int32]
    """The number of neighbours in the whole graph."""
    color: Variable | None
    size: Variable | None
    path: list[int]
    counts: str
    caption: list[str]
    notes: list[str]
    """What the user is told besides the picture."""


def read_subject(graph: Drawable, request: Request) -> tuple[Subject, Progress]:
    """Return what the picture shows, and the graph's progress reporter."""
    scope = Options(scope=request.keywords.get("scope", "all")).scope
    found = _find_path(graph, request)  # First, so that a mistyped vertex fails early.
    whole, progress = graph._edge_list()
    if scope == "largest":
        whole = largest_component(whole)
    path = _path_ranks(whole, found.path or []) if found else []
    mask = choose_part(whole, path, request.max_vertices)
    part = whole.induced(mask)
    ids = part.ids.tolist()
    known = graph.names(ids)
    names = [displayable(known.get(vertex, str(vertex))) for vertex in ids]
    path = (np.cumsum(mask) - 1)[path].tolist()

    color = _variable(graph, request, request.color, whole, ids)
    same = request.size is request.color or (
        isinstance(request.size, str)
        and isinstance(request.color, str)
        and request.size == request.color
    )
    size = color if same else _variable(graph, request, request.size, whole, ids)
    if size and size.categories is not None:
        raise UsageError("Only numbers can give sizes.\nColour by these values.")

    counts = _describe_counts(part, whole)
    of_scope = "The largest component: " if scope == "largest" else ""
    caption = [f"{of_scope}{counts}{', directed' if whole.directed else ''}."]
    notes = []
    if not mask.all():
        rule = "the vertices nearest to the path" if path else "hubs, and the routes that join them"
        caption = [f"{caption[0][:-1]}: {rule}."]
        if any(isinstance(choice, str) for choice in (request.color, request.size)):
            whose = "component" if scope == "largest" else "graph"
            caption[0] += f" Measures are those of the whole {whose}."
        notes.append(f"The picture shows {counts}: {rule}. To draw more, raise --max-vertices.")
    if found and whole.vertex_count:
        caption.append(_describe_path(request, found, [names[rank] for rank in path]))
        if not path:
            notes.append(caption[-1])
    degrees = np.diff(neighbours_of(whole).indptr)[mask]
    title = shortened(displayable(graph.name), 70)
    return Subject(title, part, names, degrees, color, size, path, counts, caption, notes), progress


def _find_path(graph: Drawable, request: Request) -> ShortestPath | None:
    if request.diameter:
        ends = graph.diameter(**request.keywords).endpoints
        return graph.path(*ends, **request.keywords) if ends else None
    if request.path is None or isinstance(request.path, ShortestPath):
        return request.path
    return graph.path(*request.path, **request.keywords)


def _path_ranks(graph: EdgeList, path: list[Vertex]) -> list[int]:
    """Return the ranks of a path's vertices, which may come from another graph or moment."""
    ranks = [rank for rank in map(graph.rank, path) if rank is not None]
    steps = (step if graph.directed else sorted(step) for step in pairwise(ranks))
    pairs = [source << 32 | target for source, target in steps]
    if len(ranks) < len(path) or (pairs and not np.isin(pairs, graph.pairs()).all()):
        raise InputError(
            "The path has a vertex or an edge that the graph does not have.\n"
            "Find the path again, in the same graph and scope."
        )
    return ranks


def _describe_counts(part: EdgeList, whole: EdgeList) -> str:
    vertices = counted(whole.vertex_count, "vertex", "vertices")
    edges = counted(whole.edge_count, "edge", "edges")
    if part.vertex_count == whole.vertex_count:
        return f"{vertices} and {edges}"
    return f"{part.vertex_count:,} of {vertices} and {part.edge_count:,} of {edges}"


def _describe_path(request: Request, found: ShortestPath, names: list[str]) -> str:
    if not names:
        if isinstance(request.path, tuple | list):
            source, target = (shortened(displayable(str(end))) for end in request.path)
            return f"There is no path from {source} to {target}."
        return "There is no path to pick out."
    length = counted(len(names) - 1, "edge", "edges")
    if isinstance(found.distance, float):
        length += f", of total weight {found.distance:,.10g}"
    kind = "A diameter," if request.diameter else "A shortest path"
    return f"{kind} from {shortened(names[0])} to {shortened(names[-1])}: {length}."


def _variable(
    graph: Drawable,
    request: Request,
    choice: ValueChoice | None,
    whole: EdgeList,
    ids: list[Vertex],
) -> Variable | None:
    """Return the values of the drawn vertices, under a title for the legend."""
    if choice is None or not ids:
        return None
    if isinstance(choice, str):
        weighted = bool(request.keywords.get("weighted")) and uses_weights(choice)
        title = ("weighted " if weighted else "") + _TITLES.get(choice, choice)
        values = vertex_measure(graph, choice, **request.keywords)
        if choice in COMPONENTS:
            return _components(graph, values, ids)
        return Variable(title, [values.get(vertex) for vertex in ids])
    if isinstance(choice, VertexValues) and _names_components(choice, whole):
        return _components(graph, choice, ids)
    return _own_values(choice, whole, ids)


def _names_components(values: VertexValues, graph: EdgeList) -> bool:
    """Return whether these are the result of `components()`, whose integers are no quantities."""
    given = values.to_numpy()[1]
    if given.dtype != graph.ids.dtype or len(given) != graph.vertex_count:
        return False
    for strong in (False, True):
        labels = component_labels(graph, strong=strong)
        least = np.unique(labels, return_index=True)[1]
        if np.array_equal(given, graph.ids[least[labels]]):
            return True
    return False


def _components(graph: Drawable, values: VertexValues, ids: list[Vertex]) -> Variable:
    drawn = [values.get(vertex) for vertex in ids]
    leaders, sizes = np.unique(values.to_numpy()[1], return_counts=True)
    size_of = dict(zip(leaders.tolist(), sizes.tolist(), strict=True))
    shown = sorted(filter(set(drawn).__contains__, size_of), key=size_of.__getitem__, reverse=True)
    names = graph.names(shown)
    labels = {
        leader: f"{shortened(displayable(names.get(leader, str(leader))))} ({size_of[leader]:,})"
        for leader in shown
    }
    return Variable("component (vertices)", drawn, labels)


def _own_values(given: Mapping[Any, Any], whole: EdgeList, ids: list[Vertex]) -> Variable:
    by_text = {str(vertex): value for vertex, value in given.items()}
    if by_text.keys().isdisjoint(map(str, whole.ids.tolist())):
        raise UsageError(
            "None of the mapping's keys is a vertex of the graph.\n"
            "Key it by the vertices' ids, as the results of measures are."
        )
    series_name = getattr(given, "name", None)
    title = shortened(displayable(series_name)) if isinstance(series_name, str) else "value"
    values = [None if is_missing(v := by_text.get(str(vertex))) else v for vertex in ids]
    if all(is_number(value) or is_missing(value) for value in by_text.values()):
        return Variable(title, values)
    texts = [None if value is None else displayable(str(value)) for value in values]
    present = np.array([text for text in texts if text is not None], object)
    kinds, counts = np.unique(present, return_counts=True)
    commonest = kinds[np.argsort(-counts, kind="stable")]
    return Variable(title, texts, {text: shortened(text) for text in commonest})
