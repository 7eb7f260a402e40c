"""An offline import stores what a transactional one does, and only where nothing can be lost."""

import math
import random

import networkx as nx
import pytest

import workbench
from tests.importers.offline.stores import (
    OFFLINE,
    check_consistency,
    contents,
    everything,
    leftovers,
    rows,
)
from workbench_cypher.client.connection import Connection
from workbench_cypher.errors import ConflictError
from workbench_cypher.server import replacement
from workbench_importers.store.offline import loader

TEXTS = ["007", "7", " a ", 'q"u,o;te', "line\nbreak\r", "\\n", "é", "😀", "\uffff", "x" * 3000]
VALUES = [*TEXTS, "", "\0", True, False, 0, 1, -(2**63), 2**63 - 1, 1.0, -0.0, 5e-324, math.inf]


def awkward_graph():
    """Return a graph with odd ids and values, a hub, loops, lone vertices and missing weights."""
    chosen = random.Random(1)
    graph = nx.DiGraph()
    graph.add_nodes_from([*TEXTS, *(f"v{number}" for number in range(200))])
    vertices = list(graph)
    for source in vertices[:150]:
        graph.add_edge("7", source)
        for target in (source, *chosen.sample(vertices[:150], 2)):
            graph.add_edge(source, target, weight=chosen.choice([0.1, 2, -0.0, -3.5, 1e308]))
    for vertex, value in zip(vertices, [*VALUES, math.nan], strict=False):
        graph.nodes[vertex].update({"mixed": value, "a:b `c` é": str(value), "id": 3})
    return graph


def weighted_path(*vertices):
    graph = nx.path_graph(vertices)
    nx.set_edge_attributes(graph, 2.5, "weight")
    return graph


@pytest.fixture
def bench(server):
    """A session on a database that holds one small graph, named "small", and nothing else."""
    with workbench.connect() as bench:
        bench.import_graph(weighted_path(1, 2, 3), name="small", weight_column="weight")
        yield bench
    with workbench.connect() as bench:
        for info in bench.graphs():
            bench.drop(info.graph, force=True)


def test_stores_what_transactions_store_and_keeps_the_other_graphs(
    server, bench, go_offline, capsys
):
    options = {"name": "a b", "weight_column": "weight", "replace": True}
    replaced = bench.import_graph(awkward_graph(), **options).info()
    expected = contents(server, replaced.label)
    other = bench.import_graph(nx.les_miserables_graph(), name="a-b", weight_column="weight")
    bench.import_graph([(-(2**63), 5), (5, 5), (5, -(2**63))], name="extreme", directed=True)
    bench.import_graph(nx.Graph(), name="empty")
    before, pid = everything(server), server.status().pid
    go_offline()

    graph = bench.import_graph(awkward_graph(), **options)

    assert OFFLINE in capsys.readouterr().err
    assert server.status().pid != pid
    assert graph.info().fingerprint == replaced.fingerprint
    assert contents(server, replaced.label) == expected
    assert other.diameter().value == nx.diameter(nx.les_miserables_graph())
    assert not leftovers(server)
    # Each element that is gone belongs to the replaced graph, and has one counterpart.
    after = everything(server)
    assert len(after) == len(before)
    bench.drop("a b")
    assert everything(server) <= before
    assert len(before - everything(server)) == replaced.vertices + replaced.edges + 3


CHANGES = {
    "node": ("CREATE (:Mine)", "MATCH (n:Mine) DELETE n"),
    "relationship": ("MATCH (a {id: 1}), (b {id: 3}) CREATE (a)-[:MINE]->(b)", None),
    "label": ("MATCH (n {id: 1}) SET n:Mine", None),
    "property": ("MATCH (n {id: 1}) SET n.note = 'mine'", None),
    "id": ("MATCH (n {id: 3}) SET n.id = 4", None),
    "repeated id": ("MATCH (n {id: 3}) SET n.id = 2", None),
    "type of an id": ("MATCH (n {id: 3}) SET n.id = 3.0", None),
    "weight": ("MATCH ({id: 1})-[e]->() SET e.weight = 3.5", None),
    "edge property": ("MATCH ({id: 1})-[e]->() SET e.note = 'mine'", None),
    "reversed edge": (
        "MATCH (a {id: 1})-[e]->(b) DELETE e CREATE (b)-[:EDGE {weight: 2.5}]->(a)",
        None,
    ),
    "catalog property": ("MATCH (g:WorkbenchGraph) SET g.note = 'mine'", None),
    "index": ("CREATE TEXT INDEX mine FOR (n:Graph_small) ON (n.id)", "DROP INDEX mine"),
    "constraint": (
        "CREATE CONSTRAINT mine FOR (n:Mine) REQUIRE n.key IS UNIQUE",
        "DROP CONSTRAINT mine",
    ),
}
QUICK = "node", "property", "weight", "index"


@pytest.mark.parametrize(
    "change", [c if c in QUICK else pytest.param(c, marks=pytest.mark.slow) for c in CHANGES]
)
def test_leaves_the_store_alone_if_a_user_changed_it(server, bench, go_offline, capsys, change):
    do, undo = CHANGES[change]
    bench.query(do)
    pid = server.status().pid
    go_offline()
    try:
        assert bench.generate("path", name="new", vertices=4).info().edges == 3
        assert "Loading in transactions" in capsys.readouterr().err
        assert server.status().pid == pid
    finally:
        bench.query(undo or "RETURN 1")


def test_does_not_restart_under_another_client(server, bench, go_offline, capsys):
    go_offline()
    with Connection(server.address()):
        bench.generate("path", name="new", vertices=4)
    assert "another client is connected" in capsys.readouterr().err


def test_weighs_the_graphs_to_carry_and_refuses_a_taken_name(bench, monkeypatch, capsys):
    monkeypatch.setattr(loader, "MIN_SIZE", 7)
    bench.generate("path", name="below", vertices=3)
    assert "transactions" not in capsys.readouterr().err
    bench.generate("path", name="above", vertices=4)
    assert "too large to carry over" in capsys.readouterr().err
    with pytest.raises(ConflictError, match="stored already"):
        bench.import_graph(nx.path_graph(1000), name="small")


@pytest.mark.slow
@pytest.mark.parametrize("step", ["build", "stop"])
def test_keeps_what_a_client_writes_meanwhile(server, bench, go_offline, monkeypatch, capsys, step):
    """The write before the stop comes after the last check, so only the shutdown shows it."""
    address = server.address()
    owner, method = (replacement, "build_store")
    if step == "stop":
        owner, method = type(server), "_stop"
    original = getattr(owner, method)

    def write_first(*arguments):
        monkeypatch.setattr(owner, method, original)
        with Connection(address) as other:
            other.write("CREATE (:Mine)")
        return original(*arguments)

    monkeypatch.setattr(owner, method, write_first)
    go_offline()
    assert bench.generate("path", name="new", vertices=4).diameter().value == 3
    assert "another client has written" in capsys.readouterr().err
    assert rows(server, "MATCH (n:Mine) DELETE n RETURN count(*)") == [[1]]
    assert not leftovers(server)


@pytest.mark.slow
def test_falls_back_if_the_new_store_differs_from_the_old(
    server, bench, go_offline, monkeypatch, capsys
):
    """An edge that appears twice in the builder's input is one too many for its verification."""
    build = replacement.build_store

    def repeat_an_edge(home, progress):
        edges = home / "input" / "0" / "edges"
        edges.write_bytes(edges.read_bytes()[:24] * 2)
        build(home, progress)

    monkeypatch.setattr(replacement, "build_store", repeat_an_edge)
    before = everything(server)
    go_offline()
    bench.generate("path", name="new", vertices=4)
    assert "The new store differs" in capsys.readouterr().err
    assert before <= everything(server)


@pytest.mark.slow
def test_keeps_logins_and_node_ids_and_passes_the_consistency_check(
    server, bench, go_offline, capsys
):
    bench.generate("path", name="gap", vertices=30_000)
    bench.import_graph(nx.les_miserables_graph(), name="high", weight_column="weight")
    bench.drop("gap")
    bench.query("CREATE USER reader SET PASSWORD 'a long password' CHANGE NOT REQUIRED")
    before = everything(server)
    go_offline()
    graph = bench.generate("rmat", name="new", vertices=20_000, edges=300_000, seed=1)
    assert OFFLINE in capsys.readouterr().err
    assert before <= everything(server)
    with workbench.connect(server.address().uri, user="reader", password="a long password") as own:
        assert own.graph("new").info() == graph.info()
    graph.write_property("degree", graph.centrality("degree"))
    try:
        check_consistency(server)
    finally:
        server.start()
