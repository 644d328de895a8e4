"""The fish table tallied by sample, age and sex: the form that every estimator starts from."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from core.i18n import N_, plural
from core.messages import Message, MissingData, caveat, note
from core.options import Span, option
from core.statistics import Floats, ratio
from core.system.checkpoints import checkpoint

Ints = NDArray[np.intp]

FEMALE, MALE, UNSEXED = 0, 1, 2
SEXES = {"female": FEMALE, "male": MALE}
FEW_FISH = 50
OLDEST_AGE = 100
ADULT_AGES = Span(1, OLDEST_AGE)
_SAMPLE_COLUMNS = ["lake", "year", "month", "date", "gear", "effort"]


def unit_option(**spec: Any) -> Any:
    return option(
        None,
        N_("Compare ages within"),
        help=N_("The unit of the analysis. By default a lake if there are several, otherwise a year."),
        choices={"lake": N_("Each lake"), "year": N_("Each year"), "none": N_("All fish pooled")},
        **spec,
    )


def ages_option(default: Span | None, label: str, help: str, **spec: Any) -> Any:
    return option(default, label, help=help, low=0, high=OLDEST_AGE, **spec)


@dataclass(frozen=True, eq=False)
class Yearly:
    """One lake's fish by sampling year."""

    lake: str
    years: Floats
    n: Floats  # [year, age, sex]
    effort: Floats | None  # by year, if it is known throughout for one gear


class Samples(NamedTuple):
    """What is known of each sample. Plain arrays, since the estimators regroup them many times."""

    lake: NDArray[np.str_]
    year: Floats
    gear: NDArray[np.str_]
    effort: Floats

    def where(self, kept: NDArray[np.bool_]) -> "Samples":
        return Samples(self.lake[kept], self.year[kept], self.gear[kept], self.effort[kept])


@dataclass(frozen=True, eq=False)
class Counts:
    n: Floats  # [sample, age, sex]; NaN is a blank cell: not known
    first_age: int
    samples: Samples
    is_counted: bool  # whole fish, not rates or percentages
    plus_age: int | None = None  # the age of the youngest plus group ("this age and older")
    aged: Floats | None = None  # with an age-length key: the part of `n` that was really aged
    caveats: tuple[Message, ...] = ()

    @property
    def ages(self) -> Ints:
        return self.first_age + np.arange(self.n.shape[1])

    @property
    def span(self) -> Span:
        return Span(self.first_age, self.first_age + self.n.shape[1] - 1)

    @property
    def by_age(self) -> Floats:
        return self.n.sum(axis=(0, 2))

    @property
    def total(self) -> float:
        return float(np.nansum(self.n))

    @property
    def undated(self) -> float:
        return float(np.nansum(self.n[np.isnan(self.samples.year)]))

    @property
    def ages_caught(self) -> Ints:
        return self.ages[np.nansum(self.n, axis=(0, 2)) > 0]

    @property
    def lakes(self) -> list[str]:
        return np.unique(self.samples.lake).tolist()

    def within(self, ages: Span) -> Self:
        """The part of `ages` that has data and lies below any plus group.

        Fish expanded by a key are scaled back to the number aged, so that intervals reflect that number.
        """
        first = max(ages.first, self.first_age)
        last = ages.last if self.plus_age is None else min(ages.last, self.plus_age - 1)
        kept = slice(first - self.first_age, max(last + 1, first) - self.first_age)
        n = self.n[:, kept]
        if self.aged is None:
            return replace(self, n=n, first_age=first)
        aged, lake = self.aged[:, kept], _numbered(self.samples.lake)
        scale = ratio(*(np.bincount(lake, np.nansum(fish, axis=(1, 2))) for fish in (aged, n)))
        return replace(self, n=n * np.nan_to_num(scale)[lake, None, None], first_age=first, aged=aged)

    def over(self, ages: Span) -> Self:
        """Like `within`, but from the first age caught, and padded with zeros up to the last of `ages`."""
        caught = self.within(ages).ages_caught
        if not caught.size:
            return self.within(ages)
        padding = ((0, 0), (0, max(ages.last - self.span.last, 0)), (0, 0))
        aged = None if self.aged is None else np.pad(self.aged, padding)
        return replace(self, n=np.pad(self.n, padding), aged=aged).within(Span(int(caught[0]), ages.last))

    def trimmed(self) -> Self:
        """From the youngest age caught to the oldest."""
        caught = self.ages_caught
        return self.within(Span(int(caught[0]), int(caught[-1]))) if caught.size else self

    def of_lake(self, lake: str) -> Self:
        kept = self.samples.lake == lake
        aged = None if self.aged is None else self.aged[kept]
        return replace(self, n=self.n[kept], samples=self.samples.where(kept), aged=aged)

    def of_sexes(self, *sexes: int) -> Self:
        kept = np.isin(np.arange(UNSEXED + 1), sexes)
        aged = None if self.aged is None else np.where(kept, self.aged, 0.0)
        return replace(self, n=np.where(kept, self.n, 0.0), aged=aged)

    def unit_for(self, choice: str | None) -> str:
        if choice is not None:
            return choice
        if len(self.lakes) > 1:
            return "lake"
        years = self.samples.year
        return "year" if np.unique(years[~np.isnan(years)]).size > 1 else "none"

    def by_unit(self, unit: str) -> Floats:
        """Fish as [unit, age, sex]. The same year in two lakes is two units."""
        if unit == "none":
            return self.n.sum(axis=0, keepdims=True)
        return sum_groups(self.n, _numbered(self.samples.lake) if unit == "lake" else self.seasons)

    @property
    def seasons(self) -> Ints:
        """For each sample, an index that is shared by the samples of the same lake and year."""
        lake, year = self.samples[:2]
        return _numbered(_numbered(lake) * year.size + _numbered(year))

    def yearly(self) -> Iterator[Yearly]:
        """Each lake's samples that have a year."""
        lake, year, gear, effort = self.samples
        for name in self.lakes:
            checkpoint()
            kept = (lake == name) & ~np.isnan(year)
            if not kept.any():
                continue
            years, group = np.unique(year[kept], return_inverse=True)
            spent = sum_groups(effort[kept], group)
            is_comparable = (spent > 0).all() and len(set(gear[kept])) == 1
            yield Yearly(name, years, sum_groups(self.n[kept], group), spent if is_comparable else None)


def _numbered(values: NDArray[Any]) -> Ints:
    return np.unique(values, return_inverse=True)[1]


def group_numbers(frame: pd.DataFrame, columns: list[str]) -> Ints:
    """A group index for each row, by its values in `columns`. The order of the rows has no effect."""
    groups = np.zeros(len(frame), np.intp)
    for column in columns:
        cells = frame[column].array
        keys = cells.codes if isinstance(cells, pd.Categorical) else np.asarray(cells)
        if (keys == keys[:1]).all() or pd.isna(keys).all():
            continue
        codes, values = pd.factorize(keys, sort=True, use_na_sentinel=False)
        groups = pd.factorize(groups * len(values) + codes, sort=True)[0]
    return groups


def sum_groups(values: NDArray[Any], groups: Ints) -> Floats:
    """Add up the rows that share a group number."""
    sums = np.zeros((groups.max(initial=-1) + 1, *values.shape[1:]))
    np.add.at(sums, groups, values)
    return sums


def sex_numbers(fish: pd.DataFrame) -> Ints:
    codes, names = pd.factorize(fish["sex"].array, use_na_sentinel=False)
    return np.array([SEXES.get(name, UNSEXED) for name in names], np.intp)[codes]


def has_age(fish: pd.DataFrame) -> NDArray[np.bool_]:
    age = fish["age"].to_numpy()
    return (age >= 0) & (age <= OLDEST_AGE)


def is_whole(counts: pd.Series) -> bool:
    known = counts.dropna().to_numpy()
    return bool((np.isfinite(known) & (np.floor(known) == known)).all())


def count_fish(fish: pd.DataFrame) -> Counts:
    """Tally the aged fish. A decimal age counts as its whole part."""
    checkpoint()
    sample = group_numbers(fish, _SAMPLE_COLUMNS)
    # A wholly blank sample is a year not sampled, and must not make every age unknown in the other years.
    if not (is_taken := np.bincount(sample, fish["count"].notna())[sample] > 0).all():
        counts = count_fish(fish[is_taken])
        return replace(counts, caveats=(*counts.caveats, blanks_note()))
    aged = has_age(fish)
    if not aged.any():
        raise MissingData("no_ages", "This needs fish with an age column, or a table of counts by age.")
    count = fish["count"].to_numpy()
    age = fish["age"].to_numpy()[aged].astype(np.intp)
    n = np.zeros((sample.max() + 1, age.max() - age.min() + 1, UNSEXED + 1))
    np.add.at(n, (sample[aged], age - age.min(), sex_numbers(fish)[aged]), count[aged])

    firsts = np.unique(sample, return_index=True)[1]
    lake, year, gear, effort = (fish[name].array[firsts] for name in Samples._fields)
    # If only a share of a sample was aged, its effort is reduced to the same share.
    aged_share = ratio(np.nansum(n, axis=(1, 2)), np.bincount(sample, np.nan_to_num(count)))
    samples = Samples(
        lake=np.array(lake, str),
        year=np.asarray(year),
        gear=np.array(gear, str),
        effort=np.asarray(effort) * np.nan_to_num(aged_share, nan=1.0),
    )
    plus_ages = age[fish["plus_group"].to_numpy()[aged]]
    plus_age = int(plus_ages.min()) if plus_ages.size else None
    caveats = () if aged.all() else tuple(_ageless_notes(fish[~aged]))
    return Counts(n, int(age.min()), samples, is_whole(fish["count"]), plus_age, caveats=caveats)


def _ageless_notes(fish: pd.DataFrame) -> Iterator[Message]:
    if unaged := fish["count"][fish["age"].isna()].sum():
        yield note(
            "unaged",
            plural(
                "{fish:,.0f} fish has no age, and is left out.",
                "{fish:,.0f} fish have no age, and are left out.",
            ),
            fish=unaged,
        )
    if fish["age"].notna().any():
        yield caveat(
            "impossible_ages",
            "Impossible ages are left out: {ages}.",
            ages=tuple(fish["age"].dropna().unique()[:10]),
        )


def blanks_note() -> Message:
    return note("blank_counts", "Blank counts are left out.")


def few_fish_caveats(counts: Counts) -> Iterator[Message]:
    if counts.is_counted and 0 < counts.total < FEW_FISH:
        yield caveat(
            "few_fish", "Only {fish:.0f} fish are in the range of ages: a rough guide.", fish=counts.total
        )


def one_sex_caveats(fish: pd.DataFrame) -> Iterator[Message]:
    """For methods that take the samples' ages to be those of the whole stock."""
    sexes = set(fish["sex"][has_age(fish)].unique())
    if len(sexes) == 1 and "" not in sexes:
        yield caveat(
            "one_sex", "The samples hold only one sex, so their ages are not those of the whole stock."
        )


def undated_note(fish: float) -> Message:
    return note(
        "undated",
        plural(
            "{fish:,.0f} fish has no year, and is left out.",
            "{fish:,.0f} fish have no year, and are left out.",
        ),
        fish=fish,
    )


def table_caveats(counts: Counts) -> Iterator[Message]:
    """Caveats on the plus group and on blank counts, for counts already cut to the ages in use."""
    yield from counts.caveats
    if counts.plus_age is not None:
        yield note(
            "plus_group", "The plus group (age {age} and older) stays out of the fits.", age=counts.plus_age
        )
    if (blank := np.isnan(counts.by_age)).any():
        yield caveat(
            "blank_counts",
            "Blank counts at ages {ages} are taken as not known. If they mean that none were caught, "
            "say so in the Data tab (blanks=zero).",
            ages=tuple(counts.ages[blank].tolist()),
        )
