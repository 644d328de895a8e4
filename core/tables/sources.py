"""A file's tables, as sheets of cells."""

import os
import zlib
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from core.dataset import name_key
from core.i18n import plural
from core.messages import InputError, Message, caveat
from core.tables.archive.notes import TABLES_PASSED_OVER
from core.tables.detect.layout import find_layout, split_tables
from core.tables.files.faults import UnreadSheet
from core.tables.files.formats import read_sheets
from core.tables.files.text_files import DELIMITERS
from core.tables.model.cells import MAX_FILE_BYTES, Sheet
from core.tables.model.settings import ImportOptions


def read_file(path: Path, options: ImportOptions | None = None) -> list[Sheet]:
    full_path = os.path.abspath(path).encode(errors="replace").decode()  # noqa: PTH100 (without "..")
    return read_content(_content(path), path.name, options, full_path)


def digest(content: bytes) -> str:
    return f"{len(content)}-{zlib.crc32(content):08x}"


def file_digest(path: Path) -> str:
    return digest(_content(path))


def read_content(
    content: bytes, name: str, options: ImportOptions | None = None, path: str = ""
) -> list[Sheet]:
    """The sheets that hold anything. A sheet with several tables gives one each.

    A sheet that cannot be read is named in the notes of the first one, unless it is the only one asked for.
    """
    options = options or ImportOptions()
    name = name.encode(errors="replace").decode()
    try:
        found = read_sheets(content, name, options.encoding, DELIMITERS.get(options.delimiter or ""))
    except MemoryError:
        raise InputError("no_memory", "There is not enough memory to read {file}.", file=name) from None
    tables = [table for sheet in found for table in _tables(sheet)]
    sheets = [table for table in tables if isinstance(table, Sheet)]
    unread = [table for table in tables if isinstance(table, UnreadSheet)]
    if options.sheet is not None:
        unread = [table for table in unread if name_key(table.name) == name_key(options.sheet)]
    if unread and (options.sheet is not None or not any(map(_has_roles, sheets))):
        raise unread[0].error
    if not sheets:
        raise InputError("empty_file", "{file} is empty.", file=name)
    sheets[0] = replace(sheets[0], notes=(*sheets[0].notes, *_unread_notes(unread)))
    names = tuple(
        dict.fromkeys(each.origin.sheet if isinstance(each, Sheet) else each.name for each in tables)
    )
    of_file = digest(content)
    return [
        replace(sheet, origin=replace(sheet.origin, path=path, digest=of_file, all_sheets=names))
        for sheet in sheets
    ]


def _tables(sheet: Sheet | UnreadSheet) -> Iterator[Sheet | UnreadSheet]:
    if isinstance(sheet, UnreadSheet):
        yield sheet
    elif any(len(cells.texts) > 1 for cells in sheet.columns):
        for place, table in enumerate(split_tables(sheet)):
            yield replace(table, notes=() if place else sheet.notes)


def _has_roles(sheet: Sheet) -> bool:
    """Unlike a cover page or a sheet of instructions."""
    return sum(bool(heading.role or heading.tags) for heading in find_layout(sheet).headings) > 1


def _unread_notes(unread: list[UnreadSheet]) -> Iterator[Message]:
    for sheet in unread:
        yield caveat("sheet_not_read", "A sheet is not imported. {cause}", cause=sheet.error.message)
    if unread:
        yield caveat(
            TABLES_PASSED_OVER,
            plural(
                "{count} sheet could not be read, and is not imported.",
                "{count} sheets could not be read, and are not imported.",
            ),
            count=len(unread),
        )


def _content(path: Path) -> bytes:
    if os.path.isdir(path):  # noqa: PTH112 (never raises, as `is_dir` does on a lost network share)
        raise InputError("is_folder", "{file} is a folder. Choose the files in it.", file=str(path))
    try:
        with path.open("rb") as file:
            is_large = path.stat().st_size > MAX_FILE_BYTES
            content = b"" if is_large else file.read(None if path.is_file() else MAX_FILE_BYTES + 1)
    except FileNotFoundError:
        raise InputError("no_file", "There is no file {file}.", file=str(path)) from None
    except PermissionError:
        raise InputError(
            "not_allowed",
            "{file} could not be opened: you may not read it, or another program has locked it.",
            file=str(path),
        ) from None
    except OSError as error:
        raise InputError(
            "not_read", "{file} could not be read: {cause}.", file=str(path), cause=error.strerror
        ) from None
    if is_large or len(content) > MAX_FILE_BYTES:
        raise InputError("too_large", "{file} is larger than 200 MB. Split it up.", file=path.name)
    return content
