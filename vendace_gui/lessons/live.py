"""The values that a step names, read from the window as it is now."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from core.analysis import result_json
from core.project import simulated_truth
from core.tables.archive.archive import Archive
from core.tables.model.problems import Why
from vendace_gui.lessons.lesson import PREVIEW
from vendace_gui.lessons.settings import setting_value
from vendace_gui.lessons.values import look_up
from vendace_gui.tabs.base import AnalysisTab
from vendace_gui.tabs.data.tab import DataTab
from vendace_gui.tabs.harvest.player import Player
from vendace_gui.tabs.host import TabHost
from vendace_gui.tabs.lakes.lake import LakePage
from vendace_gui.tabs.results import Results


class LiveValues:
    """Nothing is computed here: a result counts only while the page in view shows it."""

    def __init__(self, host: TabHost) -> None:
        self._host = host
        self._truth = simulated_truth()
        self._converted: dict[str, tuple[object, Any]] = {}  # the source and its JSON, by name

    def read(self, paths: Iterable[str]) -> dict[str, Any]:
        """The value of each path. Paths that have no value at present are left out."""
        values = {}
        for path in paths:
            name, *keys = path.split("/")
            with suppress(LookupError):
                project = self._host.session.project
                values[path] = look_up(self._json(name), keys) if keys else setting_value(project, name)
        return values

    def _json(self, name: str) -> Any:
        project = self._host.session.project
        if name == "truth":
            return (self._truth if project.is_simulated else {})[project.lake or ""]
        if name == "sheet":
            return {"file": (path := self._host.session.sheet_path) and path.name}
        if name == "meeting":
            meetings = project.meetings.get(project.lake or "")
            return max(meetings, key=lambda each: each.year).to_json() if meetings else None
        source = self._source(name)
        if self._converted.get(name, (None,))[0] is not source:
            result = source.summary() if isinstance(source, Archive) else source
            converted = result_json(result)
            self._converted[name] = (
                source,
                _with_held_back(converted) if isinstance(source, Archive) else converted,
            )
        return self._converted[name][1]

    def _source(self, name: str) -> Any:
        tab = self._host.current
        content = tab.content if isinstance(tab, AnalysisTab) else None
        if name == "import":
            return self._host.session.project.archive
        if (
            name == PREVIEW
            and isinstance(tab, DataTab)
            and (shown := tab.preview.shown)
            and shown.preview.archive
        ):
            return shown.preview.archive
        if name == "watch" and isinstance(content, Player):
            return content.watch.result()
        return (content.results if isinstance(content, Results | LakePage) else {})[name]


def _with_held_back(summary: dict[str, Any]) -> dict[str, Any]:
    """Lesson files find a suspicious value by `used=true`, also when it is held back until confirmed."""
    problems = [each | {"used": Why[each["code"].upper()].is_suspicion} for each in summary["problems"]]
    return summary | {"problems": problems}
