"""The guide, the favourites and the style on a user's own data."""

import html
import zipfile
from urllib.parse import parse_qs, urlsplit

import networkx as nx
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from tests.films import CO_ACTORS, cast_graph, co_actors, films
from workbench_cypher.browser.lesson import lessons
from workbench_cypher.browser.literals import literal
from workbench_cypher.server.browser_pages import GUIDES
from workbench_cypher.server.managed import ManagedServer

CAST = ["--label", "Star", "--label", "Picture", "--type", "CAST_IN"]


@pytest.fixture(scope="module", autouse=True)
def database(bench):
    with films(bench):
        yield


@pytest.fixture
def taught(cli, connection, home, tmp_path):
    """Run `workbench browser`, and return its notes, guide, style and each favourite's rows."""

    def run(*options):
        outcome = cli("browser", *options, "--no-open", "--favorites", tmp_path)
        assert outcome.code == 0, outcome.err
        page = parse_qs(urlsplit(outcome.out.strip()).query)["arg"][0].rpartition("/")[2]
        guide = (ManagedServer(home).folder.pages / GUIDES / page).read_text(encoding="utf-8")
        (queries,), (style,) = tmp_path.glob("*.zip"), tmp_path.glob("*.grass")
        with zipfile.ZipFile(queries) as archive:
            texts = {n.rpartition("/")[2][0]: archive.read(n).decode() for n in archive.namelist()}
        rows = {int(number): connection.read(text) for number, text in texts.items()}
        return outcome.err, guide, style.read_text(encoding="utf-8"), rows

    return run


def _names(nodes):
    return [node.get("name") or node["title"] for node in nodes]


def _assert_measures(rows, graph):
    for row, length in (rows[1][0], "distance"), (rows[2][0], "diameter"):
        names = _names(row["route"].nodes)
        assert nx.is_path(graph, names)
        assert 0 < row[length] == nx.shortest_path_length(graph, names[0], names[-1])
    assert rows[2][0]["diameter"] == nx.diameter(graph)
    drawn = [node for row in rows[3] for node in row["nodes"]]
    assert set(_names(n for n in drawn if "Center" in n.labels)) == set(nx.center(graph))
    assert {row["name"]: row["eccentricity"] for row in rows[4]} == nx.eccentricity(graph)
    assert {row["name"]: row["triangles"] for row in rows[6]} == nx.triangles(graph)


def test_labels_and_types_get_every_lesson_and_a_caption_for_each_label(taught):
    _, guide, style, rows = taught(*CAST)
    _assert_measures(rows, cast_graph())
    assert sorted(rows) == [1, 2, 3, 4, 5, 6, 7]
    assert "{label: ['Star', 'Picture'], type: 'CAST_IN'}" in html.unescape(guide)
    for label, caption in ("Star", "{name}"), ("Picture", "{title}"), ("Center", "{name} {title}"):
        assert f"caption: '{caption}'" in style.split(f"node.{label} ")[1].split("\n}")[0]


def test_triangles_stay_inside_a_selection_with_odd_names(taught, bench):
    bench.query(
        """CREATE (a:`<i>x y`{`i d`: 1})-[:`T'`]->(b:`<i>x y`{`i d`: 2})-[:`T'`]->
        (:`<i>x y`{`i d`: 3})-[:`T'`]->(a), (a)-[:`T'`]->(:Star)-[:`T'`]->(b)"""
    )
    try:
        _, guide, style, rows = taught("--label", "<i>x y", "--type", "T'", "--id-property", "i d")
    finally:
        bench.query("MATCH (n)-[:`T'`]-() DETACH DELETE n")
    assert [{node["i d"] for node in row["triangle"].nodes} for row in rows[5]] == [{1, 2, 3}]
    assert "<i>x" not in guide + style


def test_a_query_is_taught_with_its_parameters_and_no_stored_relationships(taught):
    _, guide, _, rows = taught("--query", CO_ACTORS, "--param", "before=2000")
    _assert_measures(rows, co_actors(2000))
    assert 5 not in rows
    assert "<b>it" not in guide


def test_a_vertex_is_given_by_its_name_unless_another_shares_it(example_of):
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, {0: "Twin", 1: "Hub's", 2: "Twin"}, "name")
    assert r", 'Hub\'s', 0)" in lessons(example_of(graph))[0].query


def test_plain_ids_have_nothing_to_draw(taught):
    query = "UNWIND [1, 2, 3] AS i RETURN i AS source, 0 AS target"
    notes, guide, _, rows = taught("--query", query, "--directed")
    assert "no nodes to draw" in notes
    assert "no nodes to draw" in guide
    assert [tuple(row) for row in rows[1]] == [(1, [1, 0])]
    assert sorted(rows) == [1, 2, 4, 6, 7]


def test_an_empty_selection_is_an_error(cli):
    outcome = cli("browser", "--query", CO_ACTORS, "--param", "before=1900", "--no-open")
    assert (outcome.code, outcome.out) == (1, "")
    assert "nothing to draw" in outcome.err


_TEXT = st.text("\\'\"`u0060;/$ \n{}:é", max_size=8)
_SIMPLE = st.none() | st.booleans() | st.integers(-(2**63), 2**63 - 1) | st.floats(allow_nan=False)


@settings(max_examples=40)
@given(
    st.recursive(
        _SIMPLE | _TEXT,
        lambda inner: st.lists(inner, max_size=3) | st.dictionaries(_TEXT.filter(bool), inner),
        max_leaves=6,
    )
)
@example({"null": 1e300, "\\u0060": -1e-300, "in": float("-inf")})
def test_any_parameter_reads_back_as_its_value(connection, value):
    assert connection.read(f"RETURN {literal(value)}")[0][0] == value
