"""The commands, as a user types them."""

import csv
import doctest
import gzip
import io
import subprocess
import sys

import networkx as nx
import pytest

import workbench
from workbench.api import demo
from workbench_comparisons import results

pytestmark = pytest.mark.usefixtures("address")


@pytest.fixture
def imported(cli, tmp_path, name):
    def load(text, *flags):
        path = tmp_path / "graph.txt.gz"
        path.write_bytes(gzip.compress(text.encode()))
        return cli("import", path, "--name", name, "--format", "json", *flags)

    return load


def test_import_summarises_and_list_and_drop_follow(cli, imported, name):
    outcome = imported("# Directed graph\r\n1\t2\r\n2\t1\r\n3\t3\r\n")
    wanted = {"directed": False, "vertices": 3, "edges": 2, "self_loops": 1, "duplicates": 1}
    assert outcome.json.items() >= wanted.items()
    assert "both directions" in outcome.err
    assert imported("1 2\n").code == 1
    assert imported("# Directed graph\n1 2\n", "--replace").json["directed"]
    listed = {row["graph"]: row for row in cli("list", "--format", "json").json}
    assert (listed[name]["vertices"], listed[name]["edges"]) == (2, 1)
    assert cli("drop", name).code == 0
    assert name not in [row["graph"] for row in cli("list", "--format", "json").json]


@pytest.mark.parametrize("engine", ["neo4j", "networkx"])
def test_the_json_of_each_measure(cli, imported, name, engine):
    def run(command, *arguments):
        return cli(command, name, *arguments, "--engine", engine, "--format", "json").json

    imported("-1 2\n2 3\n8 9\n")
    assert run("radius", "--scope", "largest") == {"radius": 1, "center": 2}
    assert sorted(run("diameter")["endpoints"]) == [-1, 3]
    assert run("path", "-1", "3") == {"distance": 2, "path": [-1, 2, 3]}
    assert run("path", "2", "9") == {"distance": None, "path": None}
    assert run("eccentricity", "--vertex", "-1") == [{"vertex": -1, "eccentricity": 2}]
    assert run("distances", "--from", "9") == [
        {"vertex": 8, "distance": 1},
        {"vertex": 9, "distance": 0},
    ]
    assert run("triangles") == {"triangles": 0}
    assert run("triangles", "--per-vertex")[0] == {"vertex": -1, "triangles": 0, "clustering": 0}
    assert run("stats")["largest"] == {"vertices": 3, "edges": 2, "radius": 1, "diameter": 2}


@pytest.mark.parametrize("engine", ["neo4j", "networkx"])
@pytest.mark.parametrize(
    ("weight", "fault"), [("-2", "negative"), ("nan", "missing"), ("inf", "infinite")]
)
def test_a_bad_weight_is_refused(cli, imported, name, engine, weight, fault):
    assert imported(f"1 2 1\n2 3 {weight}\n", "--weight-column", "3").code == 0
    outcome = cli("diameter", name, "--weighted", "--engine", engine)
    assert outcome.code == 1
    assert "from 2 to 3" in outcome.err
    assert fault in outcome.err


def test_a_disconnected_graph_is_pointed_out_on_stderr_alone(cli, imported, name):
    imported("1 2\n2 3\n8 9\n")
    outcome = cli("radius", name)
    assert "--scope largest" in outcome.err
    assert "largest" not in outcome.out
    assert cli("radius", name, "--scope", "largest").err == ""


def test_a_table_shows_the_top_rows_and_csv_all(cli, bench, name):
    bench.import_graph(nx.path_graph(50), name=name)
    table = cli("eccentricity", name)
    assert table.out.splitlines()[2].split() == ["0", "49"]
    assert "20 of 50 rows" in table.err
    assert len(cli("eccentricity", name, "--format", "csv").out.splitlines()) == 51


def test_ids_stay_text_in_a_spreadsheet_and_a_terminal(cli, bench, name):
    bench.import_graph(nx.path_graph(["=1+1", "-1", "@x", "[red]\x1b[2J"]), name=name)
    rows = csv.reader(io.StringIO(cli("eccentricity", name, "--format", "csv").out))
    assert [row[0] for row in rows][1:4] == ["-1", "'=1+1", "'@x"]
    assert "[red]\\x1b[2J" in cli("eccentricity", name).out


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        (["stats", "absent"], 1, 'no graph named "absent"'),
        (["import", "absent.txt"], 1, "absent.txt"),
        (["stats"], 2, "Missing"),
        (["--database", "x", "list"], 2, "--uri"),
    ],
)
def test_failures_have_their_exit_codes(cli, arguments, code, message):
    outcome = cli(*arguments)
    assert (outcome.code, outcome.out) == (code, "")
    assert message in outcome.err


def test_the_demo_agrees_with_networkx_and_replaces_nothing(cli, bench, home, tmp_path):
    nx.write_edgelist(nx.karate_club_graph(), tmp_path / "club.txt", data=False)
    mine = bench.import_graph(nx.path_graph(3), name="club")
    outcome = cli("demo", tmp_path / "club.txt")
    assert outcome.code == 0
    assert "club-2: radius 3, diameter 5, 45 triangles" in outcome.out
    assert f"Report: {home / 'demo' / 'report.html'}" in outcome.out
    cells = results.load(home / "demo" / "results.json").cells
    assert [cell.verification.extent for cell in cells] == ["full"] * 8
    assert mine.info().vertices == 3
    assert [g.name for g, _ in demo.demo_graphs(bench, tmp_path / "club.txt", None)] == ["club-2"]


@pytest.mark.slow
def test_the_bare_demo_checks_a_large_graph_and_reports_the_small_one_too(cli, bench, home):
    before = {info.graph for info in bench.graphs()}
    outcome = cli("demo")
    assert outcome.code == 0
    found = results.load(home / "demo" / "results.json")
    small, large = found.graphs
    assert {info.graph for info in bench.graphs()} == before | {small.name}
    assert (small.vertices, large.vertices) == (77, 20_000)
    assert [c.verification.extent for c in found.cells] == ["full"] * 8 + ["full", "sample"] * 2
    assert [(c.engine, c.measure) for c in found.cells if c.extrapolated] == [
        ("networkx", "eccentricity")
    ]
    assert f"; on {small.name}, neo4j was" in outcome.out
    assert "Radius and diameter are not compared" in outcome.err
    assert outcome.err.endswith(f"workbench browser {small.name}\n")
    if small.name not in before:
        bench.drop(small.name)


def test_help_imports_no_heavy_library():
    command = [sys.executable, "-X", "importtime", "-m", "workbench", "--help"]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    imported = {line.rpartition("|")[2].strip().partition(".")[0] for line in log.splitlines()}
    assert "typer" in imported
    assert not imported & {"numpy", "scipy", "pyarrow", "networkx", "neo4j", "matplotlib", "pandas"}


def test_the_examples_in_the_docstrings(bench):
    graph = bench.import_graph(nx.les_miserables_graph(), name="lesmis", replace=True)
    names = {"workbench": workbench, "nx": nx, "bench": bench, "graph": graph}
    modules = {sys.modules[getattr(workbench, public).__module__] for public in workbench.__all__}
    results = [doctest.testmod(module, extraglobs=names) for module in modules]
    assert sum(result.attempted for result in results) >= 10
    assert sum(result.failed for result in results) == 0
