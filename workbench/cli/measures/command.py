"""What every measuring command shares: its options, how it runs, and how its result is printed."""

import functools
import heapq
import inspect
import io
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from contextlib import contextmanager, nullcontext, redirect_stdout
from dataclasses import dataclass
from typing import Annotated, Any

import typer

from workbench.api.files import EdgeFiles
from workbench.api.graph import Graph, check_writable, snapshot
from workbench.api.terminal import TerminalProgress
from workbench.cli.command import ParameterSpecs, declare_parameters
from workbench.cli.connection import DsnOption, SparkMasterOption, open_bench
from workbench.cli.measures.graph_choice import (
    GRAPH_ARGUMENT,
    GRAPH_OPTIONS,
    graph_name,
    open_graph,
)
from workbench.cli.measures.naming import NamedResult, Names, Naming, print_named_table
from workbench.cli.output import (
    TOP_ROWS,
    Format,
    FormatOption,
    note_hidden_rows,
    print_record,
    print_rows,
)
from workbench_comparisons.engines.registry import ENGINES, engine_spec
from workbench_cypher.errors import UsageError
from workbench_cypher.measures.engine import Scope
from workbench_cypher.measures.registry import COMMANDS, Measure
from workbench_cypher.measures.results import VertexValues
from workbench_cypher.platforms.console import use_utf8_output


@dataclass(frozen=True)
class VertexRows(NamedResult):
    """A row for each vertex. The first column is the one that `--write-property` stores."""

    columns: Mapping[str, VertexValues]
    greatest_first: bool = True
    """The order of a table, which shows only the top of its first column. JSON and CSV go by id."""

    @property
    def first(self) -> VertexValues:
        return next(iter(self.columns.values()))

    def with_names(self, naming: Naming) -> Callable[[Format], None]:
        if naming.output is Format.TABLE:
            top = self._top_rows()
            names = naming.for_output([row[0] for row in top])
            return lambda _: self._print_table(top, names)
        return functools.partial(self._print_all, naming.for_output(self.first))

    def __call__(self, output: Format) -> None:
        """Print the rows without names."""
        if output is Format.TABLE:
            self._print_table(self._top_rows(), Names({}))
        else:
            self._print_all(Names({}), output)

    def _rows(self, *more: Iterable[Any]) -> list[tuple[Any, ...]]:
        with TerminalProgress().task("Listing the rows"):
            values = (column.to_numpy()[1].tolist() for column in self.columns.values())
            return list(zip(self.first.to_numpy()[0].tolist(), *values, *more, strict=True))

    def _top_rows(self) -> list[tuple[Any, ...]]:
        top = heapq.nlargest if self.greatest_first else heapq.nsmallest
        return top(TOP_ROWS, self._rows(), key=lambda row: row[1])

    def _print_table(self, top: Sequence[Sequence[Any]], names: Names) -> None:
        print_named_table(["vertex", *self.columns], top, names)
        note_hidden_rows(len(top), len(self.first))

    def _print_all(self, names: Names, output: Format) -> None:
        progress, columns = TerminalProgress(), ["vertex", *self.columns]
        if names.are_fields:
            columns.append("name")
            rows = self._rows(map(names.by_vertex.get, self.first.to_numpy()[0].tolist()))
        else:
            rows = self._rows()
        write = functools.partial(print_rows, columns, rows, output)
        if sys.stdout.isatty():
            write()
        elif sys.stdout.seekable():
            with progress.task("Writing the rows"):
                write()
        else:
            # Rows in a pipe may reach the screen, so they wait until the bar has gone.
            with progress.task("Writing the rows"), redirect_stdout(io.StringIO()) as text:
                write()
            use_utf8_output()
            sys.stdout.write(text.getvalue())


Result = Mapping[str, Any] | Callable[[Format], None] | NamedResult
"""One record, a function that prints the result in a given format, or a result with vertices."""

_MEASURE_OPTIONS: ParameterSpecs = {
    "scope": (
        Annotated[Scope, typer.Option(help="The whole graph, or its largest component.")],
        "all",
    ),
    "weighted": (
        Annotated[bool, typer.Option("--weighted", help="Add up weights, not hops.")],
        False,
    ),
    "engine": (
        Annotated[str | None, typer.Option(help="The engine to use. See `workbench engines`.")],
        None,
    ),
    "threads": (
        Annotated[int | None, typer.Option(min=1, help="How many threads; by default, all cores.")],
        None,
    ),
    "dsn": (DsnOption, None),
    "spark_master": (SparkMasterOption, None),
    "write_property": (
        Annotated[str | None, typer.Option(help="Also store each vertex's value on its node.")],
        None,
    ),
}
_FORMAT_OPTION: ParameterSpecs = {"output": (FormatOption, Format.TABLE)}
_NAMES_OPTION: ParameterSpecs = {
    "names": (
        Annotated[
            bool,
            typer.Option("--names", help="Add the vertices' names to CSV, and always to JSON."),
        ],
        False,
    )
}
_WITHOUT_VERTICES = {"stats", "hop-plot", "clustering"}

_COMMAND_FUNCTIONS: dict[str, Callable[..., None]] = {}


def commands() -> list[Callable[..., None]]:
    """Return the command of every measure in the registry, once their modules are imported."""
    return [_COMMAND_FUNCTIONS[name] for name in COMMANDS]


def measure(function: Callable[..., Result]) -> Callable[..., None]:
    """Make and register the command of a measure, with the shared options that it can use."""
    name = function.__name__.replace("_", "-")
    unused = _unused_options(COMMANDS[name])
    command = graph_command(function, unused, names=name not in _WITHOUT_VERTICES)
    _COMMAND_FUNCTIONS[name] = command
    return command


def graph_command(
    function: Callable[..., Result], unused: Set[str], *, names: bool = False
) -> Callable[..., None]:
    """Make a command of `function(graph, <its own parameters>, **options)`.

    The command takes a graph, and the shared options that `unused` does not name; `--format` is
    "output". The function's own parameters with no default are text arguments. They follow the
    graph's name, or come first if options select the graph. With `names`, the command has
    `--names`, and its output shows the names of the result's vertices.
    """
    own = list(inspect.signature(function).parameters.values())[1:-1]
    arguments = {p.name: p.annotation.__metadata__[0].help for p in own if _is_argument(p)}

    @functools.wraps(function)
    def command(context: typer.Context, output: Format = Format.TABLE, **options: Any) -> None:
        selection = {name: options.pop(name, None) for name in GRAPH_OPTIONS}
        always = options.pop("names") if names else False
        words = [word for name in ("graph", *arguments) if (word := options.pop(name)) is not None]
        name = graph_name(words, arguments, selection)
        options |= zip(arguments, words[name is not None :], strict=True)
        engine = engine_spec(options["engine"] or "neo4j")
        engine.require_installed()  # Before a server starts.
        with _without_pandas() if engine.in_neo4j else nullcontext(), open_bench(context) as bench:
            graph = open_graph(bench, name, selection, options)
            with snapshot(graph) if isinstance(graph, Graph) else nullcontext(graph) as same:
                result = _run(function, same, **options)
                if isinstance(result, NamedResult) and (names or not callable(result)):
                    result = result.with_names(Naming(same, output, always))
        print_record(result, output) if isinstance(result, Mapping) else result(output)

    specs: ParameterSpecs = {
        "context": (typer.Context, None),
        "graph": (GRAPH_ARGUMENT, None),
        **{p.name: (p.annotation, None if p.name in arguments else p.default) for p in own},
        **{
            name: annotation
            for name, annotation in (_MEASURE_OPTIONS | GRAPH_OPTIONS | _FORMAT_OPTION).items()
            if name not in unused
        },
        **(_NAMES_OPTION if names else {}),
    }
    declare_parameters(command, specs)
    return command


class _PandasBlocker:
    """An import hook under which pandas seems not to be installed, unless it is loaded already."""

    def find_spec(self, name: str, *search: object) -> None:
        if name == "pandas":
            raise ModuleNotFoundError("No module named 'pandas'", name=name)


@contextmanager
def _without_pandas() -> Iterator[None]:
    """Keep Neo4j's driver and Arrow from importing pandas, which takes a third of a command."""
    sys.meta_path.insert(0, blocker := _PandasBlocker())
    try:
        yield
    finally:
        sys.meta_path.remove(blocker)


def _unused_options(measures: Sequence[Measure]) -> set[str]:
    """Return the shared options that have no meaning for any of these measures."""
    on_files = {
        name for engine in ENGINES.values() if engine.reads_files for name in engine.measures
    }
    used = {
        "scope": any(m.takes_scope for m in measures),
        "weighted": any(m.uses_weights for m in measures),
        "write_property": any(m.per_vertex for m in measures),
        "edge_files": any(m.name in on_files for m in measures),
    }
    return {option for option, is_used in used.items() if not is_used}


def _is_argument(parameter: inspect.Parameter) -> bool:
    return isinstance(parameter.annotation.__metadata__[0], typer.models.ArgumentInfo)


def _run(
    function: Callable[..., Result],
    graph: Graph | EdgeFiles,
    write_property: str | None = None,
    **options: Any,
) -> Result:
    if write_property is None:
        return function(graph, **options)
    if isinstance(graph, EdgeFiles):
        raise UsageError(
            "Edge files have no nodes to write a property on.\n"
            "Keep the rows with --format csv, or import the graph first."
        )
    check_writable(graph, write_property)
    result = function(graph, **options)
    if not isinstance(result, VertexRows):
        raise UsageError("This result has no value for each vertex to write.\nAdd --per-vertex.")
    written = graph.write_property(write_property, result.first)
    TerminalProgress().note(f"Wrote {write_property} on {written:,} nodes.")
    return result
