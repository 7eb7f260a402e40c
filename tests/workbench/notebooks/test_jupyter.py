"""The example notebook in a real kernel, and what results look like there."""

import re
from pathlib import Path

import nbformat
import networkx as nx
import pytest
from defusedxml import ElementTree
from hypothesis import given
from hypothesis import strategies as st
from nbclient import NotebookClient

import workbench
from tests.shared import PROJECT
from workbench_cypher.measures.results import vertex_values

EXAMPLE = PROJECT / "examples" / "les-miserables.ipynb"
FURTHER_CELLS = {
    "result": "graph = workbench.connect().read_graph(novel)\ngraph.eccentricity()",
    "mistake": "graph.path('Nobody at all', 1)",
    "progress": """
import time
progress = workbench.connect(lazy=True)._session.progress
with progress.task("<b>Slow</b>", 4) as task, progress.task("Inner"):
    task.update(1)
    progress.note("Pass --scope largest.")
    time.sleep(1.5)
""",
}


class RecordingClient(NotebookClient):
    """Keeps each output as it was first displayed, before any update replaced it."""

    def process_message(self, message, cell, index):
        if message["msg_type"] == "display_data":
            cell.metadata.setdefault("displayed", []).append(dict(message["content"]["data"]))
        return super().process_message(message, cell, index)


@pytest.fixture(scope="module")
def cells(address, tmp_path_factory):
    """The executed cells of the example, and then those of FURTHER_CELLS, by their ids."""
    notebook = nbformat.read(EXAMPLE, 4)
    for name, source in FURTHER_CELLS.items():
        tags = ["raises-exception"] * (name == "mistake")
        notebook.cells.append(nbformat.v4.new_code_cell(source, id=name, metadata={"tags": tags}))
    folder = tmp_path_factory.mktemp("notebook")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("IPYTHONDIR", str(folder))
        RecordingClient(notebook, timeout=120, resources={"metadata": {"path": folder}}).execute()
    return {cell.id: cell for cell in notebook.cells if cell.cell_type == "code"}


def rows(html):
    table = ElementTree.fromstring(f"<div>{html}</div>")
    return [["".join(cell.itertext()) for cell in row] for row in table.iter("tr")]


def test_the_example_is_stored_without_outputs():
    notebook = nbformat.read(EXAMPLE, 4)
    nbformat.validate(notebook)
    assert [cell.id for cell in notebook.cells if cell.get("outputs")] == []


def test_the_example_runs(cells):
    def shown(source):
        (cell,) = (cell for cell in cells.values() if source in cell.source)
        return cell.outputs[-1].data["text/html"]

    assert ["diameter", "5"] in rows(shown("graph.stats()"))
    assert ["3", "2,502"] in rows(shown("graph.hop_plot()"))
    assert re.search(r"Valjean</td>\s*<td>0\.5699", shown("top=5"))


def test_a_result_displays_only_its_first_rows(cells):
    data = cells["result"].outputs[-1].data
    assert rows(data["text/html"])[:2] == [["vertex", "name", "value"], ["0", "Napoleon", "5"]]
    assert data["text/plain"].endswith("… 67 more}")


def test_a_mistyped_vertex_takes_a_few_lines(cells):
    error = cells["mistake"].outputs[-1]
    assert error.ename == "NotFoundError"
    assert len("\n".join(error.traceback).splitlines()) < 12


def test_a_bar_is_drawn_and_removed_and_a_note_stays(cells):
    cell = cells["progress"]
    (bars,) = cell.metadata["displayed"]
    assert '&lt;b&gt;Slow&lt;/b&gt; <progress value="0.250">' in bars["text/html"]
    assert "Inner <progress>" in bars["text/html"]
    note, emptied = cell.outputs
    assert (note.name, note.text) == ("stderr", 'Pass scope="largest".\n')
    assert emptied.data["text/html"] == ""


@given(st.text("<>&\"'/ab$ ", max_size=20))
def test_an_id_stays_text(text):
    values = vertex_values([text], [1])
    assert rows(values._repr_html_())[1] == [text, "1"]
    assert rows(workbench.VertexTriangles(values, values)._repr_html_())[1] == [text, "1", "1"]
    assert rows(workbench.Radius(1, text)._repr_html_())[1] == ["center", text]
    paths = workbench.ShortestPaths(1, [[text, "b"]], False)
    assert rows(paths._repr_html_())[-1] == [f"{text} → b"]


def test_a_comma_in_an_id_is_set_apart():
    html = workbench.Diameter(2, ("Lee, Ana", "Bo"))._repr_html_()
    assert rows(html)[1] == ["endpoints", '"Lee, Ana", Bo']


def test_large_results_are_cut():
    path = ["x" * 10_000, *map(str, range(5000))]
    hops = [workbench.Hop(distance, 1) for distance in range(5000)]
    for result, notice in [
        (workbench.ShortestPath(5000, path), "4,981 more"),
        (workbench.ShortestPaths(5000, [path] * 100, True), "The first 10 of 100 rows"),
        (workbench.HopPlot(1, 1.0, 1.0, hops, None), "The first 30 of 5,000 rows"),
    ]:
        assert notice in result._repr_html_()
        assert len(result._repr_html_()) < 10_000


def test_graphs_and_comparisons_display(bench, name):
    stored = bench.import_graph([(1, 2), (2, 3)], name=name)
    for graph in stored, bench.read_graph([(1, 2), (2, 3)]):
        assert rows(graph._repr_html_())[1:3] == [["vertices", "3"], ["edges", "2"]]
    selected = bench.select(label=stored.info().label)
    assert rows(selected._repr_html_()) == [["name", selected.name]]
    bench.drop(name)
    assert rows(stored._repr_html_()) == [["name", name]]
    comparison = workbench.Comparison("a < b", True, Path("results.json"), Path("report.html"))
    assert rows(comparison._repr_html_())[:2] == [["finding", "a < b"], ["agreed", "True"]]


@pytest.mark.parametrize("stored", [False, True])
def test_results_display_names_and_still_hold_only_ids(bench, name, stored):
    source = nx.path_graph(3)
    nx.set_node_attributes(source, {0: "<b>Ada", 2: "Cy"}, "name")
    graph = bench.import_graph(source, name=name) if stored else bench.read_graph(source)
    route = graph.path(0, 2)
    assert re.sub("<[^>]*>", "", route._repr_html_()).endswith('0 "&lt;b&gt;Ada" → 1 → 2 "Cy"')
    assert vars(route) == {"distance": 2, "path": [0, 1, 2]}
    for result in (
        graph.diameter(),
        graph.paths(0, 2),
        graph.components(),
        graph.triangles_per_vertex(),
    ):
        assert "&lt;b&gt;Ada" in result._repr_html_()


def test_a_result_displays_after_its_connection_has_closed(address):
    with workbench.connect(quiet=True) as bench:
        result = bench.select(query="RETURN 1 AS source, 2 AS target").diameter()
        bench.query("CREATE (:Fleeting {name: 'Ada'})")
        named = bench.select(label="Fleeting").eccentricity()
        bench.query("MATCH (n:Fleeting) DELETE n")
    assert "endpoints" in result._repr_html_()
    assert "vertex" in named._repr_html_()


def test_a_series_stands_for_the_vertices_in_its_index(bench, name):
    source = nx.path_graph(3)
    nx.set_node_attributes(source, {0: "Ada", 1: "Bo", 2: "Cy"}, "name")
    graph = bench.import_graph(source, name=name)
    series = graph.eccentricity().to_pandas()
    assert (
        graph.names(series.nlargest(1))
        == graph.names(graph.table("eccentricity", top=1))
        == {0: "Ada"}
    )
    with pytest.raises(workbench.UsageError, match="one vertex"):
        graph.names("Ada")
    assert graph.write_property("far", series * 10) == 3
    assert dict(graph.to_networkx().nodes(data="far")) == {0: 20, 1: 10, 2: 20}
