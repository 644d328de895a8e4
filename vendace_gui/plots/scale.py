"""Where an axis begins and ends, where its ticks fall and how its values are written."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from core.i18n import format_value
from vendace_gui.presenters.charts import Axis

Floats = NDArray[np.float64]
_MARGIN = 0.05


@dataclass(frozen=True)
class Scale:
    """A position is the value itself, or its logarithm on a log axis."""

    axis: Axis

    def positions(self, values: ArrayLike) -> Floats:
        """NaN for what cannot be placed."""
        numbers = np.atleast_1d(np.asarray(values, dtype=float))
        if self.axis.log:
            numbers = np.log10(np.where(numbers > 0, numbers, np.nan))
        return np.where(np.isfinite(numbers), numbers, np.nan)

    def limits(self, positions: list[Floats]) -> tuple[float, float]:
        if self.axis.names:
            return -0.6, len(self.axis.names) - 0.4
        first, last = self.positions(np.array([self.axis.low, self.axis.high], dtype=float))
        known = np.concatenate([*positions, [first, last]])
        known = known[~np.isnan(known)]
        low, high = (known.min(), known.max()) if known.size else (0.0, 1.0)
        is_flat = high - low <= 1e-9 * abs(high)
        margin = (1.0 if self.axis.whole else abs(high) / 10 or 0.5) if is_flat else (high - low) * _MARGIN
        low, high = low - margin if np.isnan(first) else first, high + margin if np.isnan(last) else last
        return float(low), float(high if high > low else low + 1)

    def ticks(self, low: float, high: float, most: int) -> list[tuple[float, str]]:
        """Up to about `most` round positions, each with its text."""
        if self.axis.names:
            return [(float(place), name) for place, name in enumerate(self.axis.names)]
        if self.axis.log:
            values = _log_ticks(low, high, most)
            return [(math.log10(value), self._tick_text(value, value)) for value in values]
        step = _round_step((high - low) / most)
        step = max(step, 1.0) if self.axis.whole else step
        return [(value, self._tick_text(value, step)) for value in _multiples(step, low, high)]

    def text(self, position: float) -> str:
        """The value at a position, as shown on hover."""
        value = 10**position if self.axis.log else position
        if self.axis.names and 0 <= round(value) < len(self.axis.names):
            return self.axis.names[round(value)]
        if self.axis.percent:
            return format_value(value, ".1%")
        if self.axis.whole:
            return format_value(round(value, 1))
        return format_value(value, ",.0f" if abs(value) >= 1000 else ".3g")

    def _tick_text(self, value: float, step: float) -> str:
        step *= 100 if self.axis.percent else 1
        decimals = max(0, -math.floor(math.log10(step) + 1e-9))
        if self.axis.log and not math.isclose(round(step, decimals), step):
            decimals += 1
        if self.axis.percent:
            return format_value(value, f".{decimals}%")
        is_year_like = self.axis.whole and abs(value) < 10_000
        return format_value(value, f"{'' if is_year_like else ','}.{decimals}f")


def _round_step(at_least: float) -> float:
    power = 10.0 ** math.floor(math.log10(at_least))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= at_least * (1 - 1e-9))


def _multiples(step: float, low: float, high: float) -> list[float]:
    return [count * step for count in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]


def _log_ticks(low: float, high: float, most: int) -> list[float]:
    powers = range(math.floor(low), math.ceil(high) + 1)
    for factors in ((1, 2, 5), (1, 3), (1,)):
        values = [
            f * 10.0**power for power in powers for f in factors if low <= power + math.log10(f) <= high
        ]
        if len(values) <= most + 1:
            break
    if len(values) < 3 and high - low < 1:
        values = _multiples(_round_step((10**high - 10**low) / most), 10**low, 10**high)
    return values[:: math.ceil(len(values) / (most + 1)) or 1]
