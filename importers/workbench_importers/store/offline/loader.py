"""Stores a graph by building a new store for the managed servers, where that is faster and safe."""

import errno
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial

import numpy as np

from workbench_cypher.client.connection import Connection
from workbench_cypher.client.statements import statement
from workbench_cypher.errors import ServerError
from workbench_cypher.progress import Progress
from workbench_cypher.server.group import ManagedGroup
from workbench_cypher.server.replacement import StoreReplacement, replacing_store
from workbench_cypher.storage.catalog import Catalog, Entry, check_name, stable_label
from workbench_cypher.storage.generations import Generation
from workbench_cypher.storage.inventory import (
    Inventory,
    MetadataNode,
    NotRebuildableError,
    changed,
    check_unchanged,
    last_transaction,
    take_inventory,
)
from workbench_cypher.storage.removal import remove_abandoned
from workbench_cypher.storage.selection import Selection
from workbench_importers.edges.edge_list import EdgeList
from workbench_importers.edges.fingerprint import fingerprint
from workbench_importers.store.batches import plugin_can_load
from workbench_importers.store.loader import describe
from workbench_importers.store.offline.input_files import PlacedGraph, unused_node_ids, write_input
from workbench_importers.store.reader import fetch

MIN_SIZE = 2_000_000
"""The number of vertices and edges from which building a store and restarting is faster."""
CARRY_COST = 3
"""How many new vertices or edges make up for one that is read, written and verified again."""

_STORE_BYTES = 200, 45, 41
"""Generous sizes of a vertex with its index entries, of an edge, and of a property."""
_CLOSE_SECONDS = 1.0


def is_worthwhile(graph: EdgeList) -> bool:
    """Return whether the graph is large enough for an offline import into an empty database."""
    return graph.vertex_count + graph.edge_count >= MIN_SIZE and plugin_can_load(graph)


def store_offline(
    group: ManagedGroup,
    connections: Sequence[Connection],
    graph: EdgeList,
    *,
    name: str,
    source: str,
    replace: bool,
    progress: Progress,
) -> bool:
    """Store the graph on all members, or change nothing and return False.

    `connections` has one for each member, and all are connected again after the restart. It is
    empty for a home that has no store yet, whose servers are then started only once.
    """
    check_name(name)
    try:
        with replacing_store(group, progress) as replacement:
            transactions, inventory = _inspect(group, connections)
            if not replace and any(entry.name == name for entry in inventory.entries):
                return False  # The transactional way refuses the name.
            kept = inventory.without(name)
            _check_size(replacement, graph, kept.entries)
            with progress.task("Reading the stored graphs"):
                carried = [_read_unchanged(connections, entry) for entry in kept.entries]
            generation = _new_generation(connections, inventory, name)
            new = PlacedGraph(graph, generation, unused_node_ids(graph.vertex_count, carried))
            metadata = [*kept.metadata, MetadataNode.of(describe(graph, generation, source))]
            write = partial(write_input, new=new, carried=carried, metadata=metadata)
            replacement.build(write, transactions)
            with _reconnecting(group, connections):
                replacement.switch(partial(_check_still_idle, group, connections, transactions))
    except NotRebuildableError as reason:
        progress.note(f"Loading in transactions, which is slower than offline, because {reason}.")
        return False
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT):
            raise
        raise ServerError(
            f'The disk of {group.folder.path} filled up during the import of "{name}".\n'
            "The stored graphs are whole. Free some space, and run the command again."
        ) from error
    progress.note(_summary(len(carried), restarted=bool(connections)))
    return True


def _inspect(
    group: ManagedGroup, connections: Sequence[Connection]
) -> tuple[list[int | None], Inventory]:
    """Return each member's last transaction, and the inventory that all members share."""
    members = group.members()
    if not connections:
        members[0].ensure_password()
        return [None] * len(members), Inventory([], [])
    if [connection.address for connection in connections] != [m.address() for m in members]:
        raise NotRebuildableError("not every replica is running")
    _check_alone(connections)
    for connection in connections:
        remove_abandoned(connection)
    # Whatever is written from here on shows as a later transaction when the member has stopped.
    transactions: list[int | None] = [last_transaction(connection) for connection in connections]
    first, *others = map(take_inventory, connections)
    if not all(first.matches(other) for other in others):
        raise NotRebuildableError("the replicas differ (`workbench server sync` repairs that)")
    return transactions, first


def _check_size(replacement: StoreReplacement, graph: EdgeList, kept: Sequence[Entry]) -> None:
    carried_vertices, carried_edges = sum(e.vertices for e in kept), sum(e.edges for e in kept)
    cost = MIN_SIZE + CARRY_COST * (carried_vertices + carried_edges)
    if graph.vertex_count + graph.edge_count < cost:
        raise NotRebuildableError("the stored graphs are too large to carry over to a new store")
    vertices, edges = graph.vertex_count + carried_vertices, graph.edge_count + carried_edges
    values = graph.vertex_count * len(graph.attributes) + sum(e.edges for e in kept if e.weighted)
    values += 0 if graph.weights is None else graph.edge_count
    replacement.check_room(
        store_bytes=int(np.dot(_STORE_BYTES, (vertices, edges, values))),
        input_bytes=17 * vertices + 16 * edges + 9 * values,
    )


def _read_unchanged(connections: Sequence[Connection], entry: Entry) -> PlacedGraph:
    """Return a stored graph with its node ids, or raise if any member's copy was changed."""
    for connection in connections:
        check_unchanged(connection, entry)
    graph = fetch(connections[0], Selection.of(entry))
    query = statement("loading/nodes")
    ((packed,),) = connections[0].call("Finding nodes", query, generation=entry.generation.id)
    nodes = np.frombuffer(packed, dtype="<i8")
    if fingerprint(graph) != entry.fingerprint or len(nodes) != graph.vertex_count:
        raise changed(entry)
    return PlacedGraph(graph, entry.generation, nodes)


def _new_generation(
    connections: Sequence[Connection], inventory: Inventory, name: str
) -> Generation:
    if old := next((entry for entry in inventory.entries if entry.name == name), None):
        label = old.generation.label
    else:
        label = Catalog(connections[0]).free_label(name)[0] if connections else stable_label(name)
    return Generation.new(name, label, after=inventory.last_stamp(name))


def _check_alone(connections: Sequence[Connection]) -> None:
    """Raise if any other client is connected, since a restart could break off its work."""
    # A server takes a moment to notice a connection that this process has just closed.
    deadline = time.monotonic() + _CLOSE_SECONDS
    while not all(connection.is_only_client() for connection in connections):
        if time.monotonic() > deadline:
            raise NotRebuildableError("another client is connected to Neo4j")
        time.sleep(0.1)


def _check_still_idle(
    group: ManagedGroup, connections: Sequence[Connection], transactions: Sequence[int | None]
) -> None:
    if not connections:
        if group.has_store():
            raise NotRebuildableError("another command has started Neo4j")
        return
    if [last_transaction(connection) for connection in connections] != transactions:
        raise NotRebuildableError("another client has written to the database")
    _check_alone(connections)


@contextmanager
def _reconnecting(group: ManagedGroup, connections: Sequence[Connection]) -> Iterator[None]:
    """Connect again to each member that the block has restarted, whether or not it fails."""
    before = [(member, member.status()) for member in group.members()]
    try:
        yield
    finally:
        for connection, (member, status) in zip(connections, before, strict=False):
            if member.status() != status and (address := member.address()):
                connection.reconnect(address)


def _summary(carried: int, *, restarted: bool) -> str:
    text = "The graph was stored with Neo4j's offline importer"
    text += ", and Neo4j was restarted." if restarted else "."
    if carried:
        graphs = "other graph was" if carried == 1 else f"{carried} other graphs were"
        text += f" The {graphs} carried over and verified."
    return text
