"""The settings of a step, named as on the command line: `lake`, `years` and SET.OPTION."""

from collections.abc import Iterable, Mapping
from typing import Any

from core.analyses import ANALYSES, SHARED_OPTIONS, options_type
from core.dataset import Selection
from core.messages import InputError
from core.options import OptionField
from core.project import Project


def one_of(name: str, names: Iterable[str]) -> str:
    if name not in (known := tuple(names)):
        raise InputError("bad_lesson", "“{name}” is not one of: {names}.", name=name[:80], names=known)
    return name


def declaration(name: str) -> OptionField:
    owner, _dot, option = name.rpartition(".")
    kind = options_type(one_of(owner, [*ANALYSES, *SHARED_OPTIONS])) if owner else Selection
    return kind.declared()[one_of(option, kind.declared())]


def setting_value(project: Project, name: str) -> Any:
    owner, _dot, option = name.rpartition(".")
    return getattr(project.options(owner) if owner else project.selection, option)


def with_selection(project: Project, settings: Mapping[str, str]) -> Project:
    return project.select(**_by_owner(settings).get("", {}))


def with_options(project: Project, settings: Mapping[str, str]) -> Project:
    for owner, changes in _by_owner(settings).items():
        if owner:
            project = project.change_options(owner, **changes)
    return project


def _by_owner(settings: Mapping[str, str]) -> dict[str, dict[str, Any]]:
    changes: dict[str, dict[str, Any]] = {}
    for name, text in settings.items():
        owner, _dot, option = name.rpartition(".")
        changes.setdefault(owner, {})[option] = declaration(name).parse(text)
    return changes
