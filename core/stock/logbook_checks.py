"""Slips in a logbook that would pass for a change in the stock."""

import numpy as np
import pandas as pd

from core.messages import Message, caveat
from core.statistics import Floats, log_positive

_MIN_OTHER_ROWS = 3
_FAR_FROM_SEASON = 6  # times the rest of the same season
_FAR_FROM_ALL = 20  # times the logbook's median, for a row that has nothing else to be judged by
_DOUBTFUL = 4.5  # times the same, for a row that is used but named
_UNIT_JUMP = np.log(1.8)
# Much more effort for the same catch is also what overfishing looks like, so a fall needs more evidence.
_UNIT_FALL = np.log(6.0)
_IMPOSSIBLE_JUMP = np.log(300.0)  # tonnes for kilograms
_MARGIN = np.log(1.4)
_SEASONS_COMPARED = 3
_COLLAPSED, _LOW_TWICE = 0.3, 0.5  # of the mean catch rate: in the last season, or in both of the last two
_LASTING = 0.85  # the part of a collapse, on the log scale, that is taken to last into the next season
_OWN_USUAL_SEASONS = 10  # after so many, a new gear's catch rates tell by themselves what is usual


def absurd_rows(season: np.ndarray, effort: Floats, catch: Floats) -> np.ndarray:
    """The rows of one gear that alone would decide their season's catch rate, and fit no other row.

    A poor catch is never among them: it cannot be told from a collapse.
    """
    rate = catch / effort
    if rate.size <= _MIN_OTHER_ROWS or not catch.any():
        return np.zeros(rate.size, bool)
    usual_rate, usual_effort = np.median(rate[rate > 0]), np.median(effort)
    has_others, other_effort, other_catch = _rest_of_season(season, effort, catch)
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


def doubtful_rows(season: np.ndarray, effort: Floats, catch: Floats) -> np.ndarray:
    """The rows of one gear that weigh much in their season, and may have a digit too many."""
    rate = catch / effort
    if rate.size <= _MIN_OTHER_ROWS or not catch.any():
        return np.zeros(rate.size, bool)
    usual_rate = np.median(rate[rate > 0])
    has_others, other_effort, other_catch = _rest_of_season(season, effort, catch)
    much_catch = np.where(
        has_others,
        (catch > other_catch / 3) & (catch * other_effort > _DOUBTFUL * other_catch * effort),
        (rate > _DOUBTFUL * usual_rate) & _stands_alone(rate),
    )
    much_effort = (effort > _DOUBTFUL * np.median(effort)) & _stands_alone(effort)
    much_effort &= (effort > other_effort / 3) & (rate < usual_rate / 2)
    return np.asarray((much_catch & (rate > usual_rate)) | much_effort)


def row_caveat(row: pd.Series, *, is_left_out: bool) -> Message:
    when = int(row["year"]) if pd.isna(row["date"]) else row["date"].date()
    values = {"when": when, "catch": row["catch"], "effort": row["effort"]}
    if is_left_out:
        return caveat(
            "absurd_row",
            "A logbook row of {when} is far out of line and is left out: {catch:,.0f} kg for an effort of "
            "{effort:,.6g}. Check it in the Data tab.",
            **values,
        )
    return caveat(
        "doubtful_row",
        "A logbook row of {when} stands out, and moves the answer: {catch:,.0f} kg for an effort of "
        "{effort:,.6g}. It is used. Check it in the Data tab.",
        **values,
    )


def _rest_of_season(season: np.ndarray, effort: Floats, catch: Floats) -> tuple[np.ndarray, Floats, Floats]:
    """For each row: whether its season has enough other rows to judge it by, and their effort and catch."""
    other_effort, other_catch = (np.bincount(season, each)[season] - each for each in (effort, catch))
    return np.bincount(season)[season] > _MIN_OTHER_ROWS, other_effort, other_catch


def _stands_alone(values: Floats) -> np.ndarray:
    """Several such rows are a change of unit, not a slip."""
    return np.asarray(values > 3 * np.sort(values)[-2])


def unit_jumps(weekly_effort: Floats, rate: Floats, period: np.ndarray) -> dict[int, bool]:
    """The seasons from which the effort or the catch seems lastingly on another scale.

    With each goes whether to take it so. Where it may be either, the reading that allows less fishing wins.
    """
    known = np.flatnonzero((weekly_effort > 0) & (rate > 0))
    logs = log_positive(np.array([weekly_effort, rate])[:, known])
    jumps, start = {}, 0
    for place in range(1, known.size):
        if period[known[place]] != period[known[place - 1]]:
            start = place
        elif _looks_like_new_unit(logs[:, place] - logs[:, place - 1]):
            before = np.median(logs[:, max(start, place - _SEASONS_COMPARED) : place], axis=1)
            after = np.median(logs[:, place : place + _SEASONS_COMPARED], axis=1)
            # A cut in effort, and the recovery after it, only bring the rate back to where it has been.
            earlier = logs[1, start:place]
            is_unheard_of = not earlier.min() - _MARGIN < after[1] < earlier.max() + _MARGIN
            if is_unheard_of and _looks_like_new_unit(after - before):
                is_taken = not _UNIT_JUMP < after[0] - before[0] < _UNIT_FALL
                jumps[int(known[place])] = is_taken
                start = place if is_taken else start
    return jumps


def jump_caveat(year: int, *, is_taken: bool) -> Message:
    if is_taken:
        return caveat(
            "unit_changed",
            "In {year} the catch rate jumps as it would if the logbook's unit had changed, so the rates "
            "before and after are not compared. Check the unit of effort and of catch.",
            year=year,
        )
    return caveat(
        "unit_doubted",
        "In {year} the effort rose and the catch rate fell, both sharply. That is read as a fall in the "
        "stock, but a new unit of effort would look the same. Check the unit.",
        year=year,
    )


def _looks_like_new_unit(jump: Floats) -> bool:
    effort, rate = jump
    mirrored = abs(effort) > _UNIT_JUMP and abs(effort + rate) < abs(effort) / 2
    return bool(mirrored or abs(rate) > _IMPOSSIBLE_JUMP)


def collapse_link(old: Floats, new: Floats) -> float | None:
    """What takes the `old` catch rates to the scale of the `new`, if the scale changed during a collapse.

    Without it the new rates would be judged only against each other, and the collapse would become the usual.
    """
    old, new = old[np.isfinite(old)], new[new > 0]
    if old.size < _SEASONS_COMPARED or not old.any() or not 0 < new.size < _OWN_USUAL_SEASONS:
        return None
    shares = old[-2:] / old.mean()
    if not (shares[-1] < _COLLAPSED or shares.max() < _LOW_TWICE):
        return None
    return float(new[0] / (old.mean() * max(shares[-1], 0.02) ** _LASTING))
