"""The command that draws a comparison's report again."""

from pathlib import Path
from typing import Annotated

import typer

from workbench.api.terminal import print_text, printable


def report(
    results: Annotated[
        Path, typer.Argument(help="The results.json that `workbench compare` wrote, or its folder.")
    ],
) -> None:
    """Draw a comparison's report again, beside its results. Nothing is measured.

    Example: workbench report report/results.json
    """
    from workbench_comparisons.report import finding, write_report
    from workbench_comparisons.results import FILE_NAME, load

    path = results / FILE_NAME if results.is_dir() else results
    found = load(path)
    page = write_report(found, path.parent)
    print_text(finding(found))
    print_text(f"Wrote {printable(str(page))}")
