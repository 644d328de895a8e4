"""How the Harvest tab answers while it works: `python -m benchmarks.harvest_window`."""

import gc
import multiprocessing
import os
import time
from collections.abc import Callable
from itertools import pairwise


def main() -> None:
    # Imported here, since each worker imports this module and must not load Qt.
    from PySide6.QtCore import QEventLoop, QTimer
    from PySide6.QtWidgets import QAbstractButton, QComboBox

    from vendace_gui.jobs import stop_jobs
    from vendace_gui.session import Session
    from vendace_gui.shell.application import start_application
    from vendace_gui.tabs.harvest.tab import HarvestTab
    from vendace_gui.theme import apply_theme

    def report(name: str, begin: Callable[[], object], is_over: Callable[[], bool]) -> None:
        loop, pulse, beats = QEventLoop(), QTimer(interval=5), [time.perf_counter()]
        pulse.timeout.connect(lambda: beats.append(time.perf_counter()))
        pulse.timeout.connect(lambda: loop.quit() if is_over() else None)
        begin()
        pulse.start()
        loop.exec()
        stall = max(later - earlier for earlier, later in pairwise(beats))
        print(f"{name}: {beats[-1] - beats[0]:.2f} s, longest stall {1000 * stall:.0f} ms")

    def button(name: str) -> QAbstractButton:
        found = tab.content.findChild(QAbstractButton, name)
        assert found is not None
        return found

    def is_idle() -> bool:
        return not tab.is_busy

    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    start_application()
    apply_theme("light")
    session = Session()
    tab = HarvestTab(session)
    tab.resize(1093, 540)
    gc.freeze()
    report("Open the tab", tab.show, is_idle)
    for speed in tab.content.findChildren(QComboBox):
        speed.setCurrentIndex(speed.count() - 1)
    report("Play 30 years", button("watch-play").click, lambda: not button("watch-play").isEnabled())
    report("One strategy", lambda: tab.show_page("futures"), is_idle)
    report("Move a slider", lambda: session.change_options("harvest", effort=0.6), is_idle)
    report("Compare rules", lambda: tab.show_page("strategies"), is_idle)
    report("Move λ", lambda: session.change_options("strategies", penalty=0.7), is_idle)
    soon = time.perf_counter() + 2
    report(
        "Start again",
        lambda: session.change_options("strategies", runs=5000),
        lambda: time.perf_counter() > soon,
    )
    report(
        "Stop, until no worker is left", button("stop").click, lambda: not multiprocessing.active_children()
    )
    stop_jobs(tab)


if __name__ == "__main__":
    main()
