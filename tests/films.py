"""A small film database of a user's own, and its graphs as NetworkX has them."""

from contextlib import contextmanager
from itertools import combinations

import networkx as nx

CASTS = {
    "Alien": (1979, ["Ada", "Bo O'Neil", "Cy"]),
    "Brazil": (1985, ["Cy", "Di"]),
    "Cube": (1997, ["Di", "Ed"]),
    "Dune": (2021, ["Ed", "Flo"]),
}
CO_ACTORS = """\
MATCH (a:Star)-[:CAST_IN]->(m:Picture)<-[:CAST_IN]-(b:Star) // <b>it's</b> `co-stars`;
WHERE m.year < $before AND a.name <> "$graph"
RETURN a AS source, b AS target"""
CO_STARS = """
MATCH (a:Star)
OPTIONAL MATCH (a)-[:CAST_IN]->(m:Picture)<-[:CAST_IN]-(b:Star) WHERE m.year < $before
RETURN a AS source, b AS target, m.year - 1970 AS weight
"""


@contextmanager
def films(bench):
    bench.query(
        """UNWIND $films AS film
        CREATE (m:Picture {title: film[0], key: film[0], year: film[1]})
        WITH m, film UNWIND film[2] AS name
        MERGE (a:Star {name: name, key: toLower(name)})
        CREATE (a)-[:CAST_IN {minutes: size(name)}]->(m)""",
        films=[[title, *facts] for title, facts in CASTS.items()],
    )
    try:
        yield
    finally:
        bench.query("MATCH (n:Star|Picture) DETACH DELETE n")


def cast_graph(kind=nx.Graph):
    """Return the graph of stars and pictures, on their names."""
    return kind((name, title) for title, (_, cast) in CASTS.items() for name in cast)


def co_actors(before):
    casts = (cast for year, cast in CASTS.values() if year < before)
    return nx.Graph(pair for cast in casts for pair in combinations(cast, 2))


def co_stars(before):
    """Return the graph of `CO_STARS`, which has weights and keeps the stars with no partner."""
    graph = nx.empty_graph([name for _, cast in CASTS.values() for name in cast])
    for year, cast in CASTS.values():
        if year < before:
            graph.add_edges_from(combinations(cast, 2), weight=year - 1970)
    return graph
