"""An age-length key: the ages of the fish that were only measured, from those that were also aged."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from core.i18n import N_, plural
from core.messages import Message, MissingData, caveat, note
from core.options import Span, option
from core.samples.counts import Counts, Ints, count_fish, group_numbers, has_age, sum_groups
from core.statistics import Floats, chi_square_tail, ratio

AGED_FOR_OWN_KEY = 30
_LEVELS = (["lake", "year", "sex"], ["lake", "year"], ["lake"])  # from the finest key to the widest
_LENGTH_GROUPS = 6
_CHOSEN_P = 0.001


def key_width_option(default: float | None, **spec: Any) -> Any:
    return option(
        default,
        N_("Length class of the age-length key"),
        unit=N_("mm"),
        help=N_("Fish that were only measured get their ages from the aged fish of the same length class."),
        low=0.1,
        high=500,
        **spec,
    )


@dataclass(frozen=True, eq=False)
class Key:
    """Several keys in one table. Each class is one length class in the key of one lake, year or sex."""

    fish: pd.DataFrame  # the measured fish that have a class
    class_of_fish: Ints
    ages: Ints
    aged: Floats  # [class, age]
    unassigned: pd.Series  # fish by the lower end of their length class
    undescribed: float  # fish with neither a length nor an age
    caveats: tuple[Message, ...]

    @property
    def shares(self) -> Floats:
        return np.nan_to_num(ratio(self.aged, self.aged.sum(-1, keepdims=True)))


def length_classes(fish: pd.DataFrame, width: float) -> pd.Series:
    """The lower end of each fish's class. Rounding keeps 8.2 cm, turned into mm, in the class of 82."""
    return np.floor((fish["length"] / width).round(9)) * width


def build_key(fish: pd.DataFrame, width: float, *, pooled: bool = False) -> Key:
    """Give each fish the finest key that has enough aged fish: its year and sex, its year, or its lake."""
    is_measured = (fish["length"] > 0) & (fish["count"] > 0)
    unmeasured = fish["count"][~is_measured].sum()
    undescribed = float(fish["count"][~is_measured & fish["age"].isna()].sum())
    fish = fish[is_measured].assign(length_class=lambda rows: length_classes(rows, width), everyone=0)
    is_aged, count = has_age(fish), fish["count"].to_numpy()
    if not is_aged.any():
        raise MissingData("no_key", "An age-length key needs fish with a length, some of them with an age.")
    ages, age_of_fish = np.unique(fish["age"].to_numpy()[is_aged].astype(np.intp), return_inverse=True)
    aged_fish = np.zeros((len(fish), ages.size))
    aged_fish[is_aged, age_of_fish] = count[is_aged]

    levels = [["everyone"]] if pooled else _LEVELS
    class_of_fish, is_placed = np.full(len(fish), -1), np.zeros(len(fish), bool)
    tables: list[Floats] = []
    borrowed = 0.0
    for columns in levels:
        group, cell = (group_numbers(fish, names) for names in (columns, [*columns, "length_class"]))
        aged = sum_groups(aged_fish, cell)
        is_widest = columns is levels[-1]
        has_own_key = is_widest | (np.bincount(group, aged_fish.sum(-1))[group] >= AGED_FOR_OWN_KEY)
        takes = (class_of_fish < 0) & has_own_key & (is_aged | ~is_placed) & (aged.sum(-1)[cell] > 0)
        class_of_fish[takes] = cell[takes] + sum(map(len, tables))
        tables.append(aged)
        # A length class that a year's own key lacks is not filled from other years.
        is_placed |= has_own_key & ("sex" not in columns)
        if is_widest and not pooled and fish["year"].nunique() > 1:
            borrowed = count[takes & ~is_aged].sum()

    assigned = class_of_fish >= 0
    unassigned = fish[~assigned].groupby("length_class")["count"].sum()
    caveats = tuple(_key_caveats(unassigned, unmeasured, borrowed))
    return Key(
        fish[assigned],
        class_of_fish[assigned],
        ages,
        np.concatenate(tables),
        unassigned,
        undescribed,
        caveats,
    )


def _key_caveats(unassigned: pd.Series, unmeasured: float, borrowed: float) -> Iterator[Message]:
    if not unassigned.empty:
        yield caveat(
            "unassigned",
            "{fish:,.0f} fish get no age, because no aged fish is in their length class (from {classes} mm). "
            "Wider classes may help.",
            fish=unassigned.sum(),
            classes=tuple(unassigned.index[:12]),
        )
    if borrowed:
        yield caveat(
            "key_borrowed",
            "{fish:,.0f} fish are from years with under {least} aged fish, and use a key of all years. "
            "That blurs the differences between year classes.",
            fish=borrowed,
            least=AGED_FOR_OWN_KEY,
        )
    if unmeasured:
        yield note(
            "unmeasured",
            plural(
                "{fish:,.0f} fish has no length, and is left out.",
                "{fish:,.0f} fish have no length, and are left out.",
            ),
            fish=unmeasured,
        )


def count_through_key(key: Key) -> Counts:
    """Tally all measured fish. Aged fish keep their ages; the others are shared out by their class."""
    is_aged = has_age(key.fish)
    unaged = key.fish[~is_aged].assign(key_class=key.class_of_fish[~is_aged])
    # Fish of one sample, sex and class are shared out as one row, which keeps large archives quick.
    alike = ["lake", "year", "month", "date", "gear", "effort", "sex", "key_class"]
    grouped = unaged.groupby(alike, dropna=False, observed=True, as_index=False).agg(count=("count", "sum"))
    shares = key.shares[grouped["key_class"].to_numpy()]
    row, age = np.nonzero(shares)
    shared_out = grouped.iloc[row].assign(
        age=key.ages[age].astype(float),
        count=grouped["count"].to_numpy()[row] * shares[row, age],
        plus_group=False,
    )
    aged = key.fish[is_aged]
    expanded = count_fish(pd.concat([aged, shared_out]))
    really_aged = count_fish(pd.concat([aged, shared_out.assign(count=0.0)]))
    used = note(
        "key_used",
        "An age-length key expands {aged:,.0f} aged fish to {measured:,.0f}. "
        "Intervals reflect the number aged.",
        aged=really_aged.total,
        measured=expanded.total,
    )
    return replace(
        expanded, is_counted=really_aged.is_counted, aged=really_aged.n, caveats=(*key.caveats, used)
    )


def looks_chosen_by_length(fish: pd.DataFrame, ages: Span) -> bool:
    """Whether, within lakes and years, the probability of being aged depends on length."""
    if has_age(fish).all():
        return False
    shortest = fish["length"][fish["age"].between(ages.first, ages.last + 1, inclusive="left")].min()
    fish = fish[(fish["length"] >= shortest) & (fish["count"] > 0)]
    is_aged, count = has_age(fish), fish["count"].to_numpy()
    if is_aged.all():
        return False
    season = group_numbers(fish, ["lake", "year"])
    aged_share = ratio(np.bincount(season, count * is_aged), np.bincount(season, count))[season]
    length = fish["length"].to_numpy()
    short, long = np.quantile(length, [0.02, 0.98])
    edges = np.linspace(short, long, _LENGTH_GROUPS + 1)[1:-1]
    group = np.digitize(length, edges)
    excess = np.bincount(group, count * (is_aged - aged_share))
    variance = np.bincount(group, count * aged_share * (1 - aged_share))
    df = int(np.count_nonzero(variance)) - 1
    return df > 0 and bool(chi_square_tail(np.nansum(ratio(excess**2, variance)), df) < _CHOSEN_P)
