"""Today's fishing: the seasons that a decision is measured against."""

from dataclasses import dataclass

import numpy as np

from core.statistics import ratio
from core.stock.logbook import Logbook

_REFERENCE_SEASONS = 3
_SAME_LEVEL = np.log(1.12)
_USUAL_LENGTH_SEASONS = 20
_FULL_SEASON = 0.7  # of the usual weeks
# A season in which fishing stopped for poor catches is no reference, or each stop would become a lasting cut.
_UNSTOPPED_SEASON = 0.92
_STOPPING_RATE = 0.7  # of the usual


@dataclass(frozen=True)
class Fishing:
    """Efforts are in the logbook's unit, a season."""

    reference_years: tuple[int, ...]
    reference: float  # their mean effort
    latest: float | None  # last season's, as if it had been fished to its end; None if it was closed
    usual: float  # the mean, which goes with the mean Z
    typical: float  # the median of the full seasons
    catch_share: float  # of the logbook's catch, the part that this effort takes
    unfinished: float | None = None  # the share of the usual weeks on file, if the last season lacks some


def todays_fishing(years: np.ndarray, book: Logbook) -> Fishing:
    """The reference is the last three full seasons, or fewer if the effort has changed since."""
    is_fished = book.is_current & (book.effort > 0)
    effort, weeks = book.effort[is_fished], book.weeks[is_fished]
    completed = np.minimum(weeks / np.quantile(weeks[-_USUAL_LENGTH_SEASONS:], 0.75), 1.0)
    monthly = ratio(book.monthly_catch, book.monthly_effort)[is_fished]
    is_unfinished = False
    if np.isfinite(monthly).any():
        had_poor_month = (monthly < _STOPPING_RATE * book.usual_rate).any(1)
        is_full = completed >= np.where(had_poor_month, _UNSTOPPED_SEASON, _FULL_SEASON)
        # Shorter than the one before, and not for poor catches: it is not over, or not all handed in.
        is_unfinished = not had_poor_month[-1] and completed[-1] < _UNSTOPPED_SEASON * completed[-2:][0]
        is_full[-1] &= not is_unfinished
    else:  # without dates, a stop shows only as a poor season with little effort
        is_poor = book.rate[is_fished] < _STOPPING_RATE * book.usual_rate
        is_full = ~(is_poor & (effort < _FULL_SEASON * np.median(effort)))
    full = np.flatnonzero(is_full) if is_full.any() else np.arange(effort.size)
    recent = full[-_REFERENCE_SEASONS:]
    differs = np.abs(np.log(effort[recent] / effort[recent[-1]])) > _SAME_LEVEL
    reference = recent[np.flatnonzero(differs)[-1] + 1 :] if differs.any() else recent
    latest = effort[-1] if is_full[-1] else effort[-1] / completed[-1]
    if is_unfinished:  # its weeks may be the usually quiet or the usually busy ones
        latest = effort[reference].mean()
    was_closed = book.effort[np.isfinite(book.effort)][-1] == 0
    own_catch = (effort * book.rate[is_fished])[reference].sum()
    return Fishing(
        reference_years=tuple(years[is_fished][reference].tolist()),
        reference=float(effort[reference].mean()),
        latest=None if was_closed else float(latest),
        usual=float(effort.mean()),
        typical=float(np.median(effort[full])),
        catch_share=float(
            np.clip(np.nan_to_num(ratio(own_catch, book.catch[is_fished][reference].sum()), nan=1), 0.01, 1)
        ),
        unfinished=float(completed[-1]) if is_unfinished and is_fished[-1] else None,
    )
