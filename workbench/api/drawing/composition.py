"""Composes the scene of a picture: styles, then positions, then labels."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from workbench.api.drawing.labels import GAP, place_labels
from workbench.api.drawing.layout import lay_out, spacing_for
from workbench.api.drawing.part import neighbours_of, without_lookalikes
from workbench.api.drawing.scales import style_vertices
from workbench.api.drawing.scene import LABEL_HEIGHT, LABEL_SIZE, Floats, Label, Scene
from workbench.api.drawing.subject import Subject
from workbench.api.drawing.text import displayable, shortened, text_width

_ALL_LABELLED = 120
"""Up to this many vertices, the layout leaves room for every name."""
_RESERVED_LABELS = 30
"""In a larger graph, it leaves room for this many."""
_MOST_LABELS = 50
_PATH_LABELS = 40
_LABELS_BESIDE_PATH = 12
"""Further labels would distract from those of a path."""


def compose(subject: Subject) -> Scene:
    """Return the scene that shows the subject."""
    part, path = subject.part, subject.path
    count = part.vertex_count
    radius = float(np.clip(0.105 * spacing_for(count), 2.8, 6.5))
    styles = style_vertices(count, subject.color, subject.size, radius)
    importance = _by_importance(subject)
    texts = [shortened(name) for name in subject.names]
    bold = set(path)
    widths = np.array([text_width(t, LABEL_SIZE, bold=v in bold) for v, t in enumerate(texts)])

    candidates, reserved = _to_label(importance, path)
    positions = _positions(subject, styles.radii, widths, reserved)
    steps = [np.linspace(positions[a], positions[b], 30) for a, b in pairwise(path)]
    along_path = np.concatenate([np.empty((0, 2)), *steps])
    labels = place_labels(texts, widths, positions, styles.radii, candidates, along_path, reserved)

    low, high = _bounds(positions, styles.radii, labels, widths)
    edges = np.column_stack([part.sources, part.targets])
    return Scene(
        title=subject.title,
        counts=subject.counts,
        caption=subject.caption,
        width=high[0] - low[0],
        height=high[1] - low[1],
        ids=[displayable(str(vertex)) for vertex in part.ids.tolist()],
        names=subject.names,
        positions=positions - low,
        radii=styles.radii,
        colors=styles.colors,
        values=_value_texts(subject),
        edges=edges,
        directed=part.directed,
        path=path,
        on_path=_on_path(edges, path, part.directed),
        importance=importance,
        labels=[replace(label, x=label.x - low[0], y=label.y - low[1]) for label in labels],
        legends=styles.legends,
    )


def _by_importance(subject: Subject) -> list[int]:
    """Order the vertices: the path's ends, the rest of it, then by size, and then by degree."""
    sizes = np.zeros(len(subject.degrees))
    if subject.size:
        sizes = np.nan_to_num(subject.size.numbers, nan=-np.inf)
    path = subject.path
    # Ties go by seeded chance, since the order of the ids would label one corner of a grid.
    chance = np.random.default_rng(0).random(len(sizes))
    ranked = np.lexsort((chance, -subject.degrees, -sizes)).tolist()
    distinct = without_lookalikes(ranked[:500], neighbours_of(subject.part))
    on_path = filter(set(path).__contains__, ranked)
    return list(dict.fromkeys([*path[:1], *path[-1:], *on_path, *distinct, *ranked]))


def _to_label(importance: list[int], path: list[int]) -> tuple[list[int], list[int]]:
    """Return the vertices to label if there is room, and those for which room is to be made."""
    if len(importance) <= _ALL_LABELLED:
        return importance, importance
    if not path:
        return importance[:_MOST_LABELS], importance[:_RESERVED_LABELS]
    on_path = path[:: len(path) // _PATH_LABELS + 1]
    others = importance[len(path) :][:_LABELS_BESIDE_PATH]
    chosen = list(dict.fromkeys([*importance[:8], *on_path, *others]))
    return chosen, chosen


def _positions(subject: Subject, radii: Floats, widths: Floats, reserved: list[int]) -> Floats:
    """Lay out a box for each vertex, which for those in `reserved` holds the name below it."""
    margin = 0.045 * spacing_for(len(radii))
    extents = np.column_stack([radii, radii])
    lift = np.zeros_like(extents)
    lift[reserved, 1] = (LABEL_HEIGHT + GAP) / 2
    extents[reserved, 0] = np.maximum(radii[reserved], widths[reserved] / 2)
    return lay_out(neighbours_of(subject.part), extents + lift + margin, lift, subject.path)


def _bounds(
    positions: Floats, radii: Floats, labels: list[Label], widths: Floats
) -> tuple[Floats, Floats]:
    """Return two corners of a box around the vertices, their self-loops and their labels."""
    if len(positions) == 0:
        return np.zeros(2), np.zeros(2)
    reach = 1.4 * radii[:, None] + 3
    corners = [positions - reach, positions + reach]
    for label in labels:
        extent = np.array([[widths[label.vertex], LABEL_HEIGHT]]) / 2
        centre = (label.x, label.y) + extent * (label.side, 0)
        corners += [centre - extent, centre + extent]
    points = np.concatenate(corners)
    return points.min(axis=0), points.max(axis=0)


def _value_texts(subject: Subject) -> dict[str, list[str]]:
    color, size = subject.color, subject.size
    texts = {color.title: color.texts()} if color else {}
    if size and size is not color:
        texts[f"{size.title} (size)" if size.title in texts else size.title] = size.texts()
    return texts


def _on_path(edges: NDArray[np.int32], path: list[int], directed: bool) -> NDArray[np.bool_]:
    steps = set(pairwise(path)) | (set() if directed else set(pairwise(path[::-1])))
    return np.array([(source, target) in steps for source, target in edges.tolist()], bool)
