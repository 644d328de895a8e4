"""Files in, archive out: the steps that the command line and the preview share."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import islice
from pathlib import Path

from core.dataset import name_key
from core.i18n import plural
from core.messages import InputError, Message, caveat
from core.tables.archive.archive import Archive
from core.tables.archive.carrying import earlier_choices
from core.tables.archive.notes import TABLES_PASSED_OVER
from core.tables.archive.source_table import SourceTable
from core.tables.detect.drafting import Draft
from core.tables.detect.layout import find_layout
from core.tables.detect.planning import draft_table
from core.tables.model.cells import HEAD_ROWS, Sheet, column_letter
from core.tables.model.settings import Choices, Settings, is_import_setting, settings_help
from core.tables.passing_over import read_together, reasons_to_pass_over
from core.tables.sources import read_file
from core.tables.values.numbers import is_number
from core.tables.values.sexes import listed_codes
from core.tables.values.vocabulary import key

__all__ = ["import_files", "is_import_setting", "reasons_to_pass_over", "settings_help"]


def import_files(
    paths: Iterable[Path | str], settings: Mapping[str, str], into: Archive | None = None
) -> Archive:
    """Import with the command line's options. What is ambiguous is refused, naming the option to give."""
    told = Settings.parse(settings)
    if both := set(listed_codes(told.options.female)) & set(listed_codes(told.options.male)):
        raise InputError("same_sex_code", "The code {code} cannot be both female and male.", code=min(both))
    files = [read_file(Path(path), told.options) for path in paths]
    sheets = [sheet for own in files for sheet in own]
    wanted = told.options.sheet
    _check_sheet(wanted, sheets)
    known = into.tables if into else ()
    choices = [earlier_choices(known, *each) for each in zip(sheets, _choices(sheets, told), strict=True)]
    drafted = (_draft(sheet, own, told) for sheet, own in zip(sheets, choices, strict=True))
    by_file = [list(islice(drafted, len(own))) for own in files]
    passed_over: dict[Draft, Message | None] = {}
    for own in by_file:
        chosen = [draft for draft in own if _is_wanted(draft.sheet, wanted)]
        passed_over.update(zip(chosen, reasons_to_pass_over(chosen), strict=True))
    # Sheets that `sheet=` leaves out still show whether the names of sheets are lakes.
    siblings = [draft for own in by_file for draft in own if not passed_over.get(draft)]
    named = read_together(siblings, adding=bool(into and into.tables))
    drafts = [draft for draft in named if _is_wanted(draft.sheet, wanted)]
    notes = [reason for reason in passed_over.values() if reason]
    notes += [message for sheet in sheets for message in sheet.notes]
    if lost := sum(_holds_numbers(draft) and not draft.is_table for draft, why in passed_over.items() if why):
        notes.append(
            caveat(
                TABLES_PASSED_OVER,
                plural(
                    "{count} table of numbers was not recognised, and is not imported.",
                    "{count} tables of numbers were not recognised, and are not imported.",
                ),
                count=lost,
            )
        )
    for draft in drafts:
        for question in draft.questions:
            raise question.error if len(drafts) == 1 else _in_file(draft, question.error)
    tables = [SourceTable(draft.sheet, draft.plan, draft.choices) for draft in drafts]
    return (into or Archive()).adding(tables, notes)


def _holds_numbers(draft: Draft) -> bool:
    """Unlike a sheet of notes."""
    return sum(int(cells.take(slice(HEAD_ROWS)).map(is_number).sum()) for cells in draft.sheet.columns) >= 10


def _in_file(draft: Draft, error: InputError) -> InputError:
    if "file" in dict(error.message.values):
        return error
    return InputError(
        error.message.code, "{file}: {problem}", file=draft.sheet.origin.name, problem=error.message
    )


def _is_wanted(sheet: Sheet, wanted: str | None) -> bool:
    """Text files have no sheets, and are read as they are."""
    return wanted is None or name_key(sheet.origin.sheet) in ("", name_key(wanted))


def _check_sheet(wanted: str | None, sheets: list[Sheet]) -> None:
    names = tuple(dict.fromkeys(sheet.origin.sheet for sheet in sheets if sheet.origin.sheet))
    if wanted is not None and name_key(wanted) not in map(name_key, names):
        raise InputError(
            "no_such_sheet",
            "There is no sheet “{wanted}”. The sheets are: {names}.",
            wanted=wanted,
            names=names or None,
        )


def _choices(sheets: list[Sheet], told: Settings) -> list[Choices]:
    """Turn `column.ROLE=HEADER` into each sheet's own columns. Some sheet must have the header."""
    if not told.headers:
        return [Choices(told.options) for _ in sheets]
    headings = [find_layout(sheet, told.options.header_row).headings for sheet in sheets]
    roles: list[dict[int, str]] = [{} for _ in sheets]
    for role, wanted in told.headers.items():
        if _is_none(wanted):
            continue
        found = [_place(wanted, [each.text for each in own]) for own in headings]
        if all(place is None for place in found):
            found = [_lettered(wanted, len(own)) for own in headings]
        if all(place is None for place in found):
            names = tuple(dict.fromkeys(heading.text for own in headings for heading in own if heading.text))
            raise InputError(
                "no_such_column",
                "There is no column “{wanted}” (column.{role}=). The columns are: {names}.",
                wanted=wanted,
                role=role,
                names=names[:40] or None,
            )
        for chosen, place in zip(roles, found, strict=True):
            if place is not None:
                chosen[place] = role
    return [Choices(told.options, chosen) for chosen in roles]


def _is_none(header: str) -> bool:
    return header.strip().lower() in ("", "none")


def _draft(sheet: Sheet, choices: Choices, told: Settings) -> Draft:
    """A role that is `none` has no column, and a named column of counts is the only one."""
    alone = [role for role, header in told.headers.items() if _is_none(header)]
    alone += {"count"} & set(choices.roles.values())
    draft = draft_table(sheet, choices)
    while others := set(draft.plan.places(*alone)) - choices.roles.keys():  # one more may step in
        choices = replace(choices, roles={**choices.roles, **dict.fromkeys(others, "")})
        draft = draft_table(sheet, choices)
    return draft


def _place(wanted: str, headers: list[str]) -> int | None:
    for spelling in (str.strip, name_key, key):
        spelled = [spelling(header) for header in headers]
        if spelling(wanted) in spelled:
            return spelled.index(spelling(wanted))
    return None


def _lettered(wanted: str, width: int) -> int | None:
    """A column given as the spreadsheet's letter, or by its number."""
    return next(
        (place for place in range(width) if wanted.strip() in (column_letter(place), str(place + 1))), None
    )
