"""The summary that ends a comparison on the terminal: its tables, its finding and its targets."""

from pathlib import Path

from workbench.api.terminal import print_text, printable
from workbench.cli.output import Format, print_rows
from workbench_comparisons.report import finding
from workbench_comparisons.report.formatting import engine_label, format_outcome
from workbench_comparisons.results import Cell, GraphRecord, Results
from workbench_comparisons.targets import outcomes


def print_summary(results: Results, report: Path) -> bool:
    """Print the summary, and return whether the engines agreed and every target was met."""
    for graph in results.graphs:
        _print_graph(graph, results)
    _print("")
    if any(graph.selection for graph in results.experiment.graphs):
        _print("Every engine measured one copy of the selection. No time includes reading it.")
    for omission in results.omitted:
        _print(f"Left out {omission.graph}: {omission.reason.splitlines()[0]}")
    for found in results.disagreements:
        _print(f"Disagreement on {found.graph}, {found.measure}. {found.example}", "bold red")
    _print(finding(results), "bold")
    judged = outcomes(results)
    for each in judged:
        target = each.target
        ratio = each.reason if each.ratio is None else f"{each.ratio:,.2f}"
        _print(
            f"Target {'met' if each.met else 'MISSED'}: {each.graph}, {target.measure}, speedup "
            f"of {target.engine} over {', '.join(target.against)}: {ratio}, for {target.ratio:g}",
            "" if each.met else "bold red",
        )
    _print(f"Report: {report}")
    return not results.disagreements and all(each.met for each in judged)


def _print_graph(graph: GraphRecord, results: Results) -> None:
    _print("")
    _print(
        f"{graph.name}: {graph.vertices:,} vertices, {graph.edges:,} edges, "
        f"{'directed' if graph.directed else 'undirected'}",
        "bold",
    )
    cells = [cell for cell in results.cells if cell.graph == graph.name]
    earlier = {_key(cell): cell for cell in results.previous.cells} if results.previous else {}
    disputed = {
        (found.measure, engine)
        for found in results.disagreements
        if found.graph == graph.name
        for engine in found.engines
    }
    rows = []
    for measure in dict.fromkeys(cell.measure for cell in cells):
        for position, cell in enumerate(cell for cell in cells if cell.measure == measure):
            row = ["" if position else measure, engine_label(cell), format_outcome(cell)]
            if earlier:
                row.append(format_outcome(earlier[_key(cell)]) if _key(cell) in earlier else "")
            check = "DIFFERS" if (measure, cell.engine) in disputed else _verification(cell)
            rows.append([*row, cell.summary, check if cell.status == "done" else ""])
    columns = ["measure", "engine", "time", *(["before"] if earlier else []), "answer", "verified"]
    print_rows(columns, rows, Format.TABLE, top=None, no_wrap=["measure", "engine"])


def _verification(cell: Cell) -> str:
    verification = cell.verification
    if verification.error is not None:
        return f"off by {verification.error:+.1%}"
    if verification.extent == "sample":
        return f"{verification.checked:,} of {verification.of:,}"
    return "in full" if verification.extent == "full" else "no"


def _key(cell: Cell) -> tuple[str, str, str, int | None]:
    return cell.graph, cell.engine, cell.measure, cell.workers


def _print(text: str, style: str = "") -> None:
    print_text(printable(text), style)
