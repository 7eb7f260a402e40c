"""Graph handles, which tell an engine where the graph to measure is."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Protocol, TypeVar

from workbench_cypher.client.connection import ClientGraph, Connection
from workbench_cypher.errors import WorkbenchError
from workbench_cypher.storage.catalog import Catalog
from workbench_cypher.storage.selection import Selection

T = TypeVar("T")

_RESPONSE_SECONDS = 1.0


class GraphHandle(Protocol):
    """Any graph that an engine can be given. Each engine accepts the kinds that it can reach."""

    @property
    def title(self) -> str:
        """The graph's name in messages and results."""


@dataclass(frozen=True)
class ServerGraph(ABC):
    """A graph that the plugin's procedures can measure."""

    connection: Connection
    title: str
    replicas: Callable[[], list[Connection]] | None = field(default=None, kw_only=True)
    """Returns the replicas that hold a current copy; None if the graph has no replicas."""

    def members(self) -> list[Connection]:
        """Return a connection to each server that holds the graph, and so can share the work."""
        return self.replicas() if self.replicas else self.connection.members()

    @abstractmethod
    def argument(self) -> str | dict[str, Any] | ClientGraph:
        """Return the `graph` argument by which a procedure finds this graph."""


@dataclass(frozen=True)
class UploadedGraph(ServerGraph):
    """A graph that is not stored, which each server is sent as arrays when it is called."""

    upload: ClientGraph

    def argument(self) -> ClientGraph:
        return self.upload


@dataclass(frozen=True)
class Neo4jGraph(ServerGraph):
    """A graph whose nodes and relationships are in Neo4j."""

    @abstractmethod
    def select(self) -> Selection:
        """Return the graph's current selection, which changes when the graph is replaced."""

    def consistently(self, work: Callable[[Selection], T]) -> T:
        """Return `work(selection)`, repeated if the graph was replaced while it ran.

        Neo4j is only read-committed, so such a read may give a wrong result or a false error.
        """
        selection = self.select()
        while True:
            used = selection
            try:
                result = work(used)
            except WorkbenchError:
                if (selection := self.select()) == used:
                    raise
            else:
                if (selection := self.select()) == used:
                    return result


@dataclass(frozen=True)
class StoredGraph(Neo4jGraph):
    """A graph in the catalog. Its title is its name."""

    def argument(self) -> str:
        return self.title

    def select(self) -> Selection:
        connection = self.connection
        # A shared measure can outlive the replica that it began on.
        if self.replicas and not connection.responds(_RESPONSE_SECONDS):
            connection = self.replicas()[0]
        return Selection.of(Catalog(connection).entry(self.title))


@dataclass(frozen=True)
class SelectedGraph(Neo4jGraph):
    """The user's own nodes and relationships, selected by label and type."""

    selection: Selection

    def argument(self) -> dict[str, Any]:
        return self.selection.as_map()

    def select(self) -> Selection:
        self.selection.check_names(self.connection)
        return self.selection
