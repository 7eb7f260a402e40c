"""Decides whether automatic dispatch is worth it, from estimates of both sides' seconds.

The constants are rounded from timings of sparse and dense graphs on two cores. `make
bench-networkx` times both sides on the smallest graphs that these rules accept.
"""

from collections.abc import Collection, Mapping
from typing import Any

import networkx as nx

from workbench.networkx.server import SERVER

_CALL_SECONDS = 0.04
"""On a server that has just started. One that has run for a while needs a third of this."""
_CONVERSION_SECONDS = {False: 0.35e-6, True: 1.5e-6}
"""For each node and arc, without weights and with them."""
_MARGIN = 2
"""The estimates are rough, so NetworkX must seem this many times slower."""
_LEAST_SHARE = 0.1
"""The backend converts the whole graph, so calls for a smaller share of the nodes are declined."""

_CONNECT_SECONDS, _START_SECONDS, _BUILD_SECONDS = 1, 15, 60

_EXTREMES = ("radius", "diameter", "center", "periphery")

_forgone_seconds = 0.0
"""What the calls that were declined for want of a connection would have saved."""


def should_run(name: str, arguments: Mapping[str, Any]) -> bool | str:
    """Return True, or the reason to leave the call to NetworkX.

    A server is connected to, started or built only once the time that it would have saved, in this
    call and in earlier ones, pays for that.
    """
    global _forgone_seconds
    saving = seconds_saved(name, arguments)
    if not saving:
        return "NetworkX is about as fast on a graph of this size"
    state = SERVER.state()
    if state == "unreachable":
        return "no server could be reached"
    if state == "connected" or _pays_for_a_server(_forgone_seconds + saving):
        _forgone_seconds = 0
        return True
    # NetworkX computes an extreme by calling eccentricity, whose saving is counted in its turn.
    if name not in _EXTREMES or _uses_bounds(arguments):
        _forgone_seconds += saving
    return "NetworkX will finish before a server is ready"


def seconds_saved(name: str, arguments: Mapping[str, Any]) -> float:
    """Return the seconds that a connected backend would save, or 0 if it would not clearly win."""
    graph = arguments["G"]
    share = _share_of_nodes(arguments)
    if share < _LEAST_SHARE:
        return 0
    weight = arguments.get("weight", arguments.get("distance"))
    weighted = weight is not None and arguments.get("method") != "unweighted"
    nodes, arcs = len(graph), sum(len(row) for _, row in graph.adjacency())
    ours = _CALL_SECONDS + (nodes + arcs) * _CONVERSION_SECONDS[weighted]
    theirs = share * _networkx_seconds(name, arguments, nodes, arcs, weighted)
    return theirs - ours if theirs > _MARGIN * ours else 0


def _networkx_seconds(
    name: str, arguments: Mapping[str, Any], nodes: int, arcs: int, weighted: bool
) -> float:
    if name == "triangles":
        return (nodes + arcs) * 1e-6
    if name in ("clustering", "transitivity"):
        return (nodes + arcs) * 2.4e-6
    if _uses_bounds(arguments):
        return (nodes + arcs) * 4e-6
    if weighted or name == "betweenness_centrality":
        return nodes * (nodes * 2e-6 + arcs * 0.15e-6)
    tree = arcs == 2 * (nodes - 1) and not arguments["G"].is_directed()
    if name == "center" and tree and hasattr(nx.tree, "center"):
        return 0  # NetworkX finds the centre of a tree without searching.
    # NetworkX's breadth-first search ends once it has seen every node, so dense rows add little.
    return nodes * (nodes * 0.4e-6 + min(arcs, 10 * nodes) * 0.04e-6)


def _uses_bounds(arguments: Mapping[str, Any]) -> bool:
    return arguments.get("usebounds") is True and not arguments["G"].is_directed()


def _share_of_nodes(arguments: Mapping[str, Any]) -> float:
    """Return the share of the nodes that the call asks about; 0 for one node or an iterator."""
    graph = arguments["G"]
    for parameter in ("v", "u", "nodes", "nbunch"):
        if (chosen := arguments.get(parameter)) is not None:
            several = isinstance(chosen, Collection) and chosen not in graph
            return min(1, len(chosen) / max(1, len(graph))) if several else 0
    return 1


def _pays_for_a_server(seconds: float) -> bool:
    if seconds < _CONNECT_SECONDS:
        return False
    if not SERVER.must_start():
        return True
    return seconds >= _START_SECONDS and (seconds >= _BUILD_SECONDS or SERVER.is_built())
