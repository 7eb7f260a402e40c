"""What the tests of offline imports use to see a store: plain Cypher, and Neo4j's own checker."""

import subprocess

import neo4j

from workbench_cypher.server.jars import neo4j_jars
from workbench_cypher.server.toolchain import environment, find_java

OFFLINE = "stored with Neo4j's offline importer"


def rows(server, query, **parameters):
    address = server.address()
    with neo4j.GraphDatabase.driver(address.uri, auth=(address.user, address.password)) as driver:
        return [record.values() for record in driver.execute_query(query, parameters).records]


def typed(properties):
    """Return the properties as text in which 1, 1.0 and True differ, as do 0.0 and -0.0."""
    return repr(sorted(properties.items()))


def contents(server, label):
    """Return the nodes and relationships that have this label, without Neo4j's own ids."""
    nodes = rows(server, f"MATCH (n:`{label}`) RETURN size(labels(n)), properties(n)")
    edges = rows(server, f"MATCH (a:`{label}`)-[r]->(b) RETURN a.id, b.id, type(r), properties(r)")
    return (
        sorted((labels, typed(properties)) for labels, properties in nodes),
        sorted((repr(ends), typed(properties)) for *ends, properties in edges),
    )


def everything(server):
    """Return a set of all nodes, relationships, indexes and constraints of the database."""
    nodes = rows(
        server,
        "MATCH (n) RETURN CASE WHEN n.id IS NOT NULL THEN elementId(n) END, labels(n), "
        "toString(n.imported), properties(n)",
    )
    edges = rows(
        server, "MATCH (a)-[r]->(b) RETURN elementId(a), elementId(b), type(r), properties(r)"
    )
    schema = rows(server, "SHOW INDEXES YIELD createStatement, state RETURN *")
    schema += rows(server, "SHOW CONSTRAINTS YIELD createStatement RETURN *")
    return {
        *(
            (node, repr(sorted(labels)), time, typed(values))
            for node, labels, time, values in nodes
        ),
        *((*ends, typed(properties)) for *ends, properties in edges),
        *map(tuple, schema),
    }


def check_consistency(server):
    """Stop the server, and fail unless Neo4j's consistency check passes without a report."""
    server.stop()
    folder = server.folder
    command = [find_java().program, "-XX:TieredStopAtLevel=1", "-cp", neo4j_jars() / "*"]
    command += ["org.neo4j.cli.AdminTool", "database", "check", "neo4j"]
    result = subprocess.run(
        [*command, "--check-property-owners=true", "--max-off-heap-memory=512m"],
        cwd=folder.logs,
        env=environment() | {"NEO4J_HOME": str(folder.path), "NEO4J_CONF": str(folder.conf)},
        capture_output=True,
        text=True,
    )
    reports = [report.read_text()[:2000] for report in folder.logs.glob("inconsistencies*")]
    assert (result.returncode, reports) == (0, []), result.stdout[-2000:] + result.stderr[-2000:]


def leftovers(server):
    """Return what an offline import has left in the server's data folder."""
    own = {"databases", "transactions", "dbms", "server_id"}
    return {path.name for path in server.folder.data.iterdir()} - own
