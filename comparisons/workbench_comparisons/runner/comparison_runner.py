"""The main loop of a comparison: graph by graph, engine by engine, saved after every cell."""

from contextlib import closing
from dataclasses import replace

from workbench_comparisons.engines.registry import EngineSpec
from workbench_comparisons.engines.services import Services
from workbench_comparisons.report.formatting import engine_label, format_outcome
from workbench_comparisons.results import Cell, Results
from workbench_comparisons.runner import answers, witnesses
from workbench_comparisons.runner.cross_check import Answered, cross_check
from workbench_comparisons.runner.engine_runner import EngineRunner
from workbench_comparisons.runner.folder import ResultsFolder
from workbench_comparisons.runner.preparation import engines_for
from workbench_comparisons.runner.staging import Server, Staging
from workbench_comparisons.runner.workload import Workload
from workbench_cypher.measures.results import HopPlot
from workbench_cypher.progress import Progress


class ComparisonRunner:
    """Times and cross-checks the cells that the results still lack."""

    def __init__(
        self,
        results: Results,
        folder: ResultsFolder,
        server: Server,
        services: Services,
        progress: Progress,
    ) -> None:
        self._results = results
        self._experiment = results.experiment
        self._folder = folder
        self._server = server
        self._services = services
        self._progress = progress
        self._total = 0

    def run(self, workloads: list[Workload]) -> None:
        results = self._results
        # A cell whose answer is lost could verify no other, so it is timed again.
        results.cells = [
            c for c in results.cells if c.status != "done" or self._folder.load_answer(c)
        ]
        self._total = sum(len(self._configurations(w)) * len(self._measures(w)) for w in workloads)
        for workload in workloads:
            for measure in self._measures(workload):
                self._cross_check(workload, measure)
        for workload in workloads:
            if workload.spec.selection:
                self._folder.save_copy(workload.spec.name, workload.graph)
        self._folder.save(results)
        members = max(self._experiment.workers) if self._experiment.replicas else 1
        for workload in workloads:
            with closing(Staging(self._server, workload.graph, members)) as staging:
                for engine, workers in self._configurations(workload):
                    runner = EngineRunner(
                        engine, workers, workload, staging, self._experiment, self._services
                    )
                    with closing(runner):
                        self._run_engine(runner, workload, engine.name, workers)
        results.complete = True
        self._folder.save(results)

    def _configurations(self, workload: Workload) -> list[tuple[EngineSpec, int | None]]:
        """Return each engine to time, once for each of its worker counts."""
        counts = self._experiment.workers
        return [
            (engine, workers)
            for engine in engines_for(workload.spec, self._experiment)
            for workers in (counts if counts and engine.parallel else [None])
        ]

    def _measures(self, workload: Workload) -> tuple[str, ...]:
        return workload.spec.measures or self._experiment.measures

    def _run_engine(
        self, runner: EngineRunner, workload: Workload, engine: str, workers: int | None
    ) -> None:
        results, key = self._results, (workload.spec.name, engine, workers)
        done = {c.measure for c in results.cells if (c.graph, c.engine, c.workers) == key}
        for measure in self._measures(workload):
            if measure in done:
                continue
            engine_name = engine_label(Cell(workload.spec.name, engine, measure, workers, "done"))
            position = f"[{len(results.cells) + 1}/{self._total}]"
            title = f"{position} {workload.spec.name}, {measure}, {engine_name}"
            with self._progress.task(title) as task:
                cell, result = runner.measure(measure, task)
            if cell.status == "done":
                self._record(cell, result, workload)
            set_up = any((s.graph, s.engine, s.workers) == key for s in results.setups)
            if runner.setup and not set_up:
                results.setups.append(runner.setup)
            results.cells.append(cell)
            self._cross_check(workload, measure)
            self._folder.save(results)
            if cell.status != "not installed":  # The user was told once, at the start.
                self._progress.note(f"{title}: {format_outcome(cell)}. {cell.message}".rstrip(". "))

    def _record(self, cell: Cell, result: object, workload: Workload) -> None:
        """Summarise the result in the cell, check its witnesses, and save its answer."""
        answer = answers.normalised(cell.measure, result, workload, sampled=cell.extrapolated)
        defect = answer.defect or witnesses.defect(cell.measure, result, workload)
        cell.answer = answers.single_number(cell.measure, answer)
        cell.summary = answers.summary(cell.measure, answer)
        if isinstance(result, HopPlot) and result.effective_diameter is not None:
            cell.effective_diameter = result.effective_diameter
            cell.summary += f", 90% within {result.effective_diameter:.2f}"
        if cell.estimate:
            cell.summary = f"about {cell.summary}"
        self._folder.save_answer(cell, replace(answer, defect=defect))

    def _cross_check(self, workload: Workload, measure: str) -> None:
        """Recompute the verifications and all else that follows from one measure's answers."""
        results, key = self._results, (workload.spec.name, measure)
        answered: list[Answered] = [
            (cell, answer)
            for cell in results.cells
            if (cell.graph, cell.measure) == key and cell.status == "done"
            if (answer := self._folder.load_answer(cell))
        ]
        results.disagreements = [d for d in results.disagreements if (d.graph, d.measure) != key]
        if disagreement := cross_check(answered, workload):
            results.disagreements.append(disagreement)
        complete = [(cell, answer) for cell, answer in answered if not answer.sampled]
        if measure == "eccentricity" and complete:
            _, best = max(complete, key=lambda pair: len(pair[0].verification.against))
            record = next(record for record in results.graphs if record.name == key[0])
            record.eccentricities = answers.distribution(best, weighted=record.weighted)
