"""Renders a scene with Matplotlib, as SVG or PNG."""

import io
import logging
import math
import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from html import escape
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.text import Text

from workbench.api.drawing.fonts import fallback_fonts
from workbench.api.drawing.scene import (
    EDGE_COLOR,
    GREY,
    INK,
    LABEL_SIZE,
    PATH_COLOR,
    RIM_COLOR,
    Floats,
    Legend,
    Scene,
)
from workbench.api.drawing.text import FONT, counted, shortened, text_width, wrapped
from workbench_cypher.progress import Progress

_MARGIN = 14
_DOTS_PER_INCH = 200
_MOST_PIXELS = 6000
_ALIGNMENTS = {-1: "right", 0: "center", 1: "left"}


def to_svg(scene: Scene) -> str:
    """Return SVG in which text is text, to be drawn in the reader's fonts."""
    with _style([]):
        output = io.StringIO()
        metadata = dict.fromkeys(("Creator", "Date", "Format", "Type"))
        _figure(scene).savefig(output, format="svg", metadata=metadata)
    svg = output.getvalue()
    fonts = f"'{FONT}', Verdana, Helvetica, Arial, sans-serif"
    svg = re.sub(
        "<text [^>]*>", lambda tag: tag[0].replace(f"'{FONT}'", fonts), svg[svg.index("<svg") :]
    )
    svg = re.sub("<path [^>]*>", _compact_path, svg)
    description = escape(f"{scene.title}: {scene.counts}")
    return svg.replace("<svg", f'<svg role="img" aria-label="{description}"', 1)


def _compact_path(tag: re.Match[str]) -> str:
    """Put a path on one line, with two decimals, which nearly halves the file."""
    return re.sub(r"(\.\d\d)\d+", r"\1", " ".join(tag[0].split()))


def to_png(scene: Scene, progress: Progress) -> bytes:
    """Return a PNG. Text that no installed font can draw is replaced, and the user is told."""
    legends = (text for legend in scene.legends for text in _legend_texts(legend))
    texts = [scene.title, *scene.caption, *(label.text for label in scene.labels), *legends]
    families, missing = fallback_fonts("".join(texts))
    if missing:
        progress.note(
            f"No installed font can draw {counted(len(missing), 'character', 'characters')} of "
            f"this picture, such as {min(missing)} (U+{ord(min(missing)):04X}). The PNG shows ids "
            "or question marks in their place.\nWrite SVG or HTML, which keep the text."
        )
        scene = _with_ids_for(missing, scene)
    with _style(families):
        figure = _figure(scene)
        for text in figure.findobj(Text):
            text.set_text(text.get_text().translate(dict.fromkeys(map(ord, missing), "?")))
        output = io.BytesIO()
        resolution = min(_DOTS_PER_INCH, _MOST_PIXELS / max(figure.get_size_inches()))
        figure.savefig(output, format="png", dpi=resolution, metadata={"Software": None})
    return output.getvalue()


def _with_ids_for(missing: set[str], scene: Scene) -> Scene:
    """Label a vertex with its id if its name has a missing character, and the id fits its room."""
    labels = []
    for label in scene.labels:
        vertex_id = shortened(scene.ids[label.vertex])
        fits = text_width(vertex_id, 1) <= text_width(label.text, 1) + 1
        use_id = fits and not missing.isdisjoint(label.text) and vertex_id.isascii()
        labels.append(replace(label, text=vertex_id) if use_id else label)
    return replace(scene, labels=labels)


@contextmanager
def _style(fallbacks: Sequence[str]) -> Iterator[None]:
    """Set the user's matplotlibrc aside, and silence the warnings about fonts."""
    settings = {
        "svg.fonttype": "none",
        "svg.hashsalt": "workbench",
        "text.parse_math": False,
        "text.hinting": "no_hinting",
        "text.color": INK,
        "font.family": [FONT, *fallbacks],
    }
    log = logging.getLogger("matplotlib.font_manager")
    level = log.level
    log.setLevel(logging.ERROR)  # A fallback font may have no bold face.
    try:
        with matplotlib.style.context(["default", settings]), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not")
            yield
    finally:
        log.setLevel(level)


def _figure(scene: Scene) -> Figure:
    """Return a figure with the title above the graph, and the legends to its right."""
    legend_width = max(map(_legend_width, scene.legends), default=0)
    legend_height = sum(map(_legend_height, scene.legends))
    title_width = text_width(scene.title, 13, bold=True)
    width = max(scene.width + legend_width, title_width, 300)
    height = max(scene.height, legend_height)
    sentences = list(scene.caption)
    if len(scene.labels) < len(scene.names):
        sentences[0] += f" Labels are shown for {len(scene.labels):,} of the vertices."
    indent = 22 if scene.path else 0
    lines = [(line, 0) for line in wrapped(sentences[0], 9, width)]
    first_of_path = len(lines)
    lines += [(line, indent) for text in sentences[1:] for line in wrapped(text, 9, width - indent)]
    top = height + 26 + 13 * len(lines)

    figure = Figure(((width + 2 * _MARGIN) / 72, (top + 2 * _MARGIN) / 72), dpi=72)
    axes = figure.add_axes((0, 0, 1, 1))
    axes.set_axis_off()
    left, bottom = (scene.width + legend_width - width) / 2, scene.height - height
    axes.set_xlim(left - _MARGIN, left + width + _MARGIN)
    axes.set_ylim(bottom - _MARGIN, bottom + top + _MARGIN)

    y = bottom + top - 11
    axes.text(left, y, scene.title, size=13, weight="bold")
    for index, (line, offset) in enumerate(lines):
        y -= 13 if index else 16
        axes.text(left + offset, y, line, size=9, color=GREY)
        if index == first_of_path and scene.path:
            axes.plot([left, left + 15], [y + 3, y + 3], color=PATH_COLOR, linewidth=2.4)
    _draw_edges(axes, scene)
    _draw_vertices(axes, scene)
    y = scene.height
    for legend in scene.legends:
        _draw_legend(axes, legend, left + width - legend_width + _MARGIN, y)
        y -= _legend_height(legend)
    return figure


def _draw_edges(axes: Axes, scene: Scene) -> None:
    heads = scene.arrowheads()
    segments = scene.positions[scene.edges]
    if scene.directed:
        segments[:, 1] = heads[:, 1:].mean(axis=1)
    plain = ~scene.on_path & ~scene.is_loop
    for chosen, color, width, opacity, order, name in (
        (plain, EDGE_COLOR, 0.6, scene.edge_opacity, 1, "edges"),
        (scene.on_path, PATH_COLOR, 2.4, 1.0, 3, "path"),
    ):
        shared: dict[str, Any] = {"color": color, "zorder": order, "clip_on": False}
        axes.add_collection(
            LineCollection(
                list(segments[chosen]), linewidth=width, alpha=opacity, gid=name, **shared
            )
        )
        if scene.directed:
            alpha = math.sqrt(opacity)
            axes.add_collection(
                PolyCollection(
                    list(heads[chosen]), linewidth=0, alpha=alpha, gid=f"{name}-arrows", **shared
                )
            )
    _circles(axes, *scene.loops(), "none", edgecolors=EDGE_COLOR, zorder=1, gid="self-loops")


def _draw_vertices(axes: Axes, scene: Scene) -> None:
    on_path = np.isin(np.arange(len(scene.radii)), scene.path)
    colors = np.array(scene.colors)
    for chosen, rim, width, order, name in (
        (~on_path, RIM_COLOR, 0.45, 2, "vertices"),
        (on_path, PATH_COLOR, 1.6, 4, "path-vertices"),
    ):
        style = {"edgecolors": rim, "linewidths": width, "zorder": order, "gid": name}
        _circles(axes, scene.positions[chosen], scene.radii[chosen], list(colors[chosen]), **style)
    backing = {"boxstyle": "round,pad=0.08,rounding_size=0.3", "fc": "white", "lw": 0, "alpha": 0.7}
    for label in scene.labels:
        axes.text(
            label.x,
            label.y - 0.33 * LABEL_SIZE,
            label.text,
            size=LABEL_SIZE,
            weight="bold" if on_path[label.vertex] else "normal",
            horizontalalignment=_ALIGNMENTS[label.side],
            bbox=backing,
            zorder=5,
            gid=f"label-{label.vertex}",
        )


def _circles(axes: Axes, centres: Floats, radii: Floats, fill: Any, **style: Any) -> None:
    if len(radii):
        x, y = centres.T
        style = {"linewidths": 0.6, "clip_on": False} | style
        axes.scatter(x, y, s=(2 * radii) ** 2, facecolors=fill, **style)


def _legend_texts(legend: Legend) -> list[str]:
    return [legend.title, *(swatch.text for swatch in legend.swatches)]


def _row_heights(legend: Legend) -> list[float]:
    return [max(2 * swatch.radius + 3, 13) for swatch in legend.swatches]


def _swatch_width(legend: Legend) -> float:
    return 2 * max(swatch.radius for swatch in legend.swatches)


def _legend_width(legend: Legend) -> float:
    texts = max(text_width(swatch.text, 8.5) for swatch in legend.swatches)
    return _MARGIN + max(text_width(legend.title, 9, bold=True), _swatch_width(legend) + 6 + texts)


def _legend_height(legend: Legend) -> float:
    return 28 + sum(_row_heights(legend))


def _draw_legend(axes: Axes, legend: Legend, left: float, top: float) -> None:
    axes.text(left, top - 9, legend.title, size=9, weight="bold")
    heights = np.array(_row_heights(legend))
    middles = top - 14 - np.cumsum(heights) + heights / 2
    width = _swatch_width(legend)
    centres = np.column_stack([np.full(len(middles), left + width / 2), middles])
    radii = np.array([swatch.radius for swatch in legend.swatches])
    fills = [swatch.color for swatch in legend.swatches]
    _circles(axes, centres, radii, fills, edgecolors=RIM_COLOR, linewidths=0.45)
    for swatch, middle in zip(legend.swatches, middles, strict=True):
        axes.text(left + width + 6, middle - 3, swatch.text, size=8.5)
