"""The sequential baseline: NetworkX, called as its best-informed user would call it.

Each function that the workbench's own backend offers is called with `backend="networkx"`, so that
no setting of NetworkX's can make the workbench its own baseline.
"""

import random
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from workbench_comparisons.engines.libraries.engine import InMemoryEngine
from workbench_comparisons.engines.libraries.lazy_witnesses import LazyDiameter, LazyRadius
from workbench_comparisons.engines.libraries.library import Floats, Library
from workbench_comparisons.engines.weights import TIE_TOLERANCE, TolerantLength
from workbench_cypher.errors import InputError
from workbench_cypher.measures.engine import Options
from workbench_cypher.measures.parameters import DAMPING, MAX_ITERATIONS, TOLERANCE, Centrality
from workbench_cypher.measures.results import Diameter, Radius
from workbench_cypher.progress import Progress
from workbench_importers.edges.edge_list import EdgeList
from workbench_importers.objects.networkx import to_networkx


class _FixedSample(random.Random):
    """A generator with a fixed sample, which is the only way to give betweenness its sources."""

    sources: list[int]

    def sample(self, *_arguments: Any, **_keywords: Any) -> list[Any]:
        return self.sources


class NetworkX(Library):
    def __init__(self, graph: EdgeList, weighted: bool, progress: Progress) -> None:
        super().__init__(graph, weighted, progress)
        ranks = np.arange(graph.vertex_count)
        weights = graph.weights if weighted else None
        self._nx = to_networkx(replace(graph, ids=ranks, weights=weights, attributes={}))

    def searches_every_vertex(self, measure: str) -> bool:
        if measure in ("radius", "diameter", "center", "periphery"):
            return not self.can_use_bounds()
        return super().searches_every_vertex(measure)

    def centrality_sample(self, kind: str, vertices: list[int]) -> Floats | None:
        if kind == "betweenness":
            generator = _FixedSample()
            generator.sources = vertices
            weight = self._weight_with_ties()
            nx.betweenness_centrality(
                self._nx, len(vertices), weight=weight, seed=generator, backend="networkx"
            )
            return None
        if kind == "closeness":
            return np.array([self._closeness(vertex) for vertex in vertices])
        distance = "weight" if self.weighted else None
        scores = nx.harmonic_centrality(self._nx, vertices, distance, backend="networkx")
        return np.array([scores[vertex] for vertex in vertices], dtype=np.float64)

    def distances(self, source: int) -> Floats:
        lengths = self._lengths(source)
        values = np.full(self.graph.vertex_count, np.inf)
        values[list(lengths)] = list(lengths.values())
        return values

    def path(self, source: int, target: int) -> tuple[float, list[int]] | None:
        try:
            if self.weighted:
                length, path = nx.bidirectional_dijkstra(self._nx, source, target)
                return length, path
            path = nx.bidirectional_shortest_path(self._nx, source, target)
        except nx.NetworkXNoPath:
            return None
        return len(path) - 1, path

    def paths(self, source: int, target: int) -> Iterator[list[int]]:
        with suppress(nx.NetworkXNoPath):
            yield from nx.all_shortest_paths(self._nx, source, target, self._weight_with_ties())

    def eccentricities(self, sources: Sequence[int]) -> Floats:
        # The loop of nx.eccentricity, which itself raises unless every vertex is reached.
        values = np.empty(len(sources))
        with self.progress.task("Eccentricity", len(sources)) as task:
            for done, source in enumerate(sources):
                values[done] = max(self._lengths(source).values())
                task.update(done + 1)
        return values

    def radius_by_bounds(self) -> int:
        best = len(self._nx)
        for component in self._components(largest_first=False):
            best = min(best, nx.radius(component, usebounds=True, backend="networkx"))
            if best == 1:
                break
        return best

    def diameter_by_bounds(self) -> int:
        best = 0
        for component in self._components(largest_first=True):
            if len(component) - 1 <= best:
                break
            best = max(best, nx.diameter(component, usebounds=True, backend="networkx"))
        return best

    def center(self) -> tuple[NDArray[np.int64], Floats]:
        return self._extreme(nx.center, min) if self.can_use_bounds() else super().center()

    def periphery(self) -> tuple[NDArray[np.int64], Floats]:
        return self._extreme(nx.periphery, max) if self.can_use_bounds() else super().periphery()

    def triangles(self) -> NDArray[np.int64]:
        undirected = nx.Graph(self._nx) if self.graph.directed else self._nx
        counts = nx.triangles(undirected, backend="networkx")
        return np.array([counts[vertex] for vertex in range(len(counts))], dtype=np.int64)

    def components(self, strong: bool) -> NDArray[np.int64]:
        if not self.graph.directed:
            find = nx.connected_components
        else:
            find = nx.strongly_connected_components if strong else nx.weakly_connected_components
        labels = np.empty(len(self._nx), dtype=np.int64)
        for label, members in enumerate(find(self._nx)):
            labels[list(members)] = label
        return labels

    def centrality(self, centrality: Centrality) -> Floats:
        weight, sampling = "weight" if self.weighted else None, centrality.sampling
        with self.progress.task(centrality.kind.capitalize()):
            match centrality.kind:
                case "degree":
                    scores = nx.degree_centrality(self._nx)
                case "closeness":
                    scores = nx.closeness_centrality(self._nx, distance=weight, backend="networkx")
                case "harmonic":
                    scores = nx.harmonic_centrality(self._nx, distance=weight, backend="networkx")
                case "betweenness":
                    sample = {"k": sampling.samples, "seed": int(sampling.seed)} if sampling else {}
                    scores = nx.betweenness_centrality(
                        self._nx, weight=self._weight_with_ties(), backend="networkx", **sample
                    )
                case _:
                    scores = self._pagerank(centrality)
        return np.array([scores[vertex] for vertex in range(len(scores))], dtype=np.float64)

    def _closeness(self, vertex: int) -> float:
        # The loop body of nx.closeness_centrality, which would copy a directed graph each time.
        lengths = self._lengths(vertex, backwards=self.graph.directed)
        total, others = sum(lengths.values()), len(lengths) - 1
        return others**2 / total / (len(self._nx) - 1) if total else 0.0

    def _pagerank(self, centrality: Centrality) -> Any:
        damping = DAMPING if centrality.damping is None else centrality.damping
        if centrality.iterations and centrality.tolerance is None:
            # NetworkX returns only on convergence, which one step under no tolerance always meets.
            scores = None
            for _ in range(centrality.iterations):
                scores = nx.pagerank(self._nx, damping, max_iter=1, tol=np.inf, nstart=scores)
            return scores
        max_iterations = centrality.iterations or MAX_ITERATIONS
        try:
            return nx.pagerank(
                self._nx, damping, max_iter=max_iterations, tol=centrality.tolerance or TOLERANCE
            )
        except nx.PowerIterationFailedConvergence:
            raise InputError(
                f"PageRank did not converge in {max_iterations} iterations.\n"
                "Allow more iterations, or a greater tolerance."
            ) from None

    def _weight_with_ties(self) -> str | Callable[..., float] | None:
        """Return the `weight` for functions that count equally short paths by exact comparison."""
        weights = self.graph.weights
        if not self.weighted or weights is None:
            return None
        if np.all(weights % 1 == 0) and weights.sum() * TIE_TOLERANCE < 1:
            return "weight"
        return lambda _source, _target, edge: TolerantLength(edge["weight"])

    def _extreme(
        self, find: Callable[..., list[int]], best: Callable[..., int]
    ) -> tuple[NDArray[np.int64], Floats]:
        """Run `find` on each component, and keep the vertices with the `best` eccentricity."""
        found: dict[int, list[int]] = {}
        for component in self._components(largest_first=True):
            members = find(component, usebounds=True, backend="networkx")
            value = nx.eccentricity(component, members[0], backend="networkx")
            found.setdefault(value, []).extend(members)
        value = best(found)
        return np.sort(found[value]), np.full(len(found[value]), float(value))

    def _lengths(self, source: int, *, backwards: bool = False) -> Any:
        graph = self._nx.reverse(copy=False) if backwards else self._nx
        if self.weighted:
            return nx.single_source_dijkstra_path_length(graph, source)
        return nx.single_source_shortest_path_length(graph, source)

    def can_use_bounds(self) -> bool:
        # NetworkX compares its bounds exactly, which fails on sums of floats.
        return not self.graph.directed and not self.weighted

    def _components(self, *, largest_first: bool) -> Iterator[Any]:
        for members in sorted(nx.connected_components(self._nx), key=len, reverse=largest_first):
            if len(members) == len(self._nx):
                yield self._nx
            elif len(members) > 1:
                # A copy is searched several times faster than a view.
                yield nx.Graph(self._nx.edges(members))


class NetworkXEngine(InMemoryEngine[NetworkX]):
    library_class = NetworkX

    def radius(self, options: Options) -> Radius:
        library = self._library_for(options)
        if not (library.can_use_bounds() and library.has_distances):
            return super().radius(options)
        return LazyRadius(library.radius_by_bounds(), library)

    def diameter(self, options: Options) -> Diameter:
        library = self._library_for(options)
        if not (library.can_use_bounds() and library.has_distances):
            return super().diameter(options)
        return LazyDiameter(library.diameter_by_bounds(), library)
