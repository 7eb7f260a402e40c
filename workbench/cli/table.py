"""`workbench table`: several measures of each vertex, side by side."""

import functools
from collections.abc import Iterator
from typing import Annotated, Any

import typer

from workbench.api.graph import Graph
from workbench.api.tables import (
    DEFAULT_MEASURES,
    VERTEX_MEASURES,
    VertexTable,
    greatest_first,
    vertex_table,
)
from workbench.cli.measures.command import Result, graph_command
from workbench.cli.measures.naming import Names, print_named_table
from workbench.cli.output import TOP_ROWS, Format, note_hidden_rows, print_rows

_OTHER_MEASURES = [name for name in VERTEX_MEASURES if name not in DEFAULT_MEASURES]


@functools.partial(graph_command, unused={"write_property", "edge_files"})
def table(
    graph: Graph,
    measures: Annotated[
        list[str] | None,
        typer.Option(
            metavar="A,B",
            help=f"By default, {', '.join(DEFAULT_MEASURES)}. Also {', '.join(_OTHER_MEASURES)}.",
        ),
    ] = None,
    top: Annotated[
        int | None,
        typer.Option(min=1, help="Only this many vertices: the greatest in the first measure."),
    ] = None,
    names: Annotated[
        bool, typer.Option("--names", help="Changes nothing: this table always has the names.")
    ] = False,
    **options: Any,
) -> Result:
    """Several measures of each vertex, with its name.

    Example: workbench table ca-HepTh --measures pagerank,eccentricity --top 10
    """
    result = vertex_table(graph, ",".join(measures) if measures else None, top=top, **options)
    return functools.partial(_print_table, result, top)


def _print_table(result: VertexTable, top: int | None, output: Format) -> None:
    if output is not Format.TABLE:
        rows = [(vertex, result.names.get(vertex), *values) for vertex, *values in _rows(result)]
        print_rows(["vertex", "name", *result.columns], rows, output)
        return
    total = len(result.vertices)
    shown = [list(map(_rounded, row)) for row in _rows(greatest_first(result, top or TOP_ROWS))]
    print_named_table(["vertex", *result.columns], shown, Names(result.names))
    note_hidden_rows(len(shown), total)


def _rows(result: VertexTable) -> Iterator[tuple[Any, ...]]:
    columns = (values.to_numpy()[1].tolist() for values in result.columns.values())
    return zip(result.vertices, *columns, strict=True)


def _rounded(value: Any) -> Any:
    """Return a score with four significant digits, so that five columns fit on a screen."""
    if not isinstance(value, float):
        return value
    return float(f"{value:.4g}") if value < 100 else round(value, 2)
