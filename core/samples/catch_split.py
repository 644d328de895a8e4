"""What a lake's catch is made of each year, by its samples: the adults' share and the recruits in a gram."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from core.dataset import name_key
from core.messages import Message, caveat, note
from core.samples.counts import has_age, one_sex_caveats
from core.samples.index_options import IndexOptions, Months
from core.samples.length_caveats import doubtful_young
from core.samples.length_split import split_by_length
from core.samples.length_years import Youngest
from core.statistics import Floats, fit_line, log_positive, ratio

_YEARS_WITH_YOUNG = 0.5  # the share of sampled years in which the gear must catch age 0 to index it
_USUAL_CONDITION = 7e-6  # g / mm³, for a lake in which no fish was weighed


@dataclass(frozen=True, eq=False)
class CatchSplit:
    recruit_age: int
    adult_share: Floats  # of the weight, by year
    recruits_per_gram: Floats
    years_from_lengths: tuple[int, ...]


def split_catch(
    fish: pd.DataFrame, years: Floats, gear: str, months: Months, options: IndexOptions
) -> tuple[CatchSplit, list[Message]]:
    is_aged = has_age(fish) & fish["year"].notna()
    aged = fish[is_aged].assign(age=np.floor(fish["age"][is_aged]))
    # A few fish that were aged to tell the length groups apart are no sample of the ages.
    by_year = aged["count"].groupby(aged["year"]).sum()
    unaged = fish["count"][~is_aged & (fish["length"] > 0)].groupby(fish["year"]).sum().reindex(by_year.index)
    has_ages = by_year.index[(by_year >= options.lengths.min_measured) | ~(unaged > by_year)]
    by_length, notes = _aged_by_length(fish, np.setdiff1d(years, has_ages), options)
    samples = aged
    if len(by_length):
        samples = pd.concat([aged[~aged["year"].isin(by_length["year"])], by_length], ignore_index=True)
    samples, unmatched = _matching_samples(samples, gear, months)
    samples = samples.assign(mass=samples["count"] * _weights(samples))

    def yearly(column: str, kept: pd.Series) -> Floats:
        values = samples[column].where(kept, 0.0)
        return values.groupby(samples["year"]).sum(skipna=False).reindex(years).to_numpy()

    age = samples["age"]
    mass = yearly("mass", age >= 0)
    from_lengths = np.isin(years, by_length["year"].unique())
    # A split by length always finds a fraction of a fish.
    has_young = (yearly("count", age == 0) > 0.5 * from_lengths)[mass > 0]
    catches_young = has_young.sum() >= _YEARS_WITH_YOUNG * has_young.size
    recruit_age = int(options.recruit_age or (0 if catches_young else 1))
    adult_share = ratio(yearly("mass", age >= 1), mass)
    recruits = ratio(yearly("count", age == recruit_age), mass)
    if recruit_age and from_lengths.any():
        recruits[from_lengths] = np.nan
        notes.append(
            note("no_yearlings", "Lengths do not tell 1+ from older fish, so those years give no recruits.")
        )
    split = CatchSplit(recruit_age, adult_share, recruits, tuple(years[from_lengths].astype(int).tolist()))
    return split, [*notes, *_split_notes(years, adult_share, unmatched), *one_sex_caveats(samples)]


def _aged_by_length(
    fish: pd.DataFrame, years: Floats, options: IndexOptions
) -> tuple[pd.DataFrame, list[Message]]:
    """The measured fish of these years, each row shared between age 0 and age 1 (meaning all older)."""
    wanted = fish["year"].isin(years) & fish["length"].notna()
    if not wanted.any():
        return fish[:0], []
    split = split_by_length(fish, options.lengths)
    wanted &= ~np.isnan(split.young_chance)
    rows, chance = fish[wanted], split.young_chance[wanted]
    if rows.empty:
        return rows, []
    notes = [
        note(
            "from_lengths",
            "These years have few or no aged fish, so the split into 0+ and older comes from lengths: "
            "{years}.",
            years=tuple(np.unique(rows["year"]).tolist()),
        )
    ]
    if split.youngest is Youngest.DOUBTFUL:
        notes.append(doubtful_young())
    if line := fit_line(log_positive(fish["length"]), log_positive(fish["weight"])):
        expected = np.exp(line.at(np.log(rows["length"])))
    else:
        expected = _USUAL_CONDITION * rows["length"].to_numpy() ** 3
        notes.append(
            note("usual_weights", "The fish were not weighed, so a usual vendace's weights are used.")
        )
    rows = rows.assign(weight=rows["weight"].where(rows["weight"] > 0, expected))
    groups = [
        rows.assign(age=age, count=rows["count"] * part) for age, part in ((0.0, chance), (1.0, 1 - chance))
    ]
    return pd.concat(groups, ignore_index=True), notes


def _matching_samples(fish: pd.DataFrame, gear: str, months: Months) -> tuple[pd.DataFrame, Floats]:
    """Each year's fish from that gear and those months; failing that all of them, and those years."""
    same_gear = [name for name in fish["gear"].unique() if not gear or name_key(name) in ("", name_key(gear))]
    matches = fish["gear"].isin(same_gear) & (months.covers(fish["month"]) | fish["month"].isna())
    has_match = fish["year"].isin(fish["year"][matches].unique())
    return fish[matches | ~has_match], fish["year"][~has_match].unique()


def _weights(fish: pd.DataFrame) -> pd.Series:
    """Each fish's weight, else that for its length, else the mean of its age in that year or in all years."""
    weight = fish["weight"].where(fish["weight"] > 0)
    if weight.isna().any() and (line := fit_line(log_positive(fish["length"]), log_positive(weight))):
        weight = weight.fillna(pd.Series(np.exp(line.at(log_positive(fish["length"]))), index=fish.index))
    for keys in ([fish["year"], fish["age"]], [fish["age"]]):
        if weight.isna().any():
            weighed = fish["count"].where(weight.notna())
            mass, number = (part.groupby(keys).transform("sum") for part in (weight * weighed, weighed))
            weight = weight.fillna(mass / number)
    return weight.where(fish["count"] != 0, 0.0)


def _split_notes(years: Floats, stock: Floats, unmatched: Floats) -> Iterator[Message]:
    if np.isnan(stock).all():
        yield caveat(
            "no_split", "Splitting the catch into spawners and recruits needs samples with ages and weights."
        )
        return
    if np.isnan(stock).any():
        yield note(
            "years_not_split",
            "These years have no sample with ages and weights, and are not split: {years}.",
            years=tuple(years[np.isnan(stock)].tolist()),
        )
    if (borrowed := years[np.isin(years, unmatched) & np.isfinite(stock)]).size:
        yield caveat(
            "other_samples",
            "These years are split by samples from another gear or other months: {years}.",
            years=tuple(borrowed.tolist()),
        )
