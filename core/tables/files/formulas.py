"""The cells of an xlsx file whose formula gave an error or was never worked out.

The workbook reader hands both over as blanks, which would lose them without a word.
"""

import html
import re
import zipfile
from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import IO
from xml.etree import ElementTree

Failures = dict[int, dict[int, str]]  # column -> row -> what to show in the cell

_CELL = re.compile(rb'<c r="([A-Z]+)(\d+)"([^>/]*)>(?:<f[^>]*/>|<f[^>]*>([^<]*)</f>)?(?:<v>([^<]+)</v>)?')
_SIGNS = re.compile(rb"</f>(?!<v>[^<])|<f [^>]*/>(?!<v>[^<])")
_BLOCK = 2**22


def failed_formulas(package: zipfile.ZipFile) -> dict[str, Failures]:
    """By the name of the sheet."""
    found: dict[str, Failures] = {}
    for name, member in _sheet_members(package):
        with package.open(member) as xml:
            for row, column, text in _failures(xml):
                found.setdefault(name, {}).setdefault(column, {})[row] = text
    return found


def column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))


def _sheet_members(package: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    members = set(package.namelist())
    if not {"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} <= members:
        return
    links = ElementTree.fromstring(package.read("xl/_rels/workbook.xml.rels"))
    files = {link.get("Id"): PurePosixPath(link.get("Target", "")).name for link in links}
    for sheet in ElementTree.fromstring(package.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet"):
        link = next((value for name, value in sheet.items() if name.endswith("}id")), None)
        if (member := f"xl/worksheets/{files.get(link)}") in members:
            yield sheet.get("name", ""), member


def _failures(xml: IO[bytes]) -> Iterator[tuple[int, int, str]]:
    rest = b""
    while block := xml.read(_BLOCK):
        rows, _, rest = (rest[-_BLOCK:] + block).rpartition(b"</row>")
        if b't="e"' not in rows and not _SIGNS.search(rows):
            continue
        for cell in _CELL.finditer(rows):
            letters, row, attributes, formula, value = cell.groups()
            if b't="e"' in attributes:
                text = value or b"#"
            elif value is None and b"<f" in cell[0] and b't="str"' not in attributes:
                text = b"=" + (formula or b"")
            else:
                continue
            yield int(row) - 1, column_number(letters) - 1, html.unescape(text.decode(errors="replace"))
