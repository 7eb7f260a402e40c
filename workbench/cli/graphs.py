"""`workbench list` and `drop`, and what the commands that store or name a graph share."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

import typer

from workbench.api.graph import GraphInfo
from workbench.api.terminal import TerminalProgress
from workbench.cli.connection import open_bench
from workbench.cli.output import Format, FormatOption, print_record, print_rows
from workbench.cli.selection import SELECTING_FLAGS
from workbench_cypher.errors import UsageError

if TYPE_CHECKING:
    from workbench_importers.edges.import_result import ImportResult

ReplaceOption = Annotated[
    bool, typer.Option("--replace", help="Replace a stored graph of the same name.")
]
ForceOption = Annotated[
    bool,
    typer.Option("--force", help="Also delete relationships that others attached to its nodes."),
]
DirectionOption = Annotated[
    bool | None,
    typer.Option("--directed/--undirected", help="By default, as the file says; else undirected."),
]
SelectionDirectionOption = Annotated[
    bool | None,
    typer.Option(
        "--directed/--undirected",
        help="Whether the direction of the selected edges counts. By default, it does not.",
        rich_help_panel="In place of GRAPH",
    ),
]


def check_graph_or_selection(graph: str | None, selection: object, directed: bool | None) -> None:
    """Raise if a stored graph is named beside a selection, or given a direction."""
    if graph is not None and selection is not None:
        raise UsageError(
            f"A graph's name and {SELECTING_FLAGS} were both given.\nGive one or the other."
        )
    if selection is None and directed is not None:
        raise UsageError(
            f"--{'' if directed else 'un'}directed goes with {SELECTING_FLAGS}.\n"
            "Leave it out: a stored graph keeps the direction that it was imported with."
        )


def print_summary(
    info: GraphInfo, imported: "ImportResult", output: Format, **extra_fields: object
) -> None:
    """Print the summary of an import, with any extra fields at its end."""
    TerminalProgress().note(imported.direction())
    fields = "graph", "directed", "weighted", "vertices", "edges", "self_loops"
    record = {field: getattr(info, field) for field in fields}
    record |= {"duplicates": imported.duplicates, "label": info.label}
    if output is not Format.TABLE:
        record["skipped_lines"] = imported.skipped_lines
        record["left_out"] = imported.left_out
        record["fingerprint"] = info.fingerprint
    print_record(record | extra_fields, output)


def list_graphs(context: typer.Context, output: FormatOption = Format.TABLE) -> None:
    """List the stored graphs.

    Example: workbench list --format json
    """
    with open_bench(context) as bench:
        graphs = [asdict(info) | {"imported": info.imported.isoformat()} for info in bench.graphs()]
    if output is Format.TABLE and not graphs:
        TerminalProgress().note("No graphs are stored yet. Load one with `workbench import FILE`.")
        return
    columns = ["graph", "vertices", "edges", "directed", "weighted", "label"]
    if output is not Format.TABLE:
        columns += ["self_loops", "source", "fingerprint", "imported"]
    rows = [[graph[column] for column in columns] for graph in graphs]
    print_rows(columns, rows, output, top=None, no_wrap=["graph", "label"])


def drop(
    context: typer.Context,
    graph: Annotated[str, typer.Argument(help="A stored graph's name.")],
    force: ForceOption = False,
) -> None:
    """Delete a stored graph.

    Example: workbench drop ca-HepTh
    """
    with open_bench(context) as bench:
        bench.drop(graph, force=force)
    TerminalProgress().note(f"Dropped {graph}.")
