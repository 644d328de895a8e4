"""Slips in a logbook that would pass for a change in the stock."""

import numpy as np

from core.statistics import Floats, log_positive

_MIN_OTHER_ROWS = 3
_FAR_FROM_SEASON = 6  # times the rest of the same season
_FAR_FROM_ALL = 20  # times the logbook's median, for a row that has nothing else to be judged by
_UNIT_JUMP = np.log(3.0)
_IMPOSSIBLE_JUMP = np.log(300.0)  # tonnes for kilograms
_MARGIN = np.log(1.4)
_SEASONS_COMPARED = 3


def absurd_rows(season: np.ndarray, effort: Floats, catch: Floats) -> np.ndarray:
    """The rows of one gear that alone would decide their season's catch rate, and fit no other row.

    A poor catch is never among them: it cannot be told from a collapse.
    """
    rate = catch / effort
    if rate.size <= _MIN_OTHER_ROWS or not catch.any():
        return np.zeros(rate.size, bool)
    usual_rate, usual_effort = np.median(rate[rate > 0]), np.median(effort)
    has_others = np.bincount(season)[season] > _MIN_OTHER_ROWS
    other_catch, other_effort = (np.bincount(season, each)[season] - each for each in (catch, effort))
    beside_others = (catch > other_catch / 2) & (
        catch * other_effort > _FAR_FROM_SEASON * other_catch * effort
    )
    too_much_catch = np.where(
        has_others,
        beside_others & (rate > _FAR_FROM_SEASON * usual_rate),
        (rate > _FAR_FROM_ALL * usual_rate) & _stands_alone(rate),
    )
    too_much_effort = (effort > _FAR_FROM_SEASON * usual_effort) & (rate * _FAR_FROM_SEASON < usual_rate)
    too_much_effort &= np.where(has_others, effort > other_effort / 2, _stands_alone(effort))
    return np.asarray(too_much_catch | too_much_effort)


def _stands_alone(values: Floats) -> np.ndarray:
    """Several such rows are a change of unit, not a slip."""
    return np.asarray(values > 3 * np.sort(values)[-2])


def unit_breaks(weekly_effort: Floats, rate: Floats, period: np.ndarray) -> list[int]:
    """The seasons from which either the effort or the catch is lastingly on another scale."""
    known = np.flatnonzero((weekly_effort > 0) & (rate > 0))
    logs = log_positive(np.array([weekly_effort, rate])[:, known])
    breaks, start = [], 0
    for place in range(1, known.size):
        if period[known[place]] != period[known[place - 1]]:
            start = place
        elif _looks_like_new_unit(logs[:, place] - logs[:, place - 1]):
            before = logs[:, max(start, place - _SEASONS_COMPARED) : place]
            after = logs[:, place : place + _SEASONS_COMPARED]
            # A cut in effort, and the recovery after it, only bring the rate back to where it has been.
            earlier, new_rate = logs[1, start:place], np.median(after[1])
            is_unheard_of = not earlier.min() - _MARGIN < new_rate < earlier.max() + _MARGIN
            if is_unheard_of and _looks_like_new_unit(np.median(after, axis=1) - np.median(before, axis=1)):
                breaks.append(int(known[place]))
                start = place
    return breaks


def _looks_like_new_unit(jump: Floats) -> bool:
    effort, rate = jump
    mirrored = abs(effort) > _UNIT_JUMP and abs(effort + rate) < abs(effort) / 2
    return bool(mirrored or abs(rate) > _IMPOSSIBLE_JUMP)
