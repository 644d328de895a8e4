"""The power of the two tests, for a series of this length and with these gaps."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from core.cycles import significance
from core.cycles.autocorrelation import correlated_noise
from core.cycles.blade_test import LEVEL
from core.cycles.turns import count_many, find_turns, piece_lengths

TRIALS = 5000


@dataclass(frozen=True)
class Power:
    """The share of series with a real two-year tendency in which each test finds it. Ties are ignored."""

    against: float  # the lag-1 autocorrelation of those series
    lw: float
    turns: float
    lw_needed: int | None  # the smallest significant LW; None if even a perfect saw blade is not significant
    turns_needed: int | None


def power(known: NDArray[np.bool_], rho: float, seed: int) -> Power:
    """Against normal series with lag-1 autocorrelation `rho`, seen only in the `known` years."""
    pieces = piece_lengths(known)
    lw_needed = _least_significant(lambda lw: significance.p_lw(lw, pieces), max(pieces))
    turns_needed = _least_significant(lambda n: significance.p_turns(n, pieces), sum(n - 2 for n in pieces))
    trials = correlated_noise(rho, (len(known), TRIALS), np.random.default_rng(seed))
    trials[~known] = np.nan
    lws, turns = count_many(find_turns(trials), TRIALS)
    return Power(
        rho,
        0.0 if lw_needed is None else float(np.mean(lws >= lw_needed)),
        0.0 if turns_needed is None else float(np.mean(turns >= turns_needed)),
        lw_needed,
        turns_needed,
    )


def _least_significant(p_of: Callable[[int], float], most: int) -> int | None:
    least = bisect_left(range(most + 1), True, key=lambda value: p_of(value) <= LEVEL)
    return least if least <= most else None
