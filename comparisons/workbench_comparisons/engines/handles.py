"""Handles of graphs that are not in Neo4j, and how an engine gets its copy of any graph."""

from dataclasses import dataclass

from workbench_cypher.errors import UnsupportedError
from workbench_cypher.measures.handles import GraphHandle, Neo4jGraph
from workbench_cypher.measures.query_graph import QueryGraph
from workbench_importers.edges.edge_list import EdgeList


@dataclass(frozen=True)
class InMemoryGraph:
    """An edge list in this process, which only the engines outside Neo4j can measure."""

    title: str
    graph: EdgeList


@dataclass(frozen=True)
class FileGraph:
    """Edge files that only an engine's workers read. The title is their path."""

    title: str
    directed: bool | None = None
    """None if the files declare the direction."""


def edge_list_of(handle: GraphHandle) -> EdgeList:
    """Return the graph as an edge list in this process, read from Neo4j if it is there."""
    if isinstance(handle, InMemoryGraph):
        return handle.graph
    if isinstance(handle, Neo4jGraph | QueryGraph):
        from workbench_importers.store.reader import read_edge_list

        return read_edge_list(handle)
    raise UnsupportedError(
        f"{handle.title} is read straight from its files, and this engine needs it in memory.\n"
        "Import it first."
    )
