"""The typed tables that every analysis reads, and the selection of lake, period and gear."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import Any, ClassVar, Self

import numpy as np
import pandas as pd

from core.i18n import N_
from core.messages import InputError
from core.options import Options, Span, option

TEXT = "category"
NUMBER = "float64"
FLAG = "bool"
DATE = "datetime64[s]"

# Every column is always present. Missing text is "", a missing number NaN and a missing date NaT.
COLUMNS: Mapping[str, Mapping[str, str]] = {
    "fish": {
        "lake": TEXT,
        "species": TEXT,
        "gear": TEXT,
        "year": NUMBER,  # growing season
        "month": NUMBER,
        "date": DATE,
        "age": NUMBER,  # completed winters in that season; may be decimal
        "plus_group": FLAG,  # this age or older
        "sex": TEXT,  # "female", "male" or ""
        "length": NUMBER,  # mm, as measured
        "fork_length": FLAG,
        "weight": NUMBER,  # g
        "count": NUMBER,  # fish in the row, or a rate; NaN is a blank cell: not known
        "effort": NUMBER,  # what it took to catch the whole sample
    },
    "series": {
        "lake": TEXT,
        "name": TEXT,  # "recruits", "stock", "larvae", "catch", or the user's own header
        "year": NUMBER,
        "position": NUMBER,  # pairs the values of one row in a table without years
        "value": NUMBER,
        "lag": NUMBER,  # on a stock series: years until its offspring stand in "recruits", if known
    },
    "logbook": {
        "lake": TEXT,
        "species": TEXT,
        "gear": TEXT,
        "year": NUMBER,  # growing season
        "month": NUMBER,
        "date": DATE,
        "effort": NUMBER,
        "effort_unit": TEXT,  # "hour", "haul", "net", "day", or "" where the table does not say
        "catch": NUMBER,  # kg
    },
    "female_shares": {"lake": TEXT, "age": NUMBER, "female": NUMBER, "se": NUMBER, "n": NUMBER},  # fractions
    "cycle_summaries": {"lake": TEXT, "name": TEXT, "years": NUMBER, "lw": NUMBER, "turns": NUMBER},
}
_FILLERS: Mapping[str, Any] = {TEXT: "", NUMBER: np.nan, FLAG: False, DATE: np.datetime64("NaT", "s")}


def table(kind: str, columns: Mapping[str, Any] | pd.DataFrame | None = None, /, **more: Any) -> pd.DataFrame:
    """A table of the given kind from the columns at hand; the others are filled as missing."""
    given = (
        columns.assign(**more)
        if isinstance(columns, pd.DataFrame)
        else pd.DataFrame({**(columns or {}), **more})
    )
    if unknown := set(given.columns) - set(COLUMNS[kind]):
        raise KeyError(f"not columns of {kind}: {sorted(unknown)}")
    complete: dict[str, Any] = {}
    for name, dtype in COLUMNS[kind].items():
        if name in given:
            complete[name] = given[name].astype(pd.api.types.pandas_dtype(dtype))
        elif dtype == TEXT:
            complete[name] = pd.Categorical.from_codes(np.zeros(len(given), np.int8), pd.Index([""]))
        else:
            complete[name] = np.full(len(given), 1.0 if name == "count" else _FILLERS[dtype], dtype)
    return pd.DataFrame(complete, index=given.index, copy=False)


@cache
def _empty(kind: str) -> pd.DataFrame:
    return table(kind)


@dataclass(frozen=True, kw_only=True)
class Selection(Options):
    """Which rows the analyses see."""

    lake: str | None = option(None, N_("Lake"), unset=N_("All lakes"))
    years: Span | None = option(None, N_("Years"), low=1000, high=3000, unset=N_("all"))
    species: str | None = option(None, N_("Species"))
    sex: str | None = option(
        None, N_("Sex"), choices={"female": N_("Females"), "male": N_("Males")}, unset=N_("Both sexes")
    )
    gear: str | None = option(None, N_("Gear"), unset=N_("All gears"))


def name_key(name: str) -> str:
    """Spellings that differ only in case or spaces are one name."""
    return "".join(name.split()).casefold()


@dataclass(frozen=True, eq=False)
class Dataset:
    """All that is known, one table a kind. Analyses read these tables and never change them."""

    fish: pd.DataFrame = field(default_factory=lambda: _empty("fish").copy(deep=False))
    series: pd.DataFrame = field(default_factory=lambda: _empty("series").copy(deep=False))
    logbook: pd.DataFrame = field(default_factory=lambda: _empty("logbook").copy(deep=False))
    female_shares: pd.DataFrame = field(default_factory=lambda: _empty("female_shares").copy(deep=False))
    cycle_summaries: pd.DataFrame = field(default_factory=lambda: _empty("cycle_summaries").copy(deep=False))
    memo: ClassVar[list[tuple[Any, Any]] | None] = None  # `with_memo` gives one dataset its own

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        return {kind: getattr(self, kind) for kind in COLUMNS}

    @property
    def is_empty(self) -> bool:
        return all(frame.empty for frame in self.tables.values())

    @cached_property
    def lakes(self) -> tuple[str, ...]:
        """Lake names in order. Rows that name no lake make up the lake ""."""
        return self._names("lake")

    @cached_property
    def species(self) -> tuple[str, ...]:
        return tuple(name for name in self._names("species") if name)

    @cached_property
    def gears(self) -> tuple[str, ...]:
        return tuple(name for name in self._names("gear") if name)

    @cached_property
    def years(self) -> Span | None:
        years = np.concatenate(
            [frame["year"].to_numpy() for frame in self.tables.values() if "year" in frame]
        )
        years = years[~np.isnan(years)]
        return Span(int(years.min()), int(years.max())) if years.size else None

    def of_lake(self, lake: str) -> Self:
        return self._where("lake", lambda column: column == lake)

    def of_gear(self, gear: str) -> Self:
        """The rows of one gear. A lake's samples or logbook that name no gear at all stay whole."""
        kept = {}
        for kind, frame in self.tables.items():
            if "gear" in frame:
                lakes_naming_gears = frame["lake"][frame["gear"] != ""].unique()
                kept[kind] = frame[(frame["gear"] == gear) | ~frame["lake"].isin(lakes_naming_gears)]
        return replace(self, **kept)

    def select(self, selection: Selection) -> Self:
        """The selected rows. Several species are never pooled: one must be chosen."""
        data = self
        if selection.lake is not None:
            data = data.of_lake(_find_name(selection.lake, self.lakes, "lake"))
        if selection.species is not None:
            species = _find_name(selection.species, self.species, "species")
            data = data._where("species", lambda column: column.isin([species, ""]))
        elif len(data.species) > 1:
            raise InputError(
                "several_species",
                "The data hold several species ({names}), which are never pooled. Choose one (species=NAME).",
                names=data.species,
            )
        if selection.gear is not None:
            gear = _find_name(selection.gear, self.gears, "gear")
            if data.gears and gear not in data.gears:
                raise InputError(
                    "no_such_gear",
                    "Nothing here was caught with “{gear}”. The gears here are: {names}.",
                    gear=gear,
                    names=data.gears[:30],
                )
            data = data.of_gear(gear)
        if (years := selection.years) is not None:
            data = data._where("year", lambda column: column.between(*years))
            if data.is_empty and not self.is_empty:
                raise InputError("no_such_years", "No rows fall in the years {years}.", years=str(years))
        if selection.sex is not None:
            data = data._where("sex", lambda column: column == selection.sex)
        return data

    def _names(self, column: str) -> tuple[str, ...]:
        names = {name for frame in self.tables.values() if column in frame for name in frame[column].unique()}
        return tuple(sorted(names, key=_alphabetical))

    def _where(self, column: str, keep: Any) -> Self:
        rows = {
            kind: keep(frame[column]) for kind, frame in self.tables.items() if column in frame and len(frame)
        }
        fewer = {kind: self.tables[kind][kept] for kind, kept in rows.items() if not kept.all()}
        return replace(self, **fewer) if fewer else self


def _alphabetical(name: str) -> tuple[str, str]:
    # Finnish and Swedish order the last letters å, ä, ö; Unicode has ä first.
    return name.casefold().replace("å", "ã"), name


def _find_name(wanted: str, names: tuple[str, ...], role: str) -> str:
    for name in names:
        if name_key(name) == name_key(wanted):
            return name
    raise InputError(
        f"no_such_{role}",
        "“{wanted}” is not in the data. The names there are: {names}.",
        wanted=wanted,
        names=tuple(name for name in names if name)[:30] or None,
    )
