"""Every query of the guide and of the favourites, on the real server, against NetworkX."""

import html
import re
import zipfile
from importlib.resources import files

import networkx as nx
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from tests.comparisons.oracle import Oracle
from workbench_cypher.browser.favorites import write_favorites
from workbench_cypher.browser.lesson import lessons
from workbench_cypher.browser.literals import literal
from workbench_cypher.browser.rendering import guide, style
from workbench_cypher.errors import WorkbenchError

ODD = ["it's", 'a"b`c', "<b>x</b> onclick=y", "\\u0027;", "$graph\n// \\", "`Graph` \u2028é😀"]
ODD_NAME = "<i>o'dd</i> `x` onload=1; $source \\"
GRAPHS = {
    "karate club": nx.karate_club_graph(),
    "with an isolated pair": nx.disjoint_union(nx.path_graph(2), nx.lollipop_graph(4, 5)),
    "directed": nx.gnm_random_graph(25, 70, seed=3, directed=True),
    "acyclic": nx.DiGraph([(1, 0), (2, 0), (2, 1), (3, 2), (4, 3)]),
    "one loop": nx.Graph([(-(2**63), -(2**63))]),
    "odd ids": nx.relabel_nodes(nx.lollipop_graph(3, 3), dict(enumerate(ODD))),
}


def _in_scope(graph, scope):
    if scope == "all":
        return graph
    parts = nx.strongly_connected_components if graph.is_directed() else nx.connected_components
    return graph.subgraph(max(parts(graph), key=len))


def _ids(nodes):
    return [node["id"] for node in nodes]


@pytest.mark.parametrize("kind", GRAPHS)
def test_every_favourite_gives_what_its_title_says(kind, example_of, connection, tmp_path):
    graph = GRAPHS[kind]
    chosen = example_of(graph, ODD_NAME if kind == "odd ids" else None)
    with zipfile.ZipFile(write_favorites(chosen, tmp_path)[0]) as archive:
        texts = [archive.read(name).decode() for name in archive.namelist()]
    assert len(texts) == sum(
        file.is_file() for file in (files("workbench_cypher.browser") / "lessons").iterdir()
    )
    # These are read transactions, so a lesson that wrote would fail.
    (path,), (diameter,), colored, listed, triangles, counts, procedures = map(
        connection.read, texts
    )

    assert (chosen.source != chosen.target) == (len(graph) > 1)
    for row, length, expected in (
        (path, "distance", nx.shortest_path_length(graph, chosen.source, chosen.target)),
        (diameter, "diameter", Oracle(graph).diameter),
    ):
        assert row[length] == len(row["route"]) == expected
        assert nx.is_path(graph, _ids(row["route"].nodes))

    assert chosen.scope == ("all" if kind in ("acyclic", "one loop") else "largest")
    eccentricities = Oracle(_in_scope(graph, chosen.scope)).eccentricity
    assert [tuple(row) for row in listed] == sorted(eccentricities.items(), key=lambda p: p[::-1])[
        :25
    ]
    radius = min(filter(None, eccentricities.values()), default=0)
    center = {v for v in eccentricities if eccentricities[v] == radius}
    periphery = {
        v for v in eccentricities if eccentricities[v] == max(eccentricities.values())
    } - center
    drawn = [node for row in colored for node in row["nodes"]]
    for label, expected in (("Center", center), ("Periphery", periphery)):
        shown = {node["id"] for node in drawn if label in node.labels}
        assert shown <= expected
        assert len(shown) >= min(15, len(expected))

    plain = nx.Graph(graph)
    expected = nx.triangles(plain)
    corners = {frozenset(_ids(row["triangle"].nodes)) for row in triangles}
    assert len(corners) == min(10, expected[chosen.source])
    assert all(
        chosen.source in c and sum(nx.triangles(plain.subgraph(c)).values()) for c in corners
    )
    top = sorted(expected.items(), key=lambda pair: (-pair[1], pair[0]))[:25]
    assert [(row["vertex"], row["triangles"]) for row in counts] == top

    assert "workbench.diameter" in [row["name"] for row in procedures]


def test_the_guide_holds_the_same_queries_and_keeps_text_as_text(example_of):
    chosen = example_of(GRAPHS["odd ids"], ODD_NAME)
    page = guide(chosen, "style.grass")
    queries = re.findall(r"<pre [^>]*>(.*?)</pre>", page, re.DOTALL)
    assert list(map(html.unescape, queries)) == [lesson.query for lesson in lessons(chosen)]
    assert ODD_NAME in html.unescape(page)
    assert not re.search(r"<i>|\son\w+=", page)


def test_nodes_are_captioned_by_their_names_where_they_have_any(example_of):
    graph = nx.path_graph(3)
    assert "caption: '{id}'" in style(example_of(graph))
    nx.set_node_attributes(graph, "Ada", "name")
    assert "caption: '{name}'" in style(example_of(graph))


@settings(max_examples=40)
@given(st.text(st.sampled_from("\\'\"`u0027;/\n\0\u2028") | st.characters(codec="utf-8")))
@example("\\\\u0027 \\u005C")
@example(-(2**63))
def test_a_literal_reads_back_as_its_value(connection, value):
    assert connection.read(f"RETURN {literal(value)}")[0][0] == value


def test_a_highlight_is_the_same_node_under_another_label(example_of, connection):
    label = example_of(nx.path_graph(2)).subject.generation.label
    match = f"MATCH (n:{label} {{id: 0}}) RETURN "
    ((marked, nothing),) = connection.read(
        match + "workbench.highlight(n, 'Mark'), workbench.highlight(null, 'Mark')"
    )
    ((node,),) = connection.read(match + "workbench.highlight(n, null)")
    assert (marked.element_id, dict(marked), marked.labels) == (
        node.element_id,
        {"id": 0},
        {"Mark"},
    )
    assert label in node.labels
    assert "Mark" not in node.labels
    assert nothing is None
    with pytest.raises(WorkbenchError, match="label is empty"):
        connection.read(match + "workbench.highlight(n, '')")


@pytest.mark.parametrize("kind", ["PROCEDURES", "FUNCTIONS"])
def test_all_that_is_public_describes_itself(connection, kind):
    rows = connection.read(f"SHOW {kind} YIELD name, description")
    public = {name: text for name, text in rows if re.match(r"workbench\.(?!internal\.)", name)}
    assert public
    assert [name for name, text in public.items() if len((text or "").split()) < 4] == []
