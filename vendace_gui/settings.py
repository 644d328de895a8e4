"""The user's preferences, which belong to no project."""

from pathlib import Path

from PySide6.QtCore import QSettings

from core.system.home import home_folder

_MAX_RECENT = 8


def _store() -> QSettings:
    return QSettings(str(home_folder() / "settings.ini"), QSettings.Format.IniFormat)


def setting(name: str, default: str = "") -> str:
    return str(_store().value(name, default))


def set_setting(name: str, value: str) -> None:
    _store().setValue(name, value)


def recent_files() -> list[Path]:
    return [Path(line) for line in setting("recent").splitlines()]


def remember_file(path: Path) -> None:
    paths = dict.fromkeys([path.absolute(), *recent_files()])
    set_setting("recent", "\n".join(map(str, list(paths)[:_MAX_RECENT])))
