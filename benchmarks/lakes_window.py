"""How the Lakes tab answers with 200 lakes: `python -m benchmarks.lakes_window`."""

import gc
import os
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QLineEdit

from benchmarks.season_speed import district
from core.project import Project
from core.system.pool import sharing_work
from core.tables.importing import import_files
from vendace_gui.jobs import stop_jobs
from vendace_gui.selftest.gauges import StallGauge
from vendace_gui.session import Session
from vendace_gui.shell.application import start_application
from vendace_gui.tabs.lakes.district import District
from vendace_gui.tabs.lakes.tab import LakesTab
from vendace_gui.theme import apply_theme

LAKES = 200
_COLUMNS = {
    "fish": ["lake", "date", "age", "length", "weight"],
    "logbook": ["lake", "date", "effort", "catch"],
}


def project() -> Project:
    data = district(LAKES)
    with tempfile.TemporaryDirectory() as folder:
        for kind, columns in _COLUMNS.items():
            data.tables[kind][columns].to_csv(Path(folder, f"{kind}.csv"), index=False, float_format="%.1f")
        return Project(archive=import_files(sorted(Path(folder).iterdir()), {}).prepared())


def main() -> None:
    def report(name: str, begin: Callable[[], object], is_over: Callable[[], object]) -> None:
        loop, poll, start = QEventLoop(), QTimer(interval=5), time.perf_counter()
        poll.timeout.connect(lambda: loop.quit() if is_over() else None)
        stalls.doing = name
        begin()
        poll.start()
        loop.exec()
        print(
            f"{name}: {time.perf_counter() - start:.2f} s, longest stall {stalls.by_step.get(name, 0):.0f} ms"
        )

    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    start_application()
    apply_theme("light")
    session = Session(project())
    print(f"{LAKES} lakes, {len(session.project.archive.dataset.fish):,} fish")
    tab = LakesTab(session)
    tab.resize(1093, 540)
    page, search = tab.findChild(District), tab.findChild(QLineEdit, "find-lake")
    assert page
    assert search
    gc.freeze()
    stalls = StallGauge()
    report("All names and the first verdict", tab.show, lambda: any(row.verdict for row in page.model.rows))
    report("Search", lambda: search.setText("Lake 199"), lambda: len(page.model.rows) == 1)
    report("Open a lake not yet judged", search.returnPressed.emit, lambda: not tab.is_busy)
    search.clear()
    report("Every verdict", lambda: tab.show_page("all"), lambda: all(row.verdict for row in page.model.rows))
    report("Then the other signs", lambda: None, lambda: not tab.is_busy)
    report("One lake's fact", lambda: session.change_options("lake", permits=5), lambda: not tab.is_busy)
    stop_jobs(tab)


if __name__ == "__main__":
    with sharing_work():
        main()
