"""Three real members: which writes reach them, which faults show, and what a sync repairs."""

import signal
import socket
import time
from contextlib import ExitStack

import networkx as nx
import psutil
import pytest

import workbench
from workbench.api.bench import session_of
from workbench_cypher.client.connection import Connection
from workbench_cypher.replicas import verification
from workbench_cypher.replicas.writes import discard, store_on_all
from workbench_cypher.storage import generations
from workbench_cypher.storage.catalog import Catalog
from workbench_cypher.storage.selection import Selection
from workbench_importers.formats.options import ReadOptions
from workbench_importers.sources import read
from workbench_importers.store.transfer import EDGE_LISTS

BIG = "generate", "gnm", "--vertices", 9_000, "--edges", 30_000, "--seed", 1, "--name"


@pytest.fixture
def members(trio, monkeypatch):
    """A connection to each member. Commands use their home."""
    monkeypatch.setenv("WORKBENCH_HOME", str(trio.home))
    with ExitStack() as stack:
        yield [stack.enter_context(Connection(address)) for address in trio.addresses]
    trio.revive()


@pytest.fixture
def replicas(members):
    with workbench.connect(quiet=True) as bench:
        yield bench


def states(cli, name, *uris):
    rows = cli(*uris, "server", "status", "--format", "json").json["members"]
    return [
        next((held["state"] for held in row["graphs"] if held["graph"] == name), None)
        if row["state"] == "up"
        else row["state"]
        for row in rows
    ]


def values(member, name, key):
    return dict(map(tuple, member.read(f"MATCH (n:Graph_{name}) RETURN n.id, n.{key} AS v")))


def rewire(member, name):
    """Change the path 0-1-2-… but keep its counts, so that only its content shows the edit."""
    member.write(
        f"MATCH (a:Graph_{name} {{id: 0}})-[e]-(), (b:Graph_{name} {{id: 3}}) "
        "DELETE e CREATE (a)-[:EDGE]->(b)"
    )


def wait_for_loading(member, name):
    deadline = time.monotonic() + 120
    while not member.read(f"MATCH (n:Graph_{name}) RETURN n LIMIT 1"):
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_import_write_property_and_drop_reach_every_member(cli, replicas, members, trio, name):
    graph = nx.karate_club_graph()
    replicas.import_graph(graph, name=name)
    (entry,) = {Catalog(member).entry(name) for member in members}
    assert entry.edges == graph.number_of_edges()
    assert cli("eccentricity", name, "--write-property", "far").code == 0
    assert [values(member, name, "far") for member in members] == [nx.eccentricity(graph)] * 3
    rows = cli("server", "status", "--format", "json").json["members"]
    assert [(row["uri"], row["pid"]) for row in rows] == [
        (member.address.uri, pid) for member, pid in zip(members, trio.pids, strict=True)
    ]
    with pytest.raises(workbench.ConflictError, match="stored already"):
        replicas.import_graph(graph, name=name)
    replicas.drop(name)
    assert [values(member, name, "far") for member in members] == [{}] * 3
    everything = Selection((), (), False, None, None).statement("reading/elements")
    labels = "MATCH (n) WHERE elementId(n) IN $ids AND n:WorkbenchTombstone RETURN n"
    ids = [element for _, element in members[0].read(everything, id=None)]
    assert members[0].read(labels, ids=ids) == []


def test_an_edited_copy_is_left_out_and_repaired(cli, replicas, members, name, monkeypatch):
    graph = replicas.import_graph(nx.path_graph(8), name=name)
    graph.write_property("pair", {vertex: [vertex, 1] for vertex in range(8)})
    rewire(members[0], name)
    measured = cli("diameter", name, "--format", "json")
    assert measured.json["diameter"] == 7
    assert f"Leaving out {members[0].address.uri}" in measured.err
    neighbour = f"MATCH (:Graph_{name} {{id: 0}})--(n) RETURN n.id AS id"
    assert replicas.query(neighbour) == [{"id": 1}]

    monkeypatch.setenv("NEO4J_PASSWORD", members[0].address.password)
    uris = [word for member in members for word in ("--uri", member.address.uri)]
    assert states(cli, name, *uris) == ["edited", "current", "current"]
    repairs = cli(*uris, "server", "sync", "--format", "json").json
    assert {"graph": name, "uri": uris[1], "was": "edited", "mended": True} in repairs
    monkeypatch.setenv("NEO4J_URI", ",".join(uris[1::2]))
    assert states(cli, name) == ["current"] * 3
    assert values(members[0], name, "pair") == {vertex: [vertex, 1] for vertex in range(8)}


def test_content_is_checked_again_only_after_a_write(replicas, members, name, monkeypatch):
    graph = replicas.import_graph(nx.path_graph(5), name=name)
    graph.radius()
    checked, check = [], verification.is_intact
    monkeypatch.setattr(
        verification, "is_intact", lambda m, *rest: checked.append(m.address) or check(m, *rest)
    )
    assert (graph.radius().value, checked) == (2, [])
    members[1].write(f"MATCH (n:Graph_{name}) SET n.seen = true")
    assert (graph.radius().value, checked) == (2, [members[1].address])


@pytest.mark.slow
def test_without_an_intact_copy_nothing_is_answered_or_lost(cli, replicas, members, name):
    graph = replicas.import_graph(nx.path_graph(8), name=name)
    for member in members:
        rewire(member, name)
    with pytest.raises(workbench.ConflictError, match="edited by hand"):
        graph.diameter()
    failed = cli("server", "sync")
    assert (failed.code, "No member has an intact copy" in failed.err) == (1, True)
    assert states(cli, name) == ["edited"] * 3
    replicas.drop(name)


@pytest.mark.slow
def test_sync_goes_back_to_an_intact_generation_and_spares_attachments(
    cli, replicas, members, name
):
    replicas.import_graph(nx.path_graph(5), name=name)
    newer = read(nx.path_graph(8), ReadOptions()).graph
    store_on_all(members[:1], newer, EDGE_LISTS, name=name, source="test", replace=True)
    assert states(cli, name) == ["current", "stale", "stale"]
    rewire(members[0], name)
    members[0].write(f"MATCH (n:Graph_{name} {{id: 1}}) CREATE (n)-[:LIKES]->(:Mine)")
    refused = cli("server", "sync")
    assert (refused.code, "--force" in refused.err) == (1, True)
    assert "goes back" in cli("server", "sync", "--force").err
    assert states(cli, name) == ["current"] * 3
    assert replicas.graph(name).diameter().value == 4
    assert members[0].write("MATCH (n:Mine) DELETE n RETURN count(*)")[0][0] == 1


@pytest.mark.slow
def test_an_import_after_a_drop_wins_with_a_slow_clock(cli, replicas, members, name, monkeypatch):
    store_on_all(members[:1], read([(1, 2)], ReadOptions()).graph, EDGE_LISTS, name=name, source="")
    replicas.drop(name)

    class LastYear:
        @staticmethod
        def time_ns():
            return time.time_ns() - 365 * 86_400 * 10**9

    monkeypatch.setattr(generations, "time", LastYear)
    store_on_all(
        members[:2], read(nx.path_graph(6), ReadOptions()).graph, EDGE_LISTS, name=name, source=""
    )
    assert states(cli, name) == ["current", "current", "missing"]
    assert replicas.graph(name).diameter().value == 5
    for member in members:
        discard(member, name)
    assert states(cli, name) == [None] * 3


@pytest.mark.parametrize(
    "write",
    ["CREATE (:Stray)", "CREATE INDEX FOR (n:Stray) ON n.x", "CALL db.createLabel('Stray')"],
)
def test_query_refuses_a_write(cli, members, write):
    refused = cli("query", write)
    assert (refused.code, "only one of the replicas" in refused.err) == (1, True)
    tokens = "CALL db.labels() YIELD label WHERE label = 'Stray' RETURN label"
    assert cli("query", tokens, "--format", "json").json == []


def test_existing_data_is_measured_where_it_is(cli, members):
    members[1].write("CREATE (:Town)-[:ROAD]->(:Town)-[:ROAD]->(:Town)")
    measured = cli("diameter", "--label", "Town", "--format", "json")
    members[1].write("MATCH (n:Town) DETACH DELETE n")
    assert measured.json["diameter"] == 2
    assert f"Using only {members[1].address.uri}" in measured.err


def test_a_query_runs_on_one_member(cli, members):
    ring = "UNWIND range(0, 9) AS i RETURN i AS source, (i + 1) % 10 AS target"
    measured = cli("eccentricity", "--query", ring, "--format", "json")
    assert [row["eccentricity"] for row in measured.json] == [5] * 10
    assert measured.err.count("Running the query on") == 1


@pytest.mark.slow
def test_a_member_killed_in_mid_import_catches_up(cli, spawn, replicas, members, trio, name):
    kept, dropped = f"{name}kept", f"{name}dropped"
    graph = replicas.import_graph(nx.path_graph(5), name=kept)
    replicas.import_graph(nx.path_graph(3), name=dropped)
    assert graph.radius().value == 2
    importing = spawn(*BIG, name)
    wait_for_loading(members[0], name)
    trio.kill(0)
    _, err = importing.communicate()
    assert importing.returncode == 0, err
    assert f'{members[0].address.uri} did not take "{name}"' in err
    assert states(cli, name) == ["down", "current", "current"]

    assert graph.write_property("far", graph.eccentricity()) == 5
    replicas.drop(dropped)
    assert "Leaving out member 1" in cli("radius", kept).err
    assert (trio.pids[0], cli("doctor").code) == (None, 1)
    trio.revive()
    assert dropped not in [info.graph for info in replicas.graphs()]
    repairs = {row["graph"]: row["was"] for row in cli("server", "sync", "--format", "json").json}
    assert repairs.items() >= {name: "missing", kept: "stale", dropped: "dropped"}.items()
    with Connection(trio.addresses[0]) as first:
        assert values(first, kept, "far") == nx.eccentricity(nx.path_graph(5))
        assert Catalog(first).find(dropped) is None
        assert len(values(first, name, "id")) == 9_000
    assert states(cli, name) == ["current"] * 3


def test_a_frozen_member_is_left_out(cli, replicas, members, trio, name):
    with trio.frozen(0):
        assert replicas.import_graph(nx.cycle_graph(9), name=name).diameter().value == 4
    assert states(cli, name) == ["missing", "current", "current"]


def test_with_all_members_down_each_is_named(cli):
    with socket.socket() as one, socket.socket() as other:
        one.bind(("127.0.0.1", 0))
        other.bind(("127.0.0.1", 0))
        uris = [f"bolt://127.0.0.1:{closed.getsockname()[1]}" for closed in (one, other)]
        failed = cli("--uri", uris[0], "--uri", uris[1], "list")
        assert (failed.code, "None of the 2 members answers" in failed.err) == (1, True)
        assert all(uri in failed.err for uri in uris)
        assert cli("--uri", uris[0], "--uri", uris[0], "list").code == 2


def test_content_is_checked_without_the_plugin(bare_server, name):
    with Connection(bare_server) as bare:
        graph = read(nx.path_graph(8), ReadOptions()).graph
        entry = store_on_all([bare], graph, EDGE_LISTS, name=name, source="test")
        assert verification.is_intact(bare, entry, EDGE_LISTS)
        rewire(bare, name)
        assert not verification.is_intact(bare, entry, EDGE_LISTS)
        discard(bare, name)


@pytest.mark.slow
def test_all_frozen_is_an_error(cli, members, trio):
    with trio.frozen(0), trio.frozen(1), trio.frozen(2):
        failed = cli("list")
    assert (failed.code, "None of the 3 members answers" in failed.err) == (1, True)


@pytest.mark.slow
def test_a_member_frozen_in_mid_import_is_given_up(cli, spawn, replicas, members, trio, name):
    importing = spawn(*BIG, name)
    wait_for_loading(members[2], name)
    with trio.frozen(2):
        _, err = importing.communicate(timeout=100)
    assert (importing.returncode, "did not take" in err) == (0, True)
    assert cli("server", "sync").code == 0
    assert states(cli, name) == ["current"] * 3


@pytest.mark.slow
def test_ctrl_c_leaves_nothing_on_any_member(spawn, members, name):
    importing = spawn(*BIG, name)
    wait_for_loading(members[0], name)
    importing.send_signal(signal.SIGINT)
    assert importing.wait() == 130
    assert [values(member, name, "id") for member in members] == [{}] * 3


@pytest.mark.slow
def test_growing_and_shrinking_keep_the_graphs(cli, tmp_path, monkeypatch, name):
    monkeypatch.setenv("WORKBENCH_HOME", str(tmp_path))
    try:
        assert cli("server", "start", "--heap", "512m").code == 0
        with workbench.connect(quiet=True) as bench:
            bench.import_graph(nx.path_graph(8), name=name)
            rewire(session_of(bench).deployment().connection(), name)
            edited = bench.graph(name).diameter().value
        assert cli("server", "start", "--replicas", 2, "--heap", "900g").code == 2
        assert "edited by hand" in cli("server", "start", "--replicas", 2).err
        assert states(cli, name) == ["current"] * 2
        assert cli("diameter", name, "--format", "json").json["diameter"] == edited == 6
        assert "==> member 2 <==" in cli("server", "logs").out
        assert len(cli("server", "credentials", "--format", "json").json["uris"]) == 2

        pids = [row["pid"] for row in cli("server", "status", "--format", "json").json["members"]]
        psutil.Process(pids[0]).kill()
        assert cli("generate", "grid", "--vertices", 9, "--name", "late").code == 0
        shrunk = cli("server", "start", "--replicas", 1, "--format", "json")
        (member,) = shrunk.json["members"]
        assert [held["graph"] for held in member["graphs"]] == [name, "late"]
        assert "retired" in shrunk.err
        assert not psutil.pid_exists(pids[1])
    finally:
        assert cli("server", "reset", "--yes").code == 0
    assert not (tmp_path / "managed-neo4j/retired").exists()
