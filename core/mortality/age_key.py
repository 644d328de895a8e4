"""The `age-key` analysis: each age's share of all the measured fish, and its mean length."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from core.analysis import Analysis, Result
from core.dataset import Dataset
from core.options import Options
from core.samples.counts import has_age, sum_groups, unit_option
from core.samples.length_key import Key, build_key, key_width_option
from core.statistics import Floats, ratio


@dataclass(frozen=True, kw_only=True)
class AgeKeyOptions(Options):
    key_width: float = key_width_option(10.0)
    unit: str | None = unit_option()


@dataclass(frozen=True)
class AgeShare:
    age: int
    share: float
    se: float
    mean_length: float  # mm
    aged: float  # fish


@dataclass(frozen=True, kw_only=True, eq=False)
class AgeKeyResult(Result):
    ages: tuple[AgeShare, ...]
    width: float
    classes: Floats  # the lower end of each length class, mm
    fish: Floats  # [class, age], once the key has shared them out
    unassigned: pd.Series  # fish by length class
    undescribed: float = 0.0  # fish with neither a length nor an age, which get no age either

    @property
    def aged(self) -> float:
        return sum(row.aged for row in self.ages)

    def as_json(self) -> dict[str, Any]:
        return {
            "ages": self.ages,
            "unassigned": self.unassigned.sum() + self.undescribed,
            "unassigned_classes": [{"length": length, "n": n} for length, n in self.unassigned.items()],
        }


def age_key(data: Dataset, options: AgeKeyOptions) -> AgeKeyResult:
    """Estimate each age's share of the measured fish, and its mean length, when only some were aged.

    Length class i holds the share l(i) of all N measured fish. Of its m(i) aged fish, the share q(i, j) has
    age j. Summing over the classes:

        p(j) = Σ l q
        Var p(j) = Σ [l² q (1 − q) / (m − 1) + l (q − p(j))² / N]

    A year, and a sex within it, has its own key if 30 of its fish were aged; otherwise the lake's key is
    used. Fish in a class with no aged fish are left unassigned.

    Assumes that the measured fish are a random sample of the catch, that the aged fish are a random sample of
    their length class, and that the ages are read correctly.

    Source: Quinn & Deriso (1999), as the R package FSA applies it. Unlike in FSA, a class with one aged fish
    keeps the second term of its variance.
    """
    key = build_key(data.fish, options.key_width, pooled=options.unit == "none")
    count = key.fish["count"].to_numpy()
    is_aged = has_age(key.fish)
    own_age = np.floor(key.fish["age"].to_numpy())[:, None] == key.ages
    fish = count[:, None] * np.where(is_aged[:, None], own_age, key.shares[key.class_of_fish])
    share = fish.sum(0) / count.sum()
    mean_length = ratio(_length_sums(key, fish, own_age), fish.sum(0))
    columns = (key.ages, share, _share_errors(key, share), mean_length, count @ own_age)
    classes, length_class = np.unique(key.fish["length_class"].to_numpy(), return_inverse=True)
    return AgeKeyResult(
        ages=tuple(AgeShare(*row) for row in zip(*(column.tolist() for column in columns), strict=True)),
        width=options.key_width,
        classes=classes,
        fish=sum_groups(fish, length_class),
        unassigned=key.unassigned,
        undescribed=key.undescribed,
        caveats=key.caveats,
    )


def _share_errors(key: Key, share: Floats) -> Floats:
    """The SE of each age's share: from ageing only some fish of a class, and from sampling the lengths.

    A class with one aged fish adds only the second part.
    """
    measured = np.bincount(key.class_of_fish, key.fish["count"].to_numpy(), len(key.aged))
    weight, q = (measured / measured.sum())[:, None], key.shares
    within = np.nan_to_num(ratio(q * (1 - q), np.maximum(key.aged.sum(-1, keepdims=True) - 1, 0)))
    return np.sqrt((weight**2 * within + weight * (q - share) ** 2 / measured.sum()).sum(0))


def _length_sums(key: Key, fish: Floats, own_age: Floats) -> Floats:
    """A fish that the key gives an age counts with the mean length of that age's aged fish in its class."""
    length, count = key.fish["length"].to_numpy(), key.fish["count"].to_numpy()
    length_class = np.unique(key.fish["length_class"].to_numpy(), return_inverse=True)[1]
    aged = count[:, None] * own_age
    cell_means = ratio(sum_groups(aged * length[:, None], length_class), sum_groups(aged, length_class))
    return np.nansum(sum_groups(fish, length_class) * cell_means, 0)


ANALYSIS = Analysis(AgeKeyOptions, age_key)
