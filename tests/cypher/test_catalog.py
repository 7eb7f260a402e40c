"""The stored form: names, generations, leases and what belongs to the user."""

import hashlib
import struct

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from workbench_cypher.client.statements import quoted, statement
from workbench_cypher.errors import ConflictError, NotFoundError, UnsupportedError, UsageError
from workbench_cypher.storage.batch_writer import Batch, BatchWriter
from workbench_cypher.storage.catalog import Catalog
from workbench_cypher.storage.generations import Generation
from workbench_cypher.storage.leases import Lease, lease_holder
from workbench_cypher.storage.removal import remove_abandoned
from workbench_importers import sources
from workbench_importers.edges.fingerprint import fingerprint
from workbench_importers.store.reader import read_edge_list


def nodes(connection, label):
    return connection.read(f"MATCH (n:{quoted(label)}) RETURN count(n)")[0][0]


def indexes(connection):
    return {row[0] for row in connection.read("SHOW INDEXES YIELD name")}


def server_fingerprint(connection, name):
    entry = Catalog(connection).entry(name)
    return connection.call(
        "Fingerprint",
        statement("loading/fingerprint"),
        generation=entry.generation.id,
        directed=entry.directed,
        weighted=entry.weighted,
    )[0][0]


def test_a_name_is_replaced_only_when_asked(bench, connection, name):
    label = bench.import_graph(nx.path_graph(5), name=name).info().label
    with pytest.raises(ConflictError, match="replace=True"):
        bench.import_graph(nx.path_graph(3), name=name)
    assert nodes(connection, label) == 5
    assert bench.import_graph(nx.path_graph(3), name=name, replace=True).info().label == label
    assert nodes(connection, label) == 3


def test_drop_leaves_nothing_and_spares_the_neighbours(bench, connection):
    kept = bench.import_graph(nx.cycle_graph(6), name="a-b")
    before = indexes(connection), connection.read("MATCH (n) RETURN count(n)")
    assert bench.import_graph(nx.star_graph(9), name="a b").info().label != kept.info().label
    bench.drop("a b")
    assert (indexes(connection), connection.read("MATCH (n) RETURN count(n)")) == before
    assert kept.diameter().value == 3
    with pytest.raises(NotFoundError):
        bench.drop("a b")


def test_a_users_relationship_needs_force_and_their_node_survives(bench, connection, name):
    label = bench.import_graph(nx.path_graph(3), name=name).info().label
    connection.write(f"MATCH (n:{label} {{id: 0}}) CREATE (:Note_{name})-[:ABOUT]->(n)")
    with pytest.raises(ConflictError, match="force=True"):
        bench.drop(name)
    with pytest.raises(ConflictError, match="force=True"):
        bench.import_graph(nx.path_graph(2), name=name, replace=True)
    assert bench.graph(name).diameter().value == 2
    bench.drop(name, force=True)
    assert (nodes(connection, label), nodes(connection, f"Note_{name}")) == (0, 1)


def test_names_stay_text(bench):
    name = "x`) DETACH DELETE n //\\u0060 'é\" [red]"
    assert bench.import_graph(nx.path_graph(4), name=name).diameter().value == 3
    assert name in [info.graph for info in bench.graphs()]
    bench.drop(name)
    for bad in ("", " ", "a\nb", "x" * 201):
        with pytest.raises(UsageError):
            bench.import_graph(nx.path_graph(2), name=bad)


@pytest.mark.parametrize("text", ["a`b", "a\\u0060b", "a\\\\u0060b", "a\\", "a\\n", "é ü"])
def test_a_quoted_name_means_itself(connection, text):
    assert connection.read(f"RETURN keys({{{quoted(text)}: 1}})")[0][0] == [text]


def test_a_sweep_spares_a_live_lease_and_clears_an_abandoned_one(bench, connection, name):
    generation = Catalog(connection).new_generation(name, None)
    with lease_holder() as holder:
        lease = Lease(generation, holder)
        connection.transact(lease.take, writes=True)
        writer = BatchWriter(connection, lease, 1)
        batch = Batch(generation.statement("loading/vertices"), {"rows": [{"id": 1}]}, 1)
        for _ in range(2):  # As when the reply to a commit is lost.
            writer.write_once(0, 1, batch)
        remove_abandoned(connection)
        assert nodes(connection, generation.label) == 1
    remove_abandoned(connection)
    assert nodes(connection, generation.label) == 0
    with pytest.raises(ConflictError, match="cleared it away"):
        writer.write_once(0, 2, batch)


def test_a_lease_from_another_machine_lasts_until_it_expires(connection, name):
    generation = Generation.new(name, f"Graph_{name}")
    connection.transact(Lease(generation, "far away").take, writes=True)
    connection.write(generation.statement("loading/vertices"), rows=[{"id": 1}, {"id": 2}])
    connection.write(f"MATCH (n:{generation.label} {{id: 1}}) CREATE (n)-[:MINE]->(:Own_{name})")
    lease = "MATCH (lease:WorkbenchLease {name: $name}) "
    connection.write(lease + "SET lease.machine = 'another'", name=name)
    remove_abandoned(connection)
    assert nodes(connection, generation.label) == 2
    connection.write(lease + "SET lease.expires = datetime() - duration('PT1S')", name=name)
    remove_abandoned(connection)
    assert nodes(connection, generation.label) == 0
    assert connection.read(f"MATCH (n)-[:MINE]->(:Own_{name}) RETURN n.id")[0][0] == 1


def test_a_newer_format_is_refused_and_hides_no_other_graph(bench, connection, name):
    graph = bench.import_graph(nx.path_graph(3), name=name)
    bench.import_graph(nx.path_graph(3), name=f"{name} too")
    mark = "MATCH (g:WorkbenchGraph {name: $name}) SET g.formatVersion = $version"
    connection.write(mark, name=name, version=2)
    for attempt in (graph.diameter, graph.to_networkx, lambda: bench.drop(name)):
        with pytest.raises(UnsupportedError, match="stored in format 2"):
            attempt()
    assert f"{name} too" in [info.graph for info in bench.graphs()]
    connection.write(mark, name=name, version=1)


def test_format_1_as_the_manual_describes_it_opens(bench, connection):
    words = struct.pack("<5q3q2q2d", 0, 0, 1, 3, 2, 5, 6, 9, 1, 2**32 + 2, 0.5, 2)
    connection.write(
        """
        CREATE (:WorkbenchGraph {
          formatVersion: 1, name: 'first', generation: '019b00000000aaaaaaaa', label: 'Graph_first',
          directed: false, weighted: true, vertices: 3, edges: 2, selfLoops: 0, source: 'first.txt',
          fingerprint: $fingerprint, imported: datetime('2026-12-21T12:00:00Z')}),
        (:Generation_019b00000000aaaaaaaa:Graph_first {id: 5})-[:EDGE {weight: 0.5}]->
        (:Generation_019b00000000aaaaaaaa:Graph_first {id: 6})-[:EDGE {weight: 2.0}]->
        (:Generation_019b00000000aaaaaaaa:Graph_first {id: 9})
        """,
        fingerprint=hashlib.sha256(words).hexdigest(),
    )
    graph = bench.graph("first")
    assert graph.diameter(weighted=True).value == 2.5
    again = fingerprint(sources.read(graph.to_networkx()).graph)
    assert again == server_fingerprint(connection, "first") == graph.info().fingerprint
    bench.drop("first")
    assert nodes(connection, "Graph_first") == 0


IDS = st.sampled_from([st.integers(-(2**63), 2**63 - 1), st.text(max_size=3)])
WEIGHTS = st.none() | st.floats(width=32)


@settings(max_examples=15)
@given(data=st.data(), kind=st.sampled_from([nx.Graph, nx.DiGraph]))
def test_the_server_recomputes_the_fingerprint_and_gives_the_graph_back(
    bench, connection, data, kind
):
    ids = data.draw(st.lists(data.draw(IDS), min_size=1, max_size=6, unique=True))
    edges = data.draw(st.lists(st.tuples(st.sampled_from(ids), st.sampled_from(ids), WEIGHTS)))
    original = kind()
    original.add_nodes_from(ids)
    original.add_weighted_edges_from(edges)
    graph = bench.import_graph(original, name="fingerprinted", replace=True)
    back = fingerprint(read_edge_list(graph._handle))
    assert server_fingerprint(connection, graph.name) == graph.info().fingerprint == back


@pytest.mark.parametrize(
    "edit",
    ["SET a.id = 77", "SET r.weight = 9.0", "DELETE r", "CREATE (a)-[:EDGE {weight: 1.0}]->(b)"],
)
def test_an_edit_by_hand_changes_the_fingerprint(bench, connection, name, edit):
    info = bench.import_graph(
        nx.Graph([(0, 1, {"weight": 1}), (1, 2, {"weight": 1})]), name=name
    ).info()
    connection.write(f"MATCH (a:{info.label} {{id: 0}})-[r]->(b) {edit}")
    assert server_fingerprint(connection, name) != info.fingerprint
