"""The entry point of the Python API: a server, and the graphs stored in it.

Heavy libraries are imported where they are used, so that `workbench --help` starts at once.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from workbench.api.boundary import public, python_progress
from workbench.api.graph import Graph, GraphInfo
from workbench.api.selecting import selection_of
from workbench.api.session import Session, external_servers
from workbench.api.sources import SourceMethods
from workbench_comparisons.engines.services import Services
from workbench_cypher.client.address import Address
from workbench_cypher.measures.engine import Scope
from workbench_cypher.measures.html_tables import DisplayedAsRecord
from workbench_cypher.progress import SILENT, DistinctNotes, Progress


@dataclass(frozen=True)
class Comparison(DisplayedAsRecord):
    """The outcome of a comparison. Every time and check is in the JSON file `results`."""

    finding: str
    agreed: bool
    """False if the engines' answers differ, or if a witness is not valid."""
    results: Path
    report: Path


@public
def connect(
    uri: str | Sequence[str] | None = None,
    *,
    user: str | None = None,
    password: str | None = None,
    database: str | None = None,
    quiet: bool = False,
    lazy: bool = False,
) -> "Workbench":
    """Connect to the Neo4j at `uri` or `NEO4J_URI`; with neither, to the managed server.

    Several addresses name replicas. The managed server is started if need be, and left running.
    Notes and progress go to standard error unless `quiet`. With `lazy`, no server is started or
    contacted until an operation needs one.

    >>> with workbench.connect() as bench:
    ...     bench.graph("lesmis").diameter().value
    5
    """
    addresses = external_servers(uri, user, password, database)
    bench = Workbench(addresses, python_progress(quiet=quiet))
    if not lazy:
        bench._session.deployment().connection()
    return bench


class Workbench(SourceMethods):
    """A connection to one Neo4j database, or to its replicas. Get one from `connect`."""

    def __init__(
        self, addresses: Sequence[Address], progress: Progress, *, advise: bool = False
    ) -> None:
        # Work that only a note needs is skipped for SILENT, so that one is not wrapped.
        progress = progress if progress is SILENT else DistinctNotes(progress)
        self._session = Session(addresses, progress, advise=advise)

    def __repr__(self) -> str:
        uris = ", ".join(address.uri for address in self._session._addresses)
        return f"<Workbench on {uris or 'the managed server'}>"

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()

    def close(self) -> None:
        """Close the connection. The server keeps running."""
        self._session.close()

    def graph(self, name: str) -> Graph:
        """Return the stored graph with this name."""
        return self._session.stored(name)

    def select(
        self,
        *,
        label: str | Sequence[str] | None = None,
        type: str | Sequence[str] | None = None,
        query: str | None = None,
        parameters: Mapping[str, Any] | None = None,
        directed: bool = False,
        id_property: str | None = None,
        name_property: str | Sequence[str] | None = None,
        weight_property: str | None = None,
    ) -> Graph:
        """Return data that is already in the database as a graph to measure.

        The graph is the subgraph induced on nodes with any of the labels, by relationships of any
        of the types. Weighted measures read `weight_property`, else "weight".

        Or else its edges are the rows of `query`, which each measure runs anew with `parameters`.
        The query returns `source` and `target`, as nodes or as plain ids, and optionally `weight`.
        A null target leaves the source a lone vertex.

        A node's id is its `id_property`, else its element id. Its name is in the first
        `name_property` that it has: by default "name", then "title".

        >>> bench.select(label="Graph_lesmis", id_property="id").eccentricity("Myriel")
        4
        >>> ring = "UNWIND range(0, $n - 1) AS i RETURN i AS source, (i + 1) % $n AS target"
        >>> bench.select(query=ring, parameters={"n": 10}).diameter().value
        5
        """
        selection = selection_of(
            label=label,
            type=type,
            query=query,
            parameters=parameters,
            directed=directed,
            id_property=id_property,
            name_property=name_property,
            weight_property=weight_property,
        )
        return self._session.select(selection)

    def graphs(self) -> list[GraphInfo]:
        """Return the catalog entry of each stored graph, in the order of their names."""
        return [GraphInfo._of(entry) for entry in self._session.deployment().entries()]

    def drop(self, name: str, *, force: bool = False) -> None:
        """Delete a stored graph; with `force`, relationships that others attached to it too."""
        self._session.deployment().drop(name, force=force)

    def query(self, cypher: str, /, **parameters: Any) -> list[dict[str, Any]]:
        """Run Cypher, and return the last statement's rows, with values as the driver gives them.

        >>> bench.query("CALL workbench.radius($name) YIELD radius", name="lesmis")
        [{'radius': 3}]
        """
        *_, last = self._session.deployment().run(cypher, parameters)
        return [dict(zip(last.columns, record, strict=True)) for record in last.records]

    def compare(
        self,
        sources: str | Path | Graph | Sequence[str | Path | Graph],
        *,
        out: str | Path,
        engines: str | Sequence[str] | None = None,
        measures: str | Sequence[str] | None = None,
        runs: int | None = None,
        workers: Sequence[int] | None = None,
        timeout: float | None = None,
        scope: Scope | None = None,
        weighted: bool = False,
        directed: bool | None = None,
        seed: int | None = None,
        dsn: str | None = None,
        spark_master: str | None = None,
        resume: bool = False,
        replace: bool = False,
    ) -> Comparison:
        """Time engines on the graphs, cross-check their answers, and write a report into `out`.

        The sources and keywords are those of `workbench compare`. A source may also be a graph from
        `select` or `graph`.

        >>> bench.compare("lesmis", out="report", measures="diameter", replace=True).agreed
        True
        """
        from workbench.api.comparison import Request, source_of
        from workbench_comparisons.report import finding
        from workbench_comparisons.results import FILE_NAME
        from workbench_comparisons.runner.plan import Overrides

        overrides = Overrides(
            engines=None if engines is None else _names(engines),
            measures=None if measures is None else _names(measures),
            runs=runs,
            workers=None if workers is None else tuple(workers),
            timeout=timeout,
            scope=scope,
            weighted=weighted,
            directed=directed,
            seed=seed,
        )
        given = [sources] if isinstance(sources, str | Path | Graph) else sources
        request = Request(
            sources=[source_of(each, self._session.deployment) for each in given],
            out=Path(out),
            overrides=overrides,
            services=Services(dsn, spark_master),
            resume=resume,
            replace=replace,
        )
        results, report = self._session.compare(request)
        return Comparison(finding(results), not results.disagreements, Path(out, FILE_NAME), report)


def session_of(bench: Workbench) -> Session:
    """Return the workbench's session, whose operations the CLI needs but users are not promised."""
    return bench._session


def _names(given: str | Sequence[str]) -> tuple[str, ...]:
    return (given,) if isinstance(given, str) else tuple(map(str, given))
