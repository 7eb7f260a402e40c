"""Notes and progress bars on standard error, and text made safe and fitted for a terminal."""

import re
import time
from collections.abc import Iterator
from contextlib import contextmanager

import rich.progress
from rich.console import Console, RenderableType

from workbench.api.wrapping import wrap
from workbench_cypher.platforms.console import as_shown
from workbench_cypher.progress import Progress, Task

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_BAR_DELAY_SECONDS = 0.4  # Quicker work draws no bar, so that the screen does not flicker.


def printable(text: str, *, keep: str = "") -> str:
    """Escape control characters, so that a name from a file cannot control the terminal."""
    return _CONTROL.sub(lambda match: match[0] if match[0] in keep else ascii(match[0])[1:-1], text)


def console(*, stderr: bool = False) -> Console:
    """Return a console that prints text as it is, with no markup, emoji codes or highlighting."""
    return Console(stderr=stderr, markup=False, emoji=False, highlight=False)


def terminal_width(screen: Console) -> int | None:
    """Return the columns of the terminal that the console writes to; None for a file or a pipe."""
    is_terminal = getattr(screen.file, "isatty", None)
    return screen.width if is_terminal and is_terminal() else None


def fitted(text: str, screen: Console) -> str:
    """Return a message as the console should print it: printable, and wrapped on a terminal."""
    text, width = printable(text, keep="\n"), terminal_width(screen)
    return text if width is None else wrap(as_shown(text), width)


def print_text(text: str, style: str = "") -> None:
    """Print sentences on standard output, wrapped at spaces on a terminal."""
    screen = console()
    screen.print(fitted(text, screen), style=style, soft_wrap=True)


class TerminalProgress(Progress):
    """A progress reporter that always prints notes, and draws bars only on a terminal."""

    def __init__(self) -> None:
        self._console = console(stderr=True)
        self._bars: _Bars | None = None

    def note(self, text: str) -> None:
        self._console.print(fitted(text, self._console), soft_wrap=True)

    @contextmanager
    def task(self, title: str, total: float | None = None) -> Iterator[Task]:
        if not self._console.is_terminal:
            yield Task()
            return
        outermost = self._bars is None
        bars = self._bars = self._bars or _Bars(self._console)
        if outermost:
            bars.start()
        bar = bars.add_task(printable(title), total=total, detail="", started=time.monotonic())
        try:
            yield _Bar(bars, bar)
        finally:
            bars.remove_task(bar)
            if outermost:
                bars.stop()
                self._bars = None


class _Bars(rich.progress.Progress):
    def __init__(self, screen: Console) -> None:
        super().__init__(
            rich.progress.TextColumn("{task.description}", markup=False),
            rich.progress.BarColumn(bar_width=24),
            rich.progress.TaskProgressColumn(),
            rich.progress.TimeElapsedColumn(),
            rich.progress.TextColumn("{task.fields[detail]}", markup=False),
            console=screen,
            transient=True,
            redirect_stdout=False,
        )

    def get_renderables(self) -> Iterator[RenderableType]:
        now = time.monotonic()
        yield self.make_tasks_table(
            task for task in self.tasks if now - task.fields["started"] > _BAR_DELAY_SECONDS
        )


class _Bar(Task):
    def __init__(self, bars: _Bars, bar: rich.progress.TaskID) -> None:
        self._bars = bars
        self._bar = bar

    def update(self, done: float, total: float | None = None, detail: str = "") -> None:
        # Rich keeps the last total and stops its clock at 100%, but here another phase may follow.
        (task,) = (task for task in self._bars.tasks if task.id == self._bar)
        task.finished_time = None
        if detail and total is None and not done:
            task.total = None
        self._bars.update(self._bar, completed=done, total=total, detail=printable(detail))
