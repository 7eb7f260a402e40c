"""The temporary import that the Neo4j engines share, apart from the user's graphs."""

import os
import re
import secrets
import socket
import time
from collections.abc import Callable
from dataclasses import dataclass

from workbench_comparisons.runner.worker import StoredGraphAddress
from workbench_cypher.client.connection import Connection
from workbench_cypher.errors import ServerError, WorkbenchError, cause_of
from workbench_cypher.host import has_ended
from workbench_cypher.measures.handles import Neo4jGraph
from workbench_cypher.measures.query_graph import QueryGraph
from workbench_cypher.platforms.machine import pid_namespace
from workbench_cypher.replicas.writes import discard, store_on_all
from workbench_cypher.server.managed import ManagedServer
from workbench_cypher.storage.catalog import TEMPORARY_SOURCE, Catalog
from workbench_cypher.storage.query_selection import QuerySelection
from workbench_cypher.storage.selection import Selection
from workbench_importers.edges.edge_list import EdgeList
from workbench_importers.store.loader import store
from workbench_importers.store.transfer import EDGE_LISTS

_NAME = re.compile(r"comparison-[0-9a-f]{12}")
_SOURCE = re.compile(rf"{TEMPORARY_SOURCE}(\d+) on (.*)")


@dataclass(frozen=True)
class Server:
    """The Neo4j server that a comparison uses, connected to only when it is needed."""

    connect: Callable[[], Connection]
    """Returns the same connection each time."""
    managed: ManagedServer | None
    """None if the server is the user's own."""
    members: Callable[[], list[Connection]]
    """Returns a connection to each live replica, or to the one server."""
    selected: Callable[[Selection | QuerySelection], Neo4jGraph | QueryGraph]
    """Returns a handle of the user's own data, on the server that has it."""

    def first_members(self, count: int) -> list[Connection]:
        """Return the first `count` members, or raise if there are fewer."""
        members = self.members()
        if len(members) < count:
            raise ServerError(
                f"The experiment needs {count} members, and {len(members)} can be reached.\n"
                f"Run `workbench server start --replicas {count}`, or repeat --uri."
            )
        return members[:count]

    def pid(self) -> int | None:
        status = self.managed.status() if self.managed else None
        return status.pid if status else None

    def description(self) -> str:
        """Describe the server without its address, since results are published."""
        version = self.connect().server_version()
        if status := self.managed.status() if self.managed else None:
            return (
                f"the managed server, Neo4j {version}, "
                f"with {status.heap} of heap and {status.page_cache} of page cache"
            )
        return f"the user's own server, Neo4j {version}"


class Staging:
    """A temporary import of one graph, made when an engine first needs it."""

    def __init__(self, server: Server, graph: EdgeList, members: int = 1) -> None:
        self.server = server
        self._members = members
        self._connections: list[Connection] = []
        self._graph = graph
        self._name = f"comparison-{secrets.token_hex(6)}"
        self._seconds: float | None = None

    def ensure_imported(self, members: int = 1) -> tuple[StoredGraphAddress, float]:
        """Return the graph on that many members, and the seconds that the whole import took."""
        if self._seconds is None:
            source = f"{TEMPORARY_SOURCE}{os.getpid()} on {_host()}"
            start = time.perf_counter()
            if self._members > 1:
                self._connections = self.server.first_members(self._members)
                store_on_all(
                    self._connections, self._graph, EDGE_LISTS, name=self._name, source=source
                )
            else:
                self._connections = [self.server.connect()]
                store(self._connections[0], self._graph, name=self._name, source=source)
            self._seconds = time.perf_counter() - start
        addresses = [connection.address for connection in self._connections[:members]]
        return StoredGraphAddress(addresses, self._name), self._seconds

    def close(self) -> None:
        for connection in self._connections:
            _drop(connection, self._name)


def clear_abandoned(connection: Connection) -> None:
    """Drop the imports of comparisons on this machine that were killed."""
    for entry in Catalog(connection).entries():
        owner = _SOURCE.fullmatch(entry.source)
        ours = owner and _NAME.fullmatch(entry.name) and owner[2] == _host()
        if owner and ours and has_ended(int(owner[1])):
            connection.progress.note(f'Clearing "{entry.name}", which a killed comparison left.')
            _drop(connection, entry.name)


def _drop(connection: Connection, name: str) -> None:
    try:
        discard(connection, name)
    except WorkbenchError as error:
        connection.progress.note(
            f'The temporary graph "{name}" was not removed. {cause_of(error)}\n'
            f"The next comparison removes it, and so does `workbench drop {name}`."
        )


def _host() -> str:
    """Return a name for this pid namespace. Containers may share a host name, but not pids.

    Unlike a lease, the import never expires, so the name must stay the same after a reboot.
    """
    return " ".join(filter(None, (socket.gethostname(), pid_namespace())))
