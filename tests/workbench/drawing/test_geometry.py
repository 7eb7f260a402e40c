"""The choice of a part, the layout and the labels, on arbitrary graphs."""

from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from workbench.api.drawing.composition import compose
from workbench.api.drawing.layout import lay_out
from workbench.api.drawing.part import choose_part, neighbours_of
from workbench.api.drawing.scene import LABEL_HEIGHT, LABEL_SIZE
from workbench.api.drawing.subject import Subject
from workbench.api.drawing.text import text_width
from workbench_importers.edges.edge_list import EdgeList

graphs = st.builds(nx.gnm_random_graph, st.integers(1, 30), st.integers(0, 60), st.integers(0, 99))


def edge_list(graph):
    ends = np.array(graph.edges, np.int32).reshape(-1, 2).T
    return EdgeList.merged(np.arange(len(graph)), *ends, directed=False)


def longest_path_from_zero(graph):
    return max(nx.single_source_shortest_path(graph, 0).values(), key=len)


def part_of(graph, path, limit):
    return graph.subgraph(np.flatnonzero(choose_part(edge_list(graph), path, limit)).tolist())


@given(graphs, st.integers(1, 32), st.booleans())
def test_a_part_keeps_the_path_and_cuts_one_component_at_most(graph, limit, with_path):
    path = longest_path_from_zero(graph) if with_path else []
    part = part_of(graph, path, limit)
    assert len(part) == min(len(graph), max(limit, len(path)))
    assert set(path) <= set(part)
    touched = [each for each in nx.connected_components(graph) if each & set(part)]
    assert nx.number_connected_components(part) == len(touched)
    assert sum(not each <= set(part) for each in touched) <= 1
    if not with_path:
        assert max(map(len, touched)) == max(map(len, nx.connected_components(graph)))


def test_a_clique_does_not_take_the_place_of_other_hubs():
    graph = nx.lollipop_graph(60, 3)
    nx.add_star(graph, [62, *range(63, 100)])
    assert {59, 60, 61, 62} <= set(part_of(graph, [], 6))


def test_the_default_limits():
    assert len(part_of(nx.disjoint_union_all([nx.path_graph(500)] * 4), [], None)) == 2000
    assert len(part_of(nx.path_graph(501), [], None)) == 300
    assert 600 < len(part_of(nx.complete_graph(120), [], None).edges) <= 700


@settings(max_examples=25)
@given(graphs, st.lists(st.text("iW 東", min_size=1, max_size=35), min_size=30, max_size=30))
def test_every_name_has_room_in_a_small_graph(graph, names):
    count, path = len(graph), longest_path_from_zero(graph)
    subject = Subject(
        "", edge_list(graph), names[:count], np.ones(count), None, None, path, "", [], []
    )
    scene = compose(subject)
    assert sorted(label.vertex for label in scene.labels) == list(graph)
    boxes = [
        (x - r, x + r, y - r, y + r)
        for (x, y), r in zip(scene.positions, 0.7 * scene.radii, strict=True)
    ]
    for label in scene.labels:
        width = text_width(label.text, LABEL_SIZE, bold=label.vertex in path)
        left = label.x + width * (label.side - 1) / 2
        boxes.append((left, left + width, label.y - LABEL_HEIGHT / 2, label.y + LABEL_HEIGHT / 2))
    for a, b in combinations(boxes, 2):
        assert a[1] <= b[0] or b[1] <= a[0] or a[3] <= b[2] or b[3] <= a[2]
    assert (np.array(boxes) >= -1e-6).all()
    assert (np.array(boxes).max(axis=0)[[1, 3]] <= (scene.width + 1e-6, scene.height + 1e-6)).all()


@pytest.mark.parametrize("shape", [(1, 400), (20, 40)], ids=["chain", "grid"])
def test_a_large_layout_fits_a_page_and_keeps_neighbours_close(shape):
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(*shape))
    extents = np.full((len(graph), 2), 4.0)
    positions = lay_out(neighbours_of(edge_list(graph)), extents, 0 * extents, [])
    width, height = np.ptp(positions, axis=0)
    assert 1 <= width / height < 3
    assert max(np.hypot(*(positions[a] - positions[b])) for a, b in graph.edges) < width / 10


def test_a_part_is_not_filled_with_vertices_that_have_no_edge():
    graph = EdgeList.merged(np.arange(3000), np.array([5, 6]), np.array([6, 7]), directed=False)
    assert np.flatnonzero(choose_part(graph, [], None)).tolist() == [5, 6, 7]
