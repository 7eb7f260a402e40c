"""The handle of a graph that a query defines, and what the client reads of its rows."""

import secrets
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any, Self

import neo4j

from workbench_cypher.client.connection import PROTOCOL, Connection
from workbench_cypher.client.failures import INSTALL_PLUGIN, MissingPluginError
from workbench_cypher.client.statements import statement
from workbench_cypher.errors import UnsupportedError
from workbench_cypher.measures.handles import ServerGraph
from workbench_cypher.storage.query_selection import QuerySelection


@dataclass(frozen=True)
class QuerySummary:
    """What one run of a query returned."""

    vertices: int
    edges: int
    nodes: bool
    """Whether the vertices are nodes, rather than plain ids."""
    weights: bool
    """Whether the query has the column `weight`."""


@dataclass(frozen=True)
class QueryGraph(ServerGraph):
    """The rows of a query, which the server runs anew for each call outside `one_run`."""

    selection: QuerySelection
    run: str | None = None
    """A random text that marks the calls which share one run of the query."""

    def argument(self) -> dict[str, Any]:
        return self.selection.as_map() | ({"internalRun": self.run} if self.run else {})

    def members(self) -> list[Connection]:
        """Return one server, since two could get different rows from the same query."""
        return [self.connection]

    def require_support(self) -> None:
        """Raise unless the server has a plugin that can run a query."""
        try:
            self.connection.read(statement("query-graphs/release"), protocol=PROTOCOL, run="")
        except MissingPluginError:
            lacks = (
                "an older workbench plugin"
                if self.connection.has_plugin()
                else "no workbench plugin"
            )
            raise UnsupportedError(
                f"The server at {self.connection.address.uri} has {lacks}, so it cannot select a "
                f"graph by a query.\n{INSTALL_PLUGIN}"
            ) from None

    @contextmanager
    def one_run(self) -> Iterator[Self]:
        """Yield a handle whose calls share their rows, for as long as the server has room."""
        if self.run:
            yield self
            return
        run = secrets.token_hex(16)
        try:
            yield replace(self, run=run)
        finally:
            self.connection.fire_and_forget(statement("query-graphs/release"), run=run)

    def summary(self) -> QuerySummary:
        (row,) = self._call("summary")
        return QuerySummary(**row)

    def elements(self, vertices: Iterable[int | str] | None = None) -> dict[int | str, str]:
        """Return the element id of each of these vertices that is a node; by default, of all."""
        wanted = None if vertices is None else list(map(str, vertices))
        return dict(map(tuple, self._call("nodes", vertices=wanted)))

    def parts(self) -> list[neo4j.Record]:
        """Return records with lists of `ids`, then with `sources`, `targets` and `weights`."""
        return self._call("rows")

    def _call(self, name: str, **parameters: Any) -> list[neo4j.Record]:
        query = statement(f"query-graphs/{name}")
        return self.connection.call("Reading the query", query, graph=self.argument(), **parameters)
