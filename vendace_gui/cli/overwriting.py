"""An output replaces only what Vendace itself wrote, unless the user says otherwise."""

import json
import re
import zipfile
import zlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from core.i18n import N_
from core.messages import InputError
from core.options import Options, option
from core.system.files import PICTURE_MARK, is_same_file

_HEAD_BYTES = 4096
_MAX_PART_BYTES = 2**26
_PDF_CREATOR = b"/Creator (\xfe\xff" + "Vendace ".encode("utf-16-be")
_PROGRAM_CELL = re.compile(rb"<t>Vendace \d+\.\d+[^<]*</t>")
_AS_XLSXWRITER_LEFT_IT = b'rupBuild="4505"'  # a spreadsheet program that saves the file writes its own build
_UNMARKED_PICTURE = re.compile(rb"\x89PNG.{8}IHDR.{21}pHYs.{17}IDAT", re.DOTALL)  # the chunks that Qt writes


@dataclass(frozen=True, kw_only=True)
class _Overwrite(Options):
    overwrite: bool = option(False, N_("Let the output replace a file that Vendace did not write"))


def check_output(path: Path, inputs: Iterable[str], settings: Mapping[str, str]) -> None:
    if _Overwrite().with_text({"overwrite": settings.get("overwrite", "false")}).overwrite:
        return
    if any(is_same_file(path, name) for name in inputs):
        raise InputError(
            "overwrites_data",
            "{path} is one of the data files. Choose another name, or allow replacing it (overwrite=true).",
            path=str(path),
        )
    if not _may_replace(path):
        raise InputError(
            "overwrites_file",
            "{path} exists, and is not a report or a project as Vendace wrote it. The first name is that of "
            "the file to write. Choose another, or allow replacing it (overwrite=true).",
            path=str(path),
        )


def _may_replace(path: Path) -> bool:
    """A template or an exported table is not ours to replace: the user may have filled it with data."""
    try:
        if not path.is_file() or not path.stat().st_size:
            return True
    except OSError:  # writing will fail too, and say why
        return True
    is_own = {".pdf": _is_own_pdf, ".xlsx": _is_own_workbook, ".png": _is_own_picture}.get(
        path.suffix.lower(), _is_project
    )
    try:
        return is_own(path)
    except (
        OSError,
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        LookupError,
        ValueError,
        TypeError,
        RuntimeError,
    ):
        return False


def _is_own_pdf(path: Path) -> bool:
    """Notes that a reader adds are appended, with an end mark of their own."""
    return _PDF_CREATOR in _head(path) and path.read_bytes().count(b"%%EOF") == 1


def _is_own_workbook(path: Path) -> bool:
    is_untouched = _AS_XLSXWRITER_LEFT_IT in _part(path, "xl/workbook.xml")
    return is_untouched and bool(_PROGRAM_CELL.search(_part(path, "xl/sharedStrings.xml")))


def _is_own_picture(path: Path) -> bool:
    """Version 1.0 left no mark in its pictures, but always wrote a report beside them."""
    head = _head(path)
    if "\0".join(PICTURE_MARK).encode() in head:
        return True
    return bool(_UNMARKED_PICTURE.match(head)) and _is_own_pdf(path.with_name("report.pdf"))


def _is_project(path: Path) -> bool:
    return json.loads(_part(path, "project.json"))["format"] == "vendace-project"


def _head(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(_HEAD_BYTES)


def _part(path: Path, name: str) -> bytes:
    with zipfile.ZipFile(path) as package, package.open(name) as part:
        return part.read(_MAX_PART_BYTES)
