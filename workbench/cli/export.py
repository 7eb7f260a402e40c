"""The command that writes a stored graph, or a selection of the user's own data, to a file."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from workbench.api.bench import session_of
from workbench.api.terminal import TerminalProgress
from workbench.cli.connection import open_bench
from workbench.cli.graphs import SelectionDirectionOption, check_graph_or_selection
from workbench.cli.selection import SELECTING_FLAGS, takes_selection
from workbench_cypher.errors import UsageError

if TYPE_CHECKING:
    from workbench_cypher.storage.query_selection import QuerySelection
    from workbench_cypher.storage.selection import Selection

OutputFormatOption = Annotated[
    str | None,
    typer.Option(
        help="edgelist, csv, parquet, graphml or neo4j-admin. By default, as the file's name ends."
    ),
]


@takes_selection
def export(
    context: typer.Context,
    *,
    selection: "Selection | QuerySelection | None",
    graph: Annotated[str | None, typer.Argument(help="A stored graph's name.")] = None,
    out: Annotated[
        Path, typer.Option(help="The file, gzipped if it ends in .gz; for neo4j-admin, a folder.")
    ],
    output_format: OutputFormatOption = None,
    directed: SelectionDirectionOption = None,
) -> None:
    """Write a stored graph, or a selection of your own data, to a file.

    Example: workbench export ca-HepTh --out ca-HepTh.graphml
    """
    from workbench_importers.exports.registry import choose
    from workbench_importers.exports.writing import check_destination

    check_graph_or_selection(graph, selection, directed)
    if graph is None and selection is None:
        raise UsageError(f"Missing GRAPH.\nGive a stored graph's name, or {SELECTING_FLAGS}.")
    check_destination(out, folder=choose(out, output_format).folder)  # Before a server starts.
    with open_bench(context) as bench:
        chosen = session_of(bench).select(selection) if selection else bench.graph(graph or "")
        chosen.export(out, output_format=output_format)
    TerminalProgress().note(f"Wrote {graph or chosen.name} to {out}.")
