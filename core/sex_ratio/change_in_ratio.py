"""D from the change in the sex ratio between years, and the trend in that ratio (Hoenig 1995)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import bdtr

from core.analysis import Analysis, Interval, Result
from core.dataset import Dataset
from core.i18n import N_
from core.messages import Message, MissingData, caveat, note
from core.options import Options, Span
from core.samples.counts import (
    ADULT_AGES,
    FEMALE,
    MALE,
    UNSEXED,
    Counts,
    Yearly,
    ages_option,
    has_age,
    is_whole,
    table_caveats,
    undated_note,
)
from core.sex_ratio.extra_mortality import count_sexed
from core.sex_ratio.logistic import fit_logistic
from core.sex_ratio.sexed import sexed_fish, totals_by
from core.statistics import UPPER, Estimate, Floats, fit_line, log_positive, ratio
from core.system.checkpoints import checkpoint


@dataclass(frozen=True, kw_only=True)
class ChangeOptions(Options):
    ages: Span | None = ages_option(
        None, N_("Ages"), N_("The ages that the gear catches fully. By default all ages from 1.")
    )


@dataclass(frozen=True)
class RatioYear:
    lake: str
    year: int
    females: float
    males: float
    males_per_female: float


@dataclass(frozen=True)
class YearPair:
    """A year and the next."""

    lake: str
    year: int
    survival_ratio: float  # Sm/Sf; without the new recruits where ages are known
    with_recruits: float  # the same from all fish, which is biased
    d: float = math.nan  # these need ages
    se: float = math.nan
    ci: Interval | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class ChangeResult(Result):
    years: tuple[RatioYear, ...]
    pairs: tuple[YearPair, ...]
    has_ages: bool
    cohorts: Estimate | None  # D over all the year classes
    trend: Estimate | None  # the yearly change in ln(males per female)

    @property
    def median_males_per_female(self) -> float:
        return _median([year.males_per_female for year in self.years])

    @property
    def median_survival_ratio(self) -> Estimate:
        """With an interval from the scatter between the pairs, which needs six of them."""
        values = np.array([pair.survival_ratio for pair in self.pairs])
        values = np.sort(values[np.isfinite(values)])
        outside = np.count_nonzero(bdtr(np.arange(values.size), values.size, 0.5) <= 1 - UPPER)
        ci = (float(values[outside - 1]), float(values[-outside])) if outside else None
        return Estimate(_median(values.tolist()), ci=ci)

    def as_json(self) -> dict[str, Any]:
        return {
            "years": self.years,
            "pairs": self.pairs,
            "median_males_per_female": self.median_males_per_female,
            "median_survival_ratio": self.median_survival_ratio.value,
            "median_survival_ratio_ci": self.median_survival_ratio.ci,
            "cohorts": self.cohorts.as_json("d") if self.cohorts else None,
            "trend": self.trend.as_json("slope") if self.trend else None,
        }


def _median(values: list[float]) -> float:
    known = [value for value in values if math.isfinite(value)]
    return float(np.median(known)) if known else math.nan


def change_in_ratio(data: Dataset, options: ChangeOptions) -> ChangeResult:
    """Estimate D = Z(male) − Z(female) from the change in the sex ratio between consecutive years.

    With R1 and R2 the females per male among the same year classes in one year and the next:

        D = ln(R2 / R1), with SE = √(Σ 1 / count) over the four counts
        Sm / Sf = R1 / R2, the ratio of the sexes' survival

    All years together give D by a logistic regression with one intercept for each year class. The trend is
    the least-squares slope of ln(males per female) on year, within lakes. Without ages the new recruits
    cannot be left out, so there is no D, and Sm / Sf is biased towards 1.

    Assumes that the ratio of the sexes' catchabilities stays the same from year to year, and that the ages
    used are fully recruited. The catchabilities need not be equal or constant.

    Source: Hoenig (1995), equations 12 to 14. Checked against its Table 1.
    """
    fish, caveats = sexed_fish(data.fish, options.ages)
    if undated := fish["count"][fish["year"].isna()].sum():
        caveats.append(undated_note(undated))
    fish = fish[fish["year"].notna()]
    totals = totals_by(fish, ["lake", "year"])
    totals = totals[totals["female"] + totals["male"] > 0]
    if totals["year"].nunique() < 2:
        raise MissingData("no_years", "This needs females and males counted in two years or more.")
    years = tuple(
        RatioYear(lake, int(year), females, males, float(ratio(males, females)))
        for lake, year, females, males in totals.itertuples(index=False)
    )
    counts = None
    if fish["age"][has_age(fish) & ~fish["plus_group"]].floordiv(1).nunique() > 1:
        counts = count_sexed(data.fish).within(options.ages or ADULT_AGES).trimmed()
    lakes = list(counts.yearly()) if counts else []
    pairs = tuple(_pairs(years, {lake.lake: lake for lake in lakes}, is_counted=is_whole(fish["count"])))
    return ChangeResult(
        years=years,
        pairs=pairs,
        has_ages=counts is not None,
        cohorts=_year_class_d(lakes) if counts and counts.is_counted and counts.total else None,
        trend=_trend(totals),
        caveats=(*_caveats(years, pairs, counts), *caveats),
    )


def _pairs(years: tuple[RatioYear, ...], aged: dict[str, Yearly], *, is_counted: bool) -> Iterator[YearPair]:
    by_year = {(year.lake, year.year): year for year in years}
    for first in years:
        if (second := by_year.get((first.lake, first.year + 1))) is None:
            continue
        checkpoint()
        biased = math.exp(-_log_change(np.array([[one.females, one.males] for one in (first, second)])))
        if not aged:
            yield YearPair(first.lake, first.year, biased, biased)
            continue
        cells = _same_year_classes(aged.get(first.lake), first.year)
        d = Estimate.from_se(_log_change(cells), np.sqrt(ratio(1, cells).sum()) if is_counted else math.nan)
        yield YearPair(first.lake, first.year, math.exp(-d.value), biased, d.value, d.se, d.ci)


def _log_change(cells: Floats) -> float:
    """ln(R2/R1) from counts [year, sex]; NaN if one is zero."""
    log_ratios = log_positive(cells[:, FEMALE]) - log_positive(cells[:, MALE])
    return float(log_ratios[1] - log_ratios[0])


def _same_year_classes(lake: Yearly | None, year: int) -> Floats:
    """Counts [year, sex] of the year classes that are in range both in `year` and in the next."""
    if lake is None or not np.isin([year, year + 1], lake.years).all():
        return np.zeros((2, UNSEXED))
    row = int(np.searchsorted(lake.years, year))
    cells = np.array([lake.n[row, :-1, :UNSEXED], lake.n[row + 1, 1:, :UNSEXED]])
    return cells[:, ~np.isnan(cells).any((0, 2))].sum(1)


def _year_class_d(lakes: list[Yearly]) -> Estimate | None:
    """The logistic fit with one intercept for each year class of each lake."""
    tables = []
    for lake in lakes:
        ages = np.arange(lake.n.shape[1])
        classes, row = np.unique(lake.years[:, None] - ages, return_inverse=True)
        cells = np.zeros((classes.size, *lake.n.shape[1:]))
        cells[row.reshape(-1, ages.size), ages] = lake.n
        tables.append(cells)
    cells = np.concatenate(tables)
    return fit_logistic(cells[..., FEMALE], cells[..., MALE]).estimate


def _trend(totals: pd.DataFrame) -> Estimate | None:
    """Least squares of the log ratio on year, within lakes. Every year has the same weight."""
    points = totals.assign(log_ratio=log_positive(ratio(totals["male"], totals["female"])))
    points = points.dropna(subset="log_ratio")
    columns = ["year", "log_ratio"]
    centred = points[columns] - points.groupby("lake", observed=True)[columns].transform("mean")
    line = fit_line(centred["year"], centred["log_ratio"])
    df = len(points) - points["lake"].nunique() - 1
    if line is None or df < 1:
        return None
    return Estimate.from_se(line.slope, line.slope_se * math.sqrt(line.df / df), df)


def _caveats(
    years: tuple[RatioYear, ...], pairs: tuple[YearPair, ...], counts: Counts | None
) -> Iterator[Message]:
    if counts is None:
        yield caveat(
            "recruits_not_removed",
            "Without ages the new recruits cannot be left out, so the survival ratio is biased towards 1 "
            "and gives no D: in a steady stock it is 1 whatever the mortality.",
        )
    else:
        yield from (message for message in table_caveats(counts) if message.code != "blank_counts")
    if not pairs:
        yield caveat("no_pairs", "No two samples are from consecutive years, so there are no pairs.")
    if empty := sorted({pair.year for pair in pairs if math.isnan(pair.survival_ratio)}):
        yield note(
            "empty_pairs",
            "The pairs that start in these years lack one sex, and are left out: {years}.",
            years=tuple(empty),
        )
    if one_sex := sorted({year.year for year in years if not (year.females and year.males)}):
        yield note(
            "one_sex", "Years with only one sex are left out of the trend: {years}.", years=tuple(one_sex)
        )


ANALYSIS = Analysis(ChangeOptions, change_in_ratio)
