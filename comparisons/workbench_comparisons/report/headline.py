"""What a comparison found, in a sentence or two."""

from msgspec.structs import replace

from workbench_comparisons.report.formatting import format_duration, join_names, pluralize, sanitize
from workbench_comparisons.report.grid import BASELINE, Grid, Ratio, fastest, seconds, timed
from workbench_comparisons.results import Cell, Results


def finding(results: Results) -> str:
    """Return the opening sentence: a disagreement, or who was faster and whether answers agree."""
    grid = Grid(results)
    if results.disagreements:
        first, *others = results.disagreements
        more = f" (and in {pluralize(len(others), 'more case')})" if others else ""
        text = (
            f"The answers of {join_names(first.engines)} disagree on {first.measure} of "
            f"{first.graph}{more}, so the times cannot be relied on"
        )
    elif done := [cell for cell in results.cells if timed(cell)]:
        text = f"{_speeds(grid, done)}; {_agreement(done)}"
    else:
        text = "No engine finished a measure, so there is nothing to compare"
    return sanitize(f"{text}{'' if results.complete else '; the run is incomplete'}.")


def _speeds(grid: Grid, done: list[Cell]) -> str:
    graphs = list(dict.fromkeys(cell.graph for cell in done))
    if len(graphs) == len(grid.graphs) == 2:
        # A count over both would hide which graph the wins and the losses belong to.
        edges = {graph.name: graph.edges for graph in grid.results.graphs}
        larger_first = sorted(graphs, key=lambda graph: -edges.get(graph, 0))
        return "On " + "; on ".join(_speed_on(grid.results, graph) for graph in larger_first)
    where = f"On {graphs[0]}" if len(graphs) == 1 else f"Across {len(graphs)} graphs"
    return f"{where}, {_speed(grid, done)}"


def _speed_on(results: Results, graph: str) -> str:
    cells = [cell for cell in results.cells if cell.graph == graph]
    return f"{graph}, {_speed(Grid(replace(results, cells=cells)), list(filter(timed, cells)))}"


def _speed(grid: Grid, done: list[Cell]) -> str:
    peers = sorted(
        (e for e in grid.engines if e != grid.primary_engine), key=lambda e: e != BASELINE
    )
    for peer in peers:
        if clause := _speed_against(grid, peer):
            return clause + _ranking(grid, {c.engine for c in done} - {grid.primary_engine, peer})
    engines = join_names(dict.fromkeys(cell.engine for cell in done))
    ends = (min(done, key=seconds), max(done, key=seconds))
    times = dict.fromkeys(map(_time, ends))
    return f"{engines} took {' to '.join(times)}{' per measure' * (len(done) > 1)}"


def _speed_against(grid: Grid, peer: str) -> str:
    wins: list[tuple[str, Ratio]] = []
    losses: list[tuple[str, Ratio]] = []
    unfinished = []
    for graph, measure in grid.tasks():
        own = grid.cells(graph, measure, grid.primary_engine)
        ours, theirs = fastest(own), fastest(grid.cells(graph, measure, peer))
        if ours and (ratio := grid.speedup(ours, peer)) and ratio.value >= 1:
            wins.append((measure, ratio))
        elif theirs and (ratio := grid.speedup(theirs, grid.primary_engine)):
            losses.append((measure, ratio))
        elif not ours and any(cell.status in ("failed", "timed out") for cell in own):
            unfinished.append(measure)
    total = len(wins) + len(losses) + len(unfinished)

    def at(measures: list[str]) -> str:
        if len(grid.graphs) == 1 and len(measures) <= 2:
            return f"at {join_names(measures)}"
        if total == 1:
            return f"at {measures[0]}"
        noun = "measures" if len(grid.graphs) == 1 else "measurements"
        if len(measures) < total:
            return f"in {len(measures)} of {total} {noun}"
        return f"in both {noun}" if total == 2 else f"in all {total} {noun}"

    if not wins and not losses:
        return ""
    clauses: list[str] = []
    for cases, word in ((wins, "faster"), (losses, "slower")):
        if cases:
            than = "" if clauses else f" than {peer}"
            span = _ratio_range([ratio for _, ratio in cases])
            clauses.append(f"{span} {word}{than} {at([measure for measure, _ in cases])}")
    if unfinished:
        clauses.append(f"unable to finish {at(unfinished)}")
    return f"{grid.primary_engine} was {join_names(clauses)}"


def _ratio_range(ratios: list[Ratio]) -> str:
    ordered = sorted(ratios, key=lambda ratio: ratio.value)
    ends = (ordered[0], ordered[-1])
    unmarked = any(r.extrapolated for r in ratios) and not any(r.extrapolated for r in ends)
    return " to ".join(dict.fromkeys(map(str, ends))) + " (some extrapolated)" * unmarked


def _ranking(grid: Grid, others: set[str]) -> str:
    """Return a clause on how often the engine was fastest of all. The baseline is easy to beat."""
    if not others:
        return ""
    tasks = [task for task in grid.tasks() if grid.cells(*task, grid.primary_engine)]
    winners = [best for task in tasks if (best := fastest(grid.cells(*task)))]
    won = sum(cell.engine == grid.primary_engine for cell in winners)
    return f", and the fastest of {len(others) + 2} engines in {won} of {len(winners)}"


def _agreement(done: list[Cell]) -> str:
    extents = {cell.verification.extent for cell in done}
    if extents == {"none"}:
        return "no answer was cross-checked"
    if "none" in extents:
        return "the answers that could be cross-checked agree"
    if "estimate" in extents:
        return "all exact answers agree, and the estimates are close"
    return "all answers agree" + " (some checked on a sample)" * ("sample" in extents)


def waiting_times(results: Results) -> list[str]:
    """Return sentences on the greatest gain and loss against the baseline, and on loading.

    A ratio alone does not tell a loss of milliseconds from a gain of minutes.
    """
    grid = Grid(results)
    pairs = [
        (ours, theirs)
        for task in grid.tasks()
        if (ours := fastest(grid.cells(*task, grid.primary_engine)))
        and (theirs := fastest(grid.cells(*task, BASELINE)))
    ]

    def gain(pair: tuple[Cell, Cell]) -> float:
        return seconds(pair[1]) - seconds(pair[0])

    def describe(title: str, ours: Cell, theirs: Cell) -> str:
        return (
            f"Greatest {title}: {ours.measure} of {ours.graph}, {_time(ours)} in {ours.engine} "
            f"against {_time(theirs)} in {theirs.engine}."
        )

    lines = []
    if wins := [pair for pair in pairs if gain(pair) > 0]:
        lines.append(describe("gain", *max(wins, key=gain)))
    if losses := [pair for pair in pairs if gain(pair) < 0]:
        lines.append(describe("loss", *min(losses, key=gain)))
    if pairs:
        lines.append(_loading(results, *max(pairs, key=gain)))
    return [sanitize(line) for line in lines]


def _loading(results: Results, *cells: Cell) -> str:
    setups = {(s.graph, s.engine, s.workers): s.loading + s.projection for s in results.setups}
    times = (
        f"{format_duration(setups[cell.graph, cell.engine, cell.workers])} in {cell.engine}"
        for cell in cells
    )
    return f"These times leave out loading, which for {cells[0].graph} took {join_names(times)}."


def _time(cell: Cell) -> str:
    return format_duration(seconds(cell)) + " (extrapolated)" * cell.extrapolated
