"""Reads a graph out of Neo4j, with or without the plugin."""

from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from workbench_cypher.client.connection import Connection
from workbench_cypher.client.failures import check_decoded, translate_errors
from workbench_cypher.client.statements import statement
from workbench_cypher.errors import ConflictError
from workbench_cypher.measures.handles import Neo4jGraph
from workbench_cypher.measures.query_graph import QueryGraph
from workbench_cypher.storage.selection import Selection, check_ids
from workbench_importers.edges.edge_list import EdgeList
from workbench_importers.edges.numbering import rank_ids


def read_edge_list(handle: Neo4jGraph | QueryGraph, *, attributes: bool = False) -> EdgeList:
    """Return the graph as an edge list, read again if it is replaced meanwhile."""
    if isinstance(handle, QueryGraph):
        with handle.one_run() as run:
            return _fetch_rows(run, attributes=attributes)
    connection = handle.connection
    with connection.progress.task(f"Reading {handle.title}"):
        return handle.consistently(lambda now: fetch(connection, now, attributes=attributes))


def fetch(connection: Connection, selection: Selection, *, attributes: bool = False) -> EdgeList:
    """Read the selected nodes and relationships once, and return them as an edge list."""
    weighted = selection.weight_property is not None
    rows = connection.read(
        selection.statement("reading/weighted-adjacency" if weighted else "reading/adjacency"),
        id=selection.id_property,
        weight=selection.weight_property,
        attributes=attributes,
    )
    vertex_ids = [row[0] for row in rows]
    check_ids(vertex_ids, selection.id_property)
    ends = list(chain.from_iterable(row[2] for row in rows))
    if not set(vertex_ids).issuperset(ends):
        raise ConflictError("Nodes were added while the graph was being read.\nTry again.")
    ids, (ranks, targets) = rank_ids(vertex_ids, ends, as_typed=True)
    sources = np.repeat(ranks, [len(row[2]) for row in rows])
    weights = np.fromiter(chain.from_iterable(row[3] for row in rows), float) if weighted else None
    properties = zip(ranks.tolist(), (row[1] for row in rows), strict=True) if attributes else ()
    columns = _attribute_columns(connection, list(properties), len(ids), selection.id_property)
    return EdgeList.merged(
        ids, sources, targets, weights, directed=selection.directed, attributes=columns
    )


def _fetch_rows(handle: QueryGraph, *, attributes: bool) -> EdgeList:
    """Return the rows of one run of a query as an edge list."""
    parts, selection = handle.parts(), handle.selection
    listed = list(chain.from_iterable(part["ids"] or () for part in parts))
    ids = np.array(listed, dtype=object if listed and isinstance(listed[0], str) else np.int64)

    def joined(column: str, kind: str) -> NDArray[Any]:
        return np.frombuffer(b"".join(part[column] or b"" for part in parts), kind)

    weighted = any(part["weights"] for part in parts)
    properties = []
    if attributes and (elements := handle.elements()):
        query = statement("query-graphs/properties")
        found = dict(map(tuple, handle.connection.read(query, elements=list(elements.values()))))
        properties = [(rank, found.get(elements.get(v), {})) for rank, v in enumerate(listed)]
    return EdgeList.merged(
        ids,
        joined("sources", "<i8"),
        joined("targets", "<i8"),
        joined("weights", "<f8") if weighted else None,
        directed=selection.directed,
        attributes=_attribute_columns(
            handle.connection, properties, len(ids), selection.id_property
        ),
    )


def _attribute_columns(
    connection: Connection,
    properties: list[tuple[int, dict[str, Any]]],
    vertices: int,
    id_property: str | None,
) -> dict[str, list[Any]]:
    """Return each property's values by rank, from the ranks of nodes and their properties."""
    with translate_errors(connection.address):
        check_decoded(properties)
    columns: dict[str, list[Any]] = {}
    for rank, values in properties:
        for key, value in values.items():
            if key not in columns:
                columns[key] = [None] * vertices
            columns[key][rank] = value
    if id_property == "id":
        columns.pop("id", None)
    return columns
