"""Bringing the window to the data, lake, page and options of a step."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import cast

from PySide6.QtCore import QObject, Signal

from core.messages import InputError
from core.project import Project, example_project
from core.project_file import is_project_file, load_project
from core.tables.importing import import_files
from vendace_gui.jobs import JobRunner
from vendace_gui.lessons.lesson import PREVIEW, Attempt
from vendace_gui.lessons.settings import with_options, with_selection
from vendace_gui.tabs.data.tab import DataTab
from vendace_gui.tabs.host import TabHost
from vendace_gui.views.view_pane import ViewPane


class StepSetup(QObject):
    failed = Signal(object)  # a Message

    def __init__(self, host: TabHost, attempt: Attempt, parent: QObject) -> None:
        super().__init__(parent)
        self._host, self._session, self._attempt = host, host.session, attempt
        self._runner = JobRunner(self)
        self._runner.done.connect(self._open_project)
        self._runner.failed.connect(self.failed)

    @property
    def is_busy(self) -> bool:
        return self._runner.is_busy or self._host.current.is_busy

    @property
    def is_set(self) -> bool:
        """Whether the window shows what the step is about, apart from what its task is to change."""
        step, project = self._attempt.step, self._session.project
        if self._host.tab_name != step.tab:
            return False
        if step.page == PREVIEW:
            asks_to_import = any(path.startswith("import/") for path in step.goal_paths)
            return self._is_previewing_own or (asks_to_import and self._holds(step.added))
        if self._is_previewing or not self._holds(step.added) or self._host.current.page_name != step.page:
            return False
        settings = self._fixed_settings()
        try:
            return with_options(with_selection(project, settings), settings) == project
        except InputError:
            return False

    def enter(self, *, afresh: bool = False) -> bool:
        """False if the user would rather keep the unsaved work that the step's data would replace."""
        step = self._attempt.step
        self._runner.stop()
        if step.page == PREVIEW and self._is_previewing_own and not afresh:
            self._host.show_tab(step.tab)
        elif step.page == PREVIEW and not step.added:
            self._host.show_tab(step.tab)
            self._data_tab.import_paths([Path(step.data)], adding=False)
        elif self._holds(step.imported) and not afresh:
            self._arrange()
        elif self._session.may_discard():
            self._runner.start(partial(_read, step.data, step.imported))
        else:
            return False
        return True

    @property
    def _data_tab(self) -> DataTab:
        return cast(DataTab, self._host.tab("data"))

    @property
    def _is_previewing(self) -> bool:
        return self._attempt.step.tab == "data" and self._data_tab.is_previewing

    @property
    def _is_previewing_own(self) -> bool:
        step = self._attempt.step
        shown = self._data_tab.preview.shown if self._is_previewing else None
        name = Path((step.data, *step.added)[-1]).name
        return shown is not None and any(each.sheet.origin.file == name for each in shown.preview.drafts)

    def _holds(self, added: tuple[Path, ...]) -> bool:
        """Whether the project is the step's data with just these files added."""
        data, project = self._attempt.step.data, self._session.project
        names = project.archive.source_names
        if isinstance(data, str) and project.example != data:
            return False
        # An added file may have replaced earlier ones, so only the last of them is sure to be there.
        others = {
            path.name for step in self._attempt.lesson.steps for path in step.added if path not in added
        }
        if others & set(names):
            return False
        if added:
            return added[-1].name in names
        return isinstance(data, str) or names == self._attempt.sources.get(data, (data.name,))

    def _fixed_settings(self) -> dict[str, str]:
        step = self._attempt.step
        return {
            name: text for name, text in step.settings.items() if name not in (step.point, *step.goal_paths)
        }

    def _open_project(self, project: Project) -> None:
        step = self._attempt.step
        if isinstance(step.data, Path) and not step.imported:
            self._attempt.sources[step.data] = project.archive.source_names
        self._session.open(project)
        self._arrange()

    def _arrange(self) -> None:
        step, session = self._attempt.step, self._session
        try:
            session.select(**vars(with_selection(session.project, step.settings).selection))
            session.edit(with_options(session.project, step.settings))
        except InputError as error:
            self.failed.emit(error.message)
        if step.page == PREVIEW:
            self._host.show_tab(step.tab)
            self._data_tab.import_paths(step.added[-1:], adding=True)
            return
        self._host.show_tab(step.tab, step.page)
        for pane in self._host.current.findChildren(ViewPane):
            if pane.isVisible():
                pane.verticalScrollBar().setValue(0)  # the finding is at the top


def _read(data: str | Path, added: tuple[Path, ...]) -> Project:
    if isinstance(data, str):
        project = example_project(data)
    elif is_project_file(data):
        project = load_project(data)
    else:
        project = Project(archive=import_files([data], {}))
    for path in added:
        project = replace(project, archive=import_files([path], {}, into=project.archive))
    project.archive.dataset  # noqa: B018 (fills the cache on the worker, not on the GUI thread)
    return project
