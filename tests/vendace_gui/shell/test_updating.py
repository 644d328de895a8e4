"""Updating the project's sources, through the window."""

import shutil
import threading
from dataclasses import replace

import pytest
from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QGuiApplication
from PySide6.QtWidgets import QAbstractButton, QLabel, QPushButton, QTableView, QWidget

from core.project import Project
from core.project_file import save_project
from core.tables import watching
from core.tables.archive.archive import Archive
from core.tables.importing import import_files
from vendace_gui.widgets.file_dialogs import ask_save_path


@pytest.fixture
def updated(pytestconfig):
    return pytestconfig.rootpath / "tests/core/tables/field-files/faults/updated"


@pytest.fixture
def source(updated, tmp_path):
    (tmp_path / "office").mkdir()
    return shutil.copyfile(updated / "fish-unaged.csv", tmp_path / "office/fish.csv")


def saved(archive, path):
    save_project(Project(archive=archive), path)
    return path


def press(driver, name):
    driver.settle()
    button = driver.window.findChild(QAbstractButton, name)
    assert (button.isVisible(), button.isEnabled()) == (True, True)
    button.click()
    driver.settle()


def offer(driver, qtbot, code):
    def shown():
        return [notice for notice in driver.window.workspace.notices.shown if notice.message.code == code]

    qtbot.waitUntil(lambda: bool(shown()), timeout=60_000)
    (notice,) = shown()
    return notice


def finding(driver):
    driver.settle()
    labels = driver.window.findChild(QWidget, "import-finding").findChildren(QLabel)
    return " ".join(label.text() for label in labels if label.isVisible())


def fish(driver):
    return driver.window.session.project.archive.dataset.fish


def test_a_changed_source_is_offered_previewed_and_undone_in_one_step(open_window, qtbot, source, updated):
    first = import_files([source], {})
    first = first.replacing(0, first.tables[0].with_cell(2, 4, "116"))
    driver = open_window(saved(first, source.with_suffix(".vendace")))
    before = driver.window.session.project
    qtbot.waitUntil(lambda: "vendace-watch" not in [thread.name for thread in threading.enumerate()])
    assert driver.window.workspace.notices.shown == []
    shutil.copyfile(updated / "fish-aged.csv", source)
    QGuiApplication.instance().applicationStateChanged.emit(Qt.ApplicationState.ApplicationActive)
    offer(driver, qtbot, "source_changed").findChild(QPushButton).click()
    assert "Rows new: 0, changed: 15, gone: 0" in finding(driver)
    assert "keeps 1 of your corrections" in finding(driver)
    changes = driver.window.findChild(QWidget, "import-changes").findChild(QTableView).model()
    assert [changes.index(0, column).data() for column in range(4)] == ["Changed", "2", "–", "1+"]
    assert driver.window.findChild(QPushButton, "import-accept").text() == "Update"
    press(driver, "import-accept")
    assert (len(fish(driver)), fish(driver)["age"].count(), fish(driver)["length"][1]) == (15, 15, 116)
    driver.window.session.undo()
    assert driver.window.session.project == before


def test_a_source_that_moved_with_its_project_is_found(open_window, qtbot, source, updated, tmp_path):
    saved(import_files([source], {}), source.with_suffix(".vendace"))
    folder = source.parent.rename(tmp_path / "laptop")
    shutil.copyfile(updated / "fish-aged.csv", folder / "fish.csv")
    driver = open_window(folder / "fish.vendace")
    offer(driver, qtbot, "source_changed").findChild(QPushButton).click()
    press(driver, "import-accept")
    assert list(driver.window.session.project.archive.source_files) == [str(folder / "fish.csv")]
    assert fish(driver)["age"].count() == 15


def test_a_share_that_does_not_answer_holds_up_neither_work_nor_closing(open_window, source, monkeypatch):
    is_asked, may_answer = threading.Event(), threading.Event()

    def blocked(_path):
        is_asked.set()
        may_answer.wait()
        raise OSError

    monkeypatch.setattr(watching, "file_digest", blocked)
    driver = open_window(saved(import_files([source], {}), source.with_suffix(".vendace")))
    driver.wait(is_asked.is_set, "the look at the file")
    driver.window.workspace.show_tab("growth")
    driver.settle()
    assert (driver.window.workspace.notices.shown, driver.window.close()) == ([], True)
    may_answer.set()


@pytest.mark.parametrize("way", ["drop", "menu:paste", "data-add", "data-paste"])
def test_every_way_of_adding_asks_the_same_and_gives_the_same_update(
    open_window, answer, choose_file, source, updated, way
):
    driver = open_window(saved(import_files([source], {}), source.with_suffix(".vendace")))
    QGuiApplication.clipboard().setText((updated / "fish-aged.csv").read_text(encoding="utf-8"))
    choose_file(updated / "fish-aged.csv")
    driver.window.workspace.show_tab("data")
    asked = answer("add")
    if way == "drop":
        driver.window.documents.open_dropped([updated / "fish-aged.csv"])
    else:
        control = driver.window.findChild(QObject, way)
        control.trigger() if isinstance(control, QAction) else control.click()
    press(driver, "import-accept")
    assert (len(asked), len(fish(driver)), fish(driver)["age"].count()) == (1, 15, 15)


@pytest.mark.parametrize(("choice", "count"), [("import-update", 74), ("import-add", 174)])
def test_an_update_that_cannot_be_told_from_an_addition_is_asked_about(
    open_window, qtbot, updated, tmp_path, choice, count
):
    (other := tmp_path / "other.csv").write_text("lake,year,age,n\nPuula,2020,1,44\nPuula,2020,2,30")
    driver = open_window(saved(import_files([updated / "counts.csv"], {}), tmp_path / "a.vendace"), other)
    assert "new version of counts.csv" in finding(driver)
    qtbot.waitUntil(lambda: "74 fish in all, and adding gives 174" in finding(driver))
    assert "=" not in finding(driver)
    assert not driver.window.findChild(QPushButton, "import-accept").isEnabled()
    press(driver, choice)
    press(driver, "import-accept")
    assert fish(driver)["count"].sum() == count


@pytest.fixture
def misread(source):
    """A project in which older rules took millimetres for centimetres."""
    table = import_files([source], {}).tables[0]
    columns = tuple(
        replace(each, unit="cm") if each.role == "length" else each for each in table.plan.columns
    )
    old = replace(table, plan=replace(table.plan, columns=columns), rules=1)
    return saved(Archive((old,)), source.with_suffix(".vendace"))


def test_an_old_reading_stays_until_the_new_one_is_accepted(open_window, qtbot, misread):
    driver = open_window(misread)
    offer(driver, qtbot, "newer_reading").findChildren(QPushButton)[0].click()
    assert ("changed: 15" in finding(driver), fish(driver)["length"][0]) == (True, 1270)
    press(driver, "import-accept")
    assert (len(fish(driver)), fish(driver)["length"][0]) == (15, 127)


def test_an_old_reading_that_is_kept_is_not_questioned_again(open_window, qtbot, misread):
    driver = open_window(misread)
    offer(driver, qtbot, "newer_reading").findChildren(QPushButton)[1].click()
    driver.settle()
    assert (fish(driver)["length"][0], driver.window.session.project.archive.tables[0].rules) == (1270, 2)
    assert driver.window.workspace.notices.shown == []


@pytest.mark.parametrize("typed", ["fish.csv", "fish"])
def test_an_export_over_the_source_is_asked_about_even_with_the_suffix_left_out(
    open_window, answer, choose_file, source, typed
):
    driver = open_window(saved(import_files([source], {}), source.with_suffix(".vendace")))
    before, asked = source.read_bytes(), answer("rename")
    choose_file(source.with_name(typed), source.with_name("cleaned.csv"))
    assert ask_save_path(driver.window.workspace, "a", {".csv": "CSV"}) == source.with_name("cleaned.csv")
    assert ("imported from fish.csv" in asked[0], source.read_bytes()) == (True, before)
