"""The two saw-blade indicators of Marjomäki et al. (2021), counted on a yearly series.

A year is a turn if it is strictly above or strictly below both neighbours. N is the number of turns, and
LW the longest stretch of consecutive turns plus its two end years. NaN is a missing year and breaks the
series.
"""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.options import Span
from core.statistics import Floats

END_YEARS = 2  # a stretch of turns is framed by two years that are not turns


def find_turns(values: NDArray[Any]) -> NDArray[np.bool_]:
    """Which years turn, from the second to the last but one. Years run along the first axis."""
    up, down = values[1:] > values[:-1], values[1:] < values[:-1]
    return (up[:-1] & down[1:]) | (down[:-1] & up[1:])


def stretches(flags: NDArray[np.bool_]) -> list[tuple[int, int]]:
    """The start and length of each run of True."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    return list(zip(edges[::2].tolist(), (edges[1::2] - edges[::2]).tolist(), strict=True))


def piece_lengths(known: NDArray[np.bool_]) -> tuple[int, ...]:
    """The lengths of the unbroken pieces that are long enough to hold a turn."""
    return tuple(sorted(length for _, length in stretches(known) if length > END_YEARS))


class Indicators(NamedTuple):
    lw: int
    turns: int
    start: int | None  # the position where the longest saw blade begins; the latest of equals


def count_indicators(values: Floats) -> Indicators:
    runs = stretches(find_turns(values))
    if not runs:
        return Indicators(END_YEARS, 0, None)
    start, longest = max(reversed(runs), key=lambda run: run[1])
    return Indicators(longest + END_YEARS, sum(length for _, length in runs), start)


def count_many(
    turns: Iterable[NDArray[np.bool_]], series: int
) -> tuple[NDArray[np.int16], NDArray[np.int16]]:
    """LW and N of many series, from each year's flags of which of them turn."""
    run, longest, total = np.zeros((3, series), np.int16)
    for year in turns:
        total += year
        run += 1
        run *= year
        np.maximum(longest, run, out=longest)
    return longest + END_YEARS, total


def indicator_ranges(values: Floats) -> tuple[Span, Span]:
    """The possible ranges of LW and N, over all values the missing years could have had.

    The first and last values must be known. A missing value is taken to differ from its neighbours.
    """
    # (direction of the last step, turns in a row, every step of this gap the same way)
    #     -> (least longest run, greatest longest run, fewest turns, most turns)
    paths = {(0, 0, False): (0, 0, 0, 0)}
    for step in _steps(values):
        reached: dict[tuple[int, int, bool], tuple[int, int, int, int]] = {}
        for (before, run, straight), (shortest, longest, fewest, most) in paths.items():
            for direction in step.directions:
                still_straight = step.opens or (straight and direction == before)
                if step.overall is not None and still_straight and direction != step.overall:
                    continue  # steps that all go one way cannot end on the other side
                turn = direction * before < 0
                new_run = run + 1 if turn else 0
                state = (direction, new_run, still_straight and step.overall is None)
                new = (max(shortest, new_run), max(longest, new_run), fewest + turn, most + turn)
                old = reached.get(state, new)
                reached[state] = (
                    min(old[0], new[0]),
                    max(old[1], new[1]),
                    min(old[2], new[2]),
                    max(old[3], new[3]),
                )
        paths = reached
    shortests, longests, fewests, mosts = zip(*paths.values(), strict=True)
    return Span(min(shortests) + END_YEARS, max(longests) + END_YEARS), Span(min(fewests), max(mosts))


class _Step(NamedTuple):
    directions: tuple[int, ...]  # those it may take: 1 up, -1 down, 0 level
    opens: bool  # it starts from a known year
    overall: int | None  # if it ends in a known year: the direction from the known year before


def _steps(values: Floats) -> Iterator[_Step]:
    known = np.flatnonzero(~np.isnan(values))
    directions = np.sign(np.diff(values[known])).astype(int).tolist()
    for overall, length in zip(directions, np.diff(known).tolist(), strict=True):
        if length == 1:
            yield _Step((overall,), True, overall)
        else:
            for position in range(length):
                yield _Step((1, -1), position == 0, overall if position == length - 1 else None)
