"""The typed results that every engine returns."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, NoReturn, cast

from workbench_cypher.extras import require_extra
from workbench_cypher.measures.html_tables import (
    MAX_ROWS,
    DisplayedAsRecord,
    fields_of,
    named,
    record_html,
    rows_html,
    vertex_rows_html,
)

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import NDArray

Vertex = int | str
Distance = int | float
"""An int that counts hops, or a float if the measure is weighted."""

_MAX_HOPS_SHOWN = 30


class VertexValues(Mapping[Vertex, Any]):
    """A read-only mapping from vertex to value, in the order of the ids.

    pandas reads it as it reads a dictionary, so a column made from it has the values by vertex.
    """

    def __init__(
        self,
        vertices: "NDArray[Any] | Iterable[tuple[Vertex, Any]]",
        values: "NDArray[Any] | None" = None,
    ) -> None:
        if values is None:  # `dataclasses.asdict` copies any dictionary from its pairs.
            vertices, values = _arrays(dict(vertices))
        self._vertices = cast("NDArray[Any]", vertices)
        self._values = values

    def to_numpy(self) -> "tuple[NDArray[Any], NDArray[Any]]":
        """Return the vertices and their values, as two arrays."""
        return self._vertices, self._values

    def to_pandas(self) -> "pd.Series":
        """Return the values as a pandas Series, indexed by vertex. This needs the extra `pandas`.

        >>> graph.centrality("betweenness").to_pandas().idxmax()
        'Valjean'
        """
        pandas = require_extra("pandas", "pandas")
        index = pandas.Index(self._vertices, name="vertex", copy=True)
        return pandas.Series(self._values, index, copy=True)

    if not TYPE_CHECKING:
        # pandas aligns a column by its keys only if `isinstance(column, dict)`, and takes any other
        # mapping for a list of its keys. A real dict would have to be filled at once, since C code
        # reads its entries directly. So this passes for one, in the way that lazy proxies do.
        @property
        def __class__(self):
            return _VertexDict

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self.to_numpy()

    def __array__(self, *arguments: object, **keywords: object) -> NoReturn:
        """Refuse to be an array, which NumPy or Arrow would otherwise fill with the vertices."""
        raise TypeError(
            "This result maps vertices to values, so it is not one array.\n"
            "Call to_pandas() for a Series by vertex, or to_numpy() for vertices and values."
        )

    __arrow_array__ = __array__

    @cached_property
    def _by_vertex(self) -> dict[Vertex, Any]:
        return dict(zip(self._vertices.tolist(), self._values.tolist(), strict=True))

    def __getitem__(self, vertex: Vertex) -> Any:
        return self._by_vertex[vertex]

    def __iter__(self) -> Iterator[Vertex]:
        return iter(self._by_vertex)

    def __len__(self) -> int:
        return len(self._vertices)

    def __repr__(self) -> str:
        shown = [f"{vertex!r}: {value!r}" for vertex, value in self._head()]
        if len(self) > len(shown):
            shown.append(f"… {len(self) - len(shown):,} more")
        return "{" + ", ".join(shown) + "}"

    def _repr_html_(self) -> str:
        return vertex_rows_html(self, ["value"], self._head(), len(self))

    def _head(self) -> Iterator[tuple[Vertex, Any]]:
        """Return the first items, without building the dictionary of all."""
        return zip(*(array[:MAX_ROWS].tolist() for array in self.to_numpy()), strict=True)


if not TYPE_CHECKING:

    class _VertexDict(VertexValues, dict):
        """The class that `isinstance` sees in a `VertexValues`. It has no instances of its own."""

        def __new__(cls, *arguments):
            return VertexValues(*arguments)


def _arrays(items: Mapping[Vertex, Any]) -> "tuple[NDArray[Any], NDArray[Any]]":
    values = list(items.values())
    kind = type(values[0]) if values else int
    return vertex_values(list(items), values, object if kind is str else kind).to_numpy()


def vertex_values(ids: Sequence[Vertex], values: Sequence[float], kind: type = int) -> VertexValues:
    """Return plain lists as a result. The ids must be sorted, and be all integers or all text."""
    import numpy as np  # Importing it at the top would slow `--help`.

    textual = bool(ids) and isinstance(ids[0], str)
    return VertexValues(np.array(ids, object if textual else np.int64), np.array(values, kind))


@dataclass(frozen=True)
class Radius(DisplayedAsRecord):
    """The radius and one vertex that has it; both None for a graph with no vertices."""

    value: Distance | None
    center: Vertex | None


@dataclass(frozen=True)
class Diameter(DisplayedAsRecord):
    """The diameter and two vertices that far apart; both None for a graph with no vertices."""

    value: Distance | None
    endpoints: tuple[Vertex, Vertex] | None


@dataclass(frozen=True)
class _Bounded:
    lower: Distance | None
    """Both bounds are None if none was known yet, and equal `value` if that is known."""
    upper: Distance | None
    timed_out: bool


@dataclass(frozen=True)
class BoundedRadius(_Bounded, Radius):
    """The radius under a time limit; only `lower` and `upper` where the time ran out."""


@dataclass(frozen=True)
class BoundedDiameter(_Bounded, Diameter):
    """The diameter under a time limit; only `lower` and `upper` where the time ran out."""


@dataclass(frozen=True)
class ShortestPath(DisplayedAsRecord):
    """A shortest path and its length; both None where there is no path."""

    distance: Distance | None
    path: list[Vertex] | None


@dataclass(frozen=True)
class ShortestPaths:
    """The shortest paths between two vertices; none, and no distance, where there is no path."""

    distance: Distance | None
    paths: list[list[Vertex]]
    truncated: bool
    """Whether the limit left out some shortest paths."""

    def _repr_html_(self) -> str:
        record = {"distance": self.distance, "truncated": self.truncated}
        rows = ([named(self, path)] for path in self.paths)
        paths = rows_html(["path"], rows, len(self.paths)) if self.paths else ""
        return record_html("ShortestPaths", record) + paths


@dataclass(frozen=True)
class Hop(DisplayedAsRecord):
    """The number of ordered pairs of vertices that are exactly this far apart."""

    distance: int
    pairs: int


@dataclass(frozen=True)
class StandardErrors(DisplayedAsRecord):
    """The sample size of an estimated hop plot, and the standard error of each of its figures."""

    samples: int
    reachable_pairs: float
    mean_distance: float | None
    effective_diameter: float | None


class SketchErrors(StandardErrors):
    """The errors of an estimate from sketches. `samples` is the number of sketches per vertex."""


@dataclass(frozen=True)
class HopPlot:
    """The distribution of the distances between distinct vertices.

    The mean distance and the effective diameter are None if no vertex reaches another.
    """

    reachable_pairs: int
    mean_distance: float | None
    effective_diameter: float | None
    hops: list[Hop]
    error: StandardErrors | None
    """The standard errors of an estimate; None if the figures are exact."""

    def to_pandas(self) -> "pd.Series":
        """Return the pairs as a pandas Series, indexed by distance. This needs the extra `pandas`.

        >>> graph.hop_plot().to_pandas().to_dict()
        {1: 508, 2: 1990, 3: 2502, 4: 798, 5: 54}
        """
        pandas = require_extra("pandas", "pandas")
        index = pandas.Index([hop.distance for hop in self.hops], "int64", name="distance")
        return pandas.Series([hop.pairs for hop in self.hops], index, "int64", name="pairs")

    def _repr_html_(self) -> str:
        record = fields_of(self)
        del record["hops"]
        record.pop("error", None)
        title = "HopPlot (an estimate)" if self.error else "HopPlot"
        rows = ((hop.distance, hop.pairs) for hop in self.hops)
        hops = rows_html(["distance", "pairs"], rows, len(self.hops), _MAX_HOPS_SHOWN)
        return record_html(title, record) + hops


@dataclass(frozen=True)
class Clustering(DisplayedAsRecord):
    """The mean clustering coefficient, and the share of all two-edge paths that are closed."""

    average_clustering: float
    transitivity: float


@dataclass(frozen=True)
class VertexTriangles:
    """The triangles at each vertex, and the share of its neighbours' pairs that they close."""

    triangles: VertexValues
    clustering: VertexValues

    def to_pandas(self) -> "pd.DataFrame":
        """Return both as a pandas DataFrame, indexed by vertex. This needs the extra `pandas`.

        >>> int(graph.triangles_per_vertex().to_pandas().loc["Valjean", "triangles"])
        76
        """
        columns = {name: values.to_pandas() for name, values in vars(self).items()}
        return require_extra("pandas", "pandas").DataFrame(columns)

    def _repr_html_(self) -> str:
        pairs = zip(self.triangles._head(), self.clustering._head(), strict=True)
        rows = ((vertex, count, share) for (vertex, count), (_, share) in pairs)
        return vertex_rows_html(self, ["triangles", "clustering"], rows, len(self.triangles))


@dataclass(frozen=True)
class LargestComponent(DisplayedAsRecord):
    """The size, radius and diameter of the largest (strongly) connected component."""

    vertices: int
    edges: int
    radius: Distance | None
    diameter: Distance | None


@dataclass(frozen=True)
class Stats(DisplayedAsRecord):
    """The overview of a graph."""

    graph: str
    directed: bool
    vertices: int
    edges: int
    self_loops: int
    components: int
    radius: Distance | None
    diameter: Distance | None
    triangles: int
    largest: LargestComponent


RESULTS_WITH_VERTICES = (
    VertexValues,
    VertexTriangles,
    Radius,
    Diameter,
    ShortestPath,
    ShortestPaths,
)
