import csv
from multiprocessing.context import SpawnProcess

import numpy as np
import openpyxl
import psutil
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QAbstractButton, QComboBox

from core.project import Project
from vendace_gui.plots.chart_widget import ChartWidget
from vendace_gui.tabs.harvest.tab import HarvestTab
from vendace_gui.widgets import file_dialogs
from vendace_gui.widgets.editors import Editor

QUICK = {"runs": 20, "horizon": 20, "warmup": 20}


@pytest.fixture
def tab(open_tab, settle):
    project = Project(choices={"harvest": QUICK, "strategies": {**QUICK, "runs": 12, "levels": 5}})
    tab = open_tab(HarvestTab, project)
    tab.session.navigation_requested.connect(lambda _tab, page: tab.show_page(page))
    settle(tab)
    return tab


def button(tab, name):
    return next(each for each in tab.findChildren(QAbstractButton, name) if each.isVisible())


def click(tab, name, times=1):
    for _ in range(times):
        button(tab, name).click()


def slide(tab, option, position):
    tab.findChild(Editor, option).slider.setValue(position)


def finding(tab):
    return tab.content.dashboard.finding.label.text()


def save_to(monkeypatch, path):
    monkeypatch.setattr(file_dialogs, "ask_save_path", lambda *_ignored: path)
    return path


def test_the_lake_plays_pauses_steps_and_restarts(tab, qtbot, settle):
    assert len(tab.content.dashboard.charts) == 6
    click(tab, "watch-month", 3)
    click(tab, "watch-year")
    assert finding(tab).startswith("Year 2, March")
    tab.findChild(QComboBox, "watch-speed").setCurrentText("Fastest")
    click(tab, "watch-play")
    assert button(tab, "watch-play").text() == "Pause"
    qtbot.waitUntil(lambda: not finding(tab).startswith("Year 2,"))
    click(tab, "watch-play")
    paused = finding(tab)
    qtbot.wait(300)
    assert finding(tab) == paused
    assert ", March" in paused
    click(tab, "watch-restart")
    assert "Press Play" in finding(tab)


def test_leaving_the_page_pauses_the_lake(tab, settle):
    click(tab, "watch-play")
    tab.show_page("futures")
    settle(tab)
    tab.show_page("watch")
    assert button(tab, "watch-play").text() == "Play"


def test_the_rule_changes_in_mid_run_but_another_lake_starts_afresh(tab):
    click(tab, "watch-year")
    click(tab, "watch-fail")
    assert not button(tab, "watch-fail").isEnabled()
    slide(tab, "watch.effort", 0)
    click(tab, "watch-year")
    result = tab.content.watch.result()
    assert (result.history.effort[:, 0] > 0).tolist() == [True, False]
    assert result.failed_years == (2,)
    slide(tab, "model.sigma", 60)
    assert "Press Play" in finding(tab)


def test_the_class_exercise_ends_in_a_score_that_can_be_saved(tab, settle, monkeypatch, tmp_path):
    click(tab, "watch-exercise")
    click(tab, "watch-year", 19)
    assert not tab.content.dashboard.table.isVisible()
    click(tab, "watch-year")
    settle(tab)
    own = next(each for each in tab.content.watch.result().standings if each.rule is None)
    assert finding(tab).startswith(f"Your score is {own.score:.1f}")
    assert tab.content.dashboard.table.isVisible()
    assert not button(tab, "watch-play").isEnabled()
    path = save_to(monkeypatch, tmp_path / "score.xlsx")
    click(tab, "watch-export")
    row = next(row for row in openpyxl.load_workbook(path).active.values if row[0] == "You")
    assert row[1] == pytest.approx(own.score)


def test_a_rebuilt_tab_goes_on_with_the_run(tab, open_tab, settle):
    assert tab.save_state().watch is None
    click(tab, "watch-exercise")
    click(tab, "watch-year", 3)
    rebuilt = open_tab(HarvestTab, tab.session.project)
    rebuilt.restore_state(tab.save_state())
    click(rebuilt, "watch-month")
    settle(rebuilt)
    assert finding(rebuilt).startswith("Year 4, January")


def test_the_futures_follow_the_sliders_and_keep_their_pins(tab, settle):
    tab.show_page("futures")
    settle(tab)
    before = tab.content.results["harvest"].criteria
    click(tab, "pin", 2)
    slide(tab, "harvest.effort", 20)
    settle(tab)
    result = tab.content.results["harvest"]
    assert result.criteria.median["revenue"] < before.median["revenue"]
    assert [pin.outcome.criteria(0.5) for pin in result.pinned] == [before]
    assert f"earns {result.criteria.median['revenue']:.0f} " in tab.content.pane.findings[0].label.text()
    click(tab, "clear-pins")
    settle(tab)
    assert tab.content.results["harvest"].pinned == ()


def test_lambda_and_the_risk_limit_pick_again_without_running_again(tab, settle):
    tab.show_page("strategies")
    settle(tab)
    first = tab.content.results["strategies"]
    slide(tab, "strategies.penalty", 0)
    slide(tab, "strategies.max_risk", 100)
    settle(tab)
    second = tab.content.results["strategies"]
    assert second.outcomes is first.outcomes
    assert second.best.criteria.median["revenue"] > first.best.criteria.median["revenue"]
    assert f"a = {second.best.strategy.a:g}," in tab.content.pane.findings[0].label.text()


def test_clicking_a_point_opens_its_futures_with_the_same_numbers(tab, settle, qtbot):
    tab.show_page("strategies")
    settle(tab)
    best = tab.content.results["strategies"].best
    canvas = tab.content.findChildren(ChartWidget)[0].canvas
    x, y = canvas.pixels(*(np.array(best.criteria.median[name]) for name in ("revenue", "objective")))
    qtbot.mouseClick(canvas.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(round(x), round(y)))
    settle(tab)
    assert tab.page_name == "futures"
    assert tab.content.results["harvest"].criteria == best.criteria


def test_the_comparison_exports_every_strategy(tab, settle, monkeypatch, tmp_path):
    tab.show_page("strategies")
    settle(tab)
    path = save_to(monkeypatch, tmp_path / "strategies.csv")
    click(tab, "export")
    rows = [row for row in csv.reader(path.read_text(encoding="utf-8-sig").splitlines()) if len(row) > 15]
    last = tab.content.results["strategies"].curves[-1].points[-1]
    assert len(rows) == 1 + 45
    assert list(map(float, rows[-1][:4])) == pytest.approx(
        [*last.strategy[:3], last.criteria.median["revenue"]]
    )


def start_long_comparison(tab, qtbot, worker_processes):
    tab.session.change_options("strategies", runs=20_000, horizon=100, workers=2)
    tab.show_page("strategies")
    qtbot.waitUntil(
        lambda: len(worker_processes()) == 2 and bool(tab.content.pane.views[0].blocks), timeout=60_000
    )


@pytest.fixture
def worker_processes(monkeypatch):
    """Gives those now running. They are noted as they start: multiprocessing's list is the job thread's."""
    started, start = [], SpawnProcess.start

    def start_and_note(process):
        start(process)
        started.append(psutil.Process(process.pid))

    monkeypatch.setattr(SpawnProcess, "start", start_and_note)
    return lambda: [each for each in started if each.is_running()]


def test_stop_keeps_the_picture_and_ends_the_workers(tab, qtbot, worker_processes):
    start_long_comparison(tab, qtbot, worker_processes)
    tab.content.findChild(QAbstractButton, "stop").click()
    qtbot.waitUntil(lambda: not worker_processes())
    view = tab.content.pane.views[0]
    assert view.caveats[0].code == "stopped"
    assert view.blocks


def test_after_a_worker_dies_the_tab_says_so_and_runs_again(tab, qtbot, settle, worker_processes):
    start_long_comparison(tab, qtbot, worker_processes)
    worker_processes()[0].kill()
    settle(tab)
    assert [each.code for each in tab.content.pane.views[0].caveats] == ["worker_died"]
    assert button(tab, "run-again").isEnabled()
    tab.session.change_options("strategies", runs=10)
    settle(tab)
    assert tab.content.results["strategies"].runs == 10
