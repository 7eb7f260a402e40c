"""The waits for a stopped server, with and without its class-data archive."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from statistics import median

from workbench_cypher.server.cache import cache_folder
from workbench_cypher.server.class_archive import ArchiveEntry
from workbench_cypher.server.jars import neo4j_jars
from workbench_cypher.server.plugin import plugin_jar

SPEEDUP = 1.4
"""The speedup of `server start` below which the benchmark fails."""
ROUNDS = 5
BUILD_SECONDS = 600
COMMANDS = {
    "`server start`": ["server", "start"],
    "`diameter`, with the server stopped": ["diameter", "ring"],
}


def run(*arguments: str) -> float:
    """Run a command as a user would, and return its seconds."""
    started = time.perf_counter()
    subprocess.run([sys.executable, "-m", "workbench", *arguments], check=True, capture_output=True)
    return time.perf_counter() - started


def use_new_cache(folder: Path) -> None:
    """Move to a cache that holds Neo4j and the plugin, and no archive."""
    entries = [neo4j_jars(), plugin_jar().parent]
    os.environ["XDG_CACHE_HOME"] = str(folder)
    for entry in entries:
        shutil.copytree(entry, cache_folder() / entry.name)


def wait_for_archive(entry: ArchiveEntry) -> float:
    started = time.perf_counter()
    while not entry.archive.exists():
        if entry.failure_log.exists():
            sys.exit(entry.failure_log.read_text(errors="replace"))
        if time.perf_counter() - started > BUILD_SECONDS:
            sys.exit(f"No archive was built in {BUILD_SECONDS} seconds.")
        time.sleep(0.1)
    return time.perf_counter() - started


def time_rounds(entry: ArchiveEntry, rounds: int) -> dict[tuple[str, bool], list[float]]:
    """Return the seconds of each command, by whether it had the archive. The two take turns."""
    aside = entry.archive.with_suffix(".aside")
    entry.failure_log.touch()  # This keeps a start without the archive from building another.
    times = defaultdict(list)
    for _ in range(rounds):
        for archived, old, new in ((False, entry.archive, aside), (True, aside, entry.archive)):
            old.rename(new)
            for title, arguments in COMMANDS.items():
                times[title, archived].append(run(*arguments))
                times["`server stop`", archived].append(run("server", "stop"))
    return times


def main(rounds: int) -> None:
    for name in [name for name in os.environ if name.startswith(("NEO4J_", "WORKBENCH_"))]:
        del os.environ[name]
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["WORKBENCH_HOME"] = str(Path(scratch, "home"))
        use_new_cache(Path(scratch, "cache"))
        try:
            first = run("server", "start")
            run("generate", "cycle", "--vertices", "100", "--name", "ring")
            run("diameter", "ring")
            run("server", "stop")
            (entry,) = map(ArchiveEntry, cache_folder().glob("classes-*"))
            building = wait_for_archive(entry)
            print(f"The first start took {first:.1f} s. After its stop, the archive of ", end="")
            print(f"{entry.archive.stat().st_size / 1e6:.0f} MB was built in {building:.0f} s.\n")
            times = time_rounds(entry, rounds)
        finally:
            run("server", "stop")
    print("| command | without the archive | with it | ratio |\n|---|---|---|---|")
    ratios = {}
    for title in (*COMMANDS, "`server stop`"):
        without, archived = (median(times[title, used]) for used in (False, True))
        ratios[title] = without / archived
        print(f"| {title} | {without:.1f} s | {archived:.1f} s | {ratios[title]:.2f} |")
    if ratios["`server start`"] < SPEEDUP:
        sys.exit(f"The archive made `server start` less than {SPEEDUP} times as fast.")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else ROUNDS)
