"""The small button that shows what can be done with a plot or a table."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QToolButton, QWidget

from core.i18n import _


class MenuButton(QToolButton):
    """The same actions answer to a right click on `owner`, and to their shortcuts within it."""

    def __init__(self, owner: QWidget, actions: list[QAction]) -> None:
        super().__init__(owner, autoRaise=True)
        self.setText("…")
        for action in actions:
            action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        owner.addActions(actions)
        owner.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self._actions = actions
        self.setToolTip(_("Copy or save"))
        self.setAccessibleName(_("Copy or save"))
        self.clicked.connect(self._show_menu)

    def sizeHint(self) -> QSize:
        line = self.fontMetrics().height()
        return QSize(line + 10, line + 4)

    def _show_menu(self) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addActions(self._actions)
        menu.popup(self.mapToGlobal(self.rect().bottomLeft()))
