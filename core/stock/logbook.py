"""A logbook as one catch rate, effort and catch a season."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from core.i18n import plural
from core.messages import Message, caveat, note
from core.samples.counts import group_numbers
from core.statistics import Floats, ratio
from core.stock.logbook_checks import (
    absurd_rows,
    collapse_link,
    doubtful_rows,
    jump_caveat,
    row_caveat,
    unit_jumps,
)

_FITTING_ROUNDS = 12
_RECENT_SEASONS = 3
_MONTH_PRIOR = 0.01  # of the whole catch; steadies the effect of a month that is seldom fished
_NEW_CATCH_UNIT = np.log(200.0)  # no change of gear or of effort's unit is this large
_BREAKS = ("unit_changed", "gear_changed")


@dataclass(frozen=True, eq=False)
class Logbook:
    """Arrays are by season, with NaN where the logbook has nothing. Effort 0 is a closed season."""

    gear: str  # whose effort and rate these are
    effort_unit: str  # "hour", "haul" and so on, or "" if the logbook does not say
    catch: Floats  # kg, of all gears
    effort: Floats
    rate: Floats  # kg per unit effort, as if the usual months had been fished
    period: np.ndarray  # rates and efforts compare only between seasons with the same number here
    monthly_effort: Floats  # [season, month from May]; all zero in a logbook without months
    monthly_catch: Floats
    weeks: Floats  # fished in the season; months, or 1, where the logbook has no days
    assumed_link: int | None = None  # the season from which the rates are on one scale only by assumption

    @property
    def is_current(self) -> np.ndarray:
        """The seasons whose effort is in today's unit."""
        return self.period == self.period[-1]

    @property
    def usual_rate(self) -> float:
        rates = self.rate[self.is_current & np.isfinite(self.rate)]
        return float(rates.mean()) if rates.size else np.nan

    def share_before(self, month: int) -> float | None:
        """Of the usual effort, the share that is spent before this month of the season."""
        effort = self.monthly_effort[self.is_current].sum(0)
        return float(effort[: season_month(month)].sum() / effort.sum()) if effort.any() else None


def season_month(month: int) -> int:
    """A season runs from May, month 0, to April."""
    return (month - 5) % 12


def read_logbook(rows: pd.DataFrame, years: np.ndarray, caveats: list[Message]) -> Logbook | None:
    """The rate is the season's effect in catch = effort × season × month, so any months may be fished."""
    year, effort, catch = (rows[column].to_numpy() for column in ("year", "effort", "catch"))
    is_dated = np.isin(year, years)
    catch = np.where((effort == 0) & np.isnan(catch), 0.0, catch)
    has_catch = is_dated & (catch >= 0)
    is_complete = has_catch & ((effort > 0) | ((effort == 0) & (catch == 0)))
    if incomplete := int((~is_complete & (is_dated | np.isnan(year))).sum()):
        caveats.append(
            note(
                "incomplete_rows",
                plural(
                    "{rows:,} logbook row lacks a date, an effort or a catch, and is left out.",
                    "{rows:,} logbook rows lack a date, an effort or a catch, and are left out.",
                ),
                rows=incomplete,
            )
        )
    if not (is_complete & (effort > 0)).any():
        return None
    season = np.where(is_dated, year - years[0], 0).astype(int)
    # One gear in two units counts as two. Rows that name no unit are taken to have the only one named.
    has_two_units = rows["effort_unit"][rows["effort_unit"] != ""].nunique() > 1
    gear = group_numbers(rows, ["gear", "effort_unit"] if has_two_units else ["gear"])
    is_absurd, is_doubtful = np.zeros((2, len(rows)), bool)
    for code in np.unique(gear[is_complete]):
        own = is_complete & (gear == code) & (effort > 0)
        is_absurd[own] = absurd_rows(season[own], effort[own], catch[own])
        own &= ~is_absurd
        is_doubtful[own] = doubtful_rows(season[own], effort[own], catch[own])
    named = np.flatnonzero(is_absurd | is_doubtful)
    caveats += [row_caveat(rows.iloc[row], is_left_out=is_absurd[row]) for row in named]
    used = is_complete & ~is_absurd
    fished = used & (effort > 0)

    order = _gears_by_recency(gear[fished], season[fished], catch[fished], rows["gear"].to_numpy()[fished])
    books = [_one_gear(rows[fished & (gear == code)], years) for code in order]
    book = _joined(books, years, caveats)
    has_catch &= ~is_absurd
    is_logged = np.bincount(season[has_catch], minlength=years.size) > 0
    book.catch[:] = np.where(is_logged, np.bincount(season[has_catch], catch[has_catch], years.size), np.nan)
    book.effort[
        (np.bincount(season[used], minlength=years.size) > 0) & np.isnan(book.effort) & (book.catch == 0)
    ] = 0
    for start, is_taken in unit_jumps(book.effort / book.weeks, book.rate, book.period).items():
        book.period[start:] += is_taken
        caveats.append(jump_caveat(int(years[start]), is_taken=is_taken))
    return _carrying_collapse(book, years, caveats)


def _carrying_collapse(book: Logbook, years: np.ndarray, caveats: list[Message]) -> Logbook:
    """A new gear or unit does not end a collapse: the seasons before it are joined to those after."""
    if book.is_current.all():
        return book
    is_old = book.period == book.period[~book.is_current][-1]
    if (factor := collapse_link(book.rate[is_old], book.rate[book.is_current])) is None:
        return book
    first = int(np.flatnonzero(book.is_current & (book.rate > 0))[0])
    last = int(np.flatnonzero(is_old & np.isfinite(book.rate))[-1])
    caveats[:] = [
        each for each in caveats if not (each.code in _BREAKS and years[last] <= dict(each.values)["year"])
    ]
    caveats.append(
        caveat(
            "collapse_carried",
            "The gear or the logbook's unit changed after {year}, when catches were very poor. The stock is "
            "taken to have been nearly as low in the next season. A survey would show whether it has "
            "recovered.",
            year=int(years[last]),
        )
    )
    book.rate[is_old] *= factor
    if abs(np.log(factor)) > _NEW_CATCH_UNIT:
        book.catch[is_old] *= factor
        book.monthly_catch[is_old] *= factor
    else:
        book.effort[is_old] /= factor
        book.monthly_effort[is_old] /= factor
    book.period[is_old] = book.period[-1]
    return replace(book, assumed_link=first)


def _gears_by_recency(gear: np.ndarray, season: np.ndarray, catch: Floats, name: np.ndarray) -> list[int]:
    """First the gear that has caught most of late, among those still in use; then the older ones.

    A gear that lacks only the last season may not be handed in yet, unless it goes on in a new unit.
    """

    def standing(code: int) -> tuple[int, bool, float]:
        own = gear == code
        last = int(season[own].max())
        has_its_latest_unit = last == season[name == name[own][0]].max()
        recent_catch = float(catch[own & (season > last - _RECENT_SEASONS)].sum())
        return min(last, int(season.max()) - 1), bool(has_its_latest_unit), recent_catch

    return sorted(np.unique(gear).tolist(), key=standing, reverse=True)


def _one_gear(rows: pd.DataFrame, years: np.ndarray) -> Logbook:
    season = (rows["year"].to_numpy() - years[0]).astype(int)
    month = np.nan_to_num((rows["month"].to_numpy() - 5) % 12, nan=12).astype(int)  # 12 is "not given"
    effort, catch = (
        np.bincount(season * 13 + month, rows[column].to_numpy(), years.size * 13)
        .astype(float)
        .reshape(-1, 13)
        for column in ("effort", "catch")
    )
    by_month, prior = np.ones(13), _MONTH_PRIOR * catch.sum() + 1e-12
    for _round in range(_FITTING_ROUNDS):
        rate = ratio(catch.sum(1), effort @ by_month)
        by_month[:12] = ((catch.sum(0) + prior) / (np.nan_to_num(rate) @ effort + prior))[:12]
        if effort[:, :12].any():
            by_month[:12] /= np.average(by_month[:12], weights=effort.sum(0)[:12])
    dates = rows["date"].to_numpy().astype("datetime64[D]")
    day = (dates - dates.astype("datetime64[M]")).astype(int)
    week = np.where(np.isnat(dates), 0, np.minimum(day // 7, 3))
    weeks = np.bincount(np.unique((season * 13 + month) * 4 + week) // 52, minlength=years.size)
    spent = effort.sum(1)
    return Logbook(
        gear=str(rows["gear"].iloc[0]),
        effort_unit=str(max(rows["effort_unit"].unique())),
        catch=catch.sum(1),
        effort=np.where(spent > 0, spent, np.nan),
        rate=ratio(catch.sum(1), effort @ by_month),
        period=np.zeros(years.size, int),
        monthly_effort=effort[:, :12],
        monthly_catch=catch[:, :12],
        weeks=np.where(weeks > 0, weeks, np.nan),
    )


def _joined(books: list[Logbook], years: np.ndarray, caveats: list[Message]) -> Logbook:
    """Other gears stand in for the first one only in the seasons that lack it."""
    main, unused = books[0], []
    for other in books[1:]:
        fills = np.isnan(main.rate) & np.isfinite(other.rate)
        both = (main.rate > 0) & (other.rate > 0)
        is_before = fills & (years < years[np.isfinite(main.rate)][0])
        if both.any() and fills.any():
            factor = float(np.exp(np.log(main.rate[both] / other.rate[both]).mean()))
            caveats.append(
                note(
                    "gears_linked",
                    "Where “{gear}” was not fished, “{other}” stands in, scaled by the seasons in which both "
                    "were: {years}.",
                    gear=main.gear,
                    other=other.gear,
                    years=tuple(years[both].tolist()),
                )
            )
        elif is_before.any():
            fills, factor = is_before, 1.0
            main.period[np.flatnonzero(fills)[-1] + 1 :] += 1
            caveats.append(_change_caveat(main, other, int(years[fills][-1])))
        else:
            unused.append(other.gear)
            continue
        main.rate[fills], main.effort[fills] = other.rate[fills] * factor, other.effort[fills] / factor
        main.weeks[fills] = other.weeks[fills]
    if unused:
        caveats.append(
            note(
                "one_gear",
                "The catch rate and effort are those of “{gear}”. Only the catch is counted of: {others}.",
                gear=main.gear,
                others=tuple(unused),
            )
        )
    return main


def _change_caveat(main: Logbook, other: Logbook, year: int) -> Message:
    if other.gear == main.gear:
        return caveat(
            "unit_changed",
            "The logbook's unit of effort changed after {year}, so the catch rates before and after are not "
            "compared.",
            year=year,
        )
    return caveat(
        "gear_changed",
        "The gear changed after {year}, from “{other}”, with no season of both, so the catch rates before "
        "and after are not compared.",
        year=year,
        other=other.gear,
    )
