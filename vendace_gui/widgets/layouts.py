"""Layouts that add no margin of their own."""

from PySide6.QtWidgets import QVBoxLayout, QWidget

TIGHT = 3  # pixels between rows that belong together


def column_in(holder: QWidget, *widgets: QWidget, spacing: int | None = None) -> QVBoxLayout:
    """Lay the widgets out in `holder`, from the top down. The spacing is by default the style's."""
    column = QVBoxLayout(holder)
    column.setContentsMargins(0, 0, 0, 0)
    if spacing is not None:
        column.setSpacing(spacing)
    for widget in widgets:
        column.addWidget(widget)
    return column


def stacked(*widgets: QWidget) -> QWidget:
    holder = QWidget()
    column_in(holder, *widgets, spacing=TIGHT)
    return holder
