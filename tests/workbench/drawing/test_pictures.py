"""`Graph.draw`: what its SVG and PNG pictures show, held against NetworkX."""

import doctest
import math
import warnings
from itertools import combinations

import networkx as nx
import pandas as pd
import pytest
from PIL import Image

import workbench
from tests.workbench.drawing.svg import SVG, Picture
from workbench import InputError, UsageError, WorkbenchError
from workbench.api import drawing
from workbench.api.drawing import fonts

LESMIS = nx.les_miserables_graph()


@pytest.fixture(scope="module")
def lesmis(bench):
    return bench.read_graph(LESMIS)


def undirected(edges):
    return {frozenset(map(str, edge)) for edge in edges}


def test_it_shows_every_name_and_edge_with_sizes_colours_and_a_diameter(lesmis):
    picture = Picture(lesmis.draw(color="eccentricity", size="betweenness", diameter=True))
    assert set(picture.labels) == set(LESMIS)
    path = picture.edges("path")
    assert undirected(picture.edges() + path) == undirected(LESMIS.edges)
    ends = [vertex for vertex, degree in nx.Graph(path).degree if degree == 1]
    assert len(path) == nx.shortest_path_length(LESMIS, *ends) == nx.diameter(LESMIS)

    circles = {vertex: picture.circle(vertex) for vertex in LESMIS}
    styles = {(value, circles[vertex].fill) for vertex, value in nx.eccentricity(LESMIS).items()}
    assert len(styles) == len({fill for _, fill in styles}) == 3
    scores = nx.betweenness_centrality(LESMIS)
    least, greatest = (circles[vertex].radius ** 2 for vertex in ("Napoleon", "Valjean"))
    for vertex, circle in circles.items():
        share = (circle.radius**2 - least) / (greatest - least)
        assert share == pytest.approx(scores[vertex] / scores["Valjean"], abs=3e-3)
    assert {"eccentricity", "3", "4", "5", "betweenness", "0.57"} <= set(picture.texts)


def test_a_weighted_path(lesmis):
    picture = Picture(lesmis.draw(path=("Napoleon", "Cosette"), size="degree", weighted=True))
    weight = nx.dijkstra_path_length(LESMIS, "Napoleon", "Cosette")
    assert sum(LESMIS.edges[edge]["weight"] for edge in picture.edges("path")) == weight
    assert f"of total weight {weight}." in picture.text


def test_arrows_point_at_targets_and_loops_are_drawn(bench):
    edges = [("a", "b"), ("b", "c"), ("c", "b"), ("d", "a"), ("c", "e")]
    graph = bench.read_graph(nx.DiGraph([*edges, ("e", "e")]))
    picture = Picture(graph.draw(path=graph.path("a", "c")))
    assert sorted(picture.edges("path")) == edges[:2]
    assert sorted(picture.edges()) == sorted(edges[2:])
    assert len(picture.circles_of("self-loops")) == 1
    assert "There is no path from c to a." in Picture(graph.draw(path=("c", "a"))).text


@pytest.mark.parametrize("by_name", [True, False])
def test_components_are_categories(bench, by_name):
    source = nx.disjoint_union_all([nx.path_graph(size) for size in range(12, 0, -1)])
    graph = bench.read_graph(source)
    picture = Picture(graph.draw(color="components" if by_name else graph.components()))
    fills = [{picture.circle(v).fill for v in part} for part in nx.connected_components(source)]
    assert [len(each) for each in fills] == [1] * 12
    assert len(set.union(*fills[:10])) == 10
    assert fills[9] == fills[10] == fills[11]
    assert {"0 (12)", "12 (11)", "3 others"} <= set(picture.texts)


def test_values_of_ones_own(bench):
    graph = bench.read_graph(nx.path_graph(4))
    ages = pd.Series({0: -5.0, 1: 70.0, 2: math.nan, 99: 1e9}, name="age")
    picture = Picture(graph.draw(color={0: "x", 1: "y", 2: "x"}, size=ages))
    first, second, third, fourth = map(picture.circle, range(4))
    assert first.fill == third.fill != second.fill != fourth.fill == "#ffffff"
    assert second.radius > first.radius > third.radius
    assert {"age", "70", "-5", "x", "y", "no value"} <= set(picture.texts)


def test_a_part_has_the_measures_of_the_whole_graph(lesmis):
    picture = Picture(lesmis.draw(color="triangles", max_vertices=8))
    part = LESMIS.subgraph(picture.labels)
    assert undirected(picture.edges()) == undirected(part.edges)
    assert f"8 of 77 vertices and {len(part.edges)} of 254 edges" in picture.text
    assert str(nx.triangles(LESMIS, "Valjean")) in picture.texts


def test_the_largest_component_alone(bench):
    graph = bench.read_graph(nx.DiGraph([(1, 2), (2, 3), (3, 1), (3, 4)]))
    picture = Picture(graph.draw(scope="largest", size="pagerank"))
    assert set(picture.labels) == {"1", "2", "3"}
    assert "0.333" in picture.texts
    with pytest.raises(InputError, match="does not have"):
        graph.draw(scope="largest", path=graph.path(1, 4))


@pytest.mark.parametrize("count", [0, 1])
def test_the_smallest_graphs(bench, tmp_path, count):
    drawn = bench.read_graph(nx.empty_graph(count)).draw(
        color="degree", size="pagerank", diameter=True
    )
    for ending in ("svg", "PNG", "html"):
        drawn.save(tmp_path / f"small.{ending}")
    assert len(Picture(tmp_path / "small.svg").circles) == count
    assert Image.open(tmp_path / "small.PNG").format == "PNG"
    assert f"{count} vert" in (tmp_path / "small.html").read_text("utf-8")


def test_names_stay_text(bench, tmp_path):
    names = ["$x^2$", r"$\frac{$", "</text><script>", "a & b", "東京", "Москва"]
    graph = bench.read_graph(nx.path_graph([*names, "bell\a\ufffe"]))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        drawn = graph.draw(tmp_path / "names.png", color={name: name for name in names})
        picture = Picture(drawn)
    assert set(picture.labels) == {*names, r"bell\x07\ufffe"}
    assert not list(picture.root.iter(f"{SVG}script"))


def test_a_png_says_which_characters_no_font_has(address, tmp_path, capsys):
    def drawn(name):
        source = nx.Graph([(1, 2)])
        source.nodes[1]["name"] = name
        with workbench.connect() as bench:
            bench.read_graph(source).draw(tmp_path / "out.png")
        return Image.open(tmp_path / "out.png").tobytes(), capsys.readouterr().err

    (with_id, silence), (replaced, note) = drawn("1"), drawn("\U0003ff00")  # No script has this.
    assert "font" not in silence
    assert "U+3FF00" in note
    assert replaced == with_id


def test_another_font_supplies_a_missing_character():
    families, missing = fonts.fallback_fonts("aЖ\u2a0c\U0001d49c")  # Matplotlib's STIX has these.
    assert families
    assert not missing


def test_a_graph_always_gets_the_same_picture(bench, lesmis):
    shuffled = nx.Graph(list(LESMIS.edges)[::-1])
    assert bench.read_graph(shuffled).draw()._repr_svg_() == lesmis.draw()._repr_svg_()


def test_many_components_are_packed_into_a_page(bench):
    parts = [nx.balanced_tree(3, 4), *[nx.complete_graph(size) for size in (1, 2, 3, 5)] * 25]
    picture = Picture(bench.read_graph(nx.disjoint_union_all(parts)).draw())
    assert len(picture.circles) == sum(map(len, parts))
    _, _, width, height = map(float, picture.root.get("viewBox").split())
    assert 1 < width / height < 2
    assert f"Labels are shown for {len(picture.labels)} of the vertices." in picture.text
    for a, b in combinations(picture.circles, 2):
        assert math.dist(a.centre, b.centre) > a.radius + b.radius


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"color": "betweeness"}, 'Did you mean "betweenness"'),
        ({"color": [1, 2]}, "mapping from vertex to value"),
        ({"color": {"nobody": 1}}, "None of the mapping's keys"),
        ({"size": "components"}, "no size"),
        ({"size": {"Valjean": "big"}}, "Only numbers"),
        ({"path": "ab"}, "not a pair"),
        ({"path": ("Valjean", "Javert"), "diameter": True}, "a path or a diameter"),
        ({"max_vertices": 0}, "max.vertices"),
        ({"max_vertices": 10**6}, "at most 20,000"),
        ({"weighted": True, "color": "degree"}, "depends on weights"),
        ({"scope": "biggest"}, "biggest"),
        ({"out": "graph.jpg"}, "End it in"),
    ],
    ids=str,
)
def test_wrong_arguments(lesmis, arguments, message):
    with pytest.raises(UsageError, match=message):
        lesmis.draw(**arguments)


def test_a_mistyped_keyword_is_not_ignored(lesmis):
    with pytest.raises(TypeError, match="colour"):
        lesmis.draw(colour="degree")


def test_a_failed_write_keeps_the_old_file(bench, tmp_path, monkeypatch):
    def fail(*paths):
        raise OSError(28, "No space left on device")

    (out := tmp_path / "old.svg").write_text("old", "utf-8")
    monkeypatch.setattr("workbench_importers.exports.writing.rename", fail)
    with pytest.raises(WorkbenchError, match="No space left"):
        bench.read_graph(nx.path_graph(2)).draw(out)
    assert [file.read_text("utf-8") for file in tmp_path.iterdir()] == ["old"]


def test_the_example_in_the_docstring(lesmis):
    result = doctest.testmod(drawing, extraglobs={"graph": lesmis})
    assert result.attempted
    assert not result.failed
