"""The values of one role in a table, wherever its plan says they stand: in a column, a header or a label."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from core.tables.model.cells import Cells
from core.tables.model.plan import RUNNING, VALUE_ROLES, ColumnPlan, Plan
from core.tables.model.problems import ProblemList, Why
from core.tables.typed.parsing import number_reader, parse
from core.tables.values.dates import LAST_MONTH_UNDER_ICE, read_date, read_day, read_month, read_year
from core.tables.values.headings import LOOSE, STAGES, read_heading
from core.tables.values.numbers import increments, is_missing


class RoleReader:
    """A row with several columns of values gives one record for each. Every array here is by record."""

    def __init__(self, columns: list[Cells], plan: Plan, used: np.ndarray) -> None:
        self.columns, self.plan, self.used = columns, plan, used
        self.value_places = plan.places(*(VALUE_ROLES if plan.kind == "series" else ("count",)))
        self.parts = [plan.columns[place] for place in self.value_places] or [ColumnPlan("")]
        self.rows = np.tile(used, len(self.parts))
        self.problems = ProblemList()
        self.moved = 0  # rows that went to the previous season

    def report(self, role: str, why: Why | np.ndarray, chosen: np.ndarray) -> None:
        if chosen.any():
            reasons = why if isinstance(why, Why) else why[chosen]
            self.problems.add(self.rows[chosen], self.place_of(role, chosen), reasons)

    def place_of(self, role: str, chosen: np.ndarray) -> np.ndarray | int:
        """The column in which a problem of these records is shown."""
        places = self.plan.places(role) or (
            self.plan.places("date", "year_class") if role in ("year", "age") else []
        )
        if role in ("value", "count") or not places:
            return np.repeat(self.value_places or [0], len(self.used))[chosen]
        return places[0]

    def cells(self, role: str) -> Cells:
        """The role's text for each record: from its column, else from a header or a label."""
        plan = self.plan
        if places := plan.places(role):
            cells = self.columns[places[0]].take(self.used)
        else:
            labels = [label for label in plan.labels if label.role == role]
            latest = np.searchsorted([label.row for label in labels], self.used, side="right")
            cells = Cells.coded(["", *(label.text for label in labels)], latest)
        return Cells.joined(
            [
                Cells.repeating(part.tags[role], len(cells)) if role in part.tags else cells
                for part in self.parts
            ]
        )

    def parsed(self, role: str, read: Callable[[str], Any], why: Why) -> np.ndarray:
        if not self.plan.gives(role):
            blank = np.asarray(read(""), float)
            return np.broadcast_to(blank, (len(self.rows), *blank.shape))
        values, reasons = parse(self.cells(role), read, why)
        self.report(role, reasons, reasons > 0)
        return values

    def numbers(self, role: str) -> np.ndarray:
        column = self.plan.column(role)
        if not self.plan.gives(role):
            return np.full(len(self.rows), np.nan)
        column = column or ColumnPlan("", role, classes=True)  # the headers give it
        numbers = self.parsed(role, number_reader(column, self.plan), Why.NOT_NUMBER)
        if column.variant in RUNNING:
            roles = ("lake", "species", "gear") if column.variant == "running_by_group" else ()
            keys = [np.zeros(len(numbers)), *(self.cells(each).codes for each in roles)]
            return increments(numbers, np.unique(np.column_stack(keys), axis=0, return_inverse=True)[1])
        return numbers

    def summed(self, role: str) -> np.ndarray:
        """Of several columns. A blank beside a number is 0, and an unreadable part leaves the sum unknown."""
        parts, is_unread = [], np.zeros(len(self.used), bool)
        for place in self.plan.places(role):
            read = number_reader(self.plan.columns[place], self.plan)
            values, reasons = parse(self.columns[place].take(self.used), read, Why.NOT_NUMBER)
            self.problems.add(self.used[reasons > 0], place, reasons[reasons > 0])
            parts.append(values)
            is_unread |= reasons > 0
        return np.where(np.isnan(parts).all(axis=0) | is_unread, np.nan, np.nansum(parts, axis=0))

    def values(self) -> np.ndarray:
        parsed = [
            parse(self.columns[place].take(self.used), number_reader(part, self.plan), Why.NOT_NUMBER)
            for place, part in zip(self.value_places, self.parts, strict=True)
        ]
        values, reasons = map(np.concatenate, zip(*parsed, strict=True))
        self.report("value", reasons, reasons > 0)
        return values

    def names(self, role: str) -> "pd.Categorical[str]":
        cells = self.cells(role)
        names = ["" if is_missing(text) else " ".join(text.removeprefix("'").split()) for text in cells.texts]
        if (column := self.plan.column(role)) and column.blank_name:
            names = [name or column.blank_name for name in names]
        if role == "series":
            own = {part.tags.get("series") for part in self.parts}
            names = [name if name in own else _series_name(name) for name in names]
        tidy = Cells.coded(names, cells.codes)
        return pd.Categorical.from_codes(tidy.codes, pd.Index(tidy.texts))

    def when(self) -> dict[str, np.ndarray]:
        """Date, month and growing season, and which records went to the previous season."""
        order = self.plan.date_order or "dmy"
        read = partial(read_date, order=order, from_1904=self.plan.serials_from_1904)
        year, month, day = self.parsed("date", read, Why.NOT_DATE).T
        stated = self.parsed("year", read_year, Why.NOT_YEAR)
        month = _first_known(month, self.parsed("month", read_month, Why.NOT_DATE))
        day = _first_known(day, self.parsed("day", read_day, Why.NOT_DATE))
        in_winter = month <= LAST_MONTH_UNDER_ICE
        under_ice = in_winter & self.plan.winter_to_previous & (self.plan.kind != "series")
        column = self.plan.column("year")
        is_season = column is not None and column.variant == "season"
        disagrees = (np.abs(year - stated) > 0) & ~(in_winter & (year == stated + 1))
        self.report("year", Why.OTHER_YEAR, disagrees)
        year = _first_known(year, stated + (in_winter & is_season))
        season = _first_known(stated, year - under_ice) if is_season else year - under_ice
        self.moved = int(np.count_nonzero(np.bincount(self.rows[season < year]))) if not is_season else 0
        if is_season:
            under_ice = season < year
        return {"year": season, "month": month, "date": _dates(year, month, day), "under_ice": under_ice}


def _series_name(text: str) -> str:
    heading = read_heading(text)
    return heading.role if heading.role in STAGES and heading.rank != LOOSE else text


def _first_known(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    return np.where(np.isnan(first), second, first)


def _dates(year: np.ndarray, month: np.ndarray, day: np.ndarray) -> np.ndarray:
    dates = np.full(len(year), np.datetime64("NaT", "s"))
    known = ~np.isnan(year + month + day) & (year < 10_000)
    codes, distinct = pd.factorize((((year - 1970) * 12 + month - 1) * 32 + day - 1)[known].astype(np.int64))
    months = (distinct // 32).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + distinct % 32
    days[days.astype("datetime64[M]") != months] = np.datetime64("NaT", "D")
    dates[known] = days.astype(dates.dtype)[codes]
    return dates
