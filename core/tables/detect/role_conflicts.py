"""Columns that claim the same role, or a role that their kind of table does not have."""

from core.messages import InputError, phrase
from core.tables.detect.candidates import Candidate
from core.tables.model.cells import column_letter
from core.tables.model.plan import VALUE_ROLES, Question
from core.tables.model.settings import ROLES, ROLES_OF_KIND
from core.tables.values.headings import STAGES
from core.tables.values.vocabulary import key


def keep_one_column_a_role(kind: str, columns: list[Candidate]) -> list[Question]:
    """Takes the role from those that lose it, and returns what must be asked."""
    questions = []
    for column in columns:
        if column.role not in ROLES_OF_KIND[kind]:
            if column.chosen and column.role:
                questions.append(Question(_misplaced(column), columns=(column.place,)))
            column.role = ""
        if column.role not in (VALUE_ROLES if kind == "series" else ("count",)):
            column.tags = {}
        column.tags.pop("letter", None)
    for role in ROLES_OF_KIND[kind]:
        groups: dict[str, list[Candidate]] = {}
        for column in (column for column in columns if column.role == role):
            groups.setdefault(repr(sorted(column.tags.items())), []).append(column)
        for rivals in groups.values():
            if len(rivals) > 1:
                questions += _choose_among(kind, rivals)
    return questions


def _choose_among(kind: str, rivals: list[Candidate]) -> list[Question]:
    questions = []
    role = rivals[0].role

    def standing(column: Candidate) -> tuple[bool, bool, int]:
        is_open = role == "age" or column.chosen
        rank = column.place if role == "lake" and not column.heading.text else column.heading.rank
        return not column.chosen, column.empty, 0 if is_open else rank

    first = min(map(standing, rivals))
    best = [column for column in rivals if standing(column) == first]
    is_stage = kind == "series" and role in STAGES
    if len(best) > 1 and not best[0].empty and not all(_same_values(best[0], other) for other in best[1:]):
        places = tuple(column.place for column in best)
        questions.append(Question(_which_column(role, best), columns=places))
    else:
        best = best[:1]
    for column in rivals:
        if column not in best:
            is_own = is_stage and key(column.name) not in STAGES  # it can stay under its own name
            column.role, column.tags = ("index", {"series": column.name}) if is_own else ("", {})
    return questions


def _same_values(one: Candidate, other: Candidate) -> bool:
    return bool((one.sample.map(str, object) == other.sample.map(str, object)).all())


def _which_column(role: str, rivals: list[Candidate]) -> InputError:
    names = [column.name for column in rivals]
    return InputError(
        "which_column",
        "More than one column could be “{label}”: {headers}. Choose one (column.{role}={example}).",
        label=phrase(ROLES[role]),
        headers=tuple(names),
        role=role,
        example=names[0] if names.count(names[0]) == 1 else column_letter(rivals[0].place),
    )


def _misplaced(column: Candidate) -> InputError:
    return InputError(
        "misplaced_role",
        "The column {header} cannot be “{label}” in this kind of table. Change one of the two (table=KIND).",
        header=column.name,
        label=phrase(ROLES[column.role]),
    )
