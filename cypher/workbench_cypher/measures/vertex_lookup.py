"""Finds the vertex that an id or a name stands for, and words the errors when there is none.

NameLookup.java is the plugin's counterpart, and gives the same messages.
"""

import re
from collections.abc import Mapping, Sequence
from datetime import date
from itertools import chain
from typing import Protocol

from workbench_cypher.errors import NotFoundError
from workbench_cypher.measures.near_matches import near_matches
from workbench_cypher.measures.results import Vertex
from workbench_cypher.measures.vertex_text import ELEMENT_ID, in_quotes
from workbench_cypher.storage.names import NodeDetails

_MAX_NAMESAKES = 10
_MAX_PROPERTIES = 2
_MAX_VALUE_LENGTH = 40


class VertexDirectory(Protocol):
    """The ids and names of one graph's vertices."""

    @property
    def is_own_data(self) -> bool:
        """Whether the user chooses the properties that hold the ids and the names."""

    @property
    def is_query(self) -> bool:
        """Whether the vertices are only those that the rows of a query mention."""

    def with_id(self, text: str) -> Vertex | None:
        """Return the id that is written so, or None if there is none."""

    def with_name(self, name: str) -> list[Vertex]:
        """Return the vertices that have this name."""

    def details(self, vertices: Sequence[Vertex], name: str) -> list[NodeDetails]:
        """Return what may tell these vertices apart, which all have this name."""

    def all_vertices(self) -> Mapping[Vertex, str | None]:
        """Return every vertex with its name."""


def look_up(directory: VertexDirectory, given: Vertex, title: str) -> Vertex:
    """Return the vertex with this id, or else the only one with this name."""
    text = str(given)
    if (vertex := directory.with_id(text)) is not None:
        return vertex
    named = sorted(directory.with_name(text))
    if len(named) == 1:
        return named[0]
    if named:
        raise _shared_name(directory, named, text, title)
    raise NotFoundError(
        f'There is no vertex "{text}" in {title}, by id or by name.\n{_remedy(directory, text)}'
    )


def _remedy(directory: VertexDirectory, given: str) -> str:
    names = directory.all_vertices()
    if not names:
        return (
            "The query returned no rows."
            if directory.is_query
            else "The graph is empty: import one that has vertices."
        )
    if re.fullmatch(r"\d+:…:\d+", given):
        return "Write the element id in full. A table's note says what … stands for."
    first = min(names)
    by_element = directory.is_own_data and ELEMENT_ID.fullmatch(str(first))
    ids = names if isinstance(first, str) and not by_element else ()
    if near := near_matches(given, chain(filter(None, names.values()), map(str, ids))):
        *others, last = map(in_quotes, near)
        return f"Did you mean {', '.join(others)}{' or ' if others else ''}{last}?"
    named = min((vertex for vertex, name in names.items() if name), default=None)
    if named is not None:
        remedy = f"Give an id or a name as it is stored, such as {in_quotes(str(names[named]))}."
    elif by_element:
        remedy = f"Vertices go by their element ids, such as {in_quotes(str(first))}."
    else:
        remedy = f"Give its id exactly as it is stored, such as {in_quotes(str(first))}."
    if directory.is_query:
        remedy += " A node is a vertex only if a row has it, as OPTIONAL MATCH can ensure."
    if directory.is_own_data:
        remedy += (
            " To find vertices by another property, pass --name-property or --id-property"
            " (in Cypher, nameProperty or idProperty)."
        )
    return remedy


def _shared_name(
    directory: VertexDirectory, vertices: Sequence[Vertex], name: str, title: str
) -> NotFoundError:
    listed = vertices[:_MAX_NAMESAKES]
    lines = [f"{len(vertices):,} vertices in {title} have the name {in_quotes(name)}:"]
    differences = _differences(listed, directory.details(listed, name))
    for vertex, parts in zip(listed, differences, strict=True):
        shown = in_quotes(vertex) if isinstance(vertex, str) else vertex
        lines.append(f"  {shown} ({', '.join(parts)})" if parts else f"  {shown}")
    if len(vertices) > len(listed):
        lines.append(f"  and {len(vertices) - len(listed):,} more")
    return NotFoundError("\n".join([*lines, "Give the id of the one that you mean."]))


def _differences(vertices: Sequence[Vertex], details: Sequence[NodeDetails]) -> list[list[str]]:
    """Return each vertex's labels and properties that differ; and a neighbour, if too few do."""
    values = [
        {
            key: text
            for key, value in node.properties.items()
            if (text := _value_text(value)) and str(value) != str(vertex)
        }
        for vertex, node in zip(vertices, details, strict=True)
    ]
    variety = {key: len({each.get(key) for each in values}) for key in chain(*values)}
    keys = sorted((key for key in variety if variety[key] > 1), key=lambda k: (-variety[k], k))
    labels = ["".join(f":{label}" for label in sorted(node.labels)) for node in details]
    parts = [
        ([label] if label and len(set(labels)) > 1 else [])
        + [f"{key}: {each[key]}" for key in keys[:_MAX_PROPERTIES] if key in each]
        for label, each in zip(labels, values, strict=True)
    ]
    if not all(parts) or len(set(map(tuple, parts))) < len(parts):
        for each, node in zip(parts, details, strict=True):
            if node.neighbour is not None:
                each.append(f"next to {in_quotes(node.neighbour)}")
    return parts


def _value_text(value: object) -> str | None:
    """Return a property's value as text, if Java and Python write its type in the same way."""
    if isinstance(value, str):
        cut = len(value) > _MAX_VALUE_LENGTH
        return in_quotes(value[:_MAX_VALUE_LENGTH] + "…" if cut else value)
    return str(value).lower() if type(value) in (bool, int, date) else None
