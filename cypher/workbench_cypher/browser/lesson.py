"""The files in `lessons/`, with the user's graph and vertices written into their queries.

A file's first comment line is its title, and the comment lines that follow explain it. A file in a
subfolder replaces the one of the same number for that kind of graph.
"""

import re
from dataclasses import dataclass
from importlib.resources import files
from importlib.resources.abc import Traversable
from itertools import takewhile

from workbench_cypher.browser.example import Example, graph_argument
from workbench_cypher.browser.literals import identifier, literal
from workbench_cypher.storage.catalog import Entry
from workbench_cypher.storage.selection import Selection

_PLACEHOLDER = re.compile(r"\$\w+|:`Graph`|:`Types`|`IdOfA`|`Name` AS name, ")
_LEFT_OUT = {"query": ("5",), "ids": ("3", "5")}
"""The lessons that match stored relationships or colour nodes, for the graphs that lack those."""


@dataclass(frozen=True)
class Lesson:
    """One query of the guide, with the text that introduces it."""

    file: str
    title: str
    explanation: str
    query: str


def lessons(example: Example | None) -> list[Lesson]:
    """Return the lessons in order. With no example, return only the lessons that need no graph."""
    found = []
    for file in _files(_kind(example)):
        lines = file.read_text(encoding="utf-8").splitlines()
        comments = list(takewhile(lambda line: line.startswith("//"), lines))
        title, *explanation = (line.removeprefix("//").strip() for line in comments)
        query = "\n".join(lines[len(comments) :]).removesuffix(";")
        if example or not _PLACEHOLDER.search(query):
            query = _filled_in(query, example) if example else query
            found.append(Lesson(file.name, title, " ".join(explanation), query))
    return found


def _kind(example: Example | None) -> str:
    if example is None or isinstance(example.subject, Entry):
        return "stored"
    if isinstance(example.subject, Selection):
        return "selection"
    return "query" if example.has_nodes else "ids"


def _files(kind: str) -> list[Traversable]:
    folder = files("workbench_cypher.browser").joinpath("lessons")
    variants = folder.joinpath(kind)
    by_number = {
        file.name.partition("-")[0]: file
        for file in (*folder.iterdir(), *(variants.iterdir() if variants.is_dir() else ()))
        if file.name.endswith(".cypher")
    }
    return [by_number[n] for n in sorted(by_number) if n not in _LEFT_OUT.get(kind, ())]


def _filled_in(query: str, example: Example) -> str:
    if not isinstance(example.subject, Entry) and query.startswith("CALL") and "$graph" in query:
        # A map is too long to read inside a call.
        query = "WITH $graph AS graph\n" + query.replace("$graph", "graph")
    values = _placeholder_values(example)
    return _PLACEHOLDER.sub(lambda match: values[match[0]], query)


def _placeholder_values(example: Example) -> dict[str, str]:
    subject, key = example.subject, example.id_property
    labels: tuple[str, ...] = ()
    types: tuple[str, ...] = ()
    if isinstance(subject, Entry):
        labels = (subject.generation.label,)
    elif isinstance(subject, Selection):
        labels, types = subject.labels, subject.types
    names = [f"node.{identifier(name)}" for name in example.captions if name != key]
    name = f"coalesce({', '.join(names)})" if names[1:] else "".join(names)
    return {
        "$graph": _graph_literal(example),
        "$scope": literal(example.scope),
        "$source": literal(example.names.get(example.source, example.source)),
        "$target": literal(example.names.get(example.target, example.target)),
        "$id": literal(example.source),
        ":`Graph`": _any_of(labels),
        ":`Types`": _any_of(types),
        "`IdOfA`": f"a.{identifier(key)}" if key else "elementId(a)",
        "`Name` AS name, ": f"{name} AS name, " if name else "",
    }


def _any_of(names: tuple[str, ...]) -> str:
    return ":" + "|".join(map(identifier, names)) if names else ""


def _graph_literal(example: Example) -> str:
    """Return the graph's name or map. A query keeps its lines, as strings that are joined."""
    graph = graph_argument(example.subject)
    if isinstance(graph, str) or "query" not in graph:
        return literal(graph)
    lines = graph.pop("query").strip().splitlines(keepends=True)
    others = "".join(f",\n  {key}: {literal(value)}" for key, value in graph.items())
    return "{\n  query: " + " +\n    ".join(map(literal, lines)) + others + "\n}"
