"""The two files that `neo4j-admin database import full` takes."""

import re
from collections.abc import Sequence
from itertools import chain
from pathlib import Path
from typing import Any, BinaryIO

from workbench_cypher.platforms.console import shell_words
from workbench_importers.edges.edge_list import EdgeList
from workbench_importers.exports import losses
from workbench_importers.exports.properties import as_text, mixed_type_warnings, type_of
from workbench_importers.exports.rows import quoted, write_edges

_HEADER_SYNTAX = re.compile(r"[:(){}\[\]`\r\n]|\A\s|\s\Z")


def warnings(graph: EdgeList) -> list[str]:
    properties = _properties(graph)
    messages = mixed_type_warnings(graph) + losses.text_cell_warnings(
        graph, list(properties), *properties.values()
    )
    messages += losses.csv_warnings(graph)
    if "id" in graph.attributes:
        messages.append(
            'The vertex ids become the property "id", so the files leave out the nodes\' own. '
            "To keep it, make it the id with --id-property id."
        )
    if omitted := list(filter(_HEADER_SYNTAX.search, graph.attributes)):
        messages.append(
            f"A header cannot name {losses.examples(omitted)}, so the files leave that out."
        )
    if not graph.directed:
        messages.append(
            "Neo4j's relationships have a direction, so each undirected edge is written once. "
            "Match them without an arrow, and import these files with --undirected."
        )
    return messages


def next_step(graph: EdgeList, folder: Path) -> str:
    """Return the instructions for loading the exported folder into a new database."""
    # neo4j-admin splits file arguments at commas and reads them as patterns, hence the `cd`.
    command = "neo4j-admin database import full neo4j --nodes=nodes.csv"
    command += " --relationships=relationships.csv"
    command += f" --id-type={'string' if graph.has_text_ids else 'integer'}"
    texts = chain(graph.ids if graph.has_text_ids else (), *_properties(graph).values())
    if any(isinstance(text, str) and ("\n" in text or "\r" in text) for text in texts):
        command += " --multiline-fields=true"
    path = shell_words(str(folder.absolute()))
    return f"To load them into a new database, with its server stopped:\ncd {path} && {command}"


def _write_nodes(graph: EdgeList, file: BinaryIO) -> None:
    properties = _properties(graph)
    typed = [quoted(f"{name}:{type_of(values) or 'string'}") for name, values in properties.items()]
    file.write(",".join(["id:ID", *typed, ":LABEL\n"]).encode())
    for row in zip(graph.ids.tolist(), *properties.values(), strict=True):
        cells = ["" if value is None else quoted(as_text(value)) for value in row]
        file.write(",".join([*cells, "Vertex\n"]).encode())


def _write_relationships(graph: EdgeList, file: BinaryIO) -> None:
    file.write(b":START_ID,:END_ID,:TYPE")
    file.write(b"\n" if graph.weights is None else b",weight:double\n")
    write_edges(graph, file, ",", "EDGE", for_java=True)


def _properties(graph: EdgeList) -> dict[str, Sequence[Any]]:
    columns = graph.attributes.items()
    return {n: values for n, values in columns if n != "id" and not _HEADER_SYNTAX.search(n)}


FILES = {"nodes.csv": _write_nodes, "relationships.csv": _write_relationships}
