"""Runs the plugin's `OfflineImport`, which builds a store in a JVM of its own."""

import errno
import os
import re
import subprocess
from pathlib import Path

from workbench_cypher.progress import Progress
from workbench_cypher.server import configuration
from workbench_cypher.server.jars import neo4j_jars
from workbench_cypher.server.memory import GIB, MIB, Memory, size_text
from workbench_cypher.server.plugin import plugin_jar
from workbench_cypher.server.toolchain import environment, find_java
from workbench_cypher.storage.inventory import NotRebuildableError

MEMORY = Memory(heap=GIB, page_cache=256 * MIB)
"""The builder streams its input, so its heap does not grow with the graph."""

_MAIN_CLASS = "org.graphworkbench.offline.OfflineImport"
_NO_SPACE = re.compile("No space left|Disk quota exceeded")


def build_store(home: Path, progress: Progress) -> None:
    """Build the store that `home/input` describes, in `home/data`."""
    # These settings turn telemetry off. The builder opens no port.
    settings = Path(configuration.__file__).with_name("neo4j.conf").read_text()
    page_cache = f"server.memory.pagecache.size={size_text(MEMORY.page_cache)}"
    (home / "neo4j.conf").write_text(f"{settings}\n{page_cache}\n")
    class_path = os.pathsep.join([str(plugin_jar(progress)), str(neo4j_jars(progress) / "*")])
    command = [str(find_java().program), *_jvm_options(), "-cp", class_path, _MAIN_CLASS, "."]
    output = []
    with (
        progress.task("Building the store", 100) as task,
        # The output goes to a pipe, because a log file could not tell of a full disk.
        subprocess.Popen(
            command,
            cwd=home,
            env=environment(),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
            start_new_session=True,
        ) as builder,
    ):
        try:
            for line in builder.stdout or ():
                if percent := re.fullmatch(r"progress (\d+)\n", line):
                    task.update(int(percent[1]))
                else:
                    output.append(line)
            builder.wait()
        finally:
            builder.kill()
    if builder.returncode != 0:
        raise _failure("".join(output))


def _jvm_options() -> list[str]:
    # The builder works in bulk, so throughput matters and pauses do not.
    options = [option for option in configuration.jvm_options(MEMORY) if "G1" not in option]
    return [*options, "-XX:+UseParallelGC", "-XX:+ExitOnOutOfMemoryError"]


def _failure(output: str) -> Exception:
    if _NO_SPACE.search(output):
        return OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
    causes = re.findall(r"^(?:Caused by: )?[\w.$]+(?:Exception|Error): (.+)$", output, re.MULTILINE)
    cause = causes[-1] if causes else output.strip().rpartition("\n")[2] or "it was killed"
    return NotRebuildableError(f"the offline importer failed ({cause})")
