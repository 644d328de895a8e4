"""From the mixture's samples to years, and whether the lake's smallest fish are known to be 0+."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from core.samples.length_classes import AGED_YOUNG, NOT_AGED, LengthClasses, MeasuredFish, length_classes
from core.samples.length_fit import DECISIVE_LOG_ODDS, fit_mixture, log_odds_of_yearlings
from core.samples.length_groups import MIN_GROUP_FISH, SampleGroups, fish_below, sample_groups
from core.samples.length_mixture import YEARLINGS, YOUNG, Mixture
from core.statistics import Floats, ratio

_MAX_DOUBT = 0.15
_LONE_SHARE = 0.03  # with no more than this on one side, a sample has one group
_MIDWAY = 0.3  # of the step from the 0+ to the 1+
_MAX_DEVIATIONS, _MIN_YEAR_SD = 2.5, 0.03
_MAX_DOUBTFUL_SHARE = 0.1  # of a year's fish, in samples that could be read either way


class Youngest(StrEnum):
    """What the lake's smallest group of fish is taken for."""

    YOUNG = "young"
    DOUBTFUL = "doubtful"  # 0+, but it could be 1+
    YEARLINGS = "yearlings"  # the gear catches no 0+
    UNKNOWN = "unknown"


@dataclass(frozen=True, eq=False)
class FittedSamples:
    years: Floats  # by sample
    groups: SampleGroups


@dataclass(frozen=True, eq=False)
class YearFits:
    young_chance: Floats  # by fish
    se: Floats  # this and the next ones by year
    dividing_length: Floats
    yearling_share: Floats
    is_doubtful: NDArray[np.bool_]
    youngest: Youngest
    samples: FittedSamples | None


def fit_years(fish: MeasuredFish, years: Floats, set_lengths: Floats) -> YearFits:
    """The user's dividing lengths (by fish) move other years only where the fit cannot place the 0+."""
    if not len(fish.rows):
        unknown = np.full(len(years), np.nan)
        return YearFits(np.empty(0), unknown, unknown, unknown, np.isnan(unknown), Youngest.UNKNOWN, None)
    found = _fit(fish, years)
    if found.youngest is not Youngest.YOUNG and not np.isnan(set_lengths).all():
        return _fit(fish.divided_at(set_lengths), years)
    return found


def _fit(fish: MeasuredFish, years: Floats) -> YearFits:
    classes = length_classes(fish)
    fit = fit_mixture(classes)
    groups = sample_groups(fit.mixture, classes)
    youngest = _youngest(fit.mixture, classes, groups)
    in_year = (years[:, None] == classes.years).astype(float)
    n = in_year @ classes.fish
    all_apart = in_year @ ~groups.yearlings_apart == 0
    either_way = (fit.doubt > _MAX_DOUBT) | _lies_midway(fit.mixture, classes)
    is_doubtful = in_year @ (classes.fish * either_way) > _MAX_DOUBTFUL_SHARE * n
    return YearFits(
        young_chance=_young_chances(groups, classes, fish),
        se=ratio(np.sqrt(in_year @ (groups.share_variance * classes.fish**2)), n),
        dividing_length=_dividing_lengths(groups, in_year),
        yearling_share=np.where(all_apart, ratio(in_year @ groups.fish[:, YEARLINGS], n), np.nan),
        is_doubtful=is_doubtful | (youngest is Youngest.UNKNOWN),
        youngest=youngest,
        samples=FittedSamples(classes.years, groups),
    )


def _lies_midway(mixture: Mixture, classes: LengthClasses) -> NDArray[np.bool_]:
    """Samples of one group that is neither the 0+ nor the 1+ as the samples with both have shown them."""
    young = mixture.shares[0, :, YOUNG]
    is_lone = np.minimum(young, 1 - young) < _LONE_SHARE
    if is_lone.all():
        return ~is_lone
    deviations = (mixture.means - mixture.usual_means)[0, :, : YEARLINGS + 1]
    deviations = deviations - deviations[~is_lone].mean(0)
    sd = max(float(deviations[~is_lone].std()), _MIN_YEAR_SD)
    step = np.diff(mixture.means[0, :, : YEARLINGS + 1] - deviations)[:, 0]
    toward_other = np.where(young > 0.5, deviations[:, YOUNG], -deviations[:, YEARLINGS])
    is_unaged = classes.counts[:, NOT_AGED + 1 :].sum((1, 2)) < MIN_GROUP_FISH
    return is_lone & is_unaged & (toward_other > np.maximum(_MIDWAY * step, _MAX_DEVIATIONS * sd))


def _youngest(mixture: Mixture, classes: LengthClasses, groups: SampleGroups) -> Youngest:
    aged = classes.counts[:, NOT_AGED + 1 :].sum((0, 2))
    if aged.size and aged[0] >= MIN_GROUP_FISH:
        return Youngest.YOUNG
    if groups.young_apart.any():
        log_odds = log_odds_of_yearlings(mixture, classes, YOUNG)[0]
        return Youngest.YOUNG if log_odds < 0 else Youngest.DOUBTFUL
    are_yearlings = log_odds_of_yearlings(mixture, classes, YEARLINGS)[0] > DECISIVE_LOG_ODDS
    if aged.sum() >= MIN_GROUP_FISH or (groups.yearlings_apart.any() and are_yearlings):
        return Youngest.YEARLINGS
    return Youngest.UNKNOWN


def _young_chances(groups: SampleGroups, classes: LengthClasses, fish: MeasuredFish) -> Floats:
    """Each fish's chance of being 0+. Beyond the means the tails say nothing, so the length is held there."""
    means, sds, number = (each[classes.sample_of_row].T for each in (groups.means, groups.sds, groups.fish))
    log_length = np.clip(np.log(fish.length), means[YOUNG] - sds[YOUNG], means.max(0))
    exponents = np.maximum(-(((log_length - means) / sds) ** 2) / 2, -200.0)
    densities = (number + 1e-6) / sds * np.exp(exponents)
    chances = (densities[YOUNG] / densities.sum(0)).round(6)  # so that a year without 0+ gives exactly 0
    return np.where(fish.reading == NOT_AGED, chances, fish.reading == AGED_YOUNG)


def _dividing_lengths(groups: SampleGroups, in_year: Floats) -> Floats:
    """The whole millimetre with as many 0+ above it as older fish below, so that counting gives the share."""
    grid = np.geomspace(np.exp(groups.means[:, YOUNG].min() - 0.2), np.exp(groups.means.max() + 0.2), 50)
    # Half a fish in each group gives a dividing length to a year that lacks one of them.
    fish = groups.fish + 0.5
    below = fish_below(fish, groups.means, groups.sds, grid)
    young_above = in_year @ (fish[:, YOUNG, None] - below[:, YOUNG])
    balance = np.log(in_year @ below[:, YEARLINGS:].sum(1) + 1e-12) - np.log(young_above + 1e-12)
    return np.rint([np.interp(0.0, year, grid) for year in balance])
