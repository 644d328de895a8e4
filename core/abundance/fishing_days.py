"""One lake's logbook as seasons of fishing days, with what was taken and what each day's catch rate was."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from core.statistics import Floats

GROWING_MONTHS = (5, 6, 7, 8, 9)
_FIRST_MONTH = 5  # of a season
_DAYS_A_YEAR = 365.25
_MIN_DAYS_WITHOUT_GROWTH = 10


@dataclass(frozen=True, eq=False)
class FishingDays:
    """One season in order. A "day" is a date, or a month or a row where the logbook has no dates."""

    year: int | None
    gear: str  # whose catch rate is followed
    time: Floats  # in years from the first day; all 0 without dates
    catch: Floats  # by that gear, in the rows that have an effort
    effort: Floats
    removed: Floats  # by all gears
    is_dated: bool
    in_growing_season: bool
    left_out: int  # rows without a catch, or that cannot be placed in the season
    summer_left_out: bool


def fishing_days(logbook: pd.DataFrame, months: tuple[int, ...] | None = None) -> list[FishingDays]:
    """Without `months`, a season that is mostly fished outside the growing months keeps to those days."""
    year, month, catch, effort = (logbook[name].to_numpy() for name in ("year", "month", "catch", "effort"))
    dates = logbook["date"].to_numpy().astype("datetime64[D]")
    day = np.where(np.isnat(dates), np.nan, dates.astype(np.int64))
    gear, names = logbook["gear"].cat.codes.to_numpy(), logbook["gear"].cat.categories
    has_years = not np.isnan(year).all()
    seasons = []
    for season in np.unique(year[~np.isnan(year)]).tolist() if has_years else [None]:
        rows = np.flatnonzero(year == season) if has_years else np.arange(len(year))
        if months is not None:
            rows = rows[np.isin(month[rows], months) | np.isnan(month[rows])]
        place, is_dated = _places(day[rows], month[rows])
        is_usable = (catch[rows] >= 0) & ~np.isnan(place)
        rows, place = rows[is_usable], place[is_usable]
        grows = np.isin(month[rows], GROWING_MONTHS)
        other_days = len(np.unique(place[~grows]))
        cut = months is None and other_days >= max(_MIN_DAYS_WITHOUT_GROWTH, len(np.unique(place[grows])))
        if cut:
            rows, place = rows[~grows], place[~grows]
        if not rows.size:
            continue
        has_rate = effort[rows] > 0
        main = int(np.argmax(np.bincount(gear[rows], has_rate)))
        has_rate &= gear[rows] == main
        places, order = np.unique(place, return_inverse=True)
        seasons.append(
            FishingDays(
                year=None if season is None else int(season),
                gear=str(names[main]),
                time=(places - places[0]) / _DAYS_A_YEAR * is_dated,
                catch=_daily(order, catch[rows], has_rate),
                effort=_daily(order, effort[rows], has_rate),
                removed=_daily(order, catch[rows], catch[rows] > 0),
                is_dated=is_dated,
                in_growing_season=bool(grows.any()) and not cut,
                left_out=int((~is_usable).sum()),
                summer_left_out=cut and bool(grows.any()),
            )
        )
    return seasons


def _daily(order: NDArray[np.intp], values: Floats, kept: NDArray[np.bool_]) -> Floats:
    return np.bincount(order, np.where(kept, values, 0.0)).astype(float)


def _places(day: Floats, month: Floats) -> tuple[Floats, bool]:
    """Each row's place in days, by its date if most have one, else by its month; else its place in order."""
    dated, with_month = (np.count_nonzero(~np.isnan(values)) for values in (day, month))
    if 2 * dated > with_month:
        return day, True
    if with_month:
        return (month - _FIRST_MONTH) % 12 * _DAYS_A_YEAR / 12, True
    return np.arange(len(day), dtype=float), False
