"""From the rows of the series table to one value a year."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from core.i18n import N_, plural
from core.messages import InputError, Message, phrase
from core.statistics import Floats

MAX_YEARS = 500
STAGES = {
    "recruits": N_("Recruits"),
    "stock": N_("Spawning stock"),
    "larvae": N_("Larvae"),
    "catch": N_("Catch"),
    "cpue": N_("Catch per unit effort"),
}


@dataclass(frozen=True, eq=False)
class YearlySeries:
    """One value a year from the first known year to the last, with NaN in the missing ones."""

    first_year: int
    values: Floats

    @property
    def years(self) -> NDArray[np.int64]:
        return self.first_year + np.arange(len(self.values))

    @property
    def last_year(self) -> int:
        return self.first_year + len(self.values) - 1

    @property
    def known(self) -> NDArray[np.bool_]:
        return ~np.isnan(self.values)

    @property
    def missing_years(self) -> tuple[int, ...]:
        return tuple(self.years[~self.known].tolist())

    def at(self, years: ArrayLike) -> Floats:
        """The values in these years, NaN outside the series."""
        positions = np.asarray(years, int) - self.first_year
        inside = (positions >= 0) & (positions < len(self.values))
        return np.where(inside, self.values[np.where(inside, positions, 0)], np.nan)


def yearly_series(years: ArrayLike, values: ArrayLike) -> YearlySeries:
    """Order the values by year. A blank value and an absent year are alike missing."""
    years, values = np.asarray(years, float), np.asarray(values, float)
    given = np.isfinite(values)
    years, values = years[given], values[given]
    if not values.size:
        raise InputError("empty_series", "The series has no values.")
    if undated := np.count_nonzero(np.isnan(years)):
        raise InputError(
            "no_years",
            plural(
                "{count} value has no year. A time series needs a year on every row.",
                "{count} values have no year. A time series needs a year on every row.",
            ),
            count=undated,
        )
    distinct, repeats = np.unique(np.floor(years), return_counts=True)
    if (repeats > 1).any():
        raise InputError(
            "duplicate_years",
            "These years occur more than once: {years}. Keep one value a year, or add a lake column.",
            years=tuple(distinct[repeats > 1][:10].astype(int).tolist()),
        )
    first, last = int(distinct[0]), int(distinct[-1])
    if last - first >= MAX_YEARS:
        raise InputError(
            "series_too_long",
            "The series runs from {first} to {last}, and at most {most} years can be analysed. "
            "Check the years for a typing error.",
            first=first,
            last=last,
            most=MAX_YEARS,
        )
    filled = np.full(last - first + 1, np.nan)
    filled[np.floor(years).astype(int) - first] = values
    return YearlySeries(first, filled)


def rows_by_series(series: pd.DataFrame) -> Iterator[tuple[str, str, Floats, Floats]]:
    """Lake, name, years and values of each series in the table."""
    years, values = series["year"].to_numpy(), series["value"].to_numpy()
    for (lake, name), rows in series.groupby(["lake", "name"], observed=True).indices.items():  # type: ignore[misc]
        yield lake, name, years[rows], values[rows]  # type: ignore[has-type]


def stage_order(name: str) -> tuple[int, str]:
    """Recruits first, then the other known life stages, then the user's own indices."""
    return (list(STAGES).index(name) if name in STAGES else len(STAGES)), name


def series_label(lake: str, name: str) -> Message | str:
    """A series as it is called in messages and titles."""
    stage = phrase(STAGES[name]) if name in STAGES else name
    return phrase("{lake}: {name}", lake=lake, name=stage) if lake else stage
