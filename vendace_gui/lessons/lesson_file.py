"""Reading lesson files, whose format docs/lessons.md describes."""

import tomllib
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from core.analyses import ANALYSES
from core.examples import DEFAULT_EXAMPLE, EXAMPLES
from core.i18n import LANGUAGES
from core.messages import InputError, Message, phrase
from core.project import Project
from core.project_file import is_project_file
from core.system.home import home_folder
from resources import resource_path
from vendace_gui.lessons.lesson import PREVIEW, Choice, Lesson, Step, Text, fault
from vendace_gui.lessons.settings import declaration, one_of, with_options, with_selection
from vendace_gui.lessons.values import Condition, Placeholder, miswritten, placeholders
from vendace_gui.tabs.base import AnalysisTab
from vendace_gui.tabs.registry import TABS, tab_type

FORMAT = 1
_MAX_BYTES = 500_000
_DATA_PAGES = ("overview", "table")
_TEXT = (dict, 'KEY.en = "…"')
_CONDITIONS = 'KEY = ["{mortality.ages} = 1-4"]'
# Each key's type, and how to write it.
_LESSON_KEYS = {"format": (int, "KEY = 1"), "title": _TEXT, "summary": _TEXT, "step": (list, "[[KEY]]")}
_STEP_KEYS = {
    "data": (str, 'KEY = "district"'),
    "add": (str, 'KEY = "logbook.xlsx"'),
    "page": (str, 'KEY = "mortality/total"'),
    "set": (list, 'KEY = ["years=2010-2020"]'),
    "point": (str, 'KEY = "finding"'),
    **dict.fromkeys(("text", "task", "hint", "explain"), _TEXT),
    "goal": (list, _CONDITIONS),
    "answer": (str, 'KEY = "{mortality/cohorts/z:.2f}"'),
    "within": (int | float, "KEY = 0.05"),
    "choice": (list, "[[step.KEY]]"),
}
_CHOICE_KEYS = {"text": _TEXT, "when": (list | bool, _CONDITIONS)}


class LessonLibrary(NamedTuple):
    lessons: tuple[Lesson, ...]
    faults: tuple[Message, ...]


def own_folder() -> Path:
    return home_folder() / "lessons"


def read_library() -> LessonLibrary:
    """The built-in lessons and then the teacher's, each by file name."""
    built_in, own = built_in_lessons(), _read_folder(own_folder())
    return LessonLibrary(built_in.lessons + own.lessons, built_in.faults + own.faults)


@cache  # checking them takes long enough to stall the window
def built_in_lessons() -> LessonLibrary:
    return _read_folder(resource_path("lessons"))


def _read_folder(folder: Path) -> LessonLibrary:
    lessons, faults = [], []
    for path in sorted(folder.glob("[!.]*.[tT][oO][mM][lL]")):
        try:
            lessons.append(read_lesson(path))
        except InputError as error:
            faults.append(error.message)
    return LessonLibrary(tuple(lessons), tuple(faults))


def read_lesson(path: Path) -> Lesson:
    steps: list[Step] = []
    number = None
    try:
        table = _read_toml(path)
        if isinstance(version := table.get("format"), int) and version > FORMAT:
            raise InputError("bad_lesson", "This lesson needs a newer version of Vendace.")
        _check_keys(table, _LESSON_KEYS, needed=("format", "title", "step"))
        one_of(str(version), [str(FORMAT)])
        title, summary = _text(table, "title"), _text(table, "summary")
        for entry in table["step"]:
            number = len(steps) + 1
            steps.append(_step(entry, steps[-1] if steps else None, path.parent))
    except InputError as error:
        raise fault(path, number, error.message) from None
    return Lesson(path, title, summary, tuple(steps))


def _read_toml(path: Path) -> dict[str, Any]:
    cause: object
    try:
        if path.stat().st_size <= _MAX_BYTES:
            return tomllib.loads(path.read_text(encoding="utf-8-sig"))
        cause = phrase("it is too large")
    except UnicodeDecodeError:
        cause = phrase("it is not saved as UTF-8")
    except OSError as error:
        cause = error.strerror
    except (ValueError, RecursionError) as error:
        cause = str(error)
    raise InputError("bad_lesson", "The file cannot be read: {cause}.", cause=cause)


def _check_keys(table: Any, keys: Mapping[str, tuple[Any, str]], needed: Iterable[str]) -> None:
    if not isinstance(table, dict):
        raise miswritten(table, "[[step]], [[step.choice]]")
    for key, value in table.items():
        kind, example = keys[one_of(key, keys)]
        if not isinstance(value, kind):
            raise miswritten(key, example.replace("KEY", key))
    for key in needed:
        if table.get(key) in (None, "", [], {}):
            raise InputError("bad_lesson", "“{key}” is missing.", key=key)


def _step(table: Any, before: Step | None, folder: Path) -> Step:
    _check_keys(table, _STEP_KEYS, needed=["text"] if before else ["text", "page"])
    if "answer" in table and "choice" in table:
        raise InputError("bad_lesson", "A step takes a typed answer or choices, not both.")
    if not table.get("within", 0) >= 0:
        raise miswritten("within", "within = 0.05")
    data = _data(table["data"], folder) if "data" in table else before.data if before else DEFAULT_EXAMPLE
    inherited, added = (before.settings, before.added) if before and before.data == data else ({}, ())
    if "add" in table:
        added = (*added, _table_file("add", _data(table["add"], folder)))
    tab, page = (before.tab, before.page) if before and "page" not in table else _page(table["page"])
    if page == PREVIEW and not added:
        _table_file("data", data)
    step = Step(
        data=data,
        added=added,
        tab=tab,
        page=page,
        settings=_settings(table.get("set", []), inherited),
        point=table.get("point", ""),
        text=_text(table, "text"),
        task=_text(table, "task"),
        hint=_text(table, "hint"),
        explain=_text(table, "explain"),
        goal=_conditions(table.get("goal", [])),
        answer=Placeholder.parse(table["answer"]) if "answer" in table else None,
        within=table.get("within"),
        choices=tuple(map(_choice, table.get("choice", []))),
    )
    if step.choices and not any(choice.when for choice in step.choices):
        raise InputError("bad_lesson", "“{key}” is missing.", key="when")
    for path in step.paths:
        if "/" in path:
            one_of(path.partition("/")[0], ["import", PREVIEW, "truth", "sheet", "meeting", *ANALYSES])
        else:
            declaration(path)
    return step


def _data(name: str, folder: Path) -> str | Path:
    if name in EXAMPLES:
        return name
    for place in (folder, resource_path("examples")):
        if name in (path.name for path in place.iterdir() if path.is_file()):
            return place / name
    raise InputError(
        "bad_lesson",
        "“{name}” is neither a file beside the lesson nor one of the examples: {names}.",
        name=name[:80],
        names=tuple(EXAMPLES),
    )


def _table_file(key: str, data: str | Path) -> Path:
    if isinstance(data, str) or is_project_file(data):
        raise miswritten(key, f'{key} = "samples.xlsx"')
    return data


def _page(text: str) -> tuple[str, str]:
    tab, _slash, page = text.partition("/")
    if tab == "advice":  # the tab whose pages are now under Lakes
        tab, page = "lakes", page or "status"
    kind = tab_type(one_of(tab, TABS))
    pages = [each.name for each in kind.pages] if issubclass(kind, AnalysisTab) else [*_DATA_PAGES, PREVIEW]
    return tab, one_of(page or pages[0], pages)


def _settings(entries: list[Any], inherited: Mapping[str, str]) -> dict[str, str]:
    settings = dict(inherited)
    for entry in entries:
        name, sign, text = str(entry).partition("=")
        if not sign:
            raise miswritten(entry, "mortality.ages=1-4")
        settings[name.strip()] = text.strip()
    with_options(with_selection(Project(), settings), settings)  # refuses what the window would refuse
    return settings


def _text(table: Mapping[str, Any], key: str) -> Text:
    templates = {}
    for code, template in table.get(key, {}).items():
        if not isinstance(template, str):
            raise miswritten(f"{key}.{code}", f'{key}.en = "…"')
        placeholders(template)
        # Lines are wrapped for the file's sake; only an empty line parts paragraphs.
        paragraphs = (
            " ".join(filter(None, map(str.strip, each.split("\n")))) for each in template.split("\n\n")
        )
        templates[one_of(code, LANGUAGES)] = "\n\n".join(filter(None, paragraphs))
    return Text(templates)


def _conditions(entries: list[Any]) -> tuple[Condition, ...]:
    return tuple(Condition.parse(str(entry)) for entry in entries)


def _choice(table: Any) -> Choice:
    _check_keys(table, _CHOICE_KEYS, needed=["text"])
    when = table.get("when") or False
    return Choice(_text(table, "text"), when if isinstance(when, bool) else _conditions(when))
