"""`workbench table`: several measures of each vertex, side by side."""

import functools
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
from workbench.cli.output import TOP_ROWS, Format, print_rows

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
    on_screen = output is Format.TABLE
    if on_screen:
        result = greatest_first(result)
    vertices = result.vertices
    columns: dict[str, list[Any]] = {"vertex": vertices}
    if result.names or not on_screen:
        missing = "" if on_screen else None
        columns["name"] = [result.names.get(vertex, missing) for vertex in vertices]
    shown = top or TOP_ROWS
    for name, values in result.columns.items():
        columns[name] = values.to_numpy()[1].tolist()
        if on_screen:
            columns[name][:shown] = map(_rounded, columns[name][:shown])
    rows = list(zip(*columns.values(), strict=True))
    print_rows(list(columns), rows, output, top=shown)


def _rounded(value: Any) -> Any:
    """Return a score with four significant digits, so that five columns fit on a screen."""
    if not isinstance(value, float):
        return value
    return float(f"{value:.4g}") if value < 100 else round(value, 2)
