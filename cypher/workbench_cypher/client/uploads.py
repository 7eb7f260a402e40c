"""Sends a graph that is not stored to a server, as arrays, whenever a call needs it there."""

import os
import secrets
import threading
import weakref
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Protocol

import neo4j
import numpy as np
from numpy.typing import NDArray

from workbench_cypher.client.connection import PROTOCOL, ClientGraph, Connection, Read
from workbench_cypher.client.statements import statement
from workbench_cypher.errors import ServerError, UnsupportedError

PART_BYTES = 4 * 2**20
"""The size of one message, which the server holds beside the memory that it has reserved."""

_ATTEMPTS = 5
_LOST = "Neo.ClientError.Statement.ParameterMissing"
_NO_PROCEDURE = "Neo.ClientError.Procedure.ProcedureNotFound"


class EdgeArrays(Protocol):
    """Ascending ids, and edges as positions among them, sorted by their sources."""

    @property
    def ids(self) -> NDArray[Any]: ...
    @property
    def sources(self) -> NDArray[np.int32]: ...
    @property
    def targets(self) -> NDArray[np.int32]: ...
    @property
    def weights(self) -> NDArray[np.float64] | None: ...
    @property
    def directed(self) -> bool: ...


class _Packed(bytes):
    """Bytes with a short repr. The driver formats each parameter for its log, even when off."""

    def __repr__(self) -> str:
        return f"<{len(self)} bytes>"


@dataclass
class _Copy:
    """The graph on one server, with or without its weights."""

    times_sent: int = 0
    sending: threading.Lock = field(default_factory=threading.Lock)


_Copies = weakref.WeakKeyDictionary[Connection, dict[bool, _Copy]]


class Upload(ClientGraph):
    """A graph that is sent to each server at its first call there, and again if it was lost.

    The servers free it when this object is garbage collected, or when its connections close.
    """

    def __init__(self, edges: EdgeArrays, title: str) -> None:
        self._edges = edges
        self.title = title
        self.reference = {"internalUpload": secrets.token_hex(16), "name": title}
        """The `graph` argument by which a procedure finds the graph once it is sent."""
        self._copies: _Copies = weakref.WeakKeyDictionary()
        weakref.finalize(self, _release, self._copies, self.reference, os.getpid()).atexit = False

    def call(
        self, server: Connection, read: Read, query: str, parameters: Mapping[str, Any]
    ) -> list[neo4j.Record]:
        options = parameters["options"]
        weighted = bool(options.get("weighted"))
        copy = self._copies.setdefault(server, {}).setdefault(weighted, _Copy())
        lost = 0
        for _ in range(_ATTEMPTS):
            try:
                with copy.sending:
                    if copy.times_sent == lost:  # Or else another thread has sent it since.
                        self._send(server, read, weighted, options.get("threads"))
                        copy.times_sent += 1
                    lost = copy.times_sent
                return read(query, {**parameters, "graph": self.reference})
            except neo4j.exceptions.ClientError as error:
                if error.code != _LOST:
                    raise
        raise ServerError(
            f"The server at {server.address.uri} lost {self.title} each time that it was sent.\n"
            "Check that nothing closes the connections to it, or import the graph."
        )

    def _send(self, server: Connection, read: Read, weighted: bool, threads: int | None) -> None:
        edges = self._edges
        shared = {"protocol": PROTOCOL, "graph": self.reference}
        header = {
            "vertices": len(edges.ids),
            "edges": len(edges.targets),
            "idCharacters": sum(map(len, edges.ids)) if edges.ids.dtype == object else None,
            "directed": edges.directed,
        }
        options = {"weighted": weighted, "threads": threads}
        try:
            read(statement("uploads/begin"), {**shared, "header": header, "options": options})
        except neo4j.exceptions.ClientError as error:
            if error.code != _NO_PROCEDURE:
                raise
            raise UnsupportedError(
                f"The plugin at {server.address.uri} is too old to measure a graph that is not "
                "stored.\nImport the graph first, or install the plugin of this release."
            ) from None
        try:
            for array, start, values in _parts(edges, weighted):
                part = {"weighted": weighted, "array": array, "start": start, "values": values}
                read(statement("uploads/part"), shared | part)
        except Exception as error:
            # No measure will follow, so the memory that is reserved for one is given back.
            if getattr(error, "code", None) != _LOST:
                _release_copy(server, self.reference, weighted)
            raise


def _parts(edges: EdgeArrays, weighted: bool) -> Iterator[tuple[str, int, bytes | list[str]]]:
    """Yield the name, first position and values of each part of the graph's sparse rows."""
    ranks = np.arange(len(edges.ids) + 1, dtype=np.int32)
    arrays: dict[str, NDArray[Any]] = {
        "offsets": np.searchsorted(edges.sources, ranks).astype("<i4"),
        "targets": np.asarray(edges.targets, "<i4"),
    }
    if weighted:
        arrays["weights"] = np.asarray(edges.weights, "<f8")
    if edges.ids.dtype == object:
        # The server holds a short text in about 64 bytes, and a character in up to 4.
        count = max(1, PART_BYTES // (64 + 4 * max(map(len, edges.ids), default=0)))
        for start in range(0, len(edges.ids), count):
            yield "ids", start, edges.ids[start : start + count].tolist()
    else:
        arrays["ids"] = np.asarray(edges.ids, "<i8")
    for name, array in arrays.items():
        count = PART_BYTES // array.itemsize
        for start in range(0, len(array), count):
            yield name, start, _Packed(array[start : start + count].tobytes())


def _release(copies: _Copies, reference: Mapping[str, str], owner: int) -> None:
    """Tell the servers to free the graph, without waiting for them."""
    if os.getpid() != owner:  # A forked child must not write on its parent's sockets.
        return
    for server, by_weighting in list(copies.items()):
        for weighted in by_weighting:
            _release_copy(server, reference, weighted)


def _release_copy(server: Connection, reference: Mapping[str, str], weighted: bool) -> None:
    server.fire_and_forget(statement("uploads/release"), graph=reference, weighted=weighted)
