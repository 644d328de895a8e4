"""The pages for a lake with lengths and a logbook only, and natural mortality."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QListWidget, QPushButton, QToolButton

from core.analysis import final
from core.project_file import load_project, save_project
from vendace_gui.export.content import compose
from vendace_gui.plots.chart_widget import ChartWidget
from vendace_gui.tabs.growth import GrowthTab
from vendace_gui.tabs.mortality import MortalityTab

SEINED = "Talvijärvi (sim.)"


@pytest.fixture
def open_page(open_tab, settle, district):
    def show(tab_type, page, lake=SEINED):
        tab = open_tab(tab_type, district.select(lake=lake))
        tab.show_page(page)
        settle(tab)
        return tab

    return show


def finding(tab):
    return tab.content.pane.findings[0].label.text()


def click(tab, name):
    QTest.mouseClick(tab.findChild(QPushButton, name), Qt.MouseButton.LeftButton)


def pixel(tab, chart, x, y):
    across, up = chart.canvas.pixels(np.array([x]), np.array([y]))
    return chart.canvas.viewport().mapTo(tab, QPoint(round(across[0]), round(up[0])))


def test_the_dividing_length_is_dragged_saved_and_put_back(open_page, settle, qtbot, tmp_path):
    tab = open_page(GrowthTab, "length-ages")
    fitted, histogram = finding(tab), tab.content.findChild(ChartWidget)
    start, window = histogram.chart.drag.x, tab.windowHandle()
    qtbot.wait(20)
    QTest.mouseMove(window, pixel(tab, histogram, start, 10))
    QTest.mousePress(window, Qt.MouseButton.LeftButton, pos=pixel(tab, histogram, start, 10))
    for length in (start - 5, start - 10, 100):
        qtbot.wait(20)
        QTest.mouseMove(window, pixel(tab, histogram, length, 10))
    QTest.mouseRelease(window, Qt.MouseButton.LeftButton, pos=pixel(tab, histogram, 100, 10))
    settle(tab)
    fish = tab.session.project.data("length-ages").fish
    share = (fish["length"][fish["year"] == 2025] < 100).mean()
    assert f"under 100 mm, was {100 * share:.0f}\u00a0%" in finding(tab)

    save_project(tab.session.project, tmp_path / "lakes.vendace")
    reopened = load_project(tmp_path / "lakes.vendace").select(lake=None)
    assert reopened.options("cycles").indices.lengths.dividing_in(SEINED) == {2025: 100}
    assert reopened.options("length-ages").dividing_in("Kiirevesi (sim.)") == {}

    QTest.keyClick(histogram, Qt.Key.Key_Right)
    settle(tab)
    assert "under 101 mm" in finding(tab)
    click(tab, "fitted-length")
    settle(tab)
    assert finding(tab) == fitted


def test_a_click_on_a_year_shows_its_lengths(open_page, settle):
    tab = open_page(GrowthTab, "length-ages")
    histogram, shares = tab.content.findChildren(ChartWidget)
    split = tab.content.results["length-ages"].split
    QTest.mouseClick(
        tab.windowHandle(), Qt.MouseButton.LeftButton, pos=pixel(tab, shares, 2017, split.young_share[3])
    )
    settle(tab)
    assert (histogram.chart.title, finding(tab)[:7]) == ("Lengths in 2017", "In 2017")


def test_depletion_follows_the_share_in_the_logbook_and_explains_a_monthly_one(open_page, settle):
    tab = open_page(MortalityTab, "depletion")
    stock = tab.content.results["depletion"].open_season.leslie.stock
    assert f"about {float(f'{stock:.2g}'):,.0f} kg" in finding(tab)
    tab.session.change_options("depletion", logged_share=0.5)
    settle(tab)
    assert tab.content.results["depletion"].open_season.leslie.stock == pytest.approx(2 * stock)
    tab.session.select(lake="Kiirevesi (sim.)")
    settle(tab)
    assert finding(tab) == "The logbook gives no estimate of the stock."
    assert tab.content.pane.views[0].caveats


def test_one_click_takes_m_to_its_uses_and_one_undo_takes_it_back(open_page):
    tab = open_page(MortalityTab, "natural-mortality", "Kiirevesi (sim.)")
    before, middle = tab.session.project, tab.content.results["natural-mortality"].middle
    click(tab, "use-m")
    assert tab.session.options("depletion").m == round(middle, 2)
    assert tab.session.options("lake-fit").mortality_factor > 1
    tab.session.undo()
    assert tab.session.project == before


def test_specialist_pages_fold_away_but_the_one_in_view_stays(open_page, settle):
    tab = open_page(MortalityTab, "removal-ratio")
    pages = tab.findChild(QListWidget, "pages")

    def hidden():
        return {name for row, name in enumerate(tab.page_names) if pages.isRowHidden(row)}

    assert hidden() == {"change-in-ratio", "standing-ratio", "seasonal-ratio", "bias-study"}
    QTest.mouseClick(tab.findChild(QToolButton, "more-pages"), Qt.MouseButton.LeftButton)
    assert hidden() == set()


@pytest.mark.parametrize(
    ("lake", "expected"),
    [(SEINED, ["depletion", "length-ages"]), ("Kiirevesi (sim.)", ["natural-mortality", "removal-ratio"])],
)
def test_a_report_has_the_sections_that_suit_its_lake(district, lake, expected):
    counts = {f"{sex}_{when}": 99 for sex in ("females", "males") for when in ("before", "removed", "after")}
    project = district.select(lake="Kiirevesi (sim.)").change_options("removal-ratio", **counts)
    wanted = {"with_lengths", "with_abundance", "with_natural_mortality"}
    switches = {
        name: name in wanted for name in project.options("report").declared() if name.startswith("with_")
    }
    report = final(compose(project.select(lake=lake).change_options("report", **switches)))
    assert [each.analysis for each in report.findings] == expected
