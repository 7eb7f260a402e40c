"""A graph that a query defines. QueryGraph.java is the plugin's counterpart."""

import reprlib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from workbench_cypher.storage.selection import OWN_NAME_PROPERTIES, name_option


@dataclass(frozen=True, eq=False)
class QuerySelection:
    """The graph whose edges are the rows of a query, which returns `source` and `target`."""

    query: str
    parameters: Mapping[str, Any]
    directed: bool
    id_property: str | None
    """The property that identifies a node which the query returns; None to use element ids."""
    name_properties: tuple[str, ...] = OWN_NAME_PROPERTIES

    @property
    def title(self) -> str:
        return "the query's graph"

    def no_edges_note(self, vertices: int) -> str:
        """Return the note on a run that gave this many vertices, and no edge."""
        cause = "no edge: every target is null" if vertices else "no rows"
        given = ", ".join(f"{name} is {reprlib.repr(v)}" for name, v in self.parameters.items())
        return f"The query returned {cause}.\nCheck its labels, types and conditions" + (
            f", and the types of its parameters: {given}." if given else "."
        )

    def as_map(self) -> dict[str, Any]:
        """Return the selection as the map that the procedures take."""
        return {
            "query": self.query,
            "parameters": dict(self.parameters),
            "directed": self.directed,
            "idProperty": self.id_property,
            **name_option(self.name_properties),
        }
