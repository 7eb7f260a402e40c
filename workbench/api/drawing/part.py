"""Cuts a graph that is too large to read down to a part."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice, zip_longest

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, connected_components

from workbench_importers.edges.edge_list import EdgeList

_WHOLE_VERTICES, _WHOLE_COMPONENT, _WHOLE_EDGES = 2000, 500, 5000
"""By default, a graph within all three limits is drawn whole."""
_PART_VERTICES, _PART_EDGES = 300, 700
"""By default, a part stops growing at either limit."""
_COMPARED_HUBS = 1000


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
        if limit is None and edges and not len(_neighbours_at(neighbours, vertex)):
            break  # Only vertices with no edge are left, and they would crowd out the others.
        edges += int(chosen[_neighbours_at(neighbours, vertex)].sum())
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


def _neighbours_at(neighbours: csr_array, vertex: int) -> NDArray[np.int32]:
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
    sizes = np.bincount(components)
    order = np.lexsort((-degrees, components, -sizes[components]))
    start = 0
    while start < len(order):
        members = order[start : start + sizes[components[order[start]]]]
        start += len(members)
        if not seen[members[0]]:
            yield from _hubs_first(neighbours, members, seen)


def _nearest_first(
    neighbours: csr_array, degrees: NDArray[np.int32], path: Sequence[int], seen: NDArray[np.bool_]
) -> Iterator[int]:
    """Search breadth first. A level's vertices take turns, so that one hub cannot fill the part."""
    level = list(path)
    seen[level] = True
    yield from level
    while level:
        rows = (_neighbours_at(neighbours, vertex) for vertex in level)
        queues = [row[np.lexsort((row, -degrees[row]))].tolist() for row in rows]
        level = []
        for turn in zip_longest(*queues):
            for vertex in turn:
                if vertex is not None and not seen[vertex]:
                    seen[vertex] = True
                    level.append(vertex)
                    yield vertex


def _hubs_first(
    neighbours: csr_array, members: NDArray[np.intp], seen: NDArray[np.bool_]
) -> Iterator[int]:
    """Yield a component's members in order, each after a shortest route to it from the first."""
    ranked = members.tolist()
    parents = breadth_first_order(neighbours[members][:, members], 0)[1]
    index = {vertex: position for position, vertex in enumerate(ranked[:_COMPARED_HUBS])}
    distinct = [index[vertex] for vertex in without_lookalikes(list(index), neighbours)]
    for position in chain(distinct, range(len(index), len(ranked)), range(len(index))):
        route = []
        while position >= 0 and not seen[ranked[position]]:
            seen[ranked[position]] = True
            route.append(ranked[position])
            position = int(parents[position])
        yield from reversed(route)


def without_lookalikes(vertices: list[int], neighbours: csr_array) -> list[int]:
    """Keep only the first of adjacent vertices that share most of their neighbours.

    Otherwise the members of one large clique would take the place of all other hubs.
    """
    kept: dict[int, set[int]] = {}
    for vertex in vertices:
        around = {vertex, *_neighbours_at(neighbours, vertex).tolist()}
        others = (kept[other] for other in around & kept.keys())
        if not any(_are_alike(around, other) for other in others):
            kept[vertex] = around
    return list(kept)


def _are_alike(first: set[int], second: set[int]) -> bool:
    least_shared = 0.8 * max(len(first), len(second))
    return min(len(first), len(second)) >= least_shared and len(first & second) >= least_shared
