"""Timing the measures of one engine on one graph."""

from dataclasses import replace
from functools import partial
from operator import methodcaller
from typing import Any

from workbench_comparisons.engines.handles import InMemoryGraph
from workbench_comparisons.engines.registry import EngineSpec
from workbench_comparisons.engines.services import Services
from workbench_comparisons.experiment import Experiment
from workbench_comparisons.results import Cell, Sample, Setup
from workbench_comparisons.runner import timing
from workbench_comparisons.runner.measure_request import MeasureRequest
from workbench_comparisons.runner.memory import PeakMemory
from workbench_comparisons.runner.process import CellError, EngineProcess
from workbench_comparisons.runner.staging import Staging
from workbench_comparisons.runner.worker import GraphToLoad, GraphToSend, ProjectionRequest
from workbench_comparisons.runner.workload import Workload
from workbench_cypher.errors import WorkbenchError
from workbench_cypher.extras import install_command
from workbench_cypher.measures.engine import Options
from workbench_cypher.measures.parameters import HOP_PLOT_SAMPLES, Sampling
from workbench_cypher.progress import Task

_SETUP_SECONDS = 600
"""The minimum time limit for loading and projection. `timeout` is meant for the measures."""


class EngineRunner:
    """Times one engine on one graph, and restarts its process after a time-out or a crash."""

    def __init__(
        self,
        engine: EngineSpec,
        workers: int | None,
        workload: Workload,
        staging: Staging,
        experiment: Experiment,
        services: Services,
    ) -> None:
        self._engine = engine
        self._workers = workers
        on_members = experiment.replicas and engine.in_neo4j and engine.parallel
        self._members, self._threads = (workers or 1, 1) if on_members else (1, workers)
        self._workload = workload
        self._staging = staging
        self._experiment = experiment
        self._services = services
        self._process: EngineProcess | None = None
        self._projected_for: Options | None = None
        self._loading = 0.0
        self._load_error: CellError | None = None
        self.setup: Setup | None = None
        """The times of loading and projection, known once the engine has first been ready."""

    def close(self) -> None:
        if self._process:
            self._process.close()

    def measure(self, measure: str, task: Task) -> tuple[Cell, Any]:
        """Time a measure, and return its cell with the engine's result, or None if it failed."""
        cell = Cell(self._workload.spec.name, self._engine.name, measure, self._workers, "done")
        request = self._workload.request_for(measure, self._threads)
        if measure == "hop-plot" and self._engine.only_estimates:
            cell.estimate = True
            request = replace(request, sampling=Sampling(HOP_PLOT_SAMPLES, self._experiment.seed))
        try:
            self._require_supported(request)
            return cell, self._time(
                self._prepared_process(request.options, task), request, cell, task
            )
        except CellError as error:
            cell.status, cell.message = error.status, str(error)
            return cell, None

    def _require_supported(self, request: MeasureRequest) -> None:
        engine = self._engine
        if not engine.supports(request.registry_name, request.options):
            kind = "weighted " if request.registry_name in engine.measures else ""
            raise CellError("unsupported", f"It does not compute {kind}{request.measure}.")
        if not engine.installed():
            remedy = f"In a clone of the project, run: {install_command(engine.extra)}"
            raise CellError("not installed", remedy)

    def _prepared_process(self, options: Options, task: Task) -> EngineProcess:
        """Return a process that holds the graph, projected for these options."""
        setup_timeout = max(self._experiment.timeout, _SETUP_SECONDS)
        if self._load_error:
            raise self._load_error
        if self._process is None or self._process.closed:
            task.update(0, None, "loading")
            self._process, self._projected_for = EngineProcess(), None
            try:
                graph, importing = self._graph()
                loading = self._process.load(self._engine, graph, self._services, setup_timeout)
                self._loading = importing + loading
            except CellError as error:
                self.close()
                self._load_error = CellError(error.status, f"While loading: {error}")
                raise self._load_error from None
        if self._projected_for != options:
            task.update(0, None, "building its projection")
            self._projected_for = None
            seconds = self._process.call(ProjectionRequest(options), setup_timeout).seconds
            self._projected_for = options
            self.setup = self.setup or Setup(
                self._workload.spec.name, self._engine.name, self._workers, self._loading, seconds
            )
        return self._process

    def _graph(self) -> tuple[GraphToLoad, float]:
        """Return the graph to load, and the seconds that its import into Neo4j took."""
        copy = InMemoryGraph(self._workload.spec.name, self._workload.graph)
        if not self._engine.in_neo4j:
            return copy, 0.0
        # A selection's database is the user's, so only an engine that needs nodes may write in it.
        if self._workload.spec.selection and self._engine.name == "neo4j":
            return GraphToSend(self._staging.server.connect().address, copy), 0.0
        try:
            return self._staging.ensure_imported(self._members)
        except WorkbenchError as error:
            raise CellError("failed", str(error)) from None

    def _time(self, process: EngineProcess, request: MeasureRequest, cell: Cell, task: Task) -> Any:
        experiment, arguments = self._experiment, (request.registry_name, request.options)
        run = partial(process.call, timeout=experiment.timeout)
        cell.threads = process.call(methodcaller("threads", *arguments), _SETUP_SECONDS).value
        if process.call(methodcaller("searches_every_vertex", *arguments), _SETUP_SECONDS).value:
            task.update(0, None, "trying a few sources")
            order = self._workload.order
            if size := timing.sample_size(run, request, order, experiment):
                cell.projected = Sample(size, len(order))
                request = replace(request, sample=tuple(order[:size]))
        process.memory = PeakMemory(self._computing_pid(process))
        try:
            answer = timing.time_runs(run, request, cell, experiment, task)
        finally:
            process.memory.poll(rescan=True)
            cell.peak_memory = process.memory.bytes
        cell.counters = process.call(methodcaller("counters"), _SETUP_SECONDS).value
        timing.summarise(cell)
        return answer

    def _computing_pid(self, process: EngineProcess) -> int | None:
        """Return the process whose tree does the work, or None if that is the user's system."""
        if self._engine.in_neo4j:
            return self._staging.server.pid()
        return None if self._services.is_external(self._engine.service) else process.pid
