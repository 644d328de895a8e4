"""What every tab gets from the pattern."""

import threading

import pytest
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QPushButton

from core.project import Project
from vendace_gui.presenters.view import Paragraph, View
from vendace_gui.tabs.base import AnalysisTab, Page, Part
from vendace_gui.tabs.registry import TABS, tab_type
from vendace_gui.tabs.results import Results


def revenue(result):
    return View(f"<b>{result.as_json()['criteria']['revenue']}</b>")


class OnePart(AnalysisTab):
    pages = (Page("futures", "Futures", [Part("harvest", revenue)]),)


def test_the_page_follows_its_options_and_shows_text_as_it_is(open_tab, settle, district):
    tab = open_tab(OnePart, district.change_options("harvest", runs=10))
    tab.session.change_options("harvest", b=1)
    settle(tab)
    label = tab.content.pane.findings[0].label
    assert label.text() == revenue(tab.session.project.run("harvest")).finding
    assert label.textFormat() == label.textFormat().PlainText


def test_another_tabs_option_reruns_nothing(qtbot, open_tab, settle, district):
    tab = open_tab(OnePart, district.change_options("harvest", runs=10))
    settle(tab)
    with qtbot.assertNotEmitted(tab.content.parts[0].runner.started):
        tab.session.change_options("mortality", unit="none")
        settle(tab)


def test_a_stopped_run_says_so_and_can_run_again(qtbot, open_tab, district):
    tab = open_tab(OnePart, district.change_options("harvest", runs=50_000, workers=1))
    stop = tab.findChild(QPushButton, "stop")
    qtbot.waitUntil(stop.isVisible)
    stop.click()
    assert tab.content.pane.views[0].caveats[0].code == "stopped"
    tab.findChild(QPushButton, "run-again").click()
    assert tab.content.parts[0].runner.is_busy


@pytest.mark.parametrize("name", ["mortality", "growth", "cycles", "lakes/stock", "lakes/status"])
def test_without_data_a_tab_says_what_it_needs_and_offers_the_example(qtbot, open_tab, settle, name):
    name, _slash, page = name.partition("/")
    tab = open_tab(tab_type(name), Project())
    tab.show_page(page or tab.page_name)
    settle(tab)
    assert all(part.error.lacks_data for part in tab.content.parts)
    offer = tab.content.findChild(QPushButton, "open-example")
    assert offer.isVisible()
    with qtbot.waitSignal(tab.session.example_requested):
        offer.click()


@pytest.mark.parametrize("name", [name for name in TABS if name not in ("data", "harvest")])
@pytest.mark.parametrize("lake", [None, -1], ids=["all lakes", "the lake with too little data"])
def test_no_page_is_blank_or_breaks(open_tab, settle, district, name, lake):
    tab = open_tab(tab_type(name), district.select(lake=lake and district.archive.dataset.lakes[lake]))
    for page in (each.name for each in tab.pages if each.parts):
        tab.show_page(page)
        settle(tab)
        assert isinstance(tab.content, Results)
        assert all(view.finding for view in tab.content.pane.views)
        assert [
            part.error for part in tab.content.parts if part.error and part.error.code == "unexpected"
        ] == []


def test_one_lakes_result_is_neither_left_standing_nor_exported_under_another(
    qtbot, open_tab, settle, district
):
    may_go_on = threading.Event()

    def slowly(result):
        may_go_on.wait(60)
        return View("Z", blocks=[Paragraph(str(result.as_json()))])

    class Slow(AnalysisTab):
        pages = (Page("z", "Z", [Part("mortality", slowly)]),)

    may_go_on.set()
    settle(tab := open_tab(Slow))
    export = tab.findChild(QPushButton, "export")
    assert export.isEnabled()
    may_go_on.clear()
    tab.session.select(lake=district.archive.dataset.lakes[1])
    qtbot.waitUntil(lambda: not tab.content.pane.views[0].finding)
    assert not export.isEnabled()
    may_go_on.set()
    settle(tab)
    assert export.isEnabled()


def test_a_simulation_does_not_start_again_for_another_lake(qtbot, open_tab, settle, district):
    settle(tab := open_tab(OnePart, district.change_options("harvest", runs=10)))
    with qtbot.assertNotEmitted(tab.content.parts[0].runner.started):
        tab.session.select(lake=None)
        settle(tab)


def test_saved_plots_and_tables_name_their_lake_and_say_simulated(
    open_tab, settle, district, choose_file, tmp_path
):
    settle(tab := open_tab(tab_type("mortality"), district.select(years=(2010, 2020))))
    choose_file(tmp_path / "plot.svg", tmp_path / "tables.csv")
    tab.findChild(QAction, "save-plot").trigger()
    tab.findChild(QPushButton, "export").click()
    for name in ("plot.svg", "tables.csv"):
        assert f"{district.lake} · 2010–2020 · Simulated data" in (tmp_path / name).read_text(
            encoding="utf-8"
        )


@pytest.mark.parametrize("lake", [None, 0], ids=["no lake chosen", "no area typed"])
def test_no_remedy_is_offered_that_cannot_help(open_tab, settle, district, lake):
    own = Project(archive=district.archive).select(lake=None if lake is None else district.lake)
    tab = open_tab(tab_type("lakes"), own)
    tab.show_page("advice")
    settle(tab)
    assert tab.content.parts[0].error
    offered = [each.objectName() for each in tab.content.findChildren(QPushButton) if each.isVisible()]
    assert offered == (["choose-lake"] if lake is None else [])


def test_an_exported_csv_keeps_the_caveats(open_tab, settle, choose_file, tmp_path):
    settle(tab := open_tab(tab_type("mortality")))
    choose_file(tmp_path / "tables.csv")
    tab.findChild(QPushButton, "export").click()
    assert tab.content.pane.views[0].caveats[0].text in (tmp_path / "tables.csv").read_text(encoding="utf-8")


def test_a_page_that_comes_back_never_shows_another_lakes_result(open_tab, settle, district):
    tab = open_tab(tab_type("growth"), district)
    first, second = tab.page_names[:2]
    settle(tab)
    before = tab.content.pane.views[0].finding
    tab.show_page(second)
    tab.session.select(lake=district.archive.dataset.lakes[1])
    tab.show_page(first)
    assert before
    assert tab.content.pane.views[0].finding == ""
    tab.session.select(lake=district.lake)
    settle(tab)
    assert tab.content.pane.views[0].finding == before
