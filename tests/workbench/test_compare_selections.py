"""`workbench compare` and `bench.compare` on a user's own data."""

import datetime
import html
import json
import re

import networkx as nx
import pytest
from markdown_it import MarkdownIt

import workbench
from tests.films import CO_ACTORS, cast_graph, co_actors, films
from workbench_comparisons import results
from workbench_comparisons.runner.engine_runner import EngineRunner
from workbench_comparisons.runner.staging import Staging

QUICK = ["--runs", 1, "--warm-ups", 0]
RANDOM = """UNWIND range(1, 200) AS i
RETURN 'v' + toInteger(40 * rand()) AS source, 'v' + toInteger(40 * rand()) AS target,
       rand() AS weight"""


@pytest.fixture(scope="module", autouse=True)
def database(bench):
    with films(bench):
        yield


def _results(folder):
    return json.loads((folder / "results.json").read_text(encoding="utf-8"))


def test_a_query_is_compared_without_an_import_and_described_as_text(cli, tmp_path, monkeypatch):
    monkeypatch.delattr(Staging, "ensure_imported")
    options = ["--query", CO_ACTORS, "--param", "before=2000", "--measures", "diameter", *QUICK]
    outcome = cli("compare", *options, "--out", tmp_path)
    assert outcome.code == 0, outcome.err
    found = _results(tmp_path)
    assert [cell["answer"] for cell in found["cells"]] == [nx.diameter(co_actors(2000))] * 2
    assert found["format"] == 2
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    markdown = MarkdownIt().render((tmp_path / "report.md").read_text(encoding="utf-8"))
    for text in (page, markdown):
        assert CO_ACTORS in html.unescape(text)
        assert "<b>it" not in text
        assert re.search(r"\$before\b[^\n]*2000", text)
        assert "no time includes finding its nodes" in text

    again = ["--engines", "networkx", "--out", tmp_path / "again"]
    assert cli("compare", "--rerun", tmp_path, *again).code == 0
    assert _results(tmp_path / "again")["previous"]["graphs"] == found["graphs"]


def test_a_random_query_is_one_graph_even_after_an_interruption(cli, tmp_path, monkeypatch):
    measure = EngineRunner.measure

    def interrupt_the_second(runner, *arguments):
        if _results(tmp_path)["cells"]:
            raise KeyboardInterrupt
        return measure(runner, *arguments)

    with monkeypatch.context() as patch:
        patch.setattr(EngineRunner, "measure", interrupt_the_second)
        options = ["--query", RANDOM, "--weighted", "--directed", "--measures", "eccentricity"]
        assert cli("compare", *options, *QUICK, "--out", tmp_path).code == 130
    outcome = cli("compare", "--resume", "--out", tmp_path)
    assert outcome.code == 0, outcome.err
    assert [cell["verification"]["extent"] for cell in _results(tmp_path)["cells"]] == ["full"] * 2
    assert list(tmp_path.glob(".*")) == []

    outcome = cli("compare", "--rerun", tmp_path, "--out", tmp_path / "again")
    assert outcome.code == 1
    assert "export it and compare the file" in outcome.err


def test_python_compares_a_selected_graph_and_leaves_the_data(bench, tmp_path):
    def everything():
        return bench.query("MATCH (n) RETURN count(n)"), bench.query(
            """MATCH (n:Star|Picture) RETURN labels(n), properties(n),
            [(n)-[r]->(m) | [type(r), properties(r), elementId(m)]] ORDER BY elementId(n)"""
        )

    before = everything()
    graph = bench.select(label=["Star", "Picture"], type="CAST_IN", directed=True)
    options = {"engines": ["neo4j-cypher", "networkx"], "measures": "diameter", "runs": 1}
    comparison = bench.compare(graph, out=tmp_path, **options)
    (record,) = _results(tmp_path)["graphs"]
    expected = cast_graph(nx.DiGraph)
    assert (record["vertices"], record["edges"]) == (len(expected), len(expected.edges))
    assert record["directed"]
    assert [cell["answer"] for cell in _results(tmp_path)["cells"]] == [1, 1]
    assert "Star, Picture" in comparison.report.read_text(encoding="utf-8")
    assert everything() == before


def test_what_cannot_be_compared_or_recorded_is_refused(bench, tmp_path):
    dated = bench.select(query=CO_ACTORS, parameters={"before": [datetime.date(2000, 1, 1)]})
    for graph, keywords, message in (
        (dated, {}, r'"before" holds datetime\.date'),
        (bench.read_graph(nx.path_graph(2)), {}, "import it first"),
        (bench.select(label="Star"), {"weighted": True}, "have no weights"),
    ):
        with pytest.raises(workbench.WorkbenchError, match=message):
            bench.compare(graph, out=tmp_path, **keywords)
    assert list(tmp_path.iterdir()) == []


def test_results_without_a_selection_stay_in_format_1(cli, tmp_path):
    options = ["--engines", "networkx", "--measures", "radius", *QUICK]
    assert cli("compare", "path:vertices=3", *options, "--out", tmp_path).code == 0
    found = _results(tmp_path)
    assert found["format"] == 1
    assert "selection" not in found["experiment"]["graphs"][0]
    assert not results.load(tmp_path / "results.json").experiment.graphs[0].selection
