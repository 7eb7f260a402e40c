"""Writes a per-vertex result to a property that the user named, without needing the plugin."""

from collections.abc import Mapping
from typing import Any

from workbench_cypher.client.connection import Connection
from workbench_cypher.errors import ConflictError, InputError, NotFoundError, UsageError
from workbench_cypher.storage.selection import Selection, find_nodes

_BATCH_SIZE = 20_000


def check_property(selection: Selection, name: str) -> None:
    """Raise if the name is not printable, or is that of a property which identifies vertices."""
    if not name.strip() or not name.isprintable():
        raise UsageError(f"{name!r} cannot be a property's name.\nChoose one of printable text.")
    if name in ("id", selection.id_property):
        raise UsageError(
            f'The property "{name}" identifies vertices, so it is never overwritten.\n'
            "Choose another name."
        )


def write_property(
    connection: Connection, selection: Selection, name: str, values: Mapping[Any, Any]
) -> int:
    """Set the property on the nodes of exactly these vertices, and return how many were written."""
    check_property(selection, name)
    nodes = _nodes(connection, selection, set(map(str, values)))
    return write_on_nodes(connection, selection, name, values, nodes)


def write_on_nodes(
    connection: Connection,
    selection: Selection,
    name: str,
    values: Mapping[Any, Any],
    nodes: Mapping[str, tuple[str, Any]],
) -> int:
    """Set the property, given each vertex's element id and stored id under its id as text."""
    key = selection.id_property
    try:
        rows = [(*nodes[str(vertex)], value) for vertex, value in values.items()]
    except KeyError as missing:
        raise NotFoundError(
            f'There is no vertex "{missing.args[0]}" in the graph.\n'
            "Nothing was written. Measure the graph as it is now."
        ) from None
    numeric = [element for element, _, value in rows if type(value) in (int, float)]
    _protect_other_data(connection, selection, name, numeric)
    query, written = selection.statement("writing/property", Property=name), 0
    with connection.progress.task(f"Writing {name}", len(rows)) as task:
        for start in range(0, len(rows), _BATCH_SIZE):
            written += connection.write(query, rows=rows[start : start + _BATCH_SIZE], id=key)[0][0]
            task.update(written)
    return written


def _protect_other_data(
    connection: Connection, selection: Selection, name: str, elements: list[str]
) -> None:
    """Raise if a number would replace a name or a date. It may replace an earlier result."""
    query = selection.statement("writing/not-a-number", Property=name)
    for start in range(0, len(elements), _BATCH_SIZE):
        for (existing,) in connection.read(query, elements=elements[start : start + _BATCH_SIZE]):
            example = "" if existing is None else f', such as "{existing[:40]}"'
            raise ConflictError(
                f'The property "{name}" holds data that is not a number{example}.\n'
                "Nothing was written. Choose another name, or remove that property first."
            )


def _nodes(
    connection: Connection, selection: Selection, ids: set[str]
) -> dict[str, tuple[str, Any]]:
    """Return the element id and the stored id of each of these vertices that exists."""
    key = selection.id_property
    if len(ids) <= _BATCH_SIZE:
        found = [(element, vertex) for element, vertex in find_nodes(connection, selection, ids)]
    else:
        rows = connection.read(selection.statement("reading/elements"), id=key)
        found = [(element, vertex) for vertex, element in rows if str(vertex) in ids]
    nodes: dict[str, tuple[str, Any]] = {}
    for element, vertex in found:
        if nodes.setdefault(str(vertex), (element, vertex))[0] != element:
            raise InputError(
                f'More than one node has the {key} "{vertex}".\n'
                "Nothing was written. Name the vertices by a property that is unique."
            )
    return nodes
