"""From cells to a plan: all the guessing of an import, and the questions that are left."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from core.messages import InputError
from core.tables.detect.conventions import Conventions
from core.tables.detect.labels import file_stem, gear_named, labels_in, lake_named, proper_name, stated_labels
from core.tables.detect.layout import find_layout
from core.tables.detect.roles import Roles
from core.tables.detect.rows import BLOCK_ROLES, classify_rows, is_written_once
from core.tables.model.cells import Sheet, column_letter
from core.tables.model.plan import NUMBER_ROLES, VALUE_ROLES, ColumnPlan, Label, Plan, Question, runs
from core.tables.model.settings import ROLES_OF_KIND, Choices

_MAX_SECTIONS = 2_000


@dataclass(frozen=True, eq=False)
class Draft:
    """A table as the preview shows it. It can be imported once no question is left."""

    sheet: Sheet
    choices: Choices
    plan: Plan
    questions: tuple[Question, ...] = ()
    is_table: bool = True  # false for a sheet of notes


@dataclass(frozen=True)
class Company:
    """What the tables that are imported with a table, or before it, show about its name."""

    several: bool = False
    name_from: str = ""  # "sheet", "title" or "file": the one whose names tell the tables apart


def draft_table(sheet: Sheet, choices: Choices, company: Company | None = None) -> Draft:
    layout = find_layout(sheet, choices.options.header_row)
    top = min(layout.header_rows, default=layout.first_row)
    roles = Roles(sheet, layout, choices, [sheet.origin.sheet, *_titles(sheet, top)])
    columns = tuple(
        ColumnPlan(
            header=column.heading.text or (column_letter(column.place) if column.role else ""),
            role=column.role,
            variant=column.variant if column.role else "",
            guessed=column.guessed and bool(column.role),
            unit=column.heading.unit if column.role else "",
            tags=column.tags if column.role else {},
        )
        for column in roles.columns
    )
    plan = Plan(roles.kind, layout.header_rows, layout.first_row, columns)
    if lack := _lacking(sheet, plan):
        return Draft(sheet, choices, plan, (Question(lack),), is_table=False)
    aside = classify_rows(sheet, plan)
    used = sheet.cells_in_rows() > 0
    used[: plan.first_row] = False
    for rows in aside.values():
        used &= ~rows
    plan = replace(plan, set_aside={reason: runs(rows) for reason, rows in aside.items()})
    if "overlong" in aside and aside["overlong"].sum() > max(2, used.sum() / 4):
        return Draft(sheet, choices, plan, (Question(_rows_too_long(sheet, aside["overlong"])),))
    if not used.any():
        return Draft(sheet, choices, plan, (Question(_no_rows(sheet)),), is_table=False)
    plan = _with_blocks(sheet, plan, used, choices.options.fill_down)
    draft = with_labels(Draft(sheet, choices, plan), company or Company())
    conventions = Conventions(sheet, draft.plan, used, choices.options)
    return replace(draft, plan=conventions.plan, questions=(*roles.questions, *conventions.questions))


def _titles(sheet: Sheet, top: int) -> list[str]:
    return [title for row in range(min(top, 100)) if (title := " ".join(filter(None, sheet.row(row))))]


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


def names_of(draft: Draft) -> dict[str, str]:
    """What could be the name of the table's lake, by where it is written."""
    top = min(draft.plan.header_rows, default=draft.plan.first_row)
    return {
        "sheet": proper_name(draft.sheet.origin.sheet),
        "title": proper_name(next(iter(_titles(draft.sheet, top)), "")),
        "file": proper_name(file_stem(draft.sheet.origin)),
    }


def in_company(drafts: Sequence[Draft], *, adding: bool) -> list[Draft]:
    """Tell tables of one kind apart by their names: one a year, or one a lake."""
    named = []
    for draft in drafts:
        fellows = [other for other in drafts if other.is_table and other.plan.kind == draft.plan.kind]
        if draft.is_table and (adding or len(fellows) > 1):
            names = [names_of(other) for other in fellows]
            differ = (
                source
                for source in ("sheet", "title", "file")
                if len({each[source] for each in names} - {""}) > 1
            )
            draft = with_labels(draft, Company(True, next(differ, "")))
        named.append(draft)
    return named


def with_labels(draft: Draft, company: Company) -> Draft:
    plan = replace(draft.plan, labels=())
    wanted = {role for role in ROLES_OF_KIND[plan.kind] if not plan.gives(role)}
    if plan.kind == "series":
        wanted -= {"year", "date", "species"}
        unnamed = [
            column for column in plan.columns if column.role == "index" and "series" not in column.tags
        ]
        wanted = wanted | {"series"} if unnamed and not plan.places("series") else wanted - {"series"}
    if plan.gives("year", "month"):
        wanted.discard("date")
    if plan.gives("date"):
        wanted.discard("month")
    offered = list(_offered_labels(draft, company, wanted))
    # Over a column of years, the month of "March 2024" is not that of the fish.
    overruled = {(each.source, each.row) for each in offered if each.role == "year" and "year" not in wanted}
    labels: dict[tuple[str, int], Label] = {}
    for label in offered:
        if label.role in wanted and not (label.role == "month" and (label.source, label.row) in overruled):
            labels.setdefault((label.role, label.row), label)
    told = {label.role for label in labels.values() if label.source == "user"}
    kept = [
        label
        for label in labels.values()
        if label.text and (label.role not in told or label.source == "user")
    ]
    if any(column.role == "date" and _has_years(draft, place) for place, column in enumerate(plan.columns)):
        kept = [label for label in kept if label.role != "year"]
    return replace(draft, plan=replace(plan, labels=tuple(sorted(kept, key=lambda label: label.row))))


def _has_years(draft: Draft, place: int) -> bool:
    dates = draft.sheet.columns[place].take(slice(draft.plan.first_row, None)).tally()
    return any(sum(map(str.isdigit, text)) > 4 for text in dates)


def _offered_labels(draft: Draft, company: Company, wanted: set[str]) -> Iterator[Label]:
    """The most trusted first."""
    sheet, plan, options = draft.sheet, draft.plan, draft.choices.options
    year = None if options.sample_year is None else str(options.sample_year or "")
    for role, text in (("lake", options.lake_name), ("year", year), ("series", options.series_name)):
        if text is not None:
            yield Label(role, text.strip(), "user")
    top = min(plan.header_rows, default=plan.first_row)
    sections = list(_section_labels(sheet, plan))
    for row in range(min(top, 100)):
        yield from stated_labels(sheet.row(row), 0)
    yield from labels_in(sheet.origin.sheet, "sheet", in_date=True)
    for title in reversed(_titles(sheet, top)):
        yield from labels_in(title, "title", in_date=company.several or bool(sections or lake_named(title)))
    if company.several:
        yield from labels_in(file_stem(sheet.origin), "file", in_date=True)
        for source, name in (("sheet", sheet.origin.sheet), ("file", file_stem(sheet.origin))):
            if gear := gear_named(name):
                yield Label("gear", gear, source)
    if company.name_from:
        role = "lake" if "lake" in wanted else "series"
        yield Label(role, names_of(draft)[company.name_from], company.name_from)
    yield from sections


def _section_labels(sheet: Sheet, plan: Plan) -> Iterator[Label]:
    """A year or a lake on a row of its own holds for the rows under it."""
    last = int(np.flatnonzero(sheet.cells_in_rows() > 1).max(initial=0))
    notes = [row for first, end in plan.set_aside.get("note", ()) for row in range(first, min(end + 1, last))]
    titles = {row: " ".join(filter(None, sheet.row(row))) for row in notes[:_MAX_SECTIONS]}
    is_in_month = False
    for row, title in titles.items():
        yield from stated_labels(sheet.row(row), row)
        labels = list(labels_in(title, "title", row, in_date=True)) if len(title.split()) <= 4 else []
        roles = {label.role for label in labels}
        if is_in_month and "year" in roles and "month" not in roles:
            labels.append(Label("month", "?", "title", row))  # the month above ends with its year
        is_in_month = "month" in roles or (is_in_month and "year" not in roles)
        yield from labels
    yield from _section_lakes(sheet, plan, titles)


def _section_lakes(sheet: Sheet, plan: Plan, titles: dict[int, str]) -> Iterator[Label]:
    """Names such as Puula, which only their places over the blocks show to be lakes."""
    names = {row: name for row, title in titles.items() if (name := _bare_name(title))}
    if names and min(names) > plan.first_row + 1:
        above = _titles(sheet, min(plan.header_rows, default=plan.first_row))
        is_in_blocks = "header" in plan.set_aside or any(map(lake_named, names.values()))
        first = _bare_name(above[-1]) if above and is_in_blocks else ""
        names = {0: first, **names} if first else {}
    if len(set(names.values())) > 1:
        yield from (Label("lake", name, "title", row) for row, name in names.items())


def _bare_name(title: str) -> str:
    name = proper_name(title)
    return (
        name if ":" not in title and len(title.split()) <= 4 and name in (name.title(), name.upper()) else ""
    )
