"""`graph.table()` and `workbench table`, against NetworkX."""

import csv
import doctest
import io
import subprocess
import sys

import networkx as nx
import pytest

from workbench import InputError, UnsupportedError, UsageError
from workbench.api import tables
from workbench.api.tables import DEFAULT_MEASURES, VERTEX_MEASURES, vertex_measure

NOVEL = nx.convert_node_labels_to_integers(nx.les_miserables_graph(), label_attribute="name")
NAMES = dict(NOVEL.nodes(data="name"))


def expected(weight):
    return {
        "degree": nx.degree_centrality(NOVEL),
        "closeness": nx.closeness_centrality(NOVEL, distance=weight),
        "harmonic": nx.harmonic_centrality(NOVEL, distance=weight),
        "betweenness": nx.betweenness_centrality(NOVEL, weight=weight),
        "pagerank": nx.pagerank(NOVEL, weight=weight),
        "eccentricity": nx.eccentricity(NOVEL, weight=weight),
        "triangles": nx.triangles(NOVEL),
        "clustering": nx.clustering(NOVEL),
        "component": dict.fromkeys(NOVEL, 0),
    }


@pytest.fixture(scope="module")
def novel(bench):
    yield bench.import_graph(NOVEL, name="tabulated")
    bench.drop("tabulated")


@pytest.mark.parametrize("weight", [None, "weight"])
def test_every_measure_is_networkxs(novel, weight):
    table = novel.table(VERTEX_MEASURES, weighted=bool(weight))
    assert list(table.columns) == ["name", *VERTEX_MEASURES]
    assert (table.index.name, list(table.index)) == ("vertex", sorted(NOVEL))
    assert table["name"].to_dict() == NAMES
    wanted = expected(weight)
    for name in VERTEX_MEASURES:
        assert table[name].to_dict() == pytest.approx(wanted[name], abs=1e-5), name
    assert vertex_measure(novel, "triangles", weighted=bool(weight)) == wanted["triangles"]


@pytest.mark.parametrize("top", [1, 12, 1000])
def test_top_keeps_the_greatest_and_ties_go_by_id(novel, top):
    triangles = nx.triangles(NOVEL)
    wanted = sorted(NOVEL, key=lambda vertex: (-triangles[vertex], vertex))[:top]
    table = novel.table(["components", "triangles", "degree"], top=top)
    assert list(table.index) == wanted
    assert list(table["name"]) == [NAMES[vertex] for vertex in wanted]


def test_the_default_measures_are_those_that_the_engine_has(bench):
    line = bench.read_graph([("a", "b"), ("b", "c"), ("x", "y")])
    assert tuple(line.table().columns) == DEFAULT_MEASURES
    assert list(line.table(scope="largest").index) == ["a", "b", "c"]
    assert "degree" not in line.table(engine="igraph")
    with pytest.raises(UnsupportedError, match="igraph does not compute degree"):
        line.table("degree", engine="igraph")


def test_a_graph_with_no_vertices_has_no_rows(bench):
    assert bench.read_graph(nx.Graph()).table(top=3).shape == (0, len(DEFAULT_MEASURES))


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"measures": "radius"}, 'no per-vertex measure "radius".\nChoose from: eccentricity'),
        ({"measures": []}, "No measure was given"),
        ({"top": 0}, "top cannot be 0"),
        ({"measures": "degree", "weighted": True}, "no effect on degree.\nLeave out weighted=True"),
    ],
)
def test_wrong_arguments(novel, keywords, message):
    with pytest.raises(UsageError, match=message):
        novel.table(**keywords)


def test_measures_of_different_vertices_are_not_mixed(bench, name, monkeypatch):
    graph = bench.import_graph([(1, 2)], name=name)
    eccentricity = graph.eccentricity

    def replace_first():
        bench.import_graph([(3, 4)], name=name, replace=True)
        return eccentricity()

    monkeypatch.setattr(graph, "eccentricity", replace_first)
    with pytest.raises(InputError, match="changed between one measure and the next"):
        graph.table(["degree", "eccentricity"])


def test_the_command_in_each_format(novel, cli):
    command = "table", "tabulated", "--measures", "triangles,eccentricity"
    assert cli(*command, "--top", 1, "--format", "json").json == [
        {"vertex": 48, "name": "Gavroche", "triangles": 82, "eccentricity": 3}
    ]
    rows = list(csv.DictReader(io.StringIO(cli(*command, "--format", "csv").out)))
    assert [(int(row["vertex"]), row["name"]) for row in rows] == sorted(NAMES.items())
    screen = cli(*command)
    assert screen.out.splitlines()[2].split() == ["48", "Gavroche", "82", "3"]
    assert "20 of 77 rows" in screen.err
    longer = cli(*command, "--top", 30)
    assert (len(longer.out.splitlines()), longer.err) == (32, "")
    assert cli("table", "tabulated", "--measures", "size").code == 2


def test_a_note_is_given_once_and_a_name_stays_text(bench, name, cli):
    pairs = nx.Graph([(1, 2), (3, 4)])
    pairs.nodes[1]["name"] = "=SUM(1,2)"
    bench.import_graph(pairs, name=name)
    outcome = cli("table", name, "--format", "csv", "--names")
    assert outcome.err.count("--scope largest") == 1
    names = [row["name"] for row in csv.DictReader(io.StringIO(outcome.out))]
    assert names == ["'=SUM(1,2)", "", "", ""]


def test_the_command_needs_no_pandas(novel):
    script = "import sys; sys.modules['pandas'] = None; from workbench.__main__ import run; run()"
    command = [sys.executable, "-c", script, "table", "tabulated", "--top", "1"]
    assert "Valjean" in subprocess.check_output(command, encoding="utf-8")


def test_the_example_in_the_docstring(bench):
    graph = bench.read_graph(nx.les_miserables_graph())
    assert tuple(doctest.testmod(tables, extraglobs={"graph": graph})) == (0, 1)


def test_all_measures_share_one_run_of_a_query(bench):
    query = "UNWIND range(1, 3) AS i RETURN randomUUID() AS source, 'hub' AS target"
    table = bench.select(query=query).table(["degree", "eccentricity"], top=2)
    assert (table.index[0], list(table["eccentricity"])) == ("hub", [1, 2])
