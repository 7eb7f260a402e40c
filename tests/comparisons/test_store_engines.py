"""What the conformance suite does not ask of the engines that search Neo4j's store itself."""

from contextlib import contextmanager
from dataclasses import dataclass, field, replace

import networkx as nx
import pytest

from tests.comparisons.conftest import STORE_ENGINES
from tests.comparisons.oracle import Oracle
from tests.waiting import wait_until
from workbench.api.bench import session_of
from workbench_comparisons.engines.registry import ENGINES
from workbench_cypher.client.connection import Connection
from workbench_cypher.client.statements import quoted
from workbench_cypher.errors import InputError, NotFoundError, UsageError
from workbench_cypher.measures.engine import Options
from workbench_cypher.measures.handles import SelectedGraph, StoredGraph
from workbench_cypher.progress import Progress, Task
from workbench_cypher.storage.selection import Selection

LABELS, TYPES = ("Walk`er ]->", "Walker\\u0060"), ("WALKS `TO`", "RUNS-TO")
KEY = "the `key`"
SELECTED = Selection(LABELS, TYPES, directed=False, id_property=KEY, weight_property="weight")

each_engine = pytest.mark.parametrize(
    "engine", [ENGINES[n] for n in STORE_ENGINES], ids=STORE_ENGINES
)


@pytest.fixture(scope="module")
def arcs(connection):
    """Existing data, with short cuts through a node and by a type that are not selected."""
    graph = nx.gnm_random_graph(24, 44, seed=5, directed=True)
    graph.add_edges_from([(3, 3), (9, 9), *((b, a) for a, b in list(graph.edges)[:4])])
    (first, second), (walks, runs), key = map(quoted, LABELS), map(quoted, TYPES), quoted(KEY)
    connection.write(
        f"""
        UNWIND range(0, 23) AS v
        CREATE (n:Walked {{{key}: v, half: v / 2, mixed: CASE v WHEN 0 THEN 'zero' ELSE v END,
                          most: CASE WHEN v > 0 THEN v END, real: 0.5 + v}})
        FOREACH (_ IN CASE WHEN v < 16 THEN [1] END | SET n:{first})
        FOREACH (_ IN CASE WHEN v > 8 THEN [1] END | SET n:{second})
        WITH collect(n) AS nodes
        CREATE (hub:Walked)
        FOREACH (n IN nodes | CREATE (n)-[:{walks}]->(hub)-[:{walks}]->(n))
        FOREACH (a IN nodes[..1] | FOREACH (b IN nodes[1..] | CREATE (a)-[:FLIES_TO]->(b)))
        WITH nodes UNWIND $edges AS edge
        WITH nodes[edge[0]] AS a, nodes[edge[1]] AS b, (edge[0] + edge[1]) % 3 AS kind
        FOREACH (_ IN range(1, kind) | CREATE (a)-[:{walks}]->(b))
        FOREACH (_ IN CASE WHEN kind <> 1 THEN [1] END | CREATE (a)-[:{runs}]->(b))
        """,
        edges=list(map(list, graph.edges)),
    )
    yield graph
    connection.write("MATCH (n:Walked) DETACH DELETE n")


@pytest.fixture
def existing(connection, arcs):
    def handle(**changes):
        selection = replace(SELECTED, **changes)
        return SelectedGraph(connection, selection.title, selection)

    return handle


@each_engine
@pytest.mark.parametrize("directed", [False, True])
def test_existing_data_is_the_induced_simple_graph(engine, directed, arcs, existing):
    handle = existing(directed=directed)
    run = engine.load(handle)
    assert run.stats(Options()) == ENGINES["networkx"].load(handle).stats(Options())
    for scope in ("all", "largest"):
        options, truth = Options(scope), Oracle(arcs if directed else nx.Graph(arcs), scope)
        assert dict(run.eccentricity(options)) == truth.eccentricity
        local = run.triangles_per_vertex(options)
        assert dict(local.clustering) == pytest.approx(nx.clustering(truth.simple))
        source, target = run.diameter(options).endpoints
        assert dict(run.distances(str(source), options)) == truth.distances[source]
        assert truth.length(run.path(source, target, options).path) == truth.diameter


@each_engine
@pytest.mark.parametrize(
    "changes",
    [{"id_property": None}, {"id_property": "mixed"}, {"types": ()}],
    ids=["element ids", "mixed ids", "any type"],
)
def test_other_selections_agree_with_the_tuned_path(engine, changes, existing):
    handle = existing(**changes)
    run, tuned = engine.load(handle), ENGINES["neo4j"].load(handle)
    expected = tuned.eccentricity(Options())
    assert list(run.eccentricity(Options()).items()) == list(expected.items())
    vertex = list(expected)[5]
    assert dict(run.eccentricity_of(vertex, Options())) == {vertex: expected[vertex]}


@each_engine
def test_a_type_alone_selects_every_node(engine, existing, connection):
    ((hub,),) = connection.read("MATCH (n:Walked) WHERE n.half IS NULL RETURN elementId(n)")
    run = engine.load(existing(labels=(), types=TYPES[:1], id_property=None))
    assert sorted(run.distances(hub, Options()).values()) == [0] + 24 * [1]


@each_engine
@pytest.mark.parametrize(
    ("key", "fault"),
    [("half", "More than one"), ("most", "no property"), ("real", "neither an integer nor text")],
)
def test_ids_that_name_no_vertex_are_refused(engine, key, fault, existing):
    with pytest.raises(InputError, match=fault):
        engine.load(existing(id_property=key)).eccentricity_of(4, Options())


@each_engine
@pytest.mark.parametrize("key", [KEY, None])
@pytest.mark.parametrize("vertex", ["007", "7.0", 2**70, "100%", "", "4:x:1"])
def test_an_unknown_vertex_is_refused_as_on_the_tuned_path(engine, key, vertex, existing, bench):
    graph = session_of(bench).select(existing(id_property=key).selection)

    def error_message(engine_spec):
        with pytest.raises(NotFoundError) as raised:
            graph.eccentricity(vertex, engine=engine_spec.name)
        return str(raised.value).partition("such as")[0]

    assert error_message(engine) == error_message(ENGINES["neo4j"])


def operators(plan):
    yield plan["operatorType"].partition("@")[0]
    for child in plan.get("children", ()):
        yield from operators(child)


@pytest.mark.parametrize("file", ["plain-directed", "plain-undirected"])
@pytest.mark.parametrize("labels", [LABELS[:1], LABELS, ()], ids=["one", "two", "any"])
def test_every_search_in_cypher_is_planned_breadth_first(connection, arcs, file, labels):
    def expansions(name):
        query = "EXPLAIN " + replace(SELECTED, labels=labels).statement(f"{file}/{name}")
        plan = connection.transact(lambda tx: tx.run(query).consume().plan, writes=False)
        return {o for o in operators(plan) if any(w in o for w in ("Expand", "Path", "Scan"))}

    for name in ("distances", "eccentricities", "reachable"):
        assert expansions(name) == {"VarLengthExpand(Pruning,BFS,All)"}
    assert expansions("path") == {"ShortestPath"}


def test_the_traversal_procedures_yield_what_their_counterparts_do(connection, stored_shape):
    fields = dict(
        connection.read(
            "SHOW PROCEDURES YIELD name, argumentDescription AS takes, returnDescription AS yields "
            "RETURN name, [field IN takes + yields | [field.name, field.type]]"
        )
    )
    ours = {name for name in fields if name.startswith("workbench.traversal.")}
    assert len(ours) == 5
    for name in ours:
        assert fields[name] == fields[name.replace("traversal.", "")][: len(fields[name])]

    grid = stored_shape("grid").title
    ((ends, drawn, again),) = connection.read(
        "CALL workbench.traversal.diameter($grid) YIELD endpoints, route AS drawn "
        "CALL workbench.traversal.path($grid, nodes(drawn)[0], nodes(drawn)[-1]) YIELD route "
        "RETURN endpoints, drawn, route",
        grid=grid,
    )
    assert [drawn.start_node["id"], drawn.end_node["id"]] == ends
    assert len(drawn) == len(again) == 10
    with pytest.raises(UsageError, match='no option "weighted"'):
        connection.read("CALL workbench.traversal.radius($grid, {weighted: true})", grid=grid)


@dataclass
class MidwayAction(Progress, Task):
    """Calls `act` once, when a measure reports that it is part of the way through."""

    act: object
    seen: list = field(default_factory=list)

    @contextmanager
    def task(self, title, total=None):
        yield self

    def update(self, done, total=None, detail=""):
        if total and 0 < done < total and not self.seen:
            self.seen.append((done, total))
            self.act()


@contextmanager
def acting_midway(engine, address, name, act):
    action = MidwayAction(act)
    with Connection(address, action) as connection:
        yield engine.load(StoredGraph(connection, name), action)
    assert [total for _, total in action.seen] == [6000]


@pytest.fixture
def long_work(bench, name):
    """A graph whose eccentricities take these engines a minute or so."""
    bench.import_graph(nx.circulant_graph(6000, [1, 7]), name=name)
    yield name
    bench.drop(name)


@each_engine
def test_a_graph_that_is_replaced_meanwhile_is_measured_anew(engine, address, bench, long_work):
    def swap():
        bench.import_graph(nx.path_graph(3), name=long_work, replace=True)

    with acting_midway(engine, address, long_work, swap) as run:
        assert dict(run.eccentricity(Options())) == {0: 2, 1: 1, 2: 2}


@each_engine
def test_ctrl_c_leaves_no_work_on_the_server(engine, address, connection, long_work):
    def interrupt():
        raise KeyboardInterrupt

    with acting_midway(engine, address, long_work, interrupt) as run:
        with pytest.raises(KeyboardInterrupt):
            run.diameter(Options())
        running = (
            "SHOW TRANSACTIONS YIELD currentQuery AS query WHERE NOT query STARTS WITH 'SHOW' "
            "AND (query CONTAINS 'traversal.diameter' OR query CONTAINS 'farthest')"
        )
        wait_until(lambda: not connection.read(running), seconds=10)
