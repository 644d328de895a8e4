"""Z for single years and single year classes of one lake."""

from dataclasses import dataclass

import numpy as np

from core.mortality import catch_curves, cohorts
from core.samples.counts import Counts, Ints
from core.statistics import Estimate, Floats

_AGES_FOR_A_CLASS = 3


@dataclass(frozen=True)
class YearZ:
    year: int
    fish: float
    curve: Estimate | None  # that year's own catch curve: Chapman-Robson, or for rates the regression
    to_next_year: float  # following the year classes; NaN if that cannot be done


@dataclass(frozen=True, eq=False)
class YearClass:
    hatched: int
    ages: Ints
    abundance: Floats
    z: Estimate | None


def by_year(counts: Counts) -> tuple[YearZ, ...]:
    rows = []
    for lake in counts.yearly():
        fish = lake.n.sum(-1)
        pairs = np.append(cohorts.pair_z(cohorts.abundance(fish, lake.effort), lake.years), np.nan)
        for year, by_age, pair in zip(lake.years, fish, pairs, strict=True):
            curve = _year_curve(by_age, is_counted=counts.is_counted)
            rows.append(YearZ(int(year), float(np.nansum(by_age)), curve, float(pair)))
    return tuple(rows)


def _year_curve(by_age: Floats, *, is_counted: bool) -> Estimate | None:
    line = catch_curves.regression(by_age)
    if line is None or line.value <= 0:
        return None
    if by_age.size == 2:
        return catch_curves.two_age_ratio(by_age, is_counted=is_counted)
    return catch_curves.chapman_robson(by_age).estimate if is_counted else line


def by_year_class(counts: Counts) -> tuple[YearClass, ...]:
    """Each year class caught at two ages or more, with the regression on its own curve from three."""
    classes = []
    for lake in counts.yearly():
        abundance = cohorts.abundance(lake.n.sum(-1), lake.effort)
        hatched = lake.years[:, None] - counts.ages
        for year in np.unique(hatched):
            cells = np.nonzero((hatched == year) & (abundance > 0))
            if cells[1].size < 2:
                continue
            curve = np.full(counts.ages.size, np.nan)
            curve[cells[1]] = abundance[cells]
            z = catch_curves.regression(curve) if cells[1].size >= _AGES_FOR_A_CLASS else None
            falls = z is not None and z.value > 0
            classes.append(
                YearClass(int(year), counts.ages[cells[1]], abundance[cells], z if falls else None)
            )
    return tuple(classes)
