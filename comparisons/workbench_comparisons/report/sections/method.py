"""How the figures were taken, how to take them again, and what they do not show."""

from workbench_comparisons.experiment import Experiment
from workbench_comparisons.report.document import (
    Block,
    BulletList,
    Command,
    Entry,
    Heading,
    Paragraph,
    Section,
    Table,
    row,
)
from workbench_comparisons.report.formatting import (
    format_bytes,
    format_duration,
    format_number,
    join_names,
    pluralize,
)
from workbench_comparisons.report.grid import BASELINE, Grid, timed
from workbench_comparisons.results import FILE_NAME, Machine


def hardware(machine: Machine) -> str:
    return (
        f"{machine.processor}, {pluralize(machine.cores, 'core')}, {format_bytes(machine.memory)}"
    )


def method(grid: Grid) -> Section:
    results, experiment = grid.results, grid.results.experiment
    text = (
        "Each engine ran in a process of its own, one at a time, and no run reused an answer. "
        "Answers were compared between engines, vertex by vertex where they are per vertex: in "
        "full, or on the sample (k of n) from which an engine's time was extrapolated."
    )
    facts = {
        "Runs": f"{experiment.runs} timed{_single_run_clause(experiment)}",
        "Warm-ups": _warm_ups(grid),
        "Time limit": f"{format_duration(experiment.timeout)} for one run",
        "Extrapolated": "where one search per vertex would take over "
        + f"{format_duration(experiment.project_above)}, or half the time limit",
        "Seed": str(experiment.seed),
        "Scope": "the whole graph" if experiment.scope == "all" else "the largest component",
        "Workers": ", ".join(map(str, experiment.workers)) or "each engine's default",
        "Scale": format_number(experiment.scale) if experiment.scale != 1 else "",
        "Started": results.started,
        "Machine": hardware(results.machine),
        "System": results.machine.system,
        "Server": results.machine.server,
        "Versions": ", ".join(f"{name} {v}" for name, v in sorted(results.versions.items())),
    }
    rows = [row(name, fact) for name, fact in facts.items() if fact]
    blocks: list[Block] = [Paragraph(text), Table([], rows, numeric=False)]
    if results.graphs:
        rows = []
        for graph in results.graphs:
            seed = "" if graph.seed is None else f"seed {graph.seed}, "
            notes = [f"{seed}fingerprint {graph.fingerprint}"]
            rows.append(row(graph.name, Entry(graph.source, notes)))
        blocks += [Heading("Sources"), Table([], rows, numeric=False)]
    blocks += [
        Heading("To run it again"),
        Paragraph(f"{FILE_NAME} holds the whole experiment. An input that has changed is refused."),
        Command(f"workbench compare --rerun {FILE_NAME} --out again"),
    ]
    return Section("method", "Method", blocks)


def _single_run_clause(experiment: Experiment) -> str:
    if experiment.once_above is None or experiment.runs == 1:
        return ""
    return f", or one where the first took over {format_duration(experiment.once_above)}"


def _warm_ups(grid: Grid) -> str:
    asked = grid.results.experiment.warm_ups
    counts = sorted({len(cell.warm_ups) for cell in grid.results.cells if timed(cell)})
    if counts in ([], [asked]):
        return str(asked) if asked else "none"
    taken = " to ".join(dict.fromkeys(map(str, (counts[0], counts[-1]))))
    return (
        f"{taken}, by one rule for every engine: quick work is repeated until its time settles, "
        "and a long run warms itself"
    )


def limits(grid: Grid) -> Section:
    results, experiment = grid.results, grid.results.experiment
    done = list(filter(timed, results.cells))
    unverified = sum(cell.verification.extent == "none" for cell in done)
    cores = results.machine.cores
    points = [
        (
            True,
            f"The times are of one machine with {pluralize(cores, 'core')}, and of "
            f"{pluralize(experiment.runs, 'run')} each{_single_run_clause(experiment)}. "
            "Other work on it would show in them, and a difference within the spread means little.",
        ),
        (
            True,
            "Each engine uses its own best method, so a ratio compares algorithms as well as "
            "implementations. Methods that prune depend on the shape of the graph.",
        ),
        (
            BASELINE in grid.engines and any((cell.threads or 1) > 1 for cell in done),
            "NetworkX computes on one thread, and other engines here on several.",
        ),
        (
            any(cell.extrapolated for cell in done),
            "An extrapolated time assumes that the sampled sources are typical. Its spread is that "
            "of the runs, and does not include the error of sampling.",
        ),
        (
            any(cell.status == "timed out" for cell in results.cells),
            "A time-out gives only a lower bound, on the time and on any ratio made from it.",
        ),
        (
            unverified > 0,
            f"{unverified} of {len(done)} answers had no other engine's to be compared with.",
        ),
        (
            any(engine.startswith("neo4j") for engine in grid.engines),
            "Neo4j's times include the round trip to the server, which dominates the shortest. "
            "Its memory includes what the server kept from earlier work.",
        ),
        (
            any(graph.selection for graph in experiment.graphs),
            "The times of a selection are those of a copy. They leave out reading it from the "
            "database, which can take longer than the measure.",
        ),
        (
            any(engine.startswith("spark") for engine in grid.engines),
            "Spark's start counts as loading. Each of its rounds has a fixed cost, which dominates "
            "on small graphs.",
        ),
        (
            bool(results.machine.elsewhere),
            f"{join_names(results.machine.elsewhere)} computed on a system of the user's own, "
            "whose hardware and memory are not recorded.",
        ),
        (
            max(experiment.workers, default=0) > cores,
            "There were more workers than cores, so the ideal speedup was out of reach.",
        ),
        (
            experiment.scale != 1,
            f"The generated graphs were scaled by {format_number(experiment.scale)}, "
            "so this is not the study at its full size.",
        ),
    ]
    return Section("limits", "Limits", [BulletList([text for holds, text in points if holds])])
