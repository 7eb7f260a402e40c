"""The options that select a user's own data in Neo4j, in place of a graph's name."""

import functools
import inspect
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from workbench.api.selecting import selection_of
from workbench.cli.command import ParameterSpecs, declare_parameters
from workbench.cli.cypher_input import names_a_script, parse_parameters, read_script
from workbench_cypher.errors import UsageError

if TYPE_CHECKING:
    from workbench_cypher.storage.query_selection import QuerySelection
    from workbench_cypher.storage.selection import Selection

SELECTING_FLAGS = "--label, --type or --query"


def in_place_of_graph(annotation: Any, flag: str, description: str, **more: Any) -> tuple[Any, Any]:
    """Return the annotation and the default of an option in the panel of selections."""
    option = typer.Option(flag, help=description, rich_help_panel="In place of GRAPH", **more)
    return Annotated[annotation, option], None


SELECTION_OPTIONS: ParameterSpecs = {
    "label": in_place_of_graph(list[str] | None, "--label", "Nodes with this label. Repeatable."),
    "type": in_place_of_graph(
        list[str] | None, "--type", "Relationships of this type. Repeatable."
    ),
    "query": in_place_of_graph(
        str | None,
        "--query",
        "Cypher, or a .cypher file, that returns source, target and optionally weight.",
        metavar="CYPHER",
    ),
    "param": in_place_of_graph(
        list[str] | None,
        "--param",
        "A parameter of the query: JSON, or else plain text. Repeatable.",
        metavar="NAME=VALUE",
    ),
    "id_property": in_place_of_graph(
        str | None, "--id-property", "Holds a unique id for each vertex."
    ),
    "name_property": in_place_of_graph(
        list[str] | None,
        "--name-property",
        "Holds a vertex's name. Repeatable; by default name, then title.",
    ),
    "weight_property": in_place_of_graph(str | None, "--weight-property", "By default, weight."),
}


def selects(given: Mapping[str, Any]) -> bool:
    """Return whether the values of `SELECTION_OPTIONS` select any data."""
    return bool(given["label"] or given["type"]) or given["query"] is not None


def given_flags(given: Mapping[str, Any]) -> list[str]:
    """Return the flags of `SELECTION_OPTIONS` that were given."""
    return [f"--{name.replace('_', '-')}" for name in SELECTION_OPTIONS if given[name]]


def parse_selection(given: Mapping[str, Any]) -> "Selection | QuerySelection":
    """Return the selection that the values of `SELECTION_OPTIONS` and of `directed` describe."""
    query = given["query"]
    if query is not None:
        query = (
            read_script(None, Path(query)) if names_a_script(query) else read_script(query, None)
        )
    return selection_of(
        query=query,
        parameters=parse_parameters(given["param"] or []),
        directed=bool(given.get("directed")),
        **{name: given[name] for name in SELECTION_OPTIONS if name not in ("query", "param")},
    )


def takes_selection(function: Callable[..., None]) -> Callable[..., None]:
    """Give a command `SELECTION_OPTIONS` in place of its parameter `selection`.

    That parameter receives the selection, or None if the options select nothing. The command's own
    parameter `directed` gives the selection's direction.
    """

    @functools.wraps(function)
    def command(**options: Any) -> None:
        given = {name: options.pop(name) for name in SELECTION_OPTIONS}
        given["directed"] = options["directed"]
        if not selects(given) and (flags := given_flags(given)):
            raise UsageError(f"{flags[0]} goes with {SELECTING_FLAGS}.\nAdd one, or leave it out.")
        function(selection=parse_selection(given) if selects(given) else None, **options)

    own = inspect.signature(function).parameters.values()
    specs = {p.name: (p.annotation, p.default) for p in own if p.name != "selection"}
    declare_parameters(command, specs | SELECTION_OPTIONS)
    return command
