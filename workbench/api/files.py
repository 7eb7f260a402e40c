"""Edge files that are measured in place, by an engine whose workers read them."""

import os
from typing import TYPE_CHECKING, cast

from workbench.api.boundary import public, python_progress
from workbench.api.engine_choice import choose_file_engine
from workbench.api.measures.distances import DistanceMeasures
from workbench.api.measures.structure import StructureMeasures
from workbench_comparisons.engines.registry import EngineSpec
from workbench_cypher.errors import UsageError
from workbench_cypher.measures.engine import Engine, Options
from workbench_cypher.progress import Progress

if TYPE_CHECKING:
    from workbench_comparisons.engines.handles import FileGraph
    from workbench_comparisons.engines.spark.dataframe_engine import DataFrameEngine


@public
def edge_files(
    path: str | os.PathLike[str], *, directed: bool | None = None, quiet: bool = False
) -> "EdgeFiles":
    """Return an edge list or Parquet files as a graph to measure in place.

    The path is any that Spark reads: a file, a folder of parts or a glob. The graph is directed as
    `directed` says, else as the files declare, else undirected. No Neo4j is used, and no one
    machine holds the graph. Notes go to standard error unless `quiet`.

    >>> workbench.edge_files("hdfs:///graphs/follows", directed=True)
    <EdgeFiles 'hdfs:///graphs/follows'>
    """
    return EdgeFiles(os.fspath(path), directed, python_progress(quiet=quiet))


class EdgeFiles(DistanceMeasures, StructureMeasures):
    """Files with the measures of a Graph. Get one from `edge_files`.

    Each measure reads the files again, and needs an `engine` that reads files, such as
    "spark-wedges".
    """

    def __init__(
        self, path: str, directed: bool | None, progress: Progress, *, advise: bool = False
    ) -> None:
        if not path.strip() or path == "-":
            raise UsageError(f'"{path}" is no path to edge files.\nName a file, folder or glob.')
        self._path = path
        self._directed = directed
        self._progress = progress
        self._advise = advise

    def __repr__(self) -> str:
        return f"<EdgeFiles {self._path!r}>"

    def _prepare(
        self, engine: str | None, measure: str, options: Options
    ) -> tuple[EngineSpec, "FileGraph", Progress]:
        from workbench_comparisons.engines.handles import FileGraph

        spec = choose_file_engine(engine, measure, options)
        return spec, FileGraph(self._path, self._directed), self._progress

    def _is_directed(self, engine: Engine, options: Options) -> bool:
        return cast("DataFrameEngine", engine).graph(options).directed
