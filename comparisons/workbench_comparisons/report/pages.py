"""The report as HTML and as Markdown, from the same sections."""

import re
from collections.abc import Mapping, Sequence

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from workbench_comparisons.report.document import Section
from workbench_comparisons.report.formatting import join_names, sanitize
from workbench_comparisons.report.headline import finding
from workbench_comparisons.report.sections.method import hardware
from workbench_comparisons.results import Results

_MARKDOWN_SYNTAX = re.compile(r"[\\`*_\[\]<>|&#~$@]|^[-+=]|:(?=//)|(?<=www)\.")


class _Code(str):
    """A line of an indented code block, in which Markdown reads no syntax and no escape."""


def html(results: Results, sections: Sequence[Section], drawings: Mapping[str, str]) -> str:
    def text(value: object) -> object:
        return value if isinstance(value, Markup) else sanitize(str(value))

    environment = _environment().overlay(autoescape=True, finalize=text)
    charts = {name: Markup(svg) for name, svg in drawings.items()}
    template = environment.get_template("report.html.jinja")
    return template.render(_header_context(results), sections=sections, drawings=charts)


def markdown(results: Results, sections: Sequence[Section]) -> str:
    def text(value: object) -> str:
        if isinstance(value, _Code):
            return value
        escaped = _MARKDOWN_SYNTAX.sub(r"\\\g<0>", sanitize(str(value)).strip())
        return re.sub(r"^(\d+)([.)] )", r"\1\\\2", escaped)

    template = _environment().overlay(finalize=text).get_template("report.md.jinja")
    return template.render(_header_context(results), sections=sections)


def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("workbench_comparisons.report"),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters["join_names"] = join_names
    environment.filters["code"] = lambda line: _Code(sanitize(line))
    return environment


def _header_context(results: Results) -> dict[str, object]:
    return {
        "results": results,
        "title": results.experiment.title or "Graph engines compared",
        "finding": finding(results),
        "byline": f"{results.started[:10]} · {hardware(results.machine)}",
        "unfinished": "It stopped before the end, and only what was measured until then is shown. "
        "To carry on, repeat its command with --resume.",
    }
