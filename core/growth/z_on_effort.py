"""Natural mortality as what is left of each year's total mortality when the fishing effort is zero."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from core.dataset import Dataset
from core.messages import Message, MissingData, phrase
from core.mortality.cohorts import pair_z
from core.options import Span
from core.samples.counts import has_age
from core.samples.index_options import IndexOptions
from core.samples.indices import indices
from core.statistics import Estimate, Floats, LineFit, fit_line

MIN_PAIRS = 6
MIN_EFFORT_RATIO = 2  # of the greatest effort to the least
_MAX_MARGIN = 1.0  # of the intercept's interval, a year


@dataclass(frozen=True, eq=False)
class ZOnEffort:
    years: Floats  # the first of each pair
    effort: Floats  # between the two samples
    z: Floats
    line: LineFit | None = None
    m: Estimate | None = None
    reason: Message | None = None  # why there is no M


def z_on_effort(data: Dataset, ages: Span | None, options: IndexOptions) -> ZOnEffort:
    """Z = M + q E for one lake, where Z follows the year classes in the logbook's catch rate."""
    years, effort, z = _pairs(data, ages, options) if ages else (np.empty(0),) * 3
    if len(years) < MIN_PAIRS:
        reason = phrase(
            "It needs a logbook and aged fish from {pairs} pairs of consecutive years.", pairs=MIN_PAIRS
        )
        return ZOnEffort(years, effort, z, reason=reason)
    line = fit_line(effort, z)
    if line is None or effort.max() < MIN_EFFORT_RATIO * effort.min():
        return ZOnEffort(years, effort, z, reason=phrase("The effort has varied too little."))
    m = Estimate.from_se(line.intercept, line.slope_se * np.sqrt(np.mean(effort**2)), line.df)
    if line.slope <= 0 or m.value <= 0 or m.ci is None or m.ci[1] - m.value > _MAX_MARGIN:
        return ZOnEffort(years, effort, z, reason=phrase("Z does not follow the effort closely enough."))
    return ZOnEffort(years, effort, z, line, m)


def _pairs(data: Dataset, ages: Span, options: IndexOptions) -> tuple[Floats, Floats, Floats]:
    try:
        (lake,) = indices(data, options).lakes
    except MissingData:
        return (np.empty(0),) * 3
    adults = data.fish[has_age(data.fish) & (data.fish["age"] >= 1)]
    weighed = adults[adults["weight"] > 0]

    def yearly(values: pd.Series) -> Floats:
        return values.groupby(adults["year"]).sum().reindex(lake.years).replace(0, np.nan).to_numpy()

    mean_weight = yearly(weighed["weight"] * weighed["count"]) / yearly(weighed["count"])
    by_age = [
        yearly(adults["count"] * (adults["age"] // 1 == age)) for age in range(ages.first, ages.last + 1)
    ]
    shares = np.nan_to_num(np.transpose(by_age)) / yearly(adults["count"])[:, None]
    shares[np.isin(lake.years, adults["year"][adults["count"].isna()])] = np.nan  # their totals are not known
    z = pair_z(shares * (lake.stock / mean_weight)[:, None], lake.years)
    effort = _effort_between(data.logbook[data.logbook["gear"] == lake.gear], lake.years)
    known = np.isfinite(z + effort)
    return lake.years[:-1][known], effort[known], z[known]


def _effort_between(logbook: pd.DataFrame, years: Floats) -> Floats:
    """A catch rate stands for the middle of its season, so half of each season's effort lies between two."""
    effort = logbook.groupby("year")["effort"].sum().reindex(years).to_numpy()
    return (effort[:-1] + effort[1:]) / 2
