"""Asking for file names."""

import os
import re
import threading
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

from PySide6.QtCore import QStandardPaths, Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from core.i18n import _
from core.messages import InputError
from vendace_gui.settings import set_setting, setting

_SOURCES = "sourceNames"
_REACH_SECONDS = 1.0


def ask_files(parent: QWidget, title: str, filters: str) -> list[Path]:
    paths = [Path(name) for name in QFileDialog.getOpenFileNames(parent, title, str(_folder()), filters)[0]]
    if paths:
        set_setting("folder", str(paths[0].parent))
    return paths


def guard_sources(window: QWidget, names: Iterable[str]) -> None:
    """Saving from this window over a file of one of these names is asked about once more."""
    window.setProperty(_SOURCES, "\n".join(names))


def ask_save_path(parent: QWidget, name: str, kinds: Mapping[str, str]) -> Path | None:
    """`kinds` maps each suffix to its description. The path returned ends in one of them."""
    filters = {f"{description} (*{suffix})": suffix for suffix, description in kinds.items()}
    proposed = _folder() / (re.sub(r'[<>:"/\\|?*\s]+', " ", name).strip()[:80] + next(iter(kinds)))
    while True:
        chosen, kind = QFileDialog.getSaveFileName(parent, _("Save as"), str(proposed), ";;".join(filters))
        if not chosen:
            return None
        path = Path(chosen)
        set_setting("folder", str(path.parent))
        if path.suffix.lower() not in kinds:
            path = path.with_name(path.name + filters.get(kind, next(iter(kinds))))
        answer = _ask_about_replacing(parent, path, is_confirmed=path == Path(chosen))
        if answer != "rename":
            return path if answer == "replace" else None


def save_as(parent: QWidget, name: str, kinds: Mapping[str, str], write: Callable[[Path], object]) -> bool:
    """Ask where to save and call `write`. If that fails, say why and ask again."""
    while path := ask_save_path(parent, name, kinds):
        try:
            write(path)
        except InputError as error:
            ask(parent, str(error), {"ok": _("OK")})
        else:
            return True
    return False


def ask(parent: QWidget, question: str, answers: Mapping[str, str]) -> str:
    """The key of the button pressed. Enter presses the first and Esc the last."""
    box = QMessageBox(QMessageBox.Icon.Warning, "Vendace", "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(question)
    buttons = [box.addButton(label, QMessageBox.ButtonRole.ActionRole) for label in answers.values()]
    for key, button in zip(answers, buttons, strict=True):
        button.setObjectName(key)
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    box.exec()
    box.deleteLater()
    return (box.clickedButton() or buttons[-1]).objectName()


def _ask_about_replacing(parent: QWidget, path: Path, *, is_confirmed: bool) -> str:
    """The file dialog has asked about the name as typed, and knows nothing of the project's sources."""
    if not os.path.exists(path):  # noqa: PTH110 (never raises)
        return "replace"
    if path.name.casefold() in _source_names(parent):
        question = _(
            "The open data were imported from {name}. If you replace it, the original is lost.",
            name=path.name,
        )
    elif not is_confirmed:
        question = _("{name} already exists.", name=path.name)
    else:
        return "replace"
    return ask(
        parent, question, {"rename": _("Choose another name"), "replace": _("Replace"), "cancel": _("Cancel")}
    )


def _source_names(widget: QWidget | None) -> list[str]:
    while widget is not None and widget.property(_SOURCES) is None:
        widget = widget.parentWidget()
    return widget.property(_SOURCES).casefold().split("\n") if widget else []


def _folder() -> Path:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    return next(
        (Path(name) for name in (setting("folder"), documents) if name and _is_in_reach(name)), Path.home()
    )


def _is_in_reach(folder: str) -> bool:
    """A folder on a lost network share may take minutes to answer, so the answer is not waited for."""
    found: list[bool] = []
    look = threading.Thread(target=lambda: found.append(os.path.isdir(folder)), daemon=True)  # noqa: PTH112
    look.start()
    look.join(_REACH_SECONDS)
    return any(found)
