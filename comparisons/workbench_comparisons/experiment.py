"""The specification of a comparison, as a TOML file and `results.json` hold it."""

from typing import Annotated, Any

from msgspec import UNSET, Meta, Struct, UnsetType

from workbench_cypher.measures.engine import Scope

DEFAULT_ENGINES = ("neo4j", "networkx")
DEFAULT_MEASURES = ("eccentricity", "radius", "diameter", "triangles", "paths")


class StrictStruct(Struct, frozen=True, forbid_unknown_fields=True):
    """The base of an experiment's tables, in which a misspelt key is an error."""


class SelectionSpec(StrictStruct, frozen=True):
    """The user's own data: a query with its parameters, or else labels and types."""

    labels: tuple[str, ...] = ()
    types: tuple[str, ...] = ()
    query: str | None = None
    parameters: dict[str, Any] = {}
    id_property: str | None = None
    weight_property: str | None = None


class GraphSpec(StrictStruct, frozen=True):
    """One graph of an experiment: its source, and how to read and measure it."""

    source: str
    """A file, `snap:NAME`, `stored:NAME`, or a generator such as `gnm:vertices=9,edges=20`."""
    name: str = ""
    """Derived from the source if empty."""
    directed: bool | None = None
    weighted: bool = False
    """Whether distances add up weights."""
    series: str = ""
    """The graphs that share a series are drawn in one chart of time against size."""
    measures: tuple[str, ...] = ()
    """If not empty, these replace the experiment's measures for this graph."""
    engines: tuple[str, ...] = ()
    """If not empty, these replace the experiment's engines for this graph."""
    weight_column: str | None = None
    """A file's column of weights, by name or by number from 1, if its format names none."""
    selection: SelectionSpec | UnsetType = UNSET
    """What to read in place of `source`. JSON omits it when unset, as format 1 requires."""


class Published(StrictStruct, frozen=True):
    """A figure from a paper: a time on other hardware, an answer, or both."""

    graph: str
    measure: str
    citation: str
    system: str = ""
    hardware: str = ""
    seconds: float | None = None
    unfinished: bool = False
    """Whether the authors stopped the run after `seconds`."""
    answer: float | None = None


class Target(StrictStruct, frozen=True):
    """A speed target: `engine` must be `ratio` times as fast as the fastest of `against`."""

    measure: str
    graphs: tuple[str, ...]
    against: tuple[str, ...]
    ratio: float
    engine: str = "neo4j"


class Experiment(StrictStruct, frozen=True):
    """The graphs, engines and measures of a comparison, and its rules for timing."""

    graphs: tuple[GraphSpec, ...]
    title: str = ""
    description: str = ""
    engines: tuple[str, ...] = DEFAULT_ENGINES
    measures: tuple[str, ...] = DEFAULT_MEASURES
    scope: Scope = "all"
    runs: int = 3
    once_above: Annotated[float, Meta(ge=0)] | None = None
    """A first run that takes more than this many seconds is not repeated."""
    warm_ups: int = 1
    workers: tuple[int, ...] = ()
    """The worker counts to time each parallel engine with. If empty, it runs once on all cores."""
    replicas: bool = False
    """Whether each worker of `neo4j` is a member that computes on one thread."""
    timeout: float = 120
    """The time limit for one run, in seconds."""
    project_above: float = 10
    """An all-sources run that would take more seconds is extrapolated from a sample."""
    seed: int = 0
    """The seed for the sampled sources and for the endpoints of paths."""
    scale: float = 1
    """The factor by which the generated graphs were shrunk; their sources have it applied."""
    published: tuple[Published, ...] = ()
    targets: tuple[Target, ...] = ()
