"""Today's client on servers that a release left running: first as they are, then as its own."""

from types import SimpleNamespace

import networkx as nx
import pytest

import workbench
from tests.compatibility.graphs import GRAPHS, assert_holds, assert_measured_right, assert_whole

pytestmark = pytest.mark.slow

JAR = "graph-workbench.jar"


@pytest.fixture(scope="module")
def left(release, tmp_path_factory):
    with release.user(tmp_path_factory.mktemp("replicas")) as user:
        user.run("server", "start", "--replicas", 2, "--heap", "512m", "--page-cache", "32m")
        user.store(GRAPHS | dict.fromkeys(["written", "dropped"], nx.path_graph(3)))
        user.run("eccentricity", "written", "--write-property", "reach")  # It leaves a revision.
        user.run("drop", "dropped")  # It leaves a tombstone.
        members = user.json("server", "status")["members"]
        yield SimpleNamespace(user=user, members=members, login=user.json("server", "credentials"))


@pytest.fixture
def released_plugin(left, monkeypatch):
    """The servers' addresses. Reached by these, a server is never restarted."""
    with left.user.upgraded():
        monkeypatch.setenv("NEO4J_PASSWORD", left.login["password"])
        yield left.login["uris"]
    pids = [member["pid"] for member in left.user.json("server", "status")["members"]]
    assert pids == [member["pid"] for member in left.members], "these must run before the upgrade"


@pytest.mark.parametrize("members", [1, 2])
def test_the_released_plugin_measures_right(released_plugin, members):
    with workbench.connect(released_plugin[:members], quiet=True) as bench:
        for name, expected in GRAPHS.items():
            assert_whole(bench.graph(name), expected)
            assert_measured_right(bench.graph(name), expected)


def test_the_released_plugin_stores_a_graph(released_plugin):
    with workbench.connect(released_plugin, quiet=True) as bench:
        graph = bench.import_graph(GRAPHS["directed"], name="new")
        assert_whole(graph, GRAPHS["directed"])
        assert graph.info().fingerprint == bench.graph("directed").info().fingerprint
        bench.drop("new")


def test_the_released_plugin_says_that_it_is_too_old_for_an_unstored_graph(released_plugin):
    with (
        workbench.connect(released_plugin[0], quiet=True) as bench,
        pytest.raises(workbench.UnsupportedError, match=r"too old.*\nImport the graph first"),
    ):
        bench.read_graph([(1, 2)]).diameter()


def test_an_error_of_the_released_plugin_is_one_clear_message(released_plugin, cli):
    uri = released_plugin[0]
    with workbench.connect(uri, quiet=True) as bench:
        with pytest.raises(workbench.NotFoundError) as missing:
            bench.graph("integers").path(0, 12345)
        with pytest.raises(workbench.UsageError, match=r'^There is no option "fast" here\.\n'):
            bench.query("CALL workbench.radius('integers', {fast: true})")
    cause, remedy = str(missing.value).splitlines()
    assert cause.startswith('There is no vertex "12345" in ')
    assert "Exception" not in cause + remedy

    outcome = cli("--uri", uri, "path", "integers", 0, 12345)
    assert (outcome.code, outcome.out) == (1, "")
    assert outcome.err.split() == str(missing.value).split()


def test_todays_code_takes_over_the_home_of_two_replicas(left, cli, tmp_path):
    def members():
        return cli("server", "status", "--format", "json").json["members"]

    with left.user.upgraded():
        with workbench.connect(quiet=True) as bench:
            assert {info.graph for info in bench.graphs()} == {*GRAPHS, "written"}
            for name, expected in GRAPHS.items():
                assert_measured_right(bench.graph(name), expected)

        assert cli("plugin", "--out", tmp_path).code == 0
        plugin = (tmp_path / JAR).read_bytes()
        assert [jar.read_bytes() == plugin for jar in left.user.home.rglob(JAR)] == [True, True]
        assert_holds(cli("server", "credentials", "--format", "json").json, left.login)
        for now, before in zip(members(), left.members, strict=True):
            assert_holds(now, {key: value for key, value in before.items() if key != "pid"})
        assert cli("server", "sync", "--format", "json").json == []

        for uri in left.login["uris"]:
            with workbench.connect(uri, password=left.login["password"], quiet=True) as bench:
                written = bench.graph("written").to_networkx()
                assert dict(written.nodes(data="reach")) == {0: 2, 1: 1, 2: 2}

        assert cli("drop", "integers").code == 0
        for member in members():
            assert "integers" not in [held["graph"] for held in member["graphs"]]
        assert cli("server", "stop").code == 0
        assert members() == []
