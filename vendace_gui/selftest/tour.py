"""The selftest's tour of the program, on the simulated example."""

from collections.abc import Iterator
from pathlib import Path

from PySide6.QtWidgets import QAbstractButton

from vendace_gui.jobs import run_aside
from vendace_gui.plots.chart_widget import ChartWidget
from vendace_gui.plots.picture import save_chart
from vendace_gui.selftest.driver import Driver
from vendace_gui.shell.about import AboutDialog
from vendace_gui.shell.report_dialog import ReportDialog
from vendace_gui.tabs.lakes.district import District
from vendace_gui.tabs.lakes.lake import LakePage
from vendace_gui.tabs.registry import TABS
from vendace_gui.tabs.results import Results
from vendace_gui.views.view_pane import ViewPane


def tour(driver: Driver, scratch: Path) -> Iterator[str]:
    """Yields the name of each step before taking it."""
    workspace = driver.window.workspace
    for tab in TABS:
        yield tab
        workspace.show_tab(tab)
        for number, page in enumerate(workspace.current.page_names):
            name = f"{tab}-{page}" if number else tab
            yield name
            workspace.show_tab(tab, page)
            _inspect_page(driver, name)
    yield "help"
    _read_help(driver)
    yield "plots"
    _save_plots(driver, scratch)
    yield "report"
    _write_reports(driver)
    yield "sheet"
    _write_sheets(driver)
    yield "project"
    _save_and_open(driver, scratch / "selftest åäö.vendace")
    yield "import"
    _import_workbook(driver, scratch)


def _inspect_page(driver: Driver, name: str) -> None:
    driver.settle()
    tab = driver.window.workspace.current
    for results in (each for each in tab.findChildren(Results) if each.isVisible()):
        for live in results.parts:
            cause = live.error and (dict(live.error.values).get("details") or live.error.text)
            driver.check(live.result is not None, f"{name}: {live.part.analysis} gave no result: {cause}")
        driver.check(all(view.finding for view in results.pane.views), f"{name}: a finding is blank")
    for lakes in (each for each in tab.findChildren(District) if each.isVisible()):
        driver.check(all(row.verdict for row in lakes.model.rows), f"{name}: a lake has no verdict")
    for lake in (each for each in tab.findChildren(LakePage) if each.isVisible()):
        driver.check(lake.summary is not None, f"{name}: {lake.card.decision.text()}")
    driver.screenshot(name)
    for pane in (each for each in tab.findChildren(ViewPane) if each.isVisible()):
        if (page := pane.widget()) and page.height() > pane.height():
            driver.screenshot_tall(f"{name}-whole", page)


def _read_help(driver: Driver) -> None:
    workspace = driver.window.workspace
    workspace.panel.toggle_help()
    driver.settle()
    for tab in TABS:
        workspace.panel.help.show_topic(tab)
        driver.settle()
        driver.check(len(workspace.panel.help.toPlainText()) > 500, f"the help on {tab} is missing")
    workspace.show_tab("mortality", workspace.tab("mortality").page_names[0])
    driver.settle()
    driver.screenshot("help")
    workspace.panel.toggle_lessons()
    driver.settle()
    driver.screenshot("lessons")
    workspace.panel.hide()
    driver.settle()
    about = AboutDialog(driver.window)
    about.open()
    driver.settle()
    driver.screenshot("about", about)
    about.accept()


def _save_plots(driver: Driver, scratch: Path) -> None:
    chart = driver.window.workspace.current.findChildren(ChartWidget)[0].chart
    for path in (scratch / "plot.png", scratch / "plot.svg"):
        driver.settle()
        save_chart(chart, path)
        driver.check(path.stat().st_size > 2000, f"{path.name} is empty")


def _write_reports(driver: Driver) -> None:
    dialog = ReportDialog(driver.window.session, driver.window)
    dialog.open()
    driver.settle()
    driver.screenshot("report", dialog)
    for path in (driver.folder / "report.pdf", driver.folder / "report.xlsx"):
        dialog.write_to(path)
        driver.wait(lambda: not dialog.is_busy, path.name)
        said = dialog.messages.messages
        driver.check(
            [each.code for each in said] == ["saved"], f"{path.name}: {[each.text for each in said]}"
        )
    dialog.accept()


def _write_sheets(driver: Driver) -> None:
    window, path = driver.window, driver.folder / "sheets.pdf"
    project = window.session.project.select(lake=None).change_options("report", layout="meeting")
    window.sheets.writer.start(project, path)
    driver.wait(lambda: not window.sheets.writer.is_busy, path.name)
    driver.check(path.is_file(), "the meeting sheets were not written")


def _save_and_open(driver: Driver, path: Path) -> None:
    session = driver.window.session
    before = session.project
    driver.window.documents.saver.write(path)
    driver.settle()
    driver.window.documents.open_paths([path])
    driver.settle()
    driver.check(session.project is not before and session.project == before, "the saved project differs")


def _write_workbook(path: Path) -> None:
    import xlsxwriter

    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(
            [("lake", "age", "count"), *(("Simulated", age, 320 >> age) for age in (1, 2, 3))]
        ):
            sheet.write_row(number, 0, row)


def _import_workbook(driver: Driver, scratch: Path) -> None:
    path = scratch / "simulated åäö.xlsx"
    run_aside(lambda: _write_workbook(path))
    driver.window.documents.open_paths([path])
    driver.settle()
    driver.screenshot("import")
    accept = driver.window.findChild(QAbstractButton, "import-accept")
    assert accept is not None
    accept.click()
    driver.settle()
    fish = driver.window.session.project.archive.dataset.fish
    driver.check(fish["count"].sum() == 280, "the workbook was not read as written")
