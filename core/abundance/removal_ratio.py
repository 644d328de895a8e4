"""The analysis `removal-ratio`: the stock from the change in its sex ratio that a known catch caused."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from core.abundance.decline import Decline
from core.abundance.options import m_option
from core.analysis import Analysis, Result
from core.dataset import Dataset
from core.i18n import N_
from core.messages import caveat, note
from core.options import Options, option
from core.statistics import Estimate, normal_quantile

_BEFORE, _REMOVED, _AFTER = N_("Sample before fishing"), N_("Fish removed"), N_("Sample after fishing")
_FEW_OF_A_SEX = 5


def _count(label: str, group: str) -> Any:
    return option(None, label, low=0, high=1e10, unset=N_("not known"), group=group, per_lake=True)


@dataclass(frozen=True, kw_only=True)
class RemovalOptions(Options):
    females_before: float | None = _count(N_("Females"), _BEFORE)
    males_before: float | None = _count(N_("Males"), _BEFORE)
    females_removed: float | None = _count(N_("Females"), _REMOVED)
    males_removed: float | None = _count(N_("Males"), _REMOVED)
    females_after: float | None = _count(N_("Females"), _AFTER)
    males_after: float | None = _count(N_("Males"), _AFTER)
    months_between: float = option(
        1.0, N_("Time between the samples"), unit=N_("months"), low=0, high=12, per_lake=True
    )
    m: float = m_option()


@dataclass(frozen=True)
class SexCount:
    males: float
    fish: float

    @property
    def share(self) -> float:
        return self.males / self.fish

    @property
    def variance(self) -> float:
        """Of the share. A sample of one sex would otherwise seem to be exact."""
        share = self.share if 0 < self.share < 1 else (self.males + 2) / (self.fish + 4)
        return share * (1 - share) / self.fish


@dataclass(frozen=True, kw_only=True)
class RemovalRatio(Result):
    counts: tuple[SexCount, SexCount, SexCount] | None = None  # before, removed, after
    change: Estimate | None = None  # in the share of males
    stock: Estimate | None = None  # fish at the time of the first sample

    @property
    def taken(self) -> float | None:
        return self.counts[1].fish / self.stock.value if self.counts and self.stock else None

    def as_json(self) -> dict[str, Any]:
        shares = [count.share for count in self.counts] if self.counts else [None] * 3
        return {
            "stock": self.stock and self.stock.value,
            "ci": self.stock and self.stock.ci,
            "taken": self.taken,
            "male_share": dict(zip(("before", "removed", "after"), shares, strict=True)),
            "change": self.change and self.change.as_json("value"),
        }


def removal_ratio(data: Dataset, options: RemovalOptions) -> RemovalRatio:
    """Estimate the number of fish N before a fishery that takes more of one sex than of the other.

    With p1 and p2 the shares of males before and after, R fish removed of which Rx were males, and t years
    between the samples:

        N = exp(M t / 2) (Rx − p2 R) / (p1 − p2)

    The interval is Fieller's, from the binomial errors of p1 and p2. It is finite only when the change can be
    told from zero, and otherwise there is no estimate. The counts are typed in: samples of the catch cannot
    serve, since the method needs samples that do not share the fishery's bias.

    Assumes a closed stock, samples that catch both sexes equally, removals that are known exactly and fall at
    mid-period, and the same natural mortality M in both sexes.

    Source: Chapman & Murphy (1965), as named in Hoenig (1995).
    """
    counts = [
        SexCount(males, females + males)
        for females, males in (
            (options.females_before, options.males_before),
            (options.females_removed, options.males_removed),
            (options.females_after, options.males_after),
        )
        if females is not None and males is not None and females + males > 0
    ]
    if len(counts) < 3:
        missing = caveat(
            "no_counts",
            "Type in the females and males in a sample before the fishing, in the whole catch, and in a "
            "sample after it.",
        )
        return RemovalRatio(caveats=(missing,))
    before, removed, after = counts
    change = Estimate.from_se(after.share - before.share, math.sqrt(before.variance + after.variance))
    stock = None
    if not change.excludes(0):
        said = caveat(
            "no_change",
            "The change in the share of males cannot be told from zero. It takes larger samples, or a catch "
            "that is more one-sided.",
        )
    elif (line := _balance(before, removed, after)).root < removed.fish:
        said = caveat(
            "change_unexplained",
            "This catch cannot have caused this change in the share of males. Check the counts; the sexes "
            "may also differ in natural mortality, or in how well the samples catch them.",
        )
    else:
        growth = math.exp(options.m * options.months_between / 12 / 2)
        low, high = line.root_interval()
        stock = Estimate(growth * line.root, ci=(growth * max(low, removed.fish), growth * high))
        said = note(
            "equal_sexes",
            "The samples must catch both sexes equally, and natural mortality must be the same in both. Male "
            "vendace often die sooner, so keep the period short.",
        )
    caveats = [said]
    if stock and min(min(each.males, each.fish - each.males) for each in (before, after)) < _FEW_OF_A_SEX:
        caveats.append(caveat("few_fish", "A sample has very few of one sex, so the interval is rough."))
    return RemovalRatio(counts=(before, removed, after), change=change, stock=stock, caveats=tuple(caveats))


def _balance(before: SexCount, removed: SexCount, after: SexCount) -> Decline:
    """The males unaccounted for, (Rx − p2 R) − N (p1 − p2), as a line in N that is zero at the estimate."""
    shared = after.variance * np.outer([-removed.fish, 1], [-removed.fish, 1])
    covariance = shared + np.diag([0.0, before.variance])
    return Decline(
        removed.males - after.share * removed.fish, after.share - before.share, covariance, normal_quantile()
    )


ANALYSIS = Analysis(RemovalOptions, removal_ratio)
