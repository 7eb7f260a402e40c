"""The schema of `results.json`: a comparison's findings, and all that is needed to repeat it."""

from pathlib import Path
from typing import Literal

import msgspec
from msgspec import Struct

from workbench_comparisons.experiment import Experiment
from workbench_cypher.errors import InputError
from workbench_cypher.platforms.files import rename

FORMAT = 2
"""The newest format. It adds a graph's `selection` to format 1, so both are read alike."""
FILE_NAME = "results.json"

Status = Literal["done", "timed out", "failed", "unsupported", "not installed"]


class Machine(Struct):
    """The hardware and the server that a comparison ran on."""

    processor: str
    cores: int
    memory: int
    """In bytes, like every size in this file."""
    system: str
    server: str = ""
    """A description of the Neo4j server that was used; empty if none was."""
    elsewhere: list[str] = []
    """The engines that computed on the user's own PostgreSQL or Spark, of unknown hardware."""


class GraphRecord(Struct):
    """The identity and the size of a graph that was compared."""

    name: str
    source: str
    """The resolved source, with a generator's seed and every default filled in."""
    seed: int | None
    fingerprint: str
    directed: bool
    weighted: bool
    vertices: int
    edges: int
    series: str = ""
    eccentricities: list[tuple[float, int]] = []
    """Pairs of eccentricity and vertex count; if weighted, at most 50 bins by lower edge."""


class Setup(Struct):
    """The time that an engine spent on a graph before it computed any measure."""

    graph: str
    engine: str
    workers: int | None
    loading: float
    """In seconds, like every time in this file. Loading includes an import into Neo4j."""
    projection: float
    """The time of the first projection, which builds the structure that is computed on."""


class Sample(Struct):
    """The size of a sample of source vertices: `sources` out of `of`."""

    sources: int
    of: int


class Verification(Struct):
    """How much of a cell's answer other engines have confirmed."""

    extent: Literal["full", "sample", "estimate", "none"] = "none"
    checked: int = 0
    of: int = 0
    against: list[str] = []
    """The engines that confirmed the answer."""
    error: float | None = None
    """For an estimate, the relative error of its effective diameter."""


class Cell(Struct):
    """One measure of one graph by one engine."""

    graph: str
    engine: str
    measure: str
    workers: int | None
    """None for the engine's default."""
    status: Status
    message: str = ""
    """The reason for a status other than "done"."""
    warm_ups: list[float] = []
    runs: list[float] = []
    """The times of computing alone, as measured. An extrapolated cell has its sample's times."""
    projected: Sample | None = None
    """The sample that the time was extrapolated from; None if it was measured in full."""
    mean: float | None = None
    """The mean time of the whole measure, scaled up from the sample if there is one."""
    deviation: float | None = None
    answer: float | None = None
    """The result, if the measure is one number and was computed in full."""
    effective_diameter: float | None = None
    """Set only for a hop plot."""
    estimate: bool = False
    """Whether the engine's answer is an estimate."""
    summary: str = ""
    """The answer in a few words."""
    verification: Verification = msgspec.field(default_factory=Verification)
    peak_memory: int | None = None
    """The peak resident memory of the processes that computed; for Neo4j, of the server."""
    threads: int | None = None
    """The number of threads that the engine could use."""
    counters: dict[str, float] = {}
    """The last run's `rounds`, `shuffled_bytes` and `spilled_bytes`, where known."""

    @property
    def extrapolated(self) -> bool:
        """Whether `mean` was scaled up from a sample of sources."""
        return self.projected is not None


class Disagreement(Struct):
    graph: str
    measure: str
    engines: list[str]
    example: str


class Omission(Struct):
    """A graph of the experiment that could not be read."""

    graph: str
    reason: str


class Results(Struct, kw_only=True):
    format: int = 1
    experiment: Experiment
    started: str
    """ISO 8601, in UTC."""
    complete: bool = False
    machine: Machine
    versions: dict[str, str] = {}
    graphs: list[GraphRecord] = []
    omitted: list[Omission] = []
    setups: list[Setup] = []
    cells: list[Cell] = []
    disagreements: list[Disagreement] = []
    previous: "Results | None" = None
    """For a rerun, the results that it repeats."""


class _Versioned(Struct):
    format: int


def format_for(experiment: Experiment) -> int:
    """Return the oldest format that holds the experiment, which the most releases can read."""
    return 2 if any(graph.selection for graph in experiment.graphs) else 1


def load(path: Path) -> Results:
    try:
        data = path.read_bytes().removeprefix(b"\xef\xbb\xbf")
        version = msgspec.json.decode(data, type=_Versioned).format
        if version > FORMAT:
            raise InputError(
                f"{path} has format {version}, and this release reads up to {FORMAT}.\n"
                "Upgrade the workbench."
            )
        return msgspec.json.decode(data, type=Results)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.\nCheck the path.") from None
    except (msgspec.DecodeError, UnicodeDecodeError) as error:
        raise InputError(
            f"{path} is not a comparison's results: {error}.\n"
            f"Give the {FILE_NAME} that `workbench compare` wrote."
        ) from None


def save(results: Results, path: Path) -> None:
    """Write the results atomically: an interruption leaves the old file or the new one."""
    partial = path.with_name(f".{path.name}.partial")
    partial.write_bytes(msgspec.json.format(msgspec.json.encode(results), indent=1) + b"\n")
    rename(partial, path)
