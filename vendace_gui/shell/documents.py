"""Opening, saving and recovering the window's project."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from core.examples import EXAMPLES
from core.i18n import _
from core.messages import caveat
from core.project import Project, example_project
from core.project_file import SUFFIX, is_project_file, load_project
from vendace_gui.jobs import JobRunner
from vendace_gui.session import Session
from vendace_gui.settings import recent_files, remember_file
from vendace_gui.shell.autosave import Autosave, Copy, orphans
from vendace_gui.shell.saver import Saver
from vendace_gui.shell.update_offers import UpdateOffers
from vendace_gui.shell.workspace import Workspace
from vendace_gui.tabs.data.tab import TABLE_PATTERNS, DataTab, ask_data_files
from vendace_gui.tabs.data.type_in import TypeIn
from vendace_gui.widgets.file_dialogs import ask, ask_files, guard_sources


class Documents(QObject):
    def __init__(self, window: QWidget, session: Session, workspace: Callable[[], Workspace]) -> None:
        """`workspace` gives the present one, since a change of language or look replaces it."""
        super().__init__(window)
        self._window, self._session, self._workspace = window, session, workspace
        self._session.may_discard = self.may_discard
        self._session.should_add = self._ask_whether_to_add
        self.offers = UpdateOffers(session, lambda: workspace().notices, self.data_tab, self)
        self.saver = Saver(window, session, lambda: self.name)
        self.autosave = Autosave(self._session, self)
        self._typing: TypeIn | None = None
        self.runner = JobRunner(self)
        self.runner.done.connect(self._arrive)
        self.runner.failed.connect(self._session.notify)
        self._session.changed.connect(self.show_title)
        self._session.data_changed.connect(
            lambda: guard_sources(window, session.project.archive.source_names)
        )
        self._session.saved.connect(self.show_title)
        self._session.project_requested.connect(lambda path: self.open_paths([path]))
        self._session.example_requested.connect(partial(self.open_example, stay=True))

    def data_tab(self) -> DataTab:
        """The Data tab, brought into view."""
        is_from_home = self._workspace().tab_name == "lakes"
        self._workspace().show_tab("data")
        tab = self._workspace().current
        assert isinstance(tab, DataTab)
        tab.returns_home = is_from_home
        return tab

    def choose_and_open(self) -> None:
        kinds = f"{_('Data and projects')} ({TABLE_PATTERNS} *{SUFFIX});;{_('All files')} (*)"
        if paths := ask_files(self._window, _("Open"), kinds):
            self.open_paths(paths)

    def choose_and_add(self) -> None:
        if paths := ask_data_files(self._window):
            self.data_tab().import_paths(paths, adding=self._session.has_own_data)

    def open_paths(self, paths: Sequence[Path]) -> None:
        """Data files that come with a project join it, as on the command line."""
        projects = [path for path in paths if is_project_file(path)]
        tables = [path for path in paths if path not in projects]
        if len(projects) > 1:
            self._session.notify(
                caveat("several_projects", "Only one project or example can be open at a time.")
            )
        elif not projects:
            self.data_tab().import_paths(tables, adding=False)
        elif self.may_discard():
            self._load(partial(load_project, projects[0]), partial(self._open_saved, projects[0], tables))

    def open_dropped(self, paths: Sequence[Path]) -> None:
        if any(map(is_project_file, paths)):
            self.open_paths(paths)
        else:
            self.data_tab().import_paths(paths)

    def paste(self) -> None:
        self.data_tab().import_clipboard()

    def type_in(self) -> None:
        if self._typing is None:
            self._typing = TypeIn(self._window)
            self._typing.entered.connect(self._import_typed)
        self._typing.lake.setText(
            self._typing.lake.text() or (self._session.has_own_data and self._session.project.lake) or ""
        )
        self._typing.open()

    def open_last(self) -> None:
        """The project that was last opened or saved, unless the user has begun on something else by then."""
        example = self._session.project

        def show(path: Path, project: Project) -> None:
            if self._session.project is example:
                self._open_saved(path, (), project)

        for path in recent_files()[:1]:
            self._load(partial(load_project, path), partial(show, path))

    def open_example(self, name: str, *, stay: bool = False) -> None:
        def show(project: Project) -> None:
            self._session.open(project)
            if not stay:
                self._session.go_to(EXAMPLES[name].tab, EXAMPLES[name].page)

        if self.may_discard():
            self._load(partial(example_project, name), show)

    def save(self) -> None:
        self.saver.save()

    def save_as(self) -> None:
        self.saver.save_as()

    def may_discard(self) -> bool:
        """Whether the open project may be replaced. Asks about unsaved work."""
        self.saver.wait()
        if not self._session.has_unsaved_work:
            return True
        answers = {"save": _("Save"), "discard": _("Don't save"), "cancel": _("Cancel")}
        answer = ask(self._window, _("Save the changes to “{name}”?", name=self.name), answers)
        if answer == "save":
            self.saver.save()
            self.saver.wait()
        return answer == "discard" or not self._session.has_unsaved_work

    def offer_recovery(self) -> None:
        for copy in orphans()[:1]:
            question = caveat(
                "recovery",
                "Vendace closed with unsaved work on {day} at {time}.",
                day=copy.saved_at.date(),
                time=f"{copy.saved_at:%H:%M}",
            )
            answers = {
                _("Recover it"): partial(self._recover, copy),
                _("Discard it"): partial(self._drop, copy),
            }
            self._workspace().notices.post(question, answers)

    def close(self) -> None:
        self.offers.stop()
        self.autosave.close()

    @property
    def name(self) -> str:
        project = self._session.project
        if self._session.path:
            return self._session.path.stem
        if project.example in EXAMPLES:
            return _(EXAMPLES[project.example].title)
        return Path(next(iter(project.archive.source_names), _("Untitled"))).stem

    def show_title(self) -> None:
        self._window.setWindowTitle(f"{self.name.replace('[*]', '[*][*]')}[*] – Vendace")
        self._window.setWindowModified(self._session.has_unsaved_work)

    def _import_typed(self, content: bytes) -> None:
        assert self._typing
        self.data_tab().import_typed(content, self._typing.clear)

    def _ask_whether_to_add(self) -> bool | None:
        """Whether new rows join the open data; None to cancel. An example is simply replaced."""
        if not self._session.has_own_data:
            return False
        answers = {"add": _("Add or update"), "new": _("Start a new project"), "cancel": _("Cancel")}
        answer = ask(self._window, _("Add the new data to “{name}”?", name=self.name), answers)
        return {"add": True, "new": False}.get(answer)

    def _load(self, read: Callable[[], Project], show: Callable[[Project], None]) -> None:
        def with_tables(project: Project) -> tuple[Project, Callable[[Project], None]]:
            project.archive.prepared()
            return project, show

        self.runner.start(read, with_tables)

    def _arrive(self, outcome: tuple[Project, Callable[[Project], None]]) -> None:
        project, show = outcome
        show(project)

    def _open_saved(self, path: Path, tables: Sequence[Path], project: Project) -> None:
        remember_file(path)
        self._session.open(project, path.absolute())
        if tables:
            self.data_tab().import_paths(tables, adding=True)

    def _recover(self, copy: Copy) -> None:
        def show(project: Project) -> None:
            self._session.open(project, copy.original, is_kept=False)
            self.autosave.adopt(copy)
            self.offer_recovery()

        if self.may_discard():
            self._load(partial(load_project, copy.path), show)
        else:
            self.offer_recovery()

    def _drop(self, copy: Copy) -> None:
        copy.remove()
        self.offer_recovery()
