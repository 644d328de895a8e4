"""The columns of each kind of typed table, from the values of the roles."""

from typing import Any

import numpy as np
import pandas as pd

from core.dataset import name_key
from core.tables.model.cells import Cells
from core.tables.model.problems import Why
from core.tables.typed.role_reader import RoleReader
from core.tables.values.ages import Notation, completed_winters, read_age
from core.tables.values.dates import read_year
from core.tables.values.headings import STAGES
from core.tables.values.numbers import is_missing, is_number
from core.tables.values.sexes import read_sex
from core.tables.values.vocabulary import effort_unit, length_type, marks

_SEXES = ("", "female", "male")


def _fish(reader: RoleReader) -> dict[str, Any]:
    plan = reader.plan
    fields: dict[str, Any] = {role: reader.names(role) for role in ("lake", "species", "gear")}
    fields.update(reader.when())
    if reader.value_places:
        fields["count"] = _counts(reader)
    fields["age"], fields["plus_group"] = _ages(reader, fields)
    sexes = reader.parsed("sex", lambda text: _SEXES.index(read_sex(text, plan.sex_codes)), Why.NOT_SEX)
    if reader.parts[0].variant == "tick":  # a fish with no tick is there too, of unknown sex
        ticks = np.nan_to_num(fields["count"]).reshape(len(reader.parts), -1)
        unticked = np.flatnonzero(ticks.sum(axis=0) == 0)
        fields["count"][unticked], sexes[unticked] = 1, 0
    fields["sex"] = pd.Categorical.from_codes(sexes.astype(np.int8), pd.Index(_SEXES))
    fields.update({role: reader.numbers(role) for role in ("length", "weight", "effort")})
    length = plan.column("length")
    fields["fork_length"] = np.full(len(reader.rows), length is not None and length.variant == "fork")
    if plan.places("length_type"):
        _apply_length_types(reader, fields)
    if reader.value_places and (weight := plan.column("weight")) and weight.variant == "row":
        fields["weight"] = fields["weight"] / np.where(fields["count"] > 0, fields["count"], np.nan)
    return fields


def _counts(reader: RoleReader) -> np.ndarray:
    counts = reader.values()
    if not reader.plan.gives("sample_size"):
        return counts
    whole = 1 if reader.parts[0].variant == "fraction" else 100
    return np.round(counts * reader.numbers("sample_size") / whole)


def _apply_length_types(reader: RoleReader, fields: dict[str, Any]) -> None:
    """Fork lengths can be turned into total lengths. Standard lengths among others cannot."""
    cells = reader.cells("length_type")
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
        reader.report("length_type", Why.OTHER_LENGTH_TYPE, is_other)
        fields["length"] = np.where(is_other, np.nan, fields["length"])


def _ages(reader: RoleReader, fields: dict[str, Any]) -> tuple[np.ndarray, np.ndarray]:
    plan = reader.plan
    written, notation = reader.parsed("age", read_age, Why.NOT_AGE).T
    if plan.gives("plus"):
        has_grown = reader.cells("plus").map(lambda text: text.lower() in marks("yes"))
        notation = np.where(has_grown & (notation == Notation.BARE), Notation.PLUS, notation)
    elif plan.plus_group:
        sample = [fields["lake"].codes, np.nan_to_num(fields["year"])]
        oldest = pd.Series(written).groupby(sample).transform("max").to_numpy()
        closes = (notation == Notation.PLUS) & (written == oldest) & (written > 0)
        notation = np.where(closes, Notation.OR_OLDER, notation)
    ages = completed_winters(written, notation, fields["under_ice"], plan.bare_ages == "seasons")
    if plan.gives("year_class") and not plan.gives("age"):
        ages = fields["year"] - reader.parsed("year_class", read_year, Why.NOT_YEAR)
    reader.report("age", Why.UNBORN, (ages < 0) & (fields.get("count", 1) > 0))
    return np.where(ages < 0, np.nan, ages), notation >= Notation.OR_OLDER


def _logbook(reader: RoleReader) -> dict[str, Any]:
    names = {role: reader.names(role) for role in ("lake", "species", "gear")}
    variant = column.variant if (column := reader.plan.column("catch")) else ""
    catch = reader.summed("catch") if variant == "part" else reader.numbers("catch")
    for place in reader.plan.other_catches:
        has_other = reader.columns[place].take(reader.used).map(is_number)
        catch = np.where(
            has_other & reader.cells("catch").map(lambda text: text in ("", "-", "–")), 0.0, catch
        )
    effort = np.ones(len(catch)) if reader.plan.counts_hauls else reader.numbers("effort")
    if reader.plan.gives("nights"):
        effort = effort * reader.numbers("nights")
    amounts = {"effort": effort, "catch": catch * effort if variant == "rate" else catch}
    return {**names, **reader.when(), **amounts, "effort_unit": _effort_units(reader)}


def _effort_units(reader: RoleReader) -> "pd.Categorical[str]":
    cells, column = reader.cells("effort_unit"), reader.plan.column("effort")
    in_header = "" if column is None else "hour" if column.unit else effort_unit(column.header)
    in_header = "haul" if reader.plan.counts_hauls else in_header
    units = Cells.coded((effort_unit(text) or in_header for text in cells.texts), cells.codes)
    return pd.Categorical.from_codes(units.codes, pd.Index(units.texts))


def _series(reader: RoleReader) -> dict[str, Any]:
    fields: dict[str, Any] = {
        "lake": reader.names("lake"),
        "value": reader.values(),
        "lag": reader.numbers("lag"),
    }
    roles = np.repeat([part.role for part in reader.parts], len(reader.used)).astype(object)
    names = np.asarray(reader.names("series"), object)
    fields["name"] = np.where((roles != "index") & ~np.isin(names, STAGES) | (names == ""), roles, names)
    species = np.asarray(reader.names("species"), object)
    if len(set(map(name_key, set(species))) - {""}) > 1:  # a series has no species, and they must not mix
        fields["lake"] = np.asarray(fields["lake"], object) + " (" + species + ")"
    fields["year"] = reader.when()["year"]
    if reader.plan.gives("year", "date"):
        reader.report("year", Why.NO_YEAR, np.isnan(fields["year"]) & ~np.isnan(fields["value"]))
    else:  # the first stock goes with the first recruits, and so on
        keys = pd.DataFrame({"lake": fields["lake"], "name": fields["name"]})
        fields["position"] = keys.groupby(["lake", "name"]).cumcount().to_numpy(float)
    fields["lag"] = np.where(fields["name"] == "stock", fields["lag"], np.nan)
    return fields


def _female_shares(reader: RoleReader) -> dict[str, Any]:
    written, notation = reader.parsed("age", read_age, Why.NOT_AGE).T
    ages = completed_winters(
        written, notation, np.zeros(len(written), bool), reader.plan.bare_ages == "seasons"
    )
    numbers = {"female": reader.numbers("female"), "se": reader.numbers("se"), "n": reader.numbers("count")}
    return {"lake": reader.names("lake"), "age": ages, **numbers}


def _cycle_summaries(reader: RoleReader) -> dict[str, Any]:
    numbers = {role: reader.numbers(role) for role in ("years", "lw", "turns")}
    names = np.asarray(reader.names("series"), object)
    return {"lake": reader.names("lake"), "name": np.where(names == "", "index", names), **numbers}


READERS = {
    "fish": _fish,
    "logbook": _logbook,
    "series": _series,
    "female_shares": _female_shares,
    "cycle_summaries": _cycle_summaries,
}
