"""Results on standard output, as a table, JSON or CSV. JSON and CSV are always UTF-8."""

import csv
import json
import re
import sys
from collections.abc import Iterable, Mapping, Sequence
from enum import StrEnum
from typing import Annotated, Any

import typer
from rich.text import Text

from workbench.api.terminal import TerminalProgress, printable
from workbench.api.wrapping import phrases
from workbench.cli.layout import Cell, Column, print_fields, print_table
from workbench_cypher.platforms.console import as_shown, use_utf8_output

TOP_ROWS = 20
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")


class Format(StrEnum):
    TABLE = "table"
    JSON = "json"
    CSV = "csv"


FormatOption = Annotated[Format, typer.Option("--format", help="How to print the result.")]


def print_record(record: Mapping[str, Any], output: Format) -> None:
    """Print one result, a field to a line. In CSV, nested fields get dotted names."""
    if output is Format.JSON:
        _print_json(json.dumps(record, ensure_ascii=False, indent=2))
        return
    flat = _flattened(record)
    if output is Format.CSV:
        _print_csv(list(flat), [list(flat.values())])
        return
    print_fields(
        [(Text(_title(name).replace(".", ": "), "bold"), _cell(name, flat[name])) for name in flat]
    )


def print_rows(
    columns: Sequence[str],
    rows: Sequence[Sequence[Any]],
    output: Format,
    *,
    top: int | None = TOP_ROWS,
    no_wrap: Sequence[str] = (),
) -> None:
    """Print rows. A table shows the first `top` of them, and says how to get the rest.

    On a terminal, a table wraps text at its spaces, except in the columns that `no_wrap` names.
    """
    if output is Format.JSON:
        encode = json.JSONEncoder(ensure_ascii=False).encode
        lines = ",\n  ".join(encode(dict(zip(columns, row, strict=True))) for row in rows)
        _print_json(f"[\n  {lines}\n]" if rows else "[]")
        return
    if output is Format.CSV:
        _print_csv(columns, rows)
        return
    head = rows[:top]
    table = []
    for index, name in enumerate(columns):
        values = [row[index] for row in head]
        numeric = bool(values) and all(type(value) in (int, float) for value in values)
        cells = [_cell(name, value) for value in values]
        table.append(Column(_title(name), cells, numeric, wraps=name not in no_wrap))
    print_table(table)
    note_hidden_rows(len(head), len(rows))


def note_hidden_rows(shown: int, total: int) -> None:
    """Say how to get all the rows, if a table has left some out."""
    if total > shown:
        TerminalProgress().note(
            f"These are {shown} of {total:,} rows. "
            "For all of them, pass --format csv or --format json."
        )


# People copy these, so they stay on one line wherever one is wide enough.
_WHOLE_FIELDS = {"graph", "label", "vertex", "center", "home"}


def _title(name: str) -> str:
    return as_shown(printable(name)).replace("_", " ")


def _cell(name: str, value: Any) -> Cell:
    """Return a field's value for a table. A list is broken between its items where it can be."""
    if not (isinstance(value, list | tuple) and value):
        text = _table_text(name, value)
        return [text] if name in _WHOLE_FIELDS else phrases(text)
    separator = as_shown(" →") if name == "path" else ","
    *items, last = (_table_text("", item) for item in value)
    return [*(item + separator for item in items), last]


# Only these take thousands separators: an id, a seed or a pid must read as it was typed.
_COUNT_FIELDS = {"vertices", "edges", "self_loops", "duplicates", "components", "triangles"}


def _table_text(name: str, value: Any) -> str:
    """Return a field's value as a table shows it."""
    if value is None or value == []:
        return "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int) and name.rpartition(".")[2] in _COUNT_FIELDS:
        return f"{value:,}"
    if isinstance(value, float):
        return f"{value:.10g}"
    if isinstance(value, list | tuple):
        return ", ".join(_table_text("", item) for item in value)
    return as_shown(printable(str(value)))


def _flattened(record: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for name, value in record.items():
        if isinstance(value, Mapping):
            flat |= _flattened(value, f"{prefix}{name}.")
        else:
            flat[prefix + name] = value
    return flat


def _print_json(text: str) -> None:
    use_utf8_output()
    print(text)


def _print_csv(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    use_utf8_output()
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(map(_csv_cell, columns))
    writer.writerows(map(_csv_cell, row) for row in rows)


def _csv_cell(value: Any) -> Any:
    if isinstance(value, bool | list | tuple | dict):
        return json.dumps(value, ensure_ascii=False)
    if not isinstance(value, str):
        return value
    # A spreadsheet runs a cell that starts like this; an apostrophe makes it text.
    if value.lstrip().startswith(("=", "+", "-", "@")) and not _NUMBER.fullmatch(value):
        value = "'" + value
    return printable(value, keep="\n\t") if sys.stdout.isatty() else value
