"""Which calls reach the backend, what it costs a script that it does not help, and its server."""

import os
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import pytest

from tests.comparisons.oracle import Oracle
from workbench.networkx import backend, costs
from workbench.networkx.server import SERVER
from workbench_comparisons.engines.handles import InMemoryGraph
from workbench_comparisons.engines.registry import ENGINES
from workbench_cypher.measures.engine import Options
from workbench_cypher.measures.parameters import Centrality
from workbench_cypher.server.managed import ManagedServer
from workbench_importers import sources

PRIORITY = {"NETWORKX_BACKEND_PRIORITY": "workbench"}
GRID = nx.grid_2d_graph(25, 25)
"""A graph on which a connected backend wins, but not by the time that connecting takes."""


def python(program, **environment):
    ended = subprocess.run(
        [sys.executable, "-W", "error", "-c", program],
        env=os.environ | environment,
        capture_output=True,
        text=True,
    )
    assert ended.returncode == 0, ended.stderr
    return ended


@pytest.fixture
def automatic(monkeypatch):
    """Turn automatic dispatch on, in a process that has not connected yet."""
    monkeypatch.setattr(nx.config.backend_priority, "algos", ["workbench"])
    monkeypatch.setattr(costs, "_forgone_seconds", 0)
    SERVER.close()


@pytest.fixture
def connected(automatic):
    nx.diameter(nx.path_graph(2), backend="workbench")


@pytest.fixture
def closed_port():
    """The address of a port that this test holds, and on which nothing listens."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield f"bolt://127.0.0.1:{held.getsockname()[1]}"


def test_importing_networkx_imports_only_the_description():
    program = """
import sys, networkx
assert "workbench" in networkx.diameter.backends
print(*sorted(name for name in sys.modules if name.startswith(("workbench", "numpy", "neo4j"))))
"""
    found = python(program).stdout.split()
    assert found == ["workbench", "workbench.networkx", "workbench.networkx.info"]


def test_a_script_with_small_graphs_imports_nothing_heavy_and_starts_nothing(tmp_path):
    program = """
import sys, networkx as nx
print(nx.diameter(nx.karate_club_graph()), nx.diameter(nx.grid_2d_graph(25, 25)))
print(*(name for name in ("workbench.networkx.backend", "numpy", "neo4j") if name in sys.modules))
"""
    ended = python(program, **PRIORITY, WORKBENCH_HOME=str(tmp_path))
    assert (ended.stdout.split(), ended.stderr) == (["5", "48", "workbench.networkx.backend"], "")
    assert list(tmp_path.iterdir()) == []


def test_a_script_is_dispatched_by_the_environment_and_may_fork(address, tmp_path):
    program = """
import os, sys, warnings, networkx as nx
warnings.filterwarnings("ignore", ".*fork", DeprecationWarning)
graph = nx.grid_2d_graph(50, 50)
print(nx.diameter(graph), flush=True)
from workbench.networkx.server import SERVER
print(SERVER.state(), flush=True)
if child := os.fork():
    answers = {nx.diameter(graph) for _ in range(5)}
    print(os.waitpid(child, 0)[1], *answers, nx.radius(graph))
else:
    warnings.simplefilter("ignore", ResourceWarning)  # It must leave its parent's sockets open.
    assert SERVER.state() == "new"
    assert {nx.diameter(nx.path_graph(9), backend="workbench") for _ in range(5)} == {8}
"""
    server = {"NEO4J_URI": address.uri, "NEO4J_PASSWORD": address.password}
    ended = python(program, **PRIORITY, **server, WORKBENCH_HOME=str(tmp_path))
    assert (ended.stdout.split(), ended.stderr) == (["98", "connected", "0", "98", "50"], "")
    assert list(tmp_path.iterdir()) == []


def test_only_calls_that_gain_are_dispatched(connected, sent):
    nx.diameter(nx.karate_club_graph())
    nx.triangles(GRID)
    nx.eccentricity(GRID, (0, 0))
    nx.closeness_centrality(GRID, (0, 0))
    nx.harmonic_centrality(GRID, [(0, 0), (1, 1)])
    assert len(nx.eccentricity(GRID, iter(GRID))) == len(GRID)
    assert sent == []
    assert nx.diameter(GRID) == 48
    assert len(sent) == 1


def test_calls_inside_networkx_are_dispatched(connected, sent):
    graph = nx.gnm_random_graph(4000, 30_000, seed=1)
    scores = nx.clustering(graph, backend="networkx")
    assert nx.average_clustering(graph) == sum(scores.values()) / len(scores)
    assert len(sent) == 1


def test_a_declined_call_is_left_to_networkx(connected, sent):
    graph = nx.path_graph(300)
    nx.set_edge_attributes(graph, 10**30, "weight")
    assert nx.diameter(graph, weight="weight") == 299 * 10**30
    assert sent == []


def test_small_savings_add_up_to_a_connection(automatic, sent):
    nx.diameter(GRID)
    assert (sent, SERVER.state()) == ([], "new")
    decisions = [backend.should_run("eccentricity", [GRID], {}) for _ in range(30)]
    assert True in decisions


def test_a_server_is_started_or_built_only_for_work_that_pays_for_it(
    automatic, monkeypatch, tmp_path
):
    def accepted(side):
        monkeypatch.setattr(costs, "_forgone_seconds", 0)
        return backend.should_run("eccentricity", [nx.grid_2d_graph(side, side)], {}) is True

    assert accepted(50)
    monkeypatch.setenv("WORKBENCH_HOME", str(tmp_path))
    assert (accepted(50), accepted(80)) == (False, True)
    monkeypatch.setattr("workbench_cypher.server.plugin.cache_folder", lambda: tmp_path)
    assert (accepted(80), accepted(120)) == (False, True)


def test_without_a_server_networkx_answers_after_one_note(
    automatic, monkeypatch, closed_port, capsys
):
    monkeypatch.setenv("NEO4J_URI", closed_port)
    monkeypatch.setattr(costs, "_forgone_seconds", 100)
    assert [nx.diameter(GRID), nx.radius(GRID)] == [48, 24]
    assert capsys.readouterr().err.count("backend workbench declined") == 1
    with pytest.raises(NotImplementedError) as declined:
        nx.diameter(GRID, backend="workbench")
    assert closed_port in str(declined.value.__cause__)
    monkeypatch.delenv("NEO4J_URI")
    assert nx.diameter(GRID, backend="workbench") == 48


def test_threads_share_the_connection_and_get_their_own_answers():
    SERVER.close()
    with ThreadPoolExecutor(4) as pool:
        found = pool.map(lambda n: nx.diameter(nx.path_graph(n), backend="workbench"), range(2, 14))
    assert list(found) == list(range(1, 13))


@pytest.mark.slow
def test_a_stopped_server_is_started_again(monkeypatch, tmp_path):
    monkeypatch.setenv("WORKBENCH_HOME", str(tmp_path))
    server = ManagedServer(tmp_path)
    try:
        for _ in range(2):
            assert nx.diameter(GRID, backend="workbench") == 48
            assert server.stop()
    finally:
        server.stop()


@pytest.mark.parametrize("directed", [False, True])
def test_the_baseline_and_the_oracle_are_never_offered(directed, automatic, monkeypatch):
    offered = []
    monkeypatch.setattr(backend, "can_run", lambda name, *_: offered.append(name))
    graph = nx.karate_club_graph().to_directed() if directed else nx.karate_club_graph()
    kinds = ["closeness", "harmonic", "betweenness"]
    measures = ["stats", "eccentricity", "radius", "diameter", "center", "periphery"]
    measures += ["triangles", "triangles_per_vertex", "clustering"]
    handle = InMemoryGraph("karate", sources.read(graph).graph)
    with ENGINES["networkx"].load(handle) as engine:
        for weighted in False, True:
            options, oracle = Options(weighted=weighted), Oracle(graph, weighted=weighted)
            for measure in measures:
                getattr(engine, measure)(options)
            assert engine.hop_plot(Options()).hops
            assert (oracle.radius <= oracle.diameter, oracle.triangles) == (True, 45)
            for kind in kinds:
                engine.centrality(Centrality(kind), options)
                engine._library_for(options).centrality_sample(kind, [0, 1])
                oracle.centrality(kind)
    assert offered == []
    nx.triangles(nx.path_graph(3))
    assert offered == ["triangles"]


def test_the_suite_turns_dispatch_off_whatever_the_environment_says():
    program = """
import os, tests.conftest, networkx as nx
print(any(nx.config.backend_priority.values()), [n for n in os.environ if "NETWORKX" in n])
"""
    ended = python(program, **PRIORITY)
    assert ended.stdout == "False []\n"
