"""Puts the names of vertices into a measure's output."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from rich.cells import cell_len

from workbench.api.files import EdgeFiles
from workbench.api.graph import Graph
from workbench.api.terminal import TerminalProgress, console
from workbench.cli.output import Format, print_rows
from workbench_cypher.measures.results import Vertex
from workbench_cypher.measures.vertex_text import ELEMENT_ID, in_quotes

_UNCLEAR_ID = re.compile(r'[,"→]|->|\A\s|\s\Z|\A(none)?\Z')
_COLUMN_GAP = 3
_FEW_VERTICES = 20_000
"""For more than these, all names are read, which costs next to nothing here if there are none."""


@dataclass(frozen=True)
class Names:
    """The names of the vertices in one result."""

    by_vertex: Mapping[Vertex, str]
    always: bool = False

    @property
    def are_fields(self) -> bool:
        """Whether JSON and CSV get fields for the names."""
        return self.always or any(map(self.shown, self.by_vertex))

    def shown(self, vertex: Vertex) -> str:
        """Return the vertex's name; empty if it has none, or if the id says the same."""
        name = self.by_vertex.get(vertex, "")
        return "" if name == str(vertex) else name

    def label(self, vertex: Vertex) -> str:
        """Return the id and then the name in quotes, as one item of a list or a sentence."""
        text = id_text(vertex)
        return f"{text} {in_quotes(name)}" if (name := self.shown(vertex)) else text


@dataclass(frozen=True)
class Naming:
    """Reads the names that a command's output needs. `always` is the option `--names`."""

    graph: Graph | EdgeFiles
    output: Format
    always: bool

    def for_output(self, vertices: Collection[Vertex]) -> Names:
        """Return the names of these vertices, unless the format leaves them out."""
        if self.output is Format.CSV and not self.always:
            return Names({})
        return Names(read_names(self.graph, vertices).by_vertex, self.always)


def read_names(graph: Graph | EdgeFiles, vertices: Collection[Vertex]) -> Names:
    """Return the names of these vertices. Edge files have none."""
    if not vertices or not isinstance(graph, Graph):
        return Names({})
    if len(vertices) <= _FEW_VERTICES:
        return Names(graph.names(vertices))
    with TerminalProgress().task("Reading the names"):
        return Names({vertex: name for vertex, name in graph.names().items() if vertex in vertices})


class NamedResult(ABC):
    """A result that has vertices in it."""

    @abstractmethod
    def with_names(self, naming: Naming) -> Callable[[Format], None]:
        """Read the names while the graph is open, and return the function that prints."""


def print_named_table(columns: Sequence[str], rows: Sequence[Sequence[Any]], names: Names) -> None:
    """Print all these rows, whose first column holds vertices, with their names as the second."""
    if not any(names.shown(row[0]) for row in rows):
        print_rows(columns, rows, Format.TABLE, top=None)
        return
    columns = [columns[0], "name", *columns[1:]]
    named = [[row[0], names.shown(row[0]), *row[1:]] for row in rows]
    databases = {match and match[1] for match in (ELEMENT_ID.fullmatch(str(r[0])) for r in rows)}
    database = databases.pop() if len(databases) == 1 else None
    if database and _width([columns, *named]) > console().width:
        short = [[row[0].replace(database, "…"), *row[1:]] for row in named]
        print_rows(columns, short, Format.TABLE, top=None)
        TerminalProgress().note(f"In these element ids, … stands for {database}.")
    else:
        print_rows(columns, named, Format.TABLE, top=None)


def id_text(vertex: Vertex) -> str:
    """Return an id as an item of a list, in quotes if its ends would not be clear without."""
    return in_quotes(str(vertex)) if _UNCLEAR_ID.search(str(vertex)) else str(vertex)


def cell_text(value: object) -> str:
    """Return a number or a word as a table shows it."""
    return f"{value:.10g}" if isinstance(value, float) else "none" if value is None else str(value)


def _width(rows: Sequence[Sequence[Any]]) -> int:
    widths = [max(cell_len(cell_text(v)) for v in column) for column in zip(*rows, strict=True)]
    return sum(widths) + _COLUMN_GAP * (len(widths) - 1)
