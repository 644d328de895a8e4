import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton

from core.project import Project, example_project
from vendace_gui.tabs.cycles import CyclesTab
from vendace_gui.views.table_widget import TableWidget


@pytest.fixture
def click_row(qtbot):
    def click(tab, key):
        widget = next(one for one in tab.content.findChildren(TableWidget) if key in one.table.keys)
        index = widget.grid.model().index(widget.table.keys.index(key), 0)
        widget.grid.scrollTo(index)
        qtbot.mouseClick(
            widget.grid.viewport(), Qt.MouseButton.LeftButton, pos=widget.grid.visualRect(index).center()
        )

    return click


def finding(tab):
    return tab.content.pane.findings[0].label.text()


def test_a_click_opens_a_published_series(open_tab, settle, click_row, qtbot):
    tab = open_tab(CyclesTab, example_project("finnish-cycles"))
    settle(tab)
    assert "5 of 21 lakes" in finding(tab)
    with qtbot.waitSignal(tab.session.navigation_requested) as asked:
        click_row(tab, ("Onkamo", "recruits"))
    tab.show_page(asked.args[1])
    settle(tab)
    assert finding(tab).startswith("Onkamo: Recruits – A two-year cycle ran for 18 years")


def test_the_button_shows_every_lake_and_a_click_opens_ones_curves(open_tab, settle, click_row, qtbot):
    tab = open_tab(CyclesTab)
    settle(tab)
    assert not tab.content.results["cycles"].stages
    qtbot.mouseClick(tab.findChild(QPushButton, "all-lakes"), Qt.MouseButton.LeftButton)
    settle(tab)
    assert "Taken together" in finding(tab)

    tab.show_page("recruitment")
    settle(tab)
    lake = tab.content.results["recruitment"].lakes[-1].lake
    click_row(tab, lake)
    settle(tab)
    assert tab.content.results["recruitment"].opened.lake == lake


def test_without_data_the_tab_says_what_it_needs_and_offers_the_example(open_tab, settle):
    tab = open_tab(CyclesTab, Project())
    settle(tab)
    assert "needs a yearly series" in tab.content.pane.views[0].caveats[0].text
    assert tab.findChild(QPushButton, "open-example").isVisible()
