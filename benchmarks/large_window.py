"""The window's longest stalls with 360,000 simulated fish open: `python -m benchmarks.large_window`.

It imports them, saves and opens the project, and looks at every page for all lakes and for one.
"""

import os
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from core.system.pool import sharing_work

if TYPE_CHECKING:
    from vendace_gui.selftest.driver import Driver

# Qt and the analyses are imported inside the functions, since each worker imports this module.

LAKES, FISH = 120, 360_000
MAX_STALL_MS = 100
SECONDS_A_PAGE = 2.0  # a page that takes longer is left while it still works


def write_tables(folder: Path) -> list[Path]:
    import numpy as np

    from benchmarks.season_speed import district

    data, paths = district(LAKES), [folder / "fish.csv", folder / "logbook.csv"]
    fish = data.fish[:FISH].assign(sex=np.random.default_rng(1).choice(["F", "M"], FISH))
    fish[["lake", "date", "age", "sex", "length", "weight"]].to_csv(
        paths[0], index=False, float_format="%.1f"
    )
    data.logbook[["lake", "date", "effort", "catch"]].to_csv(paths[1], index=False, float_format="%.1f")
    return paths


def steps(driver: "Driver", tables: list[Path]) -> Iterator[str]:
    """Yields the name of each step before taking it."""
    from PySide6.QtWidgets import QAbstractButton

    from vendace_gui.tabs.registry import TABS

    def look() -> None:
        until = time.monotonic() + SECONDS_A_PAGE
        for _again in range(2):
            driver.wait(lambda: not workspace.current.is_busy or time.monotonic() > until, "a page")

    window, path = driver.window, driver.folder / "large.vendace"
    session, documents, workspace = window.session, window.documents, window.workspace
    yield "preview"
    documents.open_paths(tables)
    driver.settle()
    yield "import"
    while len(session.project.archive.tables) < len(tables) or session.project.example:
        accept = window.findChild(QAbstractButton, "import-accept")
        assert accept
        accept.click()
        look()
    assert len(session.project.archive.dataset.fish) == FISH
    yield "autosave"
    documents.autosave.save_now()
    driver.wait(lambda: not documents.autosave.runner.is_busy, "the autosave")
    yield "save"
    documents.saver.write(path)
    driver.wait(lambda: not session.has_unsaved_work, "saving")
    yield "open"
    documents.open_paths([path])
    driver.wait(lambda: not documents.runner.is_busy, "opening")
    for scope, lake in (("all lakes", None), ("one lake", "Lake 1")):
        yield f"select {scope}"
        session.select(lake=lake)
        look()
        for tab in TABS:
            yield f"{tab}, {scope}"
            workspace.show_tab(tab)
            look()
            for page in workspace.current.page_names:
                yield f"{tab}: {page}, {scope}"
                workspace.show_tab(tab, page)
                look()
    yield "edit and undo"
    session.change_options("lake", permits=5)
    look()
    session.undo()
    look()


def main() -> int:
    from vendace_gui.selftest.driver import Driver
    from vendace_gui.selftest.gauges import StallGauge
    from vendace_gui.shell.application import start_application
    from vendace_gui.shell.window import MainWindow

    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as folder, sharing_work():
        os.environ["VENDACE_HOME"] = folder
        tables = write_tables(Path(folder))
        start_application()
        window = MainWindow(language="en")
        window.resize(1280, 800)
        window.show()
        driver = Driver(window, Path(folder))
        driver.wait(lambda: window.is_ready, "start-up")
        driver.settle()
        stalls = StallGauge()
        for step in steps(driver, tables):
            stalls.doing = step
        driver.finish()
    longest = sorted(stalls.by_step.items(), key=lambda step: -step[1])
    for step, stall in longest:
        print(f"{stall:5.0f} ms  {step}")
    print(
        f"{sum(stall > MAX_STALL_MS for _, stall in longest)} of {len(longest)} steps over {MAX_STALL_MS} ms"
    )
    print(*driver.failures, sep="\n")
    return int(bool(driver.failures) or longest[0][1] > MAX_STALL_MS)


if __name__ == "__main__":
    sys.exit(main())
