"""An xlsx file's sheets, and what calamine does not tell about them."""

import posixpath
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from core.messages import InputError
from core.tables.files.appearance import Appearance, Survey
from core.tables.files.faults import Damage, damaged
from core.tables.files.packages import Package
from core.tables.files.xlsx_sheet import SheetScan, without_cells
from core.tables.model.cells import Origin

_USUAL_MAIN_PARTS = ("xl/workbook.xml", "xl/workbook.bin")
_TRUE = ("1", "true")


class _Link(NamedTuple):
    kind: str
    part: str


def main_part(package: Package) -> str | None:
    """The workbook's part, wherever its writer put it. None if the package holds no workbook."""
    named = [link.part for link in _links(package, "").values() if link.kind == "officeDocument"]
    part = next((part for part in (*named, *_USUAL_MAIN_PARTS) if part in package), None)
    if part is None or part.endswith(".bin"):
        return part
    return part if package.xml(part).tag.rpartition("}")[2] == "workbook" else None


def survey_xlsx(content: bytes, package: Package, main: str, name: str) -> Survey:
    if main.endswith(".bin"):  # of an xlsb file, only the values are read
        return Survey(content)
    book, links = package.xml(main), _links(package, main)
    styles = next((link.part for link in links.values() if link.kind == "styles"), "xl/styles.xml")
    struck_styles = _struck_styles(package.xml(styles)) if styles in package else set()
    must_calculate = _flag(book, "calcPr", "fullCalcOnLoad")
    sheets: dict[str, Appearance | InputError] = {}
    trimmed = {}
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        link = links.get(next((value for key, value in sheet.items() if key.endswith("}id")), ""))
        if link is None or link.kind != "worksheet":
            continue
        origin = Origin(name, sheet.get("name", ""))
        try:
            found = SheetScan(package, link.part, struck_styles, must_calculate).appearance(origin.name)
        except Damage:
            sheets[origin.sheet] = damaged(origin.name)
        except InputError as error:
            sheets[origin.sheet] = error
        else:
            sheets[origin.sheet] = found
            if found.strays:
                trimmed[link.part] = without_cells(package.blocks(link.part), set(found.strays))
    return Survey(
        package.rewritten(trimmed) if trimmed else content, sheets, _flag(book, "workbookPr", "date1904")
    )


def _links(package: Package, part: str) -> dict[str, _Link]:
    folder, file = posixpath.split(part)
    listing = posixpath.join(folder, "_rels", f"{file}.rels")
    links = {}
    for link in package.xml(listing) if listing in package else ():
        target = posixpath.normpath(posixpath.join("/", folder, link.get("Target", "").replace("\\", "/")))
        links[link.get("Id", "")] = _Link(
            link.get("Type", "").rpartition("/")[2],
            (target if target in package else unquote(target)).lstrip("/"),
        )
    return links


def _flag(book: Element, element: str, attribute: str) -> bool:
    return any(found.get(attribute) in _TRUE for found in book.iterfind(f"{{*}}{element}"))


def _struck_styles(styles: Element) -> set[int]:
    fonts = {
        str(number)
        for number, font in enumerate(styles.iterfind("{*}fonts/{*}font"))
        if any(strike.get("val", "1") in _TRUE for strike in font.iterfind("{*}strike"))
    }
    formats = styles.iterfind("{*}cellXfs/{*}xf")
    return {number for number, cell_format in enumerate(formats) if cell_format.get("fontId") in fonts}
