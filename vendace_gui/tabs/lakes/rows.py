"""The list of lakes as a model and its painter. Only the rows in view are drawn."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractListModel, QModelIndex, QPersistentModelIndex, QRectF, QSize, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QPen
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem

from core.i18n import _, format_value
from vendace_gui.presenters.lakes.summary import LakeRow
from vendace_gui.theme import look, scaled_font
from vendace_gui.views.verdict import paint_curve, paint_verdict, verdict_colour
from vendace_gui.widgets.text import tooltip

Index = QModelIndex | QPersistentModelIndex
ROW = Qt.ItemDataRole.UserRole
_GAP = 6


class LakeRows(QAbstractListModel):
    def __init__(self) -> None:
        super().__init__()
        self.rows: Sequence[LakeRow] = ()

    def set_rows(self, rows: Sequence[LakeRow]) -> None:
        if rows and len(rows) == len(self.rows):  # keeps the scroll position
            self.rows = rows
            self.dataChanged.emit(self.index(0), self.index(len(rows) - 1))
            return
        self.beginResetModel()
        self.rows = rows
        self.endResetModel()

    def rowCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008 (Qt's own signature)
        return 0 if parent.isValid() else len(self.rows)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        row = self.rows[index.row()]
        if role == ROW:
            return row
        text = "\n".join(
            filter(None, [row.name, row.verdict, row.stock, row.pressure, row.signs, row.decision])
        )
        if role == Qt.ItemDataRole.ToolTipRole:
            return tooltip(text)
        return text if role in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.AccessibleTextRole) else None


class LakePainter(QStyledItemDelegate):
    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(100, round(3.7 * option.fontMetrics.height()) + _GAP)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        row: LakeRow = index.data(ROW)
        card, theme = QRectF(option.rect).adjusted(1, 1, -_GAP, 1 - _GAP), look()
        is_marked = bool(option.state & (QStyle.StateFlag.State_MouseOver | QStyle.StateFlag.State_HasFocus))
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(theme.colour("main" if is_marked else "line"), 1.6 if is_marked else 1))
        painter.setBrush(
            verdict_colour(row.state, theme, 0.1) if row.state == "critical" else theme.colour("stripe")
        )
        painter.drawRoundedRect(card, 6, 6)
        size, line = card.height() * 0.5, option.fontMetrics.height()
        if row.verdict:
            paint_verdict(
                painter, QRectF(card.left() + 14, card.center().y() - size / 2, size, size), row.state, theme
            )
        left, curve = card.left() + size + 28, min(170 * theme.scale, card.width() * 0.14)
        width = card.right() - left - curve - 28

        def write(
            text: str,
            start: float,
            end: float,
            place: int,
            colour: Any,
            factor: float = 1.0,
            *,
            bold: bool = False,
            cut: Qt.TextElideMode = Qt.TextElideMode.ElideRight,
        ) -> None:
            font = scaled_font(option.font, factor, bold=bold)
            box = QRectF(
                left + start * width,
                card.center().y() + (place - 1) * 1.2 * line,
                (end - start) * width - 12,
                1.25 * line,
            )
            painter.setFont(font)
            painter.setPen(colour)
            painter.drawText(
                box,
                Qt.AlignmentFlag.AlignVCenter,
                QFontMetricsF(font).elidedText(text, cut, box.width()),
            )

        ink, muted = theme.colour("ink"), theme.colour("muted")
        # The basins of one lake differ at the end of their names.
        write(row.name, 0, 0.42, 0, ink, 1.15, bold=True, cut=Qt.TextElideMode.ElideMiddle)
        state = " · ".join(filter(None, [row.verdict, row.stock]))
        if (
            row.stock
            and QFontMetricsF(scaled_font(option.font, bold=True)).horizontalAdvance(state)
            > 0.42 * width - 12
        ):
            state = f"{row.verdict} · {format_value(row.level, '.0%')}"
        write(state or _("Working it out…"), 0, 0.42, 1, verdict_colour(row.state, theme), bold=bool(state))
        write(row.decision, 0.42, 1, 0, ink, 1.05)
        write(" · ".join(filter(None, [row.pressure, row.signs])), 0.42, 1, 1, muted)
        if row.curve is not None:
            paint_curve(
                painter,
                QRectF(card.right() - curve - 16, card.top() + 9, curve, card.height() - 18),
                row.curve,
                row.state,
                theme,
            )
        painter.restore()
