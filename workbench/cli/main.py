"""The `workbench` command: its table of commands, and how a failure becomes an exit code."""

import os
import sys
from collections.abc import Callable
from typing import Annotated

import typer

from workbench.api.boundary import unchanged_errors
from workbench.api.terminal import TerminalProgress
from workbench.cli import (
    browser,
    compare,
    datasets,
    demo,
    doctor,
    draw,
    engines,
    export,
    generate,
    graphs,
    importing,
    measures,
    plugin,
    query,
    report,
    server,
    table,
)
from workbench.cli.command import Command, Group
from workbench.cli.connection import ConnectionOptions
from workbench_cypher.errors import UsageError, WorkbenchError
from workbench_cypher.platforms.console import is_broken_pipe, tolerate_any_character

app = typer.Typer(
    cls=Group, no_args_is_help=True, pretty_exceptions_enable=False, add_completion=False
)


def _print_version(requested: bool) -> None:
    if requested:
        from importlib.metadata import version

        print(f"graph-workbench {version('graph-workbench')}")
        raise typer.Exit


@app.callback()
def connection(
    context: typer.Context,
    uri: Annotated[
        list[str] | None,
        typer.Option(
            help="Your own Neo4j, such as bolt://localhost:7687 (or NEO4J_URI). Repeat it "
            "for replicas. The password comes from NEO4J_PASSWORD. Without this, the managed "
            "server is used."
        ),
    ] = None,
    user: Annotated[str | None, typer.Option(help="The user (or NEO4J_USERNAME).")] = None,
    database: Annotated[str | None, typer.Option(help="The database (or NEO4J_DATABASE).")] = None,
    version: Annotated[
        bool,
        typer.Option(
            "--version", help="Print the version.", callback=_print_version, is_eager=True
        ),
    ] = False,
) -> None:
    """Exact shortest paths, eccentricity, radius, diameter and triangles, inside Neo4j."""
    context.obj = ConnectionOptions(uri or [], user, database)


def _add(panel: str, *commands: Callable[..., None], name: str | None = None) -> None:
    for command in commands:
        app.command(name, cls=Command, rich_help_panel=panel)(command)


_add("Graphs", demo.demo)
_add("Graphs", importing.import_graph, name="import")
_add("Graphs", datasets.datasets, generate.generate, export.export)
_add("Graphs", graphs.list_graphs, name="list")
_add("Graphs", graphs.drop)
_add("Measures", *measures.commands(), table.table, draw.draw)
_add("Comparisons", compare.compare, report.report, engines.engines)
_add("Cypher", query.query, browser.browser)
app.add_typer(server.app, name="server", cls=Group, rich_help_panel="Servers")
_add("Servers", plugin.plugin, doctor.doctor)


def main() -> None:
    """Run the command line. Typer itself exits with 2 on wrong usage and 130 on Ctrl-C."""
    tolerate_any_character()
    try:
        try:
            # On Windows, Typer would expand Cypher's $parameters as variables, and Spark's globs.
            with unchanged_errors():
                app(prog_name="workbench", windows_expand_args=False)
        finally:
            sys.stdout.flush()
    except (WorkbenchError, OSError) as error:
        if is_broken_pipe(error):
            # The reader, such as `head`, has closed the pipe. Python flushes once more as it exits.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        else:
            TerminalProgress().note(str(error))
        sys.exit(2 if isinstance(error, UsageError) else 1)
