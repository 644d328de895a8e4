"""A file's sheets. What is in the file decides how it is read, not the ending of its name."""

from pathlib import Path

from core.messages import InputError
from core.tables.detect.layout import split_tables
from core.tables.files.text_files import DELIMITERS, read_text
from core.tables.model.cells import MAX_FILE_BYTES, Sheet
from core.tables.model.settings import ImportOptions

_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_file(path: Path, options: ImportOptions | None = None) -> list[Sheet]:
    return read_content(_content(path), path.name, options)


def read_content(content: bytes, name: str, options: ImportOptions | None = None) -> list[Sheet]:
    """The sheets that hold anything. A sheet with several tables, one under another, gives one each."""
    options = options or ImportOptions()
    name = name.encode(errors="replace").decode()
    try:
        if content.startswith(_WORKBOOK_STARTS):
            from core.tables.files.workbooks import read_workbook  # spares start-up the workbook reader

            sheets = read_workbook(content, name)
        else:
            sheets = [read_text(content, name, options.encoding, DELIMITERS.get(options.delimiter or ""))]
    except MemoryError:
        raise InputError("no_memory", "There is not enough memory to read {file}.", file=name) from None
    sheets = [sheet for sheet in sheets if any(len(cells.texts) > 1 for cells in sheet.columns)]
    if not sheets:
        raise InputError("empty_file", "{file} is empty.", file=name)
    return [part for sheet in sheets for part in split_tables(sheet)]


def _content(path: Path) -> bytes:
    if path.is_dir():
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
