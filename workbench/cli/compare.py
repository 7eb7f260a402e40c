"""`workbench compare`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from workbench.api.bench import session_of
from workbench.cli.connection import DsnOption, SparkMasterOption, open_bench
from workbench.cli.graphs import DirectionOption
from workbench.cli.selection import SELECTING_FLAGS, takes_selection
from workbench_comparisons.engines.services import Services
from workbench_cypher.errors import UsageError
from workbench_cypher.measures.engine import Scope
from workbench_cypher.measures.registry import COMPARED

if TYPE_CHECKING:
    from workbench_cypher.storage.query_selection import QuerySelection
    from workbench_cypher.storage.selection import Selection

_DEFAULTS = ("eccentricity", "radius", "diameter", "triangles", "paths")
"""An experiment's default measures, repeated so that the CLI starts without importing msgspec."""


def _timing_option(description: str, **more: Any) -> Any:
    return typer.Option(help=description, rich_help_panel="Timing", **more)


def _study_option(description: str, *flags: str, **more: Any) -> Any:
    return typer.Option(*flags, help=description, rich_help_panel="Studies and reruns", **more)


@takes_selection
def compare(
    context: typer.Context,
    selection: "Selection | QuerySelection | None",
    sources: Annotated[
        list[str] | None,
        typer.Argument(
            help="Files, snap:NAME, stored graphs, or generators such as "
            "gnm:vertices=1000,edges=5000."
        ),
    ] = None,
    out: Annotated[
        Path, typer.Option(metavar="DIR", help="The folder for results.json and report.html.")
    ] = Path("report"),
    engines: Annotated[
        str | None,
        typer.Option(metavar="A,B", help="See `workbench engines`. By default, neo4j,networkx."),
    ] = None,
    measures: Annotated[
        str | None,
        typer.Option(
            metavar="A,B",
            help=f"By default, {', '.join(_DEFAULTS[:-1])} and {_DEFAULTS[-1]}. "
            f"Also {', '.join(name for name in COMPARED if name not in _DEFAULTS)}.",
        ),
    ] = None,
    scope: Annotated[
        Scope | None, typer.Option(help="The whole graph (the default), or its largest component.")
    ] = None,
    weighted: Annotated[bool, typer.Option("--weighted", help="Add up weights, not hops.")] = False,
    weight_column: Annotated[
        str | None, typer.Option(help="A file's column of weights: a name, or a number from 1.")
    ] = None,
    directed: DirectionOption = None,
    seed: Annotated[
        int | None, typer.Option(min=0, help="For samples, paths and generators. By default, 0.")
    ] = None,
    runs: Annotated[
        int | None, _timing_option("Timed runs of each measure. By default, 3.", min=1)
    ] = None,
    warm_ups: Annotated[
        int | None, _timing_option("The least runs before those. By default, 1; 0 for none.", min=0)
    ] = None,
    workers: Annotated[
        str | None,
        _timing_option("Time parallel engines on each number of threads.", metavar="1,2"),
    ] = None,
    timeout: Annotated[
        float | None,
        _timing_option("Stop a run after this long. By default, 120.", metavar="SECONDS"),
    ] = None,
    project_above: Annotated[
        float | None,
        _timing_option(
            "Extrapolate a longer run of one search per vertex from a sample. By default, 10.",
            metavar="SECONDS",
        ),
    ] = None,
    experiment: Annotated[
        str | None, _study_option("A shipped study, or a TOML file.", metavar="NAME|FILE")
    ] = None,
    scale: Annotated[float | None, _study_option("Shrink its generated graphs, as by 0.1.")] = None,
    rerun: Annotated[
        Path | None,
        _study_option("Repeat a results.json, and show old beside new.", metavar="FILE"),
    ] = None,
    data: Annotated[
        Path | None, _study_option("Look here for SNAP's files and moved files.", metavar="DIR")
    ] = None,
    resume: Annotated[bool, _study_option("Carry on with what is in --out.", "--resume")] = False,
    replace: Annotated[bool, _study_option("Discard the results in --out.", "--replace")] = False,
    dsn: DsnOption = None,
    spark_master: SparkMasterOption = None,
) -> None:
    """Time engines on the same graphs, cross-check their answers, and write a report.

    Example: workbench compare ca-HepTh.txt.gz --out report/
    """
    from workbench.api.comparison import Request
    from workbench.cli.comparison_summary import print_summary
    from workbench_comparisons.runner.plan import Overrides
    from workbench_comparisons.selections import spec_of

    if sources and selection:
        raise UsageError(f"A source and {SELECTING_FLAGS} were both given.\nGive one or the other.")
    overrides = Overrides(
        engines=_parse_names(engines),
        measures=_parse_names(measures),
        runs=runs,
        warm_ups=warm_ups,
        workers=_parse_counts(workers),
        timeout=timeout,
        project_above=project_above,
        scope=scope,
        seed=seed,
        directed=directed,
        weighted=weighted or None,
        weight_column=weight_column,
    )
    request = Request(
        sources=[spec_of(selection)] if selection else sources or (),
        out=out,
        overrides=overrides,
        services=Services(dsn, spark_master),
        experiment=experiment,
        scale=scale,
        rerun=rerun,
        data=data,
        resume=resume,
        replace=replace,
    )
    with open_bench(context) as bench:
        results, report = session_of(bench).compare(request)
    if not print_summary(results, report):
        raise typer.Exit(1)


def _parse_names(text: str | None) -> tuple[str, ...] | None:
    return None if text is None else tuple(filter(None, map(str.strip, text.split(","))))


def _parse_counts(text: str | None) -> tuple[int, ...] | None:
    try:
        return None if text is None else tuple(map(int, text.split(",")))
    except ValueError:
        raise UsageError(f'--workers cannot be "{text}".\nList whole numbers, as in 1,2.') from None
