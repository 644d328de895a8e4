"""Rules that find a role for a column whose header is not a known name."""

import numpy as np

from core.i18n import N_
from core.tables.detect.guessing import correlation, is_running_number, is_year, mostly
from core.tables.detect.labels import lake_named
from core.tables.detect.rules.evidence import Candidate, Evidence, rule
from core.tables.values.ages import is_age
from core.tables.values.dates import is_date, is_winter
from core.tables.values.headings import is_label_run
from core.tables.values.sexes import codes_in, settle
from core.tables.values.vocabulary import is_gear, is_species, length_type, says, word_set, words

_OLDEST_USUAL_AGE = 25
_AGREEMENT = 0.6  # the correlation of two readings of the same ages is far above this
_GROWTH = 0.3  # and that of age, length and weight is above this


@rule(N_("The header hints at this role, and the values fit it."))
def hint_borne_out(table: Evidence) -> None:
    if not table.filled("year", "date"):
        for column in table.hinting("year"):
            if mostly(column.sample, is_year) and not says(column.name, "hints", "other_years"):
                column.role = "year"
    if table.has_one_row_a_year() and not table.filled("age", "length", "sex"):
        return  # in a yearly series, a mean length or age is an index
    for role in ("length", "weight"):
        for column in [] if table.filled(role) else table.hinting(role):
            if _fits_size(column, table):
                column.role, column.tags = role, {}
    for column in [] if table.filled("sex") else table.hinting("sex"):
        if len(column.sample.tally()) <= 6 and mostly(column.sample, lambda text: len(text) == 1):
            column.role = "sex"


def _fits_size(column: Candidate, table: Evidence) -> bool:
    if not column.holds_numbers or len(set(column.known)) < 2 or np.mean(column.known > 0) < 0.9:
        return False
    others = [other.numbers for other in table.filled("length", "weight")]
    others += [other.ages for other in table.filled("age")]
    return not any(correlation(column.numbers, other) < _GROWTH for other in others[:1])


@rule(N_("The column is one reading of the ages."))
def age_readings(table: Evidence) -> None:
    """Every column that may hold the age gets that role, so that the user is asked which to use."""
    if any(column.chosen for column in table.having("age")):
        return
    if table.has_one_row_a_year() and not table.filled("age", "length", "sex"):
        return
    ages = table.filled("age")
    readings = [column for column in table.columns if _may_be_reading(column)]
    known = [*ages, *readings]
    agreeing = [one for one in readings if any(_agree(one, other) for other in known if other is not one)]
    readings = agreeing if ages or agreeing else [one for one in readings if _grows_with_size(one, table)]
    for column in readings:
        column.role, column.tags = "age", {}
    if readings and not ages and not any(column.hint == "age" for column in readings):
        table.confirms_age = True


def _grows_with_size(column: Candidate, table: Evidence) -> bool:
    """Under a header that hints at the age, it is enough that the sizes do not say otherwise."""
    sizes = table.filled("length", "weight")
    growth = correlation(column.ages, sizes[0].numbers) if sizes else np.nan
    return not growth < _GROWTH if column.hint == "age" else growth > _AGREEMENT


def _may_be_reading(column: Candidate) -> bool:
    if (
        not column.is_free
        or column.tags.keys() & {"sex", "year"}
        or says(column.name, "hints", "other_things")
    ):
        return False
    is_numbered = "age" in column.tags and not says(column.name, "headers", "readers")  # "Age 2", over counts
    is_named = column.hint == "age" or any(
        says(column.name, "headers", name) for name in ("readers", "settled", "age_qualifiers")
    )
    is_counter = words(column.name)[-1:] in (("num",), ("number",), ("n",), ("count",))
    if not is_named or is_numbered or is_counter or not mostly(column.sample, is_age):
        return False
    ages = np.append(column.ages, 0)
    numbers_rows = is_running_number(column.ages) and np.nanmax(ages) > _OLDEST_USUAL_AGE
    return np.nanmedian(ages) <= _OLDEST_USUAL_AGE and not numbers_rows


def _agree(one: Candidate, other: Candidate) -> bool:
    """A code that is always 1 equals most ages of a young stock, so the two must also vary together."""
    both = ~np.isnan(one.ages + other.ages)
    gaps, together = np.abs(one.ages - other.ages)[both], correlation(one.ages, other.ages)
    if one.hint != "age":
        return bool(together > _AGREEMENT and np.mean(gaps == 0) > 0.4)
    if both.sum() < 4 or not gaps.any():
        return bool((gaps <= _OLDEST_USUAL_AGE / 2).all())
    return bool(together > _AGREEMENT and np.median(gaps) <= 2) or bool(
        together > 0 and np.mean(gaps == 0) > 0.7
    )


@rule(N_("Of several readings of the age, the agreed one is used."))
def consensus_age(table: Evidence) -> None:
    ages = table.open("age")
    agreed = [column for column in ages if says(column.name, "headers", "settled")]
    # A column that is filled in only where the readers disagreed cannot stand for all the fish.
    if len(ages) > 1 and len(agreed) == 1:
        aged = [np.isfinite(column.ages).sum() for column in (agreed[0], *ages)]
        if aged[0] >= 0.8 * max(aged):
            table.confirms_age = False
            agreed[0].rule = consensus_age.name
            for column in ages:
                column.role = "age" if column is agreed[0] else ""


@rule(N_("The header says nothing known, but the values leave little doubt."))
def evident_values(table: Evidence) -> None:
    for column in table.columns if table.has_header else ():
        is_unknown = column.is_open and not (column.role or column.heading.is_unused)
        is_unknown &= not set(words(column.heading.text)) & word_set("names", "printed")
        if is_unknown and (role := _evident_role(column, table)):
            column.role, column.tags, column.guessed = role, {}, True


def _evident_role(column: Candidate, table: Evidence) -> str:
    sample, columns = column.sample, table.columns
    taken = {other.role for other in columns}
    is_first = all(other.empty for other in columns[: column.place])
    across = sum(bool(other.tags.keys() & {"year", "sex"}) for other in columns)
    if not taken & {"year", "date"}:
        if mostly(sample, is_date):
            return "date"
        numbers_the_fish = (
            bool(taken & {"length", "weight"}) and len(set(column.known)) == len(column.known) > 4
        )
        is_year_like = (
            is_first and "year_class" not in taken and not numbers_the_fish
        ) or "year" in column.roles_mentioned
        if is_year_like and not column.tags and mostly(sample, lambda text: is_year(text) or is_winter(text)):
            return "year"
    is_corner = is_first and across > 1 and "age" not in taken and not column.tags  # such as "Age/Year"
    if is_corner and is_label_run([*sample.tally()][:3]):
        return "age"
    if "sex" not in taken:
        codes = codes_in(sample.tally())
        if len(codes) < 30 and {"female", "male"} <= {(settle(codes) or {}).get(code) for code in codes}:
            return "sex"
        if "sex" in column.tags and across == 1 and codes.keys() == {"0", "1"}:
            return "sex"
    if column.holds_numbers:
        return ""
    if "length" in taken and "length_type" not in taken and mostly(sample, _is_length_type, 0.9):
        return "length_type"
    if sample.filled.mean() > 0.9:
        if "species" not in taken and mostly(sample, is_species, 0.5):
            return "species"
        if "gear" not in taken and mostly(sample, is_gear):
            return "gear"
        if "lake" not in taken and mostly(sample, _is_lake, 0.4):
            return "lake"
    return ""


def _is_length_type(text: str) -> bool:
    return len(text) > 1 and length_type(text) is not None


def _is_lake(text: str) -> bool:
    return text[0].isalpha() and len(text.split()) <= 3 and lake_named(text) is not None
