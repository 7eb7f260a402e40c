"""The engine protocol. An engine only computes: its callers check, time and validate."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, Self

from workbench_cypher.errors import NotFoundError, UsageError
from workbench_cypher.measures.parameters import Centrality, Sampling
from workbench_cypher.measures.results import (
    BoundedDiameter,
    BoundedRadius,
    Clustering,
    Diameter,
    Distance,
    HopPlot,
    Radius,
    ShortestPath,
    ShortestPaths,
    Stats,
    Vertex,
    VertexTriangles,
    VertexValues,
)
from workbench_cypher.progress import SILENT, Progress

if TYPE_CHECKING:
    from workbench_cypher.measures.handles import GraphHandle

Scope = Literal["all", "largest"]


@dataclass(frozen=True)
class Options:
    """The options that all measures share."""

    scope: Scope = "all"
    weighted: bool = False
    threads: int | None = None
    """The number of threads to compute on; None for all cores."""

    def __post_init__(self) -> None:
        if self.scope not in ("all", "largest"):
            raise UsageError(f'There is no scope "{self.scope}".\nChoose all or largest.')
        if self.threads is not None and self.threads < 1:
            raise UsageError(f"Cannot work on {self.threads} threads.\nAsk for 1 or more.")


class Engine:
    """One graph, loaded into one engine.

    A subclass implements the measures that its entry in the registry of engines declares.

    No engine keeps an answer from one call to the next.
    """

    def __init__(self, handle: "GraphHandle", progress: Progress = SILENT) -> None:
        self.title = handle.title
        self.progress = progress

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()

    def close(self) -> None:
        """Release the resources that loading the graph took."""

    def project(self, options: Options) -> None:
        """Rebuild the structure that the measures compute on, so it can be timed separately."""

    def connected(self, options: Options) -> bool:
        """Return whether the largest component is the whole graph."""
        raise NotImplementedError

    def threads(self, measure: str, options: Options) -> int:
        """Return the number of threads that the measure can compute on."""
        return 1

    def counters(self) -> dict[str, float]:
        """Return the last measure's other costs: `rounds`, `shuffled_bytes`, `spilled_bytes`."""
        return {}

    def searches_every_vertex(self, measure: str, options: Options) -> bool:
        """Return whether the measure runs a similar search from each vertex.

        The time of such a measure can be extrapolated from a sample of the vertices.
        """
        return False

    def sample(
        self, measure: str, vertices: Sequence[Vertex], options: Options
    ) -> VertexValues | None:
        """Run only these vertices' searches of such a measure, by the same method.

        For eccentricity, radius and diameter, return their eccentricities; for closeness and
        harmonic centrality, their scores. For other measures, a part of the work gives no answer:
        return None.
        """
        raise NotImplementedError

    def stats(self, options: Options) -> Stats:
        raise NotImplementedError

    def eccentricity(self, options: Options) -> VertexValues:
        raise NotImplementedError

    def eccentricity_of(self, vertex: Vertex, options: Options) -> VertexValues:
        """Return one vertex's eccentricity, under the id that the graph has for the vertex."""
        raise NotImplementedError

    def radius(self, options: Options) -> Radius:
        raise NotImplementedError

    def diameter(self, options: Options) -> Diameter:
        raise NotImplementedError

    def bounded_radius(self, timeout: float, options: Options) -> BoundedRadius:
        """Return the radius, or the bounds that were reached in `timeout` seconds."""
        raise NotImplementedError

    def bounded_diameter(self, timeout: float, options: Options) -> BoundedDiameter:
        """Return the diameter, or the bounds that were reached in `timeout` seconds."""
        raise NotImplementedError

    def center(self, options: Options) -> VertexValues:
        """Return the rows of `eccentricity` that equal the radius."""
        raise NotImplementedError

    def periphery(self, options: Options) -> VertexValues:
        """Return the rows of `eccentricity` that equal the diameter."""
        raise NotImplementedError

    def path(self, source: Vertex, target: Vertex, options: Options) -> ShortestPath:
        raise NotImplementedError

    def path_each(
        self, pairs: Sequence[tuple[Vertex, Vertex]], options: Options
    ) -> list[ShortestPath]:
        """Return a shortest path for each pair."""
        return [self.path(source, target, options) for source, target in pairs]

    def paths(self, source: Vertex, target: Vertex, limit: int, options: Options) -> ShortestPaths:
        raise NotImplementedError

    def hop_plot(self, options: Options, sampling: Sampling | None = None) -> HopPlot:
        raise NotImplementedError

    def distances(self, source: Vertex, options: Options) -> VertexValues:
        raise NotImplementedError

    def triangles(self, options: Options) -> int:
        raise NotImplementedError

    def triangles_per_vertex(self, options: Options) -> VertexTriangles:
        raise NotImplementedError

    def clustering(self, options: Options) -> Clustering:
        raise NotImplementedError

    def components(self, options: Options, strong: bool = False) -> VertexValues:
        """Return, for each vertex, the least id in its component."""
        raise NotImplementedError

    def centrality(self, centrality: Centrality, options: Options) -> VertexValues:
        raise NotImplementedError


def as_distance(value: float, options: Options) -> Distance:
    """Return the value as a float if the measure is weighted, and otherwise as a count of hops."""
    return float(value) if options.weighted else int(value)


def no_vertex(vertex: Vertex, title: str) -> NotFoundError:
    """Return the error for an id that is not in the graph."""
    return NotFoundError(
        f'There is no vertex "{vertex}" in {title}.\nGive its id exactly as it is stored.'
    )


def is_unknown_id(error: NotFoundError, vertex: Vertex) -> bool:
    """Return whether the error says that this is no id, and not that it is no name either.

    The plugin's errors are known only by their text. It looks for names, unless it is an earlier
    release or the graph has no nodes.
    """
    start = f'There is no vertex "{vertex}" in '
    return str(error).startswith(start) and ", by id or by name.\n" not in str(error)[len(start) :]


def out_of_scope(vertex: Vertex, title: str) -> NotFoundError:
    """Return the error for a vertex that is outside the largest component."""
    return NotFoundError(
        f'The vertex "{vertex}" is outside the largest component of {title}.\nUse the scope all.'
    )
