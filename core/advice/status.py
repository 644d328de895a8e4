"""The `status` analysis: every lake's vital signs, each judged by a rule that the user can change."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

import numpy as np

from core.advice.observations import in_autumn
from core.analysis import Analysis, Progress, Result
from core.cycles.blade_test import LEVEL, BladeTest, blade_test
from core.dataset import Dataset
from core.growth.lengths import FORK_TO_TOTAL, comparable_lengths, size_by_year
from core.i18n import N_, plural
from core.memo import memoised
from core.messages import InputError, Message, MissingData, caveat
from core.mortality.total import MortalityOptions, lake_z
from core.options import ByLake, Options, linked, linked_by_lake, option, seed_option
from core.samples.indices import IndexOptions, with_logbook_series
from core.samples.series import YearlySeries, yearly_series
from core.season.decision import Season, SeasonOptions, decide
from core.season.rule import Pressure, State
from core.sex_ratio.spawners import SpawnerOptions, spawner_ratio
from core.statistics import Estimate
from core.stock.assessment import stock
from core.system.pool import for_each

Verdict = Literal["fine", "flagged", "too_little_data"]
LAKES_A_WORKER = 10
_MIN_CYCLE_YEARS = 10  # in fewer, finding no cycle says next to nothing
_flag = partial(option, group=N_("Flag a lake when"))
_enough = partial(option, group=N_("Enough data means"), advanced=True)


@dataclass(frozen=True, kw_only=True)
class StatusOptions(Options):
    most_z: float = _flag(
        1.5,
        N_("Total mortality Z is over"),
        unit=N_("a year"),
        low=0.1,
        high=6,
        help=N_("At 1.5, fishing kills about as many adults as all natural causes in the published model."),
    )
    least_length: float = _flag(
        110.0,
        N_("Length at 1+ is under"),
        unit=N_("mm"),
        low=0,
        high=400,
        help=N_("Small fish mean crowding."),
    )
    most_females: float = _flag(2.0, N_("Females per male are over"), low=0.1, high=100)
    cycle_level: float = _flag(
        LEVEL,
        N_("A cycle's p-value is at most"),
        low=0.001,
        high=0.5,
        help=N_("The chance that good and poor year classes would alternate this long with no real cycle."),
    )
    least_recruitment: float = _flag(
        0.5,
        N_("Recent year classes are under"),
        low=0,
        high=2,
        percent=True,
        help=N_("As a share of the lake's mean."),
    )
    recent_years: int = _flag(3, N_("Years that count as recent"), low=1, high=20)
    least_years: int = _enough(5, N_("Sampled years, at least"), low=1, high=100)
    least_fish: int = _enough(250, N_("Aged adult fish, at least"), low=0, high=100_000)
    most_z_error: float = _enough(
        0.35,
        N_("Standard error of Z, at most"),
        low=0.01,
        high=10,
        help=N_("How far the estimate of total mortality may typically be off by chance."),
    )
    most_years_behind: int = _enough(
        5,
        N_("Years since the last sample, at most"),
        low=0,
        high=200,
        help=N_("Counted from the latest year in all the data."),
    )
    seed: int = seed_option()
    mortality: MortalityOptions = linked("mortality", MortalityOptions)
    spawners: SpawnerOptions = linked("spawner-ratio", SpawnerOptions)
    indices: IndexOptions = linked("indices", IndexOptions)
    season: ByLake[SeasonOptions] = linked_by_lake("season", SeasonOptions)


@dataclass(frozen=True)
class Coverage:
    """How much is known of a lake's adult fish."""

    years: int
    fish: float
    last_year: int | None


@memoised
def coverage(data: Dataset) -> Coverage:
    adults = data.fish[(data.fish["age"] >= 1) & (data.fish["count"] > 0)]
    years = adults["year"].dropna()
    return Coverage(years.nunique(), float(adults["count"].sum()), int(years.max()) if len(years) else None)


def _shortfall(known: Coverage, z: Estimate | None, options: StatusOptions) -> Message | None:
    years = caveat(
        "too_little_data",
        plural(
            "Samples cover {years} year, and at least {least} are needed.",
            "Samples cover {years} years, and at least {least} are needed.",
        ),
        years=known.years,
        least=options.least_years,
    )
    fish = caveat(
        "too_little_data",
        plural(
            "{fish:,.0f} adult fish is aged, and at least {least:,} are needed.",
            "{fish:,.0f} adult fish are aged, and at least {least:,} are needed.",
        ),
        fish=known.fish,
        least=options.least_fish,
    )
    lacks_years, lacks_fish = known.years < options.least_years, known.fish < options.least_fish
    if lacks_years and lacks_fish:
        return caveat("too_little_data", "{years} {fish}", years=years, fish=fish)
    if lacks_years or lacks_fish:
        return years if lacks_years else fish
    if z and z.se > options.most_z_error:
        return caveat(
            "too_little_data",
            "Total mortality is too uncertain: its standard error is {se:.2f} (at most {most} accepted).",
            se=z.se,
            most=options.most_z_error,
        )
    return None


@dataclass(frozen=True, eq=False)
class LakeStatus:
    """A sign that the data cannot give is None."""

    lake: str
    coverage: Coverage
    z: Estimate | None
    length: float | None  # mm at 1+ in autumn, in the recent years
    females_per_male: float | None  # among the spawners of the last sample
    recruits: YearlySeries | None
    cycle: BladeTest | None
    recruitment: float | None  # of the recent years, times the mean
    shortfall: Message | None  # why the samples are too few
    is_old: bool
    options: StatusOptions
    season: Season | None = None

    @property
    def state(self) -> State:
        return self.season.state if self.season else "unknown"

    @property
    def pressure(self) -> Pressure:
        return self.season.pressure if self.season else "unknown"

    @property
    def flags(self) -> Mapping[str, bool | None]:
        """Whether each sign breaks its rule; None where it is not known."""
        rules = self.options
        return {
            "stock": None if self.state == "unknown" else self.state in ("weak", "critical"),
            "pressure": None if self.pressure == "unknown" else self.pressure == "heavy",
            "mortality": None if self.z is None else self.z.value > rules.most_z,
            "growth": None if self.length is None else self.length < rules.least_length,
            "sex_ratio": None
            if self.females_per_male is None
            else self.females_per_male > rules.most_females,
            "cycle": None if self.cycle is None else self.cycle.p_lw <= rules.cycle_level,
            "recruitment": None if self.recruitment is None else self.recruitment < rules.least_recruitment,
        }

    @property
    def verdict(self) -> Verdict:
        """A weak stock is flagged however few the samples, and a stock that is not known is never fine."""
        if self.flags["stock"]:
            return "flagged"
        if self.shortfall or self.is_old or self.z is None:
            return "too_little_data"
        if any(self.flags.values()):
            return "flagged"
        return "too_little_data" if self.state == "unknown" else "fine"

    def as_json(self) -> dict[str, Any]:
        return {
            "lake": self.lake,
            "verdict": self.verdict,
            "state": self.state,
            "pressure": self.pressure,
            "action": self.season.action if self.season else "sample",
            "flags": self.flags,
            "last_sample": self.coverage.last_year,
            "years": self.coverage.years,
            "fish": self.coverage.fish,
            "mortality": self.z and self.z.as_json("z"),
            "length": self.length,
            "females_per_male": self.females_per_male,
            "cycle": self.cycle and {"lw": self.cycle.lw, "p_lw": self.cycle.p_lw},
            "recruitment": self.recruitment,
        }


@dataclass(frozen=True, kw_only=True, eq=False)
class Status(Result):
    lakes: tuple[LakeStatus, ...]
    options: StatusOptions

    def as_json(self) -> dict[str, Any]:
        return {"lakes": [lake.as_json() for lake in self.lakes]}


def lake_status(
    lake: str, data: Dataset, options: StatusOptions, latest_year: int | None, season: Season | None = None
) -> LakeStatus:
    """`data` holds this lake alone. Its `season` is worked out unless given."""
    known, z, recruits = coverage(data), lake_z(data, options.mortality), _recruits(data, options.indices)
    behind = (latest_year or 0) - (known.last_year or latest_year or 0)
    return LakeStatus(
        lake=lake,
        coverage=known,
        z=z.estimate if z else None,
        length=_recent_length(data, options.recent_years),
        females_per_male=_females_per_male(data, options.spawners),
        recruits=recruits,
        cycle=_cycle(recruits, options.seed) if recruits else None,
        recruitment=_recent_recruitment(recruits, options.recent_years) if recruits else None,
        shortfall=_shortfall(known, z.estimate if z else None, options),
        is_old=behind > options.most_years_behind,
        options=options,
        season=season or _season(data, options.season.of(lake)),
    )


def _season(data: Dataset, options: SeasonOptions) -> Season | None:
    try:
        return decide(stock(data, options.stock), options)
    except InputError:
        return None


@memoised
def _recent_length(data: Dataset, years: int) -> float | None:
    sizes = size_by_year(comparable_lengths(in_autumn(data.fish), FORK_TO_TOTAL)[0], "length")
    if sizes is None:
        return None
    return float(sizes.means[-years:].mean()) if sizes.means.size else sizes.overall.value


@memoised
def _females_per_male(data: Dataset, options: SpawnerOptions) -> float | None:
    # Without sexed fish the ratio would rest on the published D alone, and say nothing of this lake.
    if options.d is None and not (data.fish["sex"] != "").any():
        return None
    try:
        return spawner_ratio(Dataset(fish=data.fish), options).years[-1].females_per_male
    except MissingData:
        return None


@memoised
def _recruits(data: Dataset, options: IndexOptions) -> YearlySeries | None:
    series = with_logbook_series(data, options).series
    rows = series[series["name"] == "recruits"]
    try:
        return yearly_series(rows["year"], rows["value"])
    except InputError:
        return None


def _cycle(recruits: YearlySeries, seed: int) -> BladeTest | None:
    try:
        return blade_test(recruits, seed) if recruits.known.sum() >= _MIN_CYCLE_YEARS else None
    except InputError:
        return None


def _recent_recruitment(recruits: YearlySeries, years: int) -> float | None:
    values = recruits.values[recruits.known]
    if len(values) < 2 * years or not values.mean() > 0:
        return None
    return float(np.nanmean(recruits.values[-years:]) / values.mean())


def survey_lakes(
    data: Dataset, options: StatusOptions, known: Sequence[LakeStatus] = ()
) -> Iterator[Status | Progress]:
    """Give each lake's state and fishing pressure from `season`, and five further signs, each with its flag.

    A sign is flagged when it passes its limit: Z, the length at 1+, females per male, the cycle test's p,
    and recent recruitment = the mean of the last year classes / the mean of all. A lake is fine only if its
    stock is known and fair or good, its samples are enough, and nothing is flagged.

    Assumes what the analyses behind the signs do. The limits are rules of thumb. Lakes that are already
    `known` are not worked out again.

    Sources: those of `season`, `mortality`, `spawner-ratio` and `cycles`.
    """
    if data.is_empty:
        raise MissingData("no_ages", "This needs fish with an age column, or a table of counts by age.")
    names, latest_year = data.lakes, data.years.last if data.years else None
    rows = {each.lake: each for each in known}
    unknown = [name for name in names if name not in rows]
    steps = for_each(
        lake_status, unknown, lambda name: (name, data.of_lake(name), options, latest_year), LAKES_A_WORKER
    )
    with closing(steps):
        for step in steps:
            if isinstance(step, float):
                yield Progress(step)
            elif isinstance(status := step[1], InputError):
                raise status
            else:
                rows[status.lake] = status
    yield Status(lakes=tuple(rows[name] for name in names), options=options)


ANALYSIS = Analysis(StatusOptions, survey_lakes, all_lakes=True)
