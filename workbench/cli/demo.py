"""`workbench demo`."""

import shlex
import time
from typing import Annotated

import typer

from workbench.api.bench import session_of
from workbench.api.graph import Graph
from workbench.api.terminal import TerminalProgress, console, printable
from workbench.cli.connection import open_bench
from workbench.cli.graphs import DirectionOption
from workbench_cypher.host import home


def demo(
    context: typer.Context,
    source: Annotated[
        str | None, typer.Argument(help="A graph to import. By default, a small and a large one.")
    ] = None,
    directed: DirectionOption = None,
) -> None:
    """Import a graph, measure it in Neo4j, check it against NetworkX, and write a report.

    Example: workbench demo ca-AstroPh.txt.gz
    """
    from workbench.api.comparison import Request
    from workbench.api.demo import demo_experiment, demo_graphs, skipped_checks, store_or_reuse
    from workbench.cli.comparison_summary import print_summary
    from workbench_comparisons.report.headline import waiting_times
    from workbench_comparisons.runner.plan import Overrides

    progress = TerminalProgress()
    imports = list(demo_graphs(source, directed))
    with open_bench(context) as bench:
        graphs = [store_or_reuse(bench, name, imported) for name, imported in imports]
        for graph in graphs:
            _print_answers(graph)
        infos = [graph.info() for graph in graphs]
        for note in filter(None, map(skipped_checks, infos)):
            progress.note(note)
        request = Request(
            sources=(),
            out=home() / "demo",
            overrides=Overrides(),
            experiment=demo_experiment(infos),
            replace=True,
        )
        results, report = session_of(bench).compare(request)
    if not print_summary(results, report):
        raise typer.Exit(1)
    console().print(printable(f"\n{waiting_times(results)}", keep="\n"), soft_wrap=True)
    kept = "The graph stays" if len(graphs) == 1 else "The graphs stay"
    progress.note(f"\n{kept} stored. Try: workbench browser {shlex.quote(graphs[0].name)}")


def _print_answers(graph: Graph) -> None:
    start = time.perf_counter()
    stats = graph.stats()
    console().print(
        f"{printable(graph.name)}: radius {stats.radius}, diameter {stats.diameter}, "
        f"{stats.triangles:,} triangles, in {time.perf_counter() - start:.2f} s inside Neo4j",
        style="bold",
        soft_wrap=True,
    )
