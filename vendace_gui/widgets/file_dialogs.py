"""Asking for file names."""

import re
from collections.abc import Callable, Mapping
from pathlib import Path

from PySide6.QtCore import QStandardPaths, Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from core.i18n import _
from core.messages import InputError
from vendace_gui.settings import set_setting, setting


def ask_files(parent: QWidget, title: str, filters: str) -> list[Path]:
    paths = [Path(name) for name in QFileDialog.getOpenFileNames(parent, title, str(_folder()), filters)[0]]
    if paths:
        set_setting("folder", str(paths[0].parent))
    return paths


def ask_save_path(parent: QWidget, name: str, kinds: Mapping[str, str]) -> Path | None:
    """`kinds` maps each suffix to its description. The path returned ends in one of them."""
    filters = {f"{description} (*{suffix})": suffix for suffix, description in kinds.items()}
    proposed = _folder() / (re.sub(r'[<>:"/\\|?*\s]+', " ", name).strip()[:80] + next(iter(kinds)))
    chosen, kind = QFileDialog.getSaveFileName(parent, _("Save as"), str(proposed), ";;".join(filters))
    if not chosen:
        return None
    path = Path(chosen)
    set_setting("folder", str(path.parent))
    if path.suffix.lower() in kinds:
        return path
    path = path.with_name(path.name + filters.get(kind, next(iter(kinds))))
    # The dialog asked only about the name as typed.
    return path if not path.exists() or _may_replace(parent, path) else None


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


def _may_replace(parent: QWidget, path: Path) -> bool:
    question = _("{name} already exists.", name=path.name)
    return ask(parent, question, {"replace": _("Replace"), "cancel": _("Cancel")}) == "replace"


def _folder() -> Path:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    folders = (Path(name) for name in (setting("folder"), documents) if name)
    return next((folder for folder in folders if folder.is_dir()), Path.home())
