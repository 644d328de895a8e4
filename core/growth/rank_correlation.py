"""Spearman's rank correlation for a handful of lakes, where the usual t approximation is poor."""

import math
from dataclasses import dataclass
from functools import lru_cache
from itertools import permutations

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

MIN_PAIRS = 4
_SHUFFLES = 20_000


@dataclass(frozen=True)
class RankCorrelation:
    r: float
    p: float  # two-sided: over every order of up to seven pairs, else over random orders
    lakes: int


def spearman(x: ArrayLike, y: ArrayLike, seed: int) -> RankCorrelation | None:
    """Pairs with a NaN are left out. None with under four pairs, or if one side is constant."""
    ranks = pd.DataFrame({"x": np.asarray(x, float), "y": np.asarray(y, float)}).dropna().rank().to_numpy()
    count = len(ranks)
    if count < MIN_PAIRS or not np.ptp(ranks, axis=0).all():
        return None
    centred = ranks - ranks.mean(axis=0)
    first, second = (centred / np.linalg.norm(centred, axis=0)).T
    r = float(np.clip(first @ second, -1, 1))
    blocks = np.array_split(_orders(count, seed), count // 2)  # small enough for the processor's cache
    shuffled = np.concatenate([second.take(orders) @ first for orders in blocks])
    return RankCorrelation(r, float(np.mean(np.abs(shuffled) >= abs(r) - 1e-12)), count)


@lru_cache(maxsize=1)  # the correlations with length and with K use the same orders
def _orders(count: int, seed: int) -> np.ndarray:
    """One a row, the observed order first."""
    if math.factorial(count) <= _SHUFFLES:
        return np.array(list(permutations(range(count))))
    orders = np.tile(np.arange(count, dtype=np.min_scalar_type(count)), (_SHUFFLES + 1, 1))
    np.random.default_rng(seed).permuted(orders[1:], axis=1, out=orders[1:])
    return orders
