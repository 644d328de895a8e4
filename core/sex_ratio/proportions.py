"""The second published method in full: female shares by age, and D as observed and as adjusted."""

import math
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
import pandas as pd

from core.i18n import plural
from core.messages import Message, MissingData, note
from core.options import Span
from core.samples.counts import OLDEST_AGE
from core.sex_ratio import published
from core.statistics import Estimate, Floats, known_mean, known_variance, percentile_interval, ratio, t_p

PAPER_STARTS = (None, 0.5, 0.6)  # the female share at the first age: as observed, and two assumptions


@dataclass(frozen=True, eq=False)
class Proportions:
    """The arrays run over the ages from 1, with NaN where an age has no fish."""

    female: Floats  # the plain mean over the units
    se: Floats
    n: Floats  # units
    ages: Span  # those that D is fitted to
    start: float | None
    fits: dict[float | None, Estimate | None]  # D for each assumed start

    @property
    def d(self) -> Estimate | None:
        return self.fits[self.start]

    @property
    def all_ages(self) -> Floats:
        return np.arange(1.0, self.female.size + 1)

    @property
    def p(self) -> Floats:
        """Two-sided t tests against a half."""
        return t_p(ratio(self.female - 0.5, self.se), self.n - 1)

    def adjusted(self, start: float | None) -> Floats:
        """The shares as they would be with this start; NaN below the first age used."""
        skipped = self.ages.first - 1
        return np.append(np.full(skipped, np.nan), published.adjusted(self.female[skipped:], start))

    def predicted(self, start: float | None) -> Floats:
        if (d := self.fits[start]) is None:
            return np.full(self.female.size, np.nan)
        first = self.female[self.ages.first - 1] if start is None else start
        return published.predicted_shares(first, d.value, self.all_ages - self.ages.first)

    def with_intervals(self, draws: Floats) -> Self:
        """Add intervals from bootstrap draws of the mean shares, [draw, age]."""
        fits = {
            start: d and replace(d, ci=percentile_interval(published.proportions_d(draws, self.ages, start)))
            for start, d in self.fits.items()
        }
        return replace(self, fits=fits)

    def as_json(self) -> dict[str, Any]:
        def fit_json(d: Estimate | None) -> dict[str, Any]:
            return {"d": d.value if d else None, "ci": d.ci if d else None}

        rows = zip(self.all_ages, self.female, self.se, self.n, self.p, strict=True)
        return {
            **fit_json(self.d),
            "by_age": [
                {"age": int(age), "female": female, "se": se, "n": None if math.isnan(n) else int(n), "p": p}
                for age, female, se, n, p in rows
                if not math.isnan(female)
            ],
            "by_start": [{"start_female": start, **fit_json(d)} for start, d in self.fits.items()],
        }


def _fit(female: Floats, se: Floats, n: Floats, ages: Span, start: float | None) -> Proportions:
    values = {one: float(published.proportions_d(female, ages, one)) for one in (*PAPER_STARTS, start)}
    fits = {one: None if math.isnan(d) else Estimate(d) for one, d in values.items()}
    return Proportions(female, se, n, ages, start, fits)


def _over_units(shares: Floats) -> tuple[Floats, Floats, Floats]:
    n = np.isfinite(shares).sum(0).astype(float)
    return known_mean(shares, 0), np.sqrt(ratio(known_variance(shares, 0), n)), n


def proportions_of_units(counts: Floats, ages: Span, start: float | None) -> Proportions:
    """From counts [unit, age from 1, sex]."""
    return _fit(*_over_units(published.female_shares(counts)), ages, start)


def proportions_of_table(
    table: pd.DataFrame, ages: Span, start: float | None, rng: np.random.Generator
) -> tuple[Proportions, list[Message]]:
    """From a ready table of female shares by age. Several rows for one age are its units."""
    rows = table[table["age"].between(1, OLDEST_AGE) & table["female"].between(0, 1)]
    if rows.empty:
        raise MissingData("no_shares", "The table has no female share for any age of 1 or more.")
    age = rows["age"].to_numpy().astype(int) - 1
    unit = rows.groupby(age).cumcount().to_numpy()
    cells = np.full((3, unit.max() + 1, age.max() + 1), np.nan)
    cells[:, unit, age] = rows[["female", "se", "n"]].to_numpy().T
    female, se, n = _over_units(cells[0]) if unit.any() else cells[:, 0]
    fit = _fit(female, se, n, ages, start)
    notes = [note("shares_only", "A table of shares allows only the proportions method.")]
    if len(rows) < len(table):
        notes.append(
            note(
                "share_rows",
                plural(
                    "{rows} row has no female share or is under age 1, and is left out.",
                    "{rows} rows have no female share or are under age 1, and are left out.",
                ),
                rows=len(table) - len(rows),
            )
        )
    used = slice(ages.first - 1, ages.last)
    if np.isnan(se[used][np.isfinite(female[used])]).any():
        return fit, [*notes, note("no_share_errors", "Without standard errors there is no interval.")]
    draws = np.clip(female + se * rng.standard_normal((published.BOOTSTRAP_DRAWS, female.size)), 0, 1)
    independent = note(
        "independent_ages", "The interval comes from the standard errors, taking the ages as independent."
    )
    return fit.with_intervals(draws), [*notes, independent]
