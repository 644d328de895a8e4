"""The lake, year or the like of a table that has no column for it, from its titles and from its name."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from core.tables.detect.drafting import Draft, titles_above
from core.tables.detect.labels import (
    file_stem,
    gear_in_title,
    gear_named,
    has_lone_year,
    labels_in,
    labels_under,
    lake_beside_year,
    lake_named,
    proper_name,
    stated_labels,
)
from core.tables.model.cells import Sheet
from core.tables.model.plan import Label, Plan
from core.tables.model.settings import ROLES_OF_KIND

_MAX_SECTIONS = 2_000
_FORM_ROWS = 12


@dataclass(frozen=True)
class Siblings:
    """What the tables that are imported with a table, or before it, show about its name."""

    several: bool = False
    name_from: str = ""  # "sheet", "title" or "file": the one whose names tell the tables apart
    lakes: frozenset[str] = frozenset()  # as they are named in the basic form


def names_of(draft: Draft) -> dict[str, str]:
    """What could be the name of the table's lake, by where it is written."""
    top = min(draft.plan.header_rows, default=draft.plan.first_row)
    return {
        "sheet": proper_name(draft.sheet.origin.sheet),
        "title": proper_name(next(iter(titles_above(draft.sheet, top)), "")),
        "file": proper_name(file_stem(draft.sheet.origin)),
    }


def label_together(drafts: Sequence[Draft], *, adding: bool) -> list[Draft]:
    """Tell tables of one kind apart by their names: one a year, or one a lake."""
    named: list[Draft] = []
    for draft in drafts:
        same_kind = [other for other in drafts if other.is_table and other.plan.kind == draft.plan.kind]
        if draft.is_table and (adding or len(same_kind) > 1):
            names = [names_of(other) for other in same_kind]
            lakes = _known_lakes(same_kind, {name for each in names for name in each.values()})
            differ = (
                source
                for source in ("sheet", "title", "file")
                if len({each[source] for each in names} - {""}) > 1
            )
            draft = with_labels(draft, Siblings(True, next(differ, ""), lakes))
        named.append(_under_title_of(named[-1], draft) if named else draft)
    return named


def _under_title_of(above: Draft, draft: Draft) -> Draft:
    """A title at the top of a sheet also names the lake and species of a lower table that has no title."""
    origin, plan = draft.sheet.origin, draft.plan
    is_lower = above.sheet.origin.name == origin.name and above.sheet.origin.first_row < origin.first_row
    if not is_lower or names_of(draft)["title"] or draft.choices.options.lake_name is not None:
        return draft
    titled = {
        label.role: replace(label, row=0)
        for label in above.plan.labels
        if label.role in ("lake", "species") and label.source == "title" and not plan.gives(label.role)
    }
    return replace(draft, plan=replace(plan, labels=(*titled.values(), *plan.labels)))


def _known_lakes(drafts: Sequence[Draft], names: set[str]) -> frozenset[str]:
    """Those that a table is labelled with already, and names that also stand in the genitive."""
    labelled = {label.text for draft in drafts for label in draft.plan.labels if label.role == "lake"}
    return frozenset(labelled | {name for name in names if name and {name + "n", name + "s"} & names})


def with_labels(draft: Draft, siblings: Siblings) -> Draft:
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
    offered = list(_offered_labels(draft, siblings, wanted))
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


def _offered_labels(draft: Draft, siblings: Siblings, wanted: set[str]) -> Iterator[Label]:
    """The most trusted first."""
    sheet, plan, options = draft.sheet, draft.plan, draft.choices.options
    year = None if options.sample_year is None else str(options.sample_year or "")
    for role, text in (("lake", options.lake_name), ("year", year), ("series", options.series_name)):
        if text is not None:
            yield Label(role, text.strip(), "user")
    top = min(plan.header_rows, default=plan.first_row)
    sections = list(_section_labels(sheet, plan))
    for row in range(min(top, 100)):
        under = list(labels_under(sheet.row(row), sheet.row(row + 1))) if row + 1 < top else []
        yield from under or stated_labels(sheet.row(row), 0)
    yield from _labels_beside(sheet, plan, top)
    yield from labels_in(sheet.origin.sheet, "sheet", in_date=True)
    for title in reversed(titles_above(sheet, top)):
        is_of_a_sample = sections or lake_named(title) or _lake_beside_species(title)
        yield from labels_in(title, "title", in_date=siblings.several or bool(is_of_a_sample))
        yield from gear_in_title(title)
    if siblings.several:
        yield from labels_in(file_stem(sheet.origin), "file", in_date=True)
        for source, name in (("sheet", sheet.origin.sheet), ("file", file_stem(sheet.origin))):
            if gear := gear_named(name):
                yield Label("gear", gear, source)
    for source, name in names_of(draft).items() if siblings.lakes else ():
        for form in (name[:-1], name) if name.endswith(("n", "s")) else (name,):
            if form in siblings.lakes and source == (siblings.name_from or source):
                yield Label("lake", form, source)
    if siblings.name_from:
        role = "lake" if "lake" in wanted else "series"
        yield Label(role, names_of(draft)[siblings.name_from], siblings.name_from)
    yield from sections
    yield from _labels_of_last_resort(draft, top)


def _labels_beside(sheet: Sheet, plan: Plan, top: int) -> Iterator[Label]:
    """A form in unused columns next to the table: "Lake:" in one, and "Puula" in the next."""
    for names, values in pairwise(range(len(plan.columns))):
        if not (plan.columns[names].role or plan.columns[values].role):
            for row in range(top, min(top + _FORM_ROWS, sheet.height)):
                if (name := sheet.columns[names][row]).endswith(":"):
                    yield from stated_labels([name, sheet.columns[values][row]], 0)


def _lake_beside_species(title: str) -> str | None:
    is_of_species = any(label.role == "species" for label in labels_in(title, "title", in_date=False))
    return lake_beside_year(title, or_date=True) if is_of_species else None


def _labels_of_last_resort(draft: Draft, top: int) -> Iterator[Label]:
    """A name such as "Puula 2019" is enough alone, in a sheet's or a file's name or beside the species."""
    origin = draft.sheet.origin
    for title in titles_above(draft.sheet, top)[:3]:
        if lake := _lake_beside_species(title):
            yield Label("lake", lake, "title")
    stem = file_stem(origin)
    # Among other sheets, a name may as well tell what the sheet holds: "Ages 2021", "Days 2021".
    for source, name in (("sheet", "" if len(origin.all_sheets) > 1 else origin.sheet), ("file", stem)):
        if lake := lake_beside_year(name) or lake_named(name):
            yield Label("lake", lake, source)
    if has_lone_year(stem):
        yield from (
            label for label in labels_in(stem, "file", in_date=False) if label.role in ("year", "month")
        )


def _section_labels(sheet: Sheet, plan: Plan) -> Iterator[Label]:
    """A year or a lake on a row of its own holds for the rows under it."""
    last = int(np.flatnonzero(sheet.cells_in_rows() > 1).max(initial=0))
    notes = [row for first, end in plan.set_aside.get("note", ()) for row in range(first, min(end + 1, last))]
    titles = {row: " ".join(filter(None, sheet.row(row))) for row in notes[:_MAX_SECTIONS]}
    is_in_month = False
    for row, title in titles.items():
        under = [replace(label, row=row) for label in labels_under(sheet.row(row), sheet.row(row + 1))]
        yield from under or stated_labels(sheet.row(row), row)
        yield from gear_in_title(title, row) if len(title.split()) <= 4 else ()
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
        above = titles_above(sheet, min(plan.header_rows, default=plan.first_row))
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
