"""One table of several per-vertex measures."""

from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Protocol, Self, Unpack, cast

from workbench.api.measures.running import MeasureKeywords
from workbench_comparisons.engines.registry import engine_spec
from workbench_cypher.errors import InputError, UsageError
from workbench_cypher.extras import require_extra
from workbench_cypher.measures.engine import Options
from workbench_cypher.measures.parameters import check_integer
from workbench_cypher.measures.registry import CENTRALITIES, COLUMNS
from workbench_cypher.measures.results import Vertex, VertexValues
from workbench_cypher.progress import each_note_once

if TYPE_CHECKING:
    import pandas as pd

VERTEX_MEASURES = tuple(COLUMNS)
"""The measures that have a value for every vertex, and need no argument."""
DEFAULT_MEASURES = ("degree", "closeness", "betweenness", "pagerank", "eccentricity")


class MeasuredGraph(Protocol):
    """What a table needs of `Graph`, besides the methods that the registry of measures names."""

    @property
    def name(self) -> str: ...

    def names(self, vertices: Iterable[Vertex] | None = None) -> dict[Vertex, str]: ...

    def centrality(self, kind: str, **keywords: Unpack[MeasureKeywords]) -> VertexValues: ...

    def _snapshot(self) -> AbstractContextManager[Self]: ...


@dataclass(frozen=True)
class VertexTable:
    """Measures of the same vertices, in the same order, and the names of those that have one."""

    columns: dict[str, VertexValues]
    names: dict[Vertex, str]

    @property
    def vertices(self) -> list[Vertex]:
        return cast("list[Vertex]", next(iter(self.columns.values())).to_numpy()[0].tolist())


class TableMethods:
    """The method of `Graph` that tabulates several measures."""

    def table(
        self,
        measures: str | Sequence[str] | None = None,
        *,
        top: int | None = None,
        **keywords: Unpack[MeasureKeywords],
    ) -> "pd.DataFrame":
        """Return a pandas DataFrame with a row for each vertex and a column for each measure.

        The measures are "degree", "closeness", "betweenness", "pagerank" and "eccentricity" by
        default; "harmonic", "triangles", "clustering" and "component" are the others. The column
        `name` comes first, if any of the vertices has a name. `weighted` applies to the measures
        that use weights.

        The rows are in the order of the ids. With `top`, they are that many with the greatest
        values of the first measure, greatest first. This needs the extra `pandas`.

        >>> graph.table(["triangles", "eccentricity"], top=2).to_dict("index")["Valjean"]
        {'triangles': 76, 'eccentricity': 3}
        """
        pandas = require_extra("pandas", "pandas")  # Before the long work.
        table = vertex_table(cast(MeasuredGraph, self), measures, top=top, **keywords)
        frame = pandas.DataFrame({name: each.to_pandas() for name, each in table.columns.items()})
        if table.names:
            frame.insert(0, "name", list(map(table.names.get, table.vertices)))
        return frame


def vertex_measure(
    graph: MeasuredGraph, name: str, **keywords: Unpack[MeasureKeywords]
) -> VertexValues:
    """Return one of `VERTEX_MEASURES`. One that uses no weights ignores `weighted`."""
    name = _column_name(name)
    return _compute(graph, name, keywords)[name]


def vertex_table(
    graph: MeasuredGraph,
    measures: str | Sequence[str] | None = None,
    *,
    top: int | None = None,
    **keywords: Unpack[MeasureKeywords],
) -> VertexTable:
    """Return the contents of `Graph.table`, without the use of pandas."""
    import numpy as np  # Importing it at the top would slow `--help`.

    chosen = _chosen_columns(measures, keywords)
    if top is not None:
        check_integer("top", top, 1)
    with graph._snapshot() as same, each_note_once():
        computed: dict[str, VertexValues] = {}
        for name in chosen:
            if name not in computed:
                computed |= _compute(same, name, keywords)
        columns = {name: computed[name] for name in chosen}
        first, *others = (column.to_numpy()[0] for column in columns.values())
        if not all(np.array_equal(first, other) for other in others):
            raise InputError(
                f"The vertices of {graph.name} changed between one measure and the next.\n"
                "Try again when nobody is adding or deleting them."
            )
        if top is None:
            return VertexTable(columns, same.names())
        leading = greatest_first(VertexTable(columns, {}), top)
        return VertexTable(leading.columns, same.names(leading.vertices))


def greatest_first(table: VertexTable, count: int | None = None) -> VertexTable:
    """Return the `count` rows with the greatest values of the first measure. Ties go by id.

    The column `component` holds ids and not amounts, so it decides nothing.
    """
    import numpy as np

    amounts = [each.to_numpy()[1] for name, each in table.columns.items() if name != "component"]
    rows = np.argsort(-amounts[0], kind="stable")[:count] if amounts else slice(count)
    columns = {
        name: VertexValues(*(array[rows] for array in each.to_numpy()))
        for name, each in table.columns.items()
    }
    return VertexTable(columns, table.names)


def _chosen_columns(measures: str | Sequence[str] | None, keywords: MeasureKeywords) -> list[str]:
    """Return the names of the columns, or raise if any of them could not be computed."""
    weighted = keywords.get("weighted", False)
    engine = engine_spec(keywords.get("engine") or "neo4j")

    def request(name: str) -> tuple[str, Options]:
        measure = COLUMNS[name]
        return measure.name, Options(weighted=weighted and measure.uses_weights)

    if measures is None:
        supported = [name for name in DEFAULT_MEASURES if engine.supports(*request(name))]
        measures = supported or DEFAULT_MEASURES
    given = measures.split(",") if isinstance(measures, str) else measures
    chosen = list(dict.fromkeys(_column_name(str(name).strip()) for name in given))
    if not chosen:
        raise UsageError(f"No measure was given.\nChoose from: {', '.join(VERTEX_MEASURES)}.")
    if weighted and not any(COLUMNS[name].uses_weights for name in chosen):
        raise UsageError(f"Weights have no effect on {' or '.join(chosen)}.\nLeave out --weighted.")
    for name in chosen:
        engine.require(*request(name))
    return chosen


def _column_name(name: str) -> str:
    if name == "components":  # The name of its command and of its method.
        return "component"
    if name not in COLUMNS:
        raise UsageError(
            f'There is no per-vertex measure "{name}".\nChoose from: {", ".join(VERTEX_MEASURES)}.'
        )
    return name


def _compute(
    graph: MeasuredGraph, column: str, keywords: MeasureKeywords
) -> dict[str, VertexValues]:
    """Run the measure behind a column, and return all the columns that it gives."""
    measure = COLUMNS[column]
    given: dict[str, Any] = dict(keywords)
    if not measure.uses_weights:
        given.pop("weighted", None)
    if measure.name in CENTRALITIES:
        return {column: graph.centrality(measure.name, **given)}
    result = getattr(graph, measure.name.replace("-", "_"))(**given)
    return {column: result} if isinstance(result, VertexValues) else vars(result)
