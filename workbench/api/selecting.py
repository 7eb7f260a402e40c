"""Turns the keywords that select a user's own data into a selection, and checks that they agree."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from workbench_cypher.errors import UsageError

if TYPE_CHECKING:
    from workbench_cypher.storage.query_selection import QuerySelection
    from workbench_cypher.storage.selection import Selection

Names = str | Sequence[str] | None


def selection_of(
    *,
    label: Names = None,
    type: Names = None,
    query: str | None = None,
    parameters: Mapping[str, Any] | None = None,
    directed: bool = False,
    id_property: str | None = None,
    name_property: Names = None,
    weight_property: str | None = None,
) -> "Selection | QuerySelection":
    """Return the selection that the keywords of `Workbench.select` describe."""
    from workbench_cypher.storage.query_selection import QuerySelection
    from workbench_cypher.storage.selection import OWN_NAME_PROPERTIES, Selection

    labels, types = _as_tuple(label), _as_tuple(type)
    names = _as_tuple(name_property) or OWN_NAME_PROPERTIES
    if query is None:
        if parameters:
            raise UsageError(
                "Parameters were given, but no query.\nAdd --query, or leave them out."
            )
        if not labels and not types:
            raise UsageError("Nothing is selected.\nGive a label, a type, or both; or a query.")
        weights = weight_property or "weight"
        return Selection(
            labels, types, directed, id_property, weights, names, bool(weight_property)
        )
    if labels or types:
        raise UsageError(
            f"--query and {'--label' if labels else '--type'} each select the graph.\n"
            "Give only one: a query can match labels and types itself."
        )
    if weight_property:
        raise UsageError(
            "--weight-property is for --label and --type, not for a query.\n"
            "Return the weight from the query, as in RETURN a AS source, b AS target, "
            "r.km AS weight."
        )
    return QuerySelection(query, dict(parameters or {}), directed, id_property, names)


def _as_tuple(names: Names) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else tuple(names or ())
