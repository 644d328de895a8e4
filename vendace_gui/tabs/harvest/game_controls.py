"""The class game's controls, which stand where other pages have their options."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QSpinBox, QWidget

from core.i18n import _
from core.simulated.game import MAX_CLOSED_MONTHS, MAX_LAKE_NUMBER, MAX_PERMITS, Game
from core.simulated.hidden_lake import SEASONS, Choice
from vendace_gui.theme import scaled_font
from vendace_gui.widgets.buttons import button
from vendace_gui.widgets.layouts import column_in
from vendace_gui.widgets.text import plain_label, tooltip

_MAX_STOP = 999


class _OnceButton(QPushButton):
    """A season cannot be taken back, so a double click must not fish two."""

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        event.accept()


class GameControls(QWidget):
    """Each control's object name is game-NAME."""

    fish_pressed = Signal()
    hint_pressed = Signal()
    restart_pressed = Signal()
    export_pressed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._season = plain_label(size=1.15, bold=True, colour="main")
        self._closed = plain_label(colour="muted")
        self._permits = _number_box("permits", 0, MAX_PERMITS)
        self._stop = _number_box("stop", 0, _MAX_STOP)
        self.number = _number_box("number", 1, MAX_LAKE_NUMBER)
        self._fish = _OnceButton(_("Fish the season"), autoDefault=True)
        self._fish.setObjectName("game-fish")
        self._fish.setFont(scaled_font(self.font(), bold=True))
        self._fish.clicked.connect(self.fish_pressed)
        self._ask = button("game-ask", _("Ask the program"), self.hint_pressed.emit)
        self._ask.setToolTip(tooltip(_("It sees only the samples and the logbook, as you do.")))
        self._decision = [self._permits, self._stop, self._fish, self._ask]
        others = QHBoxLayout()
        others.addWidget(button("game-restart", _("Restart"), self.restart_pressed.emit))
        others.addWidget(button("game-export", _("Export…"), self.export_pressed.emit))
        column = column_in(self)
        column.addSpacing(4)
        column.addWidget(self._season)
        column.addLayout(
            _row(
                _("Permits"),
                self._permits,
                _("A permit is one seine, hauled twice a week from June to October."),
            )
        )
        column.addLayout(
            _row(
                _("Stop under (kg a haul)"),
                self._stop,
                _("A poorer week stops fishing for the rest of the month. At 0 it never stops."),
            )
        )
        column.addWidget(self._closed)
        column.addWidget(self._fish)
        column.addWidget(self._ask)
        column.addSpacing(10)
        column.addLayout(
            _row(
                _("Lake number"),
                self.number,
                _("The same number gives everyone the same lake. To change it during a game, restart first."),
            )
        )
        column.addLayout(others)
        self.setFocusProxy(self._permits)

    @property
    def choice(self) -> Choice:
        for box in (self._permits, self._stop):
            box.interpretText()
        return Choice(self._permits.value(), self._stop.value())

    def set_choice(self, choice: Choice) -> None:
        self._permits.setValue(choice.permits)
        self._stop.setValue(round(choice.stop_under))

    def set_game(self, game: Game) -> None:
        self._season.setText(
            _("Game over")
            if game.is_over
            else _(
                "{year}: season {number} of {seasons}",
                year=game.lake.year,
                number=game.played + 1,
                seasons=SEASONS,
            )
        )
        closed = sum(each.closed_months for each in game.records)
        self._closed.setText(
            _("Closed months: {closed} of {most} allowed", closed=closed, most=MAX_CLOSED_MONTHS)
        )
        self.number.setValue(game.number)
        self.number.setEnabled(game.is_over or not game.played)
        for control in self._decision:
            control.setEnabled(not game.is_over)


def _number_box(name: str, low: int, high: int) -> QSpinBox:
    box = QSpinBox(minimum=low, maximum=high)
    box.setKeyboardTracking(False)
    box.setObjectName(f"game-{name}")
    box.setAlignment(Qt.AlignmentFlag.AlignRight)
    box.setCorrectionMode(QSpinBox.CorrectionMode.CorrectToNearestValue)
    box.setFixedWidth(box.fontMetrics().horizontalAdvance("0" * 5) + 28)
    return box


def _row(title: str, box: QSpinBox, about: str) -> QHBoxLayout:
    label, row = plain_label(title), QHBoxLayout()
    box.setAccessibleName(title)
    box.setAccessibleDescription(about)
    for widget in (label, box):
        widget.setToolTip(tooltip(about))
    row.addWidget(label, 1)
    row.addWidget(box)
    return row
