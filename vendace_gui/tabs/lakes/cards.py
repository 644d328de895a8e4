"""The parts of a lake's page: the verdict with the decision, a key figure, and a titled text."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from core.i18n import _
from core.season.rule import State
from vendace_gui.presenters.lakes.summary import Figure, LakeRow
from vendace_gui.theme import look
from vendace_gui.views.verdict import paint_verdict, verdict_colour
from vendace_gui.widgets.layouts import TIGHT, column_in
from vendace_gui.widgets.text import plain_label


class Link(QWidget):
    """A card that leads to its evidence, by the mouse or the keyboard."""

    clicked = Signal()

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setObjectName(name)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setToolTip(_("Click to see the evidence."))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self.rect().contains(event.position().toPoint()):
            self.clicked.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Space, Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.clicked.emit()
        else:
            super().keyPressEvent(event)

    def paint_card(self, painter: QPainter, state: State | None = None) -> None:
        theme, is_marked = look(), self.underMouse() or self.hasFocus()
        edge = verdict_colour(state, theme) if state else theme.colour("main" if is_marked else "line")
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(edge, 1.8 if is_marked else 1))
        painter.setBrush(verdict_colour(state, theme, 0.08) if state else theme.colour("stripe"))
        painter.drawRoundedRect(QRectF(self.rect()).adjusted(1, 1, -1, -1), 6, 6)


class VerdictCard(Link):
    def __init__(self) -> None:
        super().__init__("verdict")
        self._state: State = "unknown"
        self._side = round(2.8 * self.fontMetrics().height())
        self.verdict, self.pressure = plain_label(size=1.45, bold=True), plain_label(size=1.1)
        self.decision, self.details = plain_label(size=1.25, bold=True), plain_label()
        self.decision.setObjectName("finding")
        row = QHBoxLayout(self)
        row.setContentsMargins(self._side + 26, 10, 14, 10)
        row.setSpacing(14)
        for stretch, labels in ((1, (self.verdict, self.pressure)), (3, (self.decision, self.details))):
            column = QVBoxLayout()
            column.setSpacing(TIGHT)
            for label in labels:
                column.addWidget(label)
            column.addStretch()
            row.addLayout(column, stretch)

    def show_lake(self, row: LakeRow, details: Sequence[str] = ()) -> None:
        self._state = row.state
        self.verdict.setText(row.verdict or _("Working it out…"))
        self.verdict.setMinimumWidth(
            max(
                self.verdict.fontMetrics().horizontalAdvance(word) + 4 for word in self.verdict.text().split()
            )
        )
        self.pressure.setText(row.pressure)
        self.decision.setText(row.decision)
        self.details.setText(" ".join(details))
        self.setAccessibleName(f"{row.verdict}. {row.decision}")
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self.paint_card(painter, self._state)
            paint_verdict(painter, QRectF(14, 12, self._side, self._side), self._state, look())


class FigureCard(Link):
    def __init__(self, name: str) -> None:
        super().__init__(f"figure-{name}")
        self.figure: Figure | None = None
        self.title, self.value = plain_label(colour="muted"), plain_label(size=1.3, bold=True)
        self.detail = plain_label(colour="muted")
        column = column_in(self, self.title, self.value, self.detail, spacing=1)
        column.setContentsMargins(12, 7, 8, 7)
        column.addStretch()

    def show_figure(self, figure: Figure) -> None:
        self.figure = figure
        for label, text in (
            (self.title, f"{figure.title}\u00a0›"),
            (self.value, figure.value),
            (self.detail, figure.detail),
        ):
            label.setText(text)
        self.setAccessibleName(f"{figure.title}: {figure.value}")

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self.paint_card(painter)


class Section(QWidget):
    """A heading over a list. It hides when the list is empty."""

    def __init__(self, name: str, title: str) -> None:
        super().__init__()
        self.setObjectName(name)
        self.texts: Sequence[str] = ()
        self._items: list[QWidget] = []
        self._column = column_in(self, plain_label(title, bold=True), spacing=4)
        self._column.addStretch()

    def show_texts(self, texts: Sequence[str]) -> None:
        if texts != self.texts:
            for item in self._items:
                item.hide()
                item.deleteLater()
            self.texts, self._items = texts, [_bullet(text) for text in texts]
            for place, item in enumerate(self._items, 1):
                self._column.insertWidget(place, item)
        self.setVisible(bool(texts))


def _bullet(text: str) -> QWidget:
    item, label = QWidget(), plain_label(text)
    label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    row = QHBoxLayout(item)
    row.setContentsMargins(0, 0, 0, 0)
    row.addWidget(plain_label("•", wrap=False), 0, Qt.AlignmentFlag.AlignTop)
    row.addWidget(label, 1)
    return item
