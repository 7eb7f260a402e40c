// Adds to Bokeh's plot what depends on the zoom and the selection: the sizes of the vertices,
// arrowheads, the labels that have room, and the neighbours of the selected vertex.

const element = (id) => document.getElementById(id);
const graph = JSON.parse(element("graph-data").textContent);
await Bokeh.embed.embed_item(JSON.parse(element("plot-data").textContent));

const model = (name) => Bokeh.documents[0].get_model_by_name(name);
const plot = model("plot");
const vertices = model("vertices");
const { x, y, name: names, id: ids } = vertices.data;

const LABEL_HEIGHT = 14;
const ALL_LABELLED = 150; // With more vertices in view, only the most important get labels.
const MOST_LABELS = 45;
const SIDES = [[0, 1], [0, -1], [1, 0], [-1, 0]];
const GREATEST_SCALE = 1.6; // Beyond this, zooming spreads the vertices but does not enlarge them.
const onPath = new Set(graph.path);
const ruler = document.createElement("canvas").getContext("2d");
const widths = graph.texts.map((text, vertex) => {
  ruler.font = `${onPath.has(vertex) ? "bold " : ""}12px sans-serif`;
  return ruler.measureText(text).width + 4;
});

/** Return the number of pixels to a point of the layout. */
function zoom() {
  return plot.inner_width / (plot.x_range.end - plot.x_range.start);
}

function show(centreX, centreY, scale) {
  const across = plot.inner_width / scale / 2;
  const up = plot.inner_height / scale / 2;
  plot.x_range.setv({ start: centreX - across, end: centreX + across });
  plot.y_range.setv({ start: centreY - up, end: centreY + up });
}

function showAll() {
  const across = plot.inner_width / (graph.width + 30);
  const up = plot.inner_height / (graph.height + 30);
  if (!(across > 0 && up > 0)) return;
  show(graph.width / 2, graph.height / 2, Math.min(across, up, 2));
  for (const range of [plot.x_range, plot.y_range]) {
    range.setv({ reset_start: range.start, reset_end: range.end });
  }
}

/** Replace a source's data by rows, each of which has a value for every column. */
function fill(name, rows) {
  const columns = Object.keys(model(name).data);
  model(name).data = Object.fromEntries(columns.map((key) => [key, rows.map((row) => row[key])]));
}

function arrows(radii, scale, selected, opacity) {
  return graph.edges.flatMap(([source, target], edge) => {
    if (!graph.directed || source === target) return [];
    const angle = Math.atan2(y[target] - y[source], x[target] - x[source]);
    const stressed = graph.onPath[edge] || selected.includes(source) || selected.includes(target);
    const size = (graph.onPath[edge] ? 9 : 5) * Math.min(scale, GREATEST_SCALE);
    const back = (radii[target] + 0.58 * size) / scale;
    return {
      x: x[target] - back * Math.cos(angle),
      y: y[target] - back * Math.sin(angle),
      size,
      angle: angle - Math.PI / 2,
      fill_color: graph.onPath[edge] ? graph.pathColor : graph.edgeColor,
      fill_alpha: stressed ? 1 : opacity,
    };
  });
}

function loops(radii, scale) {
  return graph.edges.filter(([source, target]) => source === target).map(([vertex]) => {
    const offset = (0.8 * radii[vertex]) / scale;
    return { x: x[vertex] + offset, y: y[vertex] + offset, size: Math.max(1.2 * radii[vertex], 6) };
  });
}

/** Return the sides for a vertex's label. Those by which the path leaves it come last. */
function sidesOf(vertex) {
  if (!onPath.has(vertex)) return SIDES;
  const step = graph.path.indexOf(vertex);
  const angles = [graph.path[step - 1], graph.path[step + 1]]
    .filter((other) => other !== undefined)
    .map((other) => Math.atan2(y[vertex] - y[other], x[other] - x[vertex]));
  const facing = ([h, v]) => Math.max(...angles.map((a) => h * Math.cos(a) + v * Math.sin(a)), 0.2);
  return [...SIDES].sort((first, second) => facing(first) - facing(second));
}

/** Label the candidates in turn, each at a side where it covers no vertex and no other label. */
function labels(candidates, shown, radii, scale) {
  const left = (vertex) => (x[vertex] - plot.x_range.start) * scale;
  const top = (vertex) => (plot.y_range.end - y[vertex]) * scale;
  const inView = (across, down, margin) =>
    across > margin && across < plot.inner_width - margin && down > 6 && down < plot.inner_height - 6;
  const visible = (vertex) => inView(left(vertex), top(vertex), 0);
  const circles = shown.filter(visible).map((v) => [left(v), top(v), 0.8 * radii[v], 0.8 * radii[v]]);
  const texts = [];
  const rows = [];
  const most = circles.length <= ALL_LABELLED ? ALL_LABELLED : MOST_LABELS + graph.path.length;
  for (const [turn, vertex] of candidates.filter(visible).slice(0, most).entries()) {
    const [wide, high] = [widths[vertex] / 2, LABEL_HEIGHT / 2];
    const offsets = sidesOf(vertex).map(([h, v]) => [h * (radii[vertex] + wide + 1), v * (radii[vertex] + high + 1)]);
    const clearOf = (boxes) => ([dx, dy]) => {
      const [across, down] = [left(vertex) + dx, top(vertex) + dy];
      const overlaps = (box) =>
        Math.abs(box[0] - across) < box[2] + wide && Math.abs(box[1] - down) < box[3] + high;
      return inView(across, down, wide) && !boxes.some(overlaps);
    };
    const free = offsets.filter(clearOf(texts));
    // The most important labels may cover a vertex rather than be left out.
    const offset = free.find(clearOf(circles)) ?? (turn < 8 || onPath.has(vertex) ? free[0] : null);
    if (!offset) continue;
    texts.push([left(vertex) + offset[0], top(vertex) + offset[1], wide, high]);
    rows.push({
      x: x[vertex],
      y: y[vertex],
      text: graph.texts[vertex],
      x_offset: offset[0],
      y_offset: offset[1],
      text_font_style: onPath.has(vertex) ? "bold" : "normal",
    });
  }
  return rows;
}

function redraw() {
  const scale = zoom();
  const growth = Math.min(scale, GREATEST_SCALE);
  const radii = graph.radii.map((radius) => Math.max(radius * growth, 1.5));
  const selected = [...vertices.selected.indices];
  const focus = graph.edges.filter((ends) => ends.some((end) => selected.includes(end)));
  const near = new Set([...selected, ...focus.flat()]);
  const isShown = (vertex) => near.size === 0 || near.has(vertex);
  const shown = graph.importance.filter(isShown);
  vertices.data = {
    ...vertices.data,
    size: radii.map((radius) => 2 * radius),
    alpha: radii.map((_, vertex) => (isShown(vertex) ? 1 : 0.2)),
  };
  fill("focus", focus.map(([a, b]) => ({ x0: x[a], y0: y[a], x1: x[b], y1: y[b] })));
  const opacity = graph.edgeOpacity * (selected.length ? 0.3 : 1);
  model("edges").glyph.line_alpha = opacity;
  fill("arrows", arrows(radii, scale, selected, opacity));
  fill("loops", loops(radii, scale));
  fill("labels", labels([...new Set([...selected, ...shown])], shown, radii, scale));
  for (const legend of document.querySelectorAll(".sizes")) legend.style.setProperty("--scale", growth);
}

let pending = false;
function redrawSoon() {
  if (pending) return;
  pending = true;
  requestAnimationFrame(() => {
    pending = false;
    redraw();
  });
}

/** Select the vertex with this id or name, or else the most important one whose name contains it. */
function find(text) {
  const wanted = text.trim().toLowerCase();
  const tests = [
    (vertex) => ids[vertex].toLowerCase() === wanted,
    (vertex) => names[vertex].toLowerCase() === wanted,
    (vertex) => names[vertex].toLowerCase().includes(wanted),
  ];
  const [vertex] = wanted ? tests.flatMap((test) => graph.importance.filter(test)) : [];
  vertices.selected.indices = vertex === undefined ? [] : [vertex];
  if (vertex !== undefined) show(x[vertex], y[vertex], Math.max(zoom(), GREATEST_SCALE));
  element("found").textContent =
    wanted && vertex === undefined ? "No vertex in this picture has that name or id." : "";
}

for (const name of new Set(names)) element("names").append(new Option(name));
element("search").addEventListener("change", (event) => find(event.target.value));
for (const size of ["inner_width", "inner_height"]) plot.properties[size].change.connect(showAll);
for (const range of [plot.x_range, plot.y_range]) range.change.connect(redrawSoon);
vertices.selected.properties.indices.change.connect(redrawSoon);
showAll();
