"""The default engine, which calls the plugin's procedures on a projection inside the server."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from workbench_cypher.client.statements import statement
from workbench_cypher.measures.engine import Engine, Options
from workbench_cypher.measures.handles import GraphHandle, ServerGraph
from workbench_cypher.measures.parameters import Centrality, Sampling
from workbench_cypher.measures.registry import MEASURES
from workbench_cypher.measures.results import (
    BoundedDiameter,
    BoundedRadius,
    Clustering,
    Diameter,
    Hop,
    HopPlot,
    LargestComponent,
    Radius,
    ShortestPath,
    ShortestPaths,
    StandardErrors,
    Stats,
    Vertex,
    VertexTriangles,
    VertexValues,
)
from workbench_cypher.progress import SILENT, Progress
from workbench_cypher.replicas.dispatcher import Compute, Dispatcher, Fields


class ProcedureEngine(Engine):
    """The engine `neo4j`."""

    def __init__(self, handle: GraphHandle, progress: Progress = SILENT) -> None:
        super().__init__(handle, progress)
        assert isinstance(handle, ServerGraph), "this engine measures what is in Neo4j"
        self._dispatcher = Dispatcher(handle)
        self._graph = handle.argument()

    def project(self, options: Options) -> None:
        self._dispatcher.call_all("Projection", statement("measures/clear-projections"))
        self._dispatcher.call_all(
            "Projection",
            statement("measures/project"),
            graph=self._graph,
            options=_options(options),
        )

    def connected(self, options: Options) -> bool:
        return bool(self._call("connected", "Components", _options(options))["connected"])

    def threads(self, measure: str, options: Options) -> int:
        runs_on = MEASURES[measure].runs_on
        if runs_on == "one thread":
            return 1
        replies = self._dispatcher.call_all(
            "Threads", statement("measures/threads"), options=_options(options)
        )
        counts = [int(row["threads"]) for (row,) in replies]
        return max(counts) if runs_on == "one server" else sum(counts)

    def stats(self, options: Options) -> Stats:
        config = _options(options)
        shared = self._dispatcher.share("Overview", lambda compute: _overview(compute, config))
        row = dict(shared or self._call("stats", "Overview", config))
        return Stats(largest=LargestComponent(**row.pop("largest")), **row)

    def eccentricity(self, options: Options) -> VertexValues:
        return self._eccentricities(_options(options))

    def eccentricity_of(self, vertex: Vertex, options: Options) -> VertexValues:
        config = _options(options) | {"vertex": str(vertex)}
        return self._columns("eccentricity", config)["eccentricity"]

    def radius(self, options: Options) -> Radius:
        row = self._measure("radius", "Radius", _options(options))
        return Radius(row["radius"], row["center"])

    def diameter(self, options: Options) -> Diameter:
        row = self._measure("diameter", "Diameter", _options(options))
        return Diameter(row["diameter"], row["endpoints"] and tuple(row["endpoints"]))

    def bounded_radius(self, timeout: float, options: Options) -> BoundedRadius:
        row = self._bounded(timeout, "radius", options)
        return BoundedRadius(row.pop("radius"), **row)

    def bounded_diameter(self, timeout: float, options: Options) -> BoundedDiameter:
        row = self._bounded(timeout, "diameter", options)
        endpoints = row.pop("endpoints")
        return BoundedDiameter(row.pop("diameter"), endpoints and tuple(endpoints), **row)

    def center(self, options: Options) -> VertexValues:
        return self._eccentricities(_options(options) | {"center": True})

    def periphery(self, options: Options) -> VertexValues:
        return self._eccentricities(_options(options) | {"periphery": True})

    def path(self, source: Vertex, target: Vertex, options: Options) -> ShortestPath:
        ends = {"source": str(source), "target": str(target)}
        return ShortestPath(**self._call("path", "Shortest path", _options(options), **ends))

    def path_each(
        self, pairs: Sequence[tuple[Vertex, Vertex]], options: Options
    ) -> list[ShortestPath]:
        rows = self._dispatcher.call(
            "Shortest paths",
            statement("measures/path-each"),
            graph=self._graph,
            options=_options(options),
            pairs=[[str(source), str(target)] for source, target in pairs],
        )
        return [ShortestPath(*row) for row in rows]

    def paths(self, source: Vertex, target: Vertex, limit: int, options: Options) -> ShortestPaths:
        ends = {"source": str(source), "target": str(target)}
        config = _options(options) | {"all": True, "limit": limit}
        return ShortestPaths(**self._call("paths", "Shortest paths", config, **ends))

    def hop_plot(self, options: Options, sampling: Sampling | None = None) -> HopPlot:
        if sampling:
            config = _options(options) | {"approximate": True, **vars(sampling)}
            row = dict(self._call("hop_plot", "Hop plot", config))
        else:
            row = dict(self._measure("hop_plot", "Hop plot", _options(options)))
        hops, error = [Hop(**hop) for hop in row.pop("hops")], row.pop("error")
        return HopPlot(hops=hops, error=error and StandardErrors(**error), **row)

    def distances(self, source: Vertex, options: Options) -> VertexValues:
        return self._columns("distances", _options(options), str(source))["distance"]

    def triangles(self, options: Options) -> int:
        return int(self._measure("triangles", "Triangles", _options(options))["triangles"])

    def triangles_per_vertex(self, options: Options) -> VertexTriangles:
        return VertexTriangles(
            **self._columns("triangles", _options(options), shared="triangles_per_vertex")
        )

    def clustering(self, options: Options) -> Clustering:
        return Clustering(**self._measure("clustering", "Clustering", _options(options)))

    def components(self, options: Options, strong: bool = False) -> VertexValues:
        config = _options(options) | {"strong": strong}
        vertices, rows = self._columns("components", config)["component"].to_numpy()
        return VertexValues(vertices, vertices[rows])

    def centrality(self, centrality: Centrality, options: Options) -> VertexValues:
        given = {name: value for name, value in vars(centrality).items() if value is not None}
        kind, sampling = given.pop("kind"), given.pop("sampling", None)
        config = _options(options) | given | (vars(sampling) if sampling else {})
        shared = kind if MEASURES[kind].runs_on == "all replicas" else None
        return self._columns("centrality", config, kind, shared=shared)["score"]

    def _eccentricities(self, options: dict[str, Any]) -> VertexValues:
        return self._columns("eccentricity", options, shared="eccentricity")["eccentricity"]

    def _bounded(self, timeout: float, name: str, options: Options) -> dict[str, Any]:
        """Run a time-limited measure on one member, since shared chunks narrow only one bound."""
        config = _options(options) | {"timeout": float(timeout)}
        return dict(self._call(f"bounded-{name}", name.capitalize(), config))

    def _measure(self, name: str, title: str, options: dict[str, Any]) -> Fields:
        return self._share(name, title, options) or self._call(name, title, options)

    def _share(self, name: str, title: str, options: dict[str, Any]) -> Fields | None:
        return self._dispatcher.share(title, lambda compute: compute(name, options))

    def _call(self, name: str, title: str, options: dict[str, Any], **parameters: Any) -> Fields:
        query = statement(f"measures/{name}")
        (row,) = self._dispatcher.call(
            title, query, graph=self._graph, options=options, **parameters
        )
        return dict(row)

    def _columns(
        self,
        measure: str,
        options: dict[str, Any],
        argument: str | None = None,
        *,
        shared: str | None = None,
    ) -> dict[str, VertexValues]:
        """Return the columns of a per-vertex measure, by their names.

        `shared` is the measure's name for sharing it among replicas; None if it cannot be shared.
        """
        title = measure.capitalize()
        row = self._share(shared, title, options) if shared else None
        row = row or self._call("columns", title, options, measure=measure, argument=argument)
        ids, columns = row["vertices"], row["columns"]
        vertices = (
            np.array(ids, dtype=object) if isinstance(ids, list) else np.frombuffer(ids, "<i8")
        )
        return {
            column["name"]: VertexValues(
                vertices,
                np.frombuffer(column["values"], "<f8").astype(
                    np.int64 if column["whole"] else float
                ),
            )
            for column in columns
        }


def _overview(compute: Compute, options: dict[str, Any]) -> Fields:
    """Return the fields of `workbench.stats`, computed from measures that replicas can share."""

    def extremes(config: dict[str, Any]) -> dict[str, Any]:
        return {name: compute(name, config)[name] for name in ("radius", "diameter")}

    counts, whole = compute("counts", options), extremes(options)
    connected = counts["largest"]["vertices"] == counts["vertices"]
    largest = whole if connected else extremes(options | {"scope": "largest"})
    # Weights change no triangle, but leaving them out would need a second projection.
    return {
        **counts,
        **whole,
        **compute("triangles", options),
        "largest": counts["largest"] | largest,
    }


def _options(options: Options) -> dict[str, Any]:
    """Return the options that are not defaults, since a procedure refuses any it cannot use."""
    default = vars(Options())
    return {name: value for name, value in vars(options).items() if value != default[name]}
