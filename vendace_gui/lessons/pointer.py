"""Finding the control that a step points at, and framing it."""

import re

from PySide6.QtCore import QPoint, QRect, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QScrollArea, QWidget
from shiboken6 import isValid

from vendace_gui.plots.chart_widget import ChartWidget
from vendace_gui.tabs.host import TabHost
from vendace_gui.theme import look
from vendace_gui.views.table_widget import TableWidget
from vendace_gui.widgets.form import OptionsForm
from vendace_gui.widgets.text import MessageList

_BLOCKS = {"chart": ChartWidget, "table": TableWidget}
_MARGIN = 4


class Frame(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setObjectName("lesson-frame")
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)

    def paintEvent(self, event: QPaintEvent) -> None:
        width = 2.5 * look().scale
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(look().colour("accent"), width))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(*[width / 2] * 2, *[-width / 2] * 2), 5, 5)


class Pointer:
    """Results are drawn, moved and replaced at any time, so `follow` is called again and again."""

    def __init__(self, host: TabHost) -> None:
        self._host = host
        self._frame: Frame | None = None
        self.target: QWidget | None = None

    def follow(self, name: str, *, unfold: bool, scroll: bool) -> None:
        self.target = target = self._find(name, unfold=unfold) if name else None
        if target is None:
            self.clear()
            return
        scroller = _scroller(target)
        parent = (scroller and scroller.widget()) or self._host  # the frame scrolls with its parent
        if not (self._frame and isValid(self._frame) and self._frame.parentWidget() is parent):
            self._drop_frame()
            self._frame = Frame(parent)
        place = QRect(target.mapTo(parent, QPoint()), target.size()).adjusted(
            -_MARGIN, -_MARGIN, _MARGIN, _MARGIN
        )
        self._frame.setGeometry(place & parent.rect())
        self._frame.show()
        self._frame.raise_()
        if scroll and scroller:
            for corner in (place.bottomLeft(), place.topLeft()):
                scroller.ensureVisible(corner.x(), corner.y(), 0, _MARGIN)

    def focus(self) -> None:
        """Hand the keyboard to the framed control, or to the pane that scrolls it."""
        if self.target is None or not isValid(self.target):
            return
        inside = [
            self.target.focusProxy(),
            self.target,
            *self.target.findChildren(QWidget),
            _scroller(self.target),
        ]
        if isinstance(self.target, TableWidget):
            inside.insert(0, self.target.grid)
        for widget in filter(None, inside):
            if widget.focusPolicy().value & Qt.FocusPolicy.TabFocus.value and widget.isVisible():
                widget.setFocus(Qt.FocusReason.TabFocusReason)
                return

    def clear(self) -> None:
        self.target = None
        self._drop_frame()

    def _drop_frame(self) -> None:
        if self._frame and isValid(self._frame):
            self._frame.hide()
            self._frame.deleteLater()
        self._frame = None

    def _find(self, name: str, *, unfold: bool) -> QWidget | None:
        tab = self._host.current
        if block := re.fullmatch(r"(chart|table) ([1-9][0-9]?)", name):
            found = _in_reading_order(tab, _BLOCKS[block[1]])[int(block[2]) - 1 :]
        elif name == "caveats":
            found = _in_reading_order(tab, MessageList)
        else:
            owner, _dot, option = name.rpartition(".")
            for form in tab.findChildren(OptionsForm) if unfold else ():
                if form.isVisible() and form.options_name == owner:
                    form.editor(option)
            found = [each for each in self._host.findChildren(QWidget, name) if each.isVisible()]
        if unfold and found and isinstance(found[0], TableWidget):
            found[0].fold.button.setChecked(True)
        return next(iter(found), None)


def _in_reading_order(tab: QWidget, kind: type[QWidget]) -> list[QWidget]:
    shown = [widget for widget in tab.findChildren(kind) if widget.isVisible()]
    return sorted(shown, key=lambda widget: ((corner := widget.mapTo(tab, QPoint())).y(), corner.x()))


def _scroller(widget: QWidget) -> QScrollArea | None:
    parent = widget.parentWidget()
    return parent if parent is None or isinstance(parent, QScrollArea) else _scroller(parent)
