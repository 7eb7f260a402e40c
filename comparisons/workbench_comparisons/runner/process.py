"""The runner's side of an engine's process. The runner reaches an engine only through `call`."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from io import FileIO
from typing import Any, TypeVar, cast

from workbench_comparisons.engines.registry import EngineSpec
from workbench_comparisons.engines.services import Services
from workbench_comparisons.results import Status
from workbench_comparisons.runner.channel import Channel
from workbench_comparisons.runner.memory import PeakMemory
from workbench_comparisons.runner.worker import STOP_SECONDS, Failure, GraphToLoad, Timed
from workbench_cypher.measures.engine import Engine
from workbench_cypher.platforms import processes

T = TypeVar("T")

_PROGRAM = "from workbench_comparisons.runner.worker import serve; serve()"
_POLL_SECONDS = 0.1


class CellError(Exception):
    """The reason why a cell has no time."""

    def __init__(self, status: Status, message: str) -> None:
        # A file's name in the message may not be valid Unicode, which `results.json` must be.
        super().__init__(message.encode(errors="backslashreplace").decode())
        self.status: Status = status


class EngineProcess:
    """A new interpreter, which shares no heap, cache or thread with the other engines."""

    def __init__(self) -> None:
        self._log = tempfile.TemporaryFile()  # noqa: SIM115
        # Not multiprocessing's spawn, which would run the caller's script a second time.
        self._child = subprocess.Popen(
            [sys.executable, "-P", "-c", _PROGRAM],
            env=os.environ | {"PYTHONPATH": os.pathsep.join(p or "." for p in sys.path)},
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            # Ctrl-C then reaches the child only through `close`, and its children end with it.
            **processes.detached(),
        )
        self._channel = Channel(cast(FileIO, self._child.stdout), cast(FileIO, self._child.stdin))
        self.pid = self._child.pid
        self.memory = PeakMemory(None)
        """Polled while the engine works."""
        self._busy = False

    @property
    def closed(self) -> bool:
        return self._channel.closed

    def load(
        self,
        engine: EngineSpec,
        graph: GraphToLoad,
        services: Services,
        timeout: float,
    ) -> float:
        """Load the graph, which must be the first request, and return the seconds that it took."""
        return self._exchange((engine, graph, services), timeout).seconds

    def call(self, request: Callable[[Engine], T], timeout: float) -> Timed[T]:
        """Have the engine's process call `request`, and time it there.

        After a time-out or a crash, the process is closed.
        """
        return self._exchange(request, timeout)

    def close(self) -> None:
        """Interrupt what the engine is doing, which ends its work on a server too."""
        if self.closed:
            return
        try:
            self._channel.close()
            if self._busy:
                # The child interrupts itself too, but cannot while a library holds the GIL.
                processes.send_interrupt(self._child)
        finally:
            with self._log:
                processes.end_detached(self._child, STOP_SECONDS)

    def _exchange(self, request: object, timeout: float) -> Timed[Any]:
        self._busy = True
        try:
            self._channel.send(request)
            reply = self._await_reply(timeout)
        except (EOFError, OSError):
            cause = self._exit_reason()
            self.close()
            raise CellError("failed", cause) from None
        self._busy = False
        self.memory.poll()
        if isinstance(reply, Failure):
            raise CellError("unsupported" if reply.unsupported else "failed", reply.message)
        return reply

    def _await_reply(self, timeout: float) -> Timed[Any] | Failure:
        deadline = time.monotonic() + timeout
        while True:
            seconds = max(0, min(_POLL_SECONDS, deadline - time.monotonic()))
            reply: Timed[Any] | Failure | None = self._channel.receive(seconds)
            if reply is not None:
                return reply
            self.memory.poll()
            if time.monotonic() >= deadline:
                self.close()
                raise CellError("timed out", f"It was stopped after {timeout:g} s.")

    def _exit_reason(self) -> str:
        try:
            code = self._child.wait(STOP_SECONDS)
        except subprocess.TimeoutExpired:
            return "Its process stopped answering."
        how = processes.describe_exit(code)
        if how is None:
            return "Its process was killed, as happens when memory runs out."
        self._log.seek(max(0, self._log.seek(0, os.SEEK_END) - 300))
        last_line = self._log.read().decode(errors="replace").strip().rpartition("\n")[2]
        return f"Its process ended with {how}. {last_line}".strip()
