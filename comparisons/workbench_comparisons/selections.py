"""A selection of the user's own data as a source of a comparison: how it is recorded and read."""

import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from workbench_comparisons.engines.weights import check_weights
from workbench_comparisons.experiment import GraphSpec, SelectionSpec
from workbench_cypher.errors import InputError, UsageError
from workbench_cypher.measures.handles import Neo4jGraph
from workbench_cypher.measures.query_graph import QueryGraph
from workbench_cypher.storage.query_selection import QuerySelection
from workbench_cypher.storage.selection import OWN_NAME_PROPERTIES, Selection
from workbench_importers.edges.edge_list import EdgeList
from workbench_importers.store.selected import read_selected

SOURCE = "selection"
"""The `source` of every graph that has a `selection`."""


def spec_of(selection: Selection | QuerySelection) -> GraphSpec:
    """Return the spec that records a selection, from which it can be read again."""
    if isinstance(selection, QuerySelection):
        recorded = SelectionSpec(
            query=selection.query,
            parameters={key: _as_json(key, value) for key, value in selection.parameters.items()},
            id_property=selection.id_property,
        )
    else:
        recorded = SelectionSpec(
            labels=selection.labels,
            types=selection.types,
            id_property=selection.id_property,
            weight_property=selection.weight_property,
        )
    return GraphSpec(SOURCE, selection.title, selection.directed, selection=recorded)


def read_selection(
    spec: GraphSpec, locate: Callable[[Selection | QuerySelection], Neo4jGraph | QueryGraph]
) -> EdgeList:
    """Read the graph of a spec that has a selection. A query is run once."""
    if spec.weight_column is not None:
        raise UsageError(
            "--weight-column is for a file, not for data in Neo4j.\n"
            "Name the weights with --weight-property, or return `weight` from the query."
        )
    graph = read_selected(locate(_selection_of(spec)))
    if spec.weighted:
        if graph.weights is None:
            raise InputError(
                f"The edges of {spec.name} have no weights.\nCompare it unweighted, name the "
                "weights with --weight-property, or return `weight` from a query."
            )
        check_weights(graph, spec.name)
    return graph


def _selection_of(spec: GraphSpec) -> Selection | QuerySelection:
    recorded, directed = spec.selection, bool(spec.directed)
    assert isinstance(recorded, SelectionSpec)
    if recorded.query is not None:
        return QuerySelection(recorded.query, recorded.parameters, directed, recorded.id_property)
    return Selection(
        recorded.labels,
        recorded.types,
        directed,
        recorded.id_property,
        recorded.weight_property,
        OWN_NAME_PROPERTIES,
    )


def _as_json(name: str, value: Any) -> Any:
    """Return a parameter's value as it will be read from JSON, or raise if that would change it."""
    if isinstance(value, np.ndarray | np.number | np.bool_):
        value = value.tolist()
    if type(value) in (list, tuple):  # The driver's points and durations are tuples too.
        return [_as_json(name, item) for item in value]
    if isinstance(value, Mapping) and all(isinstance(key, str) for key in value):
        return {key: _as_json(name, item) for key, item in value.items()}
    if value is None or isinstance(value, bool | int | str):
        return value
    if isinstance(value, float) and math.isfinite(value):
        return value
    raise UsageError(
        f'The parameter "{name}" holds {value!r}, which results.json cannot record.\n'
        f"Pass it as text or a finite number, and convert it in the query, as in date(${name})."
    )
