"""Rules that check what a header says against the values under it."""

from itertools import pairwise

import numpy as np

from core.i18n import N_
from core.tables.detect.guessing import (
    holds_sexes,
    holds_size_grades,
    is_identifier,
    is_running_number,
    is_sample_size,
    is_year,
    mostly,
    roles_from_values,
)
from core.tables.detect.rules.evidence import Candidate, Evidence, rule
from core.tables.values.ages import is_age
from core.tables.values.dates import is_date, is_serial
from core.tables.values.headings import STAGES
from core.tables.values.numbers import is_number, number_or_nan
from core.tables.values.sexes import settle
from core.tables.values.vocabulary import key, length_type, role_words, says, words

_HEAVIEST_FISH = 10  # kg, for the middle one of a list


@rule(N_("The table has no header, so the role comes from the values."))
def no_header(table: Evidence) -> None:
    if not table.has_header and table.height:
        found = roles_from_values([column.sample for column in table.columns])
        for column, role in zip(table.columns, found, strict=True):
            column.role = column.role if column.chosen else role


@rule(N_("The header can mean two things, and the values tell which."))
def two_meanings(table: Evidence) -> None:
    for column in table.columns:
        if column.is_open:
            column.role = _meaning(column, table)


def _meaning(column: Candidate, table: Evidence) -> str:
    word, sample = key(column.heading.text), column.sample
    if word == "sp" and not holds_sexes(sample):
        return "species"
    if word == "v" and not mostly(sample, is_year):
        is_short_year = table.filled("month") and table.filled("age") and column.is_whole
        return "year" if is_short_year else "age"
    if column.heading.unit in ("kg", "t") and _weighs_a_catch(column, table):
        return "catch"
    if column.role == "day" and mostly(sample, lambda text: is_serial(text) or _is_written_date(text)):
        return "date"
    if column.role == "years" and mostly(sample, is_year):
        return "year"
    if column.variant == "season" and not mostly(sample, lambda text: text[0].isdigit()):
        return ""  # spring, autumn
    if column.role == "length_type" and not mostly(sample, lambda text: bool(length_type(text))):
        return ""
    if len(word) == 1 and not column.holds_numbers:
        return ""
    return column.role


def _weighs_a_catch(column: Candidate, table: Evidence) -> bool:
    """An "Amount (kg)" is no number of fish, and a "Weight (kg)" of dozens of kilograms is not one fish's."""
    if table.filled("age", "length", "sex", "catch") or not column.known.size:
        return False
    is_heavy = np.median(column.known) > _HEAVIEST_FISH or column.heading.unit == "t"
    return column.role == "count" or (
        column.role == "weight" and bool(is_heavy and table.filled("date", "day"))
    )


def _is_written_date(text: str) -> bool:
    """With or without a year: 14.10. is one."""
    return is_date(text) or (text[0].isdigit() and (not is_number(text) or "." in text))


@rule(N_("The numbers tell one fish or one row from another, and are not dates."))
def tags_are_not_dates(table: Evidence) -> None:
    is_of_fish = bool(table.filled("age", "length", "weight"))
    for column in table.open("date", "day"):
        if column.heading.role != "day":
            continue
        is_own = is_of_fish and len(set(column.known)) > 0.8 * len(column.known) > 4
        if column.role == "date" and column.holds_numbers and len(table.filled("date")) > 1:
            column.role = ""
        is_in_month = mostly(column.sample, lambda text: number_or_nan(text) in range(1, 32), 0.7)
        runs_past_month = not table.filled("month") and (column.known > 31).any()
        if (is_own and not table.filled("month")) or (
            column.role == "day" and (runs_past_month or not is_in_month)
        ):
            column.role = ""


@rule(N_("The column holds words, where this role needs numbers."))
def words_are_not_amounts(table: Evidence) -> None:
    if len(table.tagged("year")) > 1:
        return  # "Recruits" may stand in the corner, over the names of lakes
    for column in table.open(*STAGES, "index", "count", "effort", "lag", "se", "sample_size"):
        if mostly(column.sample, lambda text: text[0].isalpha(), 0.8):
            column.role = ""
    for column in table.open("length"):
        if holds_size_grades(column.sample):
            column.role = ""


@rule(N_("The cells are a form beside the table, and no column of it."))
def form_beside_the_table(table: Evidence) -> None:
    if any(column.role and not column.name.endswith(":") for column in table.columns):
        for names, values in pairwise(table.columns):
            if names.is_open and mostly(names.first, lambda text: text.endswith(":")):
                names.role, values.role = "", values.role if values.chosen else ""


@rule(N_("The header names the ages beside it, not the cells under it."))
def corner_of_ages(table: Evidence) -> None:
    if sum("age" in column.tags for column in table.columns) > 1:
        for column in table.open("age"):
            if not mostly(column.sample, lambda text: is_age(text) and not is_year(text), 0.3):
                column.role = ""


@rule(N_("The column looks like a running number or a sample's size, so each row is one fish."))
def numbering_is_not_a_count(table: Evidence) -> None:
    if not table.having("age", "sex", "length", "weight") or table.having("female"):
        return
    for column in table.open("count"):
        lists_fish = bool(table.having("length", "weight")) or not table.has_unique_rows()
        if is_running_number(column.numbers) or (
            lists_fish and (is_sample_size(column.numbers) or is_identifier(column.numbers))
        ):
            column.role = ""


@rule(N_("The letters in the headers are a pair of sexes."))
def sexes_by_letter(table: Evidence) -> None:
    """M and F, or K and N, are sexes only as a pair. In "M_age" and "K_age" they are people's initials."""
    lettered = [
        column
        for column in table.tagged("letter")
        if (not column.chosen or column.role == "count") and ("age" in column.tags or not _names_age(column))
    ]
    letters = {column.tags["letter"]: 1 for column in table.columns if "letter" in column.tags}
    if len(letters) < 2 or table.having("sex", "recruits", "stock", "lw"):
        return
    is_measured = bool(table.filled("length", "weight"))
    if is_measured and any(column.known.size and not column.is_whole for column in lettered):
        return  # K is also the condition factor
    meanings = settle(letters) or {}
    if {"female", "male"} <= {meanings.get(letter) for letter in letters}:
        for column in lettered:
            sex = meanings.get(column.tags["letter"])
            if sex or (sex == "" and column.role != "count"):  # N beside M and F is their sum
                column.role, column.tags["sex"] = "count" if column.chosen else "", sex


def _names_age(column: Candidate) -> bool:
    return any(word in role_words() and role_words()[word].role == "age" for word in words(column.name))


@rule(N_("Of a hidden and a visible column, the one that the sheet shows is used."))
def visible_column_wins(table: Evidence) -> None:
    for hidden in [column for column in table.columns if column.hidden and column.role and column.is_open]:
        role = hidden.role
        alike = [column for column in table.hinting(role) if column.holds_numbers == hidden.holds_numbers]
        same = [column for column in table.filled(role) if column.tags == hidden.tags]
        if visible := [column for column in same if not column.hidden] or [c for c in alike if not c.hidden]:
            hidden.role = ""
            for column in visible:
                column.role = role


@rule(N_("Another column gives corrected values of the same thing."))
def corrected_column(table: Evidence) -> None:
    """It gets the same role and rank, so that the user is asked."""
    for role in ("length", "weight", "count", "catch", "effort"):
        for column in table.hinting(role) if table.open(role) else ():
            is_revised = says(column.name, "headers", "revised") or says(column.name, "headers", "settled")
            if is_revised and np.isfinite(column.numbers).mean() > 0.5:
                column.role, column.rank = role, min(other.rank for other in table.open(role))
