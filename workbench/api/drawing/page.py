"""Renders a scene with Bokeh, as one interactive HTML page that holds all that it needs."""

from importlib.resources import files
from typing import Any

import jinja2
import numpy as np

from workbench.api.drawing.scene import EDGE_COLOR, GREY, INK, PATH_COLOR, RIM_COLOR, Scene
from workbench.api.drawing.text import shortened
from workbench_cypher.extras import require_extra


def to_html(scene: Scene) -> str:
    """Return the page. Its script, `page.js`, fills the columns that depend on the zoom."""
    embed = require_extra("bokeh.embed", "html")
    resources = require_extra("bokeh.resources", "html")
    library = resources.Resources(
        mode="inline", components=["bokeh"], minified=True, log_level="warn", dev=False
    )
    folder = files(__package__)
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    # Bokeh defines a model where it first occurs, so the keys must not be sorted.
    environment.policies["json.dumps_kwargs"] = {}
    template = environment.from_string((folder / "page.html").read_text(encoding="utf-8"))
    return template.render(
        scene=scene,
        colors={"ink": INK, "grey": GREY, "path": PATH_COLOR, "rim": RIM_COLOR},
        library=library.render_js(),
        script=(folder / "page.js").read_text(encoding="utf-8"),
        plot=embed.json_item(_plot(scene), "plot"),
        graph={
            "width": float(scene.width),
            "height": float(scene.height),
            "radii": scene.radii.round(2).tolist(),
            "texts": [shortened(name, 40) for name in scene.names],
            "edges": scene.edges.tolist(),
            "onPath": scene.on_path.tolist(),
            "directed": scene.directed,
            "path": scene.path,
            "importance": scene.importance,
            "edgeOpacity": scene.edge_opacity,
            "edgeColor": EDGE_COLOR,
            "pathColor": PATH_COLOR,
        },
    )


def _plot(scene: Scene) -> Any:
    models = require_extra("bokeh.models", "html")
    plot = require_extra("bokeh.plotting", "html").figure(
        name="plot",
        sizing_mode="stretch_both",
        x_range=(0, scene.width + 1),
        y_range=(0, scene.height + 1),
        x_axis_type=None,
        y_axis_type=None,
        outline_line_color=None,
        min_border=0,
        tools="pan,wheel_zoom,zoom_in,zoom_out,reset",
        active_scroll="wheel_zoom",
        toolbar_location="left",
    )
    plot.toolbar.logo = None

    segments = scene.positions[scene.edges].reshape(-1, 4)
    plot.segment(*segments[~scene.on_path].T, color=EDGE_COLOR, name="edges")
    plot.segment(**_filled("focus", "x0 y0 x1 y1"), color=INK, line_width=1.3)
    plot.segment(*segments[scene.on_path].T, color=PATH_COLOR, line_width=3.5)
    plot.scatter(
        **_filled("loops", "x y size"),
        fill_color=None,
        line_color=EDGE_COLOR,
    )
    plot.scatter(
        **_filled("arrows", "x y size angle fill_color fill_alpha"),
        marker="triangle",
        line_color=None,
    )
    vertices = plot.scatter(
        source=models.ColumnDataSource(_vertex_columns(scene), name="vertices"),
        **_from_columns("x y size alpha fill_color line_color line_width"),
    )
    vertices.selection_glyph = vertices.nonselection_glyph = None
    # Bokeh's plain text glyph reads neither markup nor TeX.
    plot.text(
        **_filled("labels", "x y text x_offset y_offset text_font_style"),
        text_align="center",
        text_baseline="middle",
        text_font={"value": "sans-serif"},
        text_font_size="12px",
        text_color=INK,
        background_fill_color="white",
        background_fill_alpha=0.7,
        border_radius=3,
    )
    rows = [("name", "@name")] if scene.names != scene.ids else []
    rows += [("id", "@id"), *((title, f"@value{i}") for i, title in enumerate(scene.values))]
    plot.add_tools(
        models.HoverTool(renderers=[vertices], tooltips=rows, visible=False),
        models.TapTool(renderers=[vertices], mode="replace", visible=False),
    )
    return plot


def _from_columns(properties: str) -> dict[str, Any]:
    """Return the keywords of a glyph that takes each property from the column of its name."""
    return {name: name for name in properties.split()}


def _filled(name: str, properties: str) -> dict[str, Any]:
    """Return the keywords of a glyph whose rows the page's script provides."""
    models = require_extra("bokeh.models", "html")
    source = models.ColumnDataSource({column: [] for column in properties.split()}, name=name)
    return {"source": source, **_from_columns(properties)}


def _vertex_columns(scene: Scene) -> dict[str, Any]:
    on_path = np.isin(np.arange(len(scene.names)), scene.path)
    return {
        "x": scene.positions[:, 0],
        "y": scene.positions[:, 1],
        "size": 2 * scene.radii,
        "alpha": np.ones(len(on_path)),
        "fill_color": scene.colors,
        "line_color": np.where(on_path, PATH_COLOR, RIM_COLOR).tolist(),
        "line_width": np.where(on_path, 2.2, 0.6),
        "name": scene.names,
        "id": scene.ids,
        **{f"value{index}": texts for index, texts in enumerate(scene.values.values())},
    }
