"""Results as small HTML tables, for a notebook to display.

The tables set no colours or fonts, so that they follow the notebook's light or dark theme.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, is_dataclass
from datetime import datetime
from html import escape
from itertools import islice
from typing import Any

from workbench_cypher.measures.display_names import names_in

MAX_ROWS = 10
_MAX_CHARACTERS = 300
_MAX_PATH_VERTICES = 20
_MAX_ID_CHARACTERS = 60
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
# Only these take thousands separators: an id must read as it was typed.
_COUNTS = {"vertices", "edges", "self_loops", "components", "triangles", "pairs", "reachable_pairs"}
_LEFT = ' style="text-align: left"'


@dataclass(frozen=True)
class _Cell:
    html: str
    is_number: bool


class DisplayedAsRecord:
    """The base of a dataclass that a notebook displays as a table, with a row for each field."""

    def _repr_html_(self) -> str:
        record = fields_of(self)
        for field in {"center", "endpoints", "path"} & record.keys():
            if (vertices := record[field]) is not None:
                record[field] = named(self, [vertices] if field == "center" else vertices)
        return record_html(type(self).__name__, record)


@dataclass(frozen=True)
class NamedVertex:
    """A vertex that is shown with its name."""

    vertex: int | str
    name: str


def named(result: object, vertices: Sequence[int | str]) -> list[int | str | NamedVertex]:
    """Return the vertices of a result, with names on those that a display has room for."""
    half = _MAX_PATH_VERTICES // 2
    names = names_in(result, {*vertices[:half], *vertices[-half:]})
    return [NamedVertex(v, names[v]) if v in names else v for v in vertices]


def vertex_rows_html(
    result: object, columns: Sequence[str], head: Iterable[Sequence[Any]], total: int
) -> str:
    """Return a table of a result's first rows, with a name after each vertex if any has one."""
    rows = list(head)
    if names := names_in(result, (row[0] for row in rows)):
        columns = ["name", *columns]
        rows = [(vertex, names.get(vertex, ""), *values) for vertex, *values in rows]
    return rows_html(["vertex", *columns], rows, total)


def fields_of(result: Any) -> dict[str, Any]:
    """Return the fields of a dataclass. Those of a nested one are named `outer.inner`."""
    flat: dict[str, Any] = {}
    for field in fields(result):
        value = getattr(result, field.name)
        if is_dataclass(value):
            flat |= {f"{field.name}.{name}": inner for name, inner in fields_of(value).items()}
        else:
            flat[field.name] = value
    return flat


def record_html(title: str, record: Mapping[str, Any]) -> str:
    """Return a titled table with a row for each field, under the name that Python has for it."""
    rows = (
        f"<tr><th{_LEFT}>{_text(name)}</th><td{_LEFT}>{_cell(name, value).html}</td></tr>"
        for name, value in record.items()
    )
    heading = f"<div><strong>{_text(title)}</strong></div>"
    return _block(heading + _table(f"<tbody>{''.join(rows)}</tbody>"))


def rows_html(
    columns: Sequence[str], rows: Iterable[Sequence[Any]], total: int, limit: int = MAX_ROWS
) -> str:
    """Return a table of the first `limit` of `total` rows, which says if it leaves some out."""
    cells = [list(map(_cell, columns, row)) for row in islice(rows, limit)]
    styles = [
        ' style="text-align: right"' if all(row[index].is_number for row in cells) else _LEFT
        for index in range(len(columns))
    ]
    head = "".join(
        f"<th{style}>{_text(name)}</th>" for style, name in zip(styles, columns, strict=True)
    )
    lines = (
        "".join(f"<td{style}>{cell.html}</td>" for style, cell in zip(styles, row, strict=True))
        for row in cells
    )
    body = "".join(f"<tr>{line}</tr>" for line in lines)
    rest = f"<p>The first {len(cells)} of {total:,} rows.</p>" if total > len(cells) else ""
    return _block(_table(f"<thead><tr>{head}</tr></thead><tbody>{body}</tbody>") + rest)


def _block(html: str) -> str:
    # Without these classes, MathJax would typeset a name that holds two dollar signs.
    return f'<div class="tex2jax_ignore mathjax_ignore">{html}</div>'


def _table(html: str) -> str:
    # Some notebooks style only tables of the class that pandas gives its own.
    return f'<table class="dataframe" style="margin-left: 0">{html}</table>'


def _cell(name: str, value: Any) -> _Cell:
    if isinstance(value, float):
        return _Cell(f"{value:,.0f}" if abs(value) >= 1e5 else f"{value:.6g}", True)
    if type(value) is int:
        return _Cell(f"{value:,}" if name.rpartition(".")[2] in _COUNTS else str(value), True)
    if isinstance(value, list | tuple):
        return _Cell(_vertices(value, " → " if name == "path" else ", "), False)
    if isinstance(value, datetime):
        value = value.isoformat(" ", "seconds")
    return _Cell(_text(str(value)), False)


def _vertices(vertices: Sequence[Any], separator: str) -> str:
    """Return the vertices in a line; of a long path, the first and the last ones."""

    def shown(vertex: Any) -> str:
        if isinstance(vertex, NamedVertex):
            name = _text(vertex.name, _MAX_ID_CHARACTERS)
            return f'{shown(vertex.vertex)} "<bdi>{name}</bdi>"'
        text = _text(str(vertex), _MAX_ID_CHARACTERS)
        return f'"<bdi>{text}</bdi>"' if separator.strip() in text else f"<bdi>{text}</bdi>"

    if len(vertices) <= _MAX_PATH_VERTICES:
        return separator.join(map(shown, vertices))
    half = _MAX_PATH_VERTICES // 2
    gap = f"<em>{len(vertices) - 2 * half:,} more</em>"
    return separator.join([*map(shown, vertices[:half]), gap, *map(shown, vertices[-half:])])


def _text(text: str, limit: int = _MAX_CHARACTERS) -> str:
    short = text if len(text) <= limit else text[: limit - 1] + "…"
    return escape(_CONTROL.sub(lambda match: ascii(match[0])[1:-1], short))
