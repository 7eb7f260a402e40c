"""Turning the user's sources and options into an experiment that can be run."""

import difflib
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from msgspec.structs import replace

from workbench_comparisons import inputs
from workbench_comparisons.engines.registry import engine_spec
from workbench_comparisons.experiment import Experiment, GraphSpec, Target
from workbench_comparisons.studies.validation import validate_experiment
from workbench_cypher.errors import InputError, UsageError
from workbench_cypher.measures.engine import Options, Scope
from workbench_cypher.measures.registry import COMPARED


@dataclass(frozen=True, kw_only=True)
class Overrides:
    """The user's options. Each one that is not None overrides the experiment's setting."""

    engines: tuple[str, ...] | None = None
    measures: tuple[str, ...] | None = None
    runs: int | None = None
    warm_ups: int | None = None
    workers: tuple[int, ...] | None = None
    timeout: float | None = None
    project_above: float | None = None
    scope: Scope | None = None
    seed: int | None = None
    directed: bool | None = None
    weighted: bool | None = None
    weight_column: str | None = None

    def given(self, *names: str) -> dict[str, object]:
        """Return those of the named options that were given."""
        return {name: getattr(self, name) for name in names if getattr(self, name) is not None}


_GRAPH_OPTIONS = ("directed", "weighted", "weight_column")
_EXPERIMENT_OPTIONS = tuple(name for name in vars(Overrides()) if name not in _GRAPH_OPTIONS)


def from_sources(
    sources: Sequence[str | GraphSpec], overrides: Overrides, is_stored: Callable[[str], bool]
) -> Experiment:
    """Return an experiment on these sources. Several graphs from one generator form a series.

    A source that is a spec is taken to be resolved.
    """
    validated(with_overrides(Experiment((GraphSpec(""),)), overrides))  # Before a server is asked.
    graphs: list[GraphSpec] = []
    for source in sources:
        if isinstance(source, GraphSpec):
            spec = source
        else:
            spec = replace(GraphSpec(source), **overrides.given(*_GRAPH_OPTIONS))
            spec = inputs.resolve_spec_in(spec, Path.cwd(), is_stored, overrides.seed or 0)
        names = (spec.name if n == 1 else f"{spec.name} ({n})" for n in count(1))
        name = next(name for name in names if all(name != graph.name for graph in graphs))
        recipe = inputs.recipe_of(spec)
        graphs.append(replace(spec, name=name, series=recipe.model if recipe else ""))
    series_sizes = Counter(graph.series for graph in graphs)
    return Experiment(
        tuple(g if series_sizes[g.series] > 1 else replace(g, series="") for g in graphs)
    )


def with_overrides(experiment: Experiment, overrides: Overrides) -> Experiment:
    """Return the experiment with the overrides applied.

    Targets that are no longer measured are dropped, and so are published figures if the graphs or
    the scope have changed.
    """
    graph_options = overrides.given(*_GRAPH_OPTIONS)
    cleared = dict.fromkeys(overrides.given("engines", "measures"), ())
    changed = replace(
        experiment,
        graphs=tuple(replace(graph, **graph_options, **cleared) for graph in experiment.graphs),
        **overrides.given(*_EXPERIMENT_OPTIONS),
    )
    same_graphs = all(replace(graph, **graph_options) == graph for graph in experiment.graphs)
    return replace(
        changed,
        targets=tuple(target for target in experiment.targets if _is_measured(target, overrides)),
        published=experiment.published if same_graphs and changed.scope == experiment.scope else (),
    )


def validated(experiment: Experiment) -> Experiment:
    """Return the experiment, or raise `UsageError` if it is invalid."""
    try:
        validate_experiment(experiment)
    except InputError as error:
        raise UsageError(str(error)) from None
    Options(experiment.scope)
    _check_unique(experiment.workers, "workers")
    for part in (experiment, *experiment.graphs):
        assert isinstance(part, Experiment | GraphSpec)
        _check_unique(part.engines, "engines")
        _check_unique(part.measures, "measures")
        for engine in part.engines:
            engine_spec(engine)
        for measure in part.measures:
            _check_measure(measure)
    return experiment


def _is_measured(target: Target, overrides: Overrides) -> bool:
    engines = {target.engine, *target.against}
    measures = overrides.measures or (target.measure,)
    return target.measure in measures and engines.issubset(overrides.engines or engines)


def _check_unique(names: Sequence[object], what: str) -> None:
    for name, times in Counter(names).most_common(1):
        if times > 1:
            raise UsageError(f"{name} is among the {what} {times} times.\nList it once.")


def _check_measure(measure: str) -> None:
    if measure not in COMPARED:
        near = "".join(f" Is it {m}?" for m in difflib.get_close_matches(measure, COMPARED, 1))
        raise UsageError(
            f'A comparison has no measure "{measure}".{near}\nChoose from: {", ".join(COMPARED)}.'
        )
