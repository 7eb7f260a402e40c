"""A new user's mistakes: each gets a remedy, and none loses data."""

import sys

import pytest

import workbench


@pytest.fixture(scope="module")
def people(bench):
    bench.query("CREATE (:Slip {name: 'José García', age: 30})-[:MET]->(:Slip {name: 'Zoë'})")
    yield "--label", "Slip"
    bench.query("MATCH (n:Slip) DETACH DELETE n")


def test_a_number_never_replaces_a_name(cli, bench, people):
    refused = cli("centrality", "degree", *people, "--write-property", "name")
    assert refused.code == 1
    assert "holds data that is not a number" in refused.err
    with pytest.raises(workbench.InputError, match="holds data that is not a number"):
        bench.query("CALL workbench.eccentricity.write({label: 'Slip'}, 'name')")
    for _ in range(2):
        assert cli("eccentricity", *people, "--write-property", "reach").code == 0
    rows = bench.query("MATCH (n:Slip) RETURN n.name AS name, n.reach AS reach ORDER BY name")
    assert rows == [{"name": "José García", "reach": 1}, {"name": "Zoë", "reach": 1}]


@pytest.mark.parametrize(
    ("more", "remedy"),
    [
        ("", 'Did you mean "José García"?'),
        ("--engine neo4j-cypher", 'Did you mean "José García"?'),
        ("--name-property age", "or --id-property"),
        ("--id-property name", 'Did you mean "José García"?'),
        ("--id-property nmae", "It has: "),
        ("--id-property name --weighted", "--weight-property"),
        ("--wieghted", "--weighted"),
        ("--database neo4j", "--database goes before the command"),
    ],
)
def test_the_remedy_is_named(cli, people, more, remedy):
    outcome = cli("path", "jose garcia", "Zoë", *people, *more.split())
    assert outcome.code != 0
    assert remedy in outcome.err


def test_near_misses_are_pointed_out(cli, address, tmp_path):
    (tmp_path / "acquaintances.csv").write_text("from,to\nAnn Lee,Bob\nAnn lee,Cy\n")
    assert "differ only in case" in cli("import", tmp_path / "acquaintances.csv").err
    assert 'Did you mean "acquaintances"?' in cli("stats", "aquaintances").err
    apart = cli("path", "acquaintances", "Bob", "Cy")
    assert (apart.code, apart.err) == (0, 'No path leads from "Bob" to "Cy".\n')
    assert cli("drop", "acquaintances").code == 0


@pytest.mark.parametrize(
    "line", ["diameter any --engine igraph", "compare path:vertices=3 --engines igraph --out out"]
)
def test_a_missing_extra_is_named_before_any_work(cli, line, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "igraph", None)
    monkeypatch.setenv("WORKBENCH_HOME", str(tmp_path / "home"))
    monkeypatch.chdir(tmp_path)
    outcome = cli(*line.split())
    assert outcome.code == 1
    assert outcome.err.count('pip install ".[peers]"') == 1
    assert list(tmp_path.iterdir()) == []
