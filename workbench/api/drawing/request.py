"""What a picture is asked to show, checked before any work is done."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from typing import TYPE_CHECKING, Any, Protocol

from workbench.api.measures.running import MeasureKeywords
from workbench.api.tables import MeasuredGraph
from workbench_cypher.errors import UsageError
from workbench_cypher.measures.parameters import check_integer
from workbench_cypher.measures.registry import COLUMNS
from workbench_cypher.measures.results import (
    Diameter,
    ShortestPath,
    Vertex,
)
from workbench_cypher.progress import Progress

if TYPE_CHECKING:
    from workbench_importers.edges.edge_list import EdgeList

ValueChoice = str | Mapping[Any, Any]
"""The name of a per-vertex measure, or a value for each vertex."""
PathChoice = Sequence[Vertex] | ShortestPath
"""A source and a target, or a path that has been found already."""

COMPONENTS = ("components", "component")
"""The name of the command, and that of its column."""
NUMERIC_MEASURES = tuple(name for name in COLUMNS if name not in COMPONENTS)
MOST_VERTICES = 20_000


class Drawable(MeasuredGraph, Protocol):
    """The methods of `Graph` that drawing uses."""

    diameter: Callable[..., Diameter]
    path: Callable[..., ShortestPath]

    def _edge_list(self) -> tuple["EdgeList", Progress]: ...


@dataclass(frozen=True)
class Request:
    """The arguments of `Graph.draw`."""

    color: ValueChoice | None
    size: ValueChoice | None
    path: PathChoice | None
    diameter: bool
    max_vertices: int | None
    keywords: MeasureKeywords

    def __post_init__(self) -> None:
        for keyword in sorted(self.keywords.keys() - MeasureKeywords.__optional_keys__):
            raise TypeError(f"draw() got an unexpected keyword argument {keyword!r}")
        check_color(self.color)
        check_size(self.size)
        self._check_path()
        if self.max_vertices is not None:
            check_integer("max_vertices", self.max_vertices, 1)
            if self.max_vertices > MOST_VERTICES:
                raise UsageError(
                    f"A picture holds at most {MOST_VERTICES:,} vertices.\n"
                    "Ask for fewer, or export the graph as GraphML for a program such as Gephi."
                )
        if self.keywords.get("weighted") and not self._uses_weights():
            raise UsageError(
                "Nothing in this picture depends on weights.\n"
                "Draw it unweighted, or add a path or a measure such as betweenness."
            )

    def _check_path(self) -> None:
        if self.path is None:
            return
        if self.diameter:
            raise UsageError("A picture picks out a path or a diameter.\nAsk for one of them.")
        is_pair = isinstance(self.path, tuple | list) and len(self.path) == 2
        if not is_pair and not isinstance(self.path, ShortestPath):
            raise UsageError(
                "The path is not a pair of vertices.\n"
                "Give path=(source, target), or the result of graph.path()."
            )

    def _uses_weights(self) -> bool:
        measures = (choice for choice in (self.color, self.size) if isinstance(choice, str))
        return self.diameter or self.path is not None or any(map(uses_weights, measures))


def uses_weights(measure: str) -> bool:
    return measure not in COMPONENTS and COLUMNS[measure].uses_weights


def check_color(choice: ValueChoice | None) -> None:
    _check_values(choice, (*NUMERIC_MEASURES, *COMPONENTS), "colour")


def check_size(choice: ValueChoice | None) -> None:
    if isinstance(choice, str) and choice in COMPONENTS:
        raise UsageError("Components are categories, which have no size.\nColour by them.")
    _check_values(choice, NUMERIC_MEASURES, "size")


def _check_values(choice: ValueChoice | None, measures: Sequence[str], verb: str) -> None:
    if isinstance(choice, str):
        if choice not in measures:
            nearest = get_close_matches(choice.lower(), measures, 1)
            raise UsageError(
                f'There is no measure "{choice}" to {verb} by.'
                + "".join(f' Did you mean "{name}"?' for name in nearest)
                + f"\nChoose one of: {', '.join(measures)}."
            )
    elif choice is not None and not hasattr(choice, "items"):
        raise UsageError(
            f"A {type(choice).__name__} does not say which vertex has which value.\n"
            f"To {verb} the vertices, give a measure's name or a mapping from vertex to value."
        )
