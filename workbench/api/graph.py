"""A graph in Neo4j: its catalog entry, and the methods that write, convert and export its data."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from numbers import Integral
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from workbench.api.drawing import DrawingMethods
from workbench.api.engine_choice import choose_engine
from workbench.api.measures.distances import DistanceMeasures
from workbench.api.measures.structure import StructureMeasures
from workbench.api.tables import TableMethods
from workbench_comparisons.engines.registry import EngineSpec
from workbench_cypher.errors import UsageError, WorkbenchError
from workbench_cypher.measures.display_names import NameReader, attach_names
from workbench_cypher.measures.engine import Engine, Options
from workbench_cypher.measures.html_tables import DisplayedAsRecord, fields_of, record_html
from workbench_cypher.measures.registry import MEASURES
from workbench_cypher.measures.results import RESULTS_WITH_VERTICES, ShortestPath, Vertex
from workbench_cypher.progress import Progress

if TYPE_CHECKING:
    from workbench.api.deployment import Deployment
    from workbench_cypher.measures.handles import GraphHandle, Neo4jGraph
    from workbench_cypher.storage.catalog import Entry
    from workbench_cypher.storage.selection import Selection
    from workbench_importers.edges.edge_list import EdgeList

WEIGHTS_IGNORED = "Weights count only with --weighted, so this ignores them."


@dataclass(frozen=True)
class GraphInfo(DisplayedAsRecord):
    """The catalog entry of a stored graph, which describes the graph as it was imported."""

    graph: str
    directed: bool
    weighted: bool
    vertices: int
    edges: int
    self_loops: int
    label: str
    """The label of the graph's nodes, for your own Cypher."""
    source: str
    fingerprint: str
    imported: datetime

    @classmethod
    def _of(cls, entry: "Entry") -> Self:
        return cls(
            entry.name,
            entry.directed,
            entry.weighted,
            entry.vertices,
            entry.edges,
            entry.self_loops,
            entry.generation.label,
            entry.source,
            entry.fingerprint,
            entry.imported,
        )


class Graph(DistanceMeasures, StructureMeasures, TableMethods, DrawingMethods):
    """A graph to measure. One that is in Neo4j is read as it is at the moment of each measure.

    Measures take these keywords, where they have a meaning:

    - `scope`: "all", or "largest" for the largest (strongly) connected component.
    - `weighted`: add up weights in place of hops.
    - `engine`: the engine that computes; by default, the procedures inside Neo4j.
    - `threads`: by default, all cores.
    - `dsn`, `spark_master`: your own PostgreSQL or Spark cluster, for the engines that use one.
    """

    def __init__(
        self, deployment: "Deployment", target: "str | Selection", *, advise: bool = False
    ) -> None:
        self._deployment = deployment
        self._target = target
        self._advise = advise
        self._weights_noted = False

    def _locate(self) -> "Neo4jGraph":
        """Return a new handle, since the member that answered the last call may be gone."""
        if isinstance(self._target, str):
            return self._deployment.stored(self._target)
        return self._deployment.selected(self._target)

    @cached_property
    def _handle(self) -> "Neo4jGraph":
        return self._locate()

    def _prepare(
        self, engine: str | None, measure: str, options: Options
    ) -> tuple[EngineSpec, "GraphHandle", Progress]:
        handle = self._handle = self._locate()
        connection = handle.connection
        spec = choose_engine(engine, measure, options, connection)
        if not isinstance(self._target, str):
            self._review_weights(self._target, spec, measure, options)
        return spec, handle, connection.progress

    def _review_weights(
        self, selection: "Selection", spec: EngineSpec, measure: str, options: Options
    ) -> None:
        """Raise if the weights are wanted and missing. Note, once, if they are named and unused."""
        from workbench_cypher.storage.selection_notes import check_weight_property

        connection = self._handle.connection
        if options.weighted:
            if spec.name != "neo4j":  # The plugin checks for itself.
                check_weight_property(connection, selection)
        elif selection.names_weights and MEASURES[measure].uses_weights and not self._weights_noted:
            self._weights_noted = True
            connection.progress.note(WEIGHTS_IGNORED)

    def _is_directed(self, engine: Engine, options: Options) -> bool:
        return self._handle.select().directed

    def _edge_list(self) -> tuple["EdgeList", Progress]:
        """Return the graph with its attributes, and the progress reporter."""
        from workbench_importers.store.reader import read_edge_list
        from workbench_importers.store.selected import read_selected

        handle = self._locate()
        read = read_edge_list if isinstance(self._target, str) else read_selected
        return read(handle, attributes=True), handle.connection.progress

    def _names(self, vertices: Iterable[Vertex] | None) -> dict[Vertex, str]:
        from workbench_cypher.storage.names import read_names

        handle = self._locate()
        return handle.consistently(lambda now: read_names(handle.connection, now, vertices))

    def _check_writable(self, name: str) -> None:
        from workbench_cypher.storage.properties import check_property

        check_property(self._handle.select(), name)

    def _write_property(self, name: str, values: Mapping[Vertex, Any]) -> int:
        handle = self._locate()  # This raises for a graph that is not stored.
        return self._deployment.write_property(handle, name, values)

    def _name_reader(self) -> NameReader:
        """Return a function that reads the names which a notebook shows in a result."""
        return self._names

    def _returning(self, result: object) -> None:
        if isinstance(result, RESULTS_WITH_VERTICES):
            attach_names(result, self._name_reader())

    def _snapshot(self) -> AbstractContextManager[Self]:
        """Return a context in which a graph that a query defines keeps the rows of one run."""
        return nullcontext(self)

    def __repr__(self) -> str:
        return f"<Graph {self.name!r}>"

    def _repr_html_(self) -> str:
        return record_html("Graph", {"name": self.name, **self._overview()})

    def _overview(self) -> dict[str, Any]:
        """Return what is known of the graph without reading it."""
        try:
            entry = fields_of(self.info())
        except WorkbenchError:
            return {}
        return {key: entry[key] for key in ("vertices", "edges", "directed", "weighted", "label")}

    @property
    def name(self) -> str:
        return self._target if isinstance(self._target, str) else self._target.title

    def info(self) -> GraphInfo:
        """Return the graph's entry in the catalog.

        >>> graph.info().edges
        254
        """
        if not isinstance(self._target, str):
            raise UsageError("Existing data has no entry in the catalog.\nCount it with stats().")
        return GraphInfo._of(self._deployment.entry(self._target))

    def names(self, vertices: Iterable[Vertex] | None = None) -> dict[Vertex, str]:
        """Return the name of each of these vertices that has one; by default, of all.

        A pandas Series or DataFrame that came from a result stands for the vertices in its index.

        >>> bench.read_graph(nx.Graph([(1, 2)])).names()
        {}
        """
        return self._names(None if vertices is None else _as_vertices(vertices))

    def write_property(self, name: str, values: Mapping[Vertex, Any]) -> int:
        """Store a value on the node of each of these vertices, and return how many were written.

        >>> graph.write_property("reach", graph.eccentricity())
        77
        """
        # Unlike a mapping, a pandas Series yields its values when it is iterated.
        return self._write_property(name, dict(values.items()))

    def to_networkx(self) -> Any:
        """Return the graph as a NetworkX Graph or DiGraph, with its weights and node properties.

        >>> graph.to_networkx()["Valjean"]["Cosette"]
        {'weight': 31.0}
        """
        from workbench_importers.objects.networkx import to_networkx

        return to_networkx(self._edge_list()[0])

    def to_py2neo(self, path: ShortestPath | Sequence[Vertex] | None = None) -> Any:
        """Return the graph as a py2neo Subgraph, or a path's result or vertices as a py2neo Path.

        The objects are copies, bound to no database. This needs the extra `py2neo`.

        >>> [node["id"] for node in graph.to_py2neo(graph.path("Napoleon", "Valjean")).nodes]
        ['Napoleon', 'Myriel', 'Valjean']
        """
        from workbench_importers.objects.py2neo import to_path, to_subgraph

        handle = self._locate()
        connection = handle.connection
        if path is None:
            return handle.consistently(lambda selection: to_subgraph(connection, selection))
        vertices = path.path if isinstance(path, ShortestPath) else path
        if not vertices:
            raise UsageError("There is no path to convert.\nCheck that its distance is not None.")
        return handle.consistently(lambda selection: to_path(connection, selection, vertices))

    def export(self, path: str | PathLike[str], *, output_format: str | None = None) -> list[str]:
        """Write the graph to a file, and return warnings about what the format cannot hold.

        `output_format` is "edgelist", "csv", "parquet", "graphml" or "neo4j-admin"; by default,
        the one that the path's ending stands for.

        >>> import tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     graph.export(f"{folder}/lesmis.graphml")
        []
        """
        from workbench_importers.exports.writing import export

        graph, progress = self._edge_list()
        warnings = export(graph, Path(path).expanduser(), output_format, progress)
        for warning in warnings:
            progress.note(warning)
        return warnings


def _as_vertices(given: Iterable[Vertex]) -> list[Vertex]:
    if isinstance(given, str | Integral):
        raise UsageError(f"{given!r} is one vertex, and not a list of them.\nPut it in brackets.")
    index: Any = getattr(given, "index", None)
    return list(index if getattr(index, "name", None) == "vertex" else given)


def snapshot(graph: Graph) -> AbstractContextManager[Graph]:
    """Return a context with the graph, whose query (if it has one) runs once for all its calls."""
    return graph._snapshot()


def check_writable(graph: Graph, name: str) -> None:
    """Raise if `graph.write_property` would refuse this name, before the values are computed."""
    graph._check_writable(name)
