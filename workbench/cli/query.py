"""`workbench query`: run the user's own Cypher."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from workbench.api.bench import session_of
from workbench.api.terminal import TerminalProgress
from workbench.cli.connection import open_bench
from workbench.cli.cypher_input import parse_parameters, read_script
from workbench.cli.output import Format, FormatOption, print_rows

if TYPE_CHECKING:
    from workbench_cypher.client.scripts import Reply


def query(
    context: typer.Context,
    cypher: Annotated[
        str | None, typer.Argument(help="Statements, with ; between them; - for standard input.")
    ] = None,
    file: Annotated[Path | None, typer.Option(help="Read the statements from this file.")] = None,
    param: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME=VALUE", help="A parameter: JSON, or else plain text. Repeatable."
        ),
    ] = None,
    output: FormatOption = Format.TABLE,
) -> None:
    """Run Cypher from an argument, a file or standard input.

    Example: workbench query 'CALL workbench.radius($g)' --param g=ca-HepTh
    """
    parameters = parse_parameters(param or [])
    script = read_script(cypher, file)
    with open_bench(context) as bench:
        for reply in session_of(bench).deployment().run(script, parameters):
            _print(reply, output)


def _print(reply: "Reply", output: Format) -> None:
    from workbench.cli.cypher_values import as_json, as_text

    def cell(value: Any) -> Any:
        if output is not Format.TABLE:
            return as_json(value)
        return value if type(value) in (str, int, float) else as_text(value)

    if reply.columns or (output is Format.JSON and not reply.changes):
        rows = [[cell(value) for value in record] for record in reply.records]
        print_rows(reply.columns, rows, output)
    if reply.changes:
        counts = (f"{name.replace('_', ' ')}: {n:,}" for name, n in reply.changes.items())
        TerminalProgress().note(", ".join(counts).capitalize() + ".")
