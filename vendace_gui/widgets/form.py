"""A form for a set of options, built from their declarations and kept in step with the session."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QToolButton, QVBoxLayout, QWidget

from core.analyses import ANALYSES, SHARED_OPTIONS, options_type
from core.dataset import Dataset
from core.i18n import _
from core.messages import InputError
from core.options import OptionField
from vendace_gui.session import Session
from vendace_gui.widgets.editors import Choice, Editor, make_editor
from vendace_gui.widgets.fold import Fold
from vendace_gui.widgets.layouts import column_in
from vendace_gui.widgets.text import tooltip


@dataclass(frozen=True)
class Form:
    """Which options a page shows."""

    options: str  # an analysis, or one of SHARED_OPTIONS
    only: Sequence[str] = ()  # names of options or groups; all by default
    without: Sequence[str] = ()
    title: str = ""  # over the options that have no group; the set's own title by default
    folded: bool = False
    suggestions: Mapping[str, Callable[[Dataset], Sequence[str]]] = field(default_factory=dict)

    def shows(self, declared: OptionField) -> bool:
        names = {declared.name, declared.spec.group}
        is_chosen = not self.only or bool(names & set(self.only))
        return is_chosen and not declared.spec.hidden and not names & set(self.without)


class OptionsForm(QWidget):
    """Each editor's object name is SET.OPTION, by which lessons and tests find it."""

    def __init__(self, session: Session, form: Form) -> None:
        super().__init__()
        self._session, self._form = session, form
        self._editors: dict[str, Editor] = {}
        self._groups: list[tuple[Fold, QToolButton, list[OptionField]]] = []
        column = column_in(self)
        for title, fields in self._grouped().items():
            column.addWidget(self._group(title, fields))
        session.changed.connect(self._follow)
        self._read_session()

    def editor(self, option: str) -> Editor | None:
        """The editor of an option, unfolded."""
        for fold, _reset, fields in self._groups:
            if any(declared.name == option for declared in fields):
                fold.button.setChecked(True)
        return self._editors.get(option)

    @property
    def options_name(self) -> str:
        return self._form.options

    def showEvent(self, event: QShowEvent) -> None:
        self._read_session()

    def _grouped(self) -> dict[str, list[OptionField]]:
        form = self._form
        groups: dict[str, list[OptionField]] = {}
        for declared in filter(form.shows, options_type(form.options).declared().values()):
            usual = _(form.title or (ANALYSES | SHARED_OPTIONS)[form.options].title)
            title = _(declared.spec.group) or (_("More options") if declared.spec.advanced else usual)
            groups.setdefault(title, []).append(declared)
        # Everyday options come first, and the groups that start folded after them.
        return dict(sorted(groups.items(), key=lambda group: _are_advanced(group[1])))

    def _group(self, title: str, fields: list[OptionField]) -> Fold:
        is_open = not self._form.folded and not _are_advanced(fields)
        fold = Fold(title, partial(self._build_editors, fields), is_open=is_open)
        fold.button.setToolTip(tooltip(title))
        reset = QToolButton(autoRaise=True)
        reset.setText("↺")
        reset.setObjectName(f"reset:{self._form.options}.{fields[0].name}")
        reset.setToolTip(_("Reset to the defaults"))
        reset.setAccessibleName(_("Reset to the defaults"))
        reset.clicked.connect(partial(self._reset, fields))
        fold.heading.addWidget(reset)
        self._groups.append((fold, reset, fields))
        return fold

    def _build_editors(self, fields: list[OptionField]) -> QWidget:
        body = QWidget()
        column = QVBoxLayout(body)
        column.setContentsMargins(2, 0, 0, 6)
        column.setSpacing(7)
        for declared in fields:
            editor = make_editor(declared, from_data=declared.name in self._form.suggestions)
            editor.setObjectName(f"{self._form.options}.{declared.name}")
            editor.edited.connect(partial(self._change, editor))
            self._editors[declared.name] = editor
            column.addWidget(editor)
        self._read_session()
        return body

    def _change(self, editor: Editor, value: Any) -> None:
        try:
            self._session.change_options(self._form.options, **{editor.declared.name: value})
        except InputError as error:
            editor.show_error(error.message)
        else:
            editor.set_value(value)
            editor.show_error(None)

    def _reset(self, fields: list[OptionField]) -> None:
        try:
            self._session.change_options(self._form.options, **{each.name: each.default for each in fields})
        except InputError as error:
            self._session.notify(error.message)

    def _follow(self) -> None:
        if self.isVisible():
            self._read_session()

    def _read_session(self) -> None:
        options = self._session.options(self._form.options)
        for name, editor in self._editors.items():
            if isinstance(editor, Choice) and name in self._form.suggestions:
                editor.offer(self._suggestions(name))
            editor.set_value(getattr(options, name))
            editor.setEnabled(not editor.declared.spec.per_lake or self._session.project.lake is not None)
        for _fold, reset, fields in self._groups:
            reset.setEnabled(any(getattr(options, each.name) != each.default for each in fields))

    def _suggestions(self, name: str) -> Sequence[str]:
        project = self._session.project
        try:
            return self._form.suggestions[name](project.archive.dataset.select(project.selection))
        except InputError:
            return ()  # the results beside the form say what is wrong


def _are_advanced(fields: Sequence[OptionField]) -> bool:
    return all(declared.spec.advanced for declared in fields)
