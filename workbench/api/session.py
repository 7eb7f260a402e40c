"""A session: the servers that a user chose, and the operations that the API and the CLI share."""

import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from workbench.api.graph import Graph
from workbench.api.unstored import UnstoredGraph
from workbench_cypher.client.address import Address
from workbench_cypher.errors import NotFoundError, UsageError
from workbench_cypher.host import home
from workbench_cypher.progress import SILENT, Progress

if TYPE_CHECKING:
    from workbench.api.comparison import Request
    from workbench.api.deployment import Deployment
    from workbench_comparisons.results import Results
    from workbench_cypher.measures.handles import Neo4jGraph
    from workbench_cypher.measures.query_graph import QueryGraph
    from workbench_cypher.storage.query_selection import QuerySelection
    from workbench_cypher.storage.selection import Selection
    from workbench_importers.edges.edge_list import EdgeList
    from workbench_importers.edges.import_result import ImportResult
    from workbench_importers.generators.distributed.plan import Plan


class Session:
    """Connects, and starts the managed server, only when an operation first needs Neo4j.

    With no `addresses`, the managed servers are used. With `advise`, a measure notes when its
    graph is not connected.
    """

    def __init__(self, addresses: Sequence[Address], progress: Progress, *, advise: bool) -> None:
        self.progress = progress
        self.advise = advise
        self._addresses = addresses
        self._deployment: Deployment | None = None

    def close(self) -> None:
        """Close the connections. The servers keep running."""
        if self._deployment is not None:
            self._deployment.close()
            self._deployment = None

    def deployment(self) -> "Deployment":
        """Return the server or the replicas, connecting if this is the first call."""
        if self._deployment is None:
            from workbench.api.deployment import open_deployment

            self._deployment = open_deployment(self._addresses, self.progress)
        return self._deployment

    def has_new_home(self) -> bool:
        """Return whether the session uses managed servers that have never been started."""
        from workbench_cypher.server.group import ManagedGroup

        return not (self._addresses or self._deployment or ManagedGroup(home()).has_store())

    def is_stopped(self) -> bool:
        """Return whether the managed servers are used, and none of them is running."""
        from workbench_cypher.server.group import ManagedGroup

        return not self._addresses and not any(m.status() for m in ManagedGroup(home()).members())

    def is_stored(self, name: str) -> bool:
        """Return whether a stored graph has this name, which may be any text."""
        deployment = self.deployment()
        try:
            deployment.entry(name)
        except (NotFoundError, UsageError):
            return False
        return True

    def stored(self, name: str) -> Graph:
        """Return the stored graph with this name."""
        deployment = self.deployment()
        return Graph(deployment, deployment.entry(name).name, advise=self.advise)

    def select(self, selection: "Selection | QuerySelection") -> Graph:
        """Return the user's own data as a graph. Note if that is probably not the one meant."""
        from workbench.api.queried import QueriedGraph
        from workbench_cypher.storage.names import name_property_note
        from workbench_cypher.storage.query_selection import QuerySelection
        from workbench_cypher.storage.selection_notes import isolated_note, no_edges_note

        deployment = self.deployment()
        if isinstance(selection, QuerySelection):
            handle = deployment.queried(selection)
            handle.require_support()
            return QueriedGraph(handle, advise=self.advise)
        connection = deployment.selected(selection).connection
        selection.check_names(connection)
        no_edges = None
        if self.progress is not SILENT:
            no_edges = no_edges_note(connection, selection)
            if note := no_edges or isolated_note(connection, selection):
                self.progress.note(note)
            if note := name_property_note(connection, selection):
                self.progress.note(note)
        # With no edges, the largest component is no remedy.
        return Graph(deployment, selection, advise=self.advise and not no_edges)

    def locate(self, selection: "Selection | QuerySelection") -> "Neo4jGraph | QueryGraph":
        """Check the selection as `select` does, and return a handle on the server that has it."""
        from workbench.api.queried import QueriedGraph

        graph = self.select(selection)
        return graph._query if isinstance(graph, QueriedGraph) else graph._locate()

    def unstored(self, imported: "ImportResult", title: str) -> Graph:
        """Report the notes of a reading, and return its graph without storing it."""
        for note in imported.all_notes():
            self.progress.note(note)
        return self.send(imported.graph, title)

    def send(self, edges: "EdgeList", title: str) -> Graph:
        """Return the edges as a graph that is sent to a server when a measure needs it there."""
        return UnstoredGraph(edges, title, self.deployment, self.progress, advise=self.advise)

    def store(self, imported: "ImportResult", name: str, *, replace: bool, force: bool) -> Graph:
        """Report the notes of an import, and store its graph under `name`."""
        for note in imported.all_notes():
            self.progress.note(note)
        if not self._store_offline(imported, name, replace=replace):
            graph, source = imported.graph, imported.source
            self.deployment().store(graph, name, source, replace=replace, force=force)
        return Graph(self.deployment(), name, advise=self.advise)

    def _store_offline(self, imported: "ImportResult", name: str, *, replace: bool) -> bool:
        """Store the graph with Neo4j's offline importer, or return False if that does not suit."""
        from workbench_cypher.server.group import ManagedGroup
        from workbench_importers.store.offline.loader import is_worthwhile, store_offline

        if self._addresses or not is_worthwhile(imported.graph):
            return False
        return store_offline(
            ManagedGroup(home(), self.progress),
            [] if self.has_new_home() else self.deployment().connections(),
            imported.graph,
            name=name,
            source=imported.source,
            replace=replace,
            progress=self.progress,
        )

    def generate(
        self, plan: "Plan", name: str, *, replace: bool, force: bool
    ) -> tuple[Graph, "ImportResult"]:
        """Generate and store a graph, and return it both as stored and as generated."""
        from workbench_cypher.storage.catalog import check_name
        from workbench_importers.generators import generate

        check_name(name)
        if not self.has_new_home():
            self.deployment().admit(name, replace=replace, force=force)  # Before the long work.
        if plan.method is None:
            generated = generate(plan.recipe, self.progress)
        else:
            from workbench_importers.generators.distributed.driver import generate_in_memory

            generated = generate_in_memory(plan, self.progress)
        return self.store(generated, name, replace=replace, force=force), generated

    def compare(self, request: "Request") -> tuple["Results", Path]:
        """Run a comparison, and return its results and the path of its report."""
        from workbench.api.comparison import compare
        from workbench_comparisons.runner.staging import Server
        from workbench_cypher.server.managed import ManagedServer

        server = Server(
            connect=lambda: self.deployment().connection(),
            managed=None if self._addresses else ManagedServer(home()),
            members=lambda: self.deployment().connections(),
            selected=self.locate,
        )
        return compare(request, server, self.progress)


def external_servers(
    uri: str | Sequence[str] | None = None,
    user: str | None = None,
    password: str | None = None,
    database: str | None = None,
) -> list[Address]:
    """Return the user's own servers, which the arguments or `NEO4J_*` name.

    An empty list means that the managed servers are used.
    """
    uri = uri or os.environ.get("NEO4J_URI")
    if not uri:
        if user or password or database:
            raise UsageError(
                "A user, password or database was given, but no server.\n"
                "Add --uri, or leave them out to use the managed server."
            )
        return []
    texts = [uri] if isinstance(uri, str) else uri
    # Only a comma before a scheme is a separator. Any other comma may be part of a password, and
    # splitting there would show a piece of it in a message.
    uris = [part.strip(" ,") for text in texts for part in re.split(r",(?=\s*[\w+]+://)", text)]
    if len(set(uris)) < len(uris):
        raise UsageError("The same server is named twice.\nName each replica once.")
    return [
        Address(
            uri=each,
            user=user or os.environ.get("NEO4J_USERNAME") or "neo4j",
            password=password or os.environ.get("NEO4J_PASSWORD"),
            database=database or os.environ.get("NEO4J_DATABASE") or None,
        )
        for each in uris
    ]
