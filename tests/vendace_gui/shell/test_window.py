import multiprocessing
import sys

import pandas as pd
import psutil
import pytest
from PySide6.QtCore import QMimeData, QObject, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QAction, QDropEvent, QGuiApplication
from PySide6.QtWidgets import QAbstractButton, QComboBox, QListView, QMenu, QPushButton

from core.analysis import result_json
from core.i18n import language
from core.options import Span
from core.project_file import load_project
from vendace_gui.errors import log_path
from vendace_gui.shell.autosave import orphans
from vendace_gui.shell.help import HelpBrowser
from vendace_gui.theme import look
from vendace_gui.widgets.editors import Editor
from vendace_gui.widgets.form import OptionsForm


def choose(driver, name):
    driver.window.menuBar().findChild(QAction, f"menu:{name}").trigger()
    driver.settle()


def accept_import(driver):
    driver.settle()
    driver.window.findChild(QAbstractButton, "import-accept").click()
    driver.settle()


def shown(driver, tab):
    driver.window.workspace.show_tab(tab)
    driver.settle()
    return driver.window.workspace.current.content


def test_a_newcomer_sees_results_labelled_simulated(open_window):
    window = open_window().window
    assert all(row.verdict and row.decision for row in window.workspace.current.content.model.rows)
    assert window.findChild(object, "origin").text() == "Simulated data"
    assert window.minimumSizeHint().width() <= 1093


def test_the_tabs_follow_the_selector(open_window):
    driver = open_window()
    driver.window.findChild(QComboBox, "lake").setCurrentIndex(3)
    driver.window.findChild(QComboBox, "first-year").setCurrentIndex(5)
    project = driver.window.session.project
    data = project.archive.dataset
    assert (project.lake, project.selection.years) == (data.lakes[2], (data.years.first + 5, data.years.last))
    on_screen = shown(driver, "mortality").results["mortality"]
    assert result_json(on_screen) == result_json(project.run("mortality"))


def test_a_dropped_file_of_real_data_gives_the_published_mortality(open_window, shared):
    driver = open_window()
    files = QMimeData()
    files.setUrls([QUrl.fromLocalFile(shared / "data" / "BrookTroutTH.csv")])
    keys = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    driver.window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, files, *keys))
    accept_import(driver)
    driver.window.session.change_options("mortality", ages=Span(2, 6))
    result = shown(driver, "mortality").results["mortality"].as_json()
    assert result["regression"]["z"] == pytest.approx(0.6600, abs=5e-5)
    assert result["chapman_robson"]["z"] == pytest.approx(0.7018, abs=5e-5)


def test_a_project_is_saved_listed_as_recent_and_opened_again(open_window, choose_file, tmp_path):
    driver = open_window()
    driver.window.session.change_options("mortality", ages=Span(2, 4))
    assert driver.window.isWindowModified()
    choose_file(tmp_path / "Puula åäö")
    choose(driver, "save")
    assert not driver.window.isWindowModified()
    later = open_window()
    later.window.menuBar().findChildren(QMenu)[0].aboutToShow.emit()
    choose(later, "recent:0")
    assert later.window.session.path == tmp_path / "Puula åäö.vendace"
    assert later.window.session.project == driver.window.session.project


def test_closing_asks_about_unsaved_work_and_stays_open_if_saving_fails(
    open_window, answer, choose_file, tmp_path
):
    window = open_window().window
    window.session.change_options("harvest", b=1)
    asked = answer("cancel", "save", "ok")
    assert not window.close()
    choose_file(tmp_path / "gone" / "lake.vendace")
    assert not window.close()
    assert "folder does not exist" in asked[-1]
    answer("discard")
    assert window.close()
    assert orphans() == []


def test_a_damaged_project_leaves_what_was_open(open_window, choose_file, tmp_path):
    driver = open_window()
    before = driver.window.session.project
    (tmp_path / "bad.vendace").write_bytes(b"PK\x03\x04 half a file")
    choose_file(tmp_path / "bad.vendace")
    choose(driver, "open")
    assert [notice.message.code for notice in driver.window.workspace.notices.shown] == ["damaged_project"]
    assert driver.window.session.project is before


CRASHING = """
import os
from vendace_gui.shell.application import start_application
from vendace_gui.shell.window import MainWindow
application, window = start_application(), MainWindow(language="en")
window.ready.connect(lambda: window.session.change_options("harvest", threshold=77))
window.ready.connect(lambda: window.documents.autosave.runner.done.connect(lambda: os._exit(9)))
application.exec()
"""


def test_work_is_autosaved_and_recovered_after_a_crash(open_window, pytestconfig):
    assert psutil.Popen([sys.executable, "-c", CRASHING], cwd=pytestconfig.rootpath).wait(180) == 9
    driver = open_window()
    choose(driver, "language:fi")  # the question outlives the widgets
    (notice,) = driver.window.workspace.notices.shown
    notice.findChild(QPushButton).click()
    driver.settle()
    assert driver.window.session.options("harvest").threshold == 77
    assert driver.window.isWindowModified()
    assert driver.window.documents.autosave.copy.path.exists()
    assert orphans() == []  # a second window is not offered what this one holds


def test_an_unexpected_error_is_logged_shown_and_loses_nothing(qtbot, open_window):
    driver = open_window()
    driver.window.session.change_options("harvest", b=1)
    with qtbot.captureExceptions():
        sys.excepthook = driver.window._catch
        driver.window._outer_hook, outer = sys.__excepthook__, driver.window._outer_hook
        QTimer.singleShot(0, lambda: 1 / 0)
        driver.wait(driver.window.documents.autosave.copy.path.exists, "the autosave")
        driver.window._outer_hook = outer
    driver.window.findChild(QPushButton, "copy-details").click()
    assert "ZeroDivisionError" in driver.failures.pop()
    assert QGuiApplication.clipboard().text() in log_path().read_text(encoding="utf-8")
    assert driver.window.session.options("harvest").b == 1


def test_closing_in_mid_run_leaves_no_job_or_process(qtbot, open_window):
    window = open_window().window
    window.session.open(window.session.project.change_options("strategies", runs=5000, workers=2))
    window.workspace.show_tab("harvest", "strategies")
    qtbot.waitUntil(lambda: bool(multiprocessing.active_children()), timeout=60_000)
    assert window.close()
    assert multiprocessing.active_children() == []


def test_language_and_look_change_at_once_and_keep_the_work_and_the_place(open_window):
    driver = open_window()
    driver.window.session.change_options("harvest", b=1)
    driver.window.workspace.show_tab("cycles", "series")
    size = driver.window.workspace.font().pointSizeF()
    for name in ("language:fi", "theme:dark", "projector"):
        choose(driver, name)
    workspace = driver.window.workspace
    assert (language(), look().dark, workspace.place()[:2]) == ("fi", True, ("cycles", "series"))
    assert workspace.font().pointSizeF() > 1.3 * size
    assert workspace.bar.tabText(0) != "Data"
    driver.window.session.undo()
    driver.settle()
    assert driver.window.session.options("harvest").b == 0.5


def test_f1_opens_the_help_of_the_tab_in_view(qtbot, open_window):
    driver = open_window()
    activate(qtbot, driver.window)
    qtbot.keyClick(driver.window, Qt.Key.Key_5, Qt.KeyboardModifier.ControlModifier)
    qtbot.keyClick(driver.window, Qt.Key.Key_F1)
    help_page = driver.window.findChild(HelpBrowser)
    assert help_page.isVisible()
    assert help_page.toPlainText().startswith("Cycles")


def test_the_tab_key_goes_through_the_options_in_order_also_once_unfolded(qtbot, open_window):
    driver = open_window()
    shown(driver, "harvest")
    driver.window.workspace.show_tab("harvest", "futures")
    driver.settle()
    (form,) = [each for each in driver.window.findChildren(OptionsForm) if each.options_name == "harvest"]
    form.editor("runs")
    activate(qtbot, driver.window)
    form.editor("effort").setFocus()
    visited = []
    for _press in range(25):
        visited.append(driver.window.focusWidget().parent().objectName())
        qtbot.keyClick(driver.window.focusWidget(), Qt.Key.Key_Tab)
    wanted = ["harvest.effort", "harvest.b", "harvest.threshold", "harvest.runs", "model.model"]
    assert [name for name in dict.fromkeys(visited) if name in wanted] == wanted


def activate(qtbot, window):
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)


@pytest.mark.parametrize(
    ("tab", "key"),
    [("lakes", Qt.Key.Key_Tab), ("mortality", Qt.Key.Key_Tab), ("mortality", Qt.Key.Key_Backtab)],
)
def test_the_tab_key_goes_all_the_way_round_and_brings_each_control_into_view(qtbot, open_window, tab, key):
    driver = open_window()
    window, content = driver.window, shown(driver, tab)
    activate(qtbot, window)
    visited = []
    while (focused := window.focusWidget()) not in visited:
        seen = focused.viewport() if isinstance(focused, QListView) else focused  # it may cover its list
        assert not seen.visibleRegion().isEmpty()
        visited.append(focused)
        qtbot.keyClick(focused, key)
    assert focused is visited[0]
    assert window.findChild(QComboBox, "lake") in visited
    blocks = (
        content.pane.widgets.values() if tab == "mortality" else [window.findChild(QListView, "lake-list")]
    )
    assert all(any(map(each.isAncestorOf, visited)) for each in blocks)


def test_undo_works_from_within_the_field_just_typed_in(qtbot, open_window):
    driver = open_window()
    shown(driver, "mortality")
    window = driver.window
    activate(qtbot, window)
    field = window.findChild(Editor, "mortality.ages").control
    field.setFocus()
    qtbot.keyClicks(field, "2-5\r")
    assert window.session.options("mortality").ages == (2, 5)
    qtbot.keyClick(field, Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    assert (window.session.options("mortality").ages, field.text()) == (None, "")


@pytest.mark.parametrize("way", ["menu:open", "menu:paste", "data-add", "data-paste"])
def test_unsaved_work_is_asked_about_once_when_a_preview_is_about_to_replace_it(
    open_window, answer, choose_file, tmp_path, way
):
    driver = open_window()
    session, asked = driver.window.session, answer()
    session.change_options("harvest", b=1)
    (tmp_path / "ages.csv").write_text("age,n\n1,90", encoding="utf-8")
    QGuiApplication.clipboard().setText("age\tn\n1\t90")
    choose_file(*[tmp_path / "ages.csv"] * ("paste" not in way), tmp_path / "kept.vendace")
    driver.window.workspace.show_tab("data")
    control = driver.window.findChild(QObject, way)
    control.trigger() if isinstance(control, QAction) else control.click()
    assert asked == []
    answer("cancel", "save")
    accept_import(driver)
    assert session.options("harvest").b == 1
    accept_import(driver)
    assert (len(asked), session.path, session.project.archive.dataset.fish["count"].sum()) == (2, None, 90)
    assert load_project(tmp_path / "kept.vendace").options("harvest").b == 1


def test_an_import_in_hand_outlives_a_change_of_language(open_window):
    driver = open_window()
    QGuiApplication.clipboard().setText("age\tn\n1\t90")
    choose(driver, "paste")
    choose(driver, "language:sv")
    accept_import(driver)
    assert driver.window.session.project.archive.dataset.fish["count"].sum() == 90


def test_the_age_column_is_asked_and_gives_the_reference_d(open_window, shared):
    driver = open_window(shared / "data" / "PygmyWFBC.csv")
    next(each for each in driver.window.findChildren(QPushButton) if "oto_age" in each.text()).click()
    accept_import(driver)
    driver.window.session.change_options("sex-mortality", ages=Span(2, 7), unit="none")
    result = shown(driver, "mortality").results["sex-mortality"].as_json()
    assert result["logistic"]["d"] == pytest.approx(0.5429, abs=5e-5)


def test_lake_puulavesi_gets_its_cycle_test(open_window, shared):
    driver = open_window(shared / "data" / "VendaceLP.csv")
    accept_import(driver)
    series = result_json(shown(driver, "cycles").results["cycles"])["series"]
    recruits = pd.read_csv(shared / "data" / "VendaceLP.csv")["recruits"].dropna()
    turns = (recruits.diff() * recruits.diff().shift(-1) < 0).sum()
    assert [each["turns"] for each in series if each["name"] == "recruits"] == [turns]
