"""Graphs that a query defines."""

import re
from itertools import pairwise

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import workbench
from tests.comparisons.oracle import Oracle
from tests.films import CO_STARS, co_stars, films
from tests.waiting import wait_until

ROWS = "UNWIND $rows AS row RETURN row[0] AS source, row[1] AS target, row[2] AS weight"
RANDOM = (
    "UNWIND range(1, 40) AS i RETURN i AS source, toInteger(rand() * 1e9) AS target, 1 AS weight"
)
BEFORE_2000 = {"query": CO_STARS, "parameters": {"before": 2000}}


@pytest.fixture(scope="module", autouse=True)
def data(bench):
    with films(bench):
        yield


@pytest.mark.parametrize("engine", ["neo4j", "networkx"])
@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("before", [2000, 2030])
def test_the_rows_are_measured(bench, before, weighted, engine):
    graph = bench.select(query=CO_STARS, parameters={"before": before}, id_property="name")
    expected = Oracle(co_stars(before), weighted=weighted).eccentricity
    assert graph.eccentricity(weighted=weighted, engine=engine) == expected


IDS = [
    st.integers(0, 9),
    st.sampled_from([-(2**63), -1, 0, 5, 2**40, 2**63 - 1]),
    st.sampled_from(["", "7", "007", "é", "\uffff", "😀", "a'b"]),
]


@settings(max_examples=40)
@given(
    st.one_of(*(st.lists(st.tuples(i, st.none() | i, st.integers(0, 5))) for i in IDS)),
    st.booleans(),
)
def test_plain_ids_give_the_graph_of_their_rows(bench, rows, directed):
    truth = nx.DiGraph() if directed else nx.Graph()
    truth.add_nodes_from(source for source, _, _ in rows)
    edges = [row for row in rows if row[1] is not None]
    truth.add_weighted_edges_from(sorted(edges, key=lambda edge: -edge[2]))
    graph = bench.select(query=ROWS, parameters={"rows": rows}, directed=directed)
    found = graph.eccentricity(weighted=True)
    far = nx.all_pairs_dijkstra_path_length(truth)
    assert found == {vertex: max(distances.values()) for vertex, distances in far}
    assert list(found) == sorted(truth)
    assert nx.utils.graphs_equal(graph.to_networkx(), truth)


def test_many_batches_of_edges_and_lone_vertices_lose_no_row(bench):
    query = (
        "UNWIND range(0, 149999) AS i "
        "RETURN i AS source, CASE WHEN i % 3 = 0 THEN i + 1 END AS target, i AS weight"
    )
    copy = bench.select(query=query).to_networkx()
    assert len(copy) == 150_000
    assert sorted(copy.edges(data="weight")) == [(i, i + 1, i) for i in range(0, 150_000, 3)]


def test_element_ids_are_ordered_and_found_as_their_texts(bench):
    made = "UNWIND range(1, 1200) AS i CREATE (n:Numbered) RETURN elementId(n) AS id"
    ids = sorted(row["id"] for row in bench.query(made))
    try:
        query = "MATCH (n:Numbered) RETURN n AS source, null AS target"
        for graph in bench.select(query=query), bench.select(label="Numbered"):
            assert list(graph.components()) == ids
            assert all(graph.distances(vertex) == {vertex: 0} for vertex in ids[::300] + ids[-1:])
            with pytest.raises(workbench.NotFoundError):
                graph.distances(ids[0] + "x")
    finally:
        bench.query("MATCH (n:Numbered) DELETE n")


def test_results_yield_real_nodes_and_a_route_through_virtual_edges(bench):
    (row,) = bench.query(
        "MATCH (a:Star {name: 'Ada'}), (b:Star {name: 'Ed'}) "
        "CALL workbench.path($graph, a, b, {weighted: true}) YIELD distance, route "
        "RETURN distance, route",
        graph=BEFORE_2000,
    )
    route = row["route"]
    assert [node["name"] for node in route.nodes] == ["Ada", "Cy", "Di", "Ed"]
    assert [edge["weight"] for edge in route.relationships] == [9, 15, 27]
    assert [set(edge.nodes) for edge in route.relationships] == list(
        map(set, pairwise(route.nodes))
    )
    rows = bench.query(
        "CALL workbench.eccentricity($graph) YIELD node, eccentricity "
        "MATCH (node)-->(:Picture {title: 'Brazil'}) RETURN node.name AS name, eccentricity",
        graph=BEFORE_2000,
    )
    assert {row["name"]: row["eccentricity"] for row in rows} == {"Cy": 2, "Di": 2}


def test_plain_ids_have_no_nodes(bench):
    graph = {"query": "RETURN 1 AS source, 2 AS target"}
    (row,) = bench.query("CALL workbench.diameter($g) YIELD diameter, route", g=graph)
    assert row == {"diameter": 1, "route": None}
    assert bench.select(**graph).names() == {}
    with pytest.raises(workbench.UsageError, match="plain ids"):
        bench.select(**graph).write_property("reach", {1: 1})
    with pytest.raises(workbench.UsageError, match="plain ids"):
        bench.query("CALL workbench.eccentricity.write($g, 'reach')", g=graph)


def test_names_and_properties_come_from_the_nodes(bench):
    graph = bench.select(**BEFORE_2000)
    names = graph.names()
    assert sorted(names.values()) == sorted(co_stars(2000))
    assert dict(graph.to_networkx().nodes(data="name")) == names


@pytest.mark.parametrize("way", ["command", "procedure"])
def test_a_result_is_written_on_the_nodes(bench, cli, way):
    if way == "command":
        flags = ["--query", CO_STARS, "--param", "before=2000", "--write-property", way]
        assert cli("eccentricity", *flags).code == 0
    else:
        bench.query("CALL workbench.eccentricity.write($g, $way)", g=BEFORE_2000, way=way)
    rows = bench.query("MATCH (s:Star) RETURN s.name AS name, s[$way] AS value", way=way)
    assert {r["name"]: r["value"] for r in rows} == Oracle(co_stars(2000)).eccentricity


def test_the_query_may_be_a_file(cli, tmp_path):
    file = tmp_path / "co stars.cypher"
    file.write_text(f"// Who met whom\n{CO_STARS};\n", encoding="utf-8")
    flags = ["--query", file, "--param", "before=2000", "--format", "json"]
    assert cli("diameter", *flags).json["diameter"] == 3


def test_chance_and_time_are_never_answered_from_an_earlier_run(bench):
    graph = bench.select(query=RANDOM)
    assert set(graph.components()) != set(graph.components())
    now = "RETURN toString(datetime.realtime()) + randomUUID() AS source, null AS target"
    (row,) = bench.query(
        "UNWIND range(1, 5) AS i CALL workbench.radius({query: $now}) YIELD center "
        "RETURN count(DISTINCT center) AS runs",
        now=now,
    )
    assert row == {"runs": 5}


def test_the_calls_of_one_answer_share_a_run_and_then_free_it(bench):
    def kept():
        rows = bench.query("CALL workbench.projections.list() YIELD graph")
        return [row for row in rows if row["graph"] == "the query's graph"]

    with bench.select(query=RANDOM)._snapshot() as same:
        vertices = set(same.components())
        bench.query("CREATE (n:Passing) DELETE n")
        assert set(same.eccentricity(weighted=True)) == set(same.to_networkx()) == vertices
        assert kept()
    wait_until(lambda: not kept())


def test_the_query_sees_its_callers_uncommitted_writes(connection):
    with connection._session() as session, session.begin_transaction() as tx:
        tx.run("CREATE (:Star {name: 'Newcomer'})").consume()
        stats = tx.run("CALL workbench.stats($g)", g=BEFORE_2000).single()
        assert stats["vertices"] == len(co_stars(2000)) + 1
        tx.rollback()


ENDS = " RETURN 1 AS source, 2 AS target"
WRITES = [
    "CREATE (:Intruder)" + ENDS,
    "MATCH (s:Star) SET s.intruder = 1" + ENDS,
    "FOREACH (i IN [1] | MERGE (:Intruder))" + ENDS,
    "CALL () { CREATE (:Intruder) } IN TRANSACTIONS" + ENDS,
    "CALL db.createLabel('Intruder')" + ENDS,
    "CALL workbench.components.write({label: 'Star'}, 'intruder') YIELD written" + ENDS,
    "CALL workbench.stats({query: 'CREATE (:Intruder)" + ENDS + "'}) YIELD edges" + ENDS,
    "CYPHER runtime=slotted CREATE (:Intruder)" + ENDS,
    "PROFILE CREATE (:Intruder)" + ENDS,
    ENDS + "; CREATE (:Intruder)",
    "CREATE INDEX intruder FOR (n:Intruder) ON n.id",
    "CREATE USER intruder SET PASSWORD 'long enough'",
]


@pytest.mark.parametrize("query", WRITES)
def test_the_query_cannot_write_even_for_a_procedure_that_may(bench, query):
    with pytest.raises((workbench.UsageError, workbench.InputError), match="The query "):
        bench.query("CALL workbench.components.write({query: $q}, 'part')", q=query)
    assert not bench.query("MATCH (n) WHERE n:Intruder OR n.intruder IS NOT NULL RETURN n")
    assert not bench.query("SHOW INDEXES YIELD name WHERE name = 'intruder'")


@pytest.mark.parametrize(
    ("query", "flags", "said"),
    [
        (" ", [], "The query is empty"),
        ("MATCH (a:Star) RETURN a", [], 'no column "source". It returns: a.'),
        ("MATCH (a:Star)\nRETURN b AS source", [], "`b` not defined (line 2, column 8)"),
        ("RETURN $who AS source, 1 AS target", [], "--param"),
        ("UNWIND [1, 0] AS i RETURN 1 / i AS source, 1 AS target", [], "failed: / by zero"),
        ("UNWIND [1, null] AS i RETURN i AS source, 1 AS target", [], "row 2 of the query is null"),
        ("RETURN 1.5 AS source, 1 AS target", [], "source in row 1 of the query is 1.5"),
        ("RETURN 7 AS source, '7' AS target", [], "is text, but the first source is an integer"),
        ("MATCH (a:Star)-[r]->() RETURN a AS source, r AS target", [], "type Relationship"),
        ("MATCH (a:Star) RETURN a AS source, 1 AS target", [], "the first source is a node"),
        ("EXPLAIN" + ENDS, [], "EXPLAIN"),
        (ENDS, ["--weighted"], 'no column "weight"'),
        (ENDS, ["--weighted", "--engine", "networkx"], 'no column "weight"'),
        (ENDS + ", null AS weight", ["--weighted"], "missing or not a number"),
        (ENDS + ", -1 AS weight", ["--weighted"], "negative"),
        (ENDS + ", -1 AS weight", ["--weighted", "--engine", "networkx"], "negative"),
        (ENDS, ["--id-property", "name"], "plain ids"),
        (ENDS, ["--label", "Star"], "--query and --label"),
        (ENDS, ["--weight-property", "km"], "r.km AS weight"),
        (ENDS, ["--engine", "neo4j-cypher"], "follows stored relationships"),
        ("missing.cypher", [], "Cannot read missing.cypher"),
    ],
)
def test_a_faulty_query_gets_its_cause_and_a_remedy(cli, query, flags, said):
    outcome = cli("diameter", "--query", query, *flags)
    assert outcome.code in (1, 2)
    assert said in outcome.err
    assert outcome.err.count("\n") >= 2
    assert not outcome.out


@pytest.mark.parametrize(
    ("call", "said"),
    [
        ("stats({query: $q, label: 'Star'})", "label does not go with a query"),
        ("stats({query: $q, parameters: [1]})", "Make it a map"),
        ("stats({label: 'Star', parameters: {}})", "no meaning without query"),
        ("traversal.radius({query: $q})", "follows stored relationships"),
    ],
)
def test_a_faulty_map_is_refused(bench, call, said):
    with pytest.raises(workbench.WorkbenchError, match=said):
        bench.query(f"CALL workbench.{call}", q=ENDS)


def test_a_time_limit_stops_an_endless_query(bench):
    endless = "UNWIND range(1, 1000000) AS i UNWIND range(1, 1000000) AS k" + ENDS
    assert bench.select(query=endless).diameter(timeout=0.05).timed_out


def test_a_server_without_the_plugin_says_so(bare_server):
    with (
        workbench.connect(bare_server.uri, password=bare_server.password, quiet=True) as bare,
        pytest.raises(workbench.UnsupportedError, match="no workbench plugin"),
    ):
        bare.select(query=ENDS)


@pytest.mark.parametrize("engine", ["neo4j", "networkx"])
def test_a_node_that_no_row_has_is_explained(bench, engine):
    graph = bench.select(query="MATCH (a:Star {name: 'Ada'}) RETURN a AS source, a AS target")
    with pytest.raises(workbench.NotFoundError, match="only if a row has it"):
        graph.path("Ada", "Flo", engine=engine)
    with pytest.raises(workbench.NotFoundError, match="in full"):
        graph.path("Ada", "4:…:8", engine=engine)


def test_a_notebook_shows_the_names_of_element_ids(bench):
    assert '"<bdi>Ed</bdi>"' in bench.select(**BEFORE_2000).path("Ada", "Ed")._repr_html_()


def test_pictures_and_tables_keep_the_end_of_an_element_id(cli, tmp_path):
    flags = ["--query", CO_STARS, "--param", "before=2000"]
    assert re.search(r"4:…:\d+ +Flo", cli("table", *flags).out)
    assert cli("draw", *flags, "--name-property", "none", "--out", tmp_path / "a.svg").code == 0
    assert len(set(re.findall(r"4:…:\d+", (tmp_path / "a.svg").read_text("utf-8")))) == 6
