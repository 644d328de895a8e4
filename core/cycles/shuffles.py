"""Which years turn in each of many shuffles of a series with equal values.

A shuffle is an order of the sorted values' numbers. Where it rises and falls is the same for every series
of that length, and only its level steps depend on the ties. Arrays are (years, shuffles), and flags are
packed eight shuffles to a byte.
"""

from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

SHUFFLES = 50_000
THREADS = 2  # that may shuffle at once; more would mostly wait for the GIL
_SHARED_YEARS = 10
_SMALL_TIE = 8  # values; with more, looking up every step is quicker than listing the level ones
Bits = NDArray[np.uint8]


def shuffled_turns(tie_sizes: tuple[int, ...], seed: int) -> Bits:
    """`tie_sizes` tells how many of the series have each value, from the lowest up."""
    ranks = np.repeat(np.arange(len(tie_sizes)), tie_sizes)
    orders = random_orders(ranks.size, seed)
    level = orders.level_steps(ranks.astype(orders.numbers.dtype), max(tie_sizes))
    return (orders.rises[:-1] ^ orders.rises[1:]) & ~(level[:-1] | level[1:])


class Orders:
    def __init__(self, numbers: NDArray[Any]) -> None:
        self.numbers = numbers
        self._steps_by_size: dict[int, tuple[NDArray[Any], NDArray[Any]]] = {}

    @cached_property
    def rises(self) -> Bits:
        return np.packbits(self.numbers[1:] > self.numbers[:-1], axis=1)

    def level_steps(self, ranks: NDArray[Any], largest_tie: int) -> Bits:
        """The steps between two numbers of one rank."""
        if largest_tie > _SMALL_TIE:
            values = _looked_up(ranks, self.numbers)
            return np.packbits(values[1:] == values[:-1], axis=1)
        level = np.zeros(self.numbers[1:].shape, bool)
        for size in range(1, largest_tie):
            cells, lower = self._steps_of(size)
            level.ravel()[cells.compress((ranks[size:] == ranks[:-size]).take(lower))] = True
        return np.packbits(level, axis=1)

    def _steps_of(self, size: int) -> tuple[NDArray[Any], NDArray[Any]]:
        """Where neighbours differ by `size`, and the lower of the two."""
        if size not in self._steps_by_size:
            cells, numbers = np.flatnonzero(self._sizes == size), self.numbers
            self._steps_by_size[size] = cells, np.minimum(numbers[:-1].take(cells), numbers[1:].take(cells))
        return self._steps_by_size[size]

    @cached_property
    def _sizes(self) -> NDArray[Any]:
        sizes = np.maximum(self.numbers[:-1], self.numbers[1:])
        sizes -= np.minimum(self.numbers[:-1], self.numbers[1:])
        return sizes


def _looked_up(ranks: NDArray[Any], numbers: NDArray[Any]) -> NDArray[Any]:
    """Row by row, which stays in the cache, and for bytes two at a time. The mode spares a check."""
    values = np.empty_like(numbers)
    if ranks.itemsize == 1:
        one = np.resize(ranks, 256).astype(np.uint16)
        ranks = (one[:, None] << 8 | one).ravel()
    for row, out in zip(numbers.view(np.uint16), values.view(np.uint16), strict=True):
        ranks.take(row, out=out, mode="wrap")
    return values


@lru_cache(maxsize=2 * THREADS)
def random_orders(years: int, seed: int) -> Orders:
    """By Fisher and Yates: each number in turn takes a random place so far, whose holder moves to the end.

    So series of nearly the same length share most of the work.
    """
    numbers = np.empty((years, SHUFFLES), np.min_scalar_type(years))
    shared = years // _SHARED_YEARS * _SHARED_YEARS if years % _SHARED_YEARS else 0
    if shared:
        numbers[:shared] = random_orders(shared, seed).numbers
    cells, columns = numbers.ravel(), np.arange(SHUFFLES)
    for number in range(shared, years):
        places = np.random.default_rng([seed, number]).integers(number + 1, size=SHUFFLES)
        places *= SHUFFLES
        places += columns
        numbers[number] = cells.take(places)
        cells[places] = number
    return Orders(numbers)
