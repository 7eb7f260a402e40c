"""A selection that is probably not the one meant gets a note, and the same answer."""

import re
import shlex

import neo4j
import networkx as nx
import pytest

import workbench
from tests.films import CO_STARS, films

JSON = ["--format", "json"]
BOTH = {"label": ["Star", "Picture"], "type": "CAST_IN"}
BOTH_FLAGS = ["--label", "Star", "--label", "Picture", "--type", "CAST_IN"]


@pytest.fixture(scope="module", autouse=True)
def data(bench):
    with films(bench):
        yield


@pytest.fixture(scope="module")
def warnings(address):
    """Return a function that runs a statement as Browser does, and gives the plugin's warnings."""
    with neo4j.GraphDatabase.driver(address.uri, auth=(address.user, address.password)) as driver:

        def run(statement, **parameters):
            statuses = driver.execute_query(statement, parameters).summary.gql_status_objects
            return [s.status_description for s in statuses if "workbench" in s.status_description]

        yield run


@pytest.mark.parametrize("engine", ["neo4j", "neo4j-cypher", "networkx"])
@pytest.mark.parametrize(
    ("label", "other", "diameter"), [("Star", "Picture", 4), ("Picture", "Star", 3)]
)
def test_with_no_edge_the_note_shows_a_query_that_works(cli, label, other, diameter, engine):
    outcome = cli("diameter", "--label", label, "--type", "CAST_IN", "--engine", engine, *JSON)
    assert outcome.json["diameter"] == 0
    assert outcome.err.startswith("No edge is selected")
    assert f"--label {other}" in outcome.err
    assert "--scope" not in outcome.err
    suggested = shlex.split(outcome.err.splitlines()[-1])
    assert cli("diameter", *suggested, *JSON).json["diameter"] == diameter


def test_odd_names_stay_names_in_the_suggested_query(bench, cli):
    bench.query("CREATE (:`it's $x`)-[:`a b`]->(m:`c``d`)<-[:`a b`]-(:`it's $x`)")
    try:
        suggested = shlex.split(cli("stats", "--label", "it's $x").err.splitlines()[-1])
        assert cli("stats", *suggested, *JSON).json["edges"] == 1
    finally:
        bench.query("MATCH (n:`it's $x`|`c``d`) DETACH DELETE n")


def test_a_type_alone_says_how_many_vertices_have_no_edge(bench, cli, warnings, name):
    bench.import_graph(nx.path_graph(50), name=name)
    outcome = cli("stats", "--type", "CAST_IN", *JSON)
    vertices = outcome.json["vertices"]
    counts = f"{vertices - 10:,} of the {vertices:,}"
    assert vertices >= 60
    assert f"{counts} vertices have no edge" in outcome.err
    assert "--label Picture --label Star" in outcome.err
    assert counts in warnings("CALL workbench.triangles({type: 'CAST_IN'})")[0]


def test_a_procedure_warns_that_no_edge_is_selected(warnings):
    (warning,) = warnings("CALL workbench.triangles({label: 'Star', type: 'CAST_IN'})")
    assert "No edge is selected" in warning


def test_labels_get_a_note_only_if_most_vertices_have_no_edge(bench, cli):
    assert "no edge" not in cli("triangles", *BOTH_FLAGS).err
    bench.query("MATCH (a:Star {name: 'Ada'}), (b:Star {name: 'Cy'}) CREATE (a)-[:ADMIRES]->(b)")
    try:
        assert "4 of the 6 vertices have no edge" in cli("triangles", "--label", "Star").err
    finally:
        bench.query("MATCH ()-[r:ADMIRES]->() DELETE r")


@pytest.mark.parametrize(
    ("query", "note"),
    [
        ("MATCH (a:Stra) RETURN a AS source, a AS target", "returned no rows"),
        ("MATCH (a:Star) RETURN a AS source, null AS target", "returned no edge"),
        ("RETURN 1 AS source, 2 AS target, 3 AS weight", "weight"),
    ],
)
def test_a_query_gets_notes_too(warnings, cli, query, note):
    outcome = cli("diameter", "--query", query)
    assert outcome.code == 0
    assert note in outcome.err
    assert "--scope" not in outcome.err
    assert note in warnings("CALL workbench.diameter({query: $q})", q=query)[0]


@pytest.mark.parametrize(
    "call",
    [
        "diameter($g, $o)",
        "stats($g, $o)",
        "radius($g, $o) YIELD radius RETURN radius",
        "eccentricity($g, $o)",
        "distances($g, $v, $o)",
        "path($g, $v, $v, $o)",
        "centrality($g, 'closeness', $o)",
        "eccentricity.write($g, 'reach', $o)",
    ],
)
def test_a_procedure_notes_a_weight_property_that_it_ignores(bench, warnings, call):
    (film,) = bench.query("MATCH (f:Picture {title: 'Alien'}) RETURN elementId(f) AS v")

    def notes(graph, **options):
        return warnings(f"CALL workbench.{call}", g=graph, o=options, **film)

    weights = BOTH | {"weightProperty": "minutes"}
    (note,) = notes(weights)
    assert re.search("weightProperty is ignored.*weighted: true", note)
    assert notes(BOTH) == notes(weights, weighted=True) == notes(weights, weighted=False) == []


@pytest.mark.parametrize("engine", ["neo4j", "networkx"])
def test_a_missing_weight_property_lists_the_numeric_ones(cli, engine):
    outcome = cli("diameter", *BOTH_FLAGS, "--weighted", "--engine", engine)
    assert outcome.code == 1
    assert outcome.err.endswith("numeric properties: minutes.\n")


def test_weights_that_count_get_no_note(cli):
    flags = ["--query", CO_STARS, "--param", "before=2000", "--scope", "largest"]
    assert cli("diameter", *flags, "--weighted").err == ""


def test_python_notes_an_unused_weight_property_once_and_by_its_keyword(address, capsys):
    with workbench.connect() as bench:
        graph = bench.select(**BOTH, weight_property="minutes")
        graph.centrality("degree")
        assert capsys.readouterr().err == ""
        graph.diameter(), graph.radius()
    assert (
        capsys.readouterr().err == "Weights count only with weighted=True, so this ignores them.\n"
    )


def test_the_users_own_cypher_gets_the_procedures_warnings(cli):
    outcome = cli("query", "CALL workbench.radius({label: 'Star'}) YIELD radius RETURN radius")
    assert re.fullmatch(r"No edge is selected, .* by a query\.\n", outcome.err)
    assert cli("query", "MATCH (n:Unheard) RETURN n").err == ""


def test_the_weight_options_are_sent_to_their_places(bench, warnings):
    weights = BOTH | {"weightProperty": "minutes"}
    assert not warnings("CALL workbench.centrality($g, 'degree')", g=weights)
    with pytest.raises(workbench.UsageError, match="in the last argument"):
        bench.query("CALL workbench.radius($g)", g=weights | {"weighted": True})
    with pytest.raises(workbench.UsageError, match="weightProperty in the first argument"):
        bench.query("CALL workbench.radius($g, {relationshipWeightProperty: 'km'})", g=BOTH)


@pytest.mark.parametrize(("command", "file"), [("export", "none.csv"), ("draw", "none.svg")])
def test_an_empty_query_is_noted_with_its_parameters(cli, tmp_path, command, file):
    query = "MATCH (p:Picture {title: $title}) RETURN p AS source, p AS target"
    outcome = cli(command, "--query", query, "--param", "title=1917", "--out", tmp_path / file)
    assert outcome.err.count("returned no rows") == 1
    assert "title is 1917." in outcome.err
