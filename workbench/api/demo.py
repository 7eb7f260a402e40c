"""The demonstration's graphs, and a comparison of them that ends in seconds."""

import time
from collections.abc import Iterator
from dataclasses import replace
from itertools import count

import networkx as nx

from workbench.api.bench import Workbench, session_of
from workbench.api.graph import Graph, GraphInfo
from workbench_comparisons.experiment import Experiment, GraphSpec
from workbench_comparisons.inputs import STORED
from workbench_importers import sources
from workbench_importers.edges.fingerprint import fingerprint
from workbench_importers.edges.import_result import ImportResult
from workbench_importers.formats.options import ReadOptions
from workbench_importers.generators import Recipe, generate
from workbench_importers.objects.networkx import to_networkx

_LARGE_GRAPH = Recipe.of("barabasi-albert", vertices=20_000, attach=5, seed=1)
"""A connected graph that is stored in seconds, and whose eccentricities take NetworkX minutes."""
_MAX_FULL_CHECK = 40_000_000
"""The greatest vertices times edges for which NetworkX finds every eccentricity in seconds."""
_MAX_NETWORKX_EDGES = 3_000_000
"""Beyond this many edges, NetworkX needs minutes just to hold the graph."""


def demo_graphs(source: str | None, directed: bool | None) -> Iterator[tuple[str, ImportResult]]:
    """Yield the graphs to show, each with its preferred name."""
    options = ReadOptions(directed=directed)
    if source is not None:
        yield sources.default_name(source), sources.read(source, options)
        return
    yield "lesmis", replace(sources.read(nx.les_miserables_graph(), options), source="demo")
    generated = generate(_LARGE_GRAPH)
    if directed:
        generated = replace(sources.read(to_networkx(generated.graph), options), source="demo")
    yield "scale-free", generated


def store_or_reuse(bench: Workbench, name: str, imported: ImportResult) -> Graph:
    """Store the graph, or reuse it if it is stored. A taken name gets a numeric suffix."""
    taken = {info.graph: info.fingerprint for info in bench.graphs()}
    wanted = fingerprint(imported.graph)
    names = (name if n == 1 else f"{name}-{n}" for n in count(1))
    name = next(name for name in names if taken.get(name, wanted) == wanted)
    if name in taken:
        return bench.graph(name)
    session, start = session_of(bench), time.perf_counter()
    graph = session.store(imported, name, replace=False, force=False)
    session.progress.note(f"Stored {name} in {time.perf_counter() - start:.1f} s.")
    return graph


def demo_experiment(graphs: list[GraphInfo]) -> Experiment:
    return Experiment(
        graphs=tuple(map(_spec, graphs)),
        title="Demonstration",
        description=" ".join(filter(None, map(skipped_checks, graphs))),
        measures=("radius", "diameter", "triangles", "eccentricity"),
        runs=1,
        timeout=3600,
        project_above=5,
    )


def skipped_checks(graph: GraphInfo) -> str:
    """Return a note on what NetworkX will skip, or an empty string if it checks everything."""
    if graph.edges > _MAX_NETWORKX_EDGES:
        return f"{graph.graph} is too large for NetworkX to check."
    if graph.vertices * graph.edges > _MAX_FULL_CHECK:
        return (
            f"On {graph.graph}, NetworkX checks the triangles and a sample of the eccentricities. "
            "Radius and diameter are not compared, since it may need minutes for them."
        )
    return ""


def _spec(graph: GraphInfo) -> GraphSpec:
    return GraphSpec(
        source=STORED + graph.graph,
        name=graph.graph,
        measures=("triangles", "eccentricity") if skipped_checks(graph) else (),
        engines=("neo4j",) if graph.edges > _MAX_NETWORKX_EDGES else (),
    )
