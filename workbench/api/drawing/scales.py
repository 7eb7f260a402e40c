"""Turns values into colours and sizes, with the legends that explain them."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import to_hex
from matplotlib.ticker import MaxNLocator

from workbench.api.drawing.scene import Floats, Legend, Swatch

_PLAIN, _OTHER, _MISSING = "#5b93c5", "#c3c9d0", "#ffffff"
# Tol's muted scheme and Okabe and Ito's, without the reds that the path's colour is close to.
_CATEGORIES = (
    *("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#88ccee"),
    *("#332288", "#f0e442", "#882255", "#999933"),
)
_SWATCH_RADIUS = 4.5


@dataclass(frozen=True, eq=False)
class Variable:
    """A value for each drawn vertex, or None where it has none."""

    title: str
    values: list[Any]
    categories: dict[Any, str] | None = None
    """The text of each category, largest first; None if the values are numbers."""

    @property
    def numbers(self) -> Floats:
        return np.array([math.nan if value is None else float(value) for value in self.values])

    def texts(self) -> list[str]:
        write = _number_text if self.categories is None else self.categories.__getitem__
        return ["no value" if value is None else write(value) for value in self.values]


@dataclass(frozen=True)
class Styles:
    colors: list[str]
    radii: Floats
    legends: list[Legend]


def is_number(value: Any) -> bool:
    return isinstance(value, Real | Decimal) and not isinstance(value, bool)


def is_missing(value: Any) -> bool:
    """Return whether the value is None, pandas' NA, or a number that no scale can hold."""
    if is_number(value):
        return not math.isfinite(value)
    return value is None or type(value).__name__ == "NAType"


def style_vertices(
    count: int, color: Variable | None, size: Variable | None, radius: float
) -> Styles:
    """Return colours and radii. `radius` is that of a vertex where sizes do not vary."""
    color_of = _color_scale(color) if color else lambda value: _PLAIN
    radius_of = _size_scale(size, radius) if size else lambda value: radius
    legends = []
    if color:
        swatches = [
            Swatch(text, color_of(value), radius_of(value) if size is color else _SWATCH_RADIUS)
            for value, text in _legend_values(color, 5)
        ]
        legends.append(Legend(color.title, swatches, shows_sizes=size is color))
    if size and size is not color:
        fill = _OTHER if color else _PLAIN
        swatches = [Swatch(text, fill, radius_of(value)) for value, text in _legend_values(size, 3)]
        legends.append(Legend(size.title, swatches, shows_sizes=True))
    colors = list(map(color_of, color.values if color else [None] * count))
    radii = np.array(list(map(radius_of, size.values if size else [None] * count)), float)
    return Styles(colors, radii, legends)


def _range(variable: Variable) -> tuple[float, float]:
    present = [float(value) for value in variable.values if value is not None]
    return min(present, default=0.0), max(present, default=0.0)


def _share(value: Any, low: float, high: float) -> float:
    return (float(value) - low) / (high - low) if high > low else 0.5


def _is_skewed(variable: Variable) -> bool:
    """Return whether most values are near the least, so that a linear scale would hide them."""
    low, high = _range(variable)
    return high > low and _share(np.nanmedian(variable.numbers), low, high) < 0.15


def _color_scale(variable: Variable) -> Callable[[Any], str]:
    if variable.categories is not None:
        colors = dict(zip(variable.categories, _CATEGORIES, strict=False))
        return lambda value: _MISSING if value is None else colors.get(value, _OTHER)
    low, high = _range(variable)
    power = 0.5 if _is_skewed(variable) else 1
    ramp = colormaps["viridis_r"]
    return lambda value: (
        _MISSING if value is None else to_hex(ramp(0.02 + 0.94 * _share(value, low, high) ** power))
    )


def _size_scale(variable: Variable, radius: float) -> Callable[[Any], float]:
    """Return a scale on which a vertex's area grows linearly with its value."""
    low, high = _range(variable)
    least, greatest = 0.62 * radius, (2.9 if _is_skewed(variable) else 1.7) * radius
    return lambda value: (
        0.6 * least
        if value is None
        else math.sqrt(least**2 + (greatest**2 - least**2) * _share(value, low, high))
    )


def _legend_values(variable: Variable, steps: int) -> list[tuple[Any, str]]:
    """Return the values that a legend shows, each with its text."""
    entries: list[tuple[Any, str]]
    if variable.categories is None:
        entries = [(value, _number_text(value)) for value in reversed(_ticks(variable, steps))]
    else:
        entries = list(variable.categories.items())
        if len(others := entries[len(_CATEGORIES) :]) > 1:
            entries[len(_CATEGORIES) :] = [(others[0][0], f"{len(others):,} others")]
    if any(value is None for value in variable.values):
        entries.append((None, "no value"))
    return entries


def _ticks(variable: Variable, steps: int) -> list[float]:
    """Return the least and the greatest value, and some round values between them."""
    numbers = variable.numbers
    distinct = np.unique(numbers[~np.isnan(numbers)])
    whole = bool((distinct == distinct.round()).all())
    if len(distinct) <= (2 * steps if whole else 2):
        return [float(value) for value in distinct]
    low, high = _range(variable)
    if _is_skewed(variable):
        shares = np.linspace(0, 1, steps + 1)[1:-1] ** 2
        digits = 1 if low < high / 20 else 2
        between = [float(f"{low + share * (high - low):.{digits}g}") for share in shares]
        margin = 0.01
    else:
        locator = MaxNLocator(steps, steps=[1, 2, 5, 10], integer=whole)
        between, margin = list(locator.tick_values(low, high)), 0.1
    inner = {round(value) if whole else value for value in between}
    return [low, *sorted(v for v in inner if margin < _share(v, low, high) < 0.9), high]


def _number_text(value: Any) -> str:
    number = float(value)
    if abs(number) < 1e15 and (number.is_integer() or abs(number) >= 1000):
        return f"{round(number):,}"
    return f"{number:.{4 if abs(number) >= 1 else 3}g}"
