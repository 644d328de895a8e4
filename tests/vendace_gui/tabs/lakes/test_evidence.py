from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton

from core.project import simulated_truth
from vendace_gui.tabs.harvest.tab import HarvestTab
from vendace_gui.tabs.lakes.tab import LakesTab
from vendace_gui.views.table_widget import TableWidget
from vendace_gui.widgets.editors import Editor


@pytest.fixture
def quick(district):
    return district.change_options("lake-fit", runs=20)


@pytest.fixture
def enter(qtbot):
    def type_in(tab, name, text):
        control = tab.findChild(Editor, name).control
        control.selectAll()
        qtbot.keyClicks(control, text)
        qtbot.keyClick(control, Qt.Key.Key_Return)

    return type_in


def finding(tab):
    return tab.content.pane.findings[0].label.text()


def test_a_rule_can_be_changed_and_a_click_opens_a_lake(open_tab, settle, enter, qtbot):
    tab = open_tab(LakesTab)
    tab.show_page("status")
    settle(tab)
    assert "4 of 6" in finding(tab)
    enter(tab, "status.most_z", "2")
    settle(tab)
    assert "3 of 6" in finding(tab)

    table = tab.content.findChildren(TableWidget)[0]
    cell = table.grid.visualRect(table.grid.model().index(5, 0))
    with qtbot.waitSignal(tab.session.navigation_requested) as asked:
        qtbot.mouseClick(table.grid.viewport(), Qt.MouseButton.LeftButton, pos=cell.center())
    assert asked.args == ["lakes", "lake"]
    tab.show_page("advice")
    settle(tab)
    assert finding(tab).startswith("The data are too weak to advise on")


def test_it_asks_for_the_area_then_advises_and_picks_again_without_simulating(open_tab, settle, enter, quick):
    tab = open_tab(LakesTab, replace(quick, lake_choices={}))
    tab.show_page("advice")
    settle(tab)
    assert tab.content.pane.views[0].caveats[0].code == "no_area"
    enter(tab, "lake-fit.area_km2", "4200")
    settle(tab)
    before = tab.content.results["advice"]
    assert before.rule.effort > 0.5

    enter(tab, "advice.most_effort", "50")
    settle(tab)
    assert tab.content.results["advice"].trials is before.trials
    assert "cutting effort to 50\u00a0% of today's" in finding(tab)


def test_one_action_gives_the_simulator_the_lake_and_marks_today(open_tab, settle, quick, qtbot):
    tab = open_tab(HarvestTab, quick.change_options("strategies", runs=40, levels=3))
    tab.show_page("fit")
    settle(tab)
    with qtbot.waitSignal(tab.session.navigation_requested) as asked:
        qtbot.mouseClick(tab.findChild(QPushButton, "use-fit"), Qt.MouseButton.LeftButton)
    tab.show_page(asked.args[1])
    settle(tab)
    truth, today = simulated_truth()[quick.lake], tab.content.results["strategies"].today
    assert today.criteria.median["yield"] == pytest.approx(truth["catch_kg"] / truth["area_km2"], rel=0.05)
    assert tab.session.options("harvest").strategy[:3] == pytest.approx(today.strategy[:3])
    assert [tab.session.options(name).timeline.years for name in ("harvest", "strategies")] == [60, 60]
    assert f"fitted to {quick.lake}" in tab.content.pane.views[0].caveats[-1].text
    tab.session.undo()
    assert tab.session.options("model") == quick.options("model")
    settle(tab)
