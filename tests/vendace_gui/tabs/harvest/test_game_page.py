import openpyxl
import pytest
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QApplication, QLabel, QTabWidget, QWidget

from core.project import Project
from core.simulated.game import Game, ask_program
from core.simulated.hidden_lake import SEASONS, Choice
from vendace_gui.tabs.harvest.game import GamePage
from vendace_gui.tabs.harvest.tab import HarvestTab


@pytest.fixture
def tab(open_tab, settle):
    tab = open_tab(HarvestTab, Project())
    tab.show_page("game")
    settle(tab)
    return tab


def control(owner, name):
    (found,) = (each for each in owner.findChildren(QWidget, f"game-{name}") if each.isVisible())
    return found


def type_in(qtbot, box, text):
    box.selectAll()
    qtbot.keyClicks(box, text)


def fish(owner, seasons=1):
    for _ in range(seasons):
        control(owner, "fish").click()


def words(owner):
    return "\n".join(label.text() for label in owner.findChildren(QLabel) if label.isVisible())


def test_a_game_from_the_lake_number_to_the_truth(tab, qtbot, settle, choose_file, tmp_path):
    page, views = tab.content, tab.findChild(QTabWidget, "game-views")
    type_in(qtbot, control(tab, "number"), "103\r")
    type_in(qtbot, control(tab, "permits"), "9")
    type_in(qtbot, control(tab, "stop"), "15")
    game = Game.start(103)
    for _season in range(SEASONS):
        assert not views.isTabEnabled(2)
        assert page.truth.views[0].finding == ""
        fish(tab)
        game = game.play(Choice(9, 15))
        assert f"{game.records[-1].catch.sum() / 1000:.1f} t" in words(tab)
    assert not control(tab, "fish").isEnabled()
    settle(tab)
    assert page.truth.isVisible()
    assert "Simulated lake 103" in words(tab)
    assert "overfished" in words(tab)
    you, program, unchanged = page.truth.views[0].blocks[0].rows
    assert you[:2] == ["You", sum(each.catch.sum() for each in game.records[-SEASONS:]) / 1000]
    assert program[2] < unchanged[2]
    assert not tab.session.can_undo

    choose_file(tmp_path / "game.xlsx")
    control(tab, "export").click()
    book = openpyxl.load_workbook(tmp_path / "game.xlsx")
    assert book.sheetnames == ["Tables", "The truth"]
    assert all("Simulated lake 103" in str(list(sheet.values)) for sheet in book)

    type_in(qtbot, control(tab, "number"), "2\r")
    assert (page.game.played, page.ending, views.isTabEnabled(2)) == (0, None, False)
    assert page.plots.isVisible()


def test_a_hint_lasts_for_its_season(tab, settle):
    control(tab, "ask").click()
    settle(tab)
    assert f"choose {ask_program(Game.start(1).records).choice.permits} permits" in words(tab)
    fish(tab)
    control(tab, "ask").click()
    fish(tab)  # before the answer has come
    settle(tab)
    assert "would choose" not in words(tab)
    assert tab.content.game.hinted == {2027, 2028}


def test_the_tables_follow_the_game(tab, qtbot, settle):
    tab.findChild(QTabWidget, "game-views").setCurrentIndex(1)
    type_in(qtbot, control(tab, "permits"), "0")
    fish(tab)
    settle(tab)
    logbook, samples, weeks = tab.content.tables.views[0].blocks
    assert logbook.rows[0][:5] == [2027, 0, None, 0, 0]
    assert sum(samples.rows[0][1:-1]) == 200
    assert weeks.rows[0] == ["June", *["Closed"] * 4]


def test_a_game_is_not_lost_or_hurried_by_a_slip(tab, answer, qtbot):
    button, left = control(tab, "fish"), Qt.MouseButton.LeftButton
    qtbot.mouseClick(button, left)
    place = QPointF(button.rect().center())
    second = QMouseEvent(
        QEvent.Type.MouseButtonDblClick, place, place, left, left, Qt.KeyboardModifier.NoModifier
    )
    QApplication.sendEvent(button, second)
    qtbot.mouseRelease(button, left)
    assert tab.content.game.played == 1
    assert not control(tab, "number").isEnabled()
    answer("cancel", "restart")
    control(tab, "restart").click()
    assert tab.content.game.played == 1
    control(tab, "restart").click()
    assert tab.content.game.played == 0
    assert control(tab, "number").isEnabled()


def test_the_game_opens_from_the_lessons_and_survives_a_new_language_and_look(open_window, qtbot):
    driver = open_window()
    window = driver.window
    window.workspace.panel.toggle_lessons()
    window.findChild(QWidget, "lesson-game").click()
    assert window.workspace.panel.isHidden()
    type_in(qtbot, control(window, "number"), "7\r")
    fish(window, 2)
    type_in(qtbot, control(window, "permits"), "5")
    control(window, "ask").click()
    window.set_preference("language", "fi")
    driver.settle()
    assert "2029: kausi 3/10" in words(window)
    assert "Simuloitu järvi 7" in words(window)
    assert "Ohjelman valinta" in words(window)
    assert control(window, "permits").value() == 5

    fish(window, SEASONS - 2)
    window.workspace.show_tab("harvest", "watch")
    window.set_preference("theme", "dark")  # while the program is still playing
    driver.settle()
    assert window.workspace.current.page_name == "watch"
    window.workspace.show_tab("harvest", "game")
    driver.settle()
    assert window.workspace.findChild(GamePage).truth.isVisible()
    assert "Kysyit ohjelmalta neuvoa 1 kaudella" in words(window)
