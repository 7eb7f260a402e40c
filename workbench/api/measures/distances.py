"""The measures of distance: eccentricities and their extremes, paths and the hop plot."""

from typing import Unpack, overload

from workbench.api.measures.running import Measurable, MeasureKeywords, UnweightedKeywords
from workbench.api.names import by_id_or_name, one_run
from workbench_cypher.errors import UsageError
from workbench_cypher.measures.parameters import (
    HOP_PLOT_SAMPLES,
    PATH_LIMIT,
    Sampling,
    check_integer,
)
from workbench_cypher.measures.results import (
    BoundedDiameter,
    BoundedRadius,
    Diameter,
    Distance,
    HopPlot,
    Radius,
    ShortestPath,
    ShortestPaths,
    Vertex,
    VertexValues,
)


class DistanceMeasures(Measurable):
    """The measuring methods that are based on shortest paths.

    A vertex is given by its id, or by its name if no id matches. Results hold ids.
    """

    @overload
    def eccentricity(
        self, vertex: None = None, **keywords: Unpack[MeasureKeywords]
    ) -> VertexValues: ...

    @overload
    def eccentricity(self, vertex: Vertex, **keywords: Unpack[MeasureKeywords]) -> Distance: ...

    def eccentricity(
        self, vertex: Vertex | None = None, **keywords: Unpack[MeasureKeywords]
    ) -> VertexValues | Distance:
        """Return the greatest distance to a reachable vertex, for every vertex or for one.

        >>> graph.eccentricity()["Valjean"], graph.eccentricity("Myriel")
        (3, 4)
        """
        values = eccentricity_rows(self, vertex, **keywords)
        return values if vertex is None else next(iter(values.values()))

    @overload
    def radius(self, *, timeout: None = None, **keywords: Unpack[MeasureKeywords]) -> Radius: ...

    @overload
    def radius(self, *, timeout: float, **keywords: Unpack[MeasureKeywords]) -> BoundedRadius: ...

    def radius(
        self, *, timeout: float | None = None, **keywords: Unpack[MeasureKeywords]
    ) -> Radius:
        """Return the least eccentricity among vertices that reach another.

        After `timeout` seconds the work stops, `value` is None, and `lower` and `upper` bound it.

        >>> graph.radius().value
        3
        """
        if timeout is not None:
            return self._run_bounded(
                timeout,
                "radius",
                lambda engine, options: engine.bounded_radius(timeout, options),
                keywords,
            )
        with self._open_engine("radius", **keywords) as (engine, options):
            return engine.radius(options)

    @overload
    def diameter(
        self, *, timeout: None = None, **keywords: Unpack[MeasureKeywords]
    ) -> Diameter: ...

    @overload
    def diameter(
        self, *, timeout: float, **keywords: Unpack[MeasureKeywords]
    ) -> BoundedDiameter: ...

    def diameter(
        self, *, timeout: float | None = None, **keywords: Unpack[MeasureKeywords]
    ) -> Diameter:
        """Return the greatest eccentricity.

        After `timeout` seconds the work stops, `value` is None, and `lower` and `upper` bound it.

        >>> graph.diameter(weighted=True).value
        14.0
        >>> found = graph.diameter(timeout=60)
        >>> found.value, found.lower, found.upper, found.timed_out
        (5, 5, 5, False)
        """
        if timeout is not None:
            return self._run_bounded(
                timeout,
                "diameter",
                lambda engine, options: engine.bounded_diameter(timeout, options),
                keywords,
            )
        with self._open_engine("diameter", **keywords) as (engine, options):
            return engine.diameter(options)

    def center(self, **keywords: Unpack[MeasureKeywords]) -> VertexValues:
        """Return the vertices whose eccentricity is the radius, each with that eccentricity.

        >>> graph.center(weighted=True)
        {'Valjean': 7.0}
        """
        with self._open_engine("center", **keywords) as (engine, options):
            return engine.center(options)

    def periphery(self, **keywords: Unpack[MeasureKeywords]) -> VertexValues:
        """Return the vertices whose eccentricity is the diameter, each with that eccentricity.

        >>> "Napoleon" in graph.periphery()
        True
        """
        with self._open_engine("periphery", **keywords) as (engine, options):
            return engine.periphery(options)

    def path(
        self, source: Vertex, target: Vertex, **keywords: Unpack[MeasureKeywords]
    ) -> ShortestPath:
        """Return a shortest path from `source` to `target`, each an id or a name.

        >>> graph.path("Napoleon", "Valjean")
        ShortestPath(distance=2, path=['Napoleon', 'Myriel', 'Valjean'])
        """
        with one_run(self) as same, same._open_engine("path", **keywords) as (engine, options):
            return by_id_or_name(same, lambda a, b: engine.path(a, b, options), source, target)

    def paths(
        self,
        source: Vertex,
        target: Vertex,
        *,
        limit: int = PATH_LIMIT,
        **keywords: Unpack[MeasureKeywords],
    ) -> ShortestPaths:
        """Return all the shortest paths, or `limit` of them if there are more.

        >>> found = graph.paths("Napoleon", "Brujon", limit=2)
        >>> found.distance, len(found.paths), found.truncated
        (4, 2, True)
        """
        check_integer("limit", limit, 1)
        with one_run(self) as same, same._open_engine("all-paths", **keywords) as (engine, options):
            return by_id_or_name(
                same, lambda a, b: engine.paths(a, b, limit, options), source, target
            )

    def distances(self, source: Vertex, **keywords: Unpack[MeasureKeywords]) -> VertexValues:
        """Return the distance to each vertex that `source` reaches, itself included.

        >>> graph.distances("Napoleon")["Cosette"]
        3
        """
        with one_run(self) as same, same._open_engine("distances", **keywords) as (engine, options):
            return by_id_or_name(same, lambda start: engine.distances(start, options), source)

    def hop_plot(
        self,
        *,
        approximate: bool = False,
        samples: int | None = None,
        seed: int | None = None,
        **keywords: Unpack[UnweightedKeywords],
    ) -> HopPlot:
        """Return the ordered pairs at each distance, the mean distance and the effective diameter.

        With `approximate`, the plot is estimated from `samples` sources (1,024), drawn by `seed`
        (0), and `error` holds the standard errors.

        >>> plot = graph.hop_plot()
        >>> plot.hops[0], round(plot.effective_diameter, 2)
        (Hop(distance=1, pairs=508), 3.33)
        >>> graph.hop_plot(approximate=True, samples=20).error.samples
        20
        """
        if dict(keywords).get("weighted"):
            raise UsageError("A hop plot counts hops, not weights.\nLeave weighted out.")
        sampling = None
        if approximate:
            sampling = Sampling(HOP_PLOT_SAMPLES if samples is None else samples, seed or 0)
        elif samples is not None or seed is not None:
            raise UsageError(
                "An exact hop plot takes no samples or seed.\n"
                "Leave them out, or ask for an estimate with --approximate."
            )
        measure = "approximate-hop-plot" if approximate else "hop-plot"
        with self._open_engine(measure, **keywords) as (engine, options):
            return engine.hop_plot(options, sampling)


def eccentricity_rows(
    graph: DistanceMeasures, vertex: Vertex | None, **keywords: Unpack[MeasureKeywords]
) -> VertexValues:
    """Return every vertex's eccentricity, or that of one vertex under its stored id."""
    with one_run(graph) as same, same._open_engine("eccentricity", **keywords) as (engine, options):
        if vertex is None:
            return engine.eccentricity(options)
        return by_id_or_name(same, lambda one: engine.eccentricity_of(one, options), vertex)
