"""`workbench demo`."""

import time
from typing import Annotated

import typer

from workbench.api.bench import session_of
from workbench.api.graph import Graph
from workbench.api.terminal import TerminalProgress, print_text, printable
from workbench.cli.connection import open_bench
from workbench.cli.graphs import DirectionOption
from workbench_cypher.host import home
from workbench_cypher.platforms.console import shell_words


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
    from workbench.api.demo import demo_experiment, demo_graphs
    from workbench.cli.comparison_summary import print_summary
    from workbench_comparisons.report.headline import waiting_times
    from workbench_comparisons.runner.plan import Overrides

    progress = TerminalProgress()
    with open_bench(context) as bench:
        specs = []
        for graph, spec in demo_graphs(bench, source, directed):
            _print_answers(graph)
            specs.append(spec)
        experiment = demo_experiment(specs)
        if experiment.description:
            progress.note(experiment.description)
        request = Request(
            sources=(),
            out=home() / "demo",
            overrides=Overrides(),
            experiment=experiment,
            replace=True,
        )
        results, report = session_of(bench).compare(request)
    if not print_summary(results, report):
        raise typer.Exit(1)
    if lines := waiting_times(results):
        print_text("\n".join(["", *map(printable, lines)]))
    stored = specs[0].name
    progress.note(f"\n{stored} stays stored. Try: workbench browser {shell_words(stored)}")


def _print_answers(graph: Graph) -> None:
    start = time.perf_counter()
    stats = graph.stats()
    print_text(
        f"{printable(graph.name)}: radius {stats.radius}, diameter {stats.diameter}, "
        f"{stats.triangles:,} triangles, in {time.perf_counter() - start:.2f} s inside Neo4j",
        style="bold",
    )
