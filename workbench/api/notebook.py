"""Notes and progress bars in a Jupyter notebook."""

import contextvars
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from html import escape
from importlib import import_module

from workbench.api.terminal import printable
from workbench_cypher.progress import Progress, Task

_BAR_DELAY_SECONDS = 1.0  # Quicker work draws no bar, and so leaves nothing in the cell.
_REDRAW_SECONDS = 0.5


def in_notebook() -> bool:
    """Return whether this process is the kernel of a notebook."""
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


class NotebookProgress(Progress):
    """Prints notes on standard error, and draws bars in one output that is emptied at the end."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._output: _BarOutput | None = None

    def note(self, text: str) -> None:
        print(printable(text, keep="\n"), file=sys.stderr, flush=True)

    @contextmanager
    def task(self, title: str, total: float | None = None) -> Iterator[Task]:
        bar = _Bar(title, total)
        with self._lock:
            output = self._output = self._output or _BarOutput()
            output.bars.append(bar)
        try:
            yield bar
        finally:
            with self._lock:
                output.bars.remove(bar)
                if not output.bars:
                    self._output = None
                    output.close()


class _Bar(Task):
    def __init__(self, title: str, total: float | None) -> None:
        self._title = title
        self._started = time.monotonic()
        self._state = 0.0, total, ""

    def update(self, done: float, total: float | None = None, detail: str = "") -> None:
        starts_a_phase = detail and total is None and not done
        self._state = done, None if starts_a_phase else total or self._state[1], detail

    def html(self) -> str:
        done, total, detail = self._state
        value = f' value="{min(done / total, 1):.3f}"' if total else ""
        minutes, seconds = divmod(int(time.monotonic() - self._started), 60)
        return (
            f'<div class="tex2jax_ignore mathjax_ignore">{escape(printable(self._title))} '
            f"<progress{value}></progress> {minutes}:{seconds:02} {escape(printable(detail))}</div>"
        )


class _BarOutput:
    """An output of the running cell, which a thread redraws until it is closed."""

    def __init__(self) -> None:
        self.bars: list[_Bar] = []
        self._closed = threading.Event()
        # The kernel finds the cell that an output belongs to in the context.
        context = contextvars.copy_context()
        self._thread = threading.Thread(target=context.run, args=[self._draw], daemon=True)
        self._thread.start()

    def close(self) -> None:
        self._closed.set()
        self._thread.join()

    def _draw(self) -> None:
        if self._closed.wait(_BAR_DELAY_SECONDS):
            return
        display = import_module("IPython.display").display
        handle = display(self._content(), raw=True, display_id=True)
        while not self._closed.wait(_REDRAW_SECONDS):
            handle.update(self._content(), raw=True)
        handle.update({"text/html": "", "text/plain": ""}, raw=True)

    def _content(self) -> dict[str, str]:
        return {"text/html": "".join(bar.html() for bar in self.bars.copy()), "text/plain": ""}
