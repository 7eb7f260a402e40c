"""Commands that measure structure: triangles, components and centralities."""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import asdict
from typing import Annotated, Any

import typer

from workbench.api.graph import Graph
from workbench.api.terminal import TerminalProgress
from workbench.cli.measures.command import Result, VertexRows, measure
from workbench.cli.measures.naming import Naming, print_named_table, read_names
from workbench.cli.output import TOP_ROWS, Format
from workbench_cypher.measures.parameters import DAMPING, MAX_ITERATIONS, TOLERANCE
from workbench_cypher.measures.registry import CENTRALITIES


@measure
def triangles(
    graph: Graph,
    per_vertex: Annotated[
        bool, typer.Option("--per-vertex", help="Each vertex's triangles and clustering.")
    ] = False,
    **options: Any,
) -> Result:
    """The number of triangles, direction ignored.

    Example: workbench triangles ca-HepTh --per-vertex
    """
    if per_vertex:
        return VertexRows(vars(graph.triangles_per_vertex(**options)))
    return {"triangles": graph.triangles(**options)}


@measure
def clustering(graph: Graph, **options: Any) -> Result:
    """The average clustering coefficient and the transitivity, direction ignored.

    Example: workbench clustering ca-HepTh
    """
    return asdict(graph.clustering(**options))


@measure
def components(
    graph: Graph,
    strong: Annotated[
        bool, typer.Option("--strong", help="Strongly connected: direction counts.")
    ] = False,
    **options: Any,
) -> Result:
    """The connected components and their sizes; in JSON and CSV, each vertex's component.

    Example: workbench components wiki-Vote --strong --format csv
    """
    return _ComponentRows({"component": graph.components(strong=strong, **options)})


class _ComponentRows(VertexRows):
    """Each vertex's component. A table has a row for each component instead, largest first."""

    def with_names(self, naming: Naming) -> Callable[[Format], None]:
        sizes = Counter(self.first.to_numpy()[1].tolist())
        top = sizes.most_common(TOP_ROWS if naming.output is Format.TABLE else 1)
        names = read_names(naming.graph, [component for component, _ in top])
        for largest, size in top[:1]:
            TerminalProgress().note(
                f"{len(sizes):,} components. The largest, {names.label(largest)}, holds {size:,} "
                f"of {len(self.first):,} vertices."
                if len(sizes) > 1
                else "One component holds every vertex."
            )
        if naming.output is not Format.TABLE:
            return super().with_names(naming)

        def print_sizes(output: Format) -> None:
            print_named_table(["component", "vertices"], top, names)
            if len(sizes) > 1:
                TerminalProgress().note(
                    (f"These are the {len(top)} largest. " if len(sizes) > len(top) else "")
                    + "For each vertex's component, pass --format csv or --format json."
                )

        return print_sizes


@measure
def centrality(
    graph: Graph,
    kind: Annotated[str, typer.Argument(help=f"One of: {', '.join(CENTRALITIES)}.")],
    samples: Annotated[
        int | None, typer.Option(help="Estimate betweenness from this many sources.")
    ] = None,
    seed: Annotated[int | None, typer.Option(help="Draws the sample; by default 0.")] = None,
    damping: Annotated[
        float | None, typer.Option(help=f"PageRank's; by default {DAMPING}.")
    ] = None,
    tolerance: Annotated[
        float | None, typer.Option(help=f"PageRank's, per vertex; by default {TOLERANCE}.")
    ] = None,
    iterations: Annotated[
        int | None,
        typer.Option(
            help="PageRank runs exactly this many; with --tolerance, at most this many. "
            f"By default, at most {MAX_ITERATIONS}."
        ),
    ] = None,
    **options: Any,
) -> Result:
    """Each vertex's centrality, as NetworkX defines it.

    Example: workbench centrality ca-HepTh betweenness --samples 1000
    """
    scores = graph.centrality(
        kind,
        samples=samples,
        seed=seed,
        damping=damping,
        tolerance=tolerance,
        iterations=iterations,
        **options,
    )
    if samples is not None and samples < len(scores):
        # A score s is a mean of terms from 0 to 1, whose variance is therefore at most s.
        bound = math.sqrt(max(scores.values()) / samples)
        TerminalProgress().note(
            f"This is an estimate, from {samples:,} of {len(scores):,} sources. A score's standard "
            f"error is at most about √(score / {samples}): {bound:.2g} for the greatest."
        )
    return VertexRows({"score": scores})
