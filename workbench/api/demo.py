"""The demonstration's graphs, and a comparison of them that ends in seconds."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count

import networkx as nx

from workbench.api.bench import Workbench, session_of
from workbench.api.graph import Graph
from workbench_comparisons.experiment import Experiment, GraphSpec
from workbench_comparisons.inputs import STORED
from workbench_importers import sources
from workbench_importers.edges.edge_list import EdgeList
from workbench_importers.edges.fingerprint import fingerprint
from workbench_importers.edges.import_result import ImportResult
from workbench_importers.formats.options import ReadOptions
from workbench_importers.generators import Recipe, generate

_LARGE_GRAPH = Recipe.of("barabasi-albert", vertices=20_000, attach=5, seed=1)
"""A connected graph that is imported in seconds, and whose eccentricities take NetworkX minutes."""
_MAX_FULL_CHECK = 40_000_000
"""The greatest vertices times edges for which NetworkX finds every eccentricity in seconds."""
_MAX_NETWORKX_EDGES = 3_000_000
"""Beyond this many edges, NetworkX needs minutes just to hold the graph."""


def demo_graphs(
    bench: Workbench, source: str | None, directed: bool | None
) -> Iterator[tuple[Graph, GraphSpec]]:
    """Yield the graphs to show, each with its part in the comparison. The first is stored."""
    options = ReadOptions(directed=directed)
    if source is None:
        name = "lesmis"
        imported = replace(sources.read(nx.les_miserables_graph(), options), source="demo")
    else:
        name = sources.default_name(source)
        imported = sources.read(source, options)
    stored = store_or_reuse(bench, name, imported)
    yield stored, _spec(STORED + stored.name, stored.name, imported.graph)
    if source is None:
        edges = generate(_LARGE_GRAPH).graph
        large = session_of(bench).send(edges, "scale-free")
        yield large, _spec(str(_LARGE_GRAPH), large.name, edges)


def store_or_reuse(bench: Workbench, name: str, imported: ImportResult) -> Graph:
    """Store the graph, or reuse it if it is stored. A taken name gets a numeric suffix."""
    taken = {info.graph: info.fingerprint for info in bench.graphs()}
    wanted = fingerprint(imported.graph)
    names = (name if n == 1 else f"{name}-{n}" for n in count(1))
    name = next(name for name in names if taken.get(name, wanted) == wanted)
    if name in taken:
        return bench.graph(name)
    return session_of(bench).store(imported, name, replace=False, force=False)


def demo_experiment(graphs: Sequence[GraphSpec]) -> Experiment:
    """Return the comparison of these graphs. Its description says what NetworkX will skip."""
    return Experiment(
        graphs=tuple(graphs),
        title="Demonstration",
        description=" ".join(filter(None, map(_skipped_checks, graphs))),
        measures=("radius", "diameter", "triangles", "eccentricity"),
        runs=1,
        timeout=3600,
        project_above=5,
    )


def _skipped_checks(graph: GraphSpec) -> str:
    if graph.engines:
        return f"{graph.name} is too large for NetworkX to check."
    if graph.measures:
        return (
            f"On {graph.name}, NetworkX checks the triangles and a sample of the eccentricities. "
            "Radius and diameter are not compared, since it may need minutes for them."
        )
    return ""


def _spec(source: str, name: str, graph: EdgeList) -> GraphSpec:
    too_large = graph.edge_count > _MAX_NETWORKX_EDGES
    too_slow = graph.vertex_count * graph.edge_count > _MAX_FULL_CHECK
    return GraphSpec(
        source=source,
        name=name,
        measures=("triangles", "eccentricity") if too_slow else (),
        engines=("neo4j",) if too_large else (),
    )
