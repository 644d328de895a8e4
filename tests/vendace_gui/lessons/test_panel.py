import re
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QAbstractButton, QApplication, QLabel

from core.project_file import save_project
from vendace_gui.lessons.lesson_file import own_folder

Z_STEP = """
[[step]]
page = "mortality/total"
set = ["lake=Aurinkovesi (sim.)"]
point = "mortality.unit"
text.fi = "<b>Z</b> & {lake}"
answer = "{mortality/cohorts/z:.2f}"
explain.fi = "Z = {mortality/cohorts/z:.2f}"
"""


def z_of(learner):
    return f"{learner.window.session.project.run('mortality').as_json()['cohorts']['z']:.2f}"


def test_the_example_in_the_guide_can_be_played(start_learner, write_lesson):
    guide = (Path(__file__).parents[3] / "docs" / "lessons.md").read_text(encoding="utf-8")
    write_lesson(re.search(r"```toml\n(.*?)```", guide, re.DOTALL)[1], head="")
    learner = start_learner()
    learner.press("lesson:own")
    learner.set_control("Kiirevesi (sim.)")
    learner.reply(z_of(learner))
    assert "simulated with Z = 1." in learner.outcome


def test_the_answer_follows_the_live_result_and_only_on_the_steps_own_view(start_learner, write_lesson):
    write_lesson(Z_STEP)
    learner = start_learner()
    learner.press("lesson:own")
    assert learner.player.pointer.target.objectName() == "mortality.unit"  # it was folded away
    assert "<b>Z</b> & Aurinkovesi (sim.)" in learner.words()
    assert {label.textFormat() for label in learner.panel.findChildren(QLabel)} == {Qt.TextFormat.PlainText}
    session, usual = learner.window.session, z_of(learner)
    for wander in (lambda: session.select(lake="Kiirevesi (sim.)"), lambda: session.go_to("growth")):
        wander()
        learner.reply(z_of(learner))
        assert "moved away" in learner.outcome
        assert learner.frames() == []
        learner.press("lesson-show")
        assert len(learner.frames()) == 1
    session.change_options("mortality", ages=(0, 6))
    learner.reply(usual)
    assert learner.outcome == "Not quite."
    learner.reply(z_of(learner))
    assert learner.is_solved


def test_unsaved_work_is_asked_about_before_a_lesson_or_a_step_replaces_it(
    start_learner, write_lesson, answer
):
    write_lesson(Z_STEP + '[[step]]\ndata = "jarvi"\ntext.fi = "x"')
    learner = start_learner()
    session = learner.window.session
    asked = answer("cancel", "discard", "cancel")
    session.change_options("report", remarks="mine")
    learner.press("lesson:own")
    assert (learner.player, session.options("report").remarks) == (None, "mine")
    learner.open_panel()
    learner.press("lesson:own")
    assert session.options("report").remarks == ""
    session.change_options("report", remarks="mine")
    learner.open_panel()
    learner.press("lesson-next")
    assert (learner.player.attempt.step_index, session.options("report").remarks) == (0, "mine")
    assert len(asked) == 3


def test_the_place_survives_a_change_of_language_and_projector_mode(start_learner, qtbot):
    learner = start_learner()
    learner.press("lesson:2-catch-curve")
    learner.reply("1")
    learner.press("lesson-next")
    qtbot.keyClicks(learner.player.card.entry, "1,")
    for name, value in (("language", "fi"), ("projector", "on")):
        old = learner.window.workspace
        learner.window.set_preference(name, value)
        qtbot.waitUntil(lambda old=old: learner.window.workspace is not old)
        learner.rest()
        assert "Jyrkkyyttä" in learner.words()
        assert (learner.player.card.entry.text(), len(learner.frames())) == ("1,", 1)
    learner.press("lesson-back")
    assert "havaksen" in learner.outcome


def test_faults_are_shown_where_they_arise(start_learner, write_lesson):
    write_lesson(Z_STEP.replace("mortality.unit", "chart 40").replace("cohorts/z", "z"))
    write_lesson("[[step]]", "broken")
    learner = start_learner()
    assert "broken.toml, step 1: “text” is missing." in learner.words()
    learner.press("lesson:own")
    assert learner.outcome == "own.toml, step 1: The page has no control “chart 40” now."
    learner.reply("1")
    assert "own.toml, step 1: The page has no value for “mortality/z”" in learner.outcome
    learner.press("lesson-next")
    assert "solved 0 of 1" in learner.words()
    assert "✓" not in learner.words()


def test_a_teachers_own_files_open_without_becoming_the_file_saved_to(start_learner, write_lesson, district):
    write_lesson(
        '[[step]]\ndata = "own.csv"\npage = "data"\ntext.fi = "{import/fish} kalaa"\n'
        '[[step]]\ndata = "own.vendace"\npage = "harvest/watch"\ntext.fi = "{report.remarks}"\n'
        'point = "watch-year"\ngoal = ["{watch/years}"]\n'
        '[[step]]\ndata = "empty.csv"\ntext.fi = "x"'
    )
    (own_folder() / "own.csv").write_text("age,sex,length\n1,F,120\n2,M,140\n2,F,150\n")
    (own_folder() / "empty.csv").touch()
    save_project(district.change_options("report", remarks="prepared"), own_folder() / "own.vendace")
    learner = start_learner()
    learner.press("lesson:own")
    assert "3 kalaa" in learner.words()
    learner.press("lesson-next")
    assert "prepared" in learner.words()
    assert learner.window.session.path is None
    learner.press("lesson-check")
    assert not learner.is_solved
    learner.go_to_control()
    learner.key(Qt.Key.Key_Space)
    learner.press("lesson-check")
    assert learner.is_solved
    learner.press("lesson-next")
    assert learner.outcome.startswith("own.toml, step 3: ")
    assert learner.window.session.options("report").remarks == "prepared"


def test_tab_and_f6_reach_everything_and_closing_the_panel_takes_the_frame_away(start_learner):
    learner = start_learner()
    learner.press("lesson:2-catch-curve")
    reached = []
    for _press in range(5):
        reached.append(QApplication.focusWidget().objectName().removeprefix("lesson-"))
        learner.key(Qt.Key.Key_Tab)
    assert reached == ["answer", "check", "show", "list", "next"]
    learner.go_to_control()
    learner.key(Qt.Key.Key_F6)
    assert learner.player.card.entry.hasFocus()
    learner.window.workspace.panel.toggle_lessons()
    assert learner.frames() == []


def test_the_teachers_folder_is_made_and_opened(start_learner, monkeypatch):
    opened = []
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: not opened.append(Path(url.toLocalFile())))
    start_learner().press("lesson-folder")
    assert opened == [own_folder()]
    assert own_folder().is_dir()


def test_after_a_lesson_a_button_opens_the_project_that_it_replaced(start_learner, district, tmp_path):
    save_project(district.change_options("lake", permits=7), path := tmp_path / "mine.vendace")
    learner = start_learner()
    learner.window.documents.open_paths([path])
    learner.rest()
    learner.press("lesson:2-catch-curve")
    assert learner.window.session.path is None
    learner.press("lesson-list")
    learner.press("lesson-return")
    assert (learner.window.session.path, learner.window.session.options("lake").permits) == (path, 7)
    assert not learner.panel.findChild(QAbstractButton, "lesson-return").isVisible()
