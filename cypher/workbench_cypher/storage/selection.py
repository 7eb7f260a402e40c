"""Which nodes and relationships make up a graph. Selection.java is the plugin's counterpart."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Self

import neo4j

from workbench_cypher.client.connection import Connection
from workbench_cypher.client.statements import Expression, quoted, statement
from workbench_cypher.errors import InputError, NotFoundError
from workbench_cypher.storage.catalog import Entry
from workbench_cypher.storage.generations import OWN_LABEL_PREFIX

_ANY_BUT_METADATA = Expression("!(WorkbenchGraph|WorkbenchLease|WorkbenchLane|WorkbenchTombstone)")
_MAX_SUGGESTIONS = 30

OWN_NAME_PROPERTIES = ("name", "title")
"""Where the name of one of the user's own nodes is looked for, unless the user says otherwise."""
IMPORTED_NAME_PROPERTIES = ("name", "label", "title")
"""Where an imported vertex's name is looked for. Most file formats call a name a label."""


@dataclass(frozen=True)
class Selection:
    """The subgraph induced on nodes with any of the labels, by relationships of any of the types.

    No labels stand for every node but the catalog's, and no types for every relationship.
    """

    labels: tuple[str, ...]
    types: tuple[str, ...]
    directed: bool
    id_property: str | None
    """The property that identifies a vertex; None to use element ids."""
    weight_property: str | None
    """The property that holds an edge's weight; None if the graph has no weights."""
    name_properties: tuple[str, ...] = OWN_NAME_PROPERTIES
    """The properties that may hold a vertex's name. The first that holds text counts."""
    names_weights: bool = False
    """Whether the user gave `weight_property`, rather than leaving the default."""

    @classmethod
    def of(cls, entry: Entry) -> Self:
        """Return the selection of a stored graph's nodes and relationships."""
        weight = "weight" if entry.weighted else None
        labels = (entry.generation.own_label,)
        return cls(labels, ("EDGE",), entry.directed, "id", weight, IMPORTED_NAME_PROPERTIES)

    @property
    def title(self) -> str:
        """The selection written as a pattern, such as (:Person)-[:KNOWS]-(:Person)."""
        labels, types = (":" + "|".join(n) if n else "" for n in (self.labels, self.types))
        return f"({labels})-[{types}]-{'>' if self.directed else ''}({labels})"

    def statement(self, path: str, **names: str) -> str:
        """Return the named statement, with its `Labels` and `Types` filled in."""
        return statement(
            path,
            Labels=Expression("|".join(map(quoted, self.labels))) or _ANY_BUT_METADATA,
            Types=Expression("|".join(map(quoted, self.types)) or "%"),
            **names,
        )

    def as_map(self) -> dict[str, Any]:
        """Return the selection as the map that the procedures take."""
        return {
            "label": list(self.labels),
            "type": list(self.types),
            "directed": self.directed,
            "idProperty": self.id_property,
            "weightProperty": self.weight_property,
            **name_option(self.name_properties),
        }

    def check_names(self, connection: Connection) -> None:
        """Raise if a label or type is not in use, since an empty result would look valid."""
        for kind, wanted in (("label", self.labels), ("type", self.types)):
            in_use = [name for (name,) in connection.read(statement(f"reading/{kind}s"))]
            for missing in (name for name in wanted if name not in in_use):
                suggestions = [
                    name for name in in_use if not name.startswith((OWN_LABEL_PREFIX, "Workbench"))
                ]
                ellipsis = ", …" if len(suggestions) > _MAX_SUGGESTIONS else ""
                raise NotFoundError(
                    f'Nothing in the database has the {kind} "{missing}".\n'
                    + (
                        f"Choose from: {', '.join(suggestions[:_MAX_SUGGESTIONS])}{ellipsis}."
                        if suggestions
                        else f"It has no {kind}s at all: check --uri and --database."
                    )
                )


def name_option(properties: tuple[str, ...]) -> dict[str, list[str]]:
    """Return the key `nameProperty` of a procedure's map, unless it would repeat the default.

    Earlier plugins refuse the key.
    """
    return {} if properties == OWN_NAME_PROPERTIES else {"nameProperty": list(properties)}


def find_nodes(
    connection: Connection, selection: Selection, ids: Iterable[str]
) -> list[neo4j.Record]:
    """Return the element id and vertex id of each node whose id, as text, is one of `ids`."""
    key = selection.id_property
    query = selection.statement("plain/find" if key else "plain/find-element", Id=key or "")
    candidates = [value for text in ids for value in (text, *_as_integer(text))]
    return connection.read(query, candidates=candidates)


def _as_integer(text: str) -> list[int]:
    """Return a list of the integer written exactly so, if any: "007" is not the vertex 7."""
    try:
        number = int(text)
    except ValueError:
        return []
    return [number] if str(number) == text and -(2**63) <= number < 2**63 else []


def check_ids(ids: list[Any], key: str | None) -> None:
    """Raise unless every id is present, is an integer or text, and is unique even as text."""
    for invalid in (vertex for vertex in ids if type(vertex) not in (int, str)):
        if invalid is None:
            raise InputError(
                f'A node has no property "{key}".\n'
                "Name the vertices by a property that every node has."
            )
        raise InputError(
            f"A node's {key} is {invalid}, which is neither an integer nor text.\n"
            "Name the vertices by another property."
        )
    for text, count in Counter(map(str, ids)).most_common(1):
        if count > 1:
            raise InputError(
                f'More than one node has the {key} "{text}".\n'
                "Name the vertices by a property that is unique."
            )
