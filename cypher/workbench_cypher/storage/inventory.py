"""Proves that a database holds nothing but the workbench's graphs, as they were imported.

The catalog names every graph. If the graphs and the metadata nodes account for all nodes,
relationships and indexes, and each graph is unchanged, the database can be built again from them.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple, Self

from workbench_cypher.client.connection import PROTOCOL, Connection
from workbench_cypher.client.statements import statement
from workbench_cypher.errors import ConflictError, InputError, UnsupportedError
from workbench_cypher.storage.catalog import Entry
from workbench_cypher.storage.generations import Generation, index_name

_CATALOG, _TOMBSTONE, _LEASE = "WorkbenchGraph", "WorkbenchTombstone", "WorkbenchLease"
_LOOKUP_INDEXES = [
    ["index_343aff4e", "LOOKUP", "NODE", None, None, None],
    ["index_f7700477", "LOOKUP", "RELATIONSHIP", None, None, None],
]
"""The two indexes that Neo4j gives every new database, under names that never vary."""


class NotRebuildableError(ConflictError):
    """The store must not be replaced. The message is a clause that says why."""


class SchemaRule(NamedTuple):
    """An index or a uniqueness constraint."""

    name: str
    label: str
    property: str


CONSTRAINTS = (
    SchemaRule("workbench_graph_name", _CATALOG, "name"),
    SchemaRule("workbench_lease_generation", _LEASE, "generation"),
)


def indexes_of(generation: Generation) -> list[SchemaRule]:
    labels = generation.own_label, generation.label
    return [SchemaRule(index_name(label), label, "id") for label in labels]


@dataclass(frozen=True)
class MetadataNode:
    """A catalog entry or a tombstone, as it is stored."""

    label: str
    properties: dict[str, Any]
    times: dict[str, str]
    """The properties that are a date and time, in ISO 8601."""

    @classmethod
    def of(cls, entry: Entry, imported: str | None = None) -> Self:
        """Return an entry's node. `imported` is its time as Neo4j writes it, if it is stored."""
        properties = {key: value for key, value in entry.properties().items() if value is not None}
        del properties["imported"]
        return cls(_CATALOG, properties, {"imported": imported or entry.imported.isoformat()})


@dataclass(frozen=True)
class Inventory:
    """The graphs and the metadata nodes of a database that holds nothing else."""

    entries: list[Entry]
    metadata: list[MetadataNode]

    def without(self, name: str) -> "Inventory":
        """Return the inventory without the graph of this name, and without its tombstone."""
        return Inventory(
            [entry for entry in self.entries if entry.name != name],
            [node for node in self.metadata if node.properties["name"] != name],
        )

    def matches(self, other: "Inventory") -> bool:
        """Return whether another replica holds the same graphs and tombstones."""
        # A sync may spell the time zone differently, so the times are compared in the entries.
        mine, theirs = ([node.properties for node in each.metadata] for each in (self, other))
        return self.entries == other.entries and mine == theirs

    def last_stamp(self, name: str) -> str:
        """Return the latest generation, revision or tombstone of this name, or "" if none."""
        named = [node.properties for node in self.metadata if node.properties["name"] == name]
        keys = "generation", "revision", "dropped"
        return max((str(found.get(key, "")) for found in named for key in keys), default="")


def last_transaction(connection: Connection) -> int:
    """Return the id of the database's last transaction, which every write increases."""
    return int(connection.read(statement("offline/last-transaction"), protocol=PROTOCOL)[0][0])


def take_inventory(connection: Connection) -> Inventory:
    """Return what the database holds, or raise if its counts or its schema show anything else.

    This reads no graph, so it takes the same time whatever their sizes.
    """
    inventory = _read_metadata(connection)
    entries = inventory.entries
    nodes = len(inventory.metadata) + sum(entry.vertices for entry in entries)
    edges = sum(entry.edges for entry in entries)
    if list(connection.read(statement("offline/totals"))[0]) != [nodes, edges]:
        raise _foreign("nodes or relationships")
    for entry in entries:
        (counts,) = connection.read(entry.generation.statement("offline/counts"))
        if list(counts) != [entry.vertices, entry.vertices, entry.edges, entry.edges]:
            raise changed(entry)
    _check_schema(connection, entries)
    return inventory


def check_unchanged(connection: Connection, entry: Entry) -> None:
    """Raise unless the graph consists of exactly the ids, edges and weights that were imported."""
    generation = entry.generation
    kind = {"directed": entry.directed, "weighted": entry.weighted}
    (extras,) = connection.read(generation.statement("offline/extras"), **kind)
    if extras["properties"]:
        # The store does not record whether an import, a measure or a user wrote a property.
        raise NotRebuildableError(f'the nodes of "{entry.name}" have properties besides their ids')
    if any(extras):
        raise changed(entry)
    query = statement("loading/fingerprint")
    try:
        ((found,),) = connection.read(query, protocol=PROTOCOL, generation=generation.id, **kind)
    except InputError:  # An id is repeated, or is of another type.
        raise changed(entry) from None
    if found != entry.fingerprint:
        raise changed(entry)


def changed(entry: Entry) -> NotRebuildableError:
    """Return the error for a graph that is not as it was imported."""
    return NotRebuildableError(f'"{entry.name}" was changed after its import')


def _read_metadata(connection: Connection) -> Inventory:
    entries, metadata = [], []
    for labels, properties, imported, attached in connection.read(statement("offline/metadata")):
        if _LEASE in labels:
            raise NotRebuildableError("another import or drop has not finished")
        if attached:
            raise _foreign("nodes or relationships")
        types = {key: type(value) for key, value in properties.items()}
        if labels == [_TOMBSTONE] and types == {"name": str, "dropped": str}:
            metadata.append(MetadataNode(_TOMBSTONE, properties, {}))
        elif labels == [_CATALOG] and (entry := _exact_entry(properties)):
            entries.append(entry)
            metadata.append(MetadataNode.of(entry, imported))
        else:
            raise _foreign("catalog entries")
    return Inventory(entries, metadata)


def _exact_entry(properties: dict[str, Any]) -> Entry | None:
    """Return the entry that has these properties and no others, or None if there is none."""
    try:
        entry = Entry.from_properties(properties)
    except (AttributeError, KeyError, TypeError, UnsupportedError):
        return None
    expected = MetadataNode.of(entry).properties
    found = {key: value for key, value in properties.items() if key != "imported"}
    simple = all(isinstance(value, int | str) for value in found.values())
    return entry if simple and found == expected else None


def _check_schema(connection: Connection, entries: list[Entry]) -> None:
    constraints = dict(map(tuple, connection.read(statement("offline/constraints"))))
    # A database gets the constraints with its first import.
    present = [rule for rule in CONSTRAINTS if constraints.get(rule.name) == "UNIQUENESS"]
    indexes = [rule for entry in entries for rule in indexes_of(entry.generation)]
    expected = _LOOKUP_INDEXES + [
        [name, "RANGE", "NODE", [label], [key], name if name in constraints else None]
        for name, label, key in present + indexes
    ]
    found = [list(row) for row in connection.read(statement("offline/schema"))]
    if len(present) < len(constraints) or sorted(found, key=str) != sorted(expected, key=str):
        raise NotRebuildableError("the database's indexes or constraints were changed by hand")


def _foreign(what: str) -> NotRebuildableError:
    return NotRebuildableError(f"the database holds {what} that the workbench did not make")
