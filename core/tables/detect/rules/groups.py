"""Rules for a column without a role that parts the rows into groups, which must not be pooled unseen."""

import numpy as np

from core.i18n import N_
from core.messages import InputError, phrase
from core.tables.detect.guessing import names_quantities
from core.tables.detect.labels import role_of_name
from core.tables.detect.rules.evidence import Candidate, Evidence, rule
from core.tables.model.plan import VALUE_ROLES, Answer, Question
from core.tables.values.vocabulary import says

_MAX_GROUPS = 12
_MIN_IN_A_GROUP = 5
_ANOTHER_UNIT = 7  # times; cm among mm is 10
_UNLIKE_SIZES = 1.5  # times; the sexes or the basins of one stock differ far less at the same age


@rule(N_("The header hints at lakes or species, and the values part the rows into groups."))
def hinted_groups(table: Evidence) -> None:
    for column in table.groupings():
        role = column.hint
        is_name = role == "species" or (role == "lake" and not column.holds_numbers)
        if column.is_free and is_name and not table.filled(role):
            column.role, column.guessed = role, True


@rule(N_("The same year or age stands once for each name in this column."))
def groups_explain_repeats(table: Evidence) -> None:
    has_amounts = table.filled("count", *VALUE_ROLES) or table.tagged("age", "sex", "year")
    has_amounts = has_amounts or [column for column in table.columns if column.is_spare_number]
    is_logbook = table.filled("effort", "date", "day") and not table.filled("age")
    if not has_amounts or is_logbook or table.filled("length", "weight") or not table.filled("year", "age"):
        return
    if table.has_unique_rows():
        return
    for column in table.groupings():
        if names_quantities(column.first):
            return
        is_code = column.is_whole and bool(table.filled(*VALUE_ROLES)) and not table.filled("age")
        if column.is_free and (is_code or not column.holds_numbers) and table.has_unique_rows(column):
            roles = {role_of_name(name) for name in column.first.tally()}
            role = roles.pop() if len(roles) == 1 else "species" if "species" in roles else "lake"
            if table.filled(role) and not table.filled("age"):
                role = "series"
            if not table.filled(role):
                column.role, column.guessed = role, True
            return


@rule(N_("Numbered places are taken as stations within one lake."))
def numbered_sites(table: Evidence) -> None:
    if not any(column.tags or column.rule for column in table.having("count")):
        for column in table.open("lake"):
            if column.heading.is_site and column.holds_numbers:
                column.role = ""


@rule(N_("Fish of the same age are of very different sizes in the groups of this column."))
def unlike_groups(table: Evidence) -> None:
    roles = [role for role in ("species", "lake") if not table.filled(role)]
    if not (roles and table.filled("age") and table.filled("length")):
        return
    for column in table.groupings():
        is_size = column.roles_mentioned & {"length", "weight"} or says(column.name, "hints", "other_things")
        if not column.is_free or is_size or len(column.first.tally()) > _MAX_GROUPS:
            continue
        if _UNLIKE_SIZES < (ratio := _size_ratio(table, column)) < _ANOTHER_UNIT:
            table.questions.append(_what_are_groups(column, ratio, roles))
            column.role = roles[0]
            return


def _size_ratio(table: Evidence, column: Candidate) -> float:
    """The longest group's length over the shortest's, among fish of the same lake, species, time and age."""
    lengths = table.filled("length")[0].numbers
    keys = table.filled("lake", "species", "year", "date", "age")
    usable = (lengths > 0) & np.isfinite(table.filled("age")[0].ages) & column.first.filled
    alike = np.unique(
        np.column_stack([key.first.codes for key in keys])[usable], axis=0, return_inverse=True
    )[1]
    logs, groups = np.log(lengths[usable]), column.first.codes[usable]
    excess = logs - (np.bincount(alike, logs) / np.bincount(alike))[alike]
    medians = [
        np.median(excess[groups == group])
        for group in set(groups)
        if (groups == group).sum() >= _MIN_IN_A_GROUP
    ]
    return float(np.exp(np.ptp(medians))) if medians else 1.0


def _what_are_groups(column: Candidate, ratio: float, roles: list[str]) -> Question:
    error = InputError(
        "unlike_groups",
        "The column {header} parts the fish into groups ({names}), and in one they are {ratio:.1f} times as "
        "long for their age as in another. Say what the groups are ({hint}).",
        header=column.name,
        names=tuple(column.first.tally()),
        ratio=ratio,
        hint=(*(f"column.{role}={column.as_typed}" for role in roles), f"column.{roles[0]}=none"),
    )
    labels = {"species": N_("They are species"), "lake": N_("They are lakes"), "": N_("They are one stock")}
    answers = (Answer(phrase(labels[role]), roles={column.place: role}) for role in (*roles, ""))
    return Question(error, answers=tuple(answers))
