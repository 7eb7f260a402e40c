"""Vertices by name: in arguments, in messages, and in tables, JSON and CSV."""

import csv
import io
import json
from functools import cache

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import workbench
from tests.shared import SHARED, needs_shared
from workbench.api.boundary import unchanged_errors
from workbench.api.graph import Graph
from workbench.api.names import resolve_vertices
from workbench_cypher.client.connection import Connection
from workbench_cypher.measures.near_matches import near_matches

NAMES = {
    1: "Jon Snow",
    2: "Jon Arryn",
    3: "José García",
    4: "Ann",
    5: "Ann",
    6: 'Smith, "Doc" → 100%',
    7: "2",
    8: None,
    9: "=1+1",
    10: "Bob",
    11: "Bob",
    12: "Valjean",
    20: "Apart",
    21: "1984",
}
EDGES = [(1, 2), (2, 3), (3, 4), (4, 5), (5, 6), (6, 7), (7, 8), (8, 9), (9, 10), (10, 11)]
EDGES += [(11, 12), (20, 21)]
OWN = ["--label", "Star", "--label", "Show"]
QUERY = "MATCH (a:Star|Show)--(b) RETURN a AS source, b AS target"
LONG_TITLE = "One Flew Over the Cuckoo's Nest"


def cast():
    graph = nx.Graph(EDGES)
    nx.set_node_attributes(graph, {v: name for v, name in NAMES.items() if name}, "name")
    nx.set_node_attributes(graph, {4: 1950, 5: 1960}, "born")
    return graph


@pytest.fixture(scope="module")
def stored(bench):
    yield bench.import_graph(cast(), name="cast")
    bench.drop("cast")


@pytest.fixture(scope="module")
def own(bench):
    bench.query(
        """
        CREATE (a:Star {key: 1, name: 'Keanu Reeves', title: 'Mr', nick: 'Neo'}),
               (b:Star {key: 'b', name: 'Ann', born: date('1950-01-02'), alive: true}),
               (c:Show {key: 'c, d', name: 'Ann', score: 1.5}),
               (d:Show {key: 4, name: 1975, title: $title}),
               (e:Star {key: 'none', name: ''}),
               (a)-[:IN]->(d), (b)-[:IN]->(d), (b)-[:IN]->(c), (e)-[:IN]->(c)
        """,
        title=LONG_TITLE,
    )
    yield bench.select(label=["Star", "Show"])
    bench.query("MATCH (n:Star|Show) DETACH DELETE n")


@pytest.fixture(autouse=True)
def narrow(monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")


@pytest.fixture(params=["neo4j", "neo4j-traversal", "neo4j-cypher", "networkx", "unstored"])
def measured(request, bench, stored):
    """The same graph on each way to look a name up, with the keywords that choose that way."""
    if request.param == "unstored":
        return bench.read_graph(cast()), {}
    return stored, {"engine": request.param}


def resolve_vertex(graph, given):
    return resolve_vertices(graph, [given])[0]


def outcome(call, *arguments, **keywords):
    try:
        return call(*arguments, **keywords)
    except workbench.NotFoundError as error:
        return str(error)


def test_a_name_serves_wherever_a_vertex_is_given(measured):
    graph, how = measured
    truth = cast()
    assert graph.path("Jon Snow", NAMES[6], **how).path == nx.shortest_path(truth, 1, 6)
    assert graph.path(3, "Valjean", **how).path == nx.shortest_path(truth, 3, 12)
    assert graph.distances("José García", **how) == nx.shortest_path_length(truth, 3)
    assert graph.eccentricity("Jon Arryn", **how) == 10
    assert graph.path(1984, "Apart", **how).path == [21, 20]
    if how.get("engine") not in ("neo4j-traversal", "neo4j-cypher"):
        assert graph.paths("Jon Snow", "José García", **how).paths == [[1, 2, 3]]


def test_an_id_wins_over_a_name(measured):
    graph, how = measured
    assert graph.path("2", "Jon Snow", **how).path == [2, 1]
    assert (resolve_vertex(graph, "2"), resolve_vertex(graph, "Jon Snow")) == (2, 1)


MISSING = 'There is no vertex "{}" in G, by id or by name.\n'
MESSAGES = {
    "Jon": MISSING + 'Did you mean "Jon Snow" or "Jon Arryn"?',
    "jon snow": MISSING + 'Did you mean "Jon Snow"?',
    "Snow, Jon": MISSING + 'Did you mean "Jon Snow"?',
    "Jose Garcia": MISSING + 'Did you mean "José García"?',
    "Vajlean": MISSING + 'Did you mean "Valjean"?',
    "Valj": MISSING + 'Did you mean "Valjean"?',
    "Jean Valjean": MISSING + 'Did you mean "Valjean"?',
    "Aryn": MISSING + 'Did you mean "Jon Arryn"?',
    "doc": MISSING + 'Did you mean "Smith, \\"Doc\\" → 100%"?',
    "1985": MISSING + 'Give an id or a name as it is stored, such as "Jon Snow".',
    "": MISSING + 'Give an id or a name as it is stored, such as "Jon Snow".',
    "Ann": '2 vertices in G have the name "Ann":\n  4 (born: 1950)\n  5 (born: 1960)\n'
    "Give the id of the one that you mean.",
    "Bob": '2 vertices in G have the name "Bob":\n  10 (next to "=1+1")\n  11 (next to "Valjean")\n'
    "Give the id of the one that you mean.",
    "Apart": 'The vertex "Apart" is outside the largest component of G.\nUse the scope all.',
}


def test_the_plugin_and_the_client_give_the_same_messages(measured):
    graph, how = measured
    for word, message in MESSAGES.items():
        found = outcome(graph.path, 1, word, scope="largest", **how)
        assert found.replace(f" {graph.name}", " G") == message.format(word)


@pytest.mark.parametrize("keywords", [{}, {"id_property": "key"}, {"name_property": "absent"}])
@pytest.mark.parametrize("selecting", [{"label": ["Star", "Show"]}, {"query": QUERY}])
def test_they_agree_on_a_users_own_data(bench, own, selecting, keywords):
    graph = bench.select(**selecting, **keywords)
    for word in ("Ann", "Keanu", "Keanu Reeves", "Mr", "c d", LONG_TITLE, "1975"):
        by_plugin = outcome(graph.distances, word)
        assert outcome(graph.distances, word, engine="networkx") == by_plugin


def test_namesakes_are_told_apart_by_labels_and_properties(bench, own):
    graph = bench.select(label=["Star", "Show"], id_property="key")
    assert outcome(graph.distances, "Ann").splitlines()[1:3] == [
        '  "b" (:Star, alive: true, born: 1950-01-02)',
        '  "c, d" (:Show)',
    ]


def test_only_some_of_many_namesakes_are_listed(bench, name):
    star = nx.star_graph(12)
    nx.set_node_attributes(star, "Unknown", "name")
    graph = bench.import_graph(star, name=name)
    message = outcome(graph.distances, "Unknown")
    assert message.splitlines()[1:-1] == [*(f"  {v}" for v in range(10)), "  and 3 more"]
    assert outcome(resolve_vertex, graph, "Unknown") == message
    bench.drop(name)


def test_the_first_name_property_that_holds_text_counts(bench, own):
    graph = bench.select(label=["Star", "Show"], id_property="key")
    assert graph.names() == {"1": "Keanu Reeves", "b": "Ann", "c, d": "Ann", "4": LONG_TITLE}
    assert graph.path("Keanu Reeves", LONG_TITLE).path == ["1", "4"]
    graph = bench.select(label=["Star", "Show"], id_property="key", name_property=["nick", "name"])
    assert graph.names(["1", "4"]) == {"1": "Neo"}
    assert graph.distances("Neo", engine="neo4j-cypher")["1"] == 0
    assert "no vertex" in outcome(graph.distances, "Keanu Reeves")


@pytest.mark.parametrize("selecting", [OWN, ["--query", QUERY]])
def test_a_name_property_that_no_node_has_is_noted(cli, own, selecting):
    done = cli("radius", *selecting, "--name-property", "nmae", "--name-property", "nick")
    assert done.code == 0
    assert 'No vertex has text in the property "nmae", so' in done.err
    assert "from: key, name, nick, title." in done.err
    assert "--name-property" not in cli("radius", *selecting, "--name-property", "nick").err


def test_procedures_take_names(bench, stored):
    for call in (
        "path('cast', 'Jon Snow', 'José García') YIELD distance AS d",
        "traversal.path('cast', 'Jon Snow', 'José García') YIELD distance AS d",
        "distances('cast', 'Jon Snow') YIELD vertex, distance AS d WHERE vertex = 3",
        "path('cast', 1.0, 3.0) YIELD distance AS d",
    ):
        assert bench.query(f"CALL workbench.{call} RETURN d") == [{"d": 2}]
    for name in ("eccentricity", "traversal.eccentricity"):
        call = f"CALL workbench.{name}('cast', {{vertex: 'Valjean'}}) YIELD vertex RETURN vertex"
        assert bench.query(call) == [{"vertex": 12}]


def test_valid_ids_take_one_call_and_read_no_names(stored, monkeypatch):
    statements, read = [], Connection._read
    monkeypatch.setattr(
        Connection, "_read", lambda self, *a: statements.append(a[0]) or read(self, *a)
    )
    stored.path(1, 3)
    by_id = list(statements)
    assert sum("workbench.path" in text for text in by_id) == 1
    assert not any("`title`" in text for text in by_id)
    statements.clear()
    stored.path("Jon Snow", "José García")
    assert [text for text in statements if text not in by_id] == []


@cache
def edits(a, b):
    """The fewest insertions, deletions, changes and swaps, by the textbook recurrence."""
    if not a or not b:
        return len(a + b)
    options = [edits(a[1:], b) + 1, edits(a, b[1:]) + 1, edits(a[1:], b[1:]) + (a[0] != b[0])]
    if len(a) > 1 and len(b) > 1 and a[:2] == b[1::-1]:
        options.append(edits(a[2:], b[2:]) + 1)
    return min(options)


@given(st.text("abc", min_size=6, max_size=8), st.sets(st.text("abc", min_size=4, max_size=8)))
def test_typing_errors_are_edit_distances(word, texts):
    least = min((edits(word, text) for text in texts), default=3)
    nearest = [t for t in texts if (edits(word, t) == least if least <= 2 else word in t)]
    assert near_matches(word, texts) == sorted(nearest, key=lambda t: (len(t), t))[:5]


TEXTS = st.text('abAÉe İßΣ1-"\\%😀𝒜中', min_size=1, max_size=8)


@settings(max_examples=12)
@given(st.lists(TEXTS, min_size=1, max_size=25), st.lists(TEXTS, min_size=3, max_size=3))
def test_the_plugin_and_the_client_agree_on_any_text(bench, names, words):
    bench.query("UNWIND $names AS name CREATE (:Drawn {name: name})", names=names)
    try:
        graph = bench.select(label="Drawn")
        for word in [*words, names[0], names[0][1:], names[-1].upper() + "a"]:
            with unchanged_errors():
                by_plugin = outcome(lambda word: next(iter(graph.distances(word))), word)
            assert outcome(resolve_vertex, graph, word) == by_plugin
    finally:
        bench.query("MATCH (n:Drawn) DELETE n")


def lines(done):
    assert done.code == 0, done.err
    return [line.rstrip() for line in done.out.splitlines()]


def test_tables_set_names_apart(cli, stored):
    assert lines(cli("path", "cast", 5, 8))[1] == (
        'path      5 "Ann" → 6 "Smith, \\"Doc\\" → 100%" → 7 "2" → 8'
    )
    ends = lines(cli("diameter", "cast"))[1].removeprefix("endpoints  ")
    assert sorted(ends.split(", ")) == ['1 "Jon Snow"', '12 "Valjean"']
    assert lines(cli("path", "cast", 1, 2, "--all"))[2].endswith('1 "Jon Snow" → 2 "Jon Arryn"')
    table = lines(cli("distances", "cast", "--from", "Apart"))
    assert [line.split() for line in (table[0], *table[2:])] == [
        ["vertex", "name", "distance"],
        ["20", "Apart", "0"],
        ["21", "1984", "1"],
    ]
    assert cli("path", "cast", 1, "Apart").err == 'No path leads from 1 "Jon Snow" to "Apart".\n'


def test_a_text_id_is_quoted_if_unclear_and_never_repeated_as_a_name(cli, own):
    by_key = lines(cli("path", *OWN, "--id-property", "key", "b", "none"))
    assert by_key[1] == 'path      b "Ann" → "c, d" "Ann" → "none"'
    same = ["--label", "Star", "--id-property", "name", "--name-property", "name"]
    assert lines(cli("eccentricity", *same))[0].split() == ["vertex", "eccentricity"]
    assert "name" not in cli("eccentricity", *same, "--format", "json").json[0]


@pytest.mark.parametrize(
    "command", [["diameter"], ["path", "Keanu Reeves", LONG_TITLE], ["path", "--all", "Neo", "Neo"]]
)
def test_element_ids_and_names_stay_whole_in_80_columns(cli, own, command):
    names = ["--name-property", "nick"] if "Neo" in command else []
    table = lines(cli(*command, *OWN, *names))
    assert max(map(len, table)) <= 80
    shown = "\n".join(table)
    (keanu,) = (v for v, name in own.names().items() if name == "Keanu Reeves")
    assert f'{keanu} "{"Neo" if names else "Keanu Reeves"}"' in shown
    assert LONG_TITLE not in command or f'"{LONG_TITLE}"' in shown


def test_rows_shorten_element_ids_and_say_how(cli, own):
    done = cli("triangles", "--per-vertex", *OWN)
    database = done.err.split()[-1].removesuffix(".")
    rows = {line.split()[0].replace("…", database): line for line in lines(done)[2:]}
    assert len(rows) == 5
    assert all(name in rows[vertex] for vertex, name in own.names().items())


def test_json_gains_fields_at_the_end(cli, stored):
    def printed(*words):
        return cli(words[0], "cast", *words[1:], "--format", "json").json

    assert printed("path", 7, 8) == {"distance": 1, "path": [7, 8], "path_names": ["2", None]}
    assert printed("path", 7, 8, "--all")["paths_names"] == [["2", None]]
    radius, diameter = printed("radius"), printed("diameter", "--timeout", 60)
    assert radius["center_name"] == NAMES[radius["center"]]
    assert diameter["endpoint_names"] == [NAMES[v] for v in diameter["endpoints"]]
    assert {row["vertex"]: row["name"] for row in printed("components")} == NAMES
    assert list(printed("eccentricity")[0]) == ["vertex", "eccentricity", "name"]
    assert printed("path", 8, 8) == {"distance": 0, "path": [8]}
    assert printed("path", 8, 8, "--names")["path_names"] == [None]


def test_csv_gains_columns_only_on_request(cli, stored):
    def printed(*words):
        return list(csv.reader(io.StringIO(cli(words[0], "cast", *words[1:], "--format=csv").out)))

    for words, column in [
        (["eccentricity"], "name"),
        (["components"], "name"),
        (["radius", "--timeout", 60], "center_name"),
        (["diameter"], "endpoint_names"),
        (["path", 1, 20], "path_names"),
        (["path", 1, 3, "--all"], "path_names"),
    ]:
        plain, named = printed(*words), printed(*words, "--names")
        assert ([row[:-1] for row in named], named[0][-1]) == (plain, column)
    assert json.loads(named[1][-1]) == ["Jon Snow", "Jon Arryn", "José García"]
    cells = {int(row[0]): row[-1] for row in printed("eccentricity", "--names")[1:]}
    assert cells == NAMES | {8: "", 9: "'=1+1"}


def test_a_nameless_graph_shows_no_names(cli, address):
    words = ["eccentricity", "path:vertices=3", "--engine", "networkx"]
    assert lines(cli(*words))[0].split() == ["vertex", "eccentricity"]
    assert list(cli(*words, "--format", "json").json[0]) == ["vertex", "eccentricity"]
    assert lines(cli(*words, "--format", "csv", "--names"))[:2] == [
        "vertex,eccentricity,name",
        "0,2,",
    ]


def test_a_table_reads_only_the_names_that_it_shows(cli, address, monkeypatch):
    asked, names = [], Graph.names
    monkeypatch.setattr(Graph, "names", lambda self, v=None: asked.append(v) or names(self, v))
    done = cli("eccentricity", "path:vertices=50")
    assert "These are 20 of 50 rows." in done.err
    assert [list(vertices) for vertices in asked] == [[int(r.split()[0]) for r in lines(done)[2:]]]
    cli("eccentricity", "path:vertices=50", "--format", "csv")
    assert len(asked) == 1


def test_many_rows_take_their_names_from_one_scan(cli, stored, monkeypatch):
    monkeypatch.setattr("workbench.cli.measures.naming._FEW_VERTICES", 1)
    rows = cli("distances", "cast", "--from", 20, "--format", "json").json
    assert [row["name"] for row in rows] == ["Apart", "1984"]


def test_the_table_of_components_shows_their_sizes(cli, stored):
    done = cli("components", "cast")
    assert [line.split() for line in lines(done) if "─" not in line] == [
        ["component", "name", "vertices"],
        ["1", "Jon", "Snow", "12"],
        ["20", "Apart", "2"],
    ]
    assert '2 components. The largest, 1 "Jon Snow", holds 12 of 14 vertices.' in done.err


@needs_shared
@pytest.mark.parametrize(
    "file", ["gml/lesmiserables.gml", "gexf/LesMiserables.gexf", "graphml/igraph-lesmis.graphml"]
)
def test_the_labels_of_a_file_are_names(bench, file):
    graph = bench.read_graph(SHARED / "formats" / file)
    names = graph.names()
    path = graph.path("Napoleon", "Cosette").path
    assert [names[v] for v in path] == nx.shortest_path(
        nx.les_miserables_graph(), "Napoleon", "Cosette"
    )
