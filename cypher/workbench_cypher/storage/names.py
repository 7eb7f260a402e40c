"""Reads the names of vertices: the text in the first of the name properties that a node has."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from workbench_cypher.client.connection import Connection
from workbench_cypher.client.statements import Expression, quoted, statement
from workbench_cypher.storage.generations import OWN_LABEL_PREFIX
from workbench_cypher.storage.selection import (
    OWN_NAME_PROPERTIES,
    Selection,
    check_ids,
    find_nodes,
)

_LOOKUP_LIMIT = 20_000
"""Above this many vertices, one scan is quicker than looking each one up."""
_MAX_SUGGESTIONS = 30


class NodeDetails(NamedTuple):
    """What may tell a vertex from others of the same name."""

    labels: Sequence[str]
    properties: Mapping[str, Any]
    neighbour: str | None
    """The least of its neighbours' names, other than its own."""


@dataclass(frozen=True)
class NodeDirectory:
    """The ids and names of the selected nodes, which are read with plain Cypher."""

    connection: Connection
    selection: Selection

    is_query = False

    @property
    def is_own_data(self) -> bool:
        return not any(label.startswith(OWN_LABEL_PREFIX) for label in self.selection.labels)

    def with_id(self, text: str) -> int | str | None:
        found = find_nodes(self.connection, self.selection, [text])
        return self._vertex(found[0]["id"]) if found else None

    def with_name(self, name: str) -> list[int | str]:
        ids = [value for (value,) in self._read("with-name", name=name)]
        check_ids(ids, self.selection.id_property)
        return list(map(self._vertex, ids))

    def details(self, vertices: Sequence[int | str], name: str) -> list[NodeDetails]:
        nodes = find_nodes(self.connection, self.selection, map(str, vertices))
        elements = {str(value): element for element, value in nodes}
        return details_of_nodes(
            self.connection,
            [elements.get(str(vertex), "") for vertex in vertices],
            self.selection.name_properties,
            name,
        )

    def all_vertices(self) -> dict[int | str, str | None]:
        return self._all(nameless=True)

    def names(self, vertices: Iterable[int | str] | None) -> dict[int | str, str]:
        """Return the name of each of these vertices that has one, or of all."""
        if vertices is None:
            return self._all(nameless=False)
        wanted = {str(vertex): vertex for vertex in vertices}
        if len(wanted) > _LOOKUP_LIMIT:
            return {v: name for v, name in self._all(nameless=False).items() if str(v) in wanted}
        nodes = {
            value if value == wanted.get(str(value)) else self._vertex(value): element
            for element, value in find_nodes(self.connection, self.selection, wanted)
        }
        return names_of_nodes(self.connection, nodes, self.selection.name_properties)

    def _all(self, *, nameless: bool) -> dict[int | str, Any]:
        rows = self._read("all", nameless=nameless)
        ids = [value for values, _ in rows for value in values]
        if self.is_own_data and self.selection.id_property:
            check_ids(ids, self.selection.id_property)
        names = (name for _, names in rows for name in names)
        return dict(zip(map(self._vertex, ids), names, strict=True))

    def _vertex(self, value: int | str) -> int | str:
        """Return the id that a value of the id property stands for: text, if any id is text."""
        return str(value) if isinstance(value, str) or self._has_text_ids else value

    @cached_property
    def _has_text_ids(self) -> bool:
        # The import made sure that a stored graph's ids are of one type.
        return self.is_own_data and bool(self._read("any-text-id"))

    def _read(self, query: str, /, **parameters: Any) -> list[Any]:
        name = _name_expression(self.selection.name_properties)
        text = self.selection.statement(f"names/{query}", Name=name)
        return self.connection.read(text, id=self.selection.id_property, **parameters)


def read_names(
    connection: Connection, selection: Selection, vertices: Iterable[int | str] | None = None
) -> dict[int | str, str]:
    """Return the name of each of these vertices that has one; by default, of all."""
    return NodeDirectory(connection, selection).names(vertices)


def name_property_note(connection: Connection, selection: Selection) -> str | None:
    """Return a note if a name property that the user chose is text on no selected node."""
    properties = selection.name_properties
    if properties == OWN_NAME_PROPERTIES or all(
        connection.read(selection.statement("names/any-text", Name=_name_expression([key])))
        for key in properties
    ):
        return None
    return _missing_names(properties, connection.read(selection.statement("names/text-properties")))


def name_property_note_of_nodes(
    connection: Connection, elements: Iterable[str], properties: Sequence[str]
) -> str | None:
    """Return a note if one of the name properties is text on none of these nodes."""
    query = statement("names/text-properties-of-elements")
    return _missing_names(properties, connection.read(query, elements=list(elements)))


def _missing_names(properties: Sequence[str], rows: Sequence[Any]) -> str | None:
    keys = [key for (key,) in rows]
    missing = " or ".join(f'"{key}"' for key in properties if key not in keys)
    if not missing:
        return None
    ellipsis = ", …" if len(keys) > _MAX_SUGGESTIONS else ""
    return f"No vertex has text in the property {missing}, so that gives no names.\n" + (
        f"Choose --name-property from: {', '.join(keys[:_MAX_SUGGESTIONS])}{ellipsis}."
        if keys
        else "The vertices have no text properties at all, so leave out --name-property."
    )


def details_of_nodes(
    connection: Connection, elements: Sequence[str], properties: Sequence[str], name: str
) -> list[NodeDetails]:
    """Return what may tell apart the nodes with these element ids, which all have this name."""
    query = statement("names/details", Name=_name_expression(properties))
    found = {
        element: NodeDetails(
            labels, dict(values) | {key: day.to_native() for key, day in dates}, neighbour
        )
        for element, labels, values, dates, neighbour in connection.read(
            query, elements=list(elements), name=name
        )
    }
    return [found.get(element, NodeDetails((), {}, None)) for element in elements]


def names_of_nodes(
    connection: Connection, elements: Mapping[int | str, str], properties: Sequence[str]
) -> dict[int | str, str]:
    """Return the name of each vertex that has one, given the element id of each vertex's node."""
    query = statement("names/of-elements", Name=_name_expression(properties))
    names = dict(map(tuple, connection.read(query, elements=list(elements.values()))))
    return {vertex: names[element] for vertex, element in elements.items() if element in names}


def _name_expression(properties: Sequence[str]) -> Expression:
    """Return Cypher for the name of `node`. A value that is not text, or is empty, is no name."""
    values = (f"node.{quoted(name)}" for name in properties)
    cases = (
        f"WHEN {value} IS :: STRING NOT NULL AND {value} <> '' THEN {value}" for value in values
    )
    return Expression(f"CASE {' '.join(cases)} END")
