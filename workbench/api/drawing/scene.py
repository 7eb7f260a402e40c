"""A picture as plain data, from which every format is rendered. Lengths are in points."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

INK, GREY = "#1b1f24", "#59616b"
EDGE_COLOR, RIM_COLOR, PATH_COLOR = "#77828f", "#39414a", "#d9381e"
LABEL_SIZE = 8.0
LABEL_HEIGHT = 1.2 * LABEL_SIZE


@dataclass(frozen=True)
class Swatch:
    """One line of a legend."""

    text: str
    color: str
    radius: float


@dataclass(frozen=True)
class Legend:
    title: str
    swatches: list[Swatch]
    shows_sizes: bool


@dataclass(frozen=True)
class Label:
    """A vertex's name, and where it stands."""

    vertex: int
    text: str
    x: float
    y: float
    side: int
    """-1 if the text ends at `x`, 1 if it starts there, and 0 if it is centred."""


@dataclass(frozen=True)
class Scene:
    """The vertices are numbered from 0. They lie between the origin and (`width`, `height`)."""

    title: str
    counts: str
    caption: list[str]
    width: float
    height: float
    ids: list[str]
    names: list[str]
    positions: Floats
    radii: Floats
    colors: list[str]
    values: dict[str, list[str]]
    """The values that colours and sizes stand for, as text, by their titles."""
    edges: NDArray[np.int32]
    """A row for each edge: its source and its target."""
    directed: bool
    path: list[int]
    on_path: NDArray[np.bool_]
    """Whether each edge belongs to the path."""
    importance: list[int]
    """The vertices, in the order in which they are given room for a label."""
    labels: list[Label]
    legends: list[Legend]

    @property
    def edge_opacity(self) -> float:
        """The edges of a dense graph are drawn fainter than those of a sparse one."""
        return float(np.clip(1.7 * len(self.names) / (len(self.edges) + 1), 0.35, 0.75))

    @property
    def is_loop(self) -> NDArray[np.bool_]:
        loops: NDArray[np.bool_] = self.edges[:, 0] == self.edges[:, 1]
        return loops

    def arrowheads(self) -> Floats:
        """Return the three corners of a head for each edge, with its tip on the target's rim."""
        source, target = self.positions[self.edges.T]
        offset = target - source
        along = offset / np.maximum(np.hypot(*offset.T), 1e-9)[:, None]
        across = along[:, ::-1] * (1, -1)
        length = np.where(self.on_path, 9.0, 6.0 if len(self.edges) < 300 else 4.5)[:, None]
        tip = target - along * (self.radii[self.edges[:, 1], None] + 0.4)
        base = tip - along * length
        return np.stack([tip, base + across * length * 0.36, base - across * length * 0.36], axis=1)

    def loops(self) -> tuple[Floats, Floats]:
        """Return the centre and the radius of a circle for each self-loop."""
        vertices = self.edges[self.is_loop, 0]
        radii = np.maximum(0.6 * self.radii[vertices], 3)
        return self.positions[vertices] + 0.8 * self.radii[vertices, None], radii
