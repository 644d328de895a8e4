"""One lake's measured fish split into 0+ and older, year by year."""

from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from core.samples.length_classes import AGED_YOUNG, MeasuredFish
from core.samples.length_options import LengthAgeOptions
from core.samples.length_years import FittedSamples, Youngest, fit_years
from core.statistics import Floats, ratio

ASSUMED_FISH = 100  # a year, where the counts are rates or percentages
# A length beyond these limits (mm), and this many times off the lake's median, seems to be in another unit.
_SHORTEST, _LONGEST, _ODD_RATIO = 30.0, 450.0, 4
_MAX_ODD_SHARE = 0.05
_MAX_SE = 0.12


class Withheld(StrEnum):
    TOO_FEW = "too_few_fish"
    TWO_UNITS = "two_units"
    ONE_GROUP = "one_group"
    OVERLAP = "groups_overlap"


@dataclass(frozen=True, eq=False)
class LengthSplit:
    """Arrays by year, with NaN where the year is withheld. Lengths are in mm."""

    years: Floats
    fish: Floats  # measured
    young_share: Floats  # by number
    se: Floats  # from counting and overlap; a sample from a few shoals is less sure than this
    young_length: Floats  # mean; NaN also where the group is absent
    older_length: Floats
    dividing_length: Floats  # shorter fish are 0+
    yearling_share: Floats  # of exactly 1+, only where they stand apart from the older fish
    is_set: NDArray[np.bool_]  # the user chose the dividing length
    withheld: tuple[Withheld | None, ...]
    youngest: Youngest
    young_chance: Floats  # by row of the fish table; NaN for a row that is not split
    measured: MeasuredFish  # the fish that were used
    samples: FittedSamples | None
    odd_lengths: float  # fish left out for a length that seems to be in another unit
    is_counted: bool  # whole fish, not rates


def split_by_length(fish: pd.DataFrame, options: LengthAgeOptions | None = None) -> LengthSplit:
    """Split one lake's fish table. It never refuses: without measured fish the result has no years."""
    options = options or LengthAgeOptions()
    everything = MeasuredFish.of(fish)
    everything = everything.where(~np.isnan(everything.year))
    years, year_of_row = np.unique(everything.year, return_inverse=True)
    if not (is_counted := bool((everything.count % 1 == 0).all())):
        scale = ASSUMED_FISH / np.bincount(year_of_row, everything.count)
        everything = replace(everything, count=everything.count * scale[year_of_row])
    is_odd = _in_another_unit(everything)
    n, odd = (np.bincount(year_of_row, everything.count * kept, len(years)) for kept in (~is_odd, is_odd))
    two_units = (odd > _MAX_ODD_SHARE * (n + odd)) & (odd > 1)
    too_few = (n < options.min_measured) & is_counted
    measured, year_of_row = everything.where(~is_odd), year_of_row[~is_odd]
    chosen = options.dividing_in(str(fish["lake"].iloc[0])) if len(fish) and options.dividing_lengths else {}
    set_lengths = np.array([chosen.get(int(year), np.nan) for year in years])
    is_set = ~np.isnan(set_lengths)

    is_fitted = ~(two_units | too_few)[year_of_row]
    found = fit_years(measured.where(is_fitted), years, set_lengths[year_of_row][is_fitted])
    chance = np.full(len(year_of_row), np.nan)
    chance[is_fitted] = found.young_chance
    by_length = measured.divided_at(set_lengths[year_of_row]).reading == AGED_YOUNG
    chance = np.where(is_set[year_of_row], by_length, chance)
    reasons = {
        Withheld.TWO_UNITS: two_units,
        Withheld.TOO_FEW: too_few,
        Withheld.ONE_GROUP: found.is_doubtful & ~is_set,
        Withheld.OVERLAP: (found.se > np.maximum(_MAX_SE, ratio(0.75, np.sqrt(n)))) & ~is_set,
    }
    withheld = tuple(next((why for why, at in reasons.items() if at[i]), None) for i in range(len(years)))
    shown = np.array([np.nan if why else 1.0 for why in withheld])
    chance *= shown[year_of_row]

    def yearly(values: Floats) -> Floats:
        return np.bincount(year_of_row, measured.count * values, len(years)) * shown

    def mean_length(chances: Floats) -> Floats:
        number = yearly(chances)
        return ratio(yearly(chances * measured.length), np.where(number >= 1, number, np.nan))

    young_chance = np.full(len(fish), np.nan)
    young_chance[measured.rows] = chance
    smoothed = (yearly(chance) + 0.5) / (n + 1)
    return LengthSplit(
        years=years,
        fish=n.astype(float),
        young_share=ratio(yearly(chance), n),
        se=np.where(is_set, np.sqrt(ratio(smoothed * (1 - smoothed), n)), found.se) * shown,
        young_length=mean_length(chance),
        older_length=mean_length(1 - chance),
        dividing_length=np.where(is_set, set_lengths, found.dividing_length) * shown,
        yearling_share=np.where(is_set, np.nan, found.yearling_share) * shown,
        is_set=is_set,
        withheld=withheld,
        youngest=found.youngest,
        young_chance=young_chance,
        measured=measured,
        samples=found.samples,
        odd_lengths=float(odd[~two_units].sum()),
        is_counted=is_counted,
    )


def _in_another_unit(fish: MeasuredFish) -> NDArray[np.bool_]:
    likely = fish.length[(fish.length >= _SHORTEST) & (fish.length <= _LONGEST)]
    if not likely.size:
        return fish.length < _SHORTEST
    median = np.median(likely)
    shortest, longest = min(_SHORTEST, median / _ODD_RATIO), max(_LONGEST, median * _ODD_RATIO)
    return (fish.length < shortest) | (fish.length > longest)
