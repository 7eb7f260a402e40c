"""Cuts a graph that is too large to read down to a part."""

import heapq
from collections.abc import Iterator, Sequence
from itertools import islice, zip_longest

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from workbench_importers.edges.edge_list import EdgeList

_WHOLE_VERTICES, _WHOLE_COMPONENT, _WHOLE_EDGES = 2000, 500, 5000
"""By default, a graph within all three limits is drawn whole."""
_PART_VERTICES, _PART_EDGES = 300, 1200
"""By default, a part stops growing at either limit."""


def neighbours_of(graph: EdgeList) -> csr_array:
    """Return the symmetric adjacency matrix, without self-loops."""
    proper = graph.sources != graph.targets
    ends = graph.sources[proper], graph.targets[proper]
    matrix = csr_array((np.ones(len(ends[0]), bool), ends), shape=(graph.vertex_count,) * 2)
    return (matrix + matrix.T).astype(np.int32)


def choose_part(graph: EdgeList, path: Sequence[int], limit: int | None) -> NDArray[np.bool_]:
    """Return a mask of the vertices to draw. The path, given as ranks, is kept whatever the limit.

    The part grows along edges, so it is connected unless it has used up a whole component. It
    then goes on with the largest component that is left.
    """
    if graph.vertex_count <= (limit or 0):
        return np.ones(graph.vertex_count, bool)
    neighbours = neighbours_of(graph)
    components = connected_components(neighbours, directed=False)[1]
    if limit is None and _is_readable(graph, components):
        return np.ones(graph.vertex_count, bool)
    chosen = np.zeros(graph.vertex_count, bool)
    edges = 0
    order = _growth_order(neighbours, components, path)
    for count, vertex in enumerate(islice(order, max(limit or _PART_VERTICES, len(path)))):
        edges += int(chosen[neighbours_at(neighbours, vertex)].sum())
        if limit is None and edges > _PART_EDGES and count >= len(path):
            break
        chosen[vertex] = True
    return chosen


def _is_readable(graph: EdgeList, components: NDArray[np.int32]) -> bool:
    return (
        graph.vertex_count <= _WHOLE_VERTICES
        and graph.edge_count <= _WHOLE_EDGES
        and int(np.bincount(components).max()) <= _WHOLE_COMPONENT
    )


def neighbours_at(neighbours: csr_array, vertex: int) -> NDArray[np.int32]:
    row: NDArray[np.int32] = neighbours.indices[
        neighbours.indptr[vertex] : neighbours.indptr[vertex + 1]
    ]
    return row


def _growth_order(
    neighbours: csr_array, components: NDArray[np.int32], path: Sequence[int]
) -> Iterator[int]:
    degrees = np.diff(neighbours.indptr)
    seen = np.zeros(len(degrees), bool)
    yield from _nearest_first(neighbours, degrees, path, seen)
    for start in np.lexsort((-degrees, -np.bincount(components)[components])).tolist():
        if not seen[start]:
            yield from _highest_degree_first(neighbours, degrees, start, seen)


def _nearest_first(
    neighbours: csr_array, degrees: NDArray[np.int32], path: Sequence[int], seen: NDArray[np.bool_]
) -> Iterator[int]:
    """Search breadth first. A level's vertices take turns, so that one hub cannot fill the part."""
    level = list(path)
    seen[level] = True
    yield from level
    while level:
        rows = (neighbours_at(neighbours, vertex) for vertex in level)
        queues = [row[np.lexsort((row, -degrees[row]))].tolist() for row in rows]
        level = []
        for turn in zip_longest(*queues):
            for vertex in turn:
                if vertex is not None and not seen[vertex]:
                    seen[vertex] = True
                    level.append(vertex)
                    yield vertex


def _highest_degree_first(
    neighbours: csr_array, degrees: NDArray[np.int32], start: int, seen: NDArray[np.bool_]
) -> Iterator[int]:
    seen[start] = True
    frontier = [(0, start)]
    while frontier:
        vertex = heapq.heappop(frontier)[1]
        yield vertex
        row = neighbours_at(neighbours, vertex)
        new = row[~seen[row]]
        seen[new] = True
        for entry in zip((-degrees[new]).tolist(), new.tolist(), strict=True):
            heapq.heappush(frontier, entry)
