"""Commands that measure distances."""

from dataclasses import asdict
from functools import partial
from typing import Annotated, Any

import typer

from workbench.api.graph import Graph
from workbench.api.measures.distances import eccentricity_rows
from workbench.api.terminal import TerminalProgress
from workbench.cli.measures.command import Result, VertexRows, measure
from workbench.cli.measures.hop_plot import print_hop_plot
from workbench.cli.measures.naming import read_names
from workbench.cli.measures.witnesses import PathRows, VertexRecord
from workbench_cypher.errors import UsageError
from workbench_cypher.measures.parameters import HOP_PLOT_SAMPLES, PATH_LIMIT
from workbench_cypher.measures.results import BoundedDiameter, BoundedRadius, ShortestPaths
from workbench_cypher.measures.vertex_text import in_quotes

Timeout = Annotated[
    float | None,
    typer.Option(metavar="SECONDS", help="Stop after this long, and give the bounds reached."),
]


@measure
def stats(graph: Graph, **options: Any) -> Result:
    """Counts, radius, diameter and triangles, in both scopes.

    Example: workbench stats ca-HepTh
    """
    return asdict(graph.stats(**options))


@measure
def eccentricity(
    graph: Graph,
    vertex: Annotated[str | None, typer.Option(help="Of this vertex alone, by id or name.")] = None,
    center: Annotated[
        bool, typer.Option("--center", help="Only the vertices where it is the radius.")
    ] = False,
    periphery: Annotated[
        bool, typer.Option("--periphery", help="Only the vertices where it is the diameter.")
    ] = False,
    **options: Any,
) -> Result:
    """Each vertex's greatest distance to a vertex that it reaches.

    Example: workbench eccentricity ca-HepTh --format csv
    """
    if center + periphery + (vertex is not None) > 1:
        raise UsageError("--vertex, --center and --periphery each choose the rows.\nGive only one.")
    if center or periphery:
        return VertexRows(
            {"eccentricity": (graph.center if center else graph.periphery)(**options)}
        )
    return VertexRows({"eccentricity": eccentricity_rows(graph, vertex, **options)})


@measure
def radius(graph: Graph, timeout: Timeout = None, **options: Any) -> Result:
    """The least eccentricity, and a central vertex.

    Example: workbench radius ca-HepTh --scope largest
    """
    result = graph.radius(timeout=timeout, **options)
    return _with_bounds({"radius": result.value, "center": result.center}, result)


@measure
def diameter(graph: Graph, timeout: Timeout = None, **options: Any) -> Result:
    """The greatest eccentricity, and two vertices that far apart.

    Example: workbench diameter ca-HepTh
    """
    result = graph.diameter(timeout=timeout, **options)
    return _with_bounds({"diameter": result.value, "endpoints": result.endpoints}, result)


def _with_bounds(exact: dict[str, Any], result: object) -> Result:
    if not isinstance(result, BoundedRadius | BoundedDiameter):
        return VertexRecord(exact)
    fields = exact | {"lower": result.lower, "upper": result.upper, "timed_out": result.timed_out}
    bounds = {"lower_bound": result.lower, "upper_bound": result.upper}
    if not result.timed_out:
        return VertexRecord(fields, exact | bounds)
    name = next(iter(exact))
    outcome = (
        f"before any bound on the {name} was known. For bounds"
        if result.lower is None
        else f"first, so these are bounds on the {name}. For its exact value"
    )
    return VertexRecord(
        fields,
        # A table's "none" would say that there is no such thing.
        {k: "unknown" if v is None else v for k, v in {name: None, **bounds}.items()},
        f"The time ran out {outcome}, raise --timeout or leave it out.",
    )


@measure
def path(
    graph: Graph,
    source: Annotated[str, typer.Argument(help="The vertex to start from, by id or name.")],
    target: Annotated[str, typer.Argument(help="The vertex to reach, by id or name.")],
    all_paths: Annotated[bool, typer.Option("--all", help="Every shortest path.")] = False,
    limit: Annotated[
        int | None, typer.Option(help=f"With --all, at most this many; by default {PATH_LIMIT}.")
    ] = None,
    **options: Any,
) -> Result:
    """A shortest path between two vertices, or all of them.

    Example: workbench path ca-HepTh 24325 58507
    """
    if limit is not None and not all_paths:
        raise UsageError("--limit goes with --all.\nAdd --all, or leave it out.")
    result = (
        graph.paths(source, target, limit=PATH_LIMIT if limit is None else limit, **options)
        if all_paths
        else graph.path(source, target, **options)
    )
    if result.distance is None:
        names = read_names(graph, [source, target])
        named = {
            str(vertex): names.label(vertex) for vertex in names.by_vertex if names.shown(vertex)
        }
        start, end = (named.get(given, in_quotes(given)) for given in (source, target))
        TerminalProgress().note(f"No path leads from {start} to {end}.")
    return PathRows(result) if isinstance(result, ShortestPaths) else VertexRecord(asdict(result))


@measure
def distances(
    graph: Graph,
    source: Annotated[str, typer.Option("--from", help="The vertex to start from, by id or name.")],
    **options: Any,
) -> Result:
    """The distance from one vertex to each that it reaches.

    Example: workbench distances ca-HepTh --from 24325
    """
    return VertexRows({"distance": graph.distances(source, **options)}, greatest_first=False)


@measure
def hop_plot(
    graph: Graph,
    approximate: Annotated[
        bool, typer.Option("--approximate", help="Estimate it from a sample of sources.")
    ] = False,
    samples: Annotated[
        int | None, typer.Option(help=f"How many sources; by default {HOP_PLOT_SAMPLES:,}.")
    ] = None,
    seed: Annotated[int | None, typer.Option(help="Draws the sample; by default 0.")] = None,
    **options: Any,
) -> Result:
    """The pairs at each distance, the mean distance and the effective diameter.

    Example: workbench hop-plot ca-HepTh
    """
    plot = graph.hop_plot(approximate=approximate, samples=samples, seed=seed, **options)
    return partial(print_hop_plot, plot)
