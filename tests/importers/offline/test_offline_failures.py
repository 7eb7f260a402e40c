"""A kill, Ctrl-C or a full disk at any step of an offline import leaves a whole store."""

import shutil
import signal
import subprocess
import sys
from pathlib import Path

import networkx as nx
import psutil
import pytest

import workbench
from tests.importers.offline.stores import OFFLINE, check_consistency, everything, leftovers
from tests.waiting import wait_until
from workbench_cypher.client.connection import Connection
from workbench_cypher.errors import ServerError
from workbench_cypher.server import staging, store_builder
from workbench_cypher.storage.catalog import Catalog

pytestmark = pytest.mark.slow


def killed_import(sent, step, count, name):
    script = Path(__file__).with_name("killed_import.py")
    command = [sys.executable, script, sent.name, step, str(count)]
    command += ["generate", "cycle", "--vertices", "12", "--name", name]
    return subprocess.run(command, capture_output=True, text=True)


def snapshot(group):
    """Return what each member holds, with the constraints that a first import would add."""
    for member in group.members():
        with Connection(member.address()) as connection:
            Catalog(connection).prepare()
    return [everything(member) for member in group.members()]


def builders(server):
    found = psutil.process_iter(["cwd"])
    return [p for p in found if str(server.folder.data / "staged") in (p.info["cwd"] or "")]


def check_recovery(group, before, name, stored):
    """Run a plain command, and check that every member then has the old store or the new one."""
    wait_until(lambda: not builders(group.members()[0]), 10)
    with workbench.connect(quiet=True) as bench:
        assert (name in [info.graph for info in bench.graphs()]) == stored
        for member, old in zip(group.members(), before, strict=True):
            now = everything(member)
            assert old <= now
            assert len(now - old) == (12 + 12 + 3 if stored else 0)
            assert not leftovers(member)


def test_a_new_home_is_started_only_once(group, go_offline, cli):
    go_offline()
    outcome = cli("generate", "star", "--vertices", 9, "--name", "first", "--format", "json")
    assert outcome.json["edges"] == 8
    assert f"{OFFLINE}." in outcome.err
    assert outcome.err.count("Starting Neo4j") == 1
    assert cli("diameter", "first", "--format", "json").json["diameter"] == 2
    assert not leftovers(group.members()[0])


@pytest.mark.parametrize(
    ("sent", "step", "count", "stored"),
    [
        (signal.SIGKILL, "build", 2, False),
        (signal.SIGKILL, "begin", 1, False),
        (signal.SIGKILL, "stop", 1, False),
        (signal.SIGKILL, "commit", 1, False),
        (signal.SIGKILL, "rename", 1, True),
        (signal.SIGKILL, "rename", 3, True),
        (signal.SIGKILL, "rename", 4, True),
        (signal.SIGKILL, "wait", 1, True),
        (signal.SIGINT, "build", 2, False),
        (signal.SIGINT, "commit", 1, False),
    ],
)
def test_a_killed_import_is_finished_or_undone(group, server, name, sent, step, count, stored):
    before = snapshot(group)
    result = killed_import(sent, step, count, name)
    assert result.returncode == (130 if sent == signal.SIGINT else -sent), result.stderr
    assert "Traceback" not in result.stderr
    if sent == signal.SIGINT:
        assert server.address()
        assert not leftovers(server)
    check_recovery(group, before, name, stored)


def build_on_small_disk(monkeypatch, size):
    """Give the builder a file system of this size, which only its own process sees."""
    mount = f'mkdir data && mount -t tmpfs -o size={size} none data && exec "$@"'
    if not shutil.which("unshare") or subprocess.run(["unshare", "-rm", "true"]).returncode:
        pytest.skip("a small file system needs Linux's user namespaces")
    run, prefix = store_builder._run, ["unshare", "-rm", "sh", "-c", mount, "sh"]
    monkeypatch.setattr(store_builder, "_run", lambda java, *rest: run(prefix + java, *rest))


def commit_on_full_disk(monkeypatch, server):
    commit = staging.Journal.commit

    def fail(journal, import_id):
        (server.folder.data / "offline-import.new").symlink_to("/dev/full")
        commit(journal, import_id)

    monkeypatch.setattr(staging.Journal, "commit", fail)


@pytest.mark.parametrize("room", ["300k", "34300k", "all but the commit"])
def test_a_full_disk_leaves_the_old_store(group, server, go_offline, monkeypatch, name, room):
    """The builder leaves 32 MiB free, so 34300k runs out only when the store is partly built."""
    if room.endswith("k"):
        build_on_small_disk(monkeypatch, room)
    else:
        commit_on_full_disk(monkeypatch, server)
    before = snapshot(group)
    go_offline()
    with workbench.connect() as bench:
        with pytest.raises(ServerError, match="Free some space"):
            bench.generate("cycle", name=name, vertices=12)
        assert bench.query("RETURN 1 AS one") == [{"one": 1}]
    check_recovery(group, before, name, stored=False)


def test_replicas_get_one_store_with_their_tombstones(group, go_offline, capsys, cli):
    assert cli("server", "start", "--replicas", 2).code == 0
    with workbench.connect() as bench:
        small = bench.import_graph(nx.path_graph(5), name="small")
        bench.import_graph(nx.path_graph(5), name="dropped")
        bench.drop("dropped")
        before = [everything(member) for member in group.members()]
        go_offline()
        assert bench.generate("cycle", name="shared", vertices=12).diameter().value == 6
        assert OFFLINE in capsys.readouterr().err
        assert small.diameter().value == 4
    assert "Leaving out" not in capsys.readouterr().err
    first, second = (everything(member) for member in group.members())
    assert before[0] <= first
    assert len(first) == len(second) == len(before[1]) + 12 + 12 + 3
    check_consistency(group.members()[1])

    with workbench.connect() as bench:
        bench.generate("path", name="partial", vertices=3)
    assert "not every replica is running" in capsys.readouterr().err
    assert cli("server", "sync").code == 0


@pytest.mark.parametrize(
    ("step", "count", "stored"), [("stop", 2, False), ("rename", 4, True), ("launch", 2, True)]
)
def test_a_killed_import_ends_alike_on_all_replicas(group, cli, name, step, count, stored):
    assert cli("server", "start", "--replicas", 2).code == 0
    before = snapshot(group)
    assert killed_import(signal.SIGKILL, step, count, name).returncode == -signal.SIGKILL
    with workbench.connect(quiet=True) as bench:
        assert (name in [info.graph for info in bench.graphs()]) == stored
    sizes = {len(everything(member)) for member in group.members()}
    assert sizes == {len(before[0]) + (12 + 12 + 3 if stored else 0)}
    assert not any(map(leftovers, group.members()))
