"""The p-values of LW and N against independent random years: exact, or by shuffling where values tie.

A series is described by the lengths of its unbroken pieces, which are independent under the null.
"""

import math
from functools import lru_cache, reduce

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from core.cycles.shuffles import SHUFFLES, Bits, random_orders, shuffled_turns
from core.cycles.turns import END_YEARS, count_indicators
from core.statistics import Floats

_TAIL_YEARS = 50  # lengths are rounded up to this, so that series share the cached work
Pieces = tuple[int, ...]


def p_lw(lw: int, pieces: Pieces) -> float:
    """The probability that the longest saw blade is at least `lw` years long."""
    if lw <= END_YEARS:
        return 1.0
    probabilities = _lw_tail_by_length(lw, math.ceil(max(pieces, default=0) / _TAIL_YEARS) * _TAIL_YEARS)
    # Written so that a very small probability is not lost by subtracting from one.
    return float(reduce(lambda any_yet, length: any_yet + (1 - any_yet) * probabilities[length], pieces, 0.0))


def p_turns(turns: int, pieces: Pieces) -> float:
    """The probability of at least this many turns."""
    if turns <= 0:
        return 1.0
    probabilities = reduce(np.convolve, map(_turn_distribution, pieces), np.ones(1))
    return min(1.0, float(probabilities[turns:].sum()))


def p_continues(lw: int) -> float:
    """The probability that pure noise adds one more year to a saw blade of this length. It tends to 2/π."""
    return p_lw(lw + 1, (lw + 1,)) / p_lw(lw, (lw,))


@lru_cache(maxsize=4096)
def _lw_tail_by_length(lw: int, longest: int) -> Floats:
    """The probability of a saw blade of `lw` years in an unbroken series, for each length up to `longest`.

    The state is (turns in a row, rank of the last value), and a new year takes each rank equally often.
    Ranks are mirrored after a fall, so the last step is always a rise and a turn is always a lower value.
    """
    reached = np.zeros(longest + 1)
    if lw > longest:
        return reached
    state = np.zeros((lw - END_YEARS, 2))
    state[0, 1] = 1.0
    for years in range(3, longest + 1):
        following = np.zeros((len(state) + 1, years))  # its last row has reached `lw`
        np.add.accumulate(np.add.reduce(state), out=following[0, 1:])  # a rise ends the run of turns
        np.add.accumulate(state[:, ::-1], axis=1, out=following[1:, 1:])  # a fall adds one
        following /= years
        state, reached[years] = following[:-1], np.add.reduce(following[-1])
    return np.minimum(reached.cumsum(), 1.0)


@lru_cache(maxsize=1024)
def _turn_distribution(years: int) -> Floats:
    """The probability of 0, 1, 2, ... turns, by André's recurrence for permutations with k alternating runs.

    P(n, k) = k P(n-1, k) + 2 P(n-1, k-1) + (n-k) P(n-1, k-2), and k runs have k - 1 turns.
    """
    probabilities = np.zeros(years + 1)  # two zeros in front stand for the terms before the first
    probabilities[2] = 1.0
    n, k = np.arange(3.0, years + 1)[:, None], np.arange(1.0, years)
    factors = np.empty((len(n), len(k), 3))
    factors[..., 0], factors[..., 1], factors[..., 2] = (n - k) / n, 2 / n, k / n
    terms = sliding_window_view(probabilities, 3)
    for of_n in factors:
        probabilities[2:] = np.vecdot(of_n, terms)
    return probabilities[2:]


def p_by_shuffling(values: Floats, seed: int) -> tuple[float, float]:
    """p of LW and of N, from shuffles of the known values among the known years."""
    known = ~np.isnan(values)
    ranks = np.unique(values[known], return_inverse=True)[1]
    lw, turns, _ = count_indicators(values)
    return _shuffled_tails(tuple(np.bincount(ranks).tolist()), tuple(known.tolist()), lw, turns, seed)


@lru_cache(maxsize=4096)  # opening another series in the window must not shuffle them all again
def _shuffled_tails(
    tie_sizes: tuple[int, ...], known: tuple[bool, ...], lw: int, turns: int, seed: int
) -> tuple[float, float]:
    flags = shuffled_turns(tie_sizes, seed)
    follows = np.diff(np.flatnonzero(known)) == 1
    flags[~(follows[:-1] & follows[1:])] = 0
    totals = np.add.reduce(np.unpackbits(flags, axis=1), dtype=np.min_scalar_type(len(flags)))
    as_long, as_many = _with_run(flags, lw - END_YEARS), int(np.count_nonzero(totals >= turns))
    # The observed order counts as one more shuffle, so p is never zero.
    return (as_long + 1) / (SHUFFLES + 1), (as_many + 1) / (SHUFFLES + 1)


def _with_run(flags: Bits, length: int) -> int:
    """How many shuffles have so many flags in a row."""
    if length <= 0:
        return SHUFFLES
    runs, covered = flags, 1
    while covered < length:
        step = min(covered, length - covered)
        runs, covered = runs[:-step] & runs[step:], covered + step
    return int(np.bitwise_count(np.bitwise_or.reduce(runs)).sum())


def clear_caches() -> None:
    """Empty the caches, so that a benchmark times the whole work."""
    for cached in (_lw_tail_by_length, _turn_distribution, _shuffled_tails, random_orders):
        cached.cache_clear()
