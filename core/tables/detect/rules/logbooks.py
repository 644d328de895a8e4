"""Rules for the catch and the effort of a logbook."""

import numpy as np

from core.i18n import N_
from core.messages import phrase
from core.tables.detect.guessing import correlation, holds_size_grades
from core.tables.detect.rules.evidence import Alternative, Candidate, Dilemma, Evidence, rule
from core.tables.detect.rules.kinds import graded_columns, vendace_columns
from core.tables.values.dates import year_or_zero
from core.tables.values.hints import is_per_effort
from core.tables.values.vocabulary import effort_unit, key, says, word_set, words

_MIN_RISING_ROWS = 6  # so many days' catches fall in rising order once in 720 logbooks
_MIN_NUMBERED_HAULS = 4


@rule(N_("The column numbers the hauls. Where no other gives the effort, each haul counts as one."))
def numbered_hauls(table: Evidence) -> None:
    for column in table.columns:
        is_named = column.is_open and key(column.name) in word_set("headers", "hauls")
        is_found = is_named and column.role in ("", "effort") and _numbers_hauls(column, table)
        if is_found or column.role == "haul":
            column.role = "haul"
            column.variant = "" if table.filled("effort") or table.hinting("effort") else "effort"
            return


def _numbers_hauls(column: Candidate, table: Evidence) -> bool:
    """Each is one more than the last, or is the first of its day. A haul may have a row for each species."""
    days, rows = table.filled("date", "day"), np.isfinite(column.numbers)
    if not days or not column.is_whole:
        return False
    numbers, is_new_day = column.numbers[rows], np.diff(days[0].blocks.codes[rows]) != 0
    steps = np.diff(numbers)
    follows, starts = steps == 1, numbers[1:] == 1
    stays = (steps == 0) & ~is_new_day & bool(table.filled("species"))
    runs_on = follows.sum() >= _MIN_NUMBERED_HAULS and (follows | stays).mean() > 0.9
    by_day = (follows & ~is_new_day).sum() >= 2 and np.mean((follows & ~is_new_day) | starts | stays) > 0.95
    return bool(runs_on or by_day)


@rule(N_("A catch per unit of effort, or in numbers, is not the catch in kilograms."))
def rates_are_not_catches(table: Evidence) -> None:
    for column in table.open("catch", "weight"):
        if is_per_effort(column.name):
            column.role = ""
    if any(column.heading.unit != "kpl" for column in table.filled("catch", "weight")):
        for column in table.open("catch"):
            column.role = "" if column.heading.unit == "kpl" else column.role


@rule(N_("Of a column for each species, that of vendace is the catch."))
def vendace_among_species(table: Evidence) -> None:
    if (vendace := vendace_columns(table)) and not _is_chosen(table, "catch"):
        table.rename("catch", "")
        for column in vendace:
            column.role = "catch"


@rule(N_("The column only adds up another one, row by row."))
def sum_of_another_column(table: Evidence) -> None:
    for role in ("catch", "effort"):
        for total in table.open(role):
            others = [
                column for column in table.columns if column.is_open and column.role in ("", role, "weight")
            ]
            if part := next((column for column in others if _adds_up(total, column)), None):
                total.role, part.role = "", role


def _adds_up(total: Candidate, part: Candidate) -> bool:
    """It may start again, as with each year."""
    rows = np.isfinite(total.numbers + part.numbers)
    sums, parts = total.numbers[rows], part.numbers[rows]
    if part is total or len(sums) < 3:
        return False
    adds, starts = np.isclose(np.diff(sums), parts[1:], atol=0.06), np.isclose(sums, parts)[1:]
    return bool((adds & ~starts).mean() > 0.5 and (adds | starts).mean() > 0.8)


@rule(N_("No other column gives this, and the header hints at it."))
def hinted_catch_or_effort(table: Evidence) -> None:
    for role in ("catch", "effort"):
        hinted = [
            column
            for column in table.hinting(role)
            if column.holds_numbers and not is_per_effort(column.name)
        ]
        if role == "catch":
            hinted = table.open("weight") or hinted
        daily = [column for column in hinted if not _is_named_running(column)]
        if daily and not _is_chosen(table, role):
            for column in table.open(role):
                column.role = "" if _is_named_running(column) else role
        if not table.filled(role):
            for column in daily or hinted:
                column.role = role


@rule(N_("The column is a running total, so each row gives what was added since the row before."))
def running_total(table: Evidence) -> None:
    told = table.options.running_total
    for column in table.filled("catch", "effort"):
        if column.variant == "part":
            continue
        running = "running" if (np.diff(column.known) >= 0).all() else "running_by_group"
        if told is not None and column.role == "catch":
            column.variant = running if told else ""
        elif _is_named_running(column) and told is not False and len(column.known) > 1:
            column.variant = running
        elif column.role == "catch" and _only_rises(column, table):
            cause = phrase(
                "The column {header} only rises, so it could be a running total.", header=column.name
            )
            readings = (
                Alternative(f"running_total={str(it).lower()}", {"running_total": it}, {})
                for it in (True, False)
            )
            table.dilemmas.append(Dilemma("running_total", cause, tuple(readings)))


def _only_rises(column: Candidate, table: Evidence) -> bool:
    """Within each lake, gear, species and year, and to several times where it started."""
    rows = np.isfinite(column.numbers)
    if rows.sum() < _MIN_RISING_ROWS or not table.filled("date", "day", "month"):
        return False
    values = column.numbers[rows]
    keys = [other.first.codes[rows] for other in table.filled("lake", "gear", "species", "year")]
    keys += [other.first.map(year_or_zero, int)[rows] for other in table.filled("date")]
    group = np.unique(np.column_stack([np.zeros(len(values)), *keys]), axis=0, return_inverse=True)[1]
    order = np.argsort(group, kind="stable")
    steps = np.diff(values[order])[np.diff(group[order]) == 0]
    has_grown = (
        values.max() > 4 * np.median(steps) > 0 and values.max() > 3 * values.min() if len(steps) else False
    )
    # Catches that rise with the effort are no running total.
    follows_effort = any(
        correlation(other.numbers, column.numbers) > 0.9 and not _is_named_running(other)
        for other in table.filled("effort")
    )
    return bool(
        (steps > 0).sum() >= _MIN_RISING_ROWS - 1
        and (steps >= 0).mean() > 0.95
        and has_grown
        and not follows_effort
    )


@rule(N_("The column tells which rows are of the same haul."))
def haul_numbers(table: Evidence) -> None:
    if table.filled("species") and not table.having("haul"):
        for column in table.columns:
            if column.is_open and not column.role and key(column.name) in word_set("headers", "hauls"):
                column.role = "haul"
                return


@rule(N_("The size grades of one haul are added up, and its effort counts once."))
def size_grades(table: Evidence) -> None:
    """They have a column each, or a row each."""
    if (graded := graded_columns(table)) and not (vendace_columns(table) or _is_chosen(table, "catch")):
        table.rename("catch", "")
        for column in graded:
            column.role, column.variant = "catch", "part"
    for column in [] if table.having("grade") else table.open(""):
        if holds_size_grades(column.sample) and table.filled("date", "day"):
            column.role = "grade"
            return


@rule(N_("The effort is the number of nets times their nights in the water."))
def nets_times_nights(table: Evidence) -> None:
    def says_nights(column: Candidate) -> bool:
        return bool(set(words(column.name)) & word_set("headers", "nights"))

    nets = [
        column
        for column in table.filled("effort")
        if effort_unit(column.name) == "net" and not says(column.name, "headers", "net_nights")
    ]
    for column in table.open("", "effort") if len(nets) == 1 and not table.having("nights") else ():
        is_nights = (
            says_nights(column) and effort_unit(column.name) != "net" and not is_per_effort(column.name)
        )
        if is_nights and np.isfinite(column.numbers[np.isfinite(nets[0].numbers)]).mean() > 0.8:
            column.role = "nights"
            return


@rule(N_("No column gives the catch, so it is this catch rate times the effort."))
def rate_times_effort(table: Evidence) -> None:
    efforts = table.filled("effort")
    if table.having("catch", "nights") or len(efforts) != 1 or not (unit := effort_unit(efforts[0].name)):
        return
    rates = [
        column
        for column in table.open("")
        if is_per_effort(column.name) and column.heading.unit == "kg" and effort_unit(column.name) == unit
    ]
    if len(rates) == 1 and efforts[0].heading.unit != "min" and not efforts[0].variant:
        rates[0].role, rates[0].variant = "catch", "rate"


def _is_named_running(column: Candidate) -> bool:
    return says(column.name, "headers", "running")


def _is_chosen(table: Evidence, role: str) -> bool:
    return any(column.chosen for column in table.having(role))
