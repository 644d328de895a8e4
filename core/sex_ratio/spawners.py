"""The spawning stock year by year: its mean age, and the females per male that its ages imply."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from core.analysis import Analysis, Result
from core.dataset import Dataset
from core.i18n import N_
from core.messages import Message, MissingData, caveat, note
from core.options import Options, linked, option
from core.samples.blanks import with_blanks_estimated
from core.samples.counts import (
    ADULT_AGES,
    FEMALE,
    FEW_FISH,
    MALE,
    Counts,
    Yearly,
    count_fish,
    one_sex_caveats,
    undated_note,
)
from core.samples.indices import IndexOptions, with_logbook_series
from core.sex_ratio.extra_mortality import SexMortalityOptions, lake_d
from core.sex_ratio.published import predicted_shares
from core.statistics import Estimate, Floats, ratio

PUBLISHED_D = 0.37  # from Järvi's samples, with half of age 1 female


@dataclass(frozen=True, kw_only=True)
class SpawnerOptions(Options):
    d: float | None = option(
        None,
        N_("Extra male mortality"),
        unit=N_("per year"),
        help=N_("D = Z(male) − Z(female). By default the lake's own, or else the published 0.37."),
        low=-3,
        high=3,
        advanced=True,
    )
    start_female: float = option(
        0.5,
        N_("Females at age 1"),
        low=0.01,
        high=0.99,
        percent=True,
        advanced=True,
        help=N_("The share of females in a year class before the sexes begin to die at different rates."),
    )
    limit: float = option(2.0, N_("Flag years above"), unit=N_("females per male"), low=0.1, high=100)
    sexes: SexMortalityOptions = linked("sex-mortality", SexMortalityOptions)
    indices: IndexOptions = linked("indices", IndexOptions)


@dataclass(frozen=True)
class SpawnerYear:
    lake: str
    year: int
    n: float  # fish of age 1 and older
    mean_age: float
    females_per_male: float
    ci: tuple[float, float] | None  # over the interval of the lake's own D
    observed: float  # NaN without sexed males
    flagged: bool


@dataclass(frozen=True, kw_only=True, eq=False)
class SpawnerResult(Result):
    years: tuple[SpawnerYear, ...]
    d: Mapping[str, Estimate]  # by lake
    limit: float
    series: pd.DataFrame  # stock and recruits, to draw beside them

    def as_json(self) -> dict[str, Any]:
        return {
            "years": self.years,
            "lakes": [{"lake": lake, **d.as_json("d")} for lake, d in self.d.items()],
        }


def spawner_ratio(data: Dataset, options: SpawnerOptions) -> SpawnerResult:
    """Estimate each year's mean age of the spawners, and the females per male that their ages imply.

    With n(a) fish of age a ≥ 1 in the year's samples, and the female share s at age 1:

        p(a) / (1 − p(a)) = s / (1 − s) × exp(D (a − 1))
        females per male = Σ n(a) p(a) / Σ n(a) (1 − p(a))

    The ratio is predicted, because one year's sample holds too few old fish to show it reliably. D is the
    value given, or else the lake's logistic estimate, or else the published 0.37. The interval reflects only
    the uncertainty of the lake's own D.

    Assumes that all fish of age 1 and older spawn, that the samples show their true ages, and that D and s
    are the same in all years.

    Source: Marjomäki, Valkeajärvi & Karjalainen (2023), Figure 3.
    """
    counts = count_fish(data.fish)
    adults = replace(counts, plus_age=None).within(ADULT_AGES)
    lakes = sorted(adults.yearly(), key=lambda lake: data.lakes.index(lake.lake))
    own = {one.lake: lake_d(data.of_lake(one.lake), options.sexes) for one in lakes if options.d is None}
    assumed = Estimate(PUBLISHED_D if options.d is None else options.d)
    d = {lake.lake: own.get(lake.lake) or assumed for lake in lakes}
    years = tuple(year for lake in lakes for year in _lake_years(lake, adults, d[lake.lake], options))
    if not years:
        raise MissingData("no_spawners", "This needs fish of age 1 or older, with a date or a year.")
    series = with_logbook_series(data, options.indices).series
    return SpawnerResult(
        years=years,
        d=d,
        limit=options.limit,
        series=series[series["name"].isin(["stock", "recruits"]) & series["year"].notna()],
        caveats=(*one_sex_caveats(data.fish), *_caveats(years, adults, own, counts.plus_age)),
    )


def _lake_years(lake: Yearly, adults: Counts, d: Estimate, options: SpawnerOptions) -> Iterator[SpawnerYear]:
    complete = with_blanks_estimated(lake.n.reshape(len(lake.n), -1)).reshape(lake.n.shape)
    fish, by_sex = complete.sum(-1), complete.sum(1)
    totals = fish.sum(-1)

    def females_per_male(value: float) -> Floats:
        share = predicted_shares(options.start_female, value, adults.ages - 1.0)
        return ratio(fish @ share, fish @ (1 - share))

    expected = females_per_male(d.value)
    ends = [females_per_male(end) for end in d.ci or ()]
    for index in np.flatnonzero(totals):
        yield SpawnerYear(
            lake=lake.lake,
            year=int(lake.years[index]),
            n=float(np.nansum(lake.n[index])),
            mean_age=float(fish[index] @ adults.ages / totals[index]),
            females_per_male=float(expected[index]),
            ci=(float(ends[0][index]), float(ends[1][index])) if ends else None,
            observed=float(ratio(by_sex[index, FEMALE], by_sex[index, MALE])),
            flagged=bool(expected[index] > options.limit),
        )


def _caveats(
    years: tuple[SpawnerYear, ...], adults: Counts, own: Mapping[str, Estimate | None], plus_age: int | None
) -> Iterator[Message]:
    if lacking := tuple(lake for lake, d in own.items() if d is None):
        if len(own) == 1:
            yield note("published_d", "The data give no D, so the published {d} is used.", d=PUBLISHED_D)
        else:
            yield note(
                "published_d", "The published D of {d} is used for: {lakes}.", d=PUBLISHED_D, lakes=lacking
            )
    if adults.is_counted and (small := sum(year.n < FEW_FISH for year in years)):
        yield caveat(
            "few_fish",
            "In {small} of the {all} years there are under {least} fish, so those years are a rough guide.",
            least=FEW_FISH,
            small=small,
            all=len(years),
        )
    if any(year.flagged for year in years):
        yield note(
            "allee_hypothesis",
            "That a shortage of males harms reproduction (an Allee effect) is a hypothesis of "
            "Marjomäki et al. (2023), not a finding.",
        )
    if plus_age is not None:
        yield note(
            "plus_group", "The plus group counts as age {age}, which lowers the mean age.", age=plus_age
        )
    if np.isnan(adults.n).any():
        yield caveat("blank_counts", "Blank counts are left out of each year's ages.")
    if adults.undated:
        yield undated_note(adults.undated)
    yield from adults.caveats


ANALYSIS = Analysis(SpawnerOptions, spawner_ratio)
