"""What a fitted mixture says of each sample: its groups, how sure their shares are, and which stand apart."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import special

from core.samples.length_classes import LengthClasses
from core.samples.length_mixture import TWO_YEAR_OLDS, YEARLINGS, YOUNG, Mixture, expected_fish
from core.statistics import Floats

MIN_GROUP_FISH = 5
_VALLEY_DEPTH = 0.6  # two groups stand apart where the curve between them dips under this share of both peaks


@dataclass(frozen=True, eq=False)
class SampleGroups:
    """By sample, or by sample and group."""

    fish: Floats  # expected in each group
    share_variance: Floats  # of the share of 0+
    young_apart: NDArray[np.bool_]  # the 0+ from the older fish
    yearlings_apart: NDArray[np.bool_]  # the 1+ from those older still
    means: Floats  # of log length
    sds: Floats


def sample_groups(mixture: Mixture, classes: LengthClasses) -> SampleGroups:
    fish = expected_fish(mixture, classes)[0]
    return SampleGroups(
        fish=fish.sum(-1),
        share_variance=_share_variance(mixture, classes, fish),
        young_apart=_stand_apart(mixture, classes, YEARLINGS),
        yearlings_apart=_stand_apart(mixture, classes, TWO_YEAR_OLDS),
        means=mixture.means[0],
        sds=np.sqrt(mixture.variances[0]),
    )


def fish_below(fish: Floats, means: Floats, sds: Floats, lengths: Floats) -> Floats:
    """The fish of each group that are shorter than each length (mm), along a new last axis."""
    return fish[..., None] * special.ndtr((np.log(lengths) - means[..., None]) / sds[..., None])


def _share_variance(mixture: Mixture, classes: LengthClasses, fish: Floats) -> Floats:
    """The binomial variance, plus what the overlap of the groups adds among the fish that are not aged.

    The information is the sum of squared scores for the share and the two youngest means, with
    the other samples' knowledge of those means added.
    """
    n, counts = classes.fish, classes.counts.sum(1)
    share = ((fish[:, YOUNG].sum(-1) + 0.5) / (n + 1))[:, None]
    chances = fish / np.maximum(counts, 1e-9)[:, None]
    two = slice(YOUNG, TWO_YEAR_OLDS)
    offsets = (classes.log_lengths - mixture.means[0, :, two, None]) / mixture.variances[0, :, two, None]
    of_share = (chances[:, YOUNG] - share) / (share * (1 - share))
    scores = np.concatenate([of_share[:, None], chances[:, two] * offsets], axis=1)
    information = (scores * counts[:, None]) @ scores.swapaxes(1, 2)
    information[:, 1:, 1:] += np.linalg.inv(mixture.covariance[0, two, two])
    binomial = (share * (1 - share))[:, 0] / n
    # Keeps the variance finite where one group is absent, and the scores say nothing.
    information[:, 0, 0] += 1 / (n * binomial)
    overlap = np.maximum(np.linalg.inv(information)[:, 0, 0] - binomial, 0.0)
    has_both = (fish[:, YOUNG].sum(-1) >= 1) & (fish[:, YEARLINGS:].sum((1, 2)) >= 1)
    return binomial + has_both * overlap * classes.counts[:, 0].sum(-1) / n


def _stand_apart(mixture: Mixture, classes: LengthClasses, first_older: int) -> NDArray[np.bool_]:
    """Whether the fitted curve has a valley with the group before `first_older` on its left."""
    grid = np.linspace(classes.log_lengths[0], classes.log_lengths[-1], 60)
    curve = mixture.densities(grid)[0].sum(1)
    means, fish = mixture.means[0], mixture.shares[0] * classes.fish[:, None]
    younger = first_older - 1
    left = np.maximum.accumulate(np.where(grid >= means[:, younger, None] - 0.03, curve, 0.0), axis=1)
    right = np.maximum.accumulate(curve[:, ::-1], axis=1)[:, ::-1]
    between = (grid > means[:, younger, None]) & (grid < means[:, first_older, None])
    has_valley = (between & (curve < _VALLEY_DEPTH * np.minimum(left, right))).any(1)
    return has_valley & (np.minimum(fish[:, younger], fish[:, first_older:].sum(1)) >= MIN_GROUP_FISH)
