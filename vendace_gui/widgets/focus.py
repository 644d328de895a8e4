"""The order in which the Tab key visits controls."""

from collections.abc import Iterator

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QScrollArea, QWidget


def move_focus(root: QWidget, *, forward: bool) -> bool:
    """Go to the next control in reading order. Qt uses the order of creation, and much is built late."""
    focused = root.focusWidget()
    widgets = list(_as_seen(root))[:: 1 if forward else -1]
    start = widgets.index(focused) + 1 if focused in widgets else 0
    target = next(filter(_is_stop, widgets[start:] + widgets[:start]), None)
    if target is None:
        return False
    root.window().setAttribute(Qt.WidgetAttribute.WA_KeyboardFocusChange)  # or no focus frame is drawn
    target.setFocus(Qt.FocusReason.TabFocusReason if forward else Qt.FocusReason.BacktabFocusReason)
    _scroll_to(target)
    return True


def _is_stop(widget: QWidget) -> bool:
    takes_tab = bool(widget.focusPolicy() & Qt.FocusPolicy.TabFocus)
    return takes_tab and widget.isEnabled() and widget.focusProxy() is None


def _scroll_to(target: QWidget) -> None:
    """A button that lies over a plot brings the whole plot into view."""
    owner = target.parentWidget()
    shown = [owner, target] if owner and owner.layout() is None else [target]
    while owner:
        if isinstance(owner, QScrollArea):
            for widget in shown:
                owner.ensureWidgetVisible(widget, 0, 30)
        owner = owner.parentWidget()


def _as_seen(widget: QWidget) -> Iterator[QWidget]:
    yield widget
    children = (child for child in widget.children() if isinstance(child, QWidget))
    for child in _reading_order([child for child in children if child.isVisible() and not child.isWindow()]):
        yield from _as_seen(child)


def _reading_order(widgets: list[QWidget]) -> Iterator[QWidget]:
    """Row by row, where a row is all that overlaps its topmost widget."""
    waiting = sorted(widgets, key=QWidget.y)
    while waiting:
        bottom = waiting[0].geometry().bottom()
        row = [waiting[0], *(each for each in waiting[1:] if each.y() < bottom)]
        yield from sorted(row, key=QWidget.x)
        waiting = waiting[len(row) :]
