"""How much the real lake varied from year to year, beside the fitted one, which matches only its averages."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from core.advice.effort_response import main_gear_totals
from core.harvest.history import History
from core.messages import InputError
from core.samples.series import YearlySeries, yearly_series
from core.statistics import Floats, known_mean, known_variance, ratio

_MIN_YEARS = 6
_RANGE = (0.05, 0.5, 0.95)


class Variability(NamedTuple):
    """Coefficients of variation. Each simulated run is read in the same years as the real series."""

    name: str  # "cpue", "stock" or "recruits"
    years: int
    observed: float | None  # None without a series; the simulated values are then of whole runs
    low: float  # nine runs in ten lie between this and `high`
    simulated: float
    high: float

    @property
    def is_understated(self) -> bool:
        return self.observed is not None and self.observed > self.high


def observed_series(series: pd.DataFrame, logbook: pd.DataFrame) -> dict[str, YearlySeries]:
    """The lake's yearly series that are long enough to show how it varies."""
    columns = {}
    for name in ("cpue", "stock", "recruits"):
        rows = series[series["name"] == name]
        columns[name] = rows["year"].to_numpy(), rows["value"].to_numpy()
    if len(totals := main_gear_totals(logbook).groupby("year").sum()):
        columns["cpue"] = totals.index.to_numpy(), (totals["catch"] / totals["effort"]).to_numpy()
    found = {}
    for name, (years, values) in columns.items():
        try:
            yearly = yearly_series(years, values)
        except InputError:
            continue
        if yearly.known.sum() >= _MIN_YEARS and known_mean(yearly.values) > 0:
            found[name] = yearly
    return found


def compare_variability(observed: Mapping[str, YearlySeries], history: History) -> list[Variability]:
    simulated = {
        "cpue": ratio(history.catch, history.effort),
        "stock": history.biomass,
        "recruits": history.recruits,
    }
    rows = []
    for name, runs in simulated.items():
        real = observed[name].values[-len(runs) :] if name in observed else None
        in_years = runs if real is None else runs[-len(real) :][~np.isnan(real)]
        by_run = _cv(in_years)
        by_run = by_run[np.isfinite(by_run)]
        low, middle, high = np.quantile(by_run, _RANGE).tolist() if by_run.size else [np.nan] * 3
        rows.append(
            Variability(name, len(in_years), None if real is None else float(_cv(real)), low, middle, high)
        )
    return rows


def _cv(by_year: Floats) -> Floats:
    return ratio(np.sqrt(known_variance(by_year, axis=0)), known_mean(by_year, axis=0))
