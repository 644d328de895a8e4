"""The p-values of LW and N against independent random years: exact, or by shuffling where values tie.

A series is described by the lengths of its unbroken pieces, which are independent under the null.
"""

from collections.abc import Iterator
from functools import lru_cache, reduce
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from core.cycles.turns import END_YEARS, count_indicators, find_turns
from core.statistics import Floats

SHUFFLES = 50_000
THREADS = 2  # that may shuffle at once; more would mostly wait for the GIL
_BLOCK = 5000  # shuffles
Pieces = tuple[int, ...]


def p_lw(lw: int, pieces: Pieces) -> float:
    """The probability that the longest saw blade is at least `lw` years long."""
    if lw <= END_YEARS:
        return 1.0
    probabilities = _lw_tail_by_length(lw, max(pieces, default=0))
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
    ranks = np.repeat(np.arange(len(tie_sizes)), tie_sizes)
    follows = np.diff(np.flatnonzero(known)) == 1
    can_turn = follows[:-1] & follows[1:]
    as_long = as_many = 0
    for values in _shuffled(ranks, seed):
        flags = find_turns(values)
        flags[~can_turn] = False
        as_long += _with_run(flags, lw - END_YEARS)
        totals = np.add.reduce(flags.view(np.uint8), dtype=values.dtype)
        as_many += int(np.count_nonzero(totals >= turns))
    # The observed order counts as one more shuffle, so p is never zero.
    return (as_long + 1) / (SHUFFLES + 1), (as_many + 1) / (SHUFFLES + 1)


def _with_run(flags: NDArray[np.bool_], length: int) -> int:
    """How many columns have so many flags in a row."""
    if length <= 0:
        return flags.shape[1]
    runs, covered = np.packbits(flags, axis=1), 1
    while covered < length:
        step = min(covered, length - covered)
        runs, covered = runs[:-step] & runs[step:], covered + step
    return int(np.bitwise_count(np.bitwise_or.reduce(runs)).sum())


def _shuffled(ranks: NDArray[Any], seed: int) -> Iterator[NDArray[Any]]:
    """Blocks of shuffles, one a column."""
    ranks = ranks.astype(np.min_scalar_type(ranks.size))
    if ranks.itemsize > 1:
        return (ranks.take(orders) for orders in _orders(ranks.size, seed))
    # Looking up two bytes at a time halves the work. The mode spares a check of each index.
    one = np.resize(ranks, 256).astype(np.uint16)
    two = (one[:, None] << 8 | one).ravel()
    return (
        two.take(orders.view(np.uint16), mode="wrap").view(np.uint8) for orders in _orders(ranks.size, seed)
    )


@lru_cache(maxsize=THREADS + 1)
def _orders(years: int, seed: int) -> list[NDArray[Any]]:
    """Random orders of so many years, in blocks that fit the cache. Series of one length share them."""
    rng, ordered = np.random.default_rng(seed), np.broadcast_to(np.arange(years), (_BLOCK, years))
    blocks = (rng.permuted(ordered.copy(), axis=1) for _ in range(SHUFFLES // _BLOCK))
    return [block.astype(np.min_scalar_type(years)).T.copy() for block in blocks]


def clear_caches() -> None:
    """Empty the caches, so that a benchmark times the whole work."""
    for cached in (_lw_tail_by_length, _turn_distribution, _shuffled_tails, _orders):
        cached.cache_clear()
