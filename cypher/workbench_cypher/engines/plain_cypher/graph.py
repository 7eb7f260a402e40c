"""A selection as plain Cypher reads it: its vertices, and queries over batches of them."""

import time
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import islice
from typing import Any

import neo4j

from workbench_cypher.client.statements import statement
from workbench_cypher.errors import ConflictError
from workbench_cypher.measures.engine import no_vertex
from workbench_cypher.measures.handles import Neo4jGraph, StoredGraph
from workbench_cypher.measures.results import Vertex
from workbench_cypher.progress import Progress
from workbench_cypher.storage.selection import Selection, check_ids, find_nodes

Element = str
"""A node's element id."""

_BATCH_SECONDS = 0.5
_FIRST_BATCH_SIZE = 8
_MAX_BATCH_SIZE = 4096


class CypherGraph:
    """A graph that is read with plain Cypher. An instance serves one measure, so it can cache."""

    def __init__(self, handle: Neo4jGraph, selection: Selection, progress: Progress) -> None:
        self.title = handle.title
        self.directed = selection.directed
        self.progress = progress
        self._connection = handle.connection
        self._selection = selection if selection.types else self._with_every_type(selection)
        # The import made sure that a stored graph's ids are unique, and of one type.
        self._as_text = not isinstance(handle, StoredGraph) and self._check_ids()

    @property
    def search_file(self) -> str:
        """The name of the query file whose searches follow this graph's edges."""
        return "plain-directed" if self.directed else "plain-undirected"

    @cached_property
    def ids(self) -> dict[Element, Vertex]:
        """The id of every vertex, in sorted order. Python orders text as its UTF-8 bytes do."""
        pairs = ((element, self.id(value)) for value, element in self.read("reading/elements"))
        return dict(sorted(pairs, key=lambda pair: pair[1]))

    def id(self, value: object) -> Vertex:
        """Return the vertex id that a value of the id property stands for."""
        if not isinstance(value, int | str):
            raise self.changed_error()
        return str(value) if self._as_text else value

    def find(self, vertices: Iterable[Vertex]) -> dict[Element, Vertex]:
        """Return the element id and stored id of these vertices, sorted, without reading others."""
        texts = set(map(str, vertices))
        rows = find_nodes(self._connection, self._selection, texts)
        found = {element: self.id(value) for element, value in rows}
        if missing := texts - set(map(str, found.values())):
            raise no_vertex(min(missing), self.title)
        return dict(sorted(found.items(), key=lambda pair: pair[1]))

    def read(self, path: str, **parameters: Any) -> list[neo4j.Record]:
        """Run the named statement on this graph, and return its records."""
        key = self._selection.id_property
        return self._connection.read(self._selection.statement(path), id=key, **parameters)

    def read_batch(self, path: str, batch: list[Element], **parameters: Any) -> list[neo4j.Record]:
        """Run the named statement, and return one row for each vertex of the batch."""
        rows = self.read(path, batch=batch, **parameters)
        if len(rows) != len(batch):
            raise self.changed_error()
        return rows

    def read_each(
        self, title: str, path: str, vertices: Collection[Element], **parameters: Any
    ) -> Iterator[neo4j.Record]:
        """Yield one row for each vertex, in batches short enough to show progress between them."""
        pending, size, done = iter(vertices), _FIRST_BATCH_SIZE, 0
        with self.progress.task(title, len(vertices)) as task:
            while batch := list(islice(pending, size)):
                started = time.monotonic()
                yield from self.read_batch(path, batch, **parameters)
                # The batch size grows slowly, since cheap vertices say little about the next ones.
                factor = _BATCH_SECONDS / max(time.monotonic() - started, _BATCH_SECONDS / 4)
                size = min(max(round(size * factor), 1), _MAX_BATCH_SIZE)
                done += len(batch)
                task.update(done, len(vertices))

    def changed_error(self) -> ConflictError:
        """Return the error for a graph that changed during the measure."""
        return ConflictError(f"{self.title} changed while it was being measured.\nTry again.")

    def _with_every_type(self, selection: Selection) -> Selection:
        """Return the selection with every type named: a variable-length pattern has no wildcard.

        If the database has no relationships, any type's name will do.
        """
        types = tuple(name for (name,) in self._connection.read(statement("reading/types")))
        return replace(selection, types=types or ("EDGE",))

    def _check_ids(self) -> bool:
        """Raise unless the ids are valid. Return whether any is text, which makes them all text."""
        if self._selection.id_property is None:
            return True
        ((vertices, distinct, any_text),) = self.read("plain/id-counts")
        if distinct != vertices:
            ids = [value for value, _ in self.read("reading/elements")]
            check_ids(ids, self._selection.id_property)
        return bool(any_text)
