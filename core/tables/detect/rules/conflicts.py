"""Rules for columns that claim the same role, or a role that their kind of table does not have."""

import numpy as np

from core.i18n import N_
from core.messages import InputError, Message, phrase
from core.tables.detect.rules.evidence import Candidate, Evidence, rule
from core.tables.model.cells import column_letter
from core.tables.model.plan import NUMBER_ROLES, VALUE_ROLES, Answer, Question
from core.tables.model.settings import ROLES, ROLES_OF_KIND
from core.tables.values.headings import STAGES
from core.tables.values.vocabulary import key


@rule(N_("This kind of table has no use for the column."))
def roles_of_the_kind(table: Evidence) -> None:
    for column in table.columns:
        if column.role not in ROLES_OF_KIND[table.kind]:
            if column.chosen and column.role:
                table.questions.append(Question(_misplaced(column), columns=(column.place,)))
            column.role = ""
        if column.role not in (VALUE_ROLES if table.kind == "series" else ("count",)):
            column.tags = {}
        column.tags.pop("letter", None)


@rule(N_("Another column has this role, under a more exact header."))
def one_column_a_role(table: Evidence) -> None:
    for role in ROLES_OF_KIND[table.kind]:
        groups: dict[str, list[Candidate]] = {}
        for column in table.having(role):
            if column.variant != "part":
                groups.setdefault(repr(sorted(column.tags.items())), []).append(column)
        for competing in groups.values():
            if len(competing) > 1:
                _choose_among(table, competing)


def _choose_among(table: Evidence, competing: list[Candidate]) -> None:
    role = competing[0].role

    def precedence(column: Candidate) -> tuple[bool, bool, bool, int]:
        is_always_asked = role == "age" or column.chosen
        rank = column.place if role == "lake" and not column.heading.text else column.rank
        return not column.chosen, column.empty, column.hidden, 0 if is_always_asked else rank

    first = min(map(precedence, competing))
    best = [column for column in competing if precedence(column) == first]
    are_same = all(_same_values(best[0], other) for other in best[1:]) and not (
        role == "age" and table.confirms_age
    )
    if best[0].empty or (role == "lake" and best[0].heading.is_site):
        best = [min(best, key=lambda column: (column.holds_numbers, len(column.sample.tally())))]
    elif len(best) > 1 and not are_same:
        table.questions.append(_which_column(role, best))
    else:
        best = best[:1]
    is_stage = table.kind == "series" and role in STAGES
    for column in competing:
        if column not in best:
            is_own = is_stage and key(column.name) not in STAGES  # it can stay under its own name
            column.role, column.tags = ("index", {"series": column.name}) if is_own else ("", {})


def _same_values(one: Candidate, other: Candidate) -> bool:
    return bool((one.sample.map(str, object) == other.sample.map(str, object)).all())


def _which_column(role: str, competing: list[Candidate]) -> Question:
    names = [column.name for column in competing]
    error = InputError(
        "which_column",
        "More than one column could be “{label}”: {headers}. Choose one (column.{role}={example}).",
        label=phrase(ROLES[role]),
        headers=tuple(map(_with_mean, competing)),
        role=role,
        example=competing[0].as_typed if names.count(names[0]) == 1 else column_letter(competing[0].place),
    )
    answers = (
        Answer(phrase("Use “{header}”", header=each.name), roles={each.place: role}) for each in competing
    )
    return Question(error, columns=tuple(column.place for column in competing), answers=tuple(answers))


def _with_mean(column: Candidate) -> Message | str:
    values = column.ages if column.role == "age" else column.numbers
    if column.role not in ("age", *NUMBER_ROLES) or np.isnan(values).all():
        return column.name
    return phrase("{header} (mean {mean:,.1f})", header=column.name, mean=float(np.nanmean(values)))


def _misplaced(column: Candidate) -> InputError:
    return InputError(
        "misplaced_role",
        "The column {header} cannot be “{label}” in this kind of table. Change one of the two (table=KIND).",
        header=column.name,
        label=phrase(ROLES[column.role]),
    )
