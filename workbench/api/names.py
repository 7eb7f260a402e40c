"""Lets a vertex be given by its name, on any graph and any engine."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from typing import TYPE_CHECKING, Protocol, Self, TypeVar, cast, runtime_checkable

from workbench_cypher.errors import NotFoundError, UsageError
from workbench_cypher.measures.engine import is_unknown_id
from workbench_cypher.measures.results import Vertex
from workbench_cypher.progress import Progress

if TYPE_CHECKING:
    from workbench_cypher.measures.handles import Neo4jGraph
    from workbench_cypher.measures.query_graph import QueryGraph
    from workbench_cypher.storage.names import NodeDetails
    from workbench_importers.edges.edge_list import EdgeList

T = TypeVar("T")


@runtime_checkable
class NamedGraph(Protocol):
    """The part of `Graph` that a look-up needs. Edge files have no names, and so lack it."""

    @property
    def name(self) -> str: ...

    def names(self, vertices: Iterable[Vertex] | None = None) -> dict[Vertex, str]: ...

    def _locate(self) -> "Neo4jGraph": ...

    def _edge_list(self) -> tuple["EdgeList", Progress]: ...

    def _snapshot(self) -> AbstractContextManager[Self]: ...


@runtime_checkable
class _DefinedByQuery(Protocol):
    _query: "QueryGraph"


def one_run(graph: T) -> AbstractContextManager[T]:
    """Return a context in which a measure and a look-up of names see the same rows of a query."""
    if isinstance(graph, NamedGraph):
        return cast("AbstractContextManager[T]", graph._snapshot())
    return nullcontext(graph)


def by_id_or_name(graph: object, measure: Callable[..., T], *given: Vertex) -> T:
    """Return `measure(*given)`; or if one of them is no id, the measure of the vertices so named.

    Names are read only after the engine has refused an id, so that valid ids cost nothing more.
    """
    try:
        return measure(*given)
    except NotFoundError as error:
        if not any(is_unknown_id(error, v) for v in given) or not isinstance(graph, NamedGraph):
            raise
    vertices = resolve_vertices(graph, given)
    try:
        return measure(*vertices)
    except NotFoundError as error:
        for vertex, word in zip(vertices, given, strict=True):
            if str(error).startswith(start := f'The vertex "{vertex}" '):
                rest = str(error).removeprefix(start)
                raise NotFoundError(f'The vertex "{word}" {rest}') from None
        raise


def resolve_vertices(graph: NamedGraph, given: Sequence[Vertex]) -> list[Vertex]:
    """Return the id, as the graph has it, of the vertex with each id or else with that name.

    Raise NotFoundError if several vertices have the name, or none does.
    """
    # Importing the driver at the top would slow `--help`.
    from workbench_cypher.measures.vertex_lookup import VertexDirectory, look_up
    from workbench_cypher.storage.names import NodeDirectory
    from workbench_importers.store.reader import read_edge_list

    def look_up_each(directory: VertexDirectory) -> list[Vertex]:
        return [look_up(directory, each, graph.name) for each in given]

    if isinstance(graph, _DefinedByQuery):
        query = graph._query
        return look_up_each(_QueryDirectory(read_edge_list(query), graph.names(), query))
    try:
        handle = graph._locate()
    except UsageError:  # The graph is not stored.
        handle = None
    if handle is None:
        return look_up_each(_EdgeListDirectory(graph._edge_list()[0], graph.names()))
    connection = handle.connection
    with connection.progress.task("Looking for the vertex"):
        return handle.consistently(lambda now: look_up_each(NodeDirectory(connection, now)))


@dataclass(frozen=True)
class _EdgeListDirectory:
    """The ids and names of a graph that is in this process."""

    edges: "EdgeList"
    names: Mapping[Vertex, str]
    is_own_data = False
    is_query = False

    def with_id(self, text: str) -> Vertex | None:
        rank = self.edges.rank(text)
        return None if rank is None else self.edges.id(rank)

    def with_name(self, name: str) -> list[Vertex]:
        return [vertex for vertex, each in self.names.items() if each == name]

    def details(self, vertices: Sequence[Vertex], name: str) -> list["NodeDetails"]:
        from workbench_cypher.storage.names import NodeDetails

        edges, details = self.edges, []
        for rank in (rank for rank in map(edges.rank, vertices) if rank is not None):
            others = [*edges.targets[edges.sources == rank], *edges.sources[edges.targets == rank]]
            names = {self.names.get(vertex, name) for vertex in edges.ids[others].tolist()}
            properties = {key: values[rank] for key, values in edges.attributes.items()}
            details.append(NodeDetails((), properties, min(names - {name}, default=None)))
        return details

    def all_vertices(self) -> dict[Vertex, str | None]:
        return {vertex: self.names.get(vertex) for vertex in self.edges.ids.tolist()}


@dataclass(frozen=True)
class _QueryDirectory(_EdgeListDirectory):
    """The ids and names in one run of a query."""

    query: "QueryGraph"
    is_own_data = True
    is_query = True

    def details(self, vertices: Sequence[Vertex], name: str) -> list["NodeDetails"]:
        from workbench_cypher.storage.names import details_of_nodes

        elements = self.query.elements(vertices)
        return details_of_nodes(
            self.query.connection,
            [elements.get(vertex, "") for vertex in vertices],
            self.query.selection.name_properties,
            name,
        )
