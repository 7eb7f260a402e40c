"""Places the vertices: each component by Kamada and Kawai's method, then all of them on one page.

Nothing depends on chance that is not seeded, so a graph always gets the same positions.
"""

import math
from collections.abc import Sequence
from itertools import pairwise

import networkx as nx
import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from workbench.api.drawing.scene import Floats

ASPECT = 1.4
"""The page's width over its height."""
_LANDMARKS = 500
"""Kamada and Kawai's method is quadratic, so it places at most this many vertices."""
_LONG, _LANDMARKS_IF_LONG = 50, 120
"""It converges slowly on a graph that is this many edges long, and so places fewer of those."""
_CLEARED_PATH = 200
"""Other vertices are moved off the edges between at most this many vertices of a path."""


def spacing_for(count: int) -> float:
    """Return the side of the square that a vertex has on average, in points."""
    return float(np.clip(290 / max(count, 1) ** 0.35, 14, 70))


def lay_out(neighbours: csr_array, extents: Floats, lift: Floats, path: Sequence[int]) -> Floats:
    """Return positions at which the vertices' boxes overlap neither each other nor the path.

    `extents` holds half of each box's width and height, and `lift` the offset of the vertex from
    the centre of its box.
    """
    count = len(extents)
    if count == 0:
        return np.empty((0, 2))
    spacing = spacing_for(count)
    labels = connected_components(neighbours, directed=False)[1]
    groups = np.split(np.argsort(labels, kind="stable"), np.cumsum(np.bincount(labels))[:-1])
    groups.sort(key=len, reverse=True)
    positions = np.zeros((count, 2))
    shapes: dict[bytes, Floats] = {}  # Small components often repeat.
    sizes = []
    for group in groups:
        edges = neighbours[group][:, group]
        key = edges.indptr.tobytes() + edges.indices.tobytes()
        if key not in shapes:
            # A small component among many needs less room for each vertex than the largest.
            room = spacing * (1 if len(groups) == 1 else 0.7 + 0.7 * len(group) / len(groups[0]))
            shapes[key] = _scaled(_embed(edges), edges, min(room, 70))
        own_path = np.searchsorted(group, path).tolist() if path and path[0] in group else []
        own = _separated(shapes[key], extents[group], lift[group], own_path)
        own -= (own - extents[group]).min(axis=0)
        positions[group] = own
        sizes.append((own + extents[group]).max(axis=0))
    for group, corner in zip(groups, _pack(np.array(sizes), 0.45 * spacing), strict=True):
        positions[group] += corner
    return positions + lift


def _embed(edges: csr_array) -> Floats:
    """Return positions for a connected graph, with its longest axis level."""
    count = edges.shape[0]
    if count <= 2:
        return np.array([[0.0, 0.0], [1.0, 0.0]])[:count]
    random = np.random.default_rng(0)
    is_long = dijkstra(edges, indices=0, unweighted=True).max() > _LONG
    landmarks = np.sort(random.permutation(count)[: _LANDMARKS_IF_LONG if is_long else _LANDMARKS])
    distances = dijkstra(_edge_lengths(edges), indices=landmarks)
    positions = _kamada_kawai(distances[:, landmarks], random, is_long)
    if count > len(landmarks):
        positions = _place_among(positions, landmarks, distances, random)
    positions -= positions.mean(axis=0)
    return _oriented(positions @ np.linalg.eigh(positions.T @ positions)[1][:, ::-1])


def _kamada_kawai(distances: Floats, random: np.random.Generator, is_long: bool) -> Floats:
    start = _classical_scaling(distances)
    height, width = np.ptp(start, axis=0)
    if is_long and width > 15 * height:  # A chain is best left straight.
        return start * (0, 1)
    # Without the noise, vertices with the same neighbours would start at one point and stay there.
    start += random.normal(scale=0.05, size=start.shape)
    placed = nx.kamada_kawai_layout(
        nx.empty_graph(len(distances)),
        dist={index: dict(enumerate(row)) for index, row in enumerate(distances.tolist())},
        pos=dict(enumerate(start)),
    )
    return np.array(list(placed.values()))


def _edge_lengths(edges: csr_array) -> csr_array:
    """Make an edge longer the more the neighbours of its ends differ, which sets groups apart."""
    degrees = np.diff(edges.indptr)
    rows, columns = edges.nonzero()
    blocks = np.array_split(np.arange(len(rows)), len(rows) // 2000 + 1)
    common = np.concatenate([(edges[rows[b]] * edges[columns[b]]).sum(axis=1) for b in blocks])
    lengths = np.sqrt(degrees[rows] + degrees[columns] - 2 * common - 1)
    return csr_array((lengths, (rows, columns)), shape=edges.shape)


def _classical_scaling(distances: Floats) -> Floats:
    squares = distances**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    values, vectors = np.linalg.eigh(-centred / 2)
    return _oriented(vectors[:, -2:] * np.sqrt(np.abs(values[-2:])))


def _oriented(positions: Floats) -> Floats:
    """Choose the signs of the axes, which an eigenvector leaves open."""
    return positions * np.where(np.arange(len(positions)) @ positions < 0, -1, 1)


def _place_among(
    fixed: Floats, landmarks: NDArray[np.int64], distances: Floats, random: np.random.Generator
) -> Floats:
    """Place each other vertex where its distances to the landmarks fit best."""
    among = distances[:, landmarks]
    fixed = fixed * among.sum() / cdist(fixed, fixed).sum()
    nearest = np.argsort(distances.T, axis=1, kind="stable")[:, :60]
    wanted = np.maximum(np.take_along_axis(distances.T, nearest, axis=1), 1e-3)[..., None]
    anchors = fixed[nearest]
    weights = wanted**-2 / (wanted**-2).sum(axis=1, keepdims=True)
    noise = random.normal(scale=0.002, size=(len(nearest), 2))
    positions: Floats = (anchors * weights).sum(axis=1) + noise
    for _ in range(30):
        offsets = positions[:, None] - anchors
        lengths = np.linalg.norm(offsets, axis=2, keepdims=True) + 1e-9
        targets = anchors + offsets * wanted / lengths
        positions = (targets * weights).sum(axis=1)
    return positions


def _scaled(positions: Floats, edges: csr_array, spacing: float) -> Floats:
    """Scale the positions so that their bounding box has a square of this side for each vertex.

    They are scaled further if the edges would be too short to see.
    """
    count = len(positions)
    if count == 1:
        return positions
    width, height = np.ptp(positions, axis=0)
    if count > 20 and width < ASPECT * height:
        stretch = min(ASPECT * height / width, 1.25)
        positions, width = positions * (stretch, 1), width * stretch
    # This solves (width * factor + 1) * (height * factor + 1) = count.
    half_perimeter = width + height
    root = math.sqrt(half_perimeter**2 + 4 * width * height * (count - 1))
    factor = 2 * (count - 1) / (half_perimeter + root)
    sources, targets = edges.nonzero()
    factor = max(factor, 0.5 / np.hypot(*(positions[sources] - positions[targets]).T).mean())
    scaled: Floats = positions * spacing * factor
    is_strip = width > 8 * height and width * factor * spacing > 900
    return _coiled(scaled, spacing) if is_strip else scaled


def _coiled(positions: Floats, spacing: float) -> Floats:
    """Wind a long, narrow layout into a spiral, since it would be wider than any page."""
    along, aside = (positions - positions.min(axis=0)).T
    pitch = aside.max() + spacing
    # A spiral of this pitch has an arc of length s in each area of s * pitch.
    radii = np.sqrt(pitch**2 + along * pitch / math.pi)
    angles = 2 * math.pi * radii / pitch
    coiled: Floats = (radii + aside)[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])
    return coiled * (1.15, 0.85)


def _separated(positions: Floats, extents: Floats, lift: Floats, path: list[int]) -> Floats:
    """Push overlapping boxes apart, and spread them all a little whenever that is slow to end."""
    if len(positions) == 1:
        return positions.copy()
    positions = positions + np.random.default_rng(0).normal(scale=0.02, size=positions.shape)
    # In a large graph, a search for the widest box's neighbours around every vertex is slow.
    usual = np.quantile(extents, 1 if len(extents) < 200 else 0.9, axis=0)
    large = np.flatnonzero((extents > usual).any(axis=1))
    for step in range(1, 601):
        # Beside a short edge or in a sharp bend there may be no room, so this is given up in time.
        moved = step < 100 and _clear_path(positions, extents, lift, path[:_CLEARED_PATH])
        first, second = _nearby_pairs(positions, extents, usual, large)
        offsets = positions[second] - positions[first]
        depths = extents[first] + extents[second] - np.abs(offsets)
        overlap = (depths > 0).all(axis=1)
        if not moved and not overlap.any():
            break
        first, second, offsets, depths = (a[overlap] for a in (first, second, offsets, depths))
        shallower = depths == depths.min(axis=1, keepdims=True)
        push = np.where(offsets < 0, -1, 1) * (0.5 * depths + 0.2) * shallower
        np.add.at(positions, second, push)
        np.subtract.at(positions, first, push)
        if step >= 100 and step % 25 == 0:
            positions *= 1.04
    return positions


def _clear_path(positions: Floats, extents: Floats, lift: Floats, path: list[int]) -> bool:
    """Move other vertices off the path's edges, where they would seem to be steps of it.

    Return whether any was moved.
    """
    moved = False
    for source, target in pairwise(path):
        start, end = positions[[source, target]] + lift[[source, target]]
        length = math.dist(start, end)
        along = (end - start) / length
        normal = along[::-1] * (1, -1)
        ahead, aside = (positions - start) @ along, (positions - start) @ normal
        depths = extents @ np.abs(normal) - np.abs(aside)
        crossed = (depths > 0) & (ahead > 0) & (ahead < length)
        crossed[[source, target]] = False
        positions[crossed] += np.outer(np.copysign(depths + 0.2, aside)[crossed], normal)
        moved |= bool(crossed.any())
    return moved


def _nearby_pairs(
    positions: Floats, extents: Floats, usual: Floats, large: NDArray[np.intp]
) -> NDArray[np.intp]:
    """Return two rows of vertices, whose columns include every pair of boxes that overlap."""
    tree = KDTree(positions / usual)
    pairs = [tree.query_pairs(2, p=np.inf, output_type="ndarray")]
    reaches = 2 * (extents[large] / usual).max(axis=1)
    found = tree.query_ball_point(positions[large] / usual, reaches, p=np.inf)
    for vertex, near in zip(large, found, strict=True):
        pairs.append(np.column_stack([np.full(len(near), vertex), near]))
    low, high = np.sort(np.concatenate(pairs), axis=1).T
    distinct = np.unique((low * len(positions) + high)[low < high])
    return np.array(np.divmod(distinct, len(positions)))


def _pack(sizes: Floats, gap: float) -> Floats:
    """Return the lower left corner of each box. Each goes as high, then as far left, as it can."""
    cells = np.ceil(sizes + gap).astype(int)
    width = max(cells[:, 0].max(), round(math.sqrt(1.12 * ASPECT * cells.prod(axis=1).sum())))
    skyline = np.zeros(width, int)
    corners = np.zeros_like(sizes)
    for index in np.argsort(-cells[:, 1], kind="stable"):
        across, down = cells[index]
        starts = np.flatnonzero(np.diff(skyline, prepend=-1)[: width - across + 1])
        left = min(starts, key=lambda start: skyline[start : start + across].max())
        top = skyline[left : left + across].max()
        skyline[left : left + across] = top + down
        corners[index] = left, -top - sizes[index, 1]
    return corners
