"""A graph that has been read into this process, and is measured without being stored."""

from collections.abc import Callable, Iterable
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, NoReturn

from workbench.api.graph import Graph
from workbench_comparisons.engines.registry import EngineSpec
from workbench_cypher.errors import InputError, UnsupportedError, UsageError
from workbench_cypher.measures.display_names import NameReader
from workbench_cypher.measures.engine import Engine, Options
from workbench_cypher.measures.results import Vertex
from workbench_cypher.progress import Progress

if TYPE_CHECKING:
    from workbench.api.deployment import Deployment
    from workbench_cypher.client.uploads import Upload
    from workbench_cypher.measures.handles import GraphHandle
    from workbench_importers.edges.edge_list import EdgeList

_IMPORT_FIRST = "Import it first, with `workbench import` or import_graph"


class UnstoredGraph(Graph):
    """An edge list with the methods of a Graph. Only the engine `neo4j` needs a server for it."""

    def __init__(
        self,
        edges: "EdgeList",
        title: str,
        connect: Callable[[], "Deployment"],
        progress: Progress,
        *,
        advise: bool,
    ) -> None:
        self._edges = edges
        self._target = title
        self._connect = connect
        self._progress = progress
        self._advise = advise

    @cached_property
    def _upload(self) -> "Upload":
        from workbench_cypher.client.uploads import Upload

        return Upload(self._edges, self.name)

    def _prepare(
        self, engine: str | None, measure: str, options: Options
    ) -> tuple[EngineSpec, "GraphHandle", Progress]:
        from workbench.api.engine_choice import choose_unstored_engine
        from workbench_comparisons.engines.handles import InMemoryGraph

        spec = choose_unstored_engine(engine, measure, options, self.name)
        if options.weighted:
            self._check_weights()
        if not spec.in_neo4j:
            return spec, InMemoryGraph(self.name, self._edges), self._progress
        handle = self._connect().uploaded(self._upload)
        if not handle.connection.has_plugin():
            raise UnsupportedError(
                f"The server at {handle.connection.address.uri} has no workbench plugin, which "
                f"it needs to measure a graph that is not stored.\n{_IMPORT_FIRST}; or choose an "
                "engine such as networkx; or install the plugin with `workbench plugin --out DIR`."
            )
        return spec, handle, self._progress

    def _check_weights(self) -> None:
        from workbench_comparisons.engines.weights import check_weights

        if self._edges.weights is None:
            raise InputError(
                f"{self.name} has no weights.\n"
                "Measure it unweighted, or name the column of its weights with --weight-column."
            )
        check_weights(self._edges, self.name)

    def _is_directed(self, engine: Engine, options: Options) -> bool:
        return self._edges.directed

    def _edge_list(self) -> tuple["EdgeList", Progress]:
        return self._edges, self._progress

    def _names(self, vertices: Iterable[Vertex] | None) -> dict[Vertex, str]:
        return _names_in(self._edges, vertices)

    def _name_reader(self) -> NameReader:
        # A result must not keep this graph, and with it the server's copy, from being freed.
        return partial(_names_in, self._edges)

    def _overview(self) -> dict[str, Any]:
        edges = self._edges
        return {
            "vertices": edges.vertex_count,
            "edges": edges.edge_count,
            "directed": edges.directed,
            "weighted": edges.weights is not None,
        }

    def _locate(self) -> NoReturn:
        raise UsageError(
            f"{self.name} is not stored, so it has no nodes in Neo4j.\n{_IMPORT_FIRST}."
        )

    def info(self) -> NoReturn:
        raise UsageError(
            f"{self.name} is not stored, so it has no entry in the catalog.\n"
            f"{_IMPORT_FIRST}; or count it with stats()."
        )


def _names_in(edges: "EdgeList", vertices: Iterable[Vertex] | None) -> dict[Vertex, str]:
    from workbench_cypher.storage.selection import IMPORTED_NAME_PROPERTIES

    attributes = edges.attributes
    names: dict[Vertex, str] = {}
    for key in reversed(IMPORTED_NAME_PROPERTIES):
        if key in attributes:
            values = zip(edges.ids.tolist(), attributes[key], strict=True)
            names |= {vertex: name for vertex, name in values if isinstance(name, str) and name}
    wanted = None if vertices is None else set(map(str, vertices))
    return {v: name for v, name in names.items() if wanted is None or str(v) in wanted}
