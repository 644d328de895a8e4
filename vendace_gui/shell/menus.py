"""The menu bar, and the few buttons that repeat its most used commands."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QInputDialog, QMenu, QMenuBar, QToolButton, QWidget

from core.examples import EXAMPLES
from core.i18n import LANGUAGES, _, language
from core.options import MAX_SEED
from vendace_gui.settings import recent_files, setting
from vendace_gui.shell.about import AboutDialog
from vendace_gui.shell.documents import Documents
from vendace_gui.shell.report_dialog import ReportDialog
from vendace_gui.shell.workspace import Workspace
from vendace_gui.tabs.registry import TABS
from vendace_gui.theme import look
from vendace_gui.widgets.text import without_mnemonic


class Menus(QMenuBar):
    """Each action's object name is `menu:NAME`, and each button's `button:NAME`."""

    def __init__(
        self,
        window: QWidget,
        workspace: Workspace,
        documents: Documents,
        set_preference: Callable[[str, str], None],
    ) -> None:
        super().__init__()
        self._window, self._session, self._panel = window, workspace.session, workspace.panel
        self._documents, self._set_preference = documents, set_preference
        self._actions: dict[str, QAction] = {}
        self._fill_file(self.addMenu(_("&File")))
        self._fill_edit(self.addMenu(_("&Edit")))
        self._fill_view(self.addMenu(_("&View")))
        self._fill_help(self.addMenu(_("&Help")))
        # A projector's large letters leave room for only two.
        for name in ("report", "lessons") if look().projector else ("open", "report", "lessons", "help"):
            button = QToolButton()
            button.setObjectName(f"button:{name}")
            button.setText(self._actions[name].text())
            button.clicked.connect(self._actions[name].trigger)
            workspace.add_button(button)
        self._session.changed.connect(self._follow)
        self._session.command_requested.connect(self._carry_out)
        self._follow()

    def _fill_file(self, menu: QMenu) -> None:
        documents = self._documents
        self._add(menu, "open", _("Open…"), documents.choose_and_open, "Ctrl+O")
        self._add(menu, "add", _("Add data…"), documents.choose_and_add, "Ctrl+Shift+O")
        self._add(menu, "type-in", _("Type in fish"), documents.type_in)
        self._recent = menu.addMenu(_("Recent projects"))
        menu.aboutToShow.connect(self._list_recent)
        examples = menu.addMenu(_("Examples"))
        for name, example in EXAMPLES.items():
            self._add(examples, f"example:{name}", _(example.title), partial(documents.open_example, name))
        menu.addSeparator()
        self._add(menu, "save", _("Save"), documents.save, "Ctrl+S")
        self._add(menu, "save-as", _("Save as…"), documents.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        self._add(
            menu, "report", _("Report…"), lambda: ReportDialog(self._session, self._window).open(), "Ctrl+P"
        )
        self._add(menu, "export", _("Export the cleaned table…"), lambda: documents.data_tab().export_table())
        self._add(menu, "template", _("Save a blank template…"), lambda: documents.data_tab().save_template())
        menu.addSeparator()
        self._add(menu, "quit", _("Quit"), self._window.close, "Ctrl+Q")

    def _fill_edit(self, menu: QMenu) -> None:
        self._add(menu, "undo", _("Undo"), self._session.undo, "Ctrl+Z")
        self._add(menu, "redo", _("Redo"), self._session.redo, "Ctrl+Y", "Ctrl+Shift+Z")
        menu.addSeparator()
        self._add(menu, "paste", _("Paste a table"), self._documents.paste, "Ctrl+V")
        self._add(menu, "seed", _("Random seed…"), self._ask_seed)

    def _fill_view(self, menu: QMenu) -> None:
        for number, (name, title) in enumerate(TABS.items(), 1):
            self._add(menu, f"tab:{name}", _(title), partial(self._session.go_to, name), f"Ctrl+{number}")
        menu.addSeparator()
        self._add_choice(menu.addMenu(_("Language")), "language", LANGUAGES, language())
        themes = {"system": _("As the system"), "light": _("Light"), "dark": _("Dark")}
        self._add_choice(menu.addMenu(_("Colours")), "theme", themes, setting("theme", "system"))
        is_on = setting("projector") == "on"
        switch = partial(self._set_preference, "projector", "off" if is_on else "on")
        _tick(self._add(menu, "projector", _("Projector mode"), switch, "F9"), is_on)

    def _fill_help(self, menu: QMenu) -> None:
        panel = self._panel
        self._add(menu, "help", _("Help"), panel.toggle_help, "F1")
        self._add(menu, "lessons", _("Lessons"), panel.toggle_lessons, "F2")
        self._add(menu, "start", _("Getting started"), partial(panel.show_help, "start"))
        menu.addSeparator()
        self._add(menu, "about", _("About Vendace"), lambda: AboutDialog(self._window).open())

    def _add(self, menu: QMenu, name: str, label: str, act: Callable[[], object], *keys: str) -> QAction:
        action = self._actions[name] = menu.addAction(without_mnemonic(label))
        action.setObjectName(f"menu:{name}")
        action.setShortcuts([QKeySequence(key) for key in keys])
        action.triggered.connect(lambda: act())
        return action

    def _add_choice(self, menu: QMenu, preference: str, labels: Mapping[str, str], chosen: str) -> None:
        group = QActionGroup(menu)
        for value, label in labels.items():
            choose = partial(self._set_preference, preference, value)
            _tick(group.addAction(self._add(menu, f"{preference}:{value}", label, choose)), value == chosen)

    def _list_recent(self) -> None:
        self._recent.clear()
        for place, path in enumerate(recent_files()):
            self._add(self._recent, f"recent:{place}", str(path), partial(self._documents.open_paths, [path]))
        self._recent.setEnabled(not self._recent.isEmpty())

    def _ask_seed(self) -> None:
        project = self._session.project
        question = _("The same seed gives the same simulations and intervals on every computer.")
        seed, is_accepted = QInputDialog.getInt(
            self._window, _("Random seed"), question, project.seed, 0, MAX_SEED
        )
        if is_accepted:
            self._session.edit(replace(project, seed=seed))

    def _carry_out(self, command: str) -> None:
        self._actions[command].trigger()

    def _follow(self) -> None:
        self._actions["undo"].setEnabled(self._session.can_undo)
        self._actions["redo"].setEnabled(self._session.can_redo)


def _tick(action: QAction, is_ticked: bool) -> None:
    action.setCheckable(True)
    action.setChecked(is_ticked)
