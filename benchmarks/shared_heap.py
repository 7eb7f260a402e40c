"""Ordinary queries beside large projections, on a small heap: python -m benchmarks.shared_heap.

A query that fits on the idle server must not fail because of projections that no measure is using.
Beside running measures, Neo4j may refuse it under its own limit, but the heap must never run out.
"""

import argparse
import sys
import tempfile
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from itertools import combinations, cycle
from pathlib import Path

import neo4j

from benchmarks.heap import collect, live_heap, ordinary_driver
from workbench_cypher.server.managed import ManagedServer
from workbench_cypher.server.memory import MIB

HEAP, NODES, PARTS = "700m", 800_000, 21
LABELS = [f"Part{n}" for n in range(PARTS)]
SELECTIONS = [list(labels) for labels in combinations(LABELS[:7], 3)]
"""Each of these 35 selections has a seventh of the nodes."""
HALVES = [[*labels, *LABELS[-7:]] for labels in SELECTIONS]
"""Each of these has almost half of them."""

LARGE_MIB, MEDIUM_MIB = 460, 200
STALE_SECONDS, BESIDE_SECONDS = 2, 60

CREATE = """
UNWIND range(0, $pairs - 1) AS i
CALL (i) {
  WITH 'Part' + i % $parts AS part
  CREATE (:$(part) {id: randomUUID()})-[:NEXT]->(:$(part) {id: randomUUID()})
} IN TRANSACTIONS OF 10000 ROWS
"""
MEASURES = {
    "CALL workbench.triangles($graph) YIELD triangles RETURN triangles": 0,
    "CALL workbench.diameter($graph) YIELD diameter RETURN diameter": 1,
    "CALL workbench.centrality($graph, 'degree') YIELD score RETURN count(DISTINCT score)": 1,
}
"""Each measure with its answer on a graph of separate edges."""


def measure(driver: neo4j.Driver, query: str, labels: list[str]) -> None:
    with driver.session() as session:
        graph = {"label": labels, "idProperty": "id"}
        answer = session.run(query, graph=graph).single(strict=True)[0]
    if answer != MEASURES[query]:
        raise ValueError(f"{query} gave {answer}")


def measure_all(driver: neo4j.Driver) -> None:
    for labels in SELECTIONS:
        measure(driver, next(iter(MEASURES)), labels)


def outcome(driver: neo4j.Driver, mebibytes: int) -> str:
    """Return "ran", or the name of the ordinary query's error."""
    try:
        collect(driver, mebibytes)
    except neo4j.exceptions.Neo4jError as error:
        return str(error.code).rpartition(".")[2]
    return "ran"


def beside_measures(driver: neo4j.Driver) -> tuple[Counter[str], int]:
    """Return the outcomes of ordinary queries beside two clients that measure, and the measures."""
    deadline = time.monotonic() + BESIDE_SECONDS
    over = threading.Event()

    def keep_measuring(selections: list[list[str]]) -> int:
        for count, (query, labels) in enumerate(zip(cycle(MEASURES), cycle(selections))):
            if over.is_set():
                return count
            measure(driver, query, labels)
        return 0

    outcomes: Counter[str] = Counter()
    with ThreadPoolExecutor(2) as pool:
        clients = [pool.submit(keep_measuring, HALVES[n::2]) for n in range(2)]
        try:
            while time.monotonic() < deadline:
                outcomes[outcome(driver, MEDIUM_MIB)] += 1
        finally:
            over.set()
    return outcomes, sum(client.result() for client in clients)


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    with tempfile.TemporaryDirectory() as home, ExitStack() as stack:
        server = ManagedServer(Path(home))
        stack.callback(server.stop)
        driver = stack.enter_context(ordinary_driver(server.start(heap=HEAP, page_cache="256m")))
        status = server.status()
        assert status is not None
        with driver.session() as session:
            session.run(CREATE, pairs=NODES // 2, parts=PARTS).consume()

        def report(state: str) -> str:
            live = live_heap(status.pid)
            result = outcome(driver, LARGE_MIB)
            print(f"| {state} | {live / MIB:,.0f} MiB | {result} |", flush=True)
            return result

        print(f"| state | live heap | a query that collects {LARGE_MIB} MiB |\n|---|---|---|")
        alone = [report("nothing measured")]
        measure_all(driver)
        alone.append(report(f"after {len(SELECTIONS)} selections"))
        measure_all(driver)
        driver.execute_query("CREATE (:Other)")
        time.sleep(STALE_SECONDS)
        alone.append(report(f"the same, and {STALE_SECONDS} s after a write"))
        outcomes, measures = beside_measures(driver)
    print(f"\nBeside {measures} measures, all right, queries that collect {MEDIUM_MIB} MiB:")
    print(", ".join(f"{count} {name}" for name, count in outcomes.most_common()))
    if set(alone) != {"ran"} or set(outcomes) - {"ran", "MemoryPoolOutOfMemoryError"}:
        sys.exit("An ordinary query failed because of the workbench.")


if __name__ == "__main__":
    main()
