"""The command that draws a graph."""

from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

from workbench.api.drawing.drawing import check_picture_file
from workbench.api.drawing.request import MOST_VERTICES, NUMERIC_MEASURES, check_color, check_size
from workbench.api.graph import Graph
from workbench.api.terminal import TerminalProgress
from workbench.cli.measures.command import Result, graph_command
from workbench.cli.output import Format


# Typer calls these as it parses, which is before a server starts or a file is read.
def _checked_file(out: Path) -> Path:
    return check_picture_file(out)


def _checked_color(measure: str | None) -> str | None:
    check_color(measure)
    return measure


def _checked_size(measure: str | None) -> str | None:
    check_size(measure)
    return measure


@partial(graph_command, unused={"output", "write_property", "edge_files"})
def draw(
    graph: Graph,
    out: Annotated[
        Path,
        typer.Option(
            help="The file: .svg, .png, or .html for an interactive page.", callback=_checked_file
        ),
    ],
    color: Annotated[
        str | None,
        typer.Option(
            help=f"Colour the vertices by {', '.join(NUMERIC_MEASURES)} or components.",
            metavar="MEASURE",
            callback=_checked_color,
        ),
    ] = None,
    size: Annotated[
        str | None,
        typer.Option(
            help="Size the vertices by any of those measures but components.",
            metavar="MEASURE",
            callback=_checked_size,
        ),
    ] = None,
    path: Annotated[
        tuple[str, str] | None,
        typer.Option(help="Pick out a shortest path, by ids or names.", metavar="FROM TO"),
    ] = None,
    diameter: Annotated[
        bool, typer.Option("--diameter", help="Pick out a longest shortest path.")
    ] = False,
    max_vertices: Annotated[
        int | None,
        typer.Option(
            min=1,
            max=MOST_VERTICES,
            help="Draw at most this many; by default, 300 of a graph that is too large to read.",
        ),
    ] = None,
    **options: Any,
) -> Result:
    """Draw the graph with its names, as SVG, PNG or an interactive page.

    Example: workbench draw lesmis --size betweenness --diameter --out lesmis.svg
    """
    drawing = graph.draw(
        color=color, size=size, path=path, diameter=diameter, max_vertices=max_vertices, **options
    )

    def write(output: Format) -> None:
        drawing.save(out)
        TerminalProgress().note(f"Wrote {out}.")

    return write
