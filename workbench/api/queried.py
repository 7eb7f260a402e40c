"""A graph whose edges are the rows of a query."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, NoReturn, Self

from workbench.api.graph import Graph
from workbench_comparisons.engines.registry import EngineSpec
from workbench_cypher.errors import InputError, UsageError
from workbench_cypher.measures.display_names import NameReader
from workbench_cypher.measures.engine import Engine, Options
from workbench_cypher.measures.query_graph import QueryGraph
from workbench_cypher.measures.registry import MEASURES
from workbench_cypher.measures.results import Vertex
from workbench_cypher.measures.vertex_text import ELEMENT_ID
from workbench_cypher.progress import SILENT, Progress
from workbench_cypher.storage.names import name_property_note_of_nodes, names_of_nodes
from workbench_cypher.storage.properties import check_property, write_on_nodes
from workbench_cypher.storage.selection import OWN_NAME_PROPERTIES, Selection

if TYPE_CHECKING:
    from workbench_importers.edges.edge_list import EdgeList


class QueriedGraph(Graph):
    """A query with the methods of a Graph. Each method runs it once."""

    def __init__(self, handle: QueryGraph, *, advise: bool, noted: set[str] | None = None) -> None:
        self._query = handle
        self._target = handle.title
        self._advise = advise
        self._noted = set() if noted is None else noted

    @contextmanager
    def _snapshot(self) -> Iterator[Self]:
        with self._query.one_run() as handle:
            yield type(self)(handle, advise=self._advise, noted=self._noted)

    @contextmanager
    def _open_engine(
        self, measure: str, engine: str | None = None, **keywords: Any
    ) -> Iterator[tuple[Engine, Options]]:
        with (
            self._snapshot() as same,
            super(QueriedGraph, same)._open_engine(measure, engine, **keywords) as opened,
        ):
            yield opened
            # A run that was stopped at its time limit has left no rows to describe.
            if not keywords.get("bounded"):
                same._explain(measure, opened[1])

    def _prepare(
        self, engine: str | None, measure: str, options: Options
    ) -> tuple[EngineSpec, QueryGraph, Progress]:
        from workbench.api.engine_choice import choose_query_engine

        spec = choose_query_engine(engine, measure, options)
        if options.weighted and not spec.in_neo4j and not self._query.summary().weights:
            raise InputError(
                'The query returns no column "weight".\n'
                "Add one, as in: RETURN a AS source, b AS target, r.km AS weight. "
                "Or measure the graph unweighted."
            )
        return spec, self._query, self._query.connection.progress

    def _explain(self, measure: str, options: Options) -> None:
        """Note, once each, that the rows are probably not the graph that was meant."""
        progress = self._query.connection.progress
        if progress is SILENT:
            return
        summary, notes = self._query.summary(), []
        if not summary.edges:
            notes.append(self._query.selection.no_edges_note(summary.vertices))
        elif summary.weights and not options.weighted and MEASURES[measure].uses_weights:
            notes.append("The query's weights count only with --weighted, so this ignores them.")
        properties = self._query.selection.name_properties
        if summary.vertices and properties != OWN_NAME_PROPERTIES:
            elements = self._query.elements().values()
            if note := name_property_note_of_nodes(self._query.connection, elements, properties):
                notes.append(note)
        for note in set(notes) - self._noted:
            self._noted.add(note)
            progress.note(note)

    def _advise_on_scope(self, engine: Engine, options: Options) -> None:
        # A bounded measure asks outside its run, where the summary would run the query again.
        if self._advise and (not self._query.run or self._query.summary().edges):
            super()._advise_on_scope(engine, options)

    def _is_directed(self, engine: Engine, options: Options) -> bool:
        return self._query.selection.directed

    def _edge_list(self) -> tuple["EdgeList", Progress]:
        from workbench_importers.store.selected import read_selected

        return read_selected(self._query, attributes=True), self._query.connection.progress

    def _names(self, vertices: Iterable[Vertex] | None) -> dict[Vertex, str]:
        query = self._query
        elements = query.elements(vertices)
        return names_of_nodes(query.connection, elements, query.selection.name_properties)

    def _name_reader(self) -> NameReader:
        """Return a reader that needs no run of the query, and so knows only element ids."""
        connection, properties = self._query.connection, self._query.selection.name_properties
        return lambda vertices: names_of_nodes(
            connection, {v: v for v in map(str, vertices) if ELEMENT_ID.fullmatch(v)}, properties
        )

    def _check_writable(self, name: str) -> None:
        check_property(self._any_node(self._query.selection.id_property), name)

    def _any_node(self, id_property: str | None) -> Selection:
        return Selection((), (), self._query.selection.directed, id_property, None)

    def _locate(self) -> NoReturn:
        raise UsageError(
            "The edges of a query's graph are not relationships.\nConvert it with to_networkx()."
        )

    def info(self) -> NoReturn:
        raise UsageError("A query's graph has no entry in the catalog.\nCount it with stats().")

    def _write_property(self, name: str, values: Mapping[Vertex, Any]) -> int:
        self._check_writable(name)
        with self._query.one_run() as query:
            if not query.summary().nodes:
                raise UsageError(
                    "The query returns plain ids, so there are no nodes to write a property on.\n"
                    "Return the nodes themselves as source and target."
                )
            elements = query.elements(values)
        nodes = {str(vertex): (element, vertex) for vertex, element in elements.items()}
        return write_on_nodes(query.connection, self._any_node(None), name, values, nodes)
