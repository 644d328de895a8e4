import json
import re
from dataclasses import replace

import pytest
import xlsxwriter
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractButton, QComboBox, QLabel, QLineEdit, QWidget

from benchmarks.lakes.population import Lake
from benchmarks.lakes.records import records
from core.options import Span
from core.project import Project
from core.project_file import save_project
from vendace_gui.cli import main
from vendace_gui.presenters.season.wording import rounded
from vendace_gui.settings import remember_file
from vendace_gui.tabs.data.type_in import TypeIn
from vendace_gui.tabs.lakes import district as district_page
from vendace_gui.tabs.lakes.tab import LakesTab
from vendace_gui.widgets.editors import Editor

LEFT = Qt.MouseButton.LeftButton


def squeezed(text):
    return re.sub(r"\s", "", text)


def words_on(widget):
    return " ".join(label.text() for label in widget.findChildren(QLabel) if label.isVisible())


@pytest.fixture
def home(open_tab, settle):
    def show(project=None, page="all"):
        tab = open_tab(LakesTab, project)
        tab.session.navigation_requested.connect(lambda _tab, name: tab.show_page(name))
        tab.show_page(page)
        settle(tab)
        return tab

    return show


@pytest.fixture
def office_workbook(tmp_path):
    """A simulated lake as a Finnish office keeps it: a sheet each for the fish and the logbook."""
    data, path = records(Lake.on_file(700)), tmp_path / "Muikkujärvi.xlsx"
    sheets = {
        "Näytteet": (
            ["Järvi", "Pvm", "Ikä", "Pituus mm", "Paino g"],
            data.fish[["date", "age", "length", "weight"]],
        ),
        "Kirjanpito": (
            ["Järvi", "Pvm", "Tunnit", "Saalis kg"],
            data.logbook[["date", "effort", "catch"]].round({"effort": 1, "catch": 0}),
        ),
    }
    with xlsxwriter.Workbook(path) as book:
        for name, (header, rows) in sheets.items():
            sheet = book.add_worksheet(name)
            sheet.write(0, 0, "Muikkuseuranta (simuloitu)")
            sheet.write_row(2, 0, header)
            for number, (day, *values) in enumerate(rows.itertuples(index=False), 3):
                sheet.write_row(number, 0, ["Muikkujärvi", f"{day:%d.%m.%Y}", *values])
    return path


def test_from_an_empty_program_to_a_saved_sheet_with_the_same_numbers_everywhere(
    qtbot, open_window, choose_file, office_workbook, tmp_path, capsys
):
    driver = open_window()
    window, actions = driver.window, []

    def click(name, *, file=None):
        if file:
            choose_file(file)
        control = next(each for each in window.findChildren(QAbstractButton, name) if each.isVisible())
        qtbot.mouseClick(control, LEFT)
        actions.extend([name, "choose a file"] if file else [name])
        driver.settle()

    click("welcome-open", file=office_workbook)
    click("import-accept")
    if window.workspace.tab_name != "lakes":
        qtbot.mouseClick(window.workspace.bar, LEFT, pos=window.workspace.bar.tabRect(0).center())
        actions.append("Lakes")
        driver.settle()
    click("meeting-sheet", file=tmp_path / "sheet.pdf")
    driver.wait(lambda: not window.sheets.writer.is_busy, "the sheet")
    assert len(actions) <= 6

    assert main(["run", "season", str(office_workbook)]) == 0
    season = json.loads(capsys.readouterr().out)
    (sheet,) = PdfReader(tmp_path / "sheet.pdf").pages
    expected = [
        f"{season['state']} stock",
        f"{season['spawners']['value']:.0%} of usual",
        f"{season['effort']:,.3g} hours",
        f"under {rounded(season['closing_rate'])} kg an hour",
        f"about {rounded(season['catch_kg']['value'])} kg",
        season["reasons"][-1]["text"],
    ]
    for text in (sheet.extract_text(), words_on(window.workspace.current.content)):
        assert [each for each in expected if squeezed(each).lower() not in squeezed(text).lower()] == []


def test_the_worst_lake_is_first_and_a_click_opens_it(qtbot, home, settle):
    tab = home()
    rows, view = tab.content.model.rows, tab.content.list
    assert [(row.lake, row.state) for row in rows[:3]] == [
        ("Suruselkä (sim.)", "critical"),
        ("Talvijärvi (sim.)", "weak"),
        ("Utkantsträsk (sim.)", "unknown"),
    ]
    assert "old data" in rows[2].signs
    assert "two-year cycle" in next(row for row in rows if row.lake.startswith("Gung")).signs
    qtbot.mouseClick(view.viewport(), LEFT, pos=view.visualRect(view.model().index(0)).center())
    settle(tab)
    assert tab.content.card.decision.text() == rows[0].decision
    qtbot.mouseClick(tab.findChild(QAbstractButton, "all-lakes"), LEFT)
    assert tab.page_name == "all"


def test_a_search_narrows_the_list_and_enter_opens_the_match(qtbot, home):
    tab = home()
    search = tab.findChild(QLineEdit, "find-lake")
    qtbot.keyClicks(search, "kIIre")
    assert [row.lake for row in tab.content.model.rows] == ["Kiirevesi (sim.)"]
    qtbot.keyClick(search, Qt.Key.Key_Return)
    assert (tab.page_name, tab.session.project.lake) == ("lake", "Kiirevesi (sim.)")


def test_one_lakes_fact_redoes_that_lake_alone(home, settle, monkeypatch):
    tab, redone, original = home(), [], district_page.quick_seasons
    monkeypatch.setattr(
        district_page,
        "quick_seasons",
        lambda project, lakes: redone.extend(lakes) or original(project, lakes),
    )
    tab.session.change_options("lake", permits=10)
    settle(tab)
    assert redone == [tab.session.project.lake]
    assert sum("permits" in row.decision for row in tab.content.model.rows) == 1


def test_facts_are_typed_on_the_page_and_belong_to_the_lake(qtbot, home, settle, district):
    tab = home(replace(district, lake_choices={}), "lake")
    for name, text in (("lake.permits", "20"), ("stock.area_km2", "3100"), ("lake.own_ages", "2-5")):
        control = tab.findChild(Editor, name).control
        qtbot.keyClicks(control, text)
        qtbot.keyClick(control, Qt.Key.Key_Return)
    tab.findChild(Editor, "season.stance").control.setCurrentIndex(0)
    settle(tab)
    season = tab.content.results["season"]
    assert (season.options.stance, tab.session.options("lake-fit").area_km2) == ("careful", 31)
    assert f"Allow {season.permits.proposed} permits" in tab.content.card.decision.text()
    assert "3,100 ha" in words_on(tab.content)
    tab.session.select(lake="Kiirevesi (sim.)")
    settle(tab)
    assert tab.findChild(Editor, "lake.permits").control.text() == ""


@pytest.mark.parametrize(
    ("figure", "page"), [("spawners", "stock"), ("young", "year-classes"), ("mortality", "pressure")]
)
def test_a_figure_leads_to_a_page_that_gives_the_same_number(qtbot, home, settle, figure, page):
    tab = home(page="lake")
    card = tab.findChild(QWidget, f"figure-{figure}")
    number = re.search(r"\d+\s%", f"{card.value.text()} {card.detail.text()}")[0]
    qtbot.mouseClick(card, LEFT)
    settle(tab)
    assert tab.page_name == page
    assert number in tab.content.pane.views[0].finding


def test_a_decision_is_shown_next_year_beside_the_forecast_and_the_outcome(qtbot, home, settle, district):
    tab = home(district.select(years=Span(2006, 2024)), "lake")
    forecast = tab.content.results["stock"].forecast.spawners.value
    tab.findChild(QComboBox, "meeting-decided").setCurrentIndex(2)
    qtbot.keyClicks(tab.findChild(QLineEdit, "meeting-remark"), "<b>9</b> permits")
    qtbot.mouseClick(tab.findChild(QAbstractButton, "meeting-keep"), LEFT)
    settle(tab)
    assert tab.content.meetings.table.table.rows[0][-1] == "Not yet known"

    tab.session.select(years=None)
    settle(tab)
    ((season, _proposed, decided, then, now),) = tab.content.meetings.table.table.rows
    assert (season, decided) == ("2025", "Fish less\n<b>9</b> permits")
    assert f"{forecast:.0%}" in squeezed(then)
    assert f"{tab.content.results['stock'].present.spawners.value:.0%}" in squeezed(now)
    tab.session.undo()
    assert tab.session.project.meetings == {}


def test_an_empty_program_offers_three_ways_in(home):
    tab = home(Project())
    assert "No data are open" in words_on(tab.content)
    assert all(
        tab.content.findChild(QAbstractButton, f"welcome-{each}").isVisible()
        for each in ("open", "type-in", "lessons")
    )


def test_typed_fish_are_imported_and_survive_a_cancelled_preview(qtbot, open_window):
    driver = open_window()
    window = driver.window
    qtbot.mouseClick(window.findChild(QAbstractButton, "welcome-type-in"), LEFT)
    typing = window.findChild(TypeIn)
    qtbot.keyClicks(typing.lake, "Puula")
    for length in ("112", "131,5", "140"):
        qtbot.keyClick(typing.grid, length[0])
        editor = typing.grid.findChildren(QLineEdit)[-1]
        qtbot.keyClicks(editor, length[1:])
        qtbot.keyClick(editor, Qt.Key.Key_Return)
        qtbot.wait(5)
    for answer in ("import-cancel", "import-accept"):
        assert typing.grid.typed == [[length, "", "", ""] for length in ("112", "131,5", "140")]
        typing.findChild(QAbstractButton, "typed-done").click()
        driver.settle()
        window.findChild(QAbstractButton, answer).click()
        driver.settle()
    fish = window.session.project.archive.dataset.fish
    assert (fish["length"].tolist(), set(fish["lake"]), typing.grid.typed) == (
        [112, 131.5, 140],
        {"Puula"},
        [],
    )


def test_the_window_opens_on_the_last_project(open_window, district, tmp_path):
    save_project(district.change_options("lake", permits=7), tmp_path / "mine.vendace")
    remember_file(tmp_path / "mine.vendace")
    window = open_window().window
    assert (window.session.path.name, window.workspace.tab_name) == ("mine.vendace", "lakes")


def test_a_noted_decision_is_confirmed_in_view_until_it_is_changed(qtbot, home, settle):
    tab = home(page="lake")
    tab.resize(1093, 500)
    qtbot.waitUntil(lambda: tab.content.meetings.visibleRegion().isEmpty())
    remark, mark = tab.findChild(QLineEdit, "meeting-remark"), tab.findChild(QLabel, "meeting-noted")
    qtbot.keyClicks(remark, "9 permits")
    assert not mark.isVisible()
    qtbot.keyClick(remark, Qt.Key.Key_Return)
    settle(tab)
    rows = tab.content.meetings.table.grid.viewport()
    assert mark.isVisible()
    qtbot.waitUntil(lambda: rows.visibleRegion().boundingRect() == rows.rect())
    qtbot.keyClicks(remark, ", no trawls")
    assert not mark.isVisible()


def test_a_page_that_lacks_data_offers_to_add_them(qtbot, home):
    tab = home(Project(), "stock")
    with qtbot.waitSignal(tab.session.command_requested) as asked:
        qtbot.mouseClick(tab.findChild(QAbstractButton, "add-data"), LEFT)
    assert asked.args == ["add"]
    assert tab.findChild(QAbstractButton, "add-data").isVisible()
    assert not home(page="stock").findChild(QAbstractButton, "add-data").isVisible()


def test_a_page_of_one_lake_offers_the_lakes_to_choose_from(home, settle, district):
    tab = home(district.select(lake=None), "stock")
    choose = tab.findChild(QAbstractButton, "choose-lake")
    assert choose.isVisible()
    choose.menu().popup(choose.pos())
    next(each for each in choose.menu().actions() if each.text() == "Kiirevesi (sim.)").trigger()
    choose.menu().close()
    settle(tab)
    assert tab.content.results["stock"].lake == "Kiirevesi (sim.)"
    assert not choose.isVisible()
