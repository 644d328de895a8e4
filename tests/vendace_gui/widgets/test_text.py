from PySide6.QtWidgets import QLabel, QToolButton

from core.messages import caveat
from vendace_gui.widgets.text import MessageList


def test_hundreds_of_caveats_are_all_shown_in_order_on_unfolding(qtbot):
    qtbot.addWidget(widget := MessageList())
    texts = [f"Lake {number}" for number in range(200)]
    widget.set_messages([caveat("one", "{text}", text=text) for text in texts])

    def shown():
        labels = [each for each in widget.findChildren(QLabel) if each.isVisible() and "Lake" in each.text()]
        return sorted((each.text() for each in labels), key=texts.index)

    assert shown() == texts[:2]
    assert len(widget.findChildren(QLabel)) < 50
    widget.findChild(QToolButton).click()
    qtbot.waitUntil(lambda: shown() == texts)
