"""The measuring commands, given a source in place of a stored graph's name."""

import io
import json
import subprocess
import sys

import networkx as nx
import pytest

from tests.shared import SHARED, needs_shared
from workbench_cypher.measures.registry import COMMANDS
from workbench_cypher.server.folder import ServerFolder

ARGUMENTS = {"path": ["Rome", "Genoa"], "distances": ["--from", "Rome"], "centrality": ["pagerank"]}


@pytest.fixture(autouse=True)
def roads(tmp_path, monkeypatch, address):
    monkeypatch.chdir(tmp_path)
    rows = "from,to,km,toll\nRome,Pisa,350,y\nPisa,Genoa,160,n\nPisa,Rome,400,n\nBari,Bari,1,n\n"
    (tmp_path / "roads.csv").write_text(rows)
    return tmp_path / "roads.csv"


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_prints_what_it_does_after_an_import(cli, bench, command):
    arguments = [*ARGUMENTS.get(command, ()), "--format", "json"]
    direct = cli(command, "roads.csv", "--directed", *arguments).json
    assert cli("import", "roads.csv", "--directed", "--replace").code == 0
    assert cli(command, "roads", *arguments).json == direct
    bench.drop("roads")


def test_the_notes_say_which_graph_was_measured(cli):
    outcome = cli(
        "diameter", "roads.csv", "--weight-column", "km", "--weighted", "--format", "json"
    )
    assert outcome.json["diameter"] == 510
    assert outcome.err.splitlines() == [
        "Left out: toll.",
        "Read roads: vertices 4, edges 3, self-loops 1, duplicates merged 1.",
        "The graph is undirected, because its source does not say.",
        "roads is not connected. To measure its largest component alone, pass --scope largest.",
    ]
    assert "only with --weighted" in cli("diameter", "roads.csv", "--weight-column", "km").err


def test_all_the_reading_flags_apply(cli, tmp_path):
    (tmp_path / "odd").write_bytes("x|1|é|2\nbroken\nx|é|3|5\n".encode("cp1252"))
    (tmp_path / "more.csv").write_text("id\nalone\n")
    flags = "--input-format csv --delimiter | --encoding cp1252 --no-header --skip-bad-lines"
    flags += " --source-column 2 --target-column 3 --weight-column 4 --nodes more.csv --directed"
    outcome = cli("eccentricity", "odd", *flags.split(), "--weighted", "--format", "json")
    found = {row["vertex"]: row["eccentricity"] for row in outcome.json}
    assert found == {"1": 7, "é": 5, "3": 0, "alone": 0}
    assert "Bad lines skipped: 1." in outcome.err


def test_standard_input_and_a_generator(cli, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"1 2\n2 3\n")))
    assert cli("stats", "-", "--format", "json").json["graph"] == "standard input"
    assert cli("diameter", "cycle:vertices=11", "--format", "json").json["diameter"] == 5


@needs_shared
def test_a_snap_graph(cli, monkeypatch):
    monkeypatch.setenv("WORKBENCH_SNAP_MIRROR", str(SHARED / "graphs"))
    stats = cli("stats", "snap:ca-HepTh", "--format", "json").json
    assert (stats["graph"], stats["diameter"], stats["triangles"]) == ("ca-HepTh", 18, 28_339)


@pytest.mark.parametrize("engine", ["neo4j", "networkx"])
def test_a_stored_name_wins(cli, bench, engine):
    bench.import_graph(nx.path_graph(8), name="roads.csv")
    try:
        outcome = cli("diameter", "roads.csv", "--engine", engine, "--format", "json")
        assert outcome.json["diameter"] == 7
        assert "For the file, write ./roads.csv" in outcome.err
        assert cli("diameter", "./roads.csv", "--format", "json").json["diameter"] == 2
        refused = cli("diameter", "roads.csv", "--no-header")
        assert refused.code == 2
        assert "--no-header goes with a file" in refused.err
    finally:
        bench.drop("roads.csv")


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        ("diameter raods.csv --weight-column km", 1, 'There is no file "raods.csv"'),
        ("diameter snap:ca-HepThh", 1, "Did you mean ca-HepTh"),
        ("diameter roads.csv --weighted", 1, "--weight-column"),
        ("diameter roads.csv --weight-column miles", 2, "miles"),
        ("diameter roads.csv --weight-property km", 2, "--weight-column"),
        ("diameter --label Person --delimiter ;", 2, "--delimiter is for a file"),
        ("diameter cycle:vertices=9 --header", 2, "no meaning for a generator"),
        ("eccentricity roads.csv --write-property reach", 2, "Import it first"),
        ("diameter roads.csv --engine neo4j-cypher", 1, "Import it first"),
        ("path roads.csv rome Pisa", 1, 'Did you mean "Rome"?'),
    ],
)
def test_a_mistake_gets_its_cause_and_remedy(cli, arguments, code, message):
    outcome = cli(*arguments.split())
    assert (outcome.code, outcome.out) == (code, "")
    assert message in "\n".join(outcome.err.splitlines()[-2:])


@pytest.mark.parametrize("used_before", [False, True])
def test_an_engine_that_works_on_a_copy_starts_no_server(cli, tmp_path, monkeypatch, used_before):
    monkeypatch.setenv("WORKBENCH_HOME", str(tmp_path / "home"))
    folder = ServerFolder(tmp_path / "home")
    if used_before:
        (folder.data / "databases" / "neo4j").mkdir(parents=True)
    outcome = cli("diameter", "roads.csv", "--engine", "igraph", "--format", "json")
    assert outcome.json["diameter"] == 2
    assert ("does not look for a stored graph" in outcome.err) == used_before
    assert not folder.logs.exists()


def test_a_server_that_refuses_stops_only_the_engines_that_need_it(cli, address, monkeypatch):
    command = ["--uri", address.uri, "--database", "absent", "diameter", "roads.csv"]
    monkeypatch.setenv("NEO4J_PASSWORD", address.password)
    assert cli(*command).code == 1
    outcome = cli(*command, "--engine", "networkx", "--format", "json")
    assert outcome.json["diameter"] == 2
    assert "does not look for a stored graph" in outcome.err


@pytest.mark.parametrize(("engine", "loads_pandas"), [("neo4j", False), ("duckdb", True)])
def test_the_default_engine_does_without_pandas(engine, loads_pandas):
    command = [sys.executable, "-X", "importtime", "-m", "workbench", "diameter", "roads.csv"]
    done = subprocess.run(
        [*command, "--engine", engine, "--format", "json"], capture_output=True, text=True
    )
    assert json.loads(done.stdout)["diameter"] == 2
    assert ("pandas.core" in done.stderr) == loads_pandas
