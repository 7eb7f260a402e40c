"""`workbench export` of a user's own data."""

import csv

import networkx as nx
import pytest

from tests.films import CO_ACTORS, cast_graph, co_actors, films

CAST = ["--label", "Star", "--label", "Picture", "--type", "CAST_IN"]


@pytest.fixture(scope="module", autouse=True)
def database(bench):
    with films(bench):
        yield


def _by_name(graph):
    return nx.relabel_nodes(graph, {v: d.get("name") or d["title"] for v, d in graph.nodes.items()})


def test_labels_and_types_give_the_graph_that_is_measured_with_no_weights(cli, bench, tmp_path):
    assert cli("export", *CAST, "--directed", "--out", tmp_path / "g.graphml").code == 0
    written = nx.read_graphml(tmp_path / "g.graphml")
    assert _by_name(written).adj == cast_graph(nx.DiGraph).adj
    graph = bench.select(label=["Star", "Picture"], type="CAST_IN", directed=True)
    assert set(written) == set(graph.eccentricity())
    assert graph.to_networkx().adj == written.adj
    for name in ("g.txt", "g.csv"):
        graph.export(tmp_path / name)
        text = (tmp_path / name).read_text().lower()
        assert "nan" not in text
        assert "weight" not in text


def test_weights_and_ids_come_from_the_named_properties(cli, tmp_path):
    options = [*CAST, "--id-property", "key", "--directed", "--out", tmp_path / "g.csv"]
    assert cli("export", *options, "--weight-property", "minutes").code == 0
    rows = csv.DictReader((tmp_path / "g.csv").read_text().splitlines())
    assert {(row["Source"], row["Target"], float(row["Weight"])) for row in rows} == {
        (name.lower(), title, len(name)) for name, title in cast_graph(nx.DiGraph).edges
    }
    before = (tmp_path / "g.csv").read_text()
    outcome = cli("export", *options, "--weight-property", "minuets")
    assert (outcome.code, (tmp_path / "g.csv").read_text()) == (1, before)
    assert '"minuets"' in outcome.err


def test_a_query_gives_its_nodes_with_their_properties(cli, tmp_path):
    options = ["--query", CO_ACTORS + ", null AS weight", "--param", "before=2000"]
    assert cli("export", *options, "--out", tmp_path / "g.graphml").code == 0
    assert _by_name(nx.read_graphml(tmp_path / "g.graphml")).adj == co_actors(2000).adj


def test_some_missing_weights_are_counted(cli, tmp_path):
    query = "UNWIND [1, 2] AS i RETURN i AS source, 0 AS target, [null, 0.5][i] AS weight"
    outcome = cli("export", "--query", query, "--out", tmp_path / "g.csv")
    assert "1 of the 2 edges" in outcome.err
    assert (tmp_path / "g.csv").read_text().split()[1:] == ["0,1,Undirected,0.5", "0,2,Undirected,"]


def test_neo4j_admin_gets_one_column_of_ids(cli, bench, name, tmp_path):
    label = bench.import_graph(nx.path_graph(2), name=name).info().label
    outcome = cli("export", "--label", label, "--out", tmp_path, "--output-format", "neo4j-admin")
    bench.drop(name)
    assert (tmp_path / "nodes.csv").read_text().splitlines()[0] == "id:ID,:LABEL"
    assert "--id-property id" in outcome.err


@pytest.mark.parametrize("command", ["export", "browser", "compare"])
@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        (["stored", "--label", "Star"], 2, "were both given"),
        (["stored", "--id-property", "key"], 2, "--id-property goes with"),
        (["--label", "Stars"], 1, 'the label "Stars"'),
        (["--query", "RETURN 1 AS one"], None, "source"),
    ],
)
def test_a_mistaken_selection_gets_one_message(cli, tmp_path, command, arguments, code, message):
    rest = ["--no-open"] if command == "browser" else ["--out", tmp_path / "out.csv"]
    outcome = cli(command, *arguments, *rest)
    assert outcome.code in ([code] if code else [1, 2])
    assert message in outcome.err
    assert (outcome.out, list(tmp_path.iterdir())) == ("", [])


@pytest.mark.parametrize("arguments", [[], ["stored", "--directed"]])
def test_a_graph_is_needed_and_a_stored_one_keeps_its_direction(cli, tmp_path, arguments):
    outcome = cli("export", *arguments, "--out", tmp_path / "g.csv")
    assert outcome.code == 2
    assert "--label, --type or --query" in outcome.err
