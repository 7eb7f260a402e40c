"""How a measure is run: its shared keywords, its engine, and the advice that follows it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from typing import TYPE_CHECKING, Any, TypedDict, TypeVar

from workbench.api.boundary import PublicMethods
from workbench_comparisons.engines.registry import EngineSpec, engine_spec
from workbench_comparisons.engines.services import Services
from workbench_cypher.measures.engine import Engine, Options, Scope
from workbench_cypher.measures.parameters import check_timeout
from workbench_cypher.measures.registry import MEASURES
from workbench_cypher.measures.results import BoundedDiameter, BoundedRadius
from workbench_cypher.progress import Progress

if TYPE_CHECKING:
    from workbench_cypher.measures.handles import GraphHandle

Bounded = TypeVar("Bounded", BoundedRadius, BoundedDiameter)


class EngineKeywords(TypedDict, total=False):
    """The keywords that choose an engine and its resources, which every measure takes."""

    engine: str | None
    threads: int | None
    dsn: str | None
    spark_master: str | None


class UnweightedKeywords(EngineKeywords, total=False):
    """The keywords of a measure that takes a scope, but on which weights have no effect."""

    scope: Scope


class MeasureKeywords(UnweightedKeywords, total=False):
    """The keywords of a measure that takes both a scope and weights."""

    weighted: bool


class Measurable(PublicMethods, ABC):
    """The base class of the graphs that can be measured, which runs a measure on an engine."""

    _advise: bool

    @abstractmethod
    def _prepare(
        self, engine: str | None, measure: str, options: Options
    ) -> tuple[EngineSpec, "GraphHandle", Progress]:
        """Return the engine, the graph to measure and the progress reporter."""

    @abstractmethod
    def _is_directed(self, engine: Engine, options: Options) -> bool: ...

    @contextmanager
    def _open_engine(
        self, measure: str, engine: str | None = None, **keywords: Any
    ) -> Iterator[tuple[Engine, Options]]:
        """Load the graph into the chosen engine, and yield that engine and the options."""
        bounded = keywords.pop("bounded", False)
        services = Services(keywords.pop("dsn", None), keywords.pop("spark_master", None))
        options = Options(**keywords)
        spec, handle, progress = self._prepare(engine, measure, options)
        services.check_used([spec.service])
        # A library loads the graph and computes in its own calls, which report no progress.
        task = nullcontext() if spec.in_neo4j else progress.task(f"Running {spec.name}")
        with task, spec.load(handle, progress, services) as loaded:
            yield loaded, options
            if MEASURES[measure].misleads_if_disconnected and not bounded:
                self._advise_on_scope(loaded, options)

    def _run_bounded(
        self,
        timeout: float,
        measure: str,
        work: Callable[[Engine, Options], Bounded],
        keywords: MeasureKeywords,
    ) -> Bounded:
        """Run a measure under a time limit, on an engine that can report bounds."""
        check_timeout(timeout)
        # The engine is named to prevent the fallback to plain Cypher, which has no bounds.
        spec = engine_spec(keywords.get("engine") or "neo4j")
        spec.require_bounds()
        arguments: dict[str, Any] = {**keywords, "engine": spec.name, "bounded": True}
        with self._open_engine(measure, **arguments) as (engine, options):
            result = work(engine, options)
            if not result.timed_out:  # The advice needs a projection, which may take too long.
                self._advise_on_scope(engine, options)
            return result

    def _advise_on_scope(self, engine: Engine, options: Options) -> None:
        if self._advise and options.scope == "all" and not engine.connected(options):
            kind = "strongly connected" if self._is_directed(engine, options) else "connected"
            engine.progress.note(
                f"{engine.title} is not {kind}. "
                "To measure its largest component alone, pass --scope largest."
            )
