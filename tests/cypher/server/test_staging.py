"""However often the moving of a store is interrupted, a member ends with one whole store."""

import os
from contextlib import suppress
from itertools import count

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from workbench_cypher.server.folder import ServerFolder
from workbench_cypher.server.staging import Journal, Staging

SHUTDOWN = (
    'INFO  [o.n.k.i.t.l.c.CheckPointerImpl] [{}/2d64c109] Checkpoint triggered by "Database '
    'shutdown" @ txId: {}, append index: 27 checkpoint completed in 79ms.\n'
)


class KilledError(Exception):
    pass


def write_store(home, text):
    for part in ("databases", "transactions"):
        (home / "data" / part / "neo4j").mkdir(parents=True)
        (home / "data" / part / "neo4j" / text).write_text(text)


def killed_after(steps, work):
    """Run `work`, which may make this many changes to the file system before it is killed."""
    calls = count()

    def counted(function):
        def call(*arguments, **keywords):
            if next(calls) >= steps:
                raise KilledError
            return function(*arguments, **keywords)

        return call

    with pytest.MonkeyPatch.context() as patch, suppress(KilledError):
        for name in ("rename", "replace", "unlink", "rmdir"):
            patch.setattr(os, name, counted(getattr(os, name)))
        work()


@settings(max_examples=40)
@given(committed=st.booleans(), last=st.sampled_from([27, 28]), kills=st.lists(st.integers(0, 7)))
def test_interrupted_installs_end_in_the_old_store_or_the_new(
    tmp_path_factory, committed, last, kills
):
    folder = ServerFolder(tmp_path_factory.mktemp("staging"))
    write_store(folder.path, "old")
    folder.logs.mkdir()
    folder.debug_log.write_text(SHUTDOWN.format("system", 27) + SHUTDOWN.format("neo4j", last))
    journal = Journal(folder)
    staging = Staging(folder, journal)
    write_store(staging.create("id"), "new")
    staging.seal("id", replaces=27)
    journal.begin()
    killed_after(int(committed), lambda: journal.commit("id"))

    def start():
        staging.discard_abandoned()
        staging.install()

    for steps in kills:
        killed_after(steps, start)
    start()
    staging.discard_abandoned()
    journal.delete()

    expected = "new" if committed and last == 27 else "old"
    files = [path for path in folder.data.rglob("*") if path.is_file()]
    assert sorted(path.relative_to(folder.data).as_posix() for path in files) == [
        f"databases/neo4j/{expected}",
        f"transactions/neo4j/{expected}",
    ]
