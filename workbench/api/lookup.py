"""Finds the graph that a command's argument names: a stored graph, or else a source to read."""

import os
import re
from pathlib import Path
from typing import TYPE_CHECKING

from workbench.api.graph import Graph
from workbench.api.session import Session
from workbench_cypher.errors import NotFoundError, ServerError, UsageError, cause_of
from workbench_importers.formats.options import ReadOptions, given_flags

if TYPE_CHECKING:
    from workbench_importers.edges.import_result import ImportResult

_NOT_A_PLAIN_NAME = re.compile(r"[/\\:]|\.[A-Za-z]\w*\Z|\A-\Z")
_GENERATOR = re.compile(r"[\w-]{2,}:\s*[\w-]+\s*=")


def find_graph(session: Session, word: str, options: ReadOptions, *, needs_neo4j: bool) -> Graph:
    """Return the stored graph named `word`, or else the graph that `word` is the source of.

    A source is a file, a folder of parts, `-`, `snap:NAME` or a generator with its settings.
    """
    if not _is_source(word):
        if _NOT_A_PLAIN_NAME.search(word) and not _is_stored(session, word, needs_neo4j=True):
            raise NotFoundError(
                f'There is no file "{word}", and no graph named "{word}".\n'
                "Check the path. `workbench list` shows the stored graphs."
            )
        return _stored_graph(session, word, options)
    if _is_stored(session, word, needs_neo4j):
        if os.path.isfile(word):  # noqa: PTH113 (Path.is_file can raise.)
            session.progress.note(
                f'Measuring the stored graph "{word}". For the file, write {_as_path(word)}.'
            )
        return _stored_graph(session, word, options)
    imported, title = _read(session, word, options)
    graph = session.unstored(imported, title)
    session.progress.note(_summary(imported, title))
    return graph


def _is_source(word: str) -> bool:
    return word == "-" or word.startswith("snap:") or os.path.lexists(word) or _is_generator(word)


def _is_generator(word: str) -> bool:
    return bool(_GENERATOR.match(word)) and not os.path.lexists(word)


def _as_path(word: str) -> str:
    return f"./{word}" if word == Path(word).name else "its path in another way"


def _stored_graph(session: Session, name: str, options: ReadOptions) -> Graph:
    if flags := given_flags(options):
        also = ", --label, --type or --edge-files" if "directed" in flags[0] else ""
        raise UsageError(
            f"{flags[0]} goes with a file{also}.\n"
            "Leave it out: a stored graph is measured as it was imported."
        )
    return session.stored(name)


def _is_stored(session: Session, word: str, needs_neo4j: bool) -> bool:
    """Return whether a graph has this name. No server is started just to rule out a path."""
    if session.has_new_home():
        return False
    optional = not needs_neo4j and _NOT_A_PLAIN_NAME.search(word)
    unchecked = "So this does not look for a stored graph of the same name."
    if optional and session.is_stopped():
        session.progress.note(f"Neo4j is not running. {unchecked}")
        return False
    try:
        return session.is_stored(word)
    except ServerError as error:
        if not optional:
            raise
        session.progress.note(f"{cause_of(error)} {unchecked}")
        return False


def _read(session: Session, word: str, options: ReadOptions) -> tuple["ImportResult", str]:
    from workbench_importers import sources

    if not _is_generator(word):
        return sources.read(word, options, session.progress), sources.title(word)
    from workbench_comparisons.experiment import GraphSpec
    from workbench_comparisons.inputs import name_of, recipe_of
    from workbench_importers.formats.registry import check_supported_options
    from workbench_importers.generators import generate

    check_supported_options(options, {"directed"}, "a generator")
    recipe = recipe_of(GraphSpec(source=word, directed=options.directed))
    if recipe is None:
        raise NotFoundError(f'There is no graph named "{word}".\n`workbench list` shows them.')
    return generate(recipe, session.progress), name_of(recipe)


def _summary(imported: "ImportResult", title: str) -> str:
    """Return what an import's summary would say, so that the user sees which graph is measured."""
    graph = imported.graph
    counts = f"vertices {graph.vertex_count:,}, edges {graph.edge_count:,}"
    if graph.self_loops:
        counts += f", self-loops {graph.self_loops:,}"
    if imported.duplicates:
        counts += f", duplicates merged {imported.duplicates:,}"
    return f"Read {title}: {counts}.\n{imported.direction()}"
