import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QComboBox, QLabel, QPushButton, QWidget

from core.analysis import final
from core.project import Project
from vendace_gui.lessons.lesson_file import own_folder

TIMEOUT_MS = 180_000


class Learner:
    """Works the lesson panel and the window, by keyboard alone."""

    def __init__(self, qtbot, driver):
        self.qtbot, self.driver, self.window = qtbot, driver, driver.window

    @property
    def panel(self):
        return self.window.workspace.panel.lessons

    @property
    def player(self):
        return self.panel.player

    @property
    def outcome(self):
        return words_in(self.player.card.outcome)

    @property
    def is_solved(self):
        return self.player.attempt.step_index in self.player.attempt.solved

    def words(self, widget=None):
        return words_in(widget or self.panel)

    def open_panel(self):
        self.window.activateWindow()
        self.qtbot.waitUntil(self.window.isActiveWindow)
        self.window.workspace.panel.setCurrentWidget(self.panel)
        self.window.workspace.panel.show()

    def rest(self):
        self.driver.settle()
        self.qtbot.waitUntil(lambda: not (self.player and self.player.is_busy), timeout=TIMEOUT_MS)

    def press(self, name):
        button = self.panel.findChild(QPushButton, name)
        assert button.isVisible()
        button.setFocus()
        self.key(Qt.Key.Key_Return)
        self.rest()

    def key(self, key, modifier=Qt.KeyboardModifier.NoModifier):
        assert self.window.isActiveWindow(), "a stray window has taken the keyboard"
        self.qtbot.keyClick(QApplication.focusWidget(), key, modifier)

    def type(self, text):
        """Replace the text of whatever has the focus, and press Enter."""
        self.key(Qt.Key.Key_A, Qt.KeyboardModifier.ControlModifier)
        self.qtbot.keyClicks(QApplication.focusWidget(), text)
        self.key(Qt.Key.Key_Return)
        self.rest()

    def reply(self, text):
        self.player.card.entry.setFocus()
        self.type(text)

    def choose(self, number):
        self.player.card.choices.button(number).setFocus()
        self.key(Qt.Key.Key_Space)
        self.key(Qt.Key.Key_Return)
        self.rest()

    def go_to_control(self):
        self.player.setFocus()
        self.key(Qt.Key.Key_F6)
        focused, target = QApplication.focusWidget(), self.player.pointer.target
        assert focused is target or target.isAncestorOf(focused)
        return focused

    def set_control(self, text):
        control = self.go_to_control()
        if isinstance(control, QComboBox):
            assert control.findText(text) > control.currentIndex()
            while control.currentText() != text:
                self.key(Qt.Key.Key_Down)
            self.rest()
        else:
            self.type(text)

    def frames(self):
        return [each for each in self.window.findChildren(QWidget, "lesson-frame") if each.isVisible()]


def words_in(widget):
    labels = [widget] if isinstance(widget, QLabel) else widget.findChildren(QLabel)
    return "\n".join(label.text() for label in labels if label.isVisible())


@pytest.fixture
def start_learner(qtbot, open_window):
    def start(language="en"):
        learner = Learner(qtbot, open_window(language=language))
        learner.open_panel()
        return learner

    return start


_RESULTS = {}


@pytest.fixture
def shared_results(monkeypatch):
    """Work out each result on an example once for all languages: a result is worded only when it is shown."""
    compute = Project.steps

    def steps(project, analysis, selection=None):
        if project.example is None:
            yield from compute(project, analysis, selection)
            return
        key = project.example, analysis, selection or project.selection, repr(project.options(analysis))
        if key not in _RESULTS:
            _RESULTS[key] = final(compute(project, analysis, selection))
        yield _RESULTS[key]

    monkeypatch.setattr(Project, "steps", steps)


@pytest.fixture
def write_lesson():
    """Put a lesson in the teacher's folder."""

    def write(steps, name="own", head='format = 1\ntitle.fi = "Oma"\n'):
        own_folder().mkdir(parents=True, exist_ok=True)
        path = own_folder() / f"{name}.toml"
        path.write_text(head + steps, encoding="utf-8")
        return path

    return write
