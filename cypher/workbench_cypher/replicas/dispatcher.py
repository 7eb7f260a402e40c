"""Dispatches procedure calls to the servers that hold a graph, whether one or several."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from typing import Any

from workbench_cypher.client.connection import Connection
from workbench_cypher.measures.handles import ServerGraph
from workbench_cypher.replicas import chunks
from workbench_cypher.replicas.scheduler import GraphChangedError, Rows, Scheduler

Fields = Mapping[str, Any]
Compute = Callable[[str, Mapping[str, Any]], Fields]
"""Computes a measure with these options, on the same graph each time."""

_ATTEMPTS = 3


class Dispatcher:
    """Calls a lone server directly, and several servers through a `Scheduler`."""

    def __init__(self, handle: ServerGraph) -> None:
        self._handle = handle
        self._progress = handle.connection.progress

    @cached_property
    def _members(self) -> list[Connection]:
        return self._handle.members()

    def call(self, title: str, query: str, /, **parameters: Any) -> Rows:
        """Run the query on any one member that answers."""
        if len(self._members) == 1:
            return self._members[0].call(title, query, **parameters)
        with self._progress.task(title) as task, self._scheduler() as scheduler:
            return scheduler.ask(query, parameters, task)

    def call_all(self, title: str, query: str, /, **parameters: Any) -> list[Rows]:
        """Run the query on all members in parallel."""
        if len(self._members) == 1:
            return [self.call(title, query, **parameters)]
        with self._progress.task(title), self._scheduler() as scheduler:
            return scheduler.ask_all(query, parameters)

    def share(self, title: str, work: Callable[[Compute], Fields]) -> Fields | None:
        """Return the result of `work`, whose measures all members share; None if they cannot.

        They cannot if there is only one member, or if the data keeps changing: a single call sees
        one projection, but chunks need the same graph from the first to the last.
        """
        for _ in range(_ATTEMPTS):
            if len(self._members) == 1:
                break
            try:
                return self._attempt(title, work)
            except GraphChangedError:
                self._progress.note(f"{self._handle.title} has changed. Measuring it again.")
                del self._members
        return None

    def _attempt(self, title: str, work: Callable[[Compute], Fields]) -> Fields:
        graph = self._handle.argument()
        with self._progress.task(title) as task, self._scheduler() as scheduler:
            return work(
                lambda measure, options: chunks.measure(
                    scheduler, {"measure": measure, "graph": graph, "options": options}, task
                )
            )

    @contextmanager
    def _scheduler(self) -> Iterator[Scheduler]:
        with Scheduler(self._members, self._handle.title, self._progress) as scheduler:
            yield scheduler
        # The next call should not begin by waiting for the same member.
        self._members = sorted(self._members, key=scheduler.faulty().__contains__)
