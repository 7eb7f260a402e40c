"""Notes that say when a selection by label and type is probably not the graph that was meant."""

from collections.abc import Iterable, Sequence

from workbench_cypher.client.connection import Connection
from workbench_cypher.client.statements import Expression, quoted, statement
from workbench_cypher.errors import InputError
from workbench_cypher.platforms.console import shell_words
from workbench_cypher.storage.generations import OWN_LABEL_PREFIX
from workbench_cypher.storage.selection import Selection

_SAMPLE = 1000
_ALL = 2**63 - 1


def no_edges_note(connection: Connection, selection: Selection) -> str | None:
    """Return a note with what to select instead, or None if the selection has an edge."""
    if _has_edges(connection, selection):
        return None
    nodes = f"{_either(selection.labels)} nodes".strip()
    relationship = f"{_either(selection.types)} relationship".strip()
    cause = f"No edge is selected, because no {relationship} joins two {nodes}."
    for kind, outgoing, labels in connection.read(selection.statement("selection-notes/leaving")):
        other = _user_labels(labels)[:1]
        query = statement(
            "selection-notes/two-hops-" + ("out" if outgoing else "in"),
            Labels=_pattern(selection.labels),
            Type=_pattern([kind]),
            Middle=_pattern(other),
        )
        middle = f"{_either(other)} node".strip()
        also = f"To take those in, add {shell_words('--label', *other)}. " if other else ""
        return (
            f"{cause} The {kind} relationships join them to {_either(other) or 'other'} nodes.\n"
            f"{also}To join two {nodes} that share a {middle}, select by a query:\n"
            f"  {shell_words('--query', query)}"
        )
    return f"{cause}\nChoose other labels or types."


def isolated_note(connection: Connection, selection: Selection) -> str | None:
    """Return a note on vertices with no edge: on any without a label, else only if most are so."""
    query = selection.statement("selection-notes/isolated")
    if selection.labels:
        ((sampled, isolated),) = connection.read(query, limit=_SAMPLE)
        if 2 * isolated <= sampled:
            return None
    ((vertices, isolated),) = connection.read(query, limit=_ALL)
    verb = "has" if isolated == 1 else "have"
    count = f"{isolated:,} of the {vertices:,} vertices {verb} no edge"
    effect = "Such vertices count in centralities and in averages."
    if selection.labels:
        remedy = "To leave them out, select by --query."
        return f"{count}. {effect}\n{remedy}" if 2 * isolated > vertices else None
    if not isolated:
        return None
    ends = connection.read(selection.statement("selection-notes/end-labels"))
    first_labels = {next(iter(_user_labels(labels)), "") for (labels,) in ends}
    flags = [word for label in sorted(first_labels) for word in ("--label", label)]
    remedy = f"add {shell_words(*flags)}, or select" if all(first_labels) else "select"
    return (
        f"Without --label, every node in the database is a vertex, and {count}. {effect}\n"
        f"To leave other nodes out, {remedy} by --query."
    )


def check_weight_property(connection: Connection, selection: Selection) -> None:
    """Raise, naming the numeric properties, if a sample of the edges has no weight at all."""
    rows = connection.read(selection.statement("selection-notes/numeric-properties"))
    numeric = [key for (key,) in rows]
    if selection.weight_property in numeric or not _has_edges(connection, selection):
        return
    raise InputError(
        f"The edges of {selection.title} have a {selection.weight_property} that is missing or "
        "not a number.\nMeasure the graph unweighted. "
        + (
            f"Or give --weight-property one of the numeric properties: {', '.join(numeric)}."
            if numeric
            else "The relationships have no numeric property for --weight-property to name."
        )
    )


def _has_edges(connection: Connection, selection: Selection) -> bool:
    return bool(connection.read(selection.statement("selection-notes/any-edge")))


def _user_labels(labels: Iterable[str]) -> list[str]:
    return sorted(label for label in labels if not label.startswith(OWN_LABEL_PREFIX))


def _either(names: Sequence[str]) -> str:
    return " or ".join(names)


def _pattern(names: Sequence[str]) -> Expression:
    """Return the names as they stand in a pattern, quoted only where Cypher needs that."""
    plain = (name if name.isascii() and name.isidentifier() else quoted(name) for name in names)
    return Expression(":" + "|".join(plain) if names else "")
