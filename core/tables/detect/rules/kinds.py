"""Rules that tell the kind of a table. The first that holds decides."""

import numpy as np

from core.i18n import N_
from core.tables.detect.rules.evidence import Candidate, Evidence, rule
from core.tables.model.plan import VALUE_ROLES
from core.tables.values.headings import read_heading
from core.tables.values.vocabulary import is_vendace, key, word_set, words

_LIFE_STAGES = ("recruits", "stock", "larvae")


@rule(N_("It has the statistics of a two-year cycle."))
def cycle_statistics(table: Evidence) -> bool:
    return bool(table.filled("lw") or (table.filled("turns") and table.filled("years")))


@rule(N_("It has a share of females for each age."))
def females_by_age(table: Evidence) -> bool:
    sexes = [column.tags["sex"] if column.role != "count" else "" for column in table.tagged("sex")]
    is_share = table.filled("female") or (sexes == ["female"] and table.filled("se", "count", "sample_size"))
    return bool(table.filled("age") and len(sexes) < 2 and is_share)


@rule(N_("It has the ages, sexes or lengths of fish."))
def describes_fish(table: Evidence) -> bool:
    if table.filled("age", "sex"):
        return True
    across = len(table.tagged("age", "year_class")) > 1 or table.tagged("sex", "length")
    if table.filled("length") and (_has_many_rows_a_year(table) or not table.filled("year", "year_class")):
        return True  # a column of eggs or recruits is then about each fish
    return bool(table.filled("length") or across) and not table.filled(*_LIFE_STAGES)


@rule(N_("It follows several year classes through the years."))
def year_classes_by_year(table: Evidence) -> bool:
    classes = table.filled("year_class")
    if not classes or table.filled(*_LIFE_STAGES):
        return False
    for year in table.filled("year"):
        ages = year.numbers - classes[0].numbers
        if len(set(ages[np.isfinite(ages)])) == 1 and table.has_one_row_a_year():
            return False  # one age a year is an index of that age
    return bool(table.filled("year", "date")) or len(table.tagged("year")) > 1


@rule(N_("It has catches with their dates, gear or effort."))
def catches_and_effort(table: Evidence) -> bool:
    if table.filled(*_LIFE_STAGES):
        return False
    has_catch = table.filled("catch") or vendace_columns(table) or graded_columns(table)
    has_effort = table.filled("effort")
    if has_effort and (has_catch or table.hinting("catch")):
        return True
    return _is_dated(table) and bool(has_catch or has_effort or table.hinting("catch"))


@rule(N_("It has the weights of fish."))
def weighed_fish(table: Evidence) -> bool:
    is_weighed = table.filled("weight") and not table.filled(*_LIFE_STAGES)
    return bool(is_weighed and (_is_dated(table) or not table.filled("year")))


@rule(N_("It has one value a year of each thing."))
def yearly_values(table: Evidence) -> bool:
    if _has_many_rows_a_year(table) and not table.filled(*VALUE_ROLES):
        return False  # fish or hauls, described in words that are not known
    return bool(table.filled("year", "year_class", "date", *_LIFE_STAGES)) or len(table.tagged("year")) > 1


@rule(N_("Its header is that of fish samples."))
def headed_as_fish(table: Evidence) -> bool:
    return bool(table.having("age", "sex", "length", "weight"))


def _has_many_rows_a_year(table: Evidence) -> bool:
    years = table.filled("year")
    if not years or not years[0].first.filled.all():
        return False
    keys = [column.first.codes for column in table.filled("year", "lake", "species", "series")]
    return len(np.unique(np.column_stack(keys), axis=0)) < len(years[0].first) / 3


def _is_dated(table: Evidence) -> bool:
    repeats_years = bool(table.filled("year", "date")) and not table.has_one_row_a_year()
    return bool(table.filled("date", "month", "day", "gear")) or repeats_years


def vendace_columns(table: Evidence) -> list[Candidate]:
    """Those headed by its name alone, or else as in "of which vendace (kg)"."""
    columns = [column for column in table.columns if not column.chosen]
    named = [column for column in columns if is_vendace(key(column.heading.text).removesuffix("kg"))]
    return named or [column for column in columns if _names_vendace_catch(column.heading.text)]


def _names_vendace_catch(header: str) -> bool:
    others = [word for word in words(header) if not is_vendace(word)]
    return len(others) < len(words(header)) and all(
        word in word_set("headers", "of_the_catch")
        or read_heading(word).role == "catch"
        or read_heading(word).unit == "t"
        for word in others
    )


def graded_columns(table: Evidence) -> list[Candidate]:
    """Such as "Muikku iso kg" and "Muikku pieni kg"."""
    graded = [
        column
        for column in table.columns
        if column.is_open
        and column.holds_numbers
        and any(map(is_vendace, words(column.name)))
        and set(words(column.name)) & word_set("names", "size_grades")
        and column.heading.unit in ("", "kg", "t")
        and "/" not in column.name
    ]
    return graded if len(graded) > 1 else []
