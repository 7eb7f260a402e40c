"""Places names beside their vertices, and leaves out those that have no room."""

from collections.abc import Sequence

import numpy as np

from workbench.api.drawing.scene import LABEL_HEIGHT, Floats, Label

GAP = 1.5
"""The space between a vertex and its label."""
_SIDES = np.array([(0, -1), (0, 1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1)])
_BELOW = 0


def place_labels(
    texts: Sequence[str],
    widths: Floats,
    positions: Floats,
    radii: Floats,
    candidates: Sequence[int],
    avoided: Floats,
    reserved: Sequence[int],
) -> list[Label]:
    """Label each candidate in turn, at a side where the text covers no vertex and no other label.

    A side is preferred at which it covers none of the points in `avoided`. The layout has left
    room below the vertices in `reserved`, which no other label may take before their turn.
    """
    count = len(positions)
    label_extents = np.column_stack([widths, np.full(count, LABEL_HEIGHT)]) / 2
    rims = _SIDES / np.hypot(*_SIDES.T)[:, None] * (radii[:, None, None] + GAP)
    anchors = positions[:, None] + rims
    places = anchors + _SIDES * label_extents[:, None]
    # The boxes of all vertices come first, and then those of their labels.
    centres = np.concatenate([positions, places[:, _BELOW]])
    extents = np.concatenate([np.column_stack([radii, radii]), label_extents * (1.04, 1)])
    taken = np.arange(2 * count) < count
    taken[count + np.array(reserved, int)] = True
    labels = []
    for vertex in candidates:
        taken[[vertex, count + vertex]] = False
        options, extent = places[vertex][:, None], label_extents[vertex]
        free = ~(np.abs(options - centres[taken]) < extents[taken] + extent).all(axis=2).any(axis=1)
        taken[vertex] = True
        if free.any():
            covered = (np.abs(options - avoided) < extent + 1).all(axis=2).sum(axis=1)
            best = int(np.argmin(np.where(free, covered, np.inf)))
            centres[count + vertex], taken[count + vertex] = places[vertex, best], True
            x, y = anchors[vertex, best, 0], places[vertex, best, 1]
            labels.append(Label(vertex, texts[vertex], x, y, int(_SIDES[best, 0])))
    return labels
