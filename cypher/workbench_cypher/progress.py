"""Progress reporting for long operations."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar


class Task:
    """One operation in progress."""

    def update(self, done: float, total: float | None = None, detail: str = "") -> None:
        """Report how much of the operation is done. Any thread may call this."""


class Progress:
    """A progress reporter, which receives notes and tasks."""

    def note(self, text: str) -> None:
        """Tell the user something that is neither a result nor an error."""

    @contextmanager
    def task(self, title: str, total: float | None = None) -> Iterator[Task]:
        """Show an operation as in progress for as long as the block runs."""
        yield Task()


SILENT = Progress()

_given_notes: ContextVar[set[str] | None] = ContextVar("given_notes", default=None)


@contextmanager
def each_note_once() -> Iterator[None]:
    """Within the block, make `DistinctNotes` pass on no note a second time."""
    token = _given_notes.set(set())
    try:
        yield
    finally:
        _given_notes.reset(token)


class DistinctNotes(Progress):
    """Passes everything on to another reporter, except notes repeated within `each_note_once`."""

    def __init__(self, progress: Progress) -> None:
        self._progress = progress

    def note(self, text: str) -> None:
        given = _given_notes.get()
        if given is not None:
            if text in given:
                return
            given.add(text)
        self._progress.note(text)

    @contextmanager
    def task(self, title: str, total: float | None = None) -> Iterator[Task]:
        with self._progress.task(title, total) as task:
            yield task


class CombinedProgress(Progress):
    """Reports several threads that take the same steps as one task, and each note only once."""

    def __init__(self, progress: Progress) -> None:
        self._progress = progress
        self._lock = threading.Lock()
        self._notes: set[str] = set()
        self._order: dict[str, int] = {}
        self._steps: list[_Step] = []

    def note(self, text: str) -> None:
        with self._lock:
            if text not in self._notes:
                self._notes.add(text)
                self._progress.note(text)

    @contextmanager
    def task(self, title: str, total: float | None = None) -> Iterator[Task]:
        step = _Step(title, total)
        with self._lock:
            self._order.setdefault(title, len(self._order))
            self._steps.append(step)
        try:
            yield step
        finally:
            with self._lock:
                self._steps.remove(step)

    def show(self, task: Task) -> None:
        """Update `task` with the current step of the slowest thread."""
        with self._lock:
            step = min(self._steps, key=lambda s: (self._order[s.title], s.fraction), default=None)
        if step:
            task.update(step.fraction, 1 if step.total else None, step.title)


class _Step(Task):
    def __init__(self, title: str, total: float | None) -> None:
        self.title = title
        self.total = total
        self.fraction = 0.0

    def update(self, done: float, total: float | None = None, detail: str = "") -> None:
        self.total = total or self.total
        self.fraction = done / self.total if self.total else 0.0
