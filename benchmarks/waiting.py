"""The time that a user waits, from a file to its diameter, against a NetworKit script."""

import gzip
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from workbench_cypher.server.managed import ManagedServer

RUNS = 5
SPEEDUP = 1
"""The speedup below which the benchmark fails."""

WORKBENCH = [sys.executable, "-m", "workbench"]
NETWORKIT = """
import sys
import networkit as nk
reader = {
    "EdgeListReader": nk.graphio.EdgeListReader("\\t", 0, "#", continuous=True),
    "SNAPGraphReader": nk.graphio.SNAPGraphReader(),
}[sys.argv[2]]
diameter = nk.distance.Diameter(reader.read(sys.argv[1]), nk.distance.DiameterAlgo.EXACT)
print(diameter.run().getDiameter()[0])
"""
READERS = "EdgeListReader", "SNAPGraphReader"
SNAP_GRAPHS = "ca-AstroPh", "web-NotreDame", "soc-Epinions1"
GENERATED = {
    "R-MAT, 10 million edges": "rmat --vertices 1048576 --edges 10000000",
    "Barabási-Albert, 3 million edges": "barabasi-albert --vertices 500000 --attach 6",
}


def timed(command: list[str]) -> tuple[float, str]:
    """Return the seconds that a whole process takes, and what it prints."""
    started = time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    return time.perf_counter() - started, done.stdout


def write_files(graphs: Path, folder: Path) -> dict[str, Path]:
    """Write each graph as plain text, which is all that NetworKit reads."""
    files = {title: folder / f"{n}.txt" for n, title in enumerate((*SNAP_GRAPHS, *GENERATED))}
    for name in SNAP_GRAPHS:
        files[name].write_bytes(gzip.decompress((graphs / f"{name}.txt.gz").read_bytes()))
    for title, recipe in GENERATED.items():
        timed([*WORKBENCH, "generate", *recipe.split(), "--seed", "1", "--out", str(files[title])])
    return files


def race(file: Path) -> tuple[float, float, float, int]:
    """Return our first and median times, the median of NetworKit's better reader, and the answer.

    Both take the graph as undirected, since NetworKit has no directed diameter.
    """
    ours: list[float] = []
    theirs: dict[str, list[float]] = {reader: [] for reader in READERS}
    for _ in range(RUNS):
        seconds, out = timed([*WORKBENCH, "diameter", str(file), "--undirected", "--format=json"])
        ours.append(seconds)
        diameter = json.loads(out)["diameter"]
        for reader, times in theirs.items():
            seconds, out = timed([sys.executable, "-c", NETWORKIT, str(file), reader])
            times.append(seconds)
            if int(out) != diameter:
                sys.exit(f"The diameter of {file} is {diameter}, but NetworKit says {int(out)}.")
    return ours[0], median(ours), min(map(median, theirs.values())), diameter


def main(graphs: Path) -> None:
    os.environ.pop("NEO4J_URI", None)
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    missed = False
    with tempfile.TemporaryDirectory() as home:
        os.environ["WORKBENCH_HOME"] = home
        files = write_files(graphs, Path(home))
        try:
            timed([*WORKBENCH, "server", "start"])
            print("| graph | diameter | first run | workbench | NetworKit | ratio |")
            print("|---|---|---|---|---|---|")
            for title, file in files.items():
                first, ours, theirs, diameter = race(file)
                times = " | ".join(f"{seconds:.2f} s" for seconds in (first, ours, theirs))
                print(f"| {title} | {diameter} | {times} | {theirs / ours:.1f} |", flush=True)
                missed |= theirs < SPEEDUP * ours
            directed = [*WORKBENCH, "diameter", str(files["web-NotreDame"]), "--directed"]
            seconds = median(timed(directed)[0] for _ in range(RUNS))
            print(f"\nThe directed diameter of web-NotreDame takes {seconds:.2f} s.")
        finally:
            ManagedServer(Path(home)).stop()
    if missed:
        sys.exit("Missed: the whole command must be no slower than the NetworKit script.")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
