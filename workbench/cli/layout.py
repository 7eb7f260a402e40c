"""Lays out tables and records so that no word is broken. Off a terminal, nothing is wrapped."""

import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest

from rich.cells import cell_len
from rich.text import Text

from workbench.api.terminal import console, terminal_width
from workbench.api.wrapping import fill, phrases, wrap

Cell = Sequence[str]
"""A cell's text, as the parts between which it is best broken. Spaces join them."""

_GAP, _LEAST_GAP = 3, 2
_LEAST_PROSE_WIDTH = 12
_LEAST_VALUE_WIDTH = 20


@dataclass(frozen=True)
class Column:
    """A column of a table."""

    title: str
    cells: Sequence[Cell]
    right_aligned: bool = False
    wraps: bool = True

    @cached_property
    def full_width(self) -> int:
        return max(cell_len(" ".join(cell)) for cell in [[self.title], *self.cells])

    @cached_property
    def least_width(self) -> int:
        """The width that holds every word, and does not squeeze text into a word for each line."""
        texts = [" ".join(cell) for cell in self.cells]
        widest = max(map(cell_len, texts), default=0)
        words = " ".join([self.title, *texts]).split(" ")
        return max(min(widest, _LEAST_PROSE_WIDTH) if self.wraps else widest, *map(cell_len, words))


def print_table(columns: Sequence[Column]) -> None:
    """Print the columns side by side, with their text wrapped if they would not fit otherwise.

    If they still do not fit, they are printed as several tables that each repeat the first column.
    If that fails too, or there is only one row, each row is printed as a record.
    """
    screen = console()
    width = terminal_width(screen) or sys.maxsize
    tables = _split_columns(columns, width)
    rule = "-" if screen.options.ascii_only else "─"
    rows = len(columns[0].cells) if columns else 0
    if rows and (tables is None or (len(tables) > 1 and rows == 1)):
        blocks = [
            list(_record_lines([(Text(c.title, "bold"), c.cells[row]) for c in columns], width))
            for row in range(rows)
        ]
    else:
        blocks = [list(_table_lines(t, width, rule)) for t in tables or [[c] for c in columns]]
    _print([line for block in blocks for line in (Text(), *block)][1:])


def print_fields(fields: Sequence[tuple[Text, Cell | str]], *, widest_name: int = 0) -> None:
    """Print each name with its value beside it, or below it where a word needs more room.

    A value that is a `str` is a message, which may have several lines and hold commands. A name
    that is wider than `widest_name`, if that is given, does not move the other values to the right.
    """
    _print(list(_record_lines(fields, terminal_width(console()) or sys.maxsize, widest_name)))


def _print(lines: list[Text]) -> None:
    if lines:
        console().print(Text("\n").join(lines), soft_wrap=True)


def _fit(columns: Sequence[Column], width: int) -> bool:
    return sum(c.least_width for c in columns) + _LEAST_GAP * (len(columns) - 1) <= width


def _split_columns(columns: Sequence[Column], width: int) -> list[list[Column]] | None:
    """Return tables that fit the width and begin with the first column; None if there are none."""
    tables = [list(columns[:1])]
    for column in columns[1:]:
        if _fit([*tables[-1], column], width):
            tables[-1].append(column)
        elif _fit([columns[0], column], width):
            tables.append([columns[0], column])
        else:
            return None
    return tables


def _table_lines(columns: Sequence[Column], width: int, rule: str) -> Iterator[Text]:
    widths, gaps = [column.full_width for column in columns], len(columns) - 1
    gap = _GAP if sum(widths) + _GAP * gaps <= width else _LEAST_GAP
    widths = [min(each, width) for each in widths]
    while sum(widths) + gap * gaps > width:
        loose = [i for i, column in enumerate(columns) if widths[i] > column.least_width]
        widths[max(loose, key=widths.__getitem__)] -= 1

    def lines(row: Sequence[Cell]) -> Iterator[str]:
        for texts in zip_longest(*map(fill, row, widths), fillvalue=""):
            padded = (
                " " * (room - cell_len(text)) + text
                if column.right_aligned
                else text + " " * (room - cell_len(text))
                for column, room, text in zip(columns, widths, texts, strict=True)
            )
            yield (" " * gap).join(padded).rstrip(" ")

    yield from (Text(line, "bold") for line in lines([phrases(c.title) for c in columns]))
    yield Text(rule * (sum(widths) + gap * gaps))
    for row in zip(*(column.cells for column in columns), strict=True):
        yield from map(Text, lines(row))


def _record_lines(
    fields: Sequence[tuple[Text, Cell | str]], width: int, widest_name: int = 0
) -> Iterator[Text]:
    limit = min(widest_name or width, width - _LEAST_VALUE_WIDTH)
    start = max((name.cell_len for name, _ in fields if name.cell_len <= limit), default=0) + 2
    for name, value in fields:
        # The terminal would break a word that ends beyond its edge, so such a value moves left.
        for indent in (start, 2, 0):
            room = width - indent
            lines = wrap(value, room).split("\n") if isinstance(value, str) else fill(value, room)
            parts = [] if isinstance(value, str) else value
            if max(map(cell_len, [*lines, *(p for p in parts if cell_len(p) < width)])) <= room:
                break
        if indent == start and name.cell_len + 2 <= start:
            first = lines.pop(0)
            yield Text.assemble(name, " " * (start - name.cell_len) + first if first else "")
        elif name.cell_len <= width:
            yield name
        else:
            yield from (Text(line, name.style) for line in fill([name.plain], width))
        yield from (Text(" " * indent + line) for line in lines if line)
