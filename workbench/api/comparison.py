"""A comparison from end to end: choosing the experiment, running it, and writing its report."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import msgspec

from workbench.api.deployment import Deployment
from workbench.api.graph import Graph
from workbench.api.queried import QueriedGraph
from workbench.api.unstored import UnstoredGraph
from workbench_comparisons import results
from workbench_comparisons.engines.services import UNSPECIFIED, Services
from workbench_comparisons.experiment import Experiment, GraphSpec
from workbench_comparisons.inputs import STORED
from workbench_comparisons.results import Results
from workbench_comparisons.runner import plan
from workbench_comparisons.runner.comparison_runner import ComparisonRunner
from workbench_comparisons.runner.folder import ResultsFolder
from workbench_comparisons.runner.plan import Overrides
from workbench_comparisons.runner.preparation import carry_over, prepare
from workbench_comparisons.runner.staging import Server
from workbench_comparisons.selections import spec_of
from workbench_comparisons.studies import load_experiment
from workbench_cypher.errors import ConflictError, InputError, UsageError
from workbench_cypher.platforms.console import shell_words
from workbench_cypher.progress import Progress
from workbench_cypher.storage.catalog import Catalog


@dataclass(frozen=True, kw_only=True)
class Request:
    """The arguments of `workbench compare`."""

    sources: Sequence[str | GraphSpec]
    out: Path
    overrides: Overrides
    services: Services = UNSPECIFIED
    experiment: str | Experiment | None = None
    scale: float | None = None
    rerun: Path | None = None
    data: Path | None = None
    resume: bool = False
    replace: bool = False


def source_of(given: str | Path | Graph, deployment: Callable[[], Deployment]) -> str | GraphSpec:
    """Return a source of a request. A graph must be in the database that the comparison uses."""
    if not isinstance(given, Graph):
        return str(given)
    if isinstance(given, UnstoredGraph):
        raise UsageError(
            f"{given.name} is not in Neo4j, so a comparison could not be run again.\n"
            "Give the path of its file, or import it first."
        )
    source: str | GraphSpec
    if isinstance(given, QueriedGraph):
        servers, source = [given._query.connection], spec_of(given._query.selection)
    else:
        servers, target = given._deployment.connections(), given._target
        source = STORED + target if isinstance(target, str) else spec_of(target)
    if {s.address for s in servers}.isdisjoint(s.address for s in deployment().connections()):
        raise UsageError(
            f"{given.name} comes from another connection's database.\n"
            "Call compare on the workbench that gave the graph."
        )
    return source


def compare(request: Request, server: Server, progress: Progress) -> tuple[Results, Path]:
    """Run the comparison, and return its results and the path of their report."""
    from workbench_comparisons.report import write_report

    _check(request)
    folder = ResultsFolder(request.out)
    resumed = _results_to_resume(request, folder)
    repeated = results.load(_results_file(request.rerun)) if request.rerun else None
    experiment = _experiment(request, repeated or resumed, server)
    if resumed and resumed.experiment != experiment:
        differing = _differing_fields(resumed.experiment, experiment)
        raise ConflictError(
            f"{folder.results_file} is of a comparison with other {differing}.\n"
            "To carry on with that one, give only --out and --resume. Else choose another --out."
        )
    if resumed and resumed.complete:
        progress.note(f"{folder.results_file} is complete already.")
        return resumed, write_report(resumed, folder.path)
    found, workloads = prepare(
        experiment,
        server,
        request.services,
        progress,
        data=request.data,
        earlier=resumed or repeated,
        omit_unreadable=not request.sources,
        saved_copy=folder.load_copy if resumed else None,
    )
    if resumed:
        carry_over(resumed, found)
    elif repeated:
        found.previous = msgspec.structs.replace(repeated, previous=None)
    folder.create()
    if request.replace:
        (folder.path / "report.html").unlink(missing_ok=True)  # It shows the old results.
    try:
        ComparisonRunner(found, folder, server, request.services, progress).run(workloads)
    except KeyboardInterrupt:
        flags = ["--data", str(request.data)] if request.data else []
        command = shell_words("workbench", "compare", "--out", str(folder.path), *flags, "--resume")
        progress.note(f"Interrupted. What was finished is saved. To carry on: {command}")
        raise
    with progress.task("Drawing the report"):
        return found, write_report(found, folder.path)


def _check(request: Request) -> None:
    given = sum(map(bool, (request.sources, request.experiment, request.rerun)))
    if given > 1:
        raise UsageError(
            "Sources or a selection, --experiment and --rerun each say what to compare.\n"
            "Give only one of them."
        )
    if not given and not request.resume:
        raise UsageError(
            "There is nothing to compare.\nGive a file, snap:NAME, a stored graph or a generator "
            "such as gnm:vertices=1000,edges=5000; or --label, --type or --query; or --experiment; "
            "or --rerun."
        )
    if request.scale is not None and not request.experiment:
        raise UsageError("--scale shrinks an experiment's graphs.\nGive --experiment, or omit it.")
    if request.resume and request.replace:
        raise UsageError("--resume keeps results, and --replace discards them.\nGive only one.")
    if request.data and not request.data.is_dir():
        raise InputError(f"{request.data} is not a folder.\nGive --data the graphs' folder.")
    if request.out.exists() and not request.out.is_dir():
        raise InputError(f"{request.out} is not a folder.\nChoose another --out.")


def _results_to_resume(request: Request, folder: ResultsFolder) -> Results | None:
    """Return the results to resume, if any. Raise if others would be overwritten unasked."""
    if request.replace or not folder.results_file.exists():
        return None
    if request.resume:
        return results.load(folder.results_file)
    raise ConflictError(
        f"{folder.results_file} holds an earlier comparison.\n"
        "Choose another --out, or pass --resume to carry on with it, or --replace to discard it."
    )


def _results_file(path: Path) -> Path:
    return path / results.FILE_NAME if path.is_dir() else path


def _experiment(request: Request, earlier: Results | None, server: Server) -> Experiment:
    def is_stored(name: str) -> bool:
        return Catalog(server.connect()).find(name) is not None

    if request.sources:
        experiment = plan.from_sources(request.sources, request.overrides, is_stored)
    elif isinstance(request.experiment, Experiment):
        experiment = request.experiment
    elif request.experiment:
        scale = 1 if request.scale is None else request.scale
        experiment = load_experiment(request.experiment, scale)
    elif earlier:
        experiment = earlier.experiment
    else:
        raise InputError(
            f"There is no comparison in {request.out} to resume.\n"
            f"Give --out the folder that holds its {results.FILE_NAME}."
        )
    return plan.validated(plan.with_overrides(experiment, request.overrides))


def _differing_fields(one: Experiment, other: Experiment) -> str:
    names = (name for name in one.__struct_fields__ if getattr(one, name) != getattr(other, name))
    return ", ".join(names).replace("_", " ")
