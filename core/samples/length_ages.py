"""The analysis `length-ages`: the share of 0+ in each year's measured fish."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from core.analysis import Analysis, Interval, Progress, Result
from core.dataset import Dataset
from core.groups import first_with_result
from core.messages import Message, MissingData
from core.samples.counts import blanks_note, undated_note
from core.samples.length_caveats import split_caveats
from core.samples.length_classes import NOT_AGED
from core.samples.length_options import NO_YEAR, LengthAgeOptions
from core.samples.length_split import LengthSplit, split_by_length
from core.statistics import normal_quantile


@dataclass(frozen=True, kw_only=True, eq=False)
class LengthAges(Result):
    options: LengthAgeOptions
    lake: str
    split: LengthSplit

    @property
    def open_index(self) -> int:
        """The year in view: the one asked for, else the latest that is split, else the latest."""
        years = self.split.years.tolist()
        if self.options.open_year in years:
            return years.index(self.options.open_year)
        shown = np.flatnonzero(~np.isnan(self.split.young_share))
        return int(shown[-1]) if shown.size else len(years) - 1

    @property
    def has_unaged_fish(self) -> bool:
        fish = self.split.measured
        return bool(fish.count[fish.reading == NOT_AGED].sum() >= self.options.min_measured)

    def interval(self, index: int) -> Interval | None:
        """Wilson's interval, for the number of fish that would give the share's standard error."""
        share, se, fish = (
            float(each[index]) for each in (self.split.young_share, self.split.se, self.split.fish)
        )
        if math.isnan(share):
            return None
        smoothed = (share * fish + 0.5) / (fish + 1)
        spread = normal_quantile() ** 2 / min(fish, smoothed * (1 - smoothed) / se**2)
        half = math.sqrt(spread * share * (1 - share) + spread**2 / 4)
        low, high = ((share + spread / 2 + side * half) / (1 + spread) for side in (-1, 1))
        return min(max(low, 0.0), share), max(min(high, 1.0), share)

    def as_json(self) -> dict[str, Any]:
        split = self.split
        years = [
            {
                "year": None if year == NO_YEAR else int(year),
                "n": split.fish[i],
                "young_share": split.young_share[i],
                "se": split.se[i],
                "ci": self.interval(i),
                "dividing_length": split.dividing_length[i],
                "set_by_hand": split.is_set[i],
                "young_length": split.young_length[i],
                "older_length": split.older_length[i],
                "yearling_share": split.yearling_share[i],
                "withheld": split.withheld[i],
            }
            for i, year in enumerate(split.years)
        ]
        return {"lake": self.lake, "years": years}


def length_ages(data: Dataset, options: LengthAgeOptions) -> Iterator[LengthAges | Progress]:
    """Estimate the share of 0+ fish, by number, in each year's sample from the lengths alone.

    Log length x in sample s is a mixture of normal groups of 0+, 1+, 2+ and older fish:

        f(x) = Σ p(s, k) Normal(x; μ(s, k), σ(s, k)²),    μ(s, ·) ~ Normal(m + b g(s), Σ)

    where g is the share of the season's growth that is still to come in the sample's month. The usual means
    m, the slopes b and the covariance Σ are fitted to all the lake's years, from weak priors for vendace, so
    a year with one group is read from the others. Aged fish count in their own group. The share of 0+ is p(s,
    0), pooled over the year's samples; the 1+ are given apart only where a valley separates them from the
    older fish. The dividing length has as many 0+ above it as older fish below. Where the user sets it, the
    share is that of the fish shorter than it. The interval allows for counting and for the groups' overlap.

    Assumes that the measured fish are a random sample of the catch, and that the 0+ stand apart from the
    older fish in at least one year, or that some fish are aged. It describes the catch, not the lake: a gear
    that misses small fish gives too low a share. Mortality is never derived from it.

    Sources: length-frequency mixtures as in Macdonald & Pitcher (1979), fitted by expectation-maximisation
    (Dempster, Laird & Rubin 1977). Checked by simulation, in docs/validation/lengths.md.
    """
    measured = data.fish[(data.fish["length"] > 0) & (data.fish["count"] > 0)]
    if measured.empty:
        raise MissingData(
            "no_lengths", "This needs measured fish: a length for each fish, or length classes."
        )
    with_lengths = set(measured["lake"].unique())
    lakes = [lake for lake in data.lakes if lake in with_lengths]
    lake, fish, caveats = yield from first_with_result(
        lakes, lambda name: data.fish[data.fish["lake"] == name]
    )
    split = split_by_length(fish, options)
    caveats += [*split_caveats(split, options), *_left_out(fish, split)]
    yield LengthAges(options=options, lake=lake, split=split, caveats=tuple(caveats))


def _left_out(fish: pd.DataFrame, split: LengthSplit) -> Iterator[Message]:
    measured = fish[fish["length"] > 0]
    if measured["count"].isna().any():
        yield blanks_note()
    undated = measured["count"][measured["year"].isna()].sum()
    if undated and NO_YEAR not in split.years:
        yield undated_note(undated)


ANALYSIS = Analysis(LengthAgeOptions, length_ages)
