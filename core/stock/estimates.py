"""What either method of assessment gives, on the log scale."""

from dataclasses import dataclass
from typing import Literal, Self

import numpy as np

from core.statistics import Floats, normal_quantile

LEVEL = 0.8
Z_80 = normal_quantile((1 + LEVEL) / 2)
Method = Literal["catch_at_age", "catch_survey", "index"]


@dataclass(frozen=True)
class Range:
    """A value and its 80 % interval."""

    value: float
    low: float
    high: float

    @classmethod
    def of_log(cls, mean: float, sd: float, shift: float = 0.0) -> Self | None:
        """`shift` moves the interval's centre away from the value."""
        if not np.isfinite(mean + sd):
            return None
        ends = [mean, min(mean, mean + shift - Z_80 * sd), max(mean, mean + shift + Z_80 * sd)]
        return cls(*np.exp(ends).tolist())

    def times(self, factor: float) -> "Range":
        return Range(self.value * factor, self.low * factor, self.high * factor)


@dataclass(frozen=True, eq=False)
class Logs:
    """The mean and SD of a log, by year, ending with next season. NaN is not known."""

    mean: Floats
    sd: Floats


@dataclass(frozen=True, eq=False)
class Mortality:
    """Yearly rates of the adults, by year."""

    z: Floats
    z_sd: Floats
    m: float


@dataclass(frozen=True, eq=False)
class Estimates:
    method: Method
    spawners: Logs  # relative to their mean
    year_classes: Logs
    # For each year, the log of the lake's main index as forecast from the years before, and what it then was.
    forecasts: Logs
    observed: Floats
    stretch: float = 0.0  # the truth lies this share further from the mean than the values: hyperstability
    mortality: Mortality | None = None
    mean_spawners_kg: Range | None = None  # over the range of M, for the catch that is on file
    effort_response: float = 0.0  # how the log of next season's catch rate goes with the log of its effort
