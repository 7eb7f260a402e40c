"""`workbench doctor`: check what the workbench needs, and give the remedy for what is missing."""

import os
import platform
import shutil
import sys
from collections.abc import Callable
from dataclasses import astuple, dataclass, fields
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import typer
from rich.text import Text

from workbench.api.terminal import printable
from workbench.cli.connection import external_servers
from workbench.cli.layout import print_fields
from workbench.cli.output import Format, FormatOption, print_rows
from workbench_cypher.client.address import Address
from workbench_cypher.errors import ServerError, WorkbenchError
from workbench_cypher.host import home
from workbench_cypher.platforms.console import as_shown

if TYPE_CHECKING:
    from workbench_cypher.server.managed import ManagedServer

_MIN_FREE_BYTES = 300 << 20  # Enough for Neo4j's jars and a first graph.


@dataclass(frozen=True)
class Finding:
    """The outcome of one check."""

    check: str
    ok: bool
    detail: str
    remedy: str | None = None


def doctor(context: typer.Context, output: FormatOption = Format.TABLE) -> None:
    """Check Python, Java, Maven, disk, memory and the server in use. Changes nothing.

    Example: workbench doctor
    """
    findings = [
        _run_check(name, check) for name, check in _checks(external_servers(context)).items()
    ]
    if output is Format.TABLE:
        _print_table(findings)
    else:
        print_rows([field.name for field in fields(Finding)], list(map(astuple, findings)), output)
    if not all(finding.ok for finding in findings):
        raise typer.Exit(1)


def _checks(addresses: list[Address]) -> dict[str, Callable[[], str]]:
    """Return the checks by name. A check returns what it found, or raises with a remedy."""
    from workbench_cypher.server.group import ManagedGroup

    if addresses:  # The user's own servers need nothing else of this machine.
        return {
            "python": _check_python,
            **_name_server_checks([partial(_check_connection, each) for each in addresses]),
        }
    members = ManagedGroup(home()).members()
    others_running = len(members) > 1 and any(member.status() for member in members)
    return {
        "python": _check_python,
        "java": _check_java,
        "maven": _check_maven,
        "cache": _check_cache,
        "home": lambda: _check_writable(home(), "Set WORKBENCH_HOME to another folder."),
        "memory": partial(_check_memory, members[0], len(members)),
        **_name_server_checks(
            [partial(_check_managed, member, others_running) for member in members]
        ),
    }


def _name_server_checks(servers: list[Callable[[], str]]) -> dict[str, Callable[[], str]]:
    if len(servers) == 1:
        return {"server": servers[0]}
    return {f"member {number}": check for number, check in enumerate(servers, 1)}


def _run_check(name: str, check: Callable[[], str]) -> Finding:
    try:
        return Finding(name, True, check())
    except WorkbenchError as error:
        cause, _, remedy = str(error).rpartition("\n")
        return Finding(name, False, cause or remedy, remedy if cause else None)
    except OSError as error:
        return Finding(name, False, str(error), "Check that file's owner and permissions.")


def _check_python() -> str:
    from importlib.util import find_spec

    needed = ("neo4j", "networkx", "numpy", "pyarrow", "scipy")
    if missing := [name for name in needed if find_spec(name) is None]:
        raise WorkbenchError(
            f"{sys.executable} lacks {', '.join(missing)}.\n"
            "Install the workbench again with pip, which brings in what it needs."
        )
    return f"Python {platform.python_version()} at {sys.executable}"


def _check_java() -> str:
    from workbench_cypher.server.toolchain import find_jdk

    java = find_jdk()
    caveat = "" if java.release in (17, 21) else " (Neo4j 5.26 is supported on 17 and 21)"
    return f"JDK {java.version} in {java.home}{caveat}"


def _check_maven() -> str:
    from workbench_cypher.server.toolchain import find_maven, maven_version

    return f"Maven {maven_version()} at {find_maven()}"


def _check_cache() -> str:
    from workbench_cypher.server.cache import cache_folder, is_complete
    from workbench_cypher.server.jars import jars_entry
    from workbench_cypher.server.plugin import plugin_entry

    location = _check_writable(cache_folder(), "Set XDG_CACHE_HOME to another folder.")
    jars = "is fetched" if is_complete(jars_entry()) else "will be fetched on first use"
    plugin = "is built" if is_complete(plugin_entry()) else "will be built on first use"
    return f"{location}. Neo4j {jars}, and the plugin {plugin}."


def _check_writable(folder: Path, remedy: str) -> str:
    nearest = next(path for path in (folder, *folder.parents) if path.exists())
    if not (nearest.is_dir() and os.access(nearest, os.W_OK | os.X_OK)):
        raise ServerError(f"{nearest} is not a folder that you can write in.\n{remedy}")
    free = shutil.disk_usage(nearest).free
    if free < _MIN_FREE_BYTES:
        raise ServerError(f"The disk of {folder} has only {free >> 20} MB free.\n{remedy}")
    return f"{folder}, with {free / (1 << 30):,.1f} GB free"


def _check_memory(server: "ManagedServer", members: int) -> str:
    from workbench_cypher.server.memory import GIB, machine_memory, size_text

    machine, memory = machine_memory(), server.memory()
    memory.check_fits(machine, members)
    each = f" for each of {members} members" if members > 1 else ""
    return (
        f"A heap of {size_text(memory.heap)} and a page cache of "
        f"{size_text(memory.page_cache)}{each}, out of {machine / GIB:.1f}g"
    )


def _check_managed(server: "ManagedServer", others_running: bool) -> str:
    if status := server.status():
        if not server.is_current():
            return f"Running at {status.uri}. The next command restarts or finishes starting it."
        if address := server.address():
            return _check_connection(address)
    elif failure := server.last_failure():
        raise failure
    elif others_running:
        raise ServerError("Not running, though others are.\nRun `workbench server sync`.")
    return "Not running. The first command that needs it starts it."


def _check_connection(address: Address) -> str:
    from workbench_cypher.client.connection import Connection
    from workbench_cypher.client.drivers import await_answer

    with Connection(address) as connection:
        version = await_answer(address, connection.server_version)
        await_answer(address, connection.require_plugin)
    return f"Neo4j {version} at {address.uri}, with the plugin"


def _print_table(findings: list[Finding]) -> None:
    verdicts = [Text("ok", "green") if each.ok else Text("FAILED", "red") for each in findings]
    rows = []
    for verdict, finding in zip(verdicts, findings, strict=True):
        gap = " " * (max(map(len, verdicts)) - len(verdict) + 2)
        text = "\n".join(filter(None, (finding.detail, finding.remedy)))
        name = Text.assemble(verdict, gap, (finding.check, "bold"))
        rows.append((name, as_shown(printable(text, keep="\n"))))
    print_fields(rows)
