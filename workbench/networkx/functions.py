"""NetworkX's functions, by NetworkX's rules, on graphs of two or more nodes.

Where NetworkX raises, a function here makes a call to NetworkX that raises at once, so that the
exception is NetworkX's own. Where the kernels cannot give NetworkX's answer, it raises
NotImplementedError, which is how a backend declines.
"""

from collections.abc import Callable, Hashable, Mapping
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from workbench.api.graph import Graph
from workbench.networkx.conversion import TIE_MARGIN, NumberedGraph, convert
from workbench.networkx.server import SERVER
from workbench_cypher.measures.results import VertexValues

Floats = NDArray[np.float64]

_FEW = 100
"""Nodes are searched one by one if there are over this many times as many in the graph."""
_METHODS = ("unweighted", "dijkstra", "bellman-ford", "floyd-warshall", "floyd-warshall-numpy")


def eccentricity(graph: Any, v: Any, weight: Hashable) -> Any:
    numbered = convert(graph, weight)
    nodes = list(graph.nbunch_iter(v))
    if stranded := _not_reaching_all(graph, nodes):
        return nx.eccentricity(graph, stranded, backend="networkx")
    found = dict(zip(nodes, _eccentricities(numbered, nodes), strict=True))
    return found[v] if v in graph else found


def radius(graph: Any, usebounds: Any, weight: Hashable) -> Any:
    return _extreme(graph, "radius", usebounds, weight)


def diameter(graph: Any, usebounds: Any, weight: Hashable) -> Any:
    return _extreme(graph, "diameter", usebounds, weight)


def center(graph: Any, usebounds: Any, weight: Hashable) -> list[Hashable]:
    return _extreme_nodes(graph, min, usebounds, weight)


def periphery(graph: Any, usebounds: Any, weight: Hashable) -> list[Hashable]:
    return _extreme_nodes(graph, max, usebounds, weight)


def average_shortest_path_length(graph: Any, weight: Hashable, method: Any) -> Any:
    if method not in (None, *_METHODS) or _not_reaching_all(graph, list(graph)):
        return nx.average_shortest_path_length(graph, weight, method, backend="networkx")
    numbered = convert(graph, None if method == "unweighted" else weight)
    others = len(graph) - 1

    def total(sent: Graph) -> float:
        if not numbered.weighted:
            return sum(hop.distance * hop.pairs for hop in sent.hop_plot().hops)
        # In a connected graph, closeness is the reciprocal of the mean distance to a vertex.
        closeness = _values(sent.centrality("closeness", weighted=True))
        totals = others / closeness[closeness > 0]
        return float((np.rint(totals) if numbered.integer_distances else totals).sum())

    return SERVER.measure(numbered.edges, total) / (len(graph) * others)


def triangles(graph: Any, nodes: Any) -> Any:
    if graph.is_multigraph() and nodes is not None:
        return nx.triangles(graph, nodes, backend="networkx")
    numbered = convert(graph)
    counts = SERVER.measure(numbered.edges, Graph.triangles_per_vertex).triangles
    return _select(graph, numbered, nodes, _values(counts).tolist())


def clustering(graph: Any, nodes: Any) -> Any:
    if graph.is_multigraph():
        return nx.clustering(graph, nodes, backend="networkx")
    numbered = convert(graph)
    coefficients = SERVER.measure(numbered.edges, Graph.triangles_per_vertex).clustering
    return _select(graph, numbered, nodes, _with_integer_zeros(coefficients))


def transitivity(graph: Any) -> Any:
    if graph.is_multigraph():
        return nx.transitivity(graph, backend="networkx")
    return SERVER.measure(convert(graph).edges, Graph.clustering).transitivity or 0


def closeness_centrality(graph: Any, u: Any, distance: Hashable, wf_improved: Any) -> Any:
    if u is not None:
        return _closeness_of(graph, u, distance, wf_improved)
    numbered = convert(graph, distance)

    def scores(sent: Graph) -> Floats:
        reaching = None if wf_improved else _others_reached(sent, graph, "wf_improved=False")
        values = _values(sent.centrality("closeness", weighted=numbered.weighted))
        if reaching is not None:
            values = values / (np.maximum(reaching, 1) / (len(graph) - 1))
        return values

    return dict(zip(graph, SERVER.measure(numbered.edges, scores).tolist(), strict=True))


def harmonic_centrality(graph: Any, nbunch: Any, distance: Hashable) -> dict[Hashable, Any]:
    numbered = convert(graph, distance)
    # NetworkX's keys come in the order of such a set.
    nodes = set(graph.nodes if nbunch is None else graph.nbunch_iter(nbunch))
    found = SERVER.measure(
        numbered.edges, lambda sent: sent.centrality("harmonic", weighted=numbered.weighted)
    )
    scores = _with_integer_zeros(found)
    return {node: scores[numbered.numbers[node]] for node in nodes}


def betweenness_centrality(
    graph: Any, normalized: Any, weight: Hashable, endpoints: Any, seed: object
) -> dict[Hashable, float]:
    """Return the exact scores. Without `k`, NetworkX does not use `seed` either."""
    numbered = convert(graph, weight)
    size = len(graph)
    if numbered.has_zero_weight:
        raise NotImplementedError("Betweenness does not support a weight of zero.")
    _require_exact(numbered, 0)

    def path_counts(sent: Graph) -> Floats:
        if numbered.weighted:
            _require_exact(numbered, sent.diameter(weighted=True).value or 0)
        own = 2 * _others_reached(sent, graph, "endpoints=True") if endpoints else 0
        shares = _values(sent.centrality("betweenness", weighted=numbered.weighted))
        return _undo_division(shares, max(1, (size - 1) * (size - 2))) + own

    counts = SERVER.measure(numbered.edges, path_counts)
    if normalized:
        ends = size if endpoints else size - 1
        counts *= 1 / max(1, ends * (ends - 1))
    elif not graph.is_directed():
        counts /= 2
    return dict(zip(graph, counts.tolist(), strict=True))


def _extreme(graph: Any, name: str, usebounds: Any, weight: Hashable) -> Any:
    """Return the radius or the diameter, for which the kernels need not settle every vertex."""
    numbered = _convert_connected(graph, usebounds, weight)
    if not numbered.integer_distances:
        return (min if name == "radius" else max)(_eccentricities(numbered, list(graph)))
    found = SERVER.measure(
        numbered.edges, lambda sent: getattr(sent, name)(weighted=numbered.weighted)
    )
    _require_exact(numbered, found.value)
    return int(found.value)


def _extreme_nodes(
    graph: Any, best: Callable[[list[Any]], Any], usebounds: Any, weight: Hashable
) -> list[Hashable]:
    nodes = list(graph)
    values = _eccentricities(_convert_connected(graph, usebounds, weight), nodes)
    extreme = best(values)
    return [node for node, value in zip(nodes, values, strict=True) if value == extreme]


def _convert_connected(graph: Any, usebounds: Any, weight: Hashable) -> NumberedGraph:
    """Convert the graph, or raise as NetworkX's radius, diameter, center and periphery all do."""
    numbered = convert(graph, weight)
    bounded = usebounds is True and not graph.is_directed()
    if bounded and not numbered.integer_distances:
        raise NotImplementedError("With floats as weights, usebounds has its own rounding errors.")
    if stranded := _not_reaching_all(graph, list(graph)):
        if bounded:
            nx.diameter(graph, usebounds=True, backend="networkx")
        nx.eccentricity(graph, stranded, backend="networkx")
    return numbered


def _eccentricities(numbered: NumberedGraph, nodes: list[Hashable]) -> list[Any]:
    """Return the eccentricities of these nodes, of which the least and the greatest are exact."""
    vertices = [numbered.numbers[node] for node in nodes]

    def measure(sent: Graph) -> Floats:
        def search(vertex: int) -> float:
            return sent.eccentricity(vertex, weighted=numbered.weighted)

        if len(vertices) * _FEW < len(numbered.numbers):
            return np.array([search(vertex) for vertex in vertices], dtype=np.float64)
        values = _values(sent.eccentricity(weighted=numbered.weighted))[vertices]
        least, greatest = values.min(), values.max()
        if numbered.integer_distances:
            _require_exact(numbered, greatest)
        elif not numbered.is_exact(greatest):
            # Bounds add the weights in another order. A search from the vertex itself adds them as
            # NetworkX does, so it decides the ties of the centre and the periphery alike.
            tied = (values <= least * (1 + TIE_MARGIN)) | (values >= greatest * (1 - TIE_MARGIN))
            values[tied] = [search(vertices[position]) for position in np.flatnonzero(tied)]
        return values

    values = SERVER.measure(numbered.edges, measure)
    return list(values.astype(np.int64 if numbered.integer_distances else np.float64).tolist())


def _closeness_of(graph: Any, node: Any, distance: Hashable, wf_improved: Any) -> Any:
    if node not in graph:
        return nx.closeness_centrality(graph, node, distance, backend="networkx")
    numbered = convert(graph, distance, reverse=True)
    found = SERVER.measure(
        numbered.edges,
        lambda sent: sent.distances(numbered.numbers[node], weighted=numbered.weighted),
    )
    others, total = len(found) - 1, float(_values(found).sum())
    if not total:
        return 0.0
    return others / total * (others / (len(graph) - 1) if wf_improved else 1)


def _require_exact(numbered: NumberedGraph, distance: float) -> None:
    if not numbered.is_exact(distance):
        raise NotImplementedError(
            "With these weights, the kernels could see a tie between distances that NetworkX "
            "tells apart."
        )


def _not_reaching_all(graph: Any, nodes: list[Hashable]) -> list[Hashable]:
    """Return those of the nodes that cannot reach every node, or only the first if it is one."""
    if nodes and len(_reached(dict(graph.adjacency()), nodes[0])) < len(graph):
        return nodes[:1]
    if len(nodes) < 2 or not graph.is_directed():
        return []
    reaching_first = _reached(graph.pred, nodes[0])
    return [node for node in nodes if node not in reaching_first]


def _reached(neighbours: Mapping[Hashable, Any], start: Hashable) -> set[Hashable]:
    reached, frontier = {start}, {start}
    while frontier and len(reached) < len(neighbours):
        frontier = set().union(*map(neighbours.__getitem__, frontier)) - reached
        reached |= frontier
    return reached


def _others_reached(sent: Graph, graph: Any, option: str) -> NDArray[np.int64]:
    """Return how many other vertices each vertex reaches, which is also how many reach it."""
    components = _values(sent.components())
    if graph.is_directed() and not np.array_equal(
        components, _values(sent.components(strong=True))
    ):
        raise NotImplementedError(f"{option} needs each component to be strongly connected.")
    sizes: NDArray[np.int64] = np.bincount(components)[components]
    return sizes - 1


def _undo_division(quotients: Floats, divisor: int) -> Floats:
    """Return the dividends, with no rounding error in those that are whole numbers."""
    dividends = quotients * divisor
    whole = np.rint(dividends)
    return np.where(whole / divisor == quotients, whole, dividends)


def _select(graph: Any, numbered: NumberedGraph, nodes: Any, values: list[Any]) -> Any:
    """Return the value of one node, or a dictionary for several nodes or for all."""
    if nodes in graph:
        return values[numbered.numbers[nodes]]
    return {node: values[numbered.numbers[node]] for node in graph.nbunch_iter(nodes)}


def _with_integer_zeros(found: VertexValues) -> list[float]:
    """Return the values as NetworkX has them, whose empty sums are the int 0."""
    return [value or 0 for value in _values(found).tolist()]


def _values(found: VertexValues) -> NDArray[Any]:
    return found.to_numpy()[1]
