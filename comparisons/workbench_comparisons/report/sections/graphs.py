"""The sections on the graphs, their answers and their eccentricities."""

from workbench_comparisons.report.document import (
    Block,
    BulletList,
    Chart,
    Entry,
    Gallery,
    Heading,
    Histogram,
    Paragraph,
    Section,
    Table,
    row,
)
from workbench_comparisons.report.formatting import (
    EMPTY_CELL,
    format_number,
    format_verification,
    join_names,
    slug,
)
from workbench_comparisons.report.grid import Grid
from workbench_comparisons.report.sections.selections import selections
from workbench_comparisons.results import Cell, GraphRecord

_MAX_COLUMNS = 5


def graphs(grid: Grid) -> Section | None:
    results = grid.results
    blocks: list[Block] = []
    if results.graphs:
        rows = [row(g.name, f"{g.vertices:,}", f"{g.edges:,}", _kind(g)) for g in results.graphs]
        blocks.append(Table(["Graph", "Vertices", "Edges", "Kind"], rows))
    if results.experiment.scope == "largest":
        blocks.append(Paragraph("The answers are those of each graph's largest component."))
    for start in range(0, len(grid.measures), _MAX_COLUMNS):
        across = grid.measures[start : start + _MAX_COLUMNS]
        rows = [row(graph, *(_answer(grid, graph, m) for m in across)) for graph in grid.graphs]
        blocks.append(Table(["Answers", *across], rows))
    blocks += selections(results.experiment)
    if results.omitted:
        blocks += [
            Heading("Omitted"),
            BulletList([f"{o.graph}: {o.reason}" for o in results.omitted]),
        ]
    return Section("graphs", "Graphs and answers", blocks) if blocks else None


def _kind(graph: GraphRecord) -> str:
    return ("directed" if graph.directed else "undirected") + ", weighted" * graph.weighted


def answer_of(cell: Cell) -> str:
    return cell.summary if cell.answer is None else format_number(cell.answer)


def _answer(grid: Grid, graph: str, measure: str) -> Entry:
    cells = grid.cells(graph, measure)
    complete = [c for c in cells if c.status == "done" and not c.extrapolated and answer_of(c)]
    if any(map(grid.disputed, cells)):
        engines: dict[str, dict[str, None]] = {}
        for cell in complete:
            engines.setdefault(answer_of(cell), {})[cell.engine] = None
        return Entry(
            "disagree", [f"{join_names(by)}: {answer}" for answer, by in engines.items()], "bad"
        )
    complete = [cell for cell in complete if not cell.estimate] or complete
    if not complete:
        return Entry("not computed in full" if cells else EMPTY_CELL, tone="absent")
    best = max(complete, key=lambda c: (c.verification.extent == "full", c.verification.checked))
    return Entry(answer_of(best), [format_verification(best.verification)])


def eccentricities(grid: Grid) -> Section | None:
    charts = [
        Chart(slug("eccentricity", n, g.name), g.name, Histogram(g.eccentricities, g.weighted))
        for n, g in enumerate(grid.results.graphs, 1)
        if g.eccentricities
    ]
    if not charts:
        return None
    text = (
        "How many vertices have each eccentricity: the greatest distance to a vertex that can be "
        "reached."
    )
    if grid.results.experiment.scope == "all":
        text += " The vertices of small components lie at the far left."
    return Section("eccentricity", "Eccentricity distribution", [Paragraph(text), Gallery(charts)])
