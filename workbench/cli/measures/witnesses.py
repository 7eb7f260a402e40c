"""Prints the results that single out vertices: a centre, a diameter's endpoints, and paths."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from rich.cells import cell_len
from rich.text import Text

from workbench.api.terminal import TerminalProgress, console, printable
from workbench.cli.measures.naming import NamedResult, Names, Naming, cell_text, id_text
from workbench.cli.output import Format, print_record, print_rows
from workbench_cypher.measures.results import ShortestPaths, Vertex
from workbench_cypher.platforms.console import as_shown

_NAME_FIELDS = {
    "center": "center_name",
    "endpoints": "endpoint_names",
    "path": "path_names",
    "paths": "paths_names",
}
"""The fields that hold vertices, each with the field that holds their names."""
_DISTANCE_COLUMN = len("distance   ")


@dataclass(frozen=True)
class VertexRecord(NamedResult):
    """One record, some of whose fields hold vertices."""

    fields: Mapping[str, Any]
    table_fields: Mapping[str, Any] | None = None
    """What a table shows in place of `fields`."""
    note: str | None = None

    def with_names(self, naming: Naming) -> Callable[[Format], None]:
        held = [value for field, value in self.fields.items() if field in _NAME_FIELDS]
        return partial(self._print, naming.for_output(set(_vertices(held))))

    def _print(self, names: Names, output: Format) -> None:
        if output is Format.TABLE:
            _print_fields(self.table_fields or self.fields, names)
        else:
            print_record(_with_name_fields(self.fields, names), output)
        if self.note:
            TerminalProgress().note(self.note)


@dataclass(frozen=True)
class PathRows(NamedResult):
    """All the shortest paths: a record in JSON, and otherwise a row for each path."""

    result: ShortestPaths

    def with_names(self, naming: Naming) -> Callable[[Format], None]:
        return partial(self._print, naming.for_output(set(_vertices(self.result.paths))))

    def _print(self, names: Names, output: Format) -> None:
        distance, paths = self.result.distance, self.result.paths
        first = {"distance": distance, "path": paths[0] if paths else None}
        if output is Format.JSON:
            print_record(_with_name_fields(first | vars(self.result), names), output)
        elif output is Format.CSV:
            records = (_with_name_fields(first | {"path": path}, names) for path in paths)
            rows = [list(record.values()) for record in records]
            print_rows(list(_with_name_fields(first, names)), rows, output)
        elif paths:
            self._print_table(names)
        else:
            _print_fields(first, names)
        if self.result.truncated:
            TerminalProgress().note(
                f"There are more shortest paths than {len(paths):,}. To see them, raise --limit."
            )

    def _print_table(self, names: Names) -> None:
        """Print a path to a row; or if one is too long for that, each under a number."""
        distance, paths = self.result.distance, self.result.paths
        width = console().width - max(_DISTANCE_COLUMN, len(cell_text(distance)) + 3)
        lines = [_lines("path", path, names, width) for path in paths]
        if all(len(each) == 1 for each in lines):
            rows = [(distance, line) for (line,) in lines]
            print_rows(["distance", "path"], rows, Format.TABLE, top=None)
        else:
            numbered = {f"path {number}": path for number, path in enumerate(paths, 1)}
            _print_fields({"distance": distance, **numbered}, names)


def _vertices(value: Any) -> Iterator[Vertex]:
    if isinstance(value, list | tuple):
        for item in value:
            yield from _vertices(item)
    elif value is not None:
        yield value


def _with_name_fields(fields: Mapping[str, Any], names: Names) -> Mapping[str, Any]:
    def named(value: Any) -> Any:
        if isinstance(value, list | tuple):
            return list(map(named, value))
        return names.by_vertex.get(value)

    if not names.are_fields:
        return fields
    return {**fields, **{_NAME_FIELDS[f]: named(v) for f, v in fields.items() if f in _NAME_FIELDS}}


def _print_fields(fields: Mapping[str, Any], names: Names) -> None:
    """Print a record as a table whose lines never break inside an id or a name."""
    screen, indent = console(), max(map(len, fields)) + 2
    for field, value in fields.items():
        kind = field.partition(" ")[0]
        lines = (
            _lines(kind, list(_vertices(value)), names, screen.width - indent)
            if kind in _NAME_FIELDS and value is not None
            else [cell_text(value)]
        )
        title = field.replace("_", " ").ljust(indent)
        text = Text.assemble((title, "bold"), ("\n" + " " * indent).join(lines))
        screen.print(text, soft_wrap=True)


def _lines(field: str, vertices: Sequence[Vertex], names: Names, width: int) -> list[str]:
    """Return the vertices with their names, on lines of this width that split no id or name."""
    separator = as_shown(" →") if field == "path" else ","
    lines: list[str] = []
    for number, vertex in enumerate(vertices, 1):
        end = separator if number < len(vertices) else ""
        item = as_shown(printable(names.label(vertex))) + end
        if lines and cell_len(f"{lines[-1]} {item}") <= width:
            lines[-1] += f" {item}"
        elif cell_len(item) <= width or not names.shown(vertex):
            lines.append(item)
        else:
            start = as_shown(printable(id_text(vertex)))
            lines += [start, " " + item.removeprefix(start)]
    return lines
