"""What an answer costs besides computing: loading, projection, memory and threads."""

from workbench_comparisons.report.document import (
    Block,
    Dot,
    Entry,
    Gallery,
    Heading,
    Mark,
    Paragraph,
    Section,
    Table,
    dot_charts,
    row,
)
from workbench_comparisons.report.formatting import (
    EMPTY_CELL,
    format_bytes,
    format_duration,
    format_number,
    pluralize,
)
from workbench_comparisons.report.grid import EngineConfig, Grid, timed
from workbench_comparisons.results import Cell
from workbench_comparisons.targets import first_call

_COUNTERS = {"rounds": "Rounds", "shuffled_bytes": "Shuffled", "spilled_bytes": "Spilled"}


def first_calls(grid: Grid) -> Section | None:
    # A resumed run sets an engine up again; the first time is the one that counts.
    setups = {
        (s.graph, EngineConfig(s.engine, s.workers)): s for s in reversed(grid.results.setups)
    }

    def entry(cell: Cell) -> Entry:
        if (first := first_call(grid.results, cell)) is None:
            return Entry(EMPTY_CELL if timed(cell) else cell.status, tone="absent")
        if cell.extrapolated:
            return Entry(format_duration(first), ["extrapolated"], "extrapolated")
        return Entry(format_duration(first))

    rows = [
        row(
            grid.label(config),
            format_duration(setup.loading),
            format_duration(setup.projection),
            group=grid.group(graph),
        )
        for graph in grid.graphs
        for config in grid.configs(grid.of_graph(graph))
        if (setup := setups.get((graph, config)))
    ]
    if not rows:
        return None
    apart = (
        "Neither is part of the times above. Loading brings the graph into the engine, and for "
        "Neo4j includes the import. Projection builds the structure that is computed on."
    )
    if "neo4j" in grid.engines and any(graph.selection for graph in grid.results.experiment.graphs):
        apart += " For a selection, neo4j imports nothing, and its projection includes the upload."
    first = (
        "The projection plus the first warm-up, or the first run if none: about what one waits "
        "for a single answer on a loaded graph. Earlier measures may have warmed the engine."
    )
    blocks: list[Block] = [Paragraph(apart), Table(["Engine", "Loading", "Projection"], rows)]
    blocks += [Heading("First call"), Paragraph(first), *grid.tables(entry)]
    return Section("loading", "Loading and first call", blocks)


def memory(grid: Grid) -> Section | None:
    def entry(cell: Cell) -> Entry:
        if not cell.peak_memory:
            return Entry(EMPTY_CELL if timed(cell) else cell.status, tone="absent")
        notes = [pluralize(cell.threads, "thread")] if cell.threads else []
        notes += [cell.status] * (cell.status != "done") + ["on a sample"] * cell.extrapolated
        return Entry(format_bytes(cell.peak_memory), notes)

    dots = []
    for graph in grid.graphs:
        cells = [cell for cell in grid.of_graph(graph) if cell.peak_memory]
        for config in grid.configs(cells):
            peak = max(c.peak_memory or 0 for c in cells if (c.engine, c.workers) == config)
            dots.append(
                Dot(graph, config.engine, grid.label(config), Mark(peak, format_bytes(peak)))
            )
    axis = "greatest of any measure (log scale)"
    if not (charts := dot_charts("memory", "Peak memory", "bytes", axis, dots)):
        return None
    text = (
        "The peak resident memory of the processes that computed, and the threads that they could "
        "use. For Neo4j that is the whole server, with its heap and page cache."
    )
    blocks: list[Block] = [Paragraph(text), Gallery(charts), *grid.tables(entry)]
    return Section("memory", "Memory and threads", blocks)


def counters(grid: Grid) -> Section | None:
    cells = [c for task in grid.tasks() for c in grid.cells(*task) if c.counters]
    names = [name for name in _COUNTERS if any(name in cell.counters for cell in cells)]
    if not names:
        return None

    def entry(cell: Cell, name: str) -> Entry:
        if name not in cell.counters:
            return Entry(EMPTY_CELL, tone="absent")
        shown = format_bytes if name.endswith("_bytes") else format_number
        return Entry(shown(cell.counters[name]), ["on a sample"] * cell.extrapolated)

    rows = [
        row(grid.label(c), *(entry(c, name) for name in names), group=f"{c.graph}, {c.measure}")
        for c in cells
    ]
    text = (
        "Of the last run. A round is one pass of an engine's loop. Shuffled bytes are written "
        "for other tasks to read, and spilled bytes go to disk for want of memory."
    )
    table = Table(["Engine", *(_COUNTERS[name] for name in names)], rows)
    return Section("counters", "Rounds, shuffle and spill", [Paragraph(text), table])
