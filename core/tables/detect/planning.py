"""From cells to a plan: all the guessing of an import, and the questions that are left."""

import re
from dataclasses import replace

import numpy as np

from core.messages import InputError
from core.tables.detect import conventions, date_order, measures
from core.tables.detect.blocks import BLOCK_ROLES, is_written_once
from core.tables.detect.consequences import as_question, hidden_rows_dilemma
from core.tables.detect.drafting import Draft, Drafting, titles_above, used_rows
from core.tables.detect.layout import find_layout
from core.tables.detect.naming import Siblings, with_labels
from core.tables.detect.roles import find_roles
from core.tables.detect.rows import classify_rows
from core.tables.detect.rules.evidence import Candidate, Dilemma
from core.tables.model.cells import Sheet, column_letter
from core.tables.model.plan import NUMBER_ROLES, VALUE_ROLES, ColumnPlan, Plan, Question, runs
from core.tables.model.settings import Choices

__all__ = ["Draft", "draft_table"]

_STEPS = (
    conventions.check_formulas,
    measures.decide_marks,
    measures.decide_notations,
    measures.decide_mixed_units,
    measures.decide_units,
    measures.decide_unit_of_classes,
    date_order.decide_date_order,
    conventions.decide_ages,
    conventions.decide_sexes,
    conventions.decide_blanks,
    conventions.decide_blank_species,
    conventions.decide_other_catches,
)
# A title; two codes; the first and last year; the first and last age; a code for the layout.
_LOWESTOFT = re.compile(r".*\n\d+ \d+\n(19|20)\d\d (19|20)\d\d\n\d\d? \d\d?\n[1-5]\n")


def draft_table(sheet: Sheet, choices: Choices) -> Draft:
    draft, dilemmas = _draft(sheet, choices)
    asked = [as_question(each, choices, lambda chosen: _draft(sheet, chosen)[0]) for each in dilemmas]
    return replace(draft, questions=(*asked, *draft.questions))


def _draft(sheet: Sheet, choices: Choices) -> tuple[Draft, list[Dilemma]]:
    options = choices.options
    layout = find_layout(sheet, options.header_row)
    top = min(layout.header_rows, default=layout.first_row)
    found = find_roles(sheet, layout, choices, [sheet.origin.sheet, *titles_above(sheet, top)])
    plan = Plan(
        found.kind,
        layout.header_rows,
        layout.first_row,
        tuple(map(_column_plan, found.columns)),
        kind_rule=found.kind_rule,
        serials_from_1904=sheet.origin.dates_from_1904,
        holds_back_impossible=options.impossible != "use",
        adds_empty_hauls=True,
    )
    if lack := _foreign_format(sheet) or _lacking(sheet, plan):
        return Draft(sheet, choices, plan, (Question(lack),), is_table=False), []
    aside = classify_rows(sheet, plan, options)
    plan = replace(plan, set_aside={reason: runs(rows) for reason, rows in aside.items()})
    used, dilemmas = used_rows(sheet, plan), found.dilemmas
    if "hidden" in aside and not options.hidden_rows:
        dilemmas.append(hidden_rows_dilemma(int(aside["hidden"].sum()), filtered=sheet.origin.filtered))
    if "overlong" in aside and aside["overlong"].sum() > max(2, used.sum() / 4):
        return Draft(sheet, choices, plan, (Question(_rows_too_long(sheet, aside["overlong"])),)), []
    if not used.any():
        return Draft(sheet, choices, plan, (Question(_no_rows(sheet)),), is_table="hidden" in aside), dilemmas
    plan = _with_blocks(sheet, plan, used, options.fill_down)
    table = Drafting(
        sheet, with_labels(Draft(sheet, choices, plan), Siblings()).plan, used, options, found.questions
    )
    for step in _STEPS:
        step(table)
    return Draft(sheet, choices, table.plan, tuple(table.questions)), dilemmas


def _column_plan(column: Candidate) -> ColumnPlan:
    if not column.role:
        return ColumnPlan(column.heading.text, rule=column.rule)
    return ColumnPlan(
        header=column.heading.text or column_letter(column.place),
        role=column.role,
        variant=column.variant,
        guessed=column.guessed,
        unit=column.heading.unit,
        tags=column.tags,
        rule=column.rule,
    )


def _foreign_format(sheet: Sheet) -> InputError | None:
    top = "".join(" ".join(" ".join(sheet.row(row)).split()) + "\n" for row in range(min(5, sheet.height)))
    if not _LOWESTOFT.fullmatch(top):
        return None
    return InputError(
        "lowestoft",
        "{file} is in the Lowestoft format of stock assessments, which Vendace does not read. "
        "Copy its numbers into a table with the years down the side and the ages across the top.",
        file=sheet.origin.name,
    )


def _lacking(sheet: Sheet, plan: Plan) -> InputError | None:
    needed = {
        "fish": ("age", "sex", "length", "weight", "count", "year_class"),
        "series": VALUE_ROLES,
        "logbook": ("catch", "effort"),
        "female_shares": ("female",),
        "cycle_summaries": ("lw", "turns"),
    }
    if plan.places(*needed.get(plan.kind, ())):
        return None
    if not sheet.cells_in_rows()[plan.first_row :].any():
        return _no_rows(sheet)
    return InputError(
        "no_known_columns",
        "In {file}, no column of ages, lengths, catches or yearly values was recognised. Its first row is: "
        "{cells}. Say which column is which (column.ROLE=HEADER).",
        file=sheet.origin.name,
        cells=tuple(cell[:30] for cell in sheet.row(min(plan.header_rows, default=plan.first_row)) if cell)[
            :12
        ],
    )


def _no_rows(sheet: Sheet) -> InputError:
    return InputError("no_rows", "{file} has no rows of data under its header.", file=sheet.origin.name)


def _rows_too_long(sheet: Sheet, rows: np.ndarray) -> InputError:
    return InputError(
        "rows_too_long",
        "In {file}, row {row} and many others have more cells than the header. A header may be missing, "
        "or commas may serve both between cells and in numbers. Save the file with semicolons or as xlsx.",
        file=sheet.origin.name,
        row=sheet.origin.first_row + int(rows.argmax()),
    )


def _with_blocks(sheet: Sheet, plan: Plan, used: np.ndarray, told: bool | None) -> Plan:
    def fills(place: int, column: ColumnPlan) -> bool:
        if not column.role or column.role in NUMBER_ROLES or told is False:
            return False
        is_forced = bool(told) and column.role in BLOCK_ROLES
        return is_forced or is_written_once(sheet.columns[place], column, plan, used)

    columns = (replace(column, fill_down=fills(place, column)) for place, column in enumerate(plan.columns))
    return replace(plan, columns=tuple(columns))
