"""The order in which the Tab key visits controls."""

from collections.abc import Iterator
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget


def order_as_seen(root: QWidget) -> None:
    """Qt's order is that of creation, which is wrong for whatever is built on first use."""
    for first, second in pairwise(_stops(root)):
        QWidget.setTabOrder(first, second)


def _stops(widget: QWidget) -> Iterator[QWidget]:
    if widget.focusPolicy() & Qt.FocusPolicy.TabFocus and widget.focusProxy() is None:
        yield widget
    children = (child for child in widget.children() if isinstance(child, QWidget))
    shown = [child for child in children if child.isVisible() and not child.isWindow()]
    yield from (stop for child in _reading_order(shown) for stop in _stops(child))


def _reading_order(widgets: list[QWidget]) -> Iterator[QWidget]:
    """Row by row, where a row is all that overlaps its topmost widget."""
    waiting = sorted(widgets, key=QWidget.y)
    while waiting:
        bottom = waiting[0].geometry().bottom()
        row = [waiting[0], *(each for each in waiting[1:] if each.y() < bottom)]
        yield from sorted(row, key=QWidget.x)
        waiting = waiting[len(row) :]
