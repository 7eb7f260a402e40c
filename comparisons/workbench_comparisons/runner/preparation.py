"""The checks before anything is timed: that the inputs can be read, and have not changed."""

from collections.abc import Callable
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

from workbench_comparisons import inputs
from workbench_comparisons.engines.registry import EngineSpec, engine_spec, missing_engines
from workbench_comparisons.engines.services import Services
from workbench_comparisons.experiment import Experiment, GraphSpec
from workbench_comparisons.results import GraphRecord, Omission, Results, format_for
from workbench_comparisons.runner.machine import describe_machine, software_versions
from workbench_comparisons.runner.staging import Server, clear_abandoned
from workbench_comparisons.runner.workload import Workload
from workbench_comparisons.selections import read_selection
from workbench_cypher.errors import ConflictError, InputError, UnsupportedError, WorkbenchError
from workbench_cypher.progress import Progress
from workbench_importers.edges.edge_list import EdgeList
from workbench_importers.edges.fingerprint import fingerprint


def engines_for(spec: GraphSpec, experiment: Experiment) -> list[EngineSpec]:
    return [engine_spec(name) for name in spec.engines or experiment.engines]


def prepare(
    experiment: Experiment,
    server: Server,
    services: Services,
    progress: Progress,
    *,
    data: Path | None,
    earlier: Results | None,
    omit_unreadable: bool,
    saved_copy: Callable[[str], EdgeList | None] | None = None,
) -> tuple[Results, list[Workload]]:
    """Read every graph into memory, and return results with no cells yet and the workloads.

    A graph of the `earlier` results must be unchanged. Any other graph that cannot be read is
    omitted if `omit_unreadable`. A selection is read only if `saved_copy` has no graph of its name.
    """
    specs = experiment.graphs
    named = [engine for spec in specs for engine in engines_for(spec, experiment)]
    services.check_used([engine.service for engine in named])
    if not any(engine.installed() for engine in named):
        raise UnsupportedError("\n".join(missing_engines(named)))
    for advice in missing_engines(named):
        progress.note(advice)
    before = {record.name: record for record in earlier.graphs} if earlier else {}
    workloads, records, omitted = [], [], []
    for spec in specs:
        try:
            if spec.selection:
                saved = saved_copy(spec.name) if saved_copy else None
                graph = saved or read_selection(spec, server.selected)
            else:
                graph = inputs.read_graph(spec, server.connect, data, progress)
        except WorkbenchError as error:
            if spec.name in before or not omit_unreadable:
                raise
            progress.note(f"Leaving out {spec.name}. {error}")
            omitted.append(Omission(spec.name, str(error)))
            continue
        workload = Workload(spec, replace(graph, attributes={}), experiment.scope, experiment.seed)
        workloads.append(workload)
        records.append(_record(workload))
        if spec.name in before:
            _require_unchanged(before[spec.name], records[-1], spec)
    if not workloads:
        raise InputError(
            "None of the experiment's graphs could be had.\n"
            "Put their files in one folder, and name it with --data."
        )
    engines = [engine for work in workloads for engine in engines_for(work.spec, experiment)]
    used = server if any(engine.in_neo4j for engine in engines) else None
    if used:
        connection = used.connect()
        which = "the managed server" if used.managed else "your server"
        progress.note(
            f"Using {which}: Neo4j {connection.server_version()} at {connection.address.uri}"
        )
        if experiment.replicas:
            used.first_members(max(experiment.workers))
        for member in used.members():
            clear_abandoned(member)
    results = Results(
        format=format_for(experiment),
        experiment=experiment,
        started=datetime.now(UTC).isoformat(timespec="seconds"),
        machine=describe_machine(engines, used, services),
        versions=software_versions(engines, used),
        graphs=records,
        omitted=omitted,
    )
    return results, workloads


def carry_over(resumed: Results, results: Results) -> None:
    """Copy an interrupted run's cells into `results`, or raise if the times are not comparable."""
    then, now = (
        {"the processor": f"{r.machine.processor} with {r.machine.cores} cores", **r.versions}
        for r in (resumed, results)
    )
    for name in then:
        if now.get(name, then[name]) != then[name]:
            raise ConflictError(
                f"When this comparison began, {name} was {then[name]}; now it is {now[name]}.\n"
                "Their times do not belong in one report. Start again, with --rerun."
            )
    if resumed.machine.elsewhere != results.machine.elsewhere:
        names = ", ".join(sorted({*resumed.machine.elsewhere} ^ {*results.machine.elsewhere}))
        raise ConflictError(
            f"When this comparison began, {names} computed on another system.\n"
            "Give --dsn and --spark-master as they were, or start again, with --rerun."
        )
    results.started, results.previous = resumed.started, resumed.previous
    results.setups, results.cells = resumed.setups, resumed.cells


def _record(workload: Workload) -> GraphRecord:
    spec, graph = workload.spec, workload.graph
    return GraphRecord(
        name=spec.name,
        source=spec.source,
        seed=inputs.seed_of(spec),
        fingerprint=fingerprint(graph),
        directed=graph.directed,
        weighted=spec.weighted,
        vertices=graph.vertex_count,
        edges=graph.edge_count,
        series=spec.series,
    )


def _require_unchanged(old: GraphRecord, new: GraphRecord, spec: GraphSpec) -> None:
    if old.fingerprint != new.fingerprint:
        then, now = (
            f"{g.vertices:,} vertices, {g.edges:,} edges and the fingerprint {g.fingerprint[:12]}"
            for g in (old, new)
        )
        if spec.selection:
            raise InputError(
                f"The data of {spec.name} has changed: it had {then}, and now has {now}.\n"
                "Nothing was timed. Compare it afresh. To repeat a comparison of data that "
                "changes, or of a query that uses chance, export it and compare the file."
            )
        raise InputError(
            f"{new.source} has changed: it had {then}, and now has {now}.\n"
            "Nothing was timed. Restore it, or compare it afresh."
        )
