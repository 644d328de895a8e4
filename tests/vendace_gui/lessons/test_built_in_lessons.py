"""Each built-in lesson, played to its end in the real window, in every language."""

import re

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QPlainTextEdit

from core.i18n import LANGUAGES, _, language
from resources import resource_path
from vendace_gui.lessons.lesson_file import read_lesson, read_library
from vendace_gui.lessons.live import LiveValues
from vendace_gui.lessons.values import placeholders
from vendace_gui.shell.report_dialog import ReportDialog
from vendace_gui.views.table_widget import TableWidget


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


# What the task says to do at the framed control, by step.
ACTIONS = {
    "1-spreadsheet": {3: press_it, 5: correct_the_length},
    "2-catch-curve": {3: "0-6", 4: "Kiirevesi (sim.)"},
    "3-males": {5: "0"},
    "4-cycle": {3: "Gungsjön (sim.)", 4: "2018"},
    "5-harvest-rule": {2: "1", 3: "70", 4: "0,55", 5: "0,9"},
    "6-advice": {5: "10", 6: write_remarks},
}
# The explanations are written for these, whatever the live results come to say.
RIGHT_CHOICES = {
    "1-spreadsheet": {2: 1},
    "2-catch-curve": {3: 2},
    "3-males": {1: 1, 4: 1},
    "4-cycle": {2: 1, 4: 1, 5: 0},
    "6-advice": {1: 1, 2: 2},
}
# Lessons point at the n-th chart or table, so a page that is rearranged must be noticed.
TITLES = {
    "2-catch-curve": {1: "Catch by age"},
    "3-males": {1: "Share of females by age", 4: "Mean age of the spawners"},
    "4-cycle": {1: "Recruits", 2: "The two tests"},
    "6-advice": {1: "State of the lakes", 4: "natural mortality"},
}


def lesson_named(name):
    return read_lesson(resource_path("lessons", f"{name}.toml"))


def test_the_library_holds_the_six_lessons():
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
    play(learner, lesson_named(name), name)
    assert asked == []


def play(learner, lesson, script):
    """In English the learner also errs at every step. The marking is the same in any language."""
    errs = language() == "en"
    learner.press(f"lesson:{lesson.path.stem}")
    for number, step in enumerate(lesson.steps, 1):
        assert learner.player.attempt.step_index + 1 == number
        assert learner.outcome == ""
        assert learner.panel.isAncestorOf(QApplication.focusWidget())
        assert_framed(learner, TITLES.get(script, {}).get(number))
        if step.goal:
            reach_goal(learner, ACTIONS[script][number], errs)
        if step.answer:
            type_answer(learner, step, errs)
        elif step.choices:
            choose_answer(learner, step, RIGHT_CHOICES[script][number], errs)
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
