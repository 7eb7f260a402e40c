"""The registry of measures. The engines', the CLI's and the runner's lists all follow from it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal


@dataclass(frozen=True)
class Measure:
    """A measure that an engine can declare, and the facts about it that hold on every engine."""

    name: str
    command: str
    """The command that computes it."""
    compared_as: str | None = None
    """Its name in `compare --measures`; None if a comparison cannot time it."""
    uses_weights: bool = True
    """Whether edge weights can change its result."""
    takes_scope: bool = True
    per_vertex: bool = False
    """Whether its result has a value for each vertex, which `--write-property` can store."""
    columns: tuple[str, ...] = ()
    """The columns that it can add to a table of all vertices, for which it needs no argument."""
    from_eccentricities: bool = False
    """Whether its result follows from the eccentricities of all vertices."""
    all_sources: bool = False
    """Whether its textbook method searches from every vertex."""
    misleads_if_disconnected: bool = False
    """Whether small components distort it, so that the CLI should suggest `--scope largest`."""
    runs_on: Literal["one thread", "one server", "all replicas"] = "all replicas"
    """How far the plugin can parallelise it."""


_from_eccentricities = partial(
    Measure, from_eccentricities=True, all_sources=True, misleads_if_disconnected=True
)
_single_search = partial(Measure, runs_on="one thread")
_unweighted = partial(Measure, uses_weights=False)


def _centrality(name: str, **facts: Any) -> Measure:
    return Measure(name, "centrality", name, per_vertex=True, columns=(name,), **facts)


# The commands and the measures of a comparison are listed to users in this order.
MEASURES = {
    measure.name: measure
    for measure in (
        Measure("stats", "stats", takes_scope=False),
        _from_eccentricities(
            "eccentricity",
            "eccentricity",
            "eccentricity",
            per_vertex=True,
            columns=("eccentricity",),
        ),
        _from_eccentricities("center", "eccentricity", per_vertex=True),
        _from_eccentricities("periphery", "eccentricity", per_vertex=True),
        _from_eccentricities("radius", "radius", "radius"),
        _from_eccentricities("diameter", "diameter", "diameter"),
        _single_search("path", "path", "paths"),
        _single_search("all-paths", "path"),
        _single_search("distances", "distances", "distances", per_vertex=True),
        _unweighted("hop-plot", "hop-plot", "hop-plot", all_sources=True),
        _unweighted("approximate-hop-plot", "hop-plot", runs_on="one server"),
        _unweighted("triangles", "triangles", "triangles"),
        _unweighted(
            "triangles-per-vertex",
            "triangles",
            per_vertex=True,
            columns=("triangles", "clustering"),
        ),
        _unweighted("clustering", "clustering", "clustering"),
        _unweighted(
            "components",
            "components",
            "components",
            per_vertex=True,
            columns=("component",),
            runs_on="one server",
        ),
        _centrality("degree", uses_weights=False, runs_on="one server"),
        _centrality("closeness", all_sources=True, misleads_if_disconnected=True),
        _centrality("harmonic", all_sources=True),
        _centrality("betweenness", all_sources=True),
        Measure("sampled-betweenness", "centrality", per_vertex=True),
        _centrality("pagerank", runs_on="one server"),
    )
}


def _names(test: Callable[[Measure], bool]) -> frozenset[str]:
    return frozenset(name for name, measure in MEASURES.items() if test(measure))


ALL_MEASURES = frozenset(MEASURES)
FROM_ECCENTRICITIES = _names(lambda measure: measure.from_eccentricities)
ALL_SOURCES = _names(lambda measure: measure.all_sources)
CENTRALITIES = tuple(
    name
    for name, measure in MEASURES.items()
    if measure.command == "centrality" and not name.startswith("sampled-")
)
"""The kinds of centrality. An estimate from a sample is not a kind of its own."""
COMPARED = {measure.compared_as: measure for measure in MEASURES.values() if measure.compared_as}
"""The measures that a comparison can time, by their names in `compare --measures`."""
COMMANDS = {
    command: tuple(measure for measure in MEASURES.values() if measure.command == command)
    for command in (measure.command for measure in MEASURES.values())
}
"""The measures of each measuring command."""
COLUMNS = {column: measure for measure in MEASURES.values() for column in measure.columns}
"""The measure behind each column that a table of all vertices can have."""
