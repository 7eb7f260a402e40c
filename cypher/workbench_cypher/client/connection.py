"""The connection through which all queries reach Neo4j."""

import secrets
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from concurrent.futures import Future, wait
from contextlib import suppress
from functools import partial
from typing import Any, Self, TypeVar

import neo4j
from neo4j.api import BookmarkManager

from workbench_cypher.client.address import Address
from workbench_cypher.client.calls import Call, ServerQuery, TransactionTag, in_background
from workbench_cypher.client.drivers import await_answer, close_driver, new_driver, verify_login
from workbench_cypher.client.failures import (
    MissingPluginError,
    SchemaRaceError,
    check_decoded,
    sending_parameters,
    translate_errors,
)
from workbench_cypher.client.retries import with_retries
from workbench_cypher.client.routing import (
    ClusterMembers,
    RoutingTable,
    initial_routing_table,
    routing_query,
)
from workbench_cypher.client.statements import statement
from workbench_cypher.errors import WorkbenchError
from workbench_cypher.progress import SILENT, Progress, Task

T = TypeVar("T")
Transaction = neo4j.Transaction
Read = Callable[[str, Mapping[str, Any]], list[neo4j.Record]]
"""Runs a read-only statement with these parameters, and raises the driver's own errors."""

PROTOCOL = 1
"""The version of the `workbench.internal` procedures; Procedures.java holds the same number."""

# How long to retry. A cluster needs time to elect a leader, but a lost single server stays lost.
_ELECTION_SECONDS = 40
_RETRY_SECONDS = 3
_SUBMIT_SECONDS = 0.5
_UNAWAITED_SECONDS = 0.5


class ClientGraph(ABC):
    """A procedure's `graph` argument that is in this process, and must be sent before a call."""

    @abstractmethod
    def call(
        self, server: "Connection", read: Read, query: str, parameters: Mapping[str, Any]
    ) -> list[neo4j.Record]:
        """Run the query by `read`, once the server has the graph."""


class Connection:
    """A logged-in driver. Each transaction sees the writes of the transactions before it.

    In a cluster, reads go to the leader too. Bookmarks would not be enough: a new process has none,
    and index states, projections and progress are each server's own. `members` reaches the other
    servers.
    """

    def __init__(
        self,
        address: Address,
        progress: Progress = SILENT,
        *,
        bookmarks: BookmarkManager | None = None,
    ) -> None:
        address.check()
        self.address = address
        self.progress = progress
        self._bookmarks = bookmarks or neo4j.GraphDatabase.bookmark_manager()
        self._members = ClusterMembers(self._routing_table, self._connect_to_member, progress)
        self._plugin_found = False
        self._ping: Future[list[neo4j.Record]] | None = None
        self._unawaited: set[Future[list[neo4j.Record]]] = set()
        self._user_agent = f"graph-workbench/{secrets.token_hex(8)}"
        self._driver = new_driver(address, self._user_agent)
        self._direct_driver: neo4j.Driver | None = None
        try:
            table = initial_routing_table(address) if address.routed else None
            self._clustered = table is not None and len(table.servers) > 1
            self._follows_leader = table is not None and table.has_leader
            if table is None:
                self.verify()
            elif not self._follows_leader:
                # This checks the advertised addresses, for which the driver asks for the table.
                await_answer(address, self._driver.verify_connectivity)
            if table is not None and not self._clustered:
                self._direct_driver = new_driver(address.direct(), self._user_agent)
        except BaseException:
            self.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()

    def close(self) -> None:
        # A call that went on after the driver had closed could leave a socket open.
        wait(self._unawaited.copy(), _UNAWAITED_SECONDS)
        self._members.close()
        close_driver(self._driver)
        if self._direct_driver:
            close_driver(self._direct_driver)

    def reconnect(self, address: Address) -> None:
        """Continue with a server that was restarted, perhaps with another store or port."""
        old, self._driver = self._driver, new_driver(address, self._user_agent)
        self.address = address
        # A new store counts its transactions anew, and would never reach an old bookmark.
        self._bookmarks = neo4j.GraphDatabase.bookmark_manager()
        close_driver(old)

    def is_only_client(self) -> bool:
        """Return whether the server has no other client, and runs nothing for this one."""
        ((others,),) = self.read(statement("connection/other-clients"), agent=self._user_agent)
        ((running,),) = self.read(statement("connection/transactions"))
        return bool(others == 0 and running == 1)

    def verify(self) -> None:
        """Raise unless the server accepts the login within a few seconds.

        A single server is asked directly, since a busy one may be slow to give its routing table.
        """
        verify_login(self.address, self._direct_driver or self._driver)

    def responds(self, seconds: float) -> bool:
        """Return whether the server answers a query within this time."""
        ping = self._ping
        if ping is None or ping.done():
            ping = self._ping = in_background(lambda: self._query_server("connection/ping"))
        return bool(wait([ping], seconds).done and ping.result())

    def read(self, query: str, /, **parameters: Any) -> list[neo4j.Record]:
        """Run a read-only statement, and return its records."""
        return self._complete(partial(self._read, query, parameters))

    def write(self, query: str, /, **parameters: Any) -> list[neo4j.Record]:
        """Run a statement that writes. The statement may be retried, so it must be idempotent."""

        def work(tx: Transaction) -> list[neo4j.Record]:
            with sending_parameters():
                result = tx.run(query, parameters)
            return list(result)

        return self.transact(work, writes=True)

    def change_schema(self, *queries: str) -> None:
        """Run schema statements that have IF EXISTS or IF NOT EXISTS.

        Neo4j checks that condition before it locks, so a change that loses a race is run again.
        """

        def change(tx: Transaction) -> None:
            for query in queries:
                tx.run(query).consume()

        try:
            self.transact(change, writes=True)
        except SchemaRaceError:
            self.transact(change, writes=True)

    def call(self, title: str, query: str, /, **parameters: Any) -> list[neo4j.Record]:
        """Call one of the plugin's procedures, and show its progress under `title`."""
        self.require_plugin()
        parameters["protocol"] = PROTOCOL
        with self.progress.task(title) as task:
            return self._complete(partial(self._call, query, parameters), task)

    def submit(self, query: str, /, **parameters: Any) -> Call[list[neo4j.Record]]:
        """Start a call of one of the plugin's procedures, with only a short time for retries."""
        parameters["protocol"] = PROTOCOL
        return self._start(partial(self._call, query, parameters), _SUBMIT_SECONDS)

    def fire_and_forget(self, query: str, /, **parameters: Any) -> None:
        """Start a call whose outcome does not matter. Only `close` waits for it, and briefly."""
        outcome = self.submit(query, **parameters).future
        self._unawaited.add(outcome)
        outcome.add_done_callback(self._unawaited.discard)

    def transact(self, work: Callable[[Transaction], T], *, writes: bool) -> T:
        """Run `work` in one transaction. Transient errors are retried, so it must be idempotent."""

        def attempt(tag: TransactionTag) -> T:
            with (
                self._session(writes=writes) as session,
                session.begin_transaction(tag.metadata()) as tx,
            ):
                return work(tx)

        result = self._complete(attempt)
        # A cluster that was electing when this connection opened has a leader once it takes a
        # write.
        self._follows_leader |= writes and self._clustered
        return result

    def run_once(
        self, query: str, parameters: Mapping[str, Any], *, writes: bool = True
    ) -> neo4j.EagerResult:
        """Run a user's statement, which may commit in parts and so is never retried.

        Without `writes`, the server refuses a statement that writes, and ReadOnlyError is raised.
        """
        mode = neo4j.WRITE_ACCESS if writes else neo4j.READ_ACCESS

        def attempt(tag: TransactionTag) -> neo4j.EagerResult:
            settings: dict[str, Any] = {
                "default_access_mode": mode,
                "notifications_min_severity": "WARNING",
            }
            with translate_errors(self.address), self._session(**settings) as session:
                with sending_parameters():
                    result = session.run(neo4j.Query(query, tag.metadata()), dict(parameters))
                reply = result.to_eager_result()
                check_decoded(reply.records)
                return reply

        with self.progress.task("Running") as task:
            call = Call(attempt, self._query_server, self._other_servers)
            return call.result(task if "workbench." in query else None)

    def members(self) -> "list[Connection]":
        """Return a connection to each server behind this address.

        A member answers only when it has caught up with this connection's writes.
        """
        return (self._members.current() if self.address.routed else []) or [self]

    def server_version(self) -> str:
        """Return Neo4j's version and edition, such as "5.26.0 community"."""
        (row,) = self.read(statement("connection/version"))
        return f"{row['version']} {row['edition']}"

    def require_plugin(self) -> None:
        """Raise unless the server has a plugin that is compatible with this client."""
        if not self._plugin_found:
            self.read(statement("connection/handshake"), protocol=PROTOCOL)
            self._plugin_found = True

    def has_plugin(self) -> bool:
        """Return whether the server has the plugin. Raise if the plugin is there but unusable."""
        with suppress(MissingPluginError):
            self.require_plugin()
        return self._plugin_found

    def _session(self, *, writes: bool = True, **settings: Any) -> neo4j.Session:
        mode = neo4j.WRITE_ACCESS if writes or self._follows_leader else neo4j.READ_ACCESS
        settings.setdefault("default_access_mode", mode)
        settings.setdefault("bookmark_manager", self._bookmarks)
        return self._driver.session(database=self.address.database, fetch_size=10_000, **settings)

    def _call(
        self, query: str, parameters: Mapping[str, Any], tag: TransactionTag
    ) -> list[neo4j.Record]:
        def read(step: str, values: Mapping[str, Any]) -> list[neo4j.Record]:
            tag.check()
            return self._read(step, values, tag)

        if isinstance(graph := parameters.get("graph"), ClientGraph):
            return graph.call(self, read, query, parameters)
        return read(query, parameters)

    def _read(
        self, query: str, parameters: Mapping[str, Any], tag: TransactionTag
    ) -> list[neo4j.Record]:
        # An auto-commit transaction takes one round trip, and an explicit transaction takes three.
        with self._session(writes=False) as session:
            with sending_parameters():
                result = session.run(neo4j.Query(query, tag.metadata()), dict(parameters))
            return list(result)

    def _complete(self, attempt: Callable[[TransactionTag], T], task: Task | None = None) -> T:
        return self._start(attempt).result(task)

    def _start(
        self, attempt: Callable[[TransactionTag], T], retry_seconds: float | None = None
    ) -> Call[T]:
        seconds = retry_seconds or (_ELECTION_SECONDS if self.address.routed else _RETRY_SECONDS)

        def run(tag: TransactionTag) -> T:
            def unless_cancelled() -> T:
                tag.check()
                return attempt(tag)

            with translate_errors(self.address):
                return with_retries(unless_cancelled, seconds)

        return Call(run, self._query_server, self._other_servers)

    def _query_server(self, name: str, tag: str = "") -> list[neo4j.Record]:
        """Run a named statement about the server itself, without waiting for it to catch up.

        The result is empty if the statement fails.
        """
        with (
            suppress(WorkbenchError),
            translate_errors(self.address),
            self._session(writes=False, bookmark_manager=None) as session,
        ):
            return list(session.run(statement(name), protocol=PROTOCOL, tag=tag))
        return []

    def _other_servers(self) -> list[ServerQuery]:
        return [member._query_server for member in self.members() if member is not self]

    def _routing_table(self) -> RoutingTable:
        # This read goes to the leader, and so also sets the bookmark that the members will wait
        # for.
        query, parameters = routing_query(self.address)
        return RoutingTable.from_record(self.read(query, **parameters)[0])

    def _connect_to_member(self, server: str) -> "Connection":
        return Connection(self.address.direct(server), self.progress, bookmarks=self._bookmarks)
