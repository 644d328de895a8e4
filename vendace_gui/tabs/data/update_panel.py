"""The preview's cells, with the choice between updating and adding, and the list of what would change."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QButtonGroup, QHBoxLayout, QRadioButton, QTabWidget, QWidget

from core.i18n import _
from core.tables.archive.changes import Arrival
from vendace_gui.presenters.view import View
from vendace_gui.views.view_pane import ViewPane
from vendace_gui.widgets.layouts import column_in


class UpdatePanel(QWidget):
    answered = Signal(str)  # "update" or "add"

    def __init__(self, cells: QWidget) -> None:
        super().__init__()
        self._changes = ViewPane()
        self._changes.setObjectName("import-changes")
        self._changes.column.setContentsMargins(0, 0, 0, 0)
        self._pages = QTabWidget(documentMode=True, tabBarAutoHide=True)
        self._pages.setObjectName("import-pages")
        self._pages.addTab(cells, _("Cells of the file"))
        self._choice, self._group = QWidget(), QButtonGroup(self)
        row = QHBoxLayout(self._choice)
        row.setContentsMargins(0, 0, 0, 4)
        self._answers = {}
        for answer, label in (("update", _("Update the earlier table")), ("add", _("Add as new rows"))):
            self._answers[answer] = option = QRadioButton(label)
            option.setObjectName(f"import-{answer}")
            option.clicked.connect(lambda _checked, answer=answer: self.answered.emit(answer))
            self._group.addButton(option)
            row.addWidget(option)
        row.addStretch(1)
        self._changes.setParent(self)
        self._changes.hide()
        column = column_in(self, spacing=2)
        column.addWidget(self._choice)
        column.addWidget(self._pages, 1)

    def reset(self) -> None:
        """Ahead of another import, which then opens on its list of changes."""
        self._show_changes(None)

    def show_arrival(self, arrival: Arrival | None, changes: View | None) -> None:
        self._choice.setVisible(bool(arrival and arrival.has_choice))
        chosen = None if not arrival or arrival.question else "update" if arrival.changes.updated else "add"
        self._group.setExclusive(False)  # or the last tick could not be taken away
        for answer, option in self._answers.items():
            option.setChecked(answer == chosen)
        self._group.setExclusive(True)
        self._show_changes(changes)

    def _show_changes(self, changes: View | None) -> None:
        is_listed = self._pages.count() > 1
        if changes:
            self._changes.set_view(changes)
        if changes and not is_listed:
            self._pages.setCurrentIndex(self._pages.insertTab(0, self._changes, _("What changes")))
        elif is_listed and not changes:
            self._pages.removeTab(0)
