"""What every tab gets from the pattern."""

import pytest
from PySide6.QtWidgets import QPushButton

from core.project import Project
from vendace_gui.presenters.view import View
from vendace_gui.tabs import TABS, tab_type
from vendace_gui.tabs.base import AnalysisTab, Page, Part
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


@pytest.mark.parametrize("name", ["mortality", "growth", "cycles", "advice"])
def test_without_data_a_tab_says_what_it_needs_and_offers_the_example(qtbot, open_tab, settle, name):
    tab = open_tab(tab_type(name), Project())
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
    for page in tab.page_names:
        tab.show_page(page)
        settle(tab)
        assert isinstance(tab.content, Results)
        assert all(view.finding for view in tab.content.pane.views)
        assert [
            part.error for part in tab.content.parts if part.error and part.error.code == "unexpected"
        ] == []
