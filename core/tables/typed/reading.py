"""Cells, a plan and corrections, turned into a typed table and its problems. Nothing is guessed here."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from core.dataset import COLUMNS, name_key, table
from core.tables.detect.conventions import LAST_MONTH_UNDER_ICE
from core.tables.detect.rows import filled_down
from core.tables.model.cells import Cells, Sheet
from core.tables.model.plan import SET_ASIDE, VALUE_ROLES, ColumnPlan, Corrections, Plan, rows_in
from core.tables.model.problems import ProblemList, Why
from core.tables.typed.checks import suspects
from core.tables.typed.parsing import number_reader, parse
from core.tables.values.ages import Notation, completed_winters, read_age
from core.tables.values.dates import read_date, read_day, read_month, read_year
from core.tables.values.headings import LOOSE, STAGES, read_heading
from core.tables.values.numbers import is_missing
from core.tables.values.sexes import read_sex
from core.tables.values.vocabulary import marks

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

    def reading(self) -> Reading:
        plan = self._plan
        fields = getattr(self, f"_{plan.kind}")()
        frame = table(plan.kind, {name: fields[name] for name in COLUMNS[plan.kind] if name in fields})
        frame.index = pd.Index(self._rows)
        for role, why, flagged in suspects(plan.kind, frame):
            self._report(role, why, flagged)
        if plan.kind == "series":
            is_placed = frame["year"].notna() | frame["position"].notna()
            frame = frame[frame["value"].notna() & is_placed]
        overlong = np.flatnonzero(self._states == STATES["overlong"])
        self._problems.add(overlong, len(plan.columns) - 1, Why.OVERLONG)
        return Reading(frame, self._columns, self._states, self._problems.frame(), self._moved)

    def _report(self, role: str, why: Why | np.ndarray, chosen: np.ndarray) -> None:
        places = self._plan.places(role) or (
            self._plan.places("date", "year_class") if role in ("year", "age") else []
        )
        if role in ("value", "count") or not places:
            place: Any = np.repeat(self._value_places or [0], len(self._used))[chosen]
        else:
            place = places[0]
        self._problems.add(self._rows[chosen], place, why if isinstance(why, Why) else why[chosen])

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
        values, whys = parse(self._cells(role), read, why)
        self._report(role, whys, whys > 0)
        return values

    def _numbers(self, role: str) -> np.ndarray:
        column = self._plan.column(role)
        if column is None:
            return np.full(len(self._rows), np.nan)
        return self._parsed(role, number_reader(column, self._plan), Why.NOT_NUMBER)

    def _values(self) -> np.ndarray:
        parsed = [
            parse(self._columns[place].take(self._used), number_reader(part, self._plan), Why.NOT_NUMBER)
            for place, part in zip(self._value_places, self._parts, strict=True)
        ]
        values, whys = map(np.concatenate, zip(*parsed, strict=True))
        self._report("value", whys, whys > 0)
        return values

    def _names(self, role: str) -> "pd.Categorical[str]":
        cells = self._cells(role)
        names = ["" if is_missing(text) else " ".join(text.removeprefix("'").split()) for text in cells.texts]
        if role == "series":
            own = {part.tags.get("series") for part in self._parts}
            names = [name if name in own else _series_name(name) for name in names]
        tidy = Cells.coded(names, cells.codes)
        return pd.Categorical.from_codes(tidy.codes, pd.Index(tidy.texts))

    def _when(self) -> dict[str, np.ndarray]:
        """Date, month and growing season, and which records went to the previous season."""
        order = self._plan.date_order or "dmy"
        year, month, day = self._parsed("date", lambda text: read_date(text, order), Why.NOT_DATE).T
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
            fields["count"] = self._values()
        fields["age"], fields["plus_group"] = self._ages(fields)
        sexes = self._parsed("sex", lambda text: _SEXES.index(read_sex(text, plan.sex_codes)), Why.NOT_SEX)
        fields["sex"] = pd.Categorical.from_codes(sexes.astype(np.int8), pd.Index(_SEXES))
        fields.update({role: self._numbers(role) for role in ("length", "weight", "effort")})
        length = plan.column("length")
        fields["fork_length"] = np.full(len(self._rows), length is not None and length.variant == "fork")
        if self._value_places and (weight := plan.column("weight")) and weight.variant == "row":
            fields["weight"] = fields["weight"] / np.where(fields["count"] > 0, fields["count"], np.nan)
        return fields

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
        return {**names, **self._when(), "effort": self._numbers("effort"), "catch": self._numbers("catch")}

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
