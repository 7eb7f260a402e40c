"""The engine's side of its process, which loads one graph and then times each request."""

import gc
import signal
import threading
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from workbench_comparisons.engines.handles import InMemoryGraph
from workbench_comparisons.engines.registry import EngineSpec
from workbench_comparisons.engines.services import Services
from workbench_comparisons.runner.channel import Channel
from workbench_cypher.client.address import Address
from workbench_cypher.client.connection import Connection
from workbench_cypher.client.uploads import Upload
from workbench_cypher.errors import UnsupportedError, WorkbenchError
from workbench_cypher.measures.engine import Engine, Options
from workbench_cypher.measures.handles import GraphHandle, StoredGraph, UploadedGraph
from workbench_cypher.platforms.processes import interrupt_main_thread, kill_own_tree

T = TypeVar("T")

STOP_SECONDS = 5.0
"""The time that an interrupted engine is given to end its work on a server."""


@dataclass(frozen=True)
class StoredGraphAddress:
    """A stored graph, for a process that has yet to connect."""

    addresses: list[Address]
    """The addresses of the members that share the work."""
    name: str


@dataclass(frozen=True)
class GraphToSend:
    """A graph that the engine's process sends to a server as arrays, and that is never stored."""

    address: Address
    copy: InMemoryGraph


GraphToLoad = InMemoryGraph | StoredGraphAddress | GraphToSend


@dataclass(frozen=True)
class Timed(Generic[T]):
    seconds: float
    value: T


@dataclass(frozen=True)
class Failure:
    message: str
    unsupported: bool = False


@dataclass(frozen=True)
class ProjectionRequest:
    options: Options

    def __call__(self, engine: Engine) -> None:
        engine.project(self.options)


def serve() -> None:
    """Read an engine and its graph from the runner, then requests until the channel closes."""
    # A shell starts a background job with this signal ignored, and children inherit that.
    signal.signal(signal.SIGINT, _interrupt_once)
    with suppress(EOFError, OSError, KeyboardInterrupt), ExitStack() as resources:
        try:
            _answer(Channel.to_parent(on_end=_stop), resources)
        finally:
            _ignore_interrupts()


def _answer(channel: Channel, resources: ExitStack) -> None:
    try:
        spec, graph, services = channel.receive()
        loaded = _load(spec, graph, services, resources)
    except Exception as error:
        channel.send(_failure(error))
        return
    channel.send(Timed(loaded.seconds, None))
    while True:
        channel.send(_execute(channel.receive(), loaded.value))


def _load(
    spec: EngineSpec,
    graph: GraphToLoad,
    services: Services,
    resources: ExitStack,
) -> Timed[Engine]:
    # Starting Python's modules and logging in are no part of loading a graph.
    spec.engine_class()
    handle: GraphHandle
    if isinstance(graph, StoredGraphAddress):
        members = [resources.enter_context(Connection(address)) for address in graph.addresses]
        handle = StoredGraph(members[0], graph.name, replicas=members.copy if members[1:] else None)
    elif isinstance(graph, GraphToSend):
        server, title = resources.enter_context(Connection(graph.address)), graph.copy.title
        handle = UploadedGraph(server, title, Upload(graph.copy.graph, title))
    else:
        handle = graph
    start = time.perf_counter()
    engine = resources.enter_context(spec.load(handle, services=services))
    return Timed(time.perf_counter() - start, engine)


def _execute(request: Callable[[Engine], Any], engine: Engine) -> Timed[Any] | Failure:
    try:
        start = time.perf_counter()
        value = request(engine)
        seconds = time.perf_counter() - start
    except Exception as error:
        return _failure(error)
    if isinstance(request, ProjectionRequest):
        # Otherwise the collector would walk a whole graph of Python objects, in some runs only.
        gc.unfreeze()
        gc.collect()
        gc.freeze()
    return Timed(seconds, value)


def _failure(error: Exception) -> Failure:
    if isinstance(error, WorkbenchError):
        return Failure(str(error), isinstance(error, UnsupportedError))
    if isinstance(error, MemoryError):
        return Failure("It ran out of memory.")
    return Failure(f"{type(error).__name__}: {error}")


def _stop() -> None:
    """Stop this process. It is called when the channel closes, as when the runner is killed."""
    deadline = threading.Timer(STOP_SECONDS, kill_own_tree)
    deadline.daemon = True
    deadline.start()
    interrupt_main_thread()


def _interrupt_once(*_: object) -> None:
    """Raise KeyboardInterrupt only once, since a second one would cut the clean-up short."""
    _ignore_interrupts()
    raise KeyboardInterrupt


def _ignore_interrupts() -> None:
    # With SIG_IGN, Python would report a signal that is already on its way as an error.
    signal.signal(signal.SIGINT, lambda *_: None)
