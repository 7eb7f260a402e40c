"""A transaction keeps a projection across its own writes only if they cannot have changed it."""

import networkx as nx
import pytest

from workbench_cypher.client.connection import PROTOCOL

PROJECT = "CALL workbench.internal.project($protocol, $graph, {weighted: true}) YIELD identity"
ECCENTRICITIES = """
CALL workbench.eccentricity($graph, {weighted: true}) YIELD vertex, eccentricity
RETURN vertex, eccentricity
"""
EDGES = """
MATCH (a:Stop) OPTIONAL MATCH (a)-[r:LINE]->(b:Stop) RETURN a.code, b.code, r.minutes
"""
GRAPH = {"label": "Stop", "type": "LINE", "idProperty": "code", "weightProperty": "minutes"}
FIRST, LAST = "MATCH (a:Stop {code: 0})", "MATCH (b:Stop {code: 4})"
HARMLESS = [
    f"{FIRST} SET a.reach = 3",
    f"{FIRST} SET a += {{minutes: 1}}, a:Terminus",
    f"{FIRST} {LAST} CREATE (a)-[:WALK {{minutes: 1}}]->(b)",
    f"{FIRST} CREATE (a)-[:NEAR]->(:Depot)",
    "MATCH ()-[r:LINE]->() SET r.code = 1",
]
CHANGING = [
    f"{FIRST} SET a.code = 9",
    f"{FIRST} SET a = {{code: 'text'}}",
    f"{FIRST} REMOVE a:Stop",
    f"{FIRST} DETACH DELETE a",
    f"{FIRST} {LAST} CREATE (a)-[:LINE {{minutes: 1}}]->(b)",
    f"{FIRST} MATCH (a)-[r]->() DELETE r",
    f"{FIRST} MATCH (a)-[r]->() SET r.minutes = 50",
    "MATCH (d:Depot) SET d:Stop",
    "CREATE (:Stop {code: 7})",
]


@pytest.fixture(scope="module", params=["without an index", "with an index"])
def stops(request, bench):
    bench.query(
        "UNWIND range(0, 4) AS i CREATE (s:Stop {code: i}) WITH collect(s) AS all "
        "UNWIND range(0, 3) AS i WITH all[i] AS a, all[i + 1] AS b "
        "CREATE (a)-[:LINE {minutes: 2}]->(b);"
        f"{LAST} CREATE (b)-[:LINE {{minutes: 3}}]->(:Depot {{code: 5}})"
    )
    if request.param == "with an index":
        bench.query("CREATE INDEX stop_code FOR (s:Stop) ON s.code; CALL db.awaitIndexes()")
    yield
    bench.query("MATCH (n:Stop|Depot) DETACH DELETE n; DROP INDEX stop_code IF EXISTS")


def expected(tx):
    graph = nx.Graph()
    for source, target, minutes in tx.run(EDGES):
        graph.add_node(str(source))
        if target is not None:
            graph.add_edge(str(source), str(target), weight=minutes)
    return {v: max(far.values()) for v, far in nx.all_pairs_dijkstra_path_length(graph)}


@pytest.mark.parametrize("write", HARMLESS + CHANGING)
def test_the_answer_follows_the_write_and_only_a_harmless_one_keeps_the_projection(
    connection, stops, write
):
    with connection._session() as session, session.begin_transaction() as tx:
        tx.run(write).consume()  # The first use of a label, type or key commits that name.
        tx.rollback()
    with connection._session() as session, session.begin_transaction() as tx:
        before = tx.run(PROJECT, protocol=PROTOCOL, graph=GRAPH).single()[0]
        answer = expected(tx)
        tx.run(write).consume()
        found = {str(vertex): value for vertex, value in tx.run(ECCENTRICITIES, graph=GRAPH)}
        assert found == expected(tx)
        assert (found == answer) == (write in HARMLESS)
        after = tx.run(PROJECT, protocol=PROTOCOL, graph=GRAPH).single()[0]
        assert (after == before) == (write in HARMLESS)
        tx.rollback()


def test_a_call_and_a_write_for_each_row_share_one_projection(bench, name):
    graph = bench.import_graph(nx.path_graph(30), name=name)
    graph.write_property("reach", {0: 0})
    (row,) = bench.query(
        f"MATCH (v:{graph.info().label}) "
        "CALL workbench.internal.project($protocol, $name, {}) YIELD identity "
        "CALL workbench.eccentricity($name, {vertex: v}) YIELD eccentricity "
        "SET v.reach = eccentricity RETURN count(DISTINCT identity) AS projections",
        protocol=PROTOCOL,
        name=name,
    )
    assert row == {"projections": 1}
    assert dict(graph.to_networkx().nodes(data="reach")) == nx.eccentricity(nx.path_graph(30))
