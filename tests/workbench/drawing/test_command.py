"""`workbench draw`, on each kind of graph."""

import pytest

from tests.shared import SHARED, needs_shared
from tests.workbench.drawing.svg import Picture

FILMS = """
CREATE (a:DrawnActor {name: 'Ann'})-[:DRAWN_IN]->(f:DrawnFilm {title: 'Heat'}),
       (b:DrawnActor {name: 'Bo'})-[:DRAWN_IN]->(f), (b)-[:DRAWN_IN]->(g:DrawnFilm {title: 'Up'}),
       (:DrawnActor {name: 'Cy'})-[:DRAWN_IN]->(g)
"""


@pytest.fixture
def films(bench):
    bench.query(FILMS)
    yield
    bench.query("MATCH (n:DrawnActor|DrawnFilm) DETACH DELETE n")


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out.svg"


def test_a_file_and_a_stored_graph_give_the_same_picture(cli, bench, name, tmp_path, out):
    (file := tmp_path / f"{name}.csv").write_text("source,target\n-1,2\n2,3\n3,4\n", "utf-8")
    options = "--path", "-1", "3", "--color", "closeness", "--out", out
    outcome = cli("draw", file, *options)
    assert (outcome.code, outcome.out) == (0, "")
    assert outcome.err.endswith(f"Wrote {out}.\n")
    from_file = out.read_bytes()
    assert Picture(out).edges("path") == [("-1", "2"), ("2", "3")]
    bench.import_graph(file, name=name)
    out.unlink()
    assert cli("draw", name, *options).code == 0
    assert out.read_bytes() == from_file
    bench.drop(name)


def test_labels_and_types(cli, films, out):
    labels = "--label", "DrawnActor", "--label", "DrawnFilm"
    assert cli("draw", *labels, "--type", "DRAWN_IN", "--directed", "--out", out).code == 0
    edges = [("Ann", "Heat"), ("Bo", "Heat"), ("Bo", "Up"), ("Cy", "Up")]
    assert sorted(Picture(out).edges()) == edges


def test_a_query(cli, films, out):
    query = "MATCH (source)-[:DRAWN_IN]->()<-[:DRAWN_IN]-(target) RETURN source, target"
    assert cli("draw", "--query", query, "--diameter", "--size", "degree", "--out", out).code == 0
    assert sorted(map(sorted, Picture(out).edges("path"))) == [["Ann", "Bo"], ["Bo", "Cy"]]


@needs_shared
def test_a_large_graph_is_cut_down_around_its_diameter(cli, address, out):
    outcome = cli("draw", SHARED / "graphs/ca-HepTh.txt.gz", "--diameter", "--out", out)
    picture = Picture(out)
    assert len(picture.circles) == 300
    assert len(picture.shapes("path")) == 18
    edges = sum(len(picture.shapes(group)) for group in ("path", "edges", "self-loops"))
    counts = f"300 of 9,877 vertices and {edges} of 25,998 edges"
    assert counts in picture.text
    assert counts in outcome.err
    assert "--max-vertices" in outcome.err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ([], "--out"),
        (["--out", "a.pdf"], "End it in .svg, .png or .html."),
        (["--out", "-"], "End it in .svg, .png or .html."),
        (["--out", "missing/a.svg"], "There is no folder missing."),
        (["--out", "folder.svg"], "is a folder"),
        (["--out", "a.svg", "--color", "red"], "Choose one of: "),
        (["--out", "a.svg", "--size", "components"], "Colour by them."),
    ],
    ids=str,
)
def test_wrong_options_fail_before_the_graph_is_read(cli, tmp_path, monkeypatch, options, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "folder.svg").mkdir()
    outcome = cli("draw", "no-such-graph", *options)
    assert outcome.code == 2
    assert message in outcome.err


def test_a_page_needs_the_extra(cli, tmp_path, monkeypatch):
    monkeypatch.setattr("workbench.api.drawing.drawing.find_spec", lambda name: None)
    outcome = cli("draw", "no-such-graph", "--out", tmp_path / "a.html")
    assert outcome.code == 1
    assert 'pip install ".[html]"' in outcome.err


def test_a_path_by_names_and_each_note_once(cli, films, out):
    options = "--type", "DRAWN_IN", "--label", "DrawnActor", "--label", "DrawnFilm", "--directed"
    measures = "--color", "eccentricity", "--size", "closeness"
    outcome = cli("draw", *options, *measures, "--path", "Bo", "Up", "--out", out)
    assert Picture(out).edges("path") == [("Bo", "Up")]
    assert outcome.err.count("--scope largest") == 1
