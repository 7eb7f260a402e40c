"""Chooses the vertices and captions of the user's own graph that the lessons use as examples."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from workbench_cypher.client.connection import Connection
from workbench_cypher.client.statements import statement
from workbench_cypher.errors import InputError, NotFoundError, UsageError
from workbench_cypher.measures.query_graph import QueryGraph
from workbench_cypher.storage.catalog import Entry
from workbench_cypher.storage.names import names_of_nodes
from workbench_cypher.storage.query_selection import QuerySelection
from workbench_cypher.storage.selection import IMPORTED_NAME_PROPERTIES, Selection

_TITLE = "Choosing vertices to show"

Subject = Entry | Selection | QuerySelection
"""The graph that a guide is about: a stored one, or a selection of the user's own data."""


@dataclass(frozen=True)
class Example:
    """A graph, and the values that the lessons' queries are filled in with."""

    subject: Subject
    scope: str
    """`largest`, so that an isolated pair is not the centre; `all` if that leaves one vertex."""
    source: int | str
    target: int | str
    names: Mapping[int | str, str]
    """The names of those of the two by which the server finds them."""
    name_properties: Mapping[str, Sequence[str]]
    """The properties that name the nodes of each label. The key "" is for nodes with no label."""

    @property
    def has_nodes(self) -> bool:
        """False for a query that returns plain ids, of which Browser can draw nothing."""
        return bool(self.name_properties)

    @property
    def captions(self) -> list[str]:
        """The properties that name any of the nodes, in the order in which they count."""
        used = {key for keys in self.name_properties.values() for key in keys}
        return [key for key in _name_candidates(self.subject) if key in used]

    @property
    def id_property(self) -> str | None:
        return "id" if isinstance(self.subject, Entry) else self.subject.id_property

    @property
    def title(self) -> str:
        return self.subject.name if isinstance(self.subject, Entry) else self.subject.title


def graph_argument(subject: Subject) -> str | dict[str, Any]:
    """Return the procedures' first argument: a name, or a map without the keys at their default."""
    if isinstance(subject, Entry):
        return subject.name
    return {
        key: value[0] if isinstance(value, list) and len(value) == 1 else value
        for key, value in subject.as_map().items()
        if value and (key, value) != ("weightProperty", "weight")
    }


def choose_example(connection: Connection, subject: Subject) -> Example | None:
    """Return a well-connected vertex and another some hops away; None for an empty graph."""
    if not isinstance(subject, QuerySelection):
        return _example(connection, subject, graph_argument(subject))
    with QueryGraph(connection, subject.title, subject).one_run() as handle:
        return _example(connection, subject, handle.argument())


def _example(connection: Connection, subject: Subject, graph: object) -> Example | None:
    keys = _name_candidates(subject)
    for scope in ("largest", "all"):
        if not (hubs := _hubs(connection, subject, graph, scope)):
            return None
        ends = _ends(connection, graph, scope, hubs)
        if len(ends) > 1:
            break
    labels = connection.call(_TITLE, statement("browser/labels"), graph=graph, keys=list(keys))
    names = names_of_nodes(connection, {v: element for v, element in ends.items() if element}, keys)
    return Example(
        subject,
        scope,
        source=next(iter(ends)),
        target=next(reversed(ends)),
        names={v: name for v, name in names.items() if _finds(connection, graph, name, v)},
        name_properties={label: [key for key in keys if key in used] for label, used in labels},
    )


def _name_candidates(subject: Subject) -> tuple[str, ...]:
    return IMPORTED_NAME_PROPERTIES if isinstance(subject, Entry) else subject.name_properties


def _hubs(
    connection: Connection, subject: Subject, graph: object, scope: str
) -> dict[int | str, str | None]:
    """Return the best vertices to start from, each with its node's element id if it has a node."""
    query = statement("browser/hub" if isinstance(subject, Entry) else "browser/hubs")
    rows = connection.call(_TITLE, query, graph=graph, scope=scope, directed=subject.directed)
    return dict(map(tuple, rows))


def _ends(
    connection: Connection, graph: object, scope: str, hubs: Mapping[int | str, str | None]
) -> dict[int | str, str | None]:
    """Return the first hub that reaches another vertex, and that vertex; else the first alone."""
    for source, node in hubs.items():
        ((target, element),) = connection.call(
            _TITLE, statement("browser/target"), graph=graph, scope=scope, source=source
        )
        if target != source:
            return {source: node, target: element}
    return dict([next(iter(hubs.items()))])


def _finds(connection: Connection, graph: object, name: str, vertex: int | str) -> bool:
    """Return whether the name stands for the vertex: no other has it, and the plugin takes it."""
    try:
        ((found,),) = connection.call(_TITLE, statement("browser/named"), graph=graph, name=name)
    except (NotFoundError, InputError, UsageError):
        return False
    return bool(found == vertex)
