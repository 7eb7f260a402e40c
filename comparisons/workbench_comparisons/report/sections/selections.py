"""The description of the graphs that were selected from the user's own data."""

import json

from workbench_comparisons.experiment import Experiment, SelectionSpec
from workbench_comparisons.report.document import Block, Heading, Listing, Paragraph, Table, row

_TIMING = (
    "The selection was read from the database once, before anything was timed, and every engine "
    "was given that copy. So no time includes finding its nodes and relationships or running its "
    "query, which a measure on the live data has to do."
)
_UPLOAD = " The engine neo4j was sent the copy as arrays, as part of its projection."


def selections(experiment: Experiment) -> list[Block]:
    """Return the blocks that say what each selection was, and how that affects the times."""
    blocks: list[Block] = []
    for graph in experiment.graphs:
        if not isinstance(selection := graph.selection, SelectionSpec):
            continue
        blocks.append(Heading(f"The selection of {graph.name}"))
        if selection.query is None:
            facts = {
                "Labels": ", ".join(selection.labels) or "any",
                "Relationship types": ", ".join(selection.types) or "any",
                "Weight property": selection.weight_property if graph.weighted else None,
            }
        else:
            blocks.append(Listing(selection.query.strip().splitlines()))
            facts = {
                f"${name}": json.dumps(value, ensure_ascii=False)
                for name, value in selection.parameters.items()
            }
        facts["Id property"] = selection.id_property
        blocks.append(Table([], [row(name, fact) for name, fact in facts.items() if fact], False))
    timing = _TIMING + _UPLOAD * ("neo4j" in experiment.engines)
    return [*blocks, Paragraph(timing)] if blocks else []
