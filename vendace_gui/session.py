"""The open project, its history and its file: the one state that every tab shows and edits."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal

from core.dataset import Selection, name_key
from core.messages import Message
from core.project import Project
from core.tables.archive.archive import Archive

_UNDO_DEPTH = 100


class Session(QObject):
    changed = Signal()  # anything in the project
    data_changed = Signal()  # the archive; `changed` follows
    opened = Signal()  # another project takes this one's place; `changed` follows
    saved = Signal()
    navigation_requested = Signal(str, str)  # tab, page
    doubted_cell_requested = Signal()  # once the rows are in view
    example_requested = Signal(str)
    project_requested = Signal(object)  # the Path of a saved one
    command_requested = Signal(str)  # by its name in the menus
    sheet_requested = Signal(object)  # the meeting sheet of a lake, or of all lakes for None
    notified = Signal(object)  # a Message for the bar above the tabs

    def __init__(self, project: Project | None = None, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.project = project or Project()
        self.path: Path | None = None
        self.sheet_path: Path | None = None  # where the last meeting sheet of this project was saved
        self._kept: Project | None = self.project  # what closing now would not lose
        self._undo: list[Project] = []
        self._redo: list[Project] = []
        self._last_edit: object = None
        # Whether the project may be replaced. The window puts its question about unsaved work here.
        self.may_discard: Callable[[], bool] = lambda: True
        # Whether incoming rows join the open data; None cancels. The window puts its question here too.
        self.should_add: Callable[[], bool | None] = lambda: self.has_own_data

    @property
    def has_unsaved_work(self) -> bool:
        """Looking at another lake or period is no work."""
        return self._kept is None or replace(self.project, selection=self._kept.selection) != self._kept

    @property
    def has_own_data(self) -> bool:
        """Unlike an example, which new data simply replace."""
        return bool(self.project.archive.tables) and not self.project.example

    @property
    def can_undo(self) -> bool:
        return bool(self._undo)

    @property
    def can_redo(self) -> bool:
        return bool(self._redo)

    def open(self, project: Project, path: Path | None = None, *, is_kept: bool = True) -> None:
        """Replace everything. `is_kept` says that the project could be had again as it is."""
        self.path, self._kept = path, project if is_kept else None
        self.sheet_path = None
        self._undo, self._redo, self._last_edit = [], [], None
        self.opened.emit()
        self._show(project)

    def mark_saved(self, project: Project, path: Path) -> None:
        self.path, self._kept = path, project
        self.saved.emit()

    def start_project(self, archive: Archive) -> None:
        """Begin afresh on newly imported data."""
        self.open(_with_archive(Project(), archive), is_kept=False)

    def change_archive(self, archive: Archive) -> None:
        self.edit(_with_archive(self.project, archive))

    def options(self, name: str) -> Any:
        return self.project.options(name)

    def change_options(self, name: str, /, **changes: Any) -> None:
        """Raises `InputError` for a value that is not allowed, and then changes nothing."""
        self.edit(self.project.change_options(name, **changes), merge=(name, *changes))

    def select(self, **changes: Any) -> None:
        self._last_edit = None
        project = self.project.select(**changes)
        if "lake" in changes and (gear := project.selection.gear) and project.lake is not None:
            gears = project.archive.dataset.of_lake(project.lake).gears
            if name_key(gear) not in map(name_key, gears):  # this lake is not fished with the chosen gear
                project = project.select(gear=None)
        self._show(project)

    def edit(self, project: Project, *, merge: object = None) -> None:
        """Make an undoable change. Edits in a row with the same `merge`, as from a slider, undo together."""
        if project == self.project:
            return
        if merge is None or merge != self._last_edit:
            self._undo = [*self._undo[-_UNDO_DEPTH:], self.project]
        self._redo, self._last_edit = [], merge
        self._show(project)

    def undo(self) -> None:
        self._travel(self._undo, self._redo)

    def redo(self) -> None:
        self._travel(self._redo, self._undo)

    def go_to(self, tab: str, page: str = "") -> None:
        self.navigation_requested.emit(tab, page)

    def notify(self, message: Message) -> None:
        self.notified.emit(message)

    def _travel(self, source: list[Project], target: list[Project]) -> None:
        if source:
            target.append(self.project)
            self._last_edit = None
            self._show(source.pop())

    def _show(self, project: Project) -> None:
        before, self.project = self.project, project
        if project.archive is not before.archive:
            self.data_changed.emit()
        self.changed.emit()


def _with_archive(project: Project, archive: Archive) -> Project:
    """The project on other data, with as much of its selection as those data have."""
    data, old = archive.dataset, project.selection
    lake = next((name for name in data.lakes if old.lake and name_key(name) == name_key(old.lake)), None)
    species = old.species if old.species in data.species else next(iter(data.species), None)
    selection = Selection(
        lake=lake,
        years=old.years if data.years else None,
        species=species if len(data.species) > 1 else None,
        sex=old.sex,
        gear=next((name for name in data.gears if old.gear and name_key(name) == name_key(old.gear)), None),
    )
    return replace(project, archive=archive, selection=selection)
