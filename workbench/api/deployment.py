"""Where a session's graphs are kept: on one server or cluster, or on several replicas."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Protocol

from workbench_cypher.client import scripts
from workbench_cypher.client.address import Address
from workbench_cypher.client.connection import Connection
from workbench_cypher.client.uploads import Upload
from workbench_cypher.host import home
from workbench_cypher.measures.handles import Neo4jGraph, SelectedGraph, StoredGraph, UploadedGraph
from workbench_cypher.measures.query_graph import QueryGraph
from workbench_cypher.progress import Progress
from workbench_cypher.storage.catalog import Catalog, Entry
from workbench_cypher.storage.properties import write_property
from workbench_cypher.storage.query_selection import QuerySelection
from workbench_cypher.storage.selection import Selection

if TYPE_CHECKING:
    from workbench_importers.edges.edge_list import EdgeList


class Deployment(Protocol):
    """The operations that work alike on a `SingleServer` and on a `ReplicaSet`."""

    def close(self) -> None:
        """Close all connections."""

    def connection(self) -> Connection:
        """Return a connection to one server that answers."""

    def connections(self) -> list[Connection]:
        """Return a connection to each answering server on which an import must be made."""

    def entries(self) -> list[Entry]:
        """Return the catalog entries of all stored graphs."""

    def entry(self, name: str) -> Entry:
        """Return the catalog entry of one stored graph."""

    def stored(self, name: str) -> StoredGraph:
        """Return a handle of the graph, on a server that has a current copy."""

    def selected(self, selection: Selection) -> SelectedGraph:
        """Return a handle of the user's own data, on the server that has it."""

    def queried(self, selection: QuerySelection) -> QueryGraph:
        """Return a handle of a query's graph, on the one server that is to run the query."""

    def uploaded(self, upload: Upload) -> UploadedGraph:
        """Return a handle of a graph that is not stored, which any server can be sent."""

    def admit(self, name: str, *, replace: bool, force: bool) -> None:
        """Raise unless a graph may be stored under this name."""

    def store(
        self, graph: "EdgeList", name: str, source: str, *, replace: bool, force: bool
    ) -> None:
        """Store the graph under this name."""

    def drop(self, name: str, *, force: bool) -> None:
        """Delete a stored graph."""

    def write_property(self, handle: Neo4jGraph, name: str, values: Mapping[Any, Any]) -> int:
        """Set a property on the nodes of these vertices, and return how many were written."""

    def run(self, script: str, parameters: Mapping[str, Any]) -> Iterator[scripts.Reply]:
        """Run the user's Cypher, and yield the reply to each statement."""


def open_deployment(addresses: Sequence[Address], progress: Progress) -> Deployment:
    """Connect to the addresses; with none, to the managed servers, started if none runs."""
    if len(addresses) == 1:
        return SingleServer(Connection(addresses[0], progress))
    if not addresses:
        from workbench_cypher.server.group import ManagedGroup

        group = ManagedGroup(home(), progress)
        if group.size == 1:
            address = group.members()[0].start(members=1)
            group.close_journal()
            return SingleServer(Connection(address, progress))
        group.start_on_demand()
    from workbench_cypher.replicas.membership import Membership
    from workbench_cypher.replicas.replica_set import ReplicaSet
    from workbench_importers.store.transfer import EDGE_LISTS

    return ReplicaSet(Membership(addresses, progress), EDGE_LISTS)


class SingleServer:
    """One Neo4j server, or a Neo4j cluster, which replicates by itself."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._catalog = Catalog(connection)

    def close(self) -> None:
        self._connection.close()

    def connection(self) -> Connection:
        return self._connection

    def connections(self) -> list[Connection]:
        return [self._connection]

    def entries(self) -> list[Entry]:
        return self._catalog.entries()

    def entry(self, name: str) -> Entry:
        return self._catalog.entry(name)

    def stored(self, name: str) -> StoredGraph:
        return StoredGraph(self._connection, name)

    def selected(self, selection: Selection) -> SelectedGraph:
        return SelectedGraph(self._connection, selection.title, selection)

    def queried(self, selection: QuerySelection) -> QueryGraph:
        return QueryGraph(self._connection, selection.title, selection)

    def uploaded(self, upload: Upload) -> UploadedGraph:
        return UploadedGraph(self._connection, upload.title, upload)

    def admit(self, name: str, *, replace: bool, force: bool) -> None:
        self._catalog.admit(name, replace=replace, force=force)

    def store(
        self, graph: "EdgeList", name: str, source: str, *, replace: bool, force: bool
    ) -> None:
        from workbench_importers.store.loader import store

        store(self._connection, graph, name=name, source=source, replace=replace, force=force)

    def drop(self, name: str, *, force: bool) -> None:
        self._catalog.drop(name, force=force)

    def write_property(self, handle: Neo4jGraph, name: str, values: Mapping[Any, Any]) -> int:
        return write_property(self._connection, handle.select(), name, values)

    def run(self, script: str, parameters: Mapping[str, Any]) -> Iterator[scripts.Reply]:
        return scripts.run(self._connection, script, parameters)
