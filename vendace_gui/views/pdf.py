"""A report as an A4 PDF, with vector plots."""

from collections.abc import Generator, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetrics, QPageSize, QPdfWriter

from core import __version__
from core.i18n import _, speaking
from core.messages import InputError
from core.system.files import replacing
from vendace_gui.export.content import Finding, Report
from vendace_gui.plots.picture import PaperPainter, paper_font
from vendace_gui.presenters.captions import lake_title
from vendace_gui.presenters.view import Paragraph, Table
from vendace_gui.theme import PAPER
from vendace_gui.views import pieces
from vendace_gui.views.meeting_sheet import meeting_page, overview_page
from vendace_gui.views.pieces import HEIGHT, SMALL, WIDTH, Piece

_DOTS_PER_INCH = 96
_MAX_KEPT_TOGETHER = 8
_LEFT, _TOP, _FOOTER_GAP = 64, 58, 22
Placed = tuple[float, Piece]
T = TypeVar("T")


def write_pdf(report: Report, path: Path) -> Generator[float, None, None]:
    """Plots are widgets, so this runs on the GUI thread, in short steps. It yields its progress."""
    if not QFontMetrics(QFont()).inFontUcs4(ord("a")):
        raise InputError("no_fonts", "No fonts were found, so the PDF would have no text. Install a font.")
    laid_out: list[Piece] = []
    for piece in _in_language(report.language, _pieces(report)):
        laid_out.append(piece)
        yield 0.0
    pages = paginate(laid_out)
    content = QBuffer()
    content.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(content)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF())
    writer.setResolution(_DOTS_PER_INCH)
    writer.setTitle(report.title)
    writer.setCreator(f"Vendace {__version__}")
    with PaperPainter(writer) as painter:
        painter.translate(_LEFT, _TOP)
        yield from _in_language(report.language, _paint(painter, writer, pages, report.footer))
    with replacing(path) as draft:
        draft.write_bytes(content.data().data())


def paginate(laid_out: Sequence[Piece]) -> list[list[Placed]]:
    """Each piece with its top. No piece is split, or separated from the heading above it."""
    pages: list[list[Placed]] = [[]]
    bottom = 0.0
    for place, piece in enumerate(laid_out):
        needed = 0.0
        for following in laid_out[place : place + _MAX_KEPT_TOGETHER]:
            needed += following.space_above + following.height
            if not following.keep_with_next:
                break
        is_held = place > 0 and laid_out[place - 1].keep_with_next and bottom + piece.height < HEIGHT
        if pages[-1] and (piece.starts_page or (bottom + needed > HEIGHT and not is_held)):
            pages.append([])
        top = bottom + piece.space_above if pages[-1] else 0.0
        pages[-1].append((top, piece))
        bottom = top + piece.height
    return pages


def _in_language(code: str, steps: Iterator[T]) -> Iterator[T]:
    """The window is redrawn between the steps, and must keep its own language then."""
    while True:
        with speaking(code):
            step = next(steps, None)
        if step is None:
            return
        yield step


def _paint(
    painter: PaperPainter, writer: QPdfWriter, pages: list[list[Placed]], footer: str
) -> Iterator[float]:
    for number, page in enumerate(pages, 1):
        if number > 1:
            writer.newPage()
        for top, piece in page:
            pieces.paint_at(painter, piece, top)
            yield number / len(pages)
        font, box = paper_font(SMALL - 1), QRectF(0, HEIGHT + _FOOTER_GAP, WIDTH, 20)
        painter.setFont(font)
        painter.setPen(PAPER.colour("muted"))
        painter.drawText(box, QFontMetrics(font).elidedText(footer, Qt.TextElideMode.ElideMiddle, WIDTH - 80))
        painter.drawText(box, Qt.AlignmentFlag.AlignRight, f"{number} / {len(pages)}")


def _pieces(report: Report) -> Iterator[Piece]:
    sheets = {sheet.row.lake: sheet for sheet in report.sheets}
    is_district = len(sheets) > 1
    if is_district:
        yield from overview_page([sheet.row for sheet in report.sheets], report)
    if report.options.layout == "meeting" or not is_district:
        for sheet in report.sheets:
            yield from meeting_page(sheet, report, with_remarks=not is_district)
    if report.findings and not is_district:
        yield from _in_brief(report)
    lake = None
    printed: set[str] = set()
    for place, finding in enumerate(report.findings):
        if finding.lake is not None and finding.lake != lake:
            lake, printed = finding.lake, set()
            yield from meeting_page(sheets[lake], report, with_remarks=False) if is_district else ()
            yield from pieces.heading(lake_title(lake), 21, starts_page=True)
        starts_page = place == 0 and finding.lake is None and is_district
        yield from _finding(_without_repeats(finding, printed), report, starts_page=starts_page)
    for place, (title, blocks) in enumerate(report.closing):
        yield from pieces.heading(title, 17, colour="main", starts_page=place == 0)
        yield from pieces.blocks(blocks)


def _in_brief(report: Report) -> Iterator[Piece]:
    """It is the first page of a report that has no meeting sheet."""
    yield from pieces.heading(
        _("In brief") if report.sheets else report.title, 21 if report.sheets else 28, starts_page=True
    )
    yield from pieces.text(report.subtitle, colour="muted")
    for note in () if report.sheets else report.origin:
        yield from pieces.text(note.text, SMALL, bold=True, colour="warning")
    remarks = report.options.remarks if not report.sheets and report.options.remarks.strip() else ""
    yield from pieces.blocks([*report.headlines, *([Paragraph(remarks, _("Remarks"))] if remarks else [])])


def _without_repeats(finding: Finding, printed: set[str]) -> Finding:
    """Two pages of the window may show the same table or text. On paper once is enough. Adds to `printed`."""
    blocks = [
        each
        for each in finding.view.blocks
        if not (isinstance(each, Table | Paragraph) and repr(each) in printed)
    ]
    printed.update(repr(each) for each in blocks if isinstance(each, Table | Paragraph))
    return replace(finding, view=replace(finding.view, blocks=blocks))


def _finding(finding: Finding, report: Report, *, starts_page: bool) -> Iterator[Piece]:
    view = finding.view
    yield from pieces.heading(finding.title, 17, colour="main", starts_page=starts_page)
    words = [*pieces.text(view.finding), *map(pieces.message, view.caveats)]
    yield from (replace(piece, keep_with_next=bool(view.blocks)) for piece in words)
    is_detail = [isinstance(block, Table) and block.folded for block in view.blocks]
    shown = zip(view.blocks, is_detail, strict=True)
    yield from pieces.blocks([block for block, detail in shown if report.options.with_details or not detail])
