"""Reads the names of vertices: the text in the first of the name properties that a node has."""

from collections.abc import Iterable, Mapping, Sequence

from workbench_cypher.client.connection import Connection
from workbench_cypher.client.statements import Expression, quoted, statement
from workbench_cypher.storage.selection import Selection, find_nodes

_LOOKUP_LIMIT = 20_000
"""Above this many vertices, one scan is quicker than looking each one up."""


def read_names(
    connection: Connection, selection: Selection, vertices: Iterable[int | str] | None = None
) -> dict[int | str, str]:
    """Return the name of each of these vertices that has one; by default, of all."""
    wanted = None if vertices is None else set(map(str, vertices))
    properties = selection.name_properties
    if wanted is not None and len(wanted) <= _LOOKUP_LIMIT:
        nodes = {vertex: element for element, vertex in find_nodes(connection, selection, wanted)}
        return names_of_nodes(connection, nodes, properties)
    query = selection.statement("names/all", Name=_name_expression(properties))
    rows = connection.read(query, id=selection.id_property)
    return {vertex: name for vertex, name in rows if wanted is None or str(vertex) in wanted}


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
