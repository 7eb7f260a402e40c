"""The parts that a report is made of. All text is plain: each format escapes it in its own way."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import ClassVar, Literal

Tone = Literal["", "good", "bad", "absent", "extrapolated"]
Unit = Literal["seconds", "ratio", "bytes"]
_MAX_DOTS_PER_CHART = 27


@dataclass(frozen=True)
class Entry:
    """A cell of a table. Its tone is only styling, and repeats what its text says."""

    text: str
    notes: Sequence[str] = ()
    tone: Tone = ""


@dataclass(frozen=True)
class Row:
    entries: Sequence[Entry]
    group: str = ""


def row(*entries: Entry | str, group: str = "") -> Row:
    return Row([Entry(e) if isinstance(e, str) else e for e in entries], group)


@dataclass(frozen=True)
class Table:
    kind: ClassVar = "table"
    columns: Sequence[str]
    rows: Sequence[Row]
    numeric: bool = True
    """Whether the columns after the first hold figures, not prose."""


@dataclass(frozen=True)
class Paragraph:
    kind: ClassVar = "paragraph"
    text: str


@dataclass(frozen=True)
class Heading:
    kind: ClassVar = "heading"
    text: str


@dataclass(frozen=True)
class Command:
    kind: ClassVar = "command"
    text: str
    """The command, which never holds a user's text."""


@dataclass(frozen=True)
class Listing:
    """The lines of a user's query."""

    kind: ClassVar = "listing"
    lines: Sequence[str]


@dataclass(frozen=True)
class BulletList:
    """A bulleted list."""

    kind: ClassVar = "bullets"
    texts: Sequence[str]


@dataclass(frozen=True)
class Mark:
    """One value in a chart."""

    value: float | None
    """None if the mark has only a text."""
    text: str = ""
    extrapolated: bool = False
    lower_bound: bool = False
    spread: tuple[float, float] | None = None


@dataclass(frozen=True)
class Track:
    """An engine's values, each with its position on the horizontal axis."""

    engine: str
    label: str
    marks: Sequence[tuple[float, Mark]]


@dataclass(frozen=True)
class Dot:
    group: str
    engine: str
    label: str
    mark: Mark


@dataclass(frozen=True)
class DotPlot:
    unit: Unit
    axis: str
    dots: Sequence[Dot]
    extent: tuple[float, float]


@dataclass(frozen=True)
class SizePlot:
    axis: str
    tracks: Sequence[Track]


@dataclass(frozen=True)
class WorkersPlot:
    tracks: Sequence[Track]
    """The speedups over the fewest workers, whose number is the same for each track."""
    unit: str = "workers"


@dataclass(frozen=True)
class Histogram:
    counts: Sequence[tuple[float, int]]
    binned: bool


@dataclass(frozen=True)
class Chart:
    name: str
    """The stem of the chart's file name."""
    title: str
    plot: DotPlot | SizePlot | WorkersPlot | Histogram


def dot_charts(name: str, title: str, unit: Unit, axis: str, dots: Sequence[Dot]) -> list[Chart]:
    """Split the dots into as many charts, on one scale, as it takes for each to fit a page."""
    marks = [dot.mark for dot in dots]
    values = [value for m in marks if m.value for value in (m.value, *(m.spread or ()))]
    if not values:
        return []
    parts: list[list[Dot]] = []
    for _, members in groupby(dots, lambda dot: dot.group):
        group = list(members)
        if parts and len(parts[-1]) + len(group) <= _MAX_DOTS_PER_CHART:
            parts[-1] += group
        else:
            parts.append(group)
    plots = [DotPlot(unit, axis, part, (min(values), max(values))) for part in parts]
    if len(plots) == 1:
        return [Chart(name, title, plots[0])]
    return [
        Chart(f"{name}-{n}", f"{title} ({n} of {len(plots)})", plot)
        for n, plot in enumerate(plots, 1)
    ]


@dataclass(frozen=True)
class Gallery:
    kind: ClassVar = "gallery"
    charts: Sequence[Chart]


Block = Table | Paragraph | Heading | Command | Listing | BulletList | Gallery


@dataclass(frozen=True)
class Section:
    name: str
    title: str
    blocks: Sequence[Block]
