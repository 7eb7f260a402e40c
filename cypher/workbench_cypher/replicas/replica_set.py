"""Graphs on several replicas: every write goes to all, and every read to those that are current."""

from collections.abc import Iterator, Mapping
from typing import Any, Generic

from workbench_cypher.client import scripts
from workbench_cypher.client.address import Address
from workbench_cypher.client.connection import Connection
from workbench_cypher.client.uploads import Upload
from workbench_cypher.errors import ConflictError, NotFoundError
from workbench_cypher.measures.handles import Neo4jGraph, SelectedGraph, StoredGraph, UploadedGraph
from workbench_cypher.measures.query_graph import QueryGraph
from workbench_cypher.replicas import writes
from workbench_cypher.replicas.copies import Copies, CopyState
from workbench_cypher.replicas.membership import Membership
from workbench_cypher.replicas.survey import survey
from workbench_cypher.replicas.transfer import G, Transfer
from workbench_cypher.storage.catalog import Entry, check_name, no_graph
from workbench_cypher.storage.properties import check_property, write_property
from workbench_cypher.storage.query_selection import QuerySelection
from workbench_cypher.storage.selection import Selection

_FAULTS = {
    CopyState.MISSING: 'it does not hold "{}"',
    CopyState.STALE: 'its copy of "{}" is stale',
    CopyState.EDITED: 'its copy of "{}" was edited, and does not match its fingerprint',
    CopyState.DROPPED: 'it still holds "{}", which was dropped',
}


class ReplicaSet(Generic[G]):
    """The stored graphs of several replicas, behind the operations of a single server."""

    def __init__(self, membership: Membership, transfer: Transfer[G]) -> None:
        self._transfer = transfer
        self._membership = membership
        self._hosts: dict[Selection, Address] = {}

    def close(self) -> None:
        self._membership.close()

    def connection(self) -> Connection:
        return self._membership.live()[0]

    def connections(self) -> list[Connection]:
        return self._membership.live()

    def entries(self) -> list[Entry]:
        return [copies.newest for copies in survey(self.connections()).graphs() if copies.newest]

    def entry(self, name: str) -> Entry:
        check_name(name)
        if newest := survey(self.connections(), name).of(name).newest:
            return newest
        raise no_graph(name, (entry.name for entry in self.entries()))

    def stored(self, name: str) -> StoredGraph:
        return StoredGraph(self._current(name)[1][0], name, replicas=lambda: self._current(name)[1])

    def selected(self, selection: Selection) -> SelectedGraph:
        """Return a handle on the first member that has such data, and keep to that member."""
        live = self.connections()
        if selection not in self._hosts:
            self._hosts[selection] = _first_with(selection, live).address
            self._membership.progress.note(
                f"Using only {self._hosts[selection].uri}, "
                "since the workbench does not replicate data that it did not import."
            )
        for member in live:
            if member.address == self._hosts[selection]:
                return SelectedGraph(member, selection.title, selection)
        raise NotFoundError(
            f"This data is on {self._hosts[selection].uri} alone, which does not answer.\n"
            "Start that member again."
        )

    def queried(self, selection: QuerySelection) -> QueryGraph:
        """Return a handle on the member that would run the same text as a statement."""
        member = self._soundest()
        self._membership.progress.note(
            f"Running the query on {member.address.uri} alone, since replicas may differ in data "
            "that the workbench did not import. To use another, name only that one with --uri."
        )
        return QueryGraph(member, selection.title, selection)

    def uploaded(self, upload: Upload) -> UploadedGraph:
        live = self.connections()
        return UploadedGraph(live[0], upload.title, upload, replicas=lambda: live)

    def admit(self, name: str, *, replace: bool, force: bool) -> None:
        writes.admit_on_all(self.connections(), name, replace=replace, force=force)

    def store(self, graph: G, name: str, source: str, *, replace: bool, force: bool) -> None:
        writes.store_on_all(
            self.connections(),
            graph,
            self._transfer,
            name=name,
            source=source,
            replace=replace,
            force=force,
        )

    def drop(self, name: str, *, force: bool) -> None:
        writes.drop_from_all(self.connections(), name, force=force)

    def write_property(self, handle: Neo4jGraph, name: str, values: Mapping[Any, Any]) -> int:
        if isinstance(handle, SelectedGraph):
            return write_property(handle.connection, handle.select(), name, values)
        entry, members = self._current(handle.title)
        check_property(Selection.of(entry), name)
        return writes.write_on_all(members, entry, name, values)

    def run(self, script: str, parameters: Mapping[str, Any]) -> Iterator[scripts.Reply]:
        return scripts.run(self._soundest(), script, parameters, on_replica=True)

    def _soundest(self) -> Connection:
        """Return the member with the fewest faults, for Cypher that may read any graph."""
        found = survey(self.connections(), verify=self._transfer)
        faults = dict.fromkeys(found.members, 0)
        for copies in found.graphs():
            for member, state in copies.states().items():
                faults[member] += state is not CopyState.CURRENT
        chosen = min(faults, key=faults.__getitem__)
        for copies in found.graphs():
            self._warn(copies, used=chosen)
        return chosen

    def _current(self, name: str) -> tuple[Entry, list[Connection]]:
        """Return the graph's newest entry, and the members whose copy of it is intact."""
        copies = survey(self.connections(), name, verify=self._transfer).of(name)
        if copies.newest is None:
            raise no_graph(name)
        if members := copies.holders(copies.newest):
            self._warn(copies)
            return copies.newest, members
        remedy = "Run `workbench server sync` to go back to an older copy, or import"
        raise ConflictError(
            f'Every copy of "{name}" within reach is stale, or was edited by hand.\n'
            f"{remedy if copies.newest_intact else 'Import'} it again with --replace."
        )

    def _warn(self, copies: Copies, used: Connection | None = None) -> None:
        for member, state in copies.states().items():
            if state is not CopyState.CURRENT:
                uri, fault = member.address.uri, _FAULTS[state].format(copies.name)
                lead = f"Using {uri}, though" if member is used else f"Leaving out {uri}:"
                self._membership.note_once(
                    (lead, fault, copies.last_stamp),
                    f"{lead} {fault}. `workbench server sync` repairs that.",
                )


def _first_with(selection: Selection, members: list[Connection]) -> Connection:
    errors = []
    for member in members:
        try:
            selection.check_names(member)
        except NotFoundError as error:
            errors.append(error)
        else:
            return member
    raise errors[0]
