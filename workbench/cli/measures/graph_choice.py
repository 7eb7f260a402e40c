"""How a measuring command is told its graph: by a name, a source, a selection or edge files."""

from collections.abc import Mapping
from typing import Annotated, Any

import typer

from workbench.api.bench import Workbench, session_of
from workbench.api.files import EdgeFiles
from workbench.api.graph import WEIGHTS_IGNORED, Graph
from workbench.api.lookup import find_graph
from workbench.api.terminal import TerminalProgress
from workbench.cli import selection
from workbench.cli.command import ParameterSpecs
from workbench.cli.reading import READING_OPTIONS
from workbench.cli.selection import SELECTING_FLAGS, SELECTION_OPTIONS, in_place_of_graph
from workbench_comparisons.engines.registry import engine_spec
from workbench_cypher.errors import NotFoundError, UsageError
from workbench_cypher.platforms.console import shell_words
from workbench_importers.formats.options import ReadOptions, given_flags

GRAPH_ARGUMENT = Annotated[
    str | None,
    typer.Argument(help="A stored graph's name; else a file, snap:NAME, or - for standard input."),
]
GRAPH_OPTIONS: ParameterSpecs = {
    **READING_OPTIONS,
    "directed": (
        Annotated[
            bool | None,
            typer.Option(
                "--directed/--undirected",
                help="Whether the edges' direction counts, unless the graph is stored.",
            ),
        ],
        None,
    ),
    **SELECTION_OPTIONS,
    "edge_files": in_place_of_graph(
        str | None,
        "--edge-files",
        "An edge list or Parquet, as a file, folder, glob or URI, for a Spark engine to read.",
    ),
}


def graph_name(
    words: list[str], arguments: Mapping[str, str], choice: Mapping[str, Any]
) -> str | None:
    """Return the first word as the graph's name; None if options select existing data or files."""
    files = choice["edge_files"] is not None
    selects = files or selection.selects(choice)
    expected = [name.upper() for name in (arguments if selects else ["graph", *arguments])]
    if len(words) > len(expected) and files:
        raise UsageError(
            f'"{words[0]}" and --edge-files were both given.\n'
            "Give a graph's name or one path. Put a glob in quotes."
        )
    if len(words) > len(expected):
        raise UsageError(
            f"A graph's name and {SELECTING_FLAGS} were both given.\nGive one or the other."
        )
    if len(words) < len(expected):
        missing = expected[len(words)]
        cause = f"Missing {missing}. {arguments.get(missing.lower(), '')}".strip()
        hint = "" if selects else ", or --label in place of GRAPH"
        raise UsageError(f"{cause}\nGive {' '.join(expected)}{hint}.")
    flags = selection.given_flags(choice)
    if files:
        for flag in flags:
            raise UsageError(f"{flag} is for data in Neo4j, not --edge-files.\nLeave one out.")
    if selects:
        for flag in given_flags(_read_options(choice, None)):
            raise UsageError(
                f"{flag} is for a file that is given as GRAPH.\n"
                f"Leave out either that or {'--edge-files' if files else SELECTING_FLAGS}."
            )
        return None
    for flag in flags:
        raise UsageError(
            f"{flag} goes with {SELECTING_FLAGS}.\n"
            "Leave it out: a stored graph is measured as it was imported, and a file's weights are "
            "named by --weight-column."
        )
    return words[0]


def open_graph(
    bench: Workbench, name: str | None, choice: Mapping[str, Any], options: Mapping[str, Any]
) -> Graph | EdgeFiles:
    """Return the graph that the name or the `GRAPH_OPTIONS` in `choice` stand for."""
    if choice["edge_files"] is not None:
        return EdgeFiles(choice["edge_files"], choice["directed"], TerminalProgress(), advise=True)
    graph = (
        _named_graph(bench, name, choice, options["engine"])
        if name is not None
        else session_of(bench).select(selection.parse_selection(choice))
    )
    if choice["weight_column"] and options.get("weighted") is False:
        TerminalProgress().note(WEIGHTS_IGNORED)
    return graph


def _named_graph(
    bench: Workbench, name: str, choice: Mapping[str, Any], engine: str | None
) -> Graph:
    spec = engine_spec(engine or "neo4j")
    hint = f"To measure files where they lie, pass --edge-files {shell_words(name)}."
    if spec.reads_files and "://" in name:  # Checked first, so that Neo4j does not have to start.
        raise UsageError(f'"{name}" is a path, in the place of a graph\'s name.\n{hint}')
    options = _read_options(choice, choice["directed"])
    try:
        return find_graph(session_of(bench), name, options, needs_neo4j=spec.in_neo4j)
    except NotFoundError as error:
        if spec.reads_files and "*" in name:
            raise NotFoundError(f'There is no graph named "{name}".\n{hint}') from error
        raise


def _read_options(choice: Mapping[str, Any], directed: bool | None) -> ReadOptions:
    return ReadOptions(directed=directed, **{name: choice[name] for name in READING_OPTIONS})
