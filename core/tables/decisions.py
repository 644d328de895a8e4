"""The import options that bear on a table, each with the value that is in force."""

from typing import Any

from core.tables.detect.drafting import Draft, used_rows
from core.tables.files.text_files import DELIMITERS
from core.tables.model.plan import NUMBER_ROLES, RUNNING
from core.tables.model.settings import ImportOptions
from core.tables.values.dates import number_behind_date
from core.tables.values.numbers import is_missing
from core.tables.values.sexes import sex_code

_MAX_SEX_CODES = 10
_TEXTS_LOOKED_AT = 2_000


def decisions(draft: Draft) -> dict[str, Any]:
    plan, origin, told = draft.plan, draft.sheet.origin, draft.choices.options
    found: dict[str, Any] = {}
    labels = {label.role: label.text for label in plan.labels if label.row == 0}
    in_columns = {role for column in plan.columns for role in (column.role, *column.tags)}
    if draft.is_table and "lake" not in in_columns:
        found["lake_name"] = labels.get("lake")
    if (plan.kind in ("fish", "logbook") and not in_columns & {"year", "date"}) or "year" in labels:
        found["sample_year"] = int(labels["year"]) if "year" in labels else None
    if plan.kind == "series" and "index" in in_columns and not plan.places("series"):
        if not plan.places("lake") and not any("year" in column.tags for column in plan.columns):
            found["across"] = "lake" if "lake" in in_columns else "series"
        if "series" not in in_columns:
            found["series_name"] = labels.get("series")
    for role in ("length", "weight", "catch") if plan.kind != "series" else ():
        if column := plan.column(role):
            found[f"{role}_unit"] = "mixed" if column.larger_unit_below else column.unit or None
    found.update(_rare_cases(draft))
    if (weight := plan.column("weight")) and len(plan.places("count")) == 1:
        found["weight_of"] = weight.variant or "fish"
    if "age" in in_columns:
        found["bare_ages"] = plan.bare_ages
    if plan.kind == "fish" and "count" in in_columns:
        found.update({"plus_group": plan.plus_group} if "age" in in_columns else {}, blanks=plan.blanks)
    if plan.kind != "series" and plan.gives("date", "month"):
        found["winter_to_previous"] = plan.winter_to_previous
    if plan.date_order:
        found["date_order"] = plan.date_order
    found["table"] = plan.kind or None
    found["header_row"] = origin.first_row + plan.header_rows[0] if plan.header_rows else 0
    if length := plan.column("length"):
        found["length_type"] = length.variant or "total"
    if plan.kind == "fish":
        found["impossible"] = "skip" if plan.holds_back_impossible else "use"
    if draft.is_table:
        found["fill_down"] = any(column.fill_down for column in plan.columns)
        found.update(decimal=told.decimal, duplicates=told.duplicates or "skip")
    if origin.delimiter:
        encodings = ImportOptions.declared()["encoding"].spec.choices or {}
        found["delimiter"] = next(name for name, mark in DELIMITERS.items() if mark == origin.delimiter)
        found["encoding"] = next((name for name in encodings if origin.encoding.startswith(name)), None)
    return found


def _rare_cases(draft: Draft) -> dict[str, Any]:
    """Options that are offered only for a table which gives cause."""
    plan, origin, told = draft.plan, draft.sheet.origin, draft.choices.options
    found: dict[str, Any] = {}
    classes = [column.tags["length"] for column in plan.columns if "length" in column.tags]
    if classes or told.numbers_across or any(each.option == "numbers_across" for each in draft.questions):
        found["numbers_across"] = "lengths" if classes else "ages"
    if classes:
        found["length_unit"] = next(
            (unit for unit in ("mm", "cm") if classes[len(classes) // 2].endswith(unit)), None
        )
    for column in plan.columns:
        if (
            column.role == "catch"
            and plan.kind == "logbook"
            and (column.variant in RUNNING or told.running_total is not None)
        ):
            found["running_total"] = column.variant in RUNNING
        if column.blank_name:
            found["blank_species"] = column.blank_name
    for place in plan.places(*NUMBER_ROLES):
        if any(map(number_behind_date, draft.sheet.columns[place].texts[:_TEXTS_LOOKED_AT])):
            found["dates_as_numbers"] = plan.columns[place].from_dates
    if told.cells_are_counts:
        found["cells_are_counts"] = True
    if told.hidden_rows:
        found["hidden_rows"] = told.hidden_rows
    if origin.struck_rows:
        found["struck_rows"] = told.struck_rows or "skip"
    return found


def sex_codes(draft: Draft) -> dict[str, tuple[str, str | None]]:
    """The commonest codes of the sex column, each as it is written and with its meaning, if it has one."""
    plan = draft.plan
    used = used_rows(draft.sheet, plan)
    codes: dict[str, tuple[str, str | None]] = {}
    for place in plan.places("sex")[:1]:
        tally = draft.sheet.columns[place].take(used).tally()
        for text in sorted(tally, key=lambda text: -tally[text])[:100]:
            if not is_missing(text) and len(codes) < _MAX_SEX_CODES:
                codes.setdefault(sex_code(text), (text, plan.sex_codes.get(sex_code(text))))
    return dict(sorted(codes.items()))
