"""Chooses the engine that computes a measure."""

from typing import TYPE_CHECKING
from weakref import WeakSet

from workbench_comparisons.engines.registry import ENGINES, EngineSpec, engine_spec
from workbench_cypher.errors import UnsupportedError, UsageError
from workbench_cypher.measures.engine import Options

if TYPE_CHECKING:
    from workbench_cypher.client.connection import Connection

_fallback_reported: "WeakSet[Connection]" = WeakSet()


def choose_engine(
    name: str | None, measure: str, options: Options, connection: "Connection"
) -> EngineSpec:
    """Return the named engine, else `neo4j`, else plain Cypher if the server lacks the plugin.

    If plain Cypher cannot compute the measure either, the result is `neo4j`, whose own error then
    says what the server lacks.
    """
    plain = engine_spec("neo4j-cypher")
    if not name and plain.supports(measure, options) and not connection.has_plugin():
        _report_fallback(connection)
        return plain
    return _require_support(engine_spec(name or "neo4j"), measure, options)


def choose_file_engine(name: str | None, measure: str, options: Options) -> EngineSpec:
    """Return the named engine, or raise unless it reads edge files. There is no default."""
    spec = engine_spec(name) if name else None
    if spec and spec.reads_files and _only_estimates(spec, measure):
        return _require_support(spec, measure, options)
    capable = [e.name for e in ENGINES.values() if e.reads_files and e.supports(measure, options)]
    if spec and spec.name in capable:
        return spec
    what = f"weighted {measure}" if options.weighted else measure
    if not capable:
        raise UnsupportedError(
            f"No engine computes {what} straight from edge files.\n"
            "Store the graph with `workbench import`, and measure it by its name."
        )
    remedy = f"Choose --engine {' or '.join(capable)}; or store the graph with `workbench import`."
    if spec is None:
        raise UsageError(f"Edge files need an engine that reads them.\n{remedy}")
    raise UnsupportedError(
        f"The engine {name} does not compute {what} straight from edge files.\n{remedy}"
    )


def choose_unstored_engine(
    name: str | None, measure: str, options: Options, title: str
) -> EngineSpec:
    """Return the named engine, else `neo4j`, or raise if the engine works on stored nodes."""
    spec = engine_spec(name or "neo4j")
    if spec.in_neo4j and spec.name != "neo4j":
        raise UnsupportedError(
            f"The engine {spec.name} works on stored nodes, and {title} is not stored.\n"
            "Import it first, with `workbench import` or import_graph; or choose another engine."
        )
    return _require_support(spec, measure, options)


def choose_query_engine(name: str | None, measure: str, options: Options) -> EngineSpec:
    """Return the named engine, else `neo4j`, or raise if the engine follows relationships."""
    spec = engine_spec(name or "neo4j")
    if spec.in_neo4j and spec.name != "neo4j":
        raise UnsupportedError(
            f"The engine {spec.name} follows stored relationships, so it cannot measure a query's "
            "graph.\nChoose another engine, or select by --label and --type."
        )
    return _require_support(spec, measure, options)


def _require_support(spec: EngineSpec, measure: str, options: Options) -> EngineSpec:
    if _only_estimates(spec, measure):
        raise UnsupportedError(
            f"The engine {spec.name} only estimates the {measure}.\n"
            "Add --approximate, or choose an exact engine."
        )
    spec.require(measure, options)
    return spec


def _only_estimates(engine: EngineSpec, measure: str) -> bool:
    return measure not in engine.measures and f"approximate-{measure}" in engine.measures


def _report_fallback(connection: "Connection") -> None:
    # Importing the driver at the top would slow `--help`.
    from workbench_cypher.client.failures import INSTALL_PLUGIN

    if connection not in _fallback_reported:
        _fallback_reported.add(connection)
        connection.progress.note(
            f"The server at {connection.address.uri} has no workbench plugin, "
            f"so this uses the slower engine neo4j-cypher.\n{INSTALL_PLUGIN}"
        )
