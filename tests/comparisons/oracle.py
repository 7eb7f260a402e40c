"""The definitions, written as plainly as NetworkX allows. It shares no code with the product."""

from collections import Counter
from fractions import Fraction
from functools import cache, cached_property
from itertools import pairwise
from math import isclose, lcm

import networkx as nx

from tests.comparisons.shapes import shape


def largest(graph):
    find = nx.strongly_connected_components if graph.is_directed() else nx.connected_components
    members = min(find(graph), key=lambda part: (-len(part), min(part)), default=())
    return graph.subgraph(members).copy()


class Oracle:
    def __init__(self, graph, scope="all", weighted=False):
        self.graph = largest(graph) if scope == "largest" else graph
        self.weight = "weight" if weighted else None
        self._centralities = {}

    @cached_property
    def distances(self):
        return dict(nx.shortest_path_length(self.graph, weight=self.weight))

    @cached_property
    def eccentricity(self):
        return {vertex: max(row.values()) for vertex, row in self.distances.items()}

    @property
    def reaching(self):
        return [vertex for vertex, row in self.distances.items() if len(row) > 1]

    @property
    def radius(self):
        if not self.graph:
            return None
        return min((self.eccentricity[vertex] for vertex in self.reaching), default=0)

    @property
    def diameter(self):
        return max(self.eccentricity.values(), default=None)

    @cached_property
    def simple(self):
        simple = nx.Graph(self.graph)
        simple.remove_edges_from(list(nx.selfloop_edges(simple)))
        return simple

    @property
    def triangles(self):
        return sum(nx.triangles(self.simple, backend="networkx").values()) // 3

    def having(self, eccentricity):
        return {v: e for v, e in self.eccentricity.items() if isclose(e, eccentricity)}

    @cached_property
    def hops(self):
        counts = Counter(hop for row in self.distances.values() for hop in row.values() if hop)
        return dict(sorted(counts.items()))

    @property
    def effective_diameter(self):
        missing = Fraction(9, 10) * sum(self.hops.values())
        for hop, pairs in self.hops.items():
            if missing <= pairs:
                return float(hop - 1 + missing / pairs)
            missing -= pairs
        return None

    @cached_property
    def integer_weights(self):
        """The graph with its weights scaled to integers, so that 0.1 + 0.2 ties with 0.3."""
        graph = self.graph.copy()
        weights = nx.get_edge_attributes(graph, "weight")
        exact = {edge: Fraction(weight).limit_denominator(1000) for edge, weight in weights.items()}
        scale = lcm(*(weight.denominator for weight in exact.values()))
        nx.set_edge_attributes(graph, {edge: int(w * scale) for edge, w in exact.items()}, "weight")
        return graph

    def paths(self, source, target):
        if not nx.has_path(self.graph, source, target):
            return []
        return sorted(nx.all_shortest_paths(self.integer_weights, source, target, self.weight))

    def centrality(self, kind):
        if kind not in self._centralities:
            self._centralities[kind] = {
                "degree": lambda: nx.degree_centrality(self.graph),
                "closeness": lambda: nx.closeness_centrality(
                    self.graph, distance=self.weight, backend="networkx"
                ),
                "harmonic": lambda: nx.harmonic_centrality(
                    self.graph, distance=self.weight, backend="networkx"
                ),
                "betweenness": lambda: nx.betweenness_centrality(
                    self.integer_weights, weight=self.weight, backend="networkx"
                ),
                "pagerank": lambda: nx.pagerank(self.graph, weight=self.weight),
            }[kind]()
        return self._centralities[kind]

    def pagerank_limit(self, damping):
        return nx.pagerank(self.graph, damping, max_iter=1000, tol=1e-14, weight=self.weight)

    def length(self, path):
        """Return the path's length, or raise if a step is not an edge."""
        return sum(self.graph[a][b].get(self.weight, 1) for a, b in pairwise(path))


@cache
def oracle(name, scope, weighted):
    return Oracle(shape(name), scope, weighted)
