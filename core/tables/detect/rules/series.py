"""Rules for yearly series and published summaries."""

from core.i18n import N_
from core.tables.detect.guessing import is_year, mostly
from core.tables.detect.labels import lake_named, role_of_name
from core.tables.detect.rules.evidence import Candidate, Evidence, rule
from core.tables.model.cells import column_letter
from core.tables.model.plan import VALUE_ROLES
from core.tables.model.settings import ROLES_OF_KIND
from core.tables.values.headings import STAGES, read_heading
from core.tables.values.vocabulary import role_words, word_set, words


@rule(N_("With no column of years, the year class is the year."))
def year_class_as_year(table: Evidence) -> None:
    if not table.having("year", "date"):
        table.rename("year_class", "year")


@rule(N_("The headers are years, and each row is a series."))
def years_across(table: Evidence) -> None:
    for column in table.columns:
        if not column.chosen and column.role not in (*ROLES_OF_KIND["series"], "year_class", "month", "day"):
            column.role = ""
    if not _has_years_across(table):
        return
    years = table.tagged("year")
    table.rename("year", "")
    for column in years:
        column.role = column.role if column.role in STAGES else "index"
        column.tags = {"year": column.tags["year"]}
    for corner in table.having(*STAGES):  # it names the series, and stands over the lakes
        if corner not in years and not corner.chosen and not corner.holds_numbers:
            for column in years:
                column.role = corner.role
            corner.role = ""
    name_row_labels(table, "")


def _has_years_across(table: Evidence) -> bool:
    has_years_down = any(mostly(column.sample, is_year) for column in table.having("year")[:1])
    return len(table.tagged("year")) > 1 and not has_years_down


@rule(N_("Beside the spawning stock, the fish of one age are its recruits."))
def one_age_as_recruits(table: Evidence) -> None:
    by_age = table.tagged("age")
    if len(by_age) == 1 and table.having("stock") and not table.having("recruits") and not by_age[0].chosen:
        by_age[0].role = "recruits"


@rule(N_("Any other column of numbers is a series of its own."))
def other_numbers_as_indices(table: Evidence) -> None:
    if _has_years_across(table):
        return
    for column in table.columns:
        column.role = "index" if column.is_spare_number and column.heading.role != "se" else column.role
        column.tags = {}
    values = table.having(*VALUE_ROLES)
    if not (table.having("series") and len(values) == 1):
        for column in table.having("index"):
            if column.heading.role != "index" and (column.heading.text or len(values) > 1):
                is_repeated = sum(other.name == column.name for other in values) > 1
                column.tags["series"] = column.name + f" ({column_letter(column.place)})" * is_repeated


@rule(N_("The headers name lakes, not things that were measured."))
def a_column_a_lake(table: Evidence) -> None:
    values, own = table.having(*VALUE_ROLES), table.having("index")
    if _has_years_across(table) or table.having("lake") or table.options.across == "series":
        return
    if table.having("series") and len(values) == 1:
        return
    staged = [column for column in values if column.role != "index"]
    repeats_stage = len({column.role for column in staged}) < len(staged)
    if repeats_stage and all(column.heading.rest for column in staged):
        for column in staged:
            column.tags["lake"] = column.heading.rest
    if table.options.across == "lake" or (not staged and _are_lakes(table, own)):
        for column in own:
            column.tags = {"lake": column.name}


def _are_lakes(table: Evidence, columns: list[Candidate]) -> bool:
    names = [column.heading.text for column in columns]
    if not all(names) or any(column.heading.role or column.heading.unit == "%" for column in columns):
        return False
    if any(map(lake_named, names)) or table.having("series"):
        return True
    if any(role_of_name(name) != "lake" for name in names):
        return False
    return len(names) > 1 and not any(map(names_an_index, columns))


def names_an_index(column: Candidate) -> bool:
    long_words = {word for word in words(column.name) if len(word) > 1}
    roles = {role_words()[word].role for word in long_words if word in role_words()}
    return bool(roles - {"lake"} or long_words & word_set("headers", "indices"))


def name_row_labels(table: Evidence, role: str) -> None:
    """Text down the side of a table names lakes, or life stages."""
    for column in table.columns:
        is_free = column.is_open and not (column.role or column.heading.is_unused)
        if is_free and not column.tags and not column.holds_numbers:
            is_stage = mostly(column.sample, lambda text: read_heading(text).role in STAGES, 0.3)
            named = "series" if is_stage or table.options.across == "series" else role or "lake"
            column.role = "" if table.having(named) else named


@rule(N_("In a table of shares, the column of females is their share."))
def females_as_share(table: Evidence) -> None:
    for column in table.tagged("sex") if not table.having("female") else ():
        column.role = "female" if column.tags["sex"] == "female" else ""
    if not table.having("count"):
        table.rename("sample_size", "count")


@rule(N_("In a summary of cycles, N is the number of turns or of years, and each row is a lake."))
def cycle_columns(table: Evidence) -> None:
    table.rename("count", "years" if table.having("turns") else "turns")
    name_row_labels(table, "lake")
