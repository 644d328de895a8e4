"""Cells, a plan and corrections, turned into a typed table and its problems. Nothing is guessed here."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
import pandas as pd

from core.dataset import COLUMNS, name_key, table
from core.tables.detect.blocks import filled_down
from core.tables.model.cells import Cells, Sheet
from core.tables.model.plan import SET_ASIDE, VALUE_ROLES, ColumnPlan, Corrections, Plan, rows_in
from core.tables.model.problems import ProblemList, Why, cell_numbers
from core.tables.typed.checks import suspects
from core.tables.typed.hauls import with_empty_hauls
from core.tables.typed.parsing import number_reader, parse
from core.tables.values.ages import Notation, completed_winters, read_age
from core.tables.values.dates import LAST_MONTH_UNDER_ICE, read_date, read_day, read_month, read_year
from core.tables.values.headings import LOOSE, STAGES, read_heading
from core.tables.values.numbers import increments, is_missing, is_number
from core.tables.values.sexes import read_sex
from core.tables.values.vocabulary import effort_unit, length_type, marks

NOT_DATA, USED = -1, 0  # a row's state; from 1 on, its place in SET_ASIDE
STATES = {reason: state for state, reason in enumerate(SET_ASIDE, 1)}
_SEXES = ("", "female", "male")


@dataclass(frozen=True, eq=False)
class Reading:
    frame: pd.DataFrame  # a table of the plan's kind, indexed by the sheet's rows
    columns: list[Cells]  # as `written_out` gives them
    states: np.ndarray  # for each row of the sheet
    problems: pd.DataFrame  # row, column, why
    moved: int  # rows that went to the previous season
    held_back: np.ndarray  # for each problem: whether its value is impossible, and left out until confirmed

    @cached_property
    def problem_cells(self) -> np.ndarray:
        """The problems as plain rows, which are quick to look up one by one."""
        return self.problems.to_numpy()

    @property
    def rows_read(self) -> int:
        return int((self.states != NOT_DATA).sum())

    @property
    def rows_used(self) -> int:
        return int((self.states == USED).sum())


def row_states(sheet: Sheet, plan: Plan, corrections: Corrections) -> np.ndarray:
    is_data = sheet.cells_in_rows() > 0
    is_data[: plan.first_row] = False
    states = np.zeros(sheet.height, np.int8)
    for reason, stretches in plan.set_aside.items():
        states[rows_in(stretches, sheet.height)] = STATES[reason]
    states[rows_in(corrections.restored, sheet.height)] = USED
    states[rows_in(corrections.excluded, sheet.height)] = STATES["excluded"]
    states[~is_data] = NOT_DATA
    return states


def written_out(sheet: Sheet, plan: Plan, corrections: Corrections, states: np.ndarray) -> list[Cells]:
    """The columns as they are read: corrected, and with merged cells and blocks filled in."""
    edits: dict[int, dict[int, str]] = {}
    for row, place, text in corrections.cells:
        edits.setdefault(place, {})[row] = text
    closed = np.isin(states, (NOT_DATA, STATES["header"], STATES["total"]))
    return [
        filled_down(sheet, place, cells.edited(edits.get(place, {})), plan, closed)
        for place, cells in enumerate(sheet.columns)
    ]


def read_table(sheet: Sheet, plan: Plan, corrections: Corrections) -> Reading:
    return _Reader(sheet, plan, corrections).reading()


class _Reader:
    """A row with several columns of values gives one record for each. Every array here is by record."""

    def __init__(self, sheet: Sheet, plan: Plan, corrections: Corrections) -> None:
        self._sheet, self._plan = sheet, plan
        self._states = row_states(sheet, plan, corrections)
        self._columns = written_out(sheet, plan, corrections, self._states)
        self._used = np.flatnonzero(self._states == USED)
        self._value_places = plan.places(*(VALUE_ROLES if plan.kind == "series" else ("count",)))
        self._parts = [plan.columns[place] for place in self._value_places] or [ColumnPlan("")]
        self._rows = np.tile(self._used, len(self._parts))
        self._problems = ProblemList()
        self._moved = 0
        self._is_confirmed = rows_in(corrections.confirmed, sheet.height)

    def reading(self) -> Reading:
        plan = self._plan
        fields = getattr(self, f"_{plan.kind}")()
        frame = table(plan.kind, {name: fields[name] for name in COLUMNS[plan.kind] if name in fields})
        frame.index = pd.Index(self._rows)
        held_back = self._check(frame)
        if plan.kind == "series":
            is_placed = frame["year"].notna() | frame["position"].notna()
            frame = frame[frame["value"].notna() & is_placed]
        if plan.adds_empty_hauls and plan.gives("species") and plan.places("effort"):
            frame = with_empty_hauls(plan.kind, frame, self._cells("haul").codes)
        overlong = np.flatnonzero(self._states == STATES["overlong"])
        self._problems.add(overlong, len(plan.columns) - 1, Why.OVERLONG)
        problems = self._problems.frame()
        is_held_back = np.isin(
            cell_numbers(problems["row"].to_numpy(), problems["column"].to_numpy()), held_back
        )
        return Reading(frame, self._columns, self._states, problems, self._moved, is_held_back)

    def _check(self, frame: pd.DataFrame) -> np.ndarray:
        """Flag what looks wrong, take impossible values out of the frame, and return the cells of those."""
        held_back = [np.empty(0, np.int64)]
        for role, why, flagged, impossible in list(suspects(self._plan.kind, frame)):
            if not flagged.any():
                continue
            flagged = flagged & ~self._is_confirmed[self._rows]
            self._report(role, why, flagged)
            if self._plan.holds_back_impossible and (left_out := flagged & impossible).any():
                frame[role] = frame[role].mask(left_out)
                held_back.append(cell_numbers(self._rows[left_out], self._place_of(role, left_out)))
        return np.concatenate(held_back)

    def _report(self, role: str, why: Why | np.ndarray, chosen: np.ndarray) -> None:
        if chosen.any():
            reasons = why if isinstance(why, Why) else why[chosen]
            self._problems.add(self._rows[chosen], self._place_of(role, chosen), reasons)

    def _place_of(self, role: str, chosen: np.ndarray) -> np.ndarray | int:
        """The column in which a problem of these records is shown."""
        places = self._plan.places(role) or (
            self._plan.places("date", "year_class") if role in ("year", "age") else []
        )
        if role in ("value", "count") or not places:
            return np.repeat(self._value_places or [0], len(self._used))[chosen]
        return places[0]

    def _cells(self, role: str) -> Cells:
        """The role's text for each record: from its column, else from a header or a label."""
        plan, height = self._plan, self._sheet.height
        if places := plan.places(role):
            cells = self._columns[places[0]]
        else:
            labels = [label for label in plan.labels if label.role == role]
            latest = np.searchsorted([label.row for label in labels], np.arange(height), side="right")
            cells = Cells.coded(["", *(label.text for label in labels)], latest)
        cells = cells.take(self._used)
        return Cells.joined(
            [
                Cells.repeating(part.tags[role], len(cells)) if role in part.tags else cells
                for part in self._parts
            ]
        )

    def _parsed(self, role: str, read: Callable[[str], Any], why: Why) -> np.ndarray:
        if not self._plan.gives(role):
            blank = np.asarray(read(""), float)
            return np.broadcast_to(blank, (len(self._rows), *blank.shape))
        values, reasons = parse(self._cells(role), read, why)
        self._report(role, reasons, reasons > 0)
        return values

    def _numbers(self, role: str) -> np.ndarray:
        column = self._plan.column(role)
        if not self._plan.gives(role):
            return np.full(len(self._rows), np.nan)
        column = column or ColumnPlan("", role, classes=True)  # the headers give it
        numbers = self._parsed(role, number_reader(column, self._plan), Why.NOT_NUMBER)
        if column.variant in ("running", "running_by_group"):
            roles = ("lake", "species", "gear") if column.variant == "running_by_group" else ()
            keys = [np.zeros(len(numbers)), *(self._cells(each).codes for each in roles)]
            return increments(numbers, np.unique(np.column_stack(keys), axis=0, return_inverse=True)[1])
        return numbers

    def _values(self) -> np.ndarray:
        parsed = [
            parse(self._columns[place].take(self._used), number_reader(part, self._plan), Why.NOT_NUMBER)
            for place, part in zip(self._value_places, self._parts, strict=True)
        ]
        values, reasons = map(np.concatenate, zip(*parsed, strict=True))
        self._report("value", reasons, reasons > 0)
        return values

    def _names(self, role: str) -> "pd.Categorical[str]":
        cells = self._cells(role)
        names = ["" if is_missing(text) else " ".join(text.removeprefix("'").split()) for text in cells.texts]
        if (column := self._plan.column(role)) and column.blank_name:
            names = [name or column.blank_name for name in names]
        if role == "series":
            own = {part.tags.get("series") for part in self._parts}
            names = [name if name in own else _series_name(name) for name in names]
        tidy = Cells.coded(names, cells.codes)
        return pd.Categorical.from_codes(tidy.codes, pd.Index(tidy.texts))

    def _when(self) -> dict[str, np.ndarray]:
        """Date, month and growing season, and which records went to the previous season."""
        order = self._plan.date_order or "dmy"
        read = partial(read_date, order=order, from_1904=self._plan.serials_from_1904)
        year, month, day = self._parsed("date", read, Why.NOT_DATE).T
        stated = self._parsed("year", read_year, Why.NOT_YEAR)
        month = _first_known(month, self._parsed("month", read_month, Why.NOT_DATE))
        day = _first_known(day, self._parsed("day", read_day, Why.NOT_DATE))
        in_winter = month <= LAST_MONTH_UNDER_ICE
        under_ice = in_winter & self._plan.winter_to_previous & (self._plan.kind != "series")
        column = self._plan.column("year")
        is_season = column is not None and column.variant == "season"
        disagrees = (np.abs(year - stated) > 0) & ~(in_winter & (year == stated + 1))
        self._report("year", Why.OTHER_YEAR, disagrees)
        year = _first_known(year, stated + (in_winter & is_season))
        season = _first_known(stated, year - under_ice) if is_season else year - under_ice
        self._moved = len(np.unique(self._rows[season < year])) if not is_season else 0
        if is_season:
            under_ice = season < year
        return {"year": season, "month": month, "date": _dates(year, month, day), "under_ice": under_ice}

    def _fish(self) -> dict[str, Any]:
        plan = self._plan
        fields: dict[str, Any] = {role: self._names(role) for role in ("lake", "species", "gear")}
        fields.update(self._when())
        if self._value_places:
            fields["count"] = self._counts()
        fields["age"], fields["plus_group"] = self._ages(fields)
        sexes = self._parsed("sex", lambda text: _SEXES.index(read_sex(text, plan.sex_codes)), Why.NOT_SEX)
        fields["sex"] = pd.Categorical.from_codes(sexes.astype(np.int8), pd.Index(_SEXES))
        fields.update({role: self._numbers(role) for role in ("length", "weight", "effort")})
        length = plan.column("length")
        fields["fork_length"] = np.full(len(self._rows), length is not None and length.variant == "fork")
        if plan.places("length_type"):
            self._apply_length_types(fields)
        if self._value_places and (weight := plan.column("weight")) and weight.variant == "row":
            fields["weight"] = fields["weight"] / np.where(fields["count"] > 0, fields["count"], np.nan)
        return fields

    def _counts(self) -> np.ndarray:
        counts = self._values()
        if not self._plan.gives("sample_size"):
            return counts
        whole = 1 if self._parts[0].variant == "fraction" else 100
        return np.round(counts * self._numbers("sample_size") / whole)

    def _apply_length_types(self, fields: dict[str, Any]) -> None:
        """Fork lengths can be turned into total lengths. Standard lengths among others cannot."""
        cells = self._cells("length_type")
        is_fork, is_total, is_stated = (
            cells.map(test)
            for test in (
                lambda text: length_type(text) == "fork",
                lambda text: length_type(text) == "total",
                lambda text: not is_missing(text),
            )
        )
        fields["fork_length"] = np.where(is_stated, is_fork, fields["fork_length"])
        if (is_fork | is_total).any():
            is_other = is_stated & ~(is_fork | is_total) & ~np.isnan(fields["length"])
            self._report("length_type", Why.OTHER_LENGTH_TYPE, is_other)
            fields["length"] = np.where(is_other, np.nan, fields["length"])

    def _ages(self, fields: dict[str, Any]) -> tuple[np.ndarray, np.ndarray]:
        plan = self._plan
        written, notation = self._parsed("age", read_age, Why.NOT_AGE).T
        if plan.gives("plus"):
            has_grown = self._cells("plus").map(lambda text: text.lower() in marks("yes"))
            notation = np.where(has_grown & (notation == Notation.BARE), Notation.PLUS, notation)
        elif plan.plus_group:
            sample = [fields["lake"].codes, np.nan_to_num(fields["year"])]
            oldest = pd.Series(written).groupby(sample).transform("max").to_numpy()
            closes = (notation == Notation.PLUS) & (written == oldest) & (written > 0)
            notation = np.where(closes, Notation.OR_OLDER, notation)
        ages = completed_winters(written, notation, fields["under_ice"], plan.bare_ages == "seasons")
        if plan.gives("year_class") and not plan.gives("age"):
            ages = fields["year"] - self._parsed("year_class", read_year, Why.NOT_YEAR)
        self._report("age", Why.UNBORN, (ages < 0) & (fields.get("count", 1) > 0))
        return np.where(ages < 0, np.nan, ages), notation >= Notation.OR_OLDER

    def _logbook(self) -> dict[str, Any]:
        names = {role: self._names(role) for role in ("lake", "species", "gear")}
        catch = self._numbers("catch")
        for place in self._plan.other_catches:
            has_other = self._columns[place].take(self._used).map(is_number)
            catch = np.where(
                has_other & self._cells("catch").map(lambda text: text in ("", "-", "–")), 0.0, catch
            )
        effort = {"effort": self._numbers("effort"), "effort_unit": self._effort_units()}
        return {**names, **self._when(), **effort, "catch": catch}

    def _effort_units(self) -> "pd.Categorical[str]":
        cells, column = self._cells("effort_unit"), self._plan.column("effort")
        in_header = "" if column is None else "hour" if column.unit else effort_unit(column.header)
        units = Cells.coded((effort_unit(text) or in_header for text in cells.texts), cells.codes)
        return pd.Categorical.from_codes(units.codes, pd.Index(units.texts))

    def _series(self) -> dict[str, Any]:
        fields: dict[str, Any] = {
            "lake": self._names("lake"),
            "value": self._values(),
            "lag": self._numbers("lag"),
        }
        roles = np.repeat([part.role for part in self._parts], len(self._used)).astype(object)
        names = np.asarray(self._names("series"), object)
        fields["name"] = np.where((roles != "index") & ~np.isin(names, STAGES) | (names == ""), roles, names)
        species = np.asarray(self._names("species"), object)
        if len(set(map(name_key, set(species))) - {""}) > 1:  # a series has no species, and they must not mix
            fields["lake"] = np.asarray(fields["lake"], object) + " (" + species + ")"
        fields["year"] = self._when()["year"]
        if self._plan.gives("year", "date"):
            self._report("year", Why.NO_YEAR, np.isnan(fields["year"]) & ~np.isnan(fields["value"]))
        else:  # the first stock goes with the first recruits, and so on
            keys = pd.DataFrame({"lake": fields["lake"], "name": fields["name"]})
            fields["position"] = keys.groupby(["lake", "name"]).cumcount().to_numpy(float)
        fields["lag"] = np.where(fields["name"] == "stock", fields["lag"], np.nan)
        return fields

    def _female_shares(self) -> dict[str, Any]:
        written, notation = self._parsed("age", read_age, Why.NOT_AGE).T
        ages = completed_winters(
            written, notation, np.zeros(len(written), bool), self._plan.bare_ages == "seasons"
        )
        numbers = {"female": self._numbers("female"), "se": self._numbers("se"), "n": self._numbers("count")}
        return {"lake": self._names("lake"), "age": ages, **numbers}

    def _cycle_summaries(self) -> dict[str, Any]:
        numbers = {role: self._numbers(role) for role in ("years", "lw", "turns")}
        names = np.asarray(self._names("series"), object)
        return {"lake": self._names("lake"), "name": np.where(names == "", "index", names), **numbers}


def _series_name(text: str) -> str:
    heading = read_heading(text)
    return heading.role if heading.role in STAGES and heading.rank != LOOSE else text


def _first_known(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    return np.where(np.isnan(first), second, first)


def _dates(year: np.ndarray, month: np.ndarray, day: np.ndarray) -> np.ndarray:
    dates = np.full(len(year), np.datetime64("NaT", "s"))
    known = ~np.isnan(year + month + day) & (year < 10_000)
    months = ((year[known] - 1970) * 12 + month[known] - 1).astype(np.int64).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + (day[known] - 1).astype(np.int64)
    dates[known] = np.where(days.astype("datetime64[M]") == months, days, np.datetime64("NaT", "D"))
    return dates
