"""A small film database, for the tests of selections."""

from contextlib import contextmanager
from itertools import combinations

import networkx as nx

CASTS = {
    ("Harbour", 1994): ["Ada", "Ben", "Cy, Jr."],
    ("Orchard", 1998): ["Cy, Jr.", "Dee"],
    ("Quarry", 1999): ["Dee", "Eve", "Ada O'Hara"],
    ("Sequel", 2005): ["Ada", "Ada O'Hara"],
}
CO_STARS = """
MATCH (a:Star)
OPTIONAL MATCH (a)-[:STARRED_IN]->(f:Film)<-[:STARRED_IN]-(b:Star) WHERE f.year < $before
RETURN a AS source, b AS target, f.year - 1990 AS weight
"""


@contextmanager
def films(bench):
    bench.query(
        "UNWIND $films AS film CREATE (f:Film {title: film[0], year: film[1]}) WITH f, film "
        "UNWIND film[2] AS name MERGE (s:Star {name: name}) "
        "CREATE (s)-[:STARRED_IN {fee: 2.5, days: 9, role: 'lead'}]->(f);"
        "CREATE (:Star {name: 'Unknown'})",
        films=[[*film, cast] for film, cast in CASTS.items()],
    )
    try:
        yield
    finally:
        bench.query("MATCH (n:Star|Film) DETACH DELETE n")


def co_stars(before):
    """Return the graph that `CO_STARS` defines, with names for ids."""
    graph = nx.empty_graph(["Unknown", *(name for cast in CASTS.values() for name in cast)])
    for (_, year), cast in CASTS.items():
        if year < before:
            graph.add_edges_from(combinations(cast, 2), weight=year - 1990)
    return graph
