"""Each built-in lesson, played to its end in the real window, in every language."""

import re
import shutil
from pathlib import Path
from unittest import mock

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QFileDialog, QPlainTextEdit

from core.i18n import LANGUAGES, _, language
from core.system.home import home_folder
from resources import resource_path
from vendace_gui.lessons.lesson_file import own_folder, read_lesson, read_library
from vendace_gui.lessons.live import LiveValues
from vendace_gui.lessons.values import placeholders
from vendace_gui.shell.report_dialog import ReportDialog
from vendace_gui.views.table_widget import TableWidget

RELEASED = Path(__file__).parent / "released"  # the lesson files of the first release, unchanged


def press_it(learner):
    learner.go_to_control()
    learner.key(Qt.Key.Key_Space)
    learner.rest()


def correct_the_length(learner):
    problems = learner.go_to_control()
    while "▲" not in str(problems.currentIndex().siblingAtColumn(4).data()):
        assert problems.currentIndex().row() + 1 < problems.model().rowCount()
        learner.key(Qt.Key.Key_Down)
    learner.key(Qt.Key.Key_Return)
    learner.rest()
    learner.key(Qt.Key.Key_1)  # typing opens the cell
    learner.type("13,8")


def write_remarks(learner):
    press_it(learner)
    dialog = learner.window.findChild(ReportDialog)
    learner.qtbot.keyClicks(dialog.findChild(QPlainTextEdit, "report-remarks"), "Fish less.")
    learner.qtbot.keyClick(dialog, Qt.Key.Key_Escape)
    learner.window.activateWindow()
    learner.qtbot.waitUntil(learner.window.isActiveWindow)


def save_the_sheet(learner):
    path = home_folder() / "sheet.pdf"
    with mock.patch.object(QFileDialog, "getSaveFileName", return_value=(str(path), "")):
        press_it(learner)
    learner.driver.wait(lambda: learner.window.session.sheet_path, "the sheet")
    assert path.read_bytes().startswith(b"%PDF")


# What the task says to do at the framed control, by step.
ACTIONS = {
    "0-year": {1: press_it, 3: press_it, 5: press_it, 7: "18", 8: save_the_sheet, 9: "12"},
    "1-spreadsheet": {3: press_it, 5: correct_the_length},
    "2-catch-curve": {3: "0-6", 4: "Kiirevesi (sim.)"},
    "3-males": {5: "0"},
    "4-cycle": {3: "Gungsjön (sim.)", 4: "2018"},
    "5-harvest-rule": {2: "1", 3: "70", 4: "0,55", 5: "0,9"},
    "6-advice": {6: "10", 7: write_remarks},
}
# The explanations are written for these, whatever the live results come to say.
RIGHT_CHOICES = {
    "1-spreadsheet": {2: 1},
    "2-catch-curve": {3: 2},
    "3-males": {1: 1, 4: 1},
    "4-cycle": {2: 1, 4: 1, 5: 0},
    "6-advice": {1: 1, 2: 2, 3: 2},
    "0-year": {4: 2},
}
# Lessons point at the n-th chart or table, so a page that is rearranged must be noticed.
TITLES = {
    "2-catch-curve": {1: "Catch by age"},
    "3-males": {1: "Share of females by age", 4: "Mean age of the spawners"},
    "4-cycle": {1: "Recruits", 2: "The two tests"},
    "6-advice": {1: "State of the lakes", 5: "natural mortality"},
}


def lesson_named(name):
    return read_lesson(resource_path("lessons", f"{name}.toml"))


def test_the_library_holds_the_built_in_lessons():
    library = read_library()
    assert library.faults == ()
    assert [lesson.path.stem for lesson in library.lessons] == list(ACTIONS)


@pytest.mark.parametrize("name", ACTIONS)
def test_every_text_is_in_every_language_and_quotes_the_same_values(name):
    lesson = lesson_named(name)
    for text in [lesson.title, lesson.summary, *(text for step in lesson.steps for text in step.texts)]:
        assert set(text.templates) == set(LANGUAGES), text
        assert all(text.templates.values())
        assert len({frozenset(placeholders(template)) for template in text.templates.values()}) == 1, text


@pytest.mark.parametrize("name", ACTIONS)
def test_every_step_points_at_something_and_checks_a_live_value(name):
    for step in lesson_named(name).steps:
        assert step.point
        assert step.goal_paths or step.answer_paths
        assert all(choice.paths for choice in step.choices)


@pytest.mark.parametrize("code", LANGUAGES)
@pytest.mark.parametrize("name", ACTIONS)
@pytest.mark.usefixtures("shared_results")
def test_a_learner_plays_the_lesson_to_its_end(name, code, start_learner, answer):
    asked, learner = answer(), start_learner(code)
    play(learner, lesson_named(name), ACTIONS[name], RIGHT_CHOICES.get(name), TITLES.get(name, {}))
    assert asked == []


def test_the_released_lesson_files_still_load_whole():
    lessons = [read_lesson(path) for path in sorted(RELEASED.glob("*.toml"))]
    assert len(lessons) == 6
    for lesson in lessons:
        assert len(lesson.steps) == lesson.path.read_text(encoding="utf-8").count("[[step]]")


@pytest.mark.usefixtures("shared_results")
def test_a_released_lesson_that_names_the_advice_tab_still_plays(start_learner):
    own_folder().mkdir(parents=True)
    lesson = read_lesson(shutil.copy(RELEASED / "6-advice.toml", own_folder() / "released.toml"))
    titles = {1: TITLES["6-advice"][1], 4: TITLES["6-advice"][5]}
    play(start_learner(), lesson, {5: "10", 6: write_remarks}, {1: 1, 2: 2}, titles)


def test_a_released_lesson_that_looks_for_a_suspicious_value_still_plays(start_learner):
    own_folder().mkdir(parents=True)
    name = "1-spreadsheet"
    lesson = read_lesson(shutil.copy(RELEASED / f"{name}.toml", own_folder() / "released.toml"))
    play(start_learner(), lesson, ACTIONS[name], RIGHT_CHOICES[name], {})


def test_the_year_can_be_skipped_through_and_gone_back_in(start_learner, answer):
    """Each step brings its own files, whatever the learner has left undone."""
    asked, learner = answer(), start_learner()
    learner.press("lesson:0-year")
    october, february, hauls = (f"simulated-{name}.xlsx" for name in ("october", "february", "hauls"))
    sources = [(october,), (october,), (february,), (february,), (february, hauls)]
    for button, expected in (("lesson-next", sources), ("lesson-back", sources[-2::-1])):
        for names in expected:
            learner.press(button)
            assert learner.window.session.project.archive.source_names == names
            assert learner.player.setup.is_set
    assert asked == []


def play(learner, lesson, actions, right_choices, titles):
    """In English the learner also errs at every step. The marking is the same in any language."""
    errs = language() == "en"
    learner.press(f"lesson:{lesson.path.stem}")
    for number, step in enumerate(lesson.steps, 1):
        assert learner.player.attempt.step_index + 1 == number
        assert learner.outcome == ""
        assert learner.panel.isAncestorOf(QApplication.focusWidget())
        assert_framed(learner, titles.get(number))
        if step.goal:
            reach_goal(learner, actions[number], errs)
        if step.answer:
            type_answer(learner, step, errs)
        elif step.choices:
            choose_answer(learner, step, right_choices[number], errs)
        else:
            learner.press("lesson-check")
        assert learner.is_solved, (number, learner.outcome)
        words = learner.words(learner.player.card)
        assert step.text.templates[language()].partition("{")[0] in words
        assert not re.search("[…{}]| –[ .,]", words)  # every value was found
        learner.key(Qt.Key.Key_Return)
        learner.rest()
    assert learner.player is None
    tasks, title = len(lesson.steps), lesson.title.worded()
    score = _("“{title}”: you solved {solved} of {tasks} tasks.", title=title, solved=tasks, tasks=tasks)
    assert score in learner.words()
    assert f"✓ {title}" in learner.words()
    assert learner.frames() == []


def assert_framed(learner, title):
    target = learner.player.pointer.target
    (frame,) = learner.frames()
    assert frame.geometry().contains(target.mapTo(frame.parentWidget(), target.rect().center()))
    assert frame.visibleRegion().boundingRect().height() >= min(target.height(), 300)
    if step_title := getattr(getattr(target, "chart", None) or getattr(target, "table", None), "title", None):
        assert title in step_title or language() != "en"


def reach_goal(learner, action, errs):
    if errs:
        learner.press("lesson-check")
        assert not learner.is_solved
        assert learner.outcome.startswith("Not there yet.\n")
    if callable(action):
        action(learner)
    else:
        learner.set_control(action)


def type_answer(learner, step, errs):
    workspace = learner.window.workspace
    shown = step.answer.text(LiveValues(workspace).read([step.answer.path]))
    assert re.search(rf"(?<![\d.,]){re.escape(shown)}(?![.,]?\d)", readable(learner, step)), shown
    if errs:
        learner.reply(f"{float(shown.rstrip('%')) + 2}")
        assert not learner.is_solved
        assert learner.outcome.startswith("Not quite.\n")
    learner.reply(shown.replace(".", ",").replace("\u00a0", " "))


def readable(learner, step):
    """The words in which the learner is to find the answer."""
    target, tab = learner.player.pointer.target, learner.window.workspace.current
    if step.point == "problems":
        return " ".join(target.model().index(row, 1).data() for row in range(target.model().rowCount()))
    place = tab if step.goal or step.point.startswith("chart") else target
    tables = [each for each in [place, *place.findChildren(TableWidget)] if isinstance(each, TableWidget)]
    cells = (
        column.text(cell)
        for widget in tables
        if widget.grid.isVisible()
        for row in widget.table.rows
        for column, cell in zip(widget.table.columns, row, strict=True)
    )
    return "\n".join([learner.words(place), *cells])


def choose_answer(learner, step, right, errs):
    for wrong in set(range(len(step.choices))) - {right} if errs else ():
        learner.choose(wrong)
        assert not learner.is_solved
        assert learner.outcome.startswith("Not quite.\n")
    learner.choose(right)
