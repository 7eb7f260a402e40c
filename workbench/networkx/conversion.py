"""Converts a NetworkX graph to an edge list, with its nodes numbered in order from 0."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np

from workbench_importers.edges.edge_list import EdgeList, Weights

TIE_MARGIN = 1e-8
"""Ten times the relative difference within which the kernels take two distances as equal."""

_INTEGERS = {int, bool, np.int64}
_FLOATS = {float, np.float64}
_MAX_TOTAL = 2.0**53
"""Below this total of integer weights, a double holds every distance exactly."""
_FINEST_UNIT = 2.0**-10


@dataclass(frozen=True)
class NumberedGraph:
    """A graph's edges, and the number that stands for each of its nodes."""

    numbers: dict[Hashable, int]
    edges: EdgeList
    integer_distances: bool
    """Whether NetworkX's distances are of type int, as hops and sums of integers are."""
    has_zero_weight: bool

    @property
    def weighted(self) -> bool:
        return self.edges.weights is not None

    def is_exact(self, distance: float) -> bool:
        """Return whether distances up to this one have no rounding errors and no false ties.

        That is so if all weights are multiples of a power of two that the margin cannot span.
        """
        weights = self.edges.weights
        if weights is None or not weights.any():
            return True
        if weights.max() >= _MAX_TOTAL or np.any(weights % _FINEST_UNIT):
            return False
        bits = int(np.bitwise_or.reduce((weights / _FINEST_UNIT).astype(np.int64)))
        return distance * TIE_MARGIN < (bits & -bits) * _FINEST_UNIT


def convert(graph: Any, weight: Hashable = None, *, reverse: bool = False) -> NumberedGraph:
    """Return the graph as it is now, with its edges turned round if `reverse`.

    An edge without the attribute `weight` weighs 1, and of parallel edges the lightest counts.
    Raise NotImplementedError if the kernels cannot add the weights as NetworkX does.
    """
    numbers = {node: number for number, node in enumerate(graph)}
    adjacency = dict(graph.adjacency())
    rows = [adjacency[node] for node in numbers]
    ids = np.arange(len(rows))
    sources = np.repeat(ids.astype(np.int32), list(map(len, rows)))
    neighbours = map(numbers.__getitem__, chain.from_iterable(rows))
    targets = np.fromiter(neighbours, np.int32, len(sources))
    weights, integers = None, True
    if weight is not None:
        attributes = [data for row in rows for data in row.values()]
        if graph.is_multigraph():
            repeats = list(map(len, attributes))
            sources, targets = np.repeat(sources, repeats), np.repeat(targets, repeats)
            attributes = [data for parallel in attributes for data in parallel.values()]
        weights, integers = _weights([data.get(weight, 1) for data in attributes])
    has_zero_weight = weights is not None and not weights.all()
    if not graph.is_directed():
        once = sources <= targets
        sources, targets = sources[once], targets[once]
        weights = None if weights is None else weights[once]
    if reverse:
        sources, targets = targets, sources
    edges = EdgeList.merged(ids, sources, targets, weights, directed=graph.is_directed())
    return NumberedGraph(numbers, edges, integers, has_zero_weight)


def _weights(values: list[Any]) -> tuple[Weights, bool]:
    """Return the weights as doubles, and whether all of them are integers."""
    types = set(map(type, values))
    if others := types - _INTEGERS - _FLOATS:
        raise NotImplementedError(f"Weights of type {_names(others)} are not supported.")
    try:
        weights = np.array(values, dtype=np.float64)
    except OverflowError:
        raise NotImplementedError("A weight is too large for a double.") from None
    if not np.all(weights >= 0):
        raise NotImplementedError("A weight is negative or NaN.")
    integers = types <= _INTEGERS
    with np.errstate(over="ignore"):
        # Closeness adds up a distance from every vertex, and no distance exceeds the total.
        total = weights.sum()
        if not np.isfinite(total * len(values)) or (integers and total >= _MAX_TOTAL):
            raise NotImplementedError("The sum of the weights is too large for a double.")
    return weights, integers


def _names(types: Iterable[type]) -> str:
    return ", ".join(sorted(kind.__name__ for kind in types))
