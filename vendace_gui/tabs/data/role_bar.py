"""A row of menus over the columns of the preview, saying which column is which."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QFrame, QScrollArea, QWidget

from core.i18n import _
from core.tables.model.cells import column_letter
from core.tables.model.plan import Plan
from core.tables.model.settings import ROLES, ROLES_OF_KIND
from vendace_gui.presenters.data.rows import column_meaning, column_reason
from vendace_gui.tabs.data.controls import combo
from vendace_gui.tabs.data.grid import CellGrid
from vendace_gui.widgets.text import tooltip

_MAX_MENUS = 200


class RoleBar(QScrollArea):
    chosen = Signal(int, str)  # column, role

    def __init__(self, grid: CellGrid) -> None:
        super().__init__()
        self._grid = grid
        self._menus: list[QComboBox] = []
        self._strip = QWidget()
        self.setObjectName("import-roles")
        self.setWidget(self._strip)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFixedHeight(self.fontMetrics().height() + 10)
        grid.horizontalScrollBar().valueChanged.connect(self.horizontalScrollBar().setValue)
        self.horizontalScrollBar().valueChanged.connect(grid.horizontalScrollBar().setValue)

    def show_plan(self, plan: Plan) -> None:
        """Call after the grid's columns have their widths."""
        columns = plan.columns[:_MAX_MENUS]
        while len(self._menus) < len(columns):
            place = len(self._menus)
            menu = combo(f"import-role-{place}", _("Column {letter}", letter=column_letter(place)))
            menu.setParent(self._strip)
            menu.activated.connect(partial(self._choose, place))
            self._menus.append(menu)
        usual = ROLES_OF_KIND.get(plan.kind, ())
        left = self._grid.verticalHeader().width() + self._grid.frameWidth()
        for place, menu in enumerate(self._menus):
            menu.setVisible(place < len(columns) and self._grid.columnWidth(place) > 0)
            if place >= len(columns):
                continue
            menu.clear()
            for role in ("", *usual, *(role for role in ROLES if role not in usual)):
                label = _(ROLES[role]) if role else _("Not used")
                menu.addItem(column_meaning(columns[place]) if role == columns[place].role else label, role)
            menu.insertSeparator(len(usual) + 1)
            menu.setCurrentIndex(menu.findData(columns[place].role))
            menu.setToolTip(tooltip(column_reason(columns[place])))
            menu.view().setMinimumWidth(self.fontMetrics().horizontalAdvance("0" * 24))
            menu.setGeometry(left, 0, self._grid.columnWidth(place) - 1, self.height())
            left += self._grid.columnWidth(place)
        self._strip.resize(left + self._grid.verticalScrollBar().sizeHint().width() + 2, self.height())

    def _choose(self, place: int, index: int) -> None:
        self.chosen.emit(place, self._menus[place].itemData(index))
