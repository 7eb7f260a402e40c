"""On a user's server with a small heap, the plugin leaves other queries the memory they need."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager

import pytest
from neo4j.exceptions import TransientError

import workbench
from benchmarks.heap import live_heap
from tests.own_server import OwnServer
from tests.waiting import wait_until
from workbench_cypher.client.connection import Connection
from workbench_cypher.server.memory import MIB

NODES = 150_000
"""With their element ids as a text property for ids, these make a projection of about 18 MB."""

SELECTIONS = [
    {"label": "Item", "type": types, "directed": directed, "idProperty": "key"}
    for types in (None, "NEXT")
    for directed in (False, True)
]
CREATE = """
UNWIND range(1, $nodes / 2) AS i
CALL (i) {
  CREATE (a:Item)-[:NEXT]->(b:Item) SET a.key = elementId(a), b.key = elementId(b)
} IN TRANSACTIONS OF 1000 ROWS
"""
COUNT = "CALL workbench.components($graph) YIELD component RETURN count(DISTINCT component)"
ROWS = "CALL workbench.components({label: 'Item', idProperty: 'key'}) YIELD vertex RETURN 1"
SLOW = "CALL workbench.centrality($graph, 'pagerank', {iterations: 1000000000})"
TRACKED = """
SHOW TRANSACTIONS YIELD currentQuery, estimatedUsedHeapMemory, transactionId
WHERE NOT currentQuery CONTAINS 'SHOW TRANSACTIONS'
RETURN estimatedUsedHeapMemory, transactionId ORDER BY estimatedUsedHeapMemory DESC
"""
COLLECTS = """
UNWIND range(1, $texts) AS i WITH collect(toString(i) + 'twenty more letters.') AS texts
UNWIND texts AS text RETURN text
"""
# Neo4j counts what a query collects, but not the steps of reduce().
UNTRACKED = """
RETURN reduce(chain = {}, i IN range(1, 2600) | {rest: chain, text: toUpper($text + i)}) IS NULL
"""


class Host:
    def __init__(self, server, connection):
        self.server, self.connection = server, connection

    def read(self, query, **parameters):
        return self.connection.read(query, **parameters)

    def measure(self, selection=SELECTIONS[0]):
        assert self.read(COUNT, graph=selection)[0][0] == NODES // 2

    def fill(self):
        def is_full():
            for selection in SELECTIONS:
                self.measure(selection)
            return self.kept() > 64 * MIB

        # While an earlier test's garbage fills the heap, the JVM may free a projection.
        wait_until(is_full)

    def kept(self):
        return sum(size for (size,) in self.read("CALL workbench.projections.list() YIELD bytes"))

    def in_use(self):
        return sum(used for (used,) in self.read("CALL workbench.projections.list() YIELD in_use"))

    def live(self):
        return live_heap(self.server.process.pid)

    def tracked(self):
        return max((size for size, _ in self.read(TRACKED)), default=0)

    @contextmanager
    def transaction(self):
        with self.connection._session() as session, session.begin_transaction() as tx:
            yield tx
            tx.rollback()


@contextmanager
def hosting(folder, *settings):
    server = OwnServer(folder)
    server.install_plugin(*settings)
    with server.running(heap=320 * MIB) as address, Connection(address) as connection:
        with connection._session() as session:
            session.run(CREATE, nodes=NODES).consume()
        yield Host(server, connection)


@pytest.fixture(scope="module")
def default_host(tmp_path_factory):
    with hosting(tmp_path_factory.mktemp("host")) as host:
        yield host


@pytest.fixture
def host(default_host):
    default_host.read("CALL workbench.projections.release()")
    return default_host


def test_stale_projections_are_freed_with_no_further_call(host):
    host.measure()
    before = host.live()
    host.fill()
    assert host.live() > before + 30 * MIB
    host.connection.write("CREATE (:Other)")
    wait_until(lambda: host.live() < before, seconds=20)


def test_idle_projections_yield_to_a_transaction_that_needs_the_memory(host):
    host.fill()
    with host.transaction() as tx:
        assert tx.run(COLLECTS, texts=1_600_000).peek()
        assert host.tracked() > 100 * MIB
        assert host.kept() + host.tracked() < 0.75 * (320 - 96) * MIB


def test_they_yield_to_memory_that_neo4j_does_not_track_too(host):
    host.fill()
    assert host.read(UNTRACKED, text="x" * 2**16 + "y" * 2**14)[0][0] is False
    assert host.kept() < 64 * MIB
    host.measure()


RING = "UNWIND range(0, $n - 1) AS i RETURN i % 1000 AS source, (i + 1) % 1000 AS target"


def test_a_querys_rows_take_the_room_of_idle_projections_or_are_refused(host):
    host.fill()
    assert host.read(COUNT, graph={"query": RING, "parameters": {"n": 5_000_000}})[0][0] == 1
    assert host.kept() < 64 * MIB
    with pytest.raises(workbench.UnsupportedError, match="Return fewer rows"):
        host.read(COUNT, graph={"query": RING, "parameters": {"n": 2_000_000_000}})
    host.measure()


def test_a_query_that_outgrows_the_free_memory_waits_and_runs_again(host):
    graph = {"query": RING, "parameters": {"n": 5_500_000}}
    with host.transaction() as tx:
        assert tx.run(COLLECTS, texts=1_600_000).peek()
        call = host.connection.submit(COUNT, graph=graph)
        wait_until(lambda: (state := call.progress(0.1)) and "waiting" in state.phase)
    assert call.result()[0][0] == 1


def test_a_running_measure_counts_as_its_transactions_memory(host):
    with ThreadPoolExecutor(1) as pool, host.transaction() as tx:
        running = pool.submit(lambda: tx.run(SLOW, graph={"label": "Item"}).consume())
        try:
            # PageRank holds three doubles for each vertex.
            wait_until(lambda: host.in_use() and host.tracked() > 24 * NODES)
        finally:
            host.connection.write("TERMINATE TRANSACTION $id", id=host.read(TRACKED)[0][1])
        assert "Terminated" in running.exception().code
    assert not host.in_use()


def test_a_measure_that_has_ended_leaves_no_count_in_its_open_transaction(host):
    with host.transaction() as tx:
        tx.run("CALL workbench.triangles({label: 'Item'})").consume()
        assert host.tracked() < 5 * MIB


def test_unread_rows_keep_their_projection_in_use_and_share_it(host):
    with ExitStack() as open_transactions:
        for _ in range(8):
            assert open_transactions.enter_context(host.transaction()).run(ROWS).peek()
        assert host.in_use() == 1
        assert host.read(COLLECTS + "LIMIT 1", texts=1_000_000)
    wait_until(lambda: not host.in_use())


def test_neo4j_admits_no_query_to_the_memory_that_unread_rows_hold(host):
    with ExitStack() as open_transactions:
        for _ in range(6):
            assert open_transactions.enter_context(host.transaction()).run(ROWS).peek()
            host.connection.write("CREATE (:Other)")
        with pytest.raises(TransientError, match="MemoryPool"), host.transaction() as tx:
            tx.run(COLLECTS + "LIMIT 1", texts=1_000_000).consume()
    assert host.read(COLLECTS + "LIMIT 1", texts=1_000_000)


@pytest.fixture(scope="module")
def limited(tmp_path_factory):
    with hosting(
        tmp_path_factory.mktemp("host"),
        "server.memory.workbench.total_fraction=0.3",
        "server.memory.workbench.idle_fraction=0.1",
        "server.memory.workbench.idle_timeout=3s",
        "db.memory.transaction.max=16m",
        "db.memory.transaction.total.max=24m",
    ) as host:
        yield host


def test_a_measure_larger_than_neo4js_limits_runs_and_its_rows_can_be_aggregated(limited):
    limited.measure()


def test_idle_projections_keep_to_their_share_and_expire(limited):
    for selection in SELECTIONS[:2]:
        limited.measure(selection)
        assert limited.kept() < 0.1 * (320 - 96) * MIB
    wait_until(lambda: limited.kept() == 0, seconds=20)


def test_a_measure_beyond_the_share_is_refused_with_the_setting(limited):
    with pytest.raises(workbench.UnsupportedError, match=r"total_fraction=0\.3"):
        limited.read("CALL workbench.diameter({label: 'Item'})")


def test_the_settings_are_neo4js_own(limited):
    rows = limited.read("SHOW SETTINGS YIELD name, value WHERE name CONTAINS 'workbench'")
    assert dict(map(tuple, rows)) == {
        "server.memory.workbench.total_fraction": "0.3",
        "server.memory.workbench.idle_fraction": "0.1",
        "server.memory.workbench.idle_timeout": "3s",
    }
