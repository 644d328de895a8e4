"""The `life-table` analysis: the early survival that a lake's stock needs, overall and in two regimes."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from core.analysis import Analysis, Progress, Result
from core.dataset import Dataset
from core.groups import first_with_result, left_out, of_group
from core.growth.fitting import estimate
from core.growth.lengths import YearlySize, comparable_lengths, size_by_year
from core.growth.life_history import LifeHistory, life_history
from core.growth.life_options import LifeTableOptions
from core.growth.periods import MIN_PERIOD, shift_year
from core.i18n import N_
from core.messages import InputError, Message, caveat, note, phrase
from core.options import MAX_SEED, Span
from core.statistics import Estimate

REGIMES = {"abundant": N_("Abundant"), "sparse": N_("Sparse")}


@dataclass(frozen=True, eq=False)
class Regime:
    name: str  # a key of REGIMES
    years: tuple[int, ...]
    history: LifeHistory


@dataclass(frozen=True, eq=False)
class Regimes:
    found: tuple[Regime, ...]  # abundant first; fewer than two if one gave no life table
    yearlings: YearlySize | None  # total length at 1+
    caveats: tuple[Message, ...]

    @property
    def prem_s_ratio(self) -> Estimate | None:
        """The abundant regime's premS over the sparse one's."""
        if len(self.found) < 2:
            return None
        abundant, sparse = (regime.history for regime in self.found)
        has_draws = len(abundant.prem_s_draws) and len(sparse.prem_s_draws)
        draws = abundant.prem_s_draws / sparse.prem_s_draws if has_draws else np.empty(0)
        return estimate(np.r_[abundant.prem_s.value / sparse.prem_s.value, draws])


@dataclass(frozen=True, kw_only=True, eq=False)
class LifeTable(Result):
    lake: str
    history: LifeHistory
    regimes: Regimes

    def as_json(self) -> dict[str, Any]:
        ages = [
            {
                "age": row.age,
                "length": row.length.value,
                "female_eggs": row.female_eggs.value,
                "survivorship": row.survivorship.value,
                "egg_share": row.egg_share.value,
            }
            for row in self.history.rows
        ]
        regimes = [
            {"name": one.name, "years": one.years, **one.history.as_json()} for one in self.regimes.found
        ]
        return {"lake": self.lake, **self.history.as_json(), "ages": ages, "regimes": regimes}


def analyse_life_table(data: Dataset, options: LifeTableOptions) -> Iterator[LifeTable | Progress]:
    """Estimate the early survival that keeps a stock steady, from its growth and adult survival.

    Age i is in growing seasons, so age 2 is 1+. L(i) is total length in mm from the growth curve, mS =
    exp(−Z) is adult survival a year, and m is the age at first spawning. With the default constants:

        f(i) = 0.000583 L(i)^3.0626                       eggs of one female, half of them female
        premS = 1 / Σ mS^(i − m) f(i) / 2, over i ≥ m     survival from egg to first spawning
        firstS = premS / mS^(m − 1)                       survival from egg to the first autumn

    The intervals combine independent draws of growth and of Z. The table is also made for the abundant and
    the sparse years separately.

    Assumes a steady stock, the same survival at every age after the first autumn, spawning every year from
    age m, and one relation of eggs to length in all lakes. The intervals leave out errors in these.

    Source: Marjomäki et al. (2024).
    """
    fish = data.fish
    lakes = Dataset(fish=fish).lakes or data.lakes[:1] or ("",)
    lake, history, choice = yield from first_with_result(
        lakes, lambda lake: life_history(fish[fish["lake"] == lake], options)
    )
    yield Progress(0.5)
    regimes = _regimes(fish[fish["lake"] == lake], options)
    # A failure in regimes that the user asked for belongs to the whole result.
    asked = regimes.caveats if options.abundant_years or options.sparse_years else ()
    assumed = note(
        "steady_state",
        "The table assumes a steady stock and one length-to-eggs line for all lakes. "
        "The intervals leave out both uncertainties.",
    )
    yield LifeTable(
        lake=lake,
        history=history,
        regimes=replace(regimes, caveats=(*choice[:1], *regimes.caveats)),
        caveats=(*choice, *history.caveats, *asked, assumed),
    )


def _regimes(fish: pd.DataFrame, options: LifeTableOptions) -> Regimes:
    yearlings = size_by_year(comparable_lengths(fish, options.fork_factor)[0], "length")
    try:
        rows, caveats = _split(fish["year"], yearlings, options)
    except InputError as error:
        return Regimes((), yearlings, (replace(error.message, severity="warning"),))
    found = []
    for place, (name, label) in enumerate(REGIMES.items()):
        part = fish[rows[place]]
        try:
            if part.empty:
                raise InputError("empty_regime", "No fish were sampled in those years.")
            # The regimes' draws must be independent of each other.
            history = life_history(part, replace(options, seed=(options.seed + place + 1) % MAX_SEED))
        except InputError as error:
            caveats.append(left_out(phrase(label), error))
        else:
            found.append(Regime(name, tuple(np.unique(part["year"]).astype(int).tolist()), history))
            caveats += [
                of_group(phrase(label), one)
                for one in history.caveats
                if one.severity != "note" or one.code.startswith("typed")
            ]
    return Regimes(tuple(found), yearlings, tuple(caveats))


def _split(
    year: pd.Series, yearlings: YearlySize | None, options: LifeTableOptions
) -> tuple[tuple[pd.Series, pd.Series], list[Message]]:
    """The rows of the abundant and of the sparse regime."""
    abundant, sparse = options.abundant_years, options.sparse_years
    if abundant and sparse:
        if abundant.first <= sparse.last and sparse.first <= abundant.last:
            raise InputError("regimes_overlap", "The abundant and the sparse years overlap.")
        return (year.between(*abundant), year.between(*sparse)), []
    if abundant:
        return (year.between(*abundant), _outside(year, abundant)), []
    if sparse:
        return (_outside(year, sparse), year.between(*sparse)), []
    if yearlings is None or (shift := shift_year(yearlings)) is None:
        raise InputError(
            "too_few_years_for_regimes",
            "Splitting the years needs fish of age 1+ measured in at least {years} years. "
            "You can also give the years yourself.",
            years=2 * MIN_PERIOD,
        )
    later = yearlings.years >= shift
    shrank = yearlings.means[later].mean() < yearlings.means[~later].mean()
    chosen = caveat(
        "regimes_from_data",
        "The years were split at {year}, where the length at 1+ shifts most, "
        "and the period of smaller fish is "
        "called abundant. Such a split always shows some difference; give the years if you know them.",
        year=shift,
    )
    return ((year >= shift, year < shift) if shrank else (year < shift, year >= shift)), [chosen]


def _outside(year: pd.Series, span: Span) -> pd.Series:
    return (year < span.first) | (year > span.last)


ANALYSIS = Analysis(LifeTableOptions, analyse_life_table)
