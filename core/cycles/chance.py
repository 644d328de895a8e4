"""How often independent random years give a saw blade: exactly, or by shuffling where values tie.

A series is described by the lengths of its unbroken pieces, which are independent under the null.
"""

from functools import lru_cache, reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.cycles.turns import END_YEARS, count_indicators, count_many, find_turns
from core.statistics import Floats

SHUFFLES = 50_000
Pieces = tuple[int, ...]


def p_lw(lw: int, pieces: Pieces) -> float:
    """The chance that the longest saw blade is at least `lw` years long."""
    if lw <= END_YEARS:
        return 1.0
    chances = _lw_chance_by_length(lw, max(pieces, default=0))
    # Written so that a very small chance is not lost by subtracting from one.
    return float(reduce(lambda any_yet, length: any_yet + (1 - any_yet) * chances[length], pieces, 0.0))


def p_turns(turns: int, pieces: Pieces) -> float:
    """The chance of at least this many turns."""
    if turns <= 0:
        return 1.0
    chances = reduce(np.convolve, map(_turn_distribution, pieces), np.ones(1))
    return min(1.0, float(chances[turns:].sum()))


def p_continues(lw: int) -> float:
    """The chance that pure noise adds one more year to a saw blade of this length. It tends to 2/π."""
    return p_lw(lw + 1, (lw + 1,)) / p_lw(lw, (lw,))


@lru_cache(maxsize=4096)
def _lw_chance_by_length(lw: int, longest: int) -> Floats:
    """The chance of a saw blade of `lw` years in an unbroken series, for each length up to `longest`.

    The state is (turns in a row, rank of the last value), and a new year takes each rank with equal chance.
    Ranks are mirrored after a fall, so the last step is always a rise and a turn is always a lower value.
    """
    reached = np.zeros(longest + 1)
    if lw > longest:
        return reached
    state = np.zeros((lw - END_YEARS, 2))
    state[0, 1] = 1.0
    for years in range(3, longest + 1):
        state /= years
        falls = state[:, ::-1].cumsum(axis=1)
        rises = state.sum(axis=0).cumsum()
        state = np.zeros((len(state), years))
        state[0, 1:] = rises
        state[1:, 1:] = falls[:-1]
        reached[years] = reached[years - 1] + falls[-1].sum()
    return np.minimum(reached, 1.0)


@lru_cache(maxsize=1024)
def _turn_distribution(years: int) -> Floats:
    """The chance of 0, 1, 2, ... turns, by André's recurrence for permutations with k alternating runs.

    P(n, k) = k P(n-1, k) + 2 P(n-1, k-1) + (n-k) P(n-1, k-2), and k runs have k - 1 turns.
    """
    chances = np.zeros(years + 1)  # two zeros in front stand for the terms before the first
    chances[2] = 1.0
    runs = np.arange(1.0, years)
    for n in range(3, years + 1):
        chances[2:] = (runs * chances[2:] + 2 * chances[1:-1] + (n - runs) * chances[:-2]) / n
    return chances[2:]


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
    orders = _orders(sum(tie_sizes), seed)
    ranks = np.repeat(np.arange(len(tie_sizes)), tie_sizes).astype(orders.dtype)
    positions = np.flatnonzero(known)
    in_one_piece = positions[2:] - positions[:-2] == 2
    shuffled = np.empty_like(orders)
    for order, year in zip(orders, shuffled, strict=True):  # by rows, which stay in the processor's cache
        ranks.take(order, out=year, mode="wrap")
    found = find_turns(shuffled)
    found[~in_one_piece] = False
    lws, totals = count_many(found)
    # The observed order counts as one more shuffle, so p is never zero.
    return (
        (int(np.count_nonzero(lws >= lw)) + 1) / (SHUFFLES + 1),
        (int(np.count_nonzero(totals >= turns)) + 1) / (SHUFFLES + 1),
    )


@lru_cache(maxsize=1)
def _orders(years: int, seed: int) -> NDArray[Any]:
    """Random orders of so many years, one a column. Series of one length share them."""
    ordered = np.broadcast_to(np.arange(years, dtype=np.min_scalar_type(years)), (SHUFFLES, years))
    return np.ascontiguousarray(np.random.default_rng(seed).permuted(ordered, axis=1).T)


def forget() -> None:
    """Empty the caches, so that a benchmark times the whole work."""
    for cached in (_lw_chance_by_length, _turn_distribution, _shuffled_tails, _orders):
        cached.cache_clear()
