"""The ways in which the Python API gets a graph from a source or a model, stored or not."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from workbench.api.boundary import PublicMethods
from workbench.api.graph import Graph
from workbench.api.session import Session
from workbench_importers.formats.options import ReadOptions

if TYPE_CHECKING:
    from workbench_importers.generators.distributed.plan import Plan


def plan_of(
    model: str, engine: str, method: str | None, spark_master: str | None, /, **values: Any
) -> "Plan":
    """Validate the arguments of `generate`, and return the plan for generating that graph."""
    from workbench_comparisons.engines.services import Services
    from workbench_importers.generators.distributed.plan import Plan

    services = Services(spark_master=spark_master)
    services.check_used(["spark_master"] if engine == "spark" else [])
    return Plan.of(model, engine, method, services.address("spark_master"), **values)


def _read_options(
    columns: Sequence[str | int | None], nodes: str | Path | None, **others: Any
) -> ReadOptions:
    """Return the options for reading, given the source, target and weight columns."""
    source, target, weight = (None if column is None else str(column) for column in columns)
    return ReadOptions(
        source_column=source,
        target_column=target,
        weight_column=weight,
        nodes=None if nodes is None else Path(nodes),
        **others,
    )


class SourceMethods(PublicMethods):
    """The methods of `Workbench` that read, import or generate a graph."""

    _session: Session

    def read_graph(
        self,
        source: Any,
        *,
        directed: bool | None = None,
        input_format: str | None = None,
        weight_column: str | int | None = None,
        source_column: str | int | None = None,
        target_column: str | int | None = None,
        header: bool | None = None,
        delimiter: str | None = None,
        encoding: str | None = None,
        skip_bad_lines: bool = False,
        bipartite: bool = False,
        nodes: str | Path | None = None,
    ) -> Graph:
        """Read a graph to measure, without storing it. The arguments are those of `import_graph`.

        The graph is a copy, which only this caller sees. The first measure sends it to the
        server's memory, which is freed when the graph is garbage collected or the workbench closes.

        >>> bench.read_graph(nx.path_graph(5)).diameter().value
        4
        """
        from workbench_importers import sources

        options = _read_options(
            (source_column, target_column, weight_column),
            nodes,
            input_format=input_format,
            directed=directed,
            header=header,
            delimiter=delimiter,
            encoding=encoding,
            skip_bad_lines=skip_bad_lines,
            bipartite=bipartite,
        )
        imported = sources.read(source, options, self._session.progress)
        return self._session.unstored(imported, sources.title(source))

    def import_graph(
        self,
        source: Any,
        *,
        name: str | None = None,
        directed: bool | None = None,
        input_format: str | None = None,
        weight_column: str | int | None = None,
        source_column: str | int | None = None,
        target_column: str | int | None = None,
        header: bool | None = None,
        delimiter: str | None = None,
        encoding: str | None = None,
        skip_bad_lines: bool = False,
        bipartite: bool = False,
        nodes: str | Path | None = None,
        replace: bool = False,
        force: bool = False,
    ) -> Graph:
        """Store a graph under `name`, which by default is the file's.

        The source is a file, a folder of parts, "snap:NAME", a NetworkX graph, a py2neo subgraph,
        a data frame, a NumPy or SciPy matrix, or pairs of ids. The keywords are the flags of
        `workbench import`; a column is a name, or a number from 1.

        A stored graph of that name is replaced only with `replace`, and only with `force` if
        somebody has attached relationships to its nodes.

        >>> bench.import_graph(nx.path_graph(5), name="line", replace=True).radius()
        Radius(value=2, center=2)
        """
        from workbench_importers import sources

        name = sources.default_name(source) if name is None else name
        options = _read_options(
            (source_column, target_column, weight_column),
            nodes,
            input_format=input_format,
            directed=directed,
            header=header,
            delimiter=delimiter,
            encoding=encoding,
            skip_bad_lines=skip_bad_lines,
            bipartite=bipartite,
        )
        imported = sources.read(source, options, self._session.progress)
        return self._session.store(imported, name, replace=replace, force=force)

    def generate(
        self,
        model: str,
        *,
        name: str,
        vertices: int,
        edges: int | None = None,
        seed: int | None = None,
        directed: bool | None = None,
        connected: bool = False,
        quadrants: Sequence[float] | None = None,
        attach: int | None = None,
        neighbors: int | None = None,
        rewire: float | None = None,
        columns: int | None = None,
        engine: str = "local",
        method: str | None = None,
        spark_master: str | None = None,
        replace: bool = False,
        force: bool = False,
    ) -> Graph:
        """Store a synthetic graph. The models and keywords are those of `workbench generate`.

        The graph's `info().source` holds the parameters and the seed, given or chosen.

        >>> bench.generate("gnm", name="random", vertices=50, edges=200, seed=1).info().source
        'gnm:vertices=50,edges=200,seed=1'
        """
        plan = plan_of(
            model,
            engine,
            method,
            spark_master,
            vertices=vertices,
            edges=edges,
            seed=seed,
            directed=directed,
            connected=connected,
            quadrants=quadrants,
            attach=attach,
            neighbors=neighbors,
            rewire=rewire,
            columns=columns,
        )
        return self._session.generate(plan, name, replace=replace, force=force)[0]
