import pytest
from PySide6.QtCore import QRect
from PySide6.QtWidgets import QWidget

from vendace_gui.shell.application import show_within_screen


@pytest.fixture
def window(qtbot):
    widget = QWidget()
    qtbot.addWidget(widget)
    return widget


def test_a_window_as_large_as_the_screen_leaves_room_for_its_frame(window):
    room = window.screen().availableGeometry()
    window.resize(room.size())
    show_within_screen(window)
    assert window.frameGeometry() == room
    assert window.height() < room.height()


def test_a_window_that_fits_stays_as_it_was(window):
    window.setGeometry(QRect(60, 70, 300, 200))
    show_within_screen(window)
    assert window.geometry() == QRect(60, 70, 300, 200)
