"""Reads a selection of the user's own data, of which it is not known whether it has weights."""

from dataclasses import replace

import numpy as np

from workbench_cypher.errors import InputError
from workbench_cypher.measures.handles import Neo4jGraph, SelectedGraph
from workbench_cypher.measures.query_graph import QueryGraph
from workbench_importers.edges.edge_list import EdgeList
from workbench_importers.store.reader import read_edge_list


def read_selected(handle: Neo4jGraph | QueryGraph, *, attributes: bool = False) -> EdgeList:
    """Return the selected graph, which is weighted only if one of its edges has a weight."""
    graph = read_edge_list(handle, attributes=attributes)
    if isinstance(handle, QueryGraph) and not graph.edge_count:
        handle.connection.progress.note(handle.selection.no_edges_note(graph.vertex_count))
    if graph.weights is None:
        return graph
    missing = int(np.count_nonzero(np.isnan(graph.weights)))
    if missing < graph.edge_count:
        if missing:
            handle.connection.progress.note(
                f"{missing:,} of the {graph.edge_count:,} edges of {handle.title} "
                f"{'has' if missing == 1 else 'have'} no weight."
            )
        return graph
    key = handle.selection.weight_property if isinstance(handle, SelectedGraph) else None
    if missing and key not in (None, "weight"):
        raise InputError(
            f'No relationship of {handle.title} has a number in "{key}".\n'
            "Name the property that holds the weights, or leave out --weight-property."
        )
    return replace(graph, weights=None)
