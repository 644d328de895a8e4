"""Catch samples as fish and mean weight by year and age group."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from core.dataset import name_key
from core.i18n import plural
from core.messages import Message, note
from core.options import Span
from core.samples.counts import ADULT_AGES, Counts, count_fish, has_age
from core.samples.length_caveats import doubtful_young
from core.samples.length_key import build_key, count_through_key, looks_chosen_by_length
from core.samples.length_options import LengthAgeOptions
from core.samples.length_split import LengthSplit, split_by_length
from core.samples.length_years import Youngest
from core.statistics import Floats, ratio

OLDEST_GROUP = 4  # this age and older
_MIN_FISH = 20  # in a year
_MIN_AGED_AMONG_MEASURED = 30  # fewer were probably picked to settle which length group is which
_ASSUMED_FISH = 100  # behind counts that are rates or percentages
_KEY_CLASSES = 12
_EARLY_SUMMER = (5, 6, 7)  # the young of the year pass any gear, and no fish has its autumn weight
_CONDITION = 7e-6  # g / mm³; only the ratios of weights matter
_USUAL_WEIGHTS = np.array([0.35, 1.0, 1.4, 1.65, 1.85])  # by age, relative to 1+, where no fish was weighed


@dataclass(frozen=True, eq=False)
class CatchSamples:
    fish: Floats  # [year, age]; NaN where an age is not known, or is lumped with a younger one
    oldest: np.ndarray  # by year: the age whose count includes all older fish
    weights: Floats  # [year, age], g; NaN where no fish was weighed or measured
    weighed: Floats  # [year, age]: the fish behind each weight
    from_lengths: np.ndarray  # by year
    month: int | None  # the usual one
    per_effort: Floats  # by year: g per unit of the samples' own effort, if they have one

    @property
    def is_sampled(self) -> np.ndarray:
        return np.isfinite(self.fish).sum(1) >= 2

    @property
    def usual_weights(self) -> Floats:
        """By age, relative to 1+. A fish is taken never to be lighter than a younger one."""
        steady = np.minimum(self.weighed, 10)
        means = ratio(np.nansum(self.weights * steady, 0), steady.sum(0))
        scale = means / _USUAL_WEIGHTS
        if np.isnan(scale).all():
            return _USUAL_WEIGHTS
        known = np.flatnonzero(np.isfinite(scale))
        filled = np.maximum.accumulate(_USUAL_WEIGHTS * np.interp(np.arange(scale.size), known, scale[known]))
        return np.asarray(filled / filled[1])


def read_samples(
    fish: pd.DataFrame, years: np.ndarray, gear: str, lengths: LengthAgeOptions, caveats: list[Message]
) -> CatchSamples | None:
    fish = _comparable(fish[np.isin(fish["year"].to_numpy(), years)], gear, caveats)
    shape = (years.size, OLDEST_GROUP + 1)
    months = fish["month"].dropna()
    samples = CatchSamples(
        fish=np.full(shape, np.nan),
        oldest=np.full(years.size, OLDEST_GROUP),
        weights=np.full(shape, np.nan),
        weighed=np.zeros(shape),
        from_lengths=np.zeros(years.size, bool),
        month=int(np.bincount(months.astype(int)).argmax()) if len(months) else None,
        per_effort=np.full(years.size, np.nan),
    )
    if has_age(fish).any():
        _add_aged(samples, fish, years)
    is_unaged = (fish["length"] > 0) & fish["age"].isna()
    if is_unaged[np.isin(fish["year"].to_numpy(), years[~samples.is_sampled])].any():
        _add_measured(samples, split_by_length(fish, lengths), years, caveats)
    if samples.month not in _EARLY_SUMMER and (is_early := fish["month"].isin(_EARLY_SUMMER)).any():
        early = np.isin(years, fish["year"][is_early])
        samples.fish[early, 0], samples.weights[early], samples.weighed[early] = np.nan, np.nan, 0
    if not np.nansum(samples.fish[:, 0]):  # the gear misses them, or they are not sampled
        samples.fish[:, 0] = np.nan
    return samples if samples.is_sampled.any() else None


def _comparable(fish: pd.DataFrame, gear: str, caveats: list[Message]) -> pd.DataFrame:
    """In each year, the fish from the main gear and from after early summer, if it has any."""
    year = fish["year"].to_numpy()
    kept = np.ones(len(fish), bool)

    def prefer(is_preferred: np.ndarray) -> int:
        dropped = kept & ~is_preferred & np.isin(year, year[kept & is_preferred])
        kept[dropped] = False
        return int(np.nansum(fish["count"].to_numpy()[dropped]))

    if len(gears := [name for name in fish["gear"].unique() if name]) > 1:
        main = next((name for name in gears if name_key(name) == name_key(gear)), None)
        main = main or str(fish.groupby("gear", observed=True)["count"].sum()[gears].idxmax())
        if dropped := prefer(fish["gear"].isin([main, ""]).to_numpy()):
            caveats.append(
                note(
                    "other_gears",
                    plural(
                        "{fish:,} fish from other gears is left out, in the years with samples from "
                        "“{gear}”.",
                        "{fish:,} fish from other gears are left out, in the years with samples from "
                        "“{gear}”.",
                    ),
                    gear=main,
                    fish=dropped,
                )
            )
    if dropped := prefer(~np.isin(fish["month"].to_numpy(), _EARLY_SUMMER)):
        caveats.append(
            note(
                "early_samples",
                plural(
                    "{fish:,} fish from May to July is left out, in the years with later samples.",
                    "{fish:,} fish from May to July are left out, in the years with later samples.",
                ),
                fish=dropped,
            )
        )
    return fish if kept.all() else fish[kept]


def _counts(fish: pd.DataFrame) -> Counts:
    """Through an age-length key where the aged fish were chosen by their length."""
    in_aged_years = fish[np.isin(fish["year"].to_numpy(), fish["year"].to_numpy()[has_age(fish)])]
    if not has_age(in_aged_years).all() and looks_chosen_by_length(in_aged_years, Span(0, ADULT_AGES.last)):
        short, long = in_aged_years["length"].quantile([0.02, 0.98])
        return count_through_key(build_key(in_aged_years, max((long - short) / _KEY_CLASSES, 1.0)))
    return count_fish(in_aged_years)


def _add_aged(samples: CatchSamples, fish: pd.DataFrame, years: np.ndarray) -> None:
    counts = _counts(fish)
    oldest = min(OLDEST_GROUP, max(1, OLDEST_GROUP if counts.plus_age is None else counts.plus_age))
    yearly = next(counts.yearly())
    by_age = yearly.n.sum(-1)
    grouped = np.zeros((yearly.years.size, OLDEST_GROUP + 1))
    # A blank among the oldest ages hides few fish; a blank at a younger age leaves that age unknown.
    np.add.at(
        grouped.T,
        np.minimum(counts.ages, oldest),
        np.where(counts.ages > oldest, np.nan_to_num(by_age), by_age).T,
    )
    grouped[:, oldest + 1 :] = np.nan
    place, total = (yearly.years - years[0]).astype(int), np.nansum(grouped, 1)

    aged = fish[has_age(fish)]
    weight, length = aged["weight"].to_numpy(), aged["length"].to_numpy()
    has_both = (weight > 0) & (length > 0)
    condition = np.median(weight[has_both] / length[has_both] ** 3) if has_both.any() else _CONDITION
    weight = np.where(weight > 0, weight, condition * length**3)
    number = np.where(weight > 0, np.nan_to_num(aged["count"].to_numpy()), 0.0)
    cell = (aged["year"].to_numpy() - years[0]) * (OLDEST_GROUP + 1) + np.minimum(aged["age"] // 1, oldest)
    mass, weighed = (
        np.bincount(cell.astype(int), each, samples.fish.size).reshape(samples.fish.shape)
        for each in (np.nan_to_num(weight) * number, number)
    )
    samples.weights[:], samples.weighed[:] = ratio(mass, weighed), weighed
    if yearly.effort is not None:
        samples.per_effort[place] = np.nansum(grouped * samples.usual_weights, 1) / yearly.effort

    if not counts.is_counted:
        size = np.where(total > 0, _ASSUMED_FISH, 0)
    elif counts.aged is not None:
        size = np.array([counts.aged[counts.samples.year == year].sum() for year in yearly.years])
    else:
        size = total
    unaged = np.bincount(
        (fish["year"].to_numpy() - years[0]).astype(int),
        fish["count"].where(~has_age(fish) & (fish["length"] > 0), 0.0).fillna(0),
        years.size,
    )
    is_enough = size >= np.where(unaged[place] > size, _MIN_AGED_AMONG_MEASURED, _MIN_FISH)
    samples.fish[place[is_enough]] = (grouped * ratio(size, total)[:, None])[is_enough]
    samples.oldest[place] = oldest


def _add_measured(
    samples: CatchSamples, split: LengthSplit, years: np.ndarray, caveats: list[Message]
) -> None:
    """Fill the years that lack aged fish with the two groups that their lengths show."""
    has_ages, place = samples.is_sampled.any(), (split.years - years[0]).astype(int)
    is_wanted = ~samples.is_sampled[place]
    used = is_wanted & np.isfinite(split.young_share)
    if (withheld := split.years[is_wanted & ~used]).size:
        caveats.append(
            note(
                "lengths_not_split",
                "In these years the young of the year could not be told from older fish by length: {years}.",
                years=tuple(withheld.astype(int).tolist()),
            )
        )
    if not used.any():
        return
    if split.youngest is Youngest.DOUBTFUL:
        caveats.append(doubtful_young())
    place, share = place[used], split.young_share[used]
    # Where the groups overlap, the sample counts as a smaller one.
    size = np.fmin(split.fish[used], ratio(np.maximum(share * (1 - share), 0.02), split.se[used] ** 2))
    samples.fish[place] = np.nan
    samples.fish[place, :2] = size[:, None] * np.column_stack([share, 1 - share])
    samples.oldest[place], samples.from_lengths[place] = 1, True
    if not has_ages:  # weights from lengths would not match those of the aged fish
        samples.weights[place, :2] = (
            _CONDITION * np.column_stack([split.young_length, split.older_length])[used] ** 3
        )
        samples.weighed[place, :2] = np.where(
            np.isnan(samples.weights[place, :2]), 0, samples.fish[place, :2]
        )
