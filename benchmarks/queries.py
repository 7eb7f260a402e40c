"""A graph that a query defines, against Neo4j's time to count the same rows; and a write per row.

The measure is a path from a vertex to itself, so that its time is the query's and the projection's.
"""

import os
import re
import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import Any

import workbench
from workbench_cypher.server.managed import ManagedServer

QUERY_RATIO = 1.5
"""The ratio to counting above which the benchmark fails."""
UNSTORED = "computed integers"
"""A query that reads nothing. No limit holds: counting its rows is quicker than sorting them."""
WRITE_RATIO = 1.5
"""The ratio of a write after each call to the same writes at the end, above which it fails."""
WARM_UPS = 3
ROUNDS = 15

_, *_PARTS = re.split(
    r"^// name: (.+)\n",
    Path(__file__).with_suffix(".cypher").read_text("utf-8"),
    flags=re.MULTILINE,
)
STATEMENTS = {
    name: text.strip().removesuffix(";")
    for name, text in zip(_PARTS[::2], _PARTS[1::2], strict=True)
}


def medians(bench: workbench.Workbench, statements: list[str], **parameters: Any) -> list[float]:
    """Return the median seconds of each statement. They take turns."""
    times: list[list[float]] = [[] for _ in statements]
    for turn in range(WARM_UPS + ROUNDS):
        for statement, seconds in zip(statements, times, strict=True):
            started = time.perf_counter()
            bench.query(statement, round=turn, **parameters)
            seconds.append(time.perf_counter() - started)
    return [median(seconds[WARM_UPS:]) for seconds in times]


def time_query(bench: workbench.Workbench, name: str) -> float:
    """Print a row of the table, and return its ratio."""
    query = STATEMENTS[name]
    count = f"CALL () {{ {query} }} RETURN count(*) AS rows"
    (first,) = bench.query(f"CALL () {{ {query} }} RETURN source LIMIT 1")
    counting, projecting = medians(
        bench,
        [count, "CALL workbench.path({query: $text}, $vertex, $vertex, $options) YIELD distance"],
        text=query,
        vertex=getattr(first["source"], "element_id", first["source"]),
        options={"weighted": "weighted" in name},
    )
    rows, ratio = bench.query(count)[0]["rows"], projecting / counting
    print(
        f"| {name} | {rows:,} | {counting:.3f} s | {projecting:.3f} s | {ratio:.2f} |", flush=True
    )
    return ratio


def run(bench: workbench.Workbench) -> bool:
    """Print the figures, and return whether they meet the targets."""
    print("| query | rows | counting | projecting | ratio |\n|---|---:|---:|---:|---:|")
    ratios = {
        name: time_query(bench, name) for name in STATEMENTS if "AS source" in STATEMENTS[name]
    }
    each, collected = medians(bench, [STATEMENTS["each row"], STATEMENTS["rows collected first"]])
    print(f"\nA write after each call: {each:.2f} s. Rows collected first: {collected:.2f} s.")
    del ratios[UNSTORED]
    return max(ratios.values()) <= QUERY_RATIO and each <= WRITE_RATIO * collected


def main() -> None:
    os.environ.pop("NEO4J_URI", None)
    with tempfile.TemporaryDirectory() as home:
        os.environ["WORKBENCH_HOME"] = home
        server = ManagedServer(Path(home))
        server.start(heap="4g", page_cache="1g")
        try:
            with workbench.connect(quiet=True) as bench:
                bench.query(STATEMENTS["films"])
                bench.query(STATEMENTS["roads"])
                met = run(bench)
        finally:
            server.stop()
    sys.exit(0 if met else "A target was missed.")


if __name__ == "__main__":
    main()
