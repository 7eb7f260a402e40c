"""The process's one connection to a server, which is opened when a call first needs it."""

import atexit
import os
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING, Literal, TypeVar

from workbench_cypher.errors import ServerError, WorkbenchError
from workbench_cypher.host import home
from workbench_cypher.progress import Progress

if TYPE_CHECKING:
    from workbench.api.graph import Graph
    from workbench.api.session import Session
    from workbench_importers.edges.edge_list import EdgeList

T = TypeVar("T")

_TITLE = "the NetworkX graph"


class _Notes(Progress):
    """Prints notes on standard error, and draws no bars over the output of the user's script."""

    def note(self, text: str) -> None:
        from workbench.api.terminal import console, fitted

        print(fitted(text, console(stderr=True)), file=sys.stderr)


class Server:
    """The server that `workbench.connect()` would choose. Any number of threads may use it."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._session: Session | None = None
        self._choice: object = None
        self._unreachable = False
        self._inherited: list[Session | None] = []
        self._progress = _Notes()

    def measure(self, edges: "EdgeList", work: Callable[["Graph"], T]) -> T:
        """Send the edges, and return what `work` finds in that graph.

        Every failure of the workbench is raised as NotImplementedError, on which automatic dispatch
        lets NetworkX compute the answer.
        """
        try:
            if self.state() == "connected":
                session = self._connect()
                try:
                    return work(session.send(edges, _TITLE))
                except ServerError:
                    # Since the last call, the server may have stopped or moved to another port.
                    self._disconnect(session)
            return work(self._connect().send(edges, _TITLE))
        except WorkbenchError as error:
            self._progress.note(f"NetworkX's backend workbench declined a call: {error}")
            raise NotImplementedError(str(error)) from error

    def state(self) -> Literal["new", "connected", "unreachable"]:
        """Return the outcome of the last attempt to connect to the server that is chosen now."""
        if self._choice != _chosen_server():
            return "new"
        return "connected" if self._session else "unreachable" if self._unreachable else "new"

    def must_start(self) -> bool:
        """Return whether connecting would have to start the managed server."""
        if os.environ.get("NEO4J_URI"):
            return False
        from workbench.api.session import Session

        return Session([], self._progress, advise=False).is_stopped()

    def is_built(self) -> bool:
        """Return whether the managed server can start without fetching Neo4j or building a jar."""
        from workbench_cypher.server.cache import is_complete
        from workbench_cypher.server.jars import jars_entry
        from workbench_cypher.server.plugin import plugin_entry

        return is_complete(jars_entry()) and is_complete(plugin_entry())

    def close(self) -> None:
        """Close the connection. The server keeps running."""
        if self._session:
            # Closing takes a thread, which some versions of Python refuse to start during exit.
            with suppress(RuntimeError):
                self._disconnect(self._session)

    def after_fork(self) -> None:
        """Leave the connection to the parent, whose sockets a child must neither use nor close."""
        self._inherited.append(self._session)
        self._session = None
        self._lock = threading.Lock()

    def _connect(self) -> "Session":
        from workbench.api.session import Session, external_servers

        with self._lock:
            choice = _chosen_server()
            if self._session and self._choice == choice:
                return self._session
            if self._session:
                self._session.close()
            self._session, self._choice, self._unreachable = None, choice, False
            session = None
            try:
                session = Session(external_servers(), self._progress, advise=False)
                session.deployment().connection().require_plugin()
            except BaseException as error:
                self._unreachable = isinstance(error, WorkbenchError)
                if session:
                    session.close()
                raise
            self._session = session
            return session

    def _disconnect(self, session: "Session") -> None:
        with self._lock:
            if self._session is session:
                self._session = None
                session.close()


def _chosen_server() -> object:
    """Return a value that changes whenever the environment names another server."""
    return home(), [
        os.environ.get(f"NEO4J_{n}") for n in ("URI", "USERNAME", "PASSWORD", "DATABASE")
    ]


SERVER = Server()
atexit.register(SERVER.close)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=SERVER.after_fork)
