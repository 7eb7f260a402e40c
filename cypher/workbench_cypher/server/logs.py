"""Reads the server's logs to learn whether its last start succeeded, and why not."""

import re
from pathlib import Path

from workbench_cypher.errors import ServerError
from workbench_cypher.server.folder import ServerFolder

_NO_MEMORY = re.compile("OutOfMemoryError|insufficient memory|Could not reserve")


class PortTakenError(ServerError):
    """Another program took a port between its choice and Neo4j's bind."""


class JvmError(ServerError):
    """The JVM ended before Neo4j logged anything."""


def rotate(folder: ServerFolder) -> None:
    """Rename the last run's logs, so that the next run begins with empty logs."""
    for log in (folder.console_log, folder.debug_log):
        if log.exists():
            log.replace(log.with_suffix(".previous.log"))


def is_serving(folder: ServerFolder) -> bool:
    """Return whether the log says that the server has started, and has not begun to stop."""
    log = _read(folder.console_log)
    return " INFO  Started.\n" in log and "shutdown initiated" not in log


def database_failure(folder: ServerFolder) -> str | None:
    """Return the stack trace of a database that did not open; Neo4j logs "Started." even then."""
    pattern = r" ERROR \S+ Failed to start DatabaseId.*\n(?:\D.*\n)*"
    match = re.search(pattern, _read(folder.debug_log))
    return match[0] if match else None


def last_transaction_at_shutdown(folder: ServerFolder) -> int | None:
    """Return the id of the database's last transaction, or None unless it was closed cleanly."""
    pattern = r'\[neo4j/\w+\] Checkpoint triggered by "Database shutdown" @ txId: (\d+).* completed'
    match = re.search(pattern, _read(folder.debug_log))
    return int(match[1]) if match else None


def start_failure(folder: ServerFolder) -> ServerError:
    """Return an error that says why the server did not start."""
    trace = database_failure(folder)
    log = trace or _read(folder.console_log)
    cause = _cause(log)
    error_type: type[ServerError] = ServerError if trace or " INFO " in log else JvmError
    if "already in use" in log:
        error_type, remedy = PortTakenError, "Another program keeps taking its ports. Try again."
    elif cause is None or _NO_MEMORY.search(log):
        remedy = "Free some memory, or set another size with `workbench server start --heap SIZE`."
    elif "FileLockException" in log:
        remedy = f"Another Neo4j is using {folder.data}: stop it, and try again."
    elif "No space left" in log:
        remedy = f"Free some space on the disk of {folder.path}, and try again."
    elif trace:
        cause = f"its database cannot be opened: {cause}"
        remedy = (
            f"Restore {folder.data} from a copy, "
            "or delete all its graphs with `workbench server reset`."
        )
    else:
        remedy = "Fix what the log names and try again. `workbench doctor` checks the set-up."
    return error_type(
        f"Neo4j did not start: {cause or 'it was killed, and left no reason.'}\n"
        f"Its log is {folder.debug_log if trace else folder.console_log}.\n{remedy}"
    )


def _cause(log: str) -> str | None:
    """Return the deepest exception, else Neo4j's last error, else what the JVM itself printed."""
    for pattern in (r"^Caused by: (?:[\w.$]+: )?(.+)$", r" ERROR (.+)$"):
        if found := re.findall(pattern, log, re.MULTILINE):
            return str(found[-1])
    noise = re.compile(r" (INFO|WARN) |^WARNING: |Picked up |^\s|^#?$")
    return " ".join([line for line in log.splitlines() if not noise.search(line)][:3]) or None


def _read(log: Path) -> str:
    try:
        return log.read_text(encoding="utf-8", errors="replace")
    except FileNotFoundError:
        return ""
