"""The graph in memory: a table of ids, and each distinct edge as a pair of indices into it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

Vertex = int | str
Ranks = NDArray[np.int32]
Weights = NDArray[np.float64]

PLAIN_INTEGER = r"0|-?[1-9][0-9]{0,18}"
"""The pattern of an integer id. Its value must also fit in 64 bits."""


@dataclass(frozen=True, eq=False)
class EdgeList:
    """A graph in canonical form, so that equal graphs have equal arrays.

    `ids` ascend, and are all int64 or all `str`; a vertex's index among them is its rank. Edges are
    distinct and sorted, and an undirected edge has its lesser end first. Use `merged` to create an
    instance.
    """

    ids: NDArray[Any]
    sources: Ranks
    targets: Ranks
    weights: Weights | None
    """Each edge's weight, or NaN where it has none. None for an unweighted graph."""
    directed: bool
    attributes: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    """Each attribute's values by vertex rank, with None where a vertex has no value."""

    @classmethod
    def merged(
        cls,
        ids: NDArray[Any],
        sources: NDArray[np.integer],
        targets: NDArray[np.integer],
        weights: Weights | None = None,
        *,
        directed: bool,
        attributes: Mapping[str, Sequence[Any]] | None = None,
    ) -> Self:
        """Build a graph from ascending ids and from edges, as ranks, in any order.

        Duplicate edges are merged, and the least weight is kept.
        """
        if not directed and (sources > targets).any():
            sources, targets = np.minimum(sources, targets), np.maximum(sources, targets)
        pairs = _pairs(sources, targets)
        if weights is not None:
            order = np.argsort(pairs)
            pairs, weights = pairs[order], weights[order]
        elif (pairs[1:] < pairs[:-1]).any():
            pairs.sort()
        first = np.ones(len(pairs), dtype=bool)
        first[1:] = pairs[1:] != pairs[:-1]
        if not first.all():
            if weights is not None:
                weights = np.minimum.reduceat(weights, np.flatnonzero(first))
            pairs = pairs[first]
        targets = pairs.astype(np.int32)
        pairs >>= 32
        return cls(ids, pairs.astype(np.int32), targets, weights, directed, attributes or {})

    @property
    def vertex_count(self) -> int:
        return len(self.ids)

    @property
    def edge_count(self) -> int:
        return len(self.sources)

    @cached_property
    def self_loops(self) -> int:
        return int(np.count_nonzero(self.sources == self.targets))

    @property
    def has_text_ids(self) -> bool:
        return self.ids.dtype.kind == "O"

    def pairs(self) -> NDArray[np.int64]:
        """Return each edge as source * 2**32 + target, in ascending order."""
        return _pairs(self.sources, self.targets)

    def is_symmetric(self) -> bool:
        """Return whether every edge has its reverse."""
        return np.array_equal(self.pairs(), np.sort(_pairs(self.targets, self.sources)))

    def undirected(self) -> Self:
        return self.merged(
            self.ids,
            self.sources,
            self.targets,
            self.weights,
            directed=False,
            attributes=self.attributes,
        )

    def induced(self, mask: NDArray[np.bool_]) -> Self:
        """Return the subgraph induced on the vertices whose rank is set in `mask`."""
        rank = (np.cumsum(mask) - 1).astype(np.int32)
        inside = mask[self.sources] & mask[self.targets]
        return replace(
            self,
            ids=self.ids[mask],
            sources=rank[self.sources[inside]],
            targets=rank[self.targets[inside]],
            weights=None if self.weights is None else self.weights[inside],
            attributes={
                name: [value for value, keep in zip(values, mask, strict=True) if keep]
                for name, values in self.attributes.items()
            },
        )

    def id(self, rank: int) -> Vertex:
        vertex: Vertex = self.ids.item(rank)
        return vertex

    def rank(self, vertex: Vertex) -> int | None:
        """Return the rank of an id, given as a number or as text, or None if it is absent."""
        wanted: Vertex = str(vertex)
        if not self.has_text_ids:
            if not re.fullmatch(PLAIN_INTEGER, str(vertex)) or not -(2**63) <= int(vertex) < 2**63:
                return None
            wanted = int(vertex)
        position = int(np.searchsorted(self.ids, np.array([wanted], dtype=self.ids.dtype))[0])
        return position if position < len(self.ids) and self.id(position) == wanted else None


def _pairs(sources: NDArray[np.integer], targets: NDArray[np.integer]) -> NDArray[np.int64]:
    pairs = sources.astype(np.int64)
    pairs <<= 32
    pairs |= targets
    return pairs
