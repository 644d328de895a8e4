import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QPushButton

from core.options import Span
from core.project import Project, example_project
from core.tables.importing import import_files
from vendace_gui.plots.chart_widget import ChartWidget
from vendace_gui.tabs.mortality import MortalityTab
from vendace_gui.views.table_widget import TableWidget
from vendace_gui.widgets.editors import Editor


@pytest.fixture
def open_text(open_tab, settle, tmp_path):
    def show(text):
        path = tmp_path / "fish.csv"
        path.write_text(text, encoding="utf-8")
        tab = open_tab(MortalityTab, Project(archive=import_files([path], {})))
        settle(tab)
        return tab

    return show


def findings(tab):
    return [finding.label.text().replace("\u00a0", " ") for finding in tab.content.pane.findings]


def messages(tab):
    return " ".join(message.text for view in tab.content.pane.views for message in view.caveats)


def type_into(qtbot, tab, option, text):
    control = tab.findChild(Editor, option).control
    control.selectAll()
    qtbot.keyClicks(control, text)
    qtbot.keyClick(control, Qt.Key.Key_Return)


def test_the_first_page_gives_the_two_answers_that_the_core_gives(open_tab, settle, district):
    tab = open_tab(MortalityTab)
    settle(tab)
    z, d = district.run("mortality").fit.leading, district.run("sex-mortality").logistic
    for text, estimate in zip(findings(tab), (z, d), strict=True):
        assert f"{estimate.value:.2f} (95 % interval {estimate.ci[0]:.2f}–{estimate.ci[1]:.2f})" in text


@pytest.mark.parametrize("all_lakes", [False, True])
def test_every_page_draws_a_result(open_tab, settle, district, all_lakes):
    quick = district.change_options("bias-study", runs=10, sigma=(1.0,))
    quick = quick.change_options("sample-plan", runs=100)
    counts = {f"{sex}_{when}": 100 for sex in ("females", "males") for when in ("before", "removed", "after")}
    quick = (quick.select(lake=None) if all_lakes else quick).change_options("removal-ratio", **counts)
    tab = open_tab(MortalityTab, quick)
    slow = ("sample-plan", "bias-study") if all_lakes else ()
    for page in (name for name in tab.page_names if name not in slow):
        tab.show_page(page)
        settle(tab)
        assert tab.content.results, page
        assert tab.content.findChildren(ChartWidget), page


def test_dragging_the_range_changes_z(open_text, settle, qtbot):
    tab = open_text("age,catch\n1,93\n2,112\n3,45\n4,58\n5,12\n6,8\n")
    assert "aged 2–6" in findings(tab)[0]
    canvas = tab.content.findChild(ChartWidget).canvas

    def pixel(age):
        across, up = canvas.pixels(np.array([age]), np.log10([30.0]))
        return canvas.viewport().mapTo(tab, QPoint(round(across[0]), round(up[0])))

    qtbot.wait(20)
    QTest.mouseMove(tab.windowHandle(), pixel(1.5))
    QTest.mousePress(tab.windowHandle(), Qt.MouseButton.LeftButton, pos=pixel(1.5))
    for age in (2.0, 2.4, 2.6):
        qtbot.wait(20)
        QTest.mouseMove(tab.windowHandle(), pixel(age))
    QTest.mouseRelease(tab.windowHandle(), Qt.MouseButton.LeftButton, pos=pixel(2.6))
    settle(tab)
    assert tab.session.options("mortality").ages == Span(3, 6)
    assert "aged 3–6" in findings(tab)[0]


def test_a_warning_comes_and_goes_with_the_range(open_text, settle, qtbot):
    tab = open_text("age,catch\n1,10\n2,20\n3,80\n4,40\n5,20\n")
    for ages, warns in (("1-3", True), ("3-5", False)):
        type_into(qtbot, tab, "mortality.ages", ages)
        settle(tab)
        assert ("does not fall with age" in messages(tab)) == warns


@pytest.mark.parametrize(
    ("text", "missing", "has_z"),
    [
        ("age,count\n1,80\n2,40\n3,20\n", "both an age and a sex", True),
        ("age,sex,count\n1,female,80\n2,female,40\n3,female,20\n", "of one sex", True),
        ("age,sex,count\n1,female,8\n1,male,7\n2,female,3\n2,male,2\n3,female,1\n", "Only 21 fish", True),
        ("age,sex,count\n1,female,80\n1,male,70\n", "at least two ages", False),
    ],
)
def test_thin_data_are_explained_and_the_rest_is_shown(open_text, text, missing, has_z):
    tab = open_text(text)
    assert missing in messages(tab)
    assert ("total mortality Z is" in findings(tab)[0]) == has_z
    assert tab.content.findChildren(ChartWidget)


def test_choosing_a_lake_in_the_table_selects_it(open_tab, settle, qtbot, district):
    tab = open_tab(MortalityTab, district.select(lake=None))
    settle(tab)
    widget = next(one for one in tab.content.findChildren(TableWidget) if one.table.keys)
    lake = widget.table.keys[2]
    widget.grid.selectRow(2)
    qtbot.keyClick(widget.grid, Qt.Key.Key_Return)
    settle(tab)
    assert tab.session.project.lake == lake


def test_the_key_can_be_carried_to_total_mortality(open_tab, settle, qtbot):
    tab = open_tab(MortalityTab)
    tab.show_page("age-key")
    type_into(qtbot, tab, "age-key.key_width", "5")
    settle(tab)
    with qtbot.waitSignal(tab.session.navigation_requested) as asked:
        qtbot.mouseClick(tab.findChild(QPushButton, "use-key"), Qt.MouseButton.LeftButton)
    tab.show_page(asked.args[1])
    settle(tab)
    assert tab.session.options("mortality").key_width == 5
    assert "An age-length key expands" in messages(tab)


@pytest.mark.parametrize(
    ("example", "page", "figure"),
    [("jarvi", "sexes", "D is 0.42"), ("lumpfish", "change-in-ratio", "is 0.90")],
)
def test_the_published_examples_show_the_published_figures(open_tab, settle, example, page, figure):
    tab = open_tab(MortalityTab, example_project(example))
    tab.show_page(page)
    settle(tab)
    assert figure in findings(tab)[0]
