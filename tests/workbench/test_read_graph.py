"""A graph that is read but not stored: its answers, and its life in the server's memory."""

import gc
import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import neo4j
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import workbench
from tests.comparisons.oracle import Oracle
from tests.comparisons.shapes import ESSENTIAL, shape
from tests.waiting import wait_until
from workbench_cypher.client import uploads
from workbench_cypher.client.connection import PROTOCOL
from workbench_cypher.client.statements import statement
from workbench_cypher.replicas import chunks
from workbench_cypher.server.managed import ManagedServer


def last_write(address):
    """The database's bookmark, which names its last committed transaction."""
    with (
        neo4j.GraphDatabase.driver(address.uri, auth=(address.user, address.password)) as driver,
        driver.session() as session,
    ):
        session.run("RETURN 1").consume()
        return session.last_bookmarks().raw_values


def reference(graph):
    return graph._upload.reference


def is_held(connection, graph_reference, weighted=False):
    """Whether the server can measure the graph without being sent it."""
    try:
        connection.read(
            "CALL workbench.radius($graph, {weighted: $weighted})",
            graph=graph_reference,
            weighted=weighted,
        )
    except workbench.ServerError as error:
        if "no longer holds" not in str(error):
            raise
        return False
    return True


@pytest.fixture
def sends(monkeypatch):
    """The address of the server, for each time that a graph is sent."""
    sent, send = [], uploads.Upload._send

    def counted(self, server, *arguments):
        sent.append(server.address.uri)
        send(self, server, *arguments)

    monkeypatch.setattr(uploads.Upload, "_send", counted)
    return sent


@pytest.mark.parametrize("shape_name", sorted(ESSENTIAL))
def test_every_measure_answers_as_on_the_stored_graph(bench, shape_name, name):
    source = shape(shape_name)
    read, stored = bench.read_graph(source), bench.import_graph(source, name=name)
    ends = sorted(source)[:1] + sorted(source)[-1:]
    measures = [
        lambda g, **k: vars(g.stats(**k)) | {"graph": None},
        *(
            lambda g, method=method, **k: getattr(g, method)(**k)
            for method in ("eccentricity", "center", "periphery")
        ),
        lambda g, **k: (g.diameter(scope="largest", **k).value, g.radius(timeout=60, **k).value),
        lambda g, **k: ends and (g.path(*ends, **k), g.distances(ends[0], **k)),
        lambda g, **k: g.centrality("harmonic", **k),
        lambda g, **k: (g.hop_plot(), g.triangles_per_vertex(), g.components(strong=True)),
    ]
    for weighted in {False, stored.info().weighted}:
        for measure in measures:
            options = {"weighted": weighted, "threads": 1}
            assert measure(read, **options) == measure(stored, **options)
    bench.drop(name)


_IDS = st.one_of(
    st.lists(st.integers(-(2**63), 2**63 - 1), min_size=1, max_size=9, unique=True),
    st.lists(st.text("a\0é\uffff😀`'", max_size=3), min_size=1, max_size=9, unique=True),
)


@settings(max_examples=40)
@given(_IDS, st.booleans(), st.data())
def test_any_graph_in_small_parts_agrees_with_networkx(bench, ids, directed, data):
    vertex = st.sampled_from(ids)
    source = nx.empty_graph(ids, nx.DiGraph if directed else nx.Graph)
    edges = st.lists(st.tuples(vertex, vertex, st.integers(1, 9)), min_size=1, max_size=15)
    source.add_weighted_edges_from(data.draw(edges))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(uploads, "PART_BYTES", 24)
        graph = bench.read_graph(source)
        assert graph.eccentricity(weighted=True) == Oracle(source, weighted=True).eccentricity
    assert graph.triangles() == Oracle(source).triangles


def test_it_reads_what_import_reads(bench, tmp_path):
    pairs = [(1, 2), (2, 3), (3, 4)]
    (tmp_path / "roads.csv").write_text("km;a;b\n5;1;2\n6;2;3\n7;3;4\n")
    frame = pd.DataFrame(pairs, columns=["source", "target"])
    for source in (pairs, iter(pairs), np.array(pairs), frame, nx.Graph(pairs)):
        assert bench.read_graph(source).eccentricity() == {1: 3, 2: 2, 3: 2, 4: 3}
    roads = bench.read_graph(
        tmp_path / "roads.csv",
        source_column="b",
        target_column=2,
        weight_column="km",
        directed=True,
    )
    assert isinstance(roads, workbench.Graph)
    assert roads.name == "roads"
    assert roads.diameter(weighted=True) == workbench.Diameter(18, (4, 1))
    assert roads.to_networkx()[4][3] == {"weight": 7}
    roads.export(tmp_path / "copy.graphml")
    assert nx.read_graphml(tmp_path / "copy.graphml").number_of_edges() == 3


def test_it_is_a_copy(bench):
    source = nx.path_graph(4)
    graph = bench.read_graph(source)
    source.add_edge(3, 4)
    assert graph.diameter().value == 3


def test_nothing_is_written_and_a_write_does_not_evict_it(bench, address, sends, name):
    before = last_write(address)
    graph = bench.read_graph(nx.path_graph(5))
    assert (graph.diameter().value, graph.triangles()) == (4, 0)
    assert last_write(address) == before
    bench.import_graph([(1, 2)], name=name)
    assert last_write(address) != before
    assert graph.radius().value == 2
    assert len(sends) == 1


def test_what_needs_stored_nodes_says_to_import_first(bench, connection):
    graph = bench.read_graph(nx.path_graph(3))
    for attempt in (
        graph.info,
        graph.to_py2neo,
        lambda: graph.write_property("reach", graph.eccentricity()),
        lambda: graph.diameter(engine="neo4j-cypher"),
        lambda: graph.diameter(engine="neo4j-traversal"),
        lambda: connection.write(
            "CALL workbench.eccentricity.write($graph, 'reach')", graph=reference(graph)
        ),
    ):
        with pytest.raises(workbench.WorkbenchError, match=r"not stored.*\nImport it first"):
            attempt()


@pytest.mark.parametrize("engine", ["neo4j", "networkx"])
def test_bad_weights_are_refused_only_where_they_count(bench, engine):
    with pytest.raises(workbench.InputError, match=r"no weights\.\n.*weight_column=\.$"):
        bench.read_graph([(1, 2)]).diameter(weighted=True, engine=engine)
    negative = bench.read_graph(nx.Graph([(1, 2, {"weight": -1})]))
    with pytest.raises(workbench.InputError, match="from 1 to 2 has a negative weight"):
        negative.diameter(weighted=True, engine=engine)
    assert negative.diameter(engine=engine).value == 1


def test_it_is_sent_again_if_the_server_lost_it(bench, connection, sends):
    graph = bench.read_graph(nx.cycle_graph(9))
    assert graph.diameter().value == 4
    connection.call("", statement("measures/clear-projections"))
    assert not is_held(connection, reference(graph))
    assert graph.radius().value == 4
    assert len(sends) == 2


def test_threads_share_one_sending(bench, sends):
    graph = bench.read_graph(nx.path_graph(20_000))
    with ThreadPoolExecutor(8) as pool:
        assert set(pool.map(lambda _: graph.diameter().value, range(8))) == {19_999}
    assert len(sends) == 1


def test_another_user_cannot_reach_it_even_with_its_token(bench, address, connection):
    graph = bench.read_graph(nx.path_graph(3))
    graph.diameter()
    bench.query("CREATE OR REPLACE USER guest SET PASSWORD 'of-the-guest' CHANGE NOT REQUIRED")
    try:
        with workbench.connect(address.uri, user="guest", password="of-the-guest") as guest:
            with pytest.raises(workbench.ServerError, match="no longer holds"):
                guest.query("CALL workbench.diameter($graph)", graph=reference(graph))
            release = statement("uploads/release")
            guest.query(release, protocol=PROTOCOL, graph=reference(graph), weighted=False)
    finally:
        bench.query("DROP USER guest")
    assert is_held(connection, reference(graph))


def test_it_is_freed_with_its_last_reference(bench, connection):
    graph = bench.read_graph(nx.les_miserables_graph())
    assert (graph.diameter().value, graph.diameter(weighted=True).value) == (5, 14)
    held = reference(graph)
    assert is_held(connection, held)
    assert is_held(connection, held, weighted=True)
    del graph
    gc.collect()
    wait_until(lambda: not is_held(connection, held) and not is_held(connection, held, True), 10)


def test_it_is_freed_when_its_client_closes(connection):
    with workbench.connect(quiet=True) as bench:
        graph = bench.read_graph(nx.path_graph(3))
        graph.diameter()
        assert is_held(connection, reference(graph))
    wait_until(lambda: not is_held(connection, reference(graph)), 10)


def test_it_is_freed_when_its_client_is_killed(connection):
    script = (
        "import json, workbench; graph = workbench.connect().read_graph([(1, 2)]); graph.radius();"
        "print(json.dumps(graph._upload.reference), flush=True); input()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script], **pipes) as client:
        held = json.loads(client.stdout.readline())
        assert is_held(connection, held)
        client.kill()
    wait_until(lambda: not is_held(connection, held), 10)


def test_a_graph_with_a_part_missing_is_never_measured(bench, monkeypatch):
    parts = uploads._parts
    monkeypatch.setattr(uploads, "PART_BYTES", 16)
    monkeypatch.setattr(uploads, "_parts", lambda *graph: list(parts(*graph))[:-1])
    with pytest.raises(workbench.ServerError, match="each time that it was sent"):
        bench.read_graph(nx.path_graph(9)).diameter()


def test_a_sending_that_fails_gives_its_memory_back(bench, connection, monkeypatch):
    def fails(*graph):
        yield "offsets", 0, b""
        raise MemoryError

    def is_begun():
        part = {"weighted": False, "array": "offsets", "start": 0, "values": b""}
        try:
            connection.call("", statement("uploads/part"), graph=reference(graph), **part)
        except workbench.ServerError:
            return False
        return True

    monkeypatch.setattr(uploads, "_parts", fails)
    graph = bench.read_graph(nx.path_graph(9))
    with pytest.raises(MemoryError):
        graph.diameter()
    wait_until(lambda: not is_begun(), 10)


def test_replicas_are_sent_it_only_for_work_that_they_share(trio, sends, monkeypatch):
    source = nx.connected_watts_strogatz_graph(1500, 4, 0.1, seed=1)
    with trio.connect() as bench:
        graph = bench.read_graph(source)
        assert graph.triangles() == Oracle(source).triangles
        assert len(sends) == 1
        monkeypatch.setattr(chunks, "STEPS_WORTH_SHARING", 0)
        closeness = graph.centrality("closeness")
    assert dict(closeness) == pytest.approx(nx.closeness_centrality(source))
    assert set(sends) == {address.uri for address in trio.addresses}


def test_a_server_without_the_plugin_says_what_else_to_do(bare_server):
    with workbench.connect(bare_server.uri, password=bare_server.password, quiet=True) as bench:
        graph = bench.read_graph(nx.path_graph(4))
        with pytest.raises(workbench.UnsupportedError, match=r"no workbench plugin.*\nImport it"):
            graph.diameter()
        assert graph.diameter(engine="networkx").value == 3


def test_an_engine_that_works_on_a_copy_needs_no_server(tmp_path, monkeypatch):
    monkeypatch.setenv("WORKBENCH_HOME", str(tmp_path))
    with workbench.connect(lazy=True) as bench:
        graph = bench.read_graph(nx.les_miserables_graph())
        assert graph.diameter(weighted=True, engine="igraph").value == 14
        assert graph.triangles(engine="duckdb") == 467
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
def test_it_counts_against_the_memory_of_projections_and_outlives_a_restart(tmp_path, sends):
    def path(vertices):
        return pd.DataFrame({"source": np.arange(vertices - 1), "target": np.arange(1, vertices)})

    server = ManagedServer(tmp_path)
    try:
        address = server.start(heap="256m", page_cache="64m")
        with workbench.connect(address.uri, password=address.password, quiet=True) as bench:
            with pytest.raises(workbench.UnsupportedError, match=r"heap\.max_size"):
                bench.read_graph(path(5_000_000)).diameter()
            # The server has room to measure only one at a time, and to keep about a dozen more.
            graphs = [bench.read_graph(path(50_000 + extra)) for extra in range(30)]
            for _ in range(2):
                with ThreadPoolExecutor(4) as pool:
                    found = pool.map(lambda graph: graph.eccentricity(0), graphs)
                    assert list(found) == list(range(49_999, 50_029))
            assert len(sends) > 31
            server.stop()
            assert server.start().uri == address.uri
            assert graphs[-1].diameter().value == 50_028
    finally:
        server.stop()
