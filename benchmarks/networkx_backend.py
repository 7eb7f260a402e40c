"""The NetworkX backend against plain NetworkX, on ca-AstroPh and on the least graphs it accepts.

The backend keeps nothing between calls, so each time includes converting and sending the graph.
"""

import multiprocessing
import os
import random
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import fmean, median
from typing import Any

import networkx as nx

from workbench.networkx.backend import should_run
from workbench.networkx.info import PARAMETERS

SPEEDUP = 1000
"""The speedup of `nx.eccentricity`, in a process that is connected, below which this fails."""
SAMPLES = 300
CALLS = 6


def timed(function: Callable[..., Any], *arguments: Any, backend: str) -> tuple[float, Any]:
    started = time.perf_counter()
    answer = function(*arguments, backend=backend)
    return time.perf_counter() - started, answer


def largest_component(file: Path) -> Any:
    graph = nx.read_edgelist(file, nodetype=int)
    return graph.subgraph(max(nx.connected_components(graph), key=len)).copy()


def script(file: Path) -> list[tuple[float, Any]]:
    """Time the calls of a script that has imported neither NumPy nor Neo4j's driver yet."""
    graph = largest_component(file)
    assert not {"numpy", "neo4j"} & set(sys.modules)
    return [timed(nx.eccentricity, graph, backend="workbench") for _ in range(CALLS)]


def in_new_process(file: Path) -> list[tuple[float, Any]]:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(script, file).result()


def eccentricity_speedup(file: Path) -> float:
    """Print the times of all eccentricities, and return the speedup of the later calls."""
    cold, warm = in_new_process(file), in_new_process(file)
    graph = largest_component(file)
    sample = random.Random(0).sample(list(graph), SAMPLES)
    seconds, expected = timed(nx.eccentricity, graph, sample, backend="networkx")
    theirs = seconds / SAMPLES * len(graph)
    for _, answer in cold + warm:
        if list(answer) != list(graph) or any(answer[v] != e for v, e in expected.items()):
            sys.exit("The backend's eccentricities differ from NetworkX's.")
    later = fmean(seconds for seconds, _ in cold[1:] + warm[1:])
    print(f"{len(graph):,} nodes, {graph.number_of_edges():,} edges")
    print(f"NetworkX: ~{theirs:.0f} s, extrapolated from {SAMPLES} sources\n")
    print("| call | backend | ratio |\n|---|---|---|")
    for title, ours in (
        ("a script's first, on a server that has just started", cold[0][0]),
        ("a script's first, on a server that has been used", warm[0][0]),
        ("later calls", later),
    ):
        print(f"| {title} | {ours * 1000:,.0f} ms | ~{theirs / ours:,.0f} |")
    return float(theirs / later)


def least_speedup() -> float:
    """Print the times on the least graphs that are dispatched, and return the least speedup."""
    nx.diameter(nx.path_graph(2), backend="workbench")  # The limits are lowest once connected.
    print("\n| function | nodes | edges | backend | NetworkX | ratio |\n|---|---|---|---|---|---|")
    ratios = []
    for name in PARAMETERS:
        size = 50
        while (
            should_run(name, [graph := nx.powerlaw_cluster_graph(size, 5, 0.3, 1)], {}) is not True
        ):
            size += size // 4
        ours, theirs = (
            median(timed(getattr(nx, name), graph, backend=backend)[0] for _ in range(5))
            for backend in ("workbench", "networkx")
        )
        ratios.append(theirs / ours)
        print(
            f"| `{name}` | {size:,} | {graph.number_of_edges():,} | {ours * 1000:.0f} ms "
            f"| {theirs * 1000:.0f} ms | {ratios[-1]:.1f} |"
        )
    return min(ratios)


def main(folder: Path) -> None:
    # The new processes import this module, and must not find the driver imported.
    from workbench_cypher.server.managed import ManagedServer

    nx.config.backend_priority.algos = []  # Or NetworkX's diameter would dispatch its eccentricity.
    os.environ.pop("NEO4J_URI", None)
    with tempfile.TemporaryDirectory() as home:
        os.environ["WORKBENCH_HOME"] = home
        server = ManagedServer(Path(home))
        try:
            server.start()
            speedup = eccentricity_speedup(folder / "ca-AstroPh.txt.gz")
            least = least_speedup()
        finally:
            server.stop()
    if speedup < SPEEDUP or least < 1:
        sys.exit(f"Short of {SPEEDUP} times NetworkX, or slower on a graph that is dispatched.")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
