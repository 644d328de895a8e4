from PySide6.QtCore import Qt

from core.project import Project
from vendace_gui.plots.chart_widget import ChartWidget
from vendace_gui.tabs.growth import GrowthTab
from vendace_gui.views.table_widget import TableWidget
from vendace_gui.widgets.editors import Editor


def finding(tab):
    return tab.content.pane.findings[0].label.text()


def test_every_page_draws_a_result_for_the_example(open_tab, settle):
    tab = open_tab(GrowthTab)
    for page in tab.page_names:
        tab.show_page(page)
        settle(tab)
        assert tab.content.results, page
        assert tab.content.findChildren(ChartWidget), page


def test_typed_values_alone_give_a_life_table(open_tab, settle, qtbot):
    tab = open_tab(GrowthTab, Project())
    tab.show_page("life-table")
    settle(tab)
    assert "typed L∞, K and t0" in tab.content.pane.views[0].caveats[0].text
    for name, text in {"linf": "152", "k": "0.72", "t0": "-0.3", "survival": "27"}.items():
        control = tab.findChild(Editor, f"life-table.{name}").control
        qtbot.keyClicks(control, text)
        qtbot.keyClick(control, Qt.Key.Key_Return)
    settle(tab)
    assert "0.088\u00a0% of the eggs" in finding(tab)


def test_choosing_a_lake_in_the_comparison_opens_its_life_table(open_tab, settle, qtbot):
    tab = open_tab(GrowthTab)
    tab.show_page("across-lakes")
    settle(tab)
    widget = next(one for one in tab.content.findChildren(TableWidget) if one.table.keys)
    lake, expected = list(tab.content.results["across-lakes"].lakes.items())[2]
    widget.grid.selectRow(2)
    with qtbot.waitSignal(tab.session.navigation_requested) as asked:
        qtbot.keyClick(widget.grid, Qt.Key.Key_Return)
    tab.show_page(asked.args[1])
    settle(tab)
    result = tab.content.results["life-table"]
    assert (result.lake, result.history.prem_s) == (lake, expected.prem_s)
