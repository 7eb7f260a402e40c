"""Renders the guide's page and the style sheet from `templates/`."""

import re
from collections.abc import Sequence
from itertools import cycle

import jinja2
from markupsafe import Markup, escape

from workbench_cypher.browser.example import Example
from workbench_cypher.browser.lesson import lessons
from workbench_cypher.storage.catalog import Entry
from workbench_cypher.storage.query_selection import QuerySelection

_LABEL_COLOURS = ("#D5DAE1", "#CDE5C8", "#E3D3EC", "#F3D9D9", "#C9E7E7")
"""Pale, so that the centre and the periphery stand out."""


def guide(example: Example | None, style_url: str) -> str:
    """Return the slides as the HTML that Browser's `:guide` and `:play` read."""
    template = _templates().get_template("guide.html")
    subject = example.subject if example else None
    return template.render(
        example=example,
        stored=subject if isinstance(subject, Entry) else None,
        is_query=isinstance(subject, QuerySelection),
        lessons=lessons(example),
        style_url=style_url,
    )


def style(example: Example) -> str:
    """Return the captions and colours in Browser's own style language, GraSS."""
    template = _templates().get_template("style.grass")
    if isinstance(example.subject, Entry):
        generation, caption = example.subject.generation, _caption(example, example.captions[:1])
        labels = [(n, _LABEL_COLOURS[0], caption) for n in (generation.label, generation.own_label)]
    else:
        caption = _caption(example, example.captions)
        # GraSS cannot quote a label. Browser gives the others its own colour and caption.
        plain = (label for label in example.name_properties if re.fullmatch(r"\w+", label))
        labels = [
            (label, colour, _caption(example, example.name_properties[label]))
            for label, colour in zip(plain, cycle(_LABEL_COLOURS), strict=False)
        ]
    return template.render(labels=labels, caption=caption)


def _caption(example: Example, properties: Sequence[str]) -> str:
    """Return a caption that shows each of the properties that a node has, or else its id."""
    keys = properties or [example.id_property or ""]
    return " ".join(f"{{{key}}}" for key in keys if re.fullmatch(r"[\w -]+", key)) or "<id>"


def _templates() -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("workbench_cypher.browser"),
        autoescape=jinja2.select_autoescape(),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters.update(text=_text, code_spans=_code_spans)
    return templates


def _text(value: str) -> Markup:
    # Browser cuts whatever looks like ` onclick=x` out of a guide, even out of a query's text.
    return Markup(str(escape(value)).replace("=", "&#61;"))


def _code_spans(prose: str) -> Markup:
    return Markup(re.sub("`(.+?)`", r"<code>\1</code>", str(escape(prose))))
