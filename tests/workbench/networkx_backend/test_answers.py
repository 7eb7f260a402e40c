"""With `backend="workbench"`, a call gives NetworkX's answer or exception, or is declined."""

import gc
import pickle
import random
import warnings
import weakref
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from workbench.networkx.info import PARAMETERS

EXTREMES = ["radius", "diameter", "center", "periphery"]
WEIGHT_KEYWORDS = {
    name: keyword
    for name, parameters in PARAMETERS.items()
    for keyword in parameters
    if keyword in ("weight", "distance")
}
ODD_NODES = [7, "7", (1, 2), frozenset([3]), 2.5, -(2**70), "", b"x", "\ud800", object()]


def outcome(name, graph, backend, keywords):
    try:
        return getattr(nx, name)(graph, backend=backend, **keywords)
    except NotImplementedError:
        raise
    except Exception as error:
        return error


def assert_same(name, graph, **keywords):
    """Assert the same exception, or the same values with the same types in the same order."""
    ours, theirs = (outcome(name, graph, each, keywords) for each in ("workbench", "networkx"))
    assert type(ours) is type(theirs), (name, keywords, ours, theirs)
    if isinstance(theirs, Exception):
        assert ours.args == theirs.args
    elif isinstance(theirs, dict):
        assert list(ours) == list(theirs)
        assert list(map(type, ours.values())) == list(map(type, theirs.values()))
        assert list(ours.values()) == pytest.approx(list(theirs.values()), rel=1e-9, abs=0)
    elif name in EXTREMES or isinstance(theirs, int):
        assert ours == theirs
    else:
        assert ours == pytest.approx(theirs, rel=1e-12, abs=0)
    return ours


def assert_declined(name, graph, **keywords):
    with pytest.raises(NotImplementedError):
        getattr(nx, name)(graph, backend="workbench", **keywords)


def weighted(graph, weights):
    for (*_, data), weight in zip(graph.edges(data=True), weights, strict=True):
        data["weight"] = weight
    return graph


@st.composite
def graphs(draw, weights, classes=(nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph)):
    """Small graphs with loops, parallel edges and odd nodes, most of them strongly connected."""
    graph = draw(st.sampled_from(classes))()
    nodes = draw(st.permutations(ODD_NODES))[: draw(st.integers(2, len(ODD_NODES)))]
    graph.add_nodes_from(nodes)
    if draw(st.integers(0, 3)):
        nx.add_cycle(graph, draw(st.permutations(nodes)))
    node = st.sampled_from(nodes)
    graph.add_edges_from(draw(st.lists(st.tuples(node, node), max_size=16)))
    for *_, data in graph.edges(data=True):
        if (weight := draw(weights)) is not None:
            data["km"] = weight
    return graph


@pytest.mark.parametrize("name", WEIGHT_KEYWORDS)
@settings(max_examples=15)
@given(graph=graphs(st.none() | st.integers(1, 4)), weight=st.sampled_from([None, "km"]))
def test_measures_of_distance_agree(name, graph, weight):
    assert_same(name, graph, **{WEIGHT_KEYWORDS[name]: weight})


@settings(max_examples=8)
@given(graphs(st.sampled_from([0.1, 0.2, 0.3, 0.7, 1e-12])))
def test_measures_agree_on_floats_that_nearly_tie(graph):
    for name, keyword in WEIGHT_KEYWORDS.items():
        if name != "betweenness_centrality":
            assert_same(name, graph, **{keyword: "km"})


@settings(max_examples=20)
@given(graphs(st.none(), (nx.Graph, nx.Graph, nx.MultiGraph)), st.data())
def test_measures_of_triangles_agree(graph, data):
    node = st.sampled_from(ODD_NODES)
    nodes = data.draw(st.none() | node | st.lists(node))
    assert_same("transitivity", graph)
    for name in ("triangles", "clustering"):
        assert_same(name, graph, nodes=nodes)


@settings(max_examples=25)
@given(graphs(st.integers(0, 3)), st.sampled_from([None, "km"]), st.data())
def test_chosen_nodes_agree(graph, weight, data):
    node = st.sampled_from(ODD_NODES)
    nodes = data.draw(node | st.lists(node))
    assert_same("eccentricity", graph, v=nodes, weight=weight)
    assert_same("harmonic_centrality", graph, nbunch=nodes, distance=weight)
    improved = data.draw(st.booleans())
    assert_same(
        "closeness_centrality", graph, u=data.draw(node), distance=weight, wf_improved=improved
    )


@settings(max_examples=20)
@given(
    graphs(st.sampled_from([0.5, 1.0, 1.5, 2]), (nx.Graph, nx.MultiGraph)),
    st.booleans(),
    st.booleans(),
)
def test_scalings_agree(graph, normalized, endpoints):
    assert_same(
        "betweenness_centrality", graph, normalized=normalized, endpoints=endpoints, weight="km"
    )
    assert_same("closeness_centrality", graph, wf_improved=False)


@pytest.mark.parametrize("name", PARAMETERS)
def test_the_server_computes_each_function(name, sent):
    assert_same(name, nx.les_miserables_graph())
    assert [edges.edge_count for edges in sent] == [254]


@pytest.mark.parametrize("name", PARAMETERS)
def test_the_smallest_graphs_agree(name):
    for graph in nx.Graph(), nx.empty_graph(1), nx.Graph([(0, 0)]), nx.empty_graph(2):
        assert_same(name, graph)
    assert_same(name, nx.path_graph(2))


@pytest.mark.parametrize("name", EXTREMES)
def test_usebounds_agrees(name):
    for graph in nx.les_miserables_graph(), nx.Graph([(0, 1), (2, 3)]), nx.DiGraph([(0, 1)]):
        assert_same(name, graph, usebounds=True, weight="weight")


@pytest.mark.parametrize(
    "method", ["unweighted", "dijkstra", "bellman-ford", "floyd-warshall", "floyd-warshall-numpy"]
)
def test_each_method_of_the_average_agrees(method):
    graph = nx.karate_club_graph()
    for weight in "weight", None:
        found = assert_same("average_shortest_path_length", graph, weight=weight, method=method)
        assert found == nx.average_shortest_path_length(graph, weight, method)


@pytest.mark.parametrize(
    ("name", "graph", "keywords", "error"),
    [
        ("diameter", nx.Graph([(0, 1), (2, 3)]), {}, nx.NetworkXError),
        ("radius", nx.DiGraph([(0, 1), (1, 0), (1, 2)]), {}, nx.NetworkXError),
        ("eccentricity", nx.DiGraph([(0, 1), (1, 2)]), {"v": [0, 1]}, nx.NetworkXError),
        ("eccentricity", nx.path_graph(3), {"v": 9}, nx.NetworkXError),
        ("eccentricity", nx.path_graph(3), {"v": [[0]]}, nx.NetworkXError),
        ("average_shortest_path_length", nx.DiGraph([(0, 1)]), {}, nx.NetworkXError),
        ("average_shortest_path_length", nx.path_graph(3), {"method": "guess"}, ValueError),
        ("closeness_centrality", nx.path_graph(3), {"u": 9}, nx.NodeNotFound),
        ("triangles", nx.DiGraph([(0, 1)]), {}, nx.NetworkXNotImplemented),
        ("clustering", nx.MultiGraph([(0, 1)]), {}, nx.NetworkXNotImplemented),
    ],
)
def test_networkx_raises_before_a_server_is_asked(name, graph, keywords, error, sent):
    assert isinstance(assert_same(name, graph, **keywords), error)
    assert sent == []


def test_a_vertex_that_reaches_all_has_an_eccentricity_without_strong_connectivity():
    assert assert_same("eccentricity", nx.path_graph(300, nx.DiGraph), v=0) == 299


def test_an_iterator_of_nodes_is_read_once():
    found = nx.eccentricity(nx.path_graph(5), iter([4, 2]), backend="workbench")
    assert list(found.items()) == [(4, 4), (2, 2)]


def test_floats_tie_only_where_they_do_in_networkx():
    path = weighted(nx.path_graph(4), [0.1, 0.2, 0.3])
    # As doubles, 0.1 + 0.2 + 0.3 is more than 0.3 + 0.2 + 0.1.
    assert assert_same("periphery", path, weight="weight") == [0]
    draw = random.Random(1)
    for seed in range(4):
        tree = nx.barabasi_albert_graph(60, 1, seed=seed)
        weighted(tree, [draw.choice([0.1, 0.2, 0.3]) for _ in tree.edges])
        for name in EXTREMES:
            assert_same(name, tree, weight="weight")


def test_whole_counts_of_paths_come_back_whole():
    tree = nx.barabasi_albert_graph(150, 1, seed=1)
    found = nx.betweenness_centrality(tree, normalized=False, backend="workbench")
    assert found == nx.betweenness_centrality(tree, normalized=False)


def test_numpy_weights_give_python_numbers():
    for kind, expected in (np.int64, 6), (np.float64, 6.0):
        found = nx.diameter(
            weighted(nx.path_graph(3), map(kind, [2, 4])), weight="weight", backend="workbench"
        )
        assert (found, type(found)) == (expected, type(expected))


def test_a_changed_graph_gets_a_new_answer_and_no_warning():
    graph = weighted(nx.path_graph(4), [1, 1, 1])
    view = nx.subgraph_view(graph, filter_node=lambda node: node != 0)

    def diameters():
        return [nx.diameter(each, weight="weight", backend="workbench") for each in (graph, view)]

    with warnings.catch_warnings(action="error"):
        assert diameters() == diameters() == [3, 2]
        graph[1][2]["weight"] = 5
        assert diameters() == [7, 6]
        graph.add_edge(3, 4)
        assert diameters() == [8, 7]


def test_views_agree():
    graph = nx.gnp_random_graph(30, 0.3, seed=1, directed=True)
    for view in graph.reverse(copy=False), graph.to_undirected(as_view=True):
        assert_same("closeness_centrality", view)
        assert_same("eccentricity", view.subgraph(range(29, 17, -1)))


def test_a_call_leaves_nothing_in_the_graph():
    graph = nx.path_graph(4)
    nx.diameter(graph, backend="workbench")
    assert b"workbench" not in pickle.dumps(graph)
    reference = weakref.ref(graph)
    del graph
    gc.collect()
    assert reference() is None


@pytest.mark.parametrize(
    "weight",
    [-1, float("nan"), float("inf"), 1e308, 2**53, 10**400, None, "3", Fraction(1, 3), Decimal(1)],
    ids=lambda weight: repr(weight)[:16],
)
def test_weights_that_a_double_cannot_stand_for_are_declined(weight):
    graph = weighted(nx.path_graph(3), [1, weight])
    for name, keyword in WEIGHT_KEYWORDS.items():
        assert_declined(name, graph, **{keyword: "weight"})


@pytest.mark.parametrize(
    ("name", "weights", "keywords"),
    [
        ("betweenness_centrality", [0.1, 0.2, 0.3], {}),
        ("betweenness_centrality", [0, 1, 1], {}),
        ("betweenness_centrality", [10**10, 10**10, 2 * 10**10 + 1], {}),
        ("center", [10**10, 10**10, 10**10 + 1], {}),
        ("diameter", [10**10, 10**10, 10**10 + 1], {}),
        ("diameter", [0.1, 0.2, 0.3], {"usebounds": True}),
    ],
)
def test_ties_that_could_differ_are_declined(name, weights, keywords):
    assert_declined(name, weighted(nx.cycle_graph(3), weights), weight="weight", **keywords)


class Complement(nx.Graph):
    def adjacency(self):
        return nx.complement(nx.Graph(self.edges)).adjacency()


@pytest.mark.parametrize(
    ("name", "kind", "keywords"),
    [
        ("diameter", nx.Graph, {"e": {0: 9}}),
        ("diameter", nx.Graph, {"weight": lambda *edge: 2}),
        ("eccentricity", nx.Graph, {"sp": {}}),
        ("betweenness_centrality", nx.Graph, {"k": 2}),
        ("betweenness_centrality", nx.DiGraph, {"endpoints": True}),
        ("closeness_centrality", nx.DiGraph, {"wf_improved": False}),
        ("harmonic_centrality", nx.Graph, {"sources": [0]}),
        ("clustering", nx.Graph, {"weight": "weight"}),
        ("clustering", nx.DiGraph, {}),
        ("transitivity", nx.DiGraph, {}),
        ("diameter", Complement, {}),
    ],
)
def test_other_arguments_are_declined(name, kind, keywords):
    assert_declined(name, nx.path_graph(4, kind), **keywords)
