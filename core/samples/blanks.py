"""A blank count is not known. It is no zero, so it must not shrink the total that shares are taken of."""

import numpy as np

from core.statistics import Floats, ratio

_ROUNDS = 30


def with_blanks_estimated(counts: Floats) -> Floats:
    """Counts [..., sample, age] with each blank replaced by what the other samples suggest.

    The estimate is the sample's size times the age's usual share, both fitted to the known cells by
    iterative proportional fitting. An age or a sample that is blank throughout gets zeros. The result serves
    for totals and means only: the blank itself stays out of any fit.
    """
    known = ~np.isnan(counts)
    if known.all():
        return counts.copy(order="K")
    fish = np.nan_to_num(counts)
    if counts.ndim < 2 or not (known.any(-1, keepdims=True) & known.any(-2, keepdims=True) & ~known).any():
        return fish
    by_sample, by_age = fish.sum(-1, keepdims=True), fish.sum(-2, keepdims=True)
    sizes = by_sample
    for _round in range(_ROUNDS):
        shares = np.nan_to_num(ratio(by_age, (known * sizes).sum(-2, keepdims=True)))
        sizes = np.nan_to_num(ratio(by_sample, (known * shares).sum(-1, keepdims=True)))
    return np.where(known, fish, sizes * shares)
