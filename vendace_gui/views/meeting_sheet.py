"""The meeting sheet and a district's overview, each laid out on one page. They read in black and white."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QRect, QRectF
from PySide6.QtGui import QPen

from core.i18n import _, ngettext
from vendace_gui.export.content import Report
from vendace_gui.export.meeting import Sheet
from vendace_gui.plots.picture import PaperPainter, paper_font
from vendace_gui.presenters.charts import Chart
from vendace_gui.presenters.lakes.summary import Figure, LakeRow, LakeSummary, tally
from vendace_gui.presenters.view import Paragraph
from vendace_gui.theme import PAPER
from vendace_gui.views import pieces
from vendace_gui.views.pieces import HEIGHT, SMALL, WIDTH, Piece, paint_at, stack
from vendace_gui.views.verdict import paint_curve, paint_verdict

_TALLEST_CHART, _LOWEST_CHART = 270, 130
_MAX_PROSE_WORDS = 215  # with the titles, the figures and the picture, a sheet stays under 400
_LONGEST_LARGE_NAME = 36  # letters
_WRITING_LINE = 26


def meeting_page(sheet: Sheet, report: Report, *, with_remarks: bool) -> list[Piece]:
    """The picture takes the room that is left. Remarks too long for the page follow on the next."""
    summary, row = sheet.summary, sheet.row
    facts = " · ".join(filter(None, [summary.facts if summary else "", *report.subset]))
    above = [*_title(row.name, facts, report), _verdict(row, summary)]
    below = [*(_explanation(summary) if summary else []), _room_for_decision()]
    above += [_figures(summary.figures)] if summary else []
    chart = summary and summary.chart
    remarks = _remarks(report) if with_remarks else []
    fits = HEIGHT - _height([*above, *below, *remarks]) >= (_LOWEST_CHART + 14 if chart else 0)
    on_page = [*below[:-1], *(remarks if fits else []), below[-1]]
    room = min(_TALLEST_CHART, int(HEIGHT - _height([*above, *on_page])) - 14)
    picture = [_chart(chart, room)] if chart and room >= _LOWEST_CHART else []
    return [*_as_one_page([*above, *picture, *on_page]), *([] if fits else remarks)]


def overview_page(rows: Sequence[LakeRow], report: Report) -> list[Piece]:
    """The worst lakes first, as many as the page holds."""
    page = [*_title(report.title, report.subtitle, report), *pieces.text(tally(rows), bold=True)]
    remarks = _remarks(report)
    fits = _height(remarks) < HEIGHT / 3
    room = HEIGHT - _height([*page, *(remarks if fits else [])]) - 50
    listed: list[Piece] = []
    for row in rows:
        if _height([*listed, piece := _overview_row(row)]) > room:
            left = len(rows) - len(listed)
            listed += pieces.text(
                ngettext(
                    "{count} more lake is in no worse state.",
                    "{count} more lakes are in no worse state.",
                    left,
                ),
                colour="muted",
            )
            break
        listed.append(piece)
    listed[0] = replace(listed[0], space_above=14)
    return [*_as_one_page([*page, *listed, *(remarks if fits else [])]), *([] if fits else remarks)]


def _height(page: Sequence[Piece]) -> float:
    return sum(piece.space_above + piece.height for piece in page)


def _as_one_page(page: Sequence[Piece]) -> list[Piece]:
    """Scaled down a little if need be, since nothing may spill over."""
    whole = stack(page)
    scale = min(1.0, HEIGHT / whole.height)

    def paint(painter: PaperPainter) -> None:
        painter.scale(scale, scale)
        whole.paint(painter)

    return [Piece(HEIGHT, paint, starts_page=True)]


def _title(name: str, facts: str, report: Report) -> list[Piece]:
    return [
        *pieces.text(name, 28 if len(name) <= _LONGEST_LARGE_NAME else 20, bold=True),
        *pieces.text(facts, colour="muted"),
        *(
            piece
            for note in report.origin
            for piece in pieces.text(note.text, SMALL, bold=True, colour="warning")
        ),
    ]


def _remarks(report: Report) -> list[Piece]:
    remarks = report.options.remarks
    return list(pieces.blocks([Paragraph(remarks, _("Remarks"))])) if remarks.strip() else []


def _verdict(row: LakeRow, summary: LakeSummary | None) -> Piece:
    left = 76
    verdict = ", ".join(filter(None, [row.verdict, row.pressure]))
    lines = [
        *pieces.text(verdict, 20, bold=True, indent=left, right=14),
        *(
            replace(each, space_above=8)
            for each in pieces.text(summary.period if summary else "", colour="muted", indent=left)
        ),
        *pieces.text(row.decision, 16, bold=True, indent=left, right=14),
        *(
            piece
            for detail in (summary.details if summary else ())
            for piece in pieces.text(detail, 13, indent=left, right=14)
        ),
    ]
    inner = stack(lines)

    def paint(painter: PaperPainter) -> None:
        painter.setPen(QPen(PAPER.colour("ink"), 1.6))
        painter.drawRoundedRect(QRectF(1, 0, WIDTH - 2, inner.height + 26), 6, 6)
        paint_verdict(painter, QRectF(16, 15, 44, 44), row.state, PAPER)
        paint_at(painter, inner, 13)

    return Piece(inner.height + 26, paint, space_above=12)


def _figures(figures: Sequence[Figure]) -> Piece:
    width = WIDTH // len(figures)

    def column(place: int, figure: Figure) -> Piece:
        sides = {"indent": place * width, "right": WIDTH - (place + 1) * width + 10}
        return stack(
            [
                *pieces.text(figure.title, SMALL, bold=False, colour="muted", **sides),
                *pieces.text(figure.value, 13, bold=True, colour="ink", **sides),
                *pieces.text(figure.detail, SMALL, bold=False, colour="muted", **sides),
            ]
        )

    columns = [column(place, figure) for place, figure in enumerate(figures)]

    def paint(painter: PaperPainter) -> None:
        for each in columns:
            paint_at(painter, each, 0)

    return Piece(max(each.height for each in columns), paint, space_above=14)


def _chart(chart: Chart, height: int) -> Piece:
    return Piece(
        height, lambda painter: painter.draw_chart(chart, QRect(0, 0, WIDTH, height), paper_font(SMALL)), 14
    )


def _bullet(text: str) -> Piece:
    words, (mark,) = stack(pieces.text(text, indent=14)), pieces.text("•")

    def paint(painter: PaperPainter) -> None:
        mark.paint(painter)
        words.paint(painter)

    return Piece(words.height, paint, space_above=2)


def _explanation(summary: LakeSummary) -> list[Piece]:
    warnings = [each.text for each in summary.caveats if each.severity != "note"]
    said = [summary.row.decision, *summary.details, *summary.further_reasons, summary.how_sure]
    room = _MAX_PROSE_WORDS - _words(said)
    doubts = [text for place, text in enumerate(warnings, 1) if _words(warnings[:place]) <= room]
    if more := len(warnings) - len(doubts):
        doubts.append(
            ngettext(
                "The full report names {count} more doubt.",
                "The full report names {count} more doubts.",
                more,
            )
        )
    wishes = [wish for wish in summary.wishes[:1] if _words([*doubts, wish]) <= room]
    return [
        *pieces.heading(_("Why"), 13),
        *map(_bullet, summary.further_reasons),
        *pieces.heading(_("How sure"), 13),
        *map(_bullet, [summary.how_sure, *doubts]),
        *(pieces.heading(_("What would help most"), 13) if wishes else ()),
        *map(_bullet, wishes),
    ]


def _words(texts: Sequence[str]) -> int:
    return sum(len(text.split()) for text in texts)


def _room_for_decision() -> Piece:
    title = stack(pieces.text(_("The meeting's decision"), 13, bold=True, indent=12))
    date = stack(pieces.text(_("Date and signature"), SMALL - 1, colour="muted", indent=WIDTH // 2))
    height = title.height + 3 * _WRITING_LINE + date.height + 18

    def paint(painter: PaperPainter) -> None:
        painter.setPen(QPen(PAPER.colour("ink"), 0.8))
        painter.drawRoundedRect(QRectF(1, 0, WIDTH - 2, height), 6, 6)
        paint_at(painter, title, 8)
        painter.setPen(QPen(PAPER.colour("muted"), 0.5))
        for line in (1, 2, 3):
            y = round(8 + title.height + line * _WRITING_LINE)
            painter.drawLine(12 if line < 3 else WIDTH // 2, y, WIDTH - 12, y)
        paint_at(painter, date, height - date.height - 7)

    return Piece(height, paint, space_above=16)


def _overview_row(row: LakeRow) -> Piece:
    state = ", ".join(filter(None, [row.verdict, row.stock]))
    columns = [
        stack(
            [
                *pieces.text(row.name, bold=True, indent=32, right=WIDTH - 270),
                *pieces.text(state, SMALL, indent=32, right=WIDTH - 270),
            ]
        ),
        stack(
            [
                *pieces.text(row.decision, SMALL, indent=280, right=110),
                *pieces.text(
                    ", ".join(filter(None, [row.pressure, row.signs])),
                    SMALL,
                    colour="muted",
                    indent=280,
                    right=110,
                ),
            ]
        ),
    ]
    height = max(each.height for each in columns) + 12

    def paint(painter: PaperPainter) -> None:
        paint_verdict(painter, QRectF(0, 8, 22, 22), row.state, PAPER)
        for each in columns:
            paint_at(painter, each, 5)
        if row.curve is not None:
            paint_curve(painter, QRectF(WIDTH - 96, 7, 92, 28), row.curve, row.state, PAPER)
        painter.setPen(QPen(PAPER.colour("line"), 0.6))
        painter.drawLine(0, round(height), WIDTH, round(height))

    return Piece(height, paint, space_above=0)
