"""The interface that NetworkX's dispatcher calls: which calls are taken, and their functions."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from typing import Any

import networkx as nx

from workbench.networkx import costs
from workbench.networkx.info import NAME, PARAMETERS


def can_run(name: str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> bool | str:
    """Return True, or the reason to decline the call. Weights are checked later, in conversion."""
    try:
        arguments = _arguments(name, args, kwargs)
    except TypeError as error:
        return str(error)
    graph = arguments.pop("G")
    # A subclass with its own `adjacency` may mean other edges than NetworkX's searches follow.
    if not isinstance(graph, nx.Graph) or type(graph).adjacency is not nx.Graph.adjacency:
        return "the graph does not keep its edges as NetworkX's own classes do"
    for parameter, value in arguments.items():
        if parameter not in PARAMETERS[name]:
            if value is not _signature(name).parameters[parameter].default:
                return f"the parameter {parameter} is not supported"
        elif parameter in ("weight", "distance") and callable(value):
            return "a function is not supported as the weight"
    if name in ("clustering", "transitivity") and graph.is_directed():
        return f"directed {name} is not supported"
    return True


def should_run(name: str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> bool | str:
    """Return True, or the reason why automatic dispatch should leave the call to NetworkX."""
    return costs.should_run(name, _arguments(name, args, kwargs))


def convert_from_nx(graph: Any, *_arguments: Any, **_keywords: Any) -> Any:
    """Return the graph itself, which each function converts anew, and keep it out of the cache.

    NetworkX's cache of conversions misses a change like `G[u][v]["weight"] = 5`, and warns of that
    at every use. The dispatcher stores this result in a dictionary that it has already looked up,
    so removing that dictionary from the graph leaves nothing cached.
    """
    if conversions := getattr(graph, "__networkx_cache__", None):
        conversions.get("backends", {}).pop(NAME, None)
    return graph


def convert_to_nx(result: Any, *, name: str | None = None) -> Any:
    """Return the result, which already has NetworkX's types."""
    return result


def __getattr__(name: str) -> Callable[..., Any]:
    """Return the backend's form of one of NetworkX's functions."""
    if name not in PARAMETERS:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return partial(_call, name)


def _call(name: str, /, *args: Any, **kwargs: Any) -> Any:
    arguments = _arguments(name, args, kwargs)
    graph = arguments["G"]
    if len(graph) < 2:
        # There is nothing to compute, and each function has its own convention or exception.
        return getattr(nx, name)(**arguments, backend="networkx")
    from workbench.networkx import functions

    return getattr(functions, name)(graph, **{key: arguments[key] for key in PARAMETERS[name]})


def _arguments(name: str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> dict[str, Any]:
    """Return the value of each of the function's parameters, by name."""
    bound = _signature(name).bind(*args, **kwargs)
    bound.apply_defaults()
    return bound.arguments


@cache
def _signature(name: str) -> inspect.Signature:
    return inspect.signature(getattr(nx, name).orig_func)
