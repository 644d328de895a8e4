"""Labels and messages. Qt would read `<b>` in a lake's name as markup, so all text is set as plain."""

from collections.abc import Sequence
from html import escape

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QGuiApplication, QPalette
from PySide6.QtWidgets import QHBoxLayout, QLabel, QPushButton, QSizePolicy, QWidget

from core.i18n import _, ngettext
from core.messages import Message
from vendace_gui.theme import look, scaled_font
from vendace_gui.widgets.fold import Fold
from vendace_gui.widgets.layouts import TIGHT, column_in

SIGNS = {"note": ("ℹ", "muted"), "warning": ("▲", "warning"), "error": ("✖", "bad")}
_MESSAGES_IN_VIEW = 2
_ROWS_AT_A_TIME, _UNFOLDING_MS = 12, 15


def plain_label(
    text: str = "", *, size: float = 1.0, bold: bool = False, colour: str = "", wrap: bool = True
) -> QLabel:
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setText(text)
    label.setWordWrap(wrap)
    if wrap:
        label.setMinimumWidth(40)  # or one long word would widen its whole column
    if size != 1.0 or bold:
        label.setFont(scaled_font(label.font(), size, bold=bold))
    if colour:
        palette = label.palette()
        for role in (
            QPalette.ColorRole.WindowText,
            QPalette.ColorRole.Text,
        ):  # Qt picks one by the background
            palette.setColor(role, look().colour(colour))
        label.setPalette(palette)
    return label


def tooltip(text: str) -> str:
    """Text for `setToolTip` that wraps and is never read as markup."""
    return f"<p>{escape(text).replace(chr(10), '<br>')}</p>" if text else ""


def without_mnemonic(text: str) -> str:
    """Text for a button, tab or menu, where a lone & would vanish."""
    return text.replace("&", "&&")


class MessageRow(QWidget):
    """A message behind the sign of its severity."""

    def __init__(self, message: Message) -> None:
        super().__init__()
        sign, colour = SIGNS[message.severity]
        mark = plain_label(sign, colour=colour, wrap=False)
        mark.setFixedWidth(mark.fontMetrics().height())
        label = plain_label(message.text, colour="muted" if message.severity == "note" else "")
        label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(mark, 0, Qt.AlignmentFlag.AlignTop)
        row.addWidget(label, 1)
        if details := dict(message.values).get("details"):
            copy = QPushButton(_("Copy details"))
            copy.setObjectName("copy-details")
            copy.clicked.connect(lambda: QGuiApplication.clipboard().setText(details))
            row.addWidget(copy, 0, Qt.AlignmentFlag.AlignTop)


class MessageList(QWidget):
    """The most serious messages in view, and the rest one click away."""

    def __init__(self) -> None:
        super().__init__()
        self.messages: tuple[Message, ...] = ()
        self._texts: list[str] = []
        folded = QWidget()
        self._shown, self._folded = column_in(self, spacing=TIGHT), column_in(folded, spacing=TIGHT)
        self._rows: list[MessageRow] = []
        self._more = Fold("", folded, bold=False)
        # Many lakes give hundreds of messages, so most get their rows on unfolding, a few at a time.
        self._unfolding = QTimer(self, singleShot=True, interval=_UNFOLDING_MS)
        self._unfolding.timeout.connect(self._unfold)
        self._more.button.toggled.connect(self._unfold)
        self._shown.addWidget(self._more)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.hide()

    def set_messages(self, messages: Sequence[Message]) -> None:
        self.messages = tuple(sorted(messages, key=lambda message: -list(SIGNS).index(message.severity)))
        texts = [message.text for message in self.messages]
        if texts == self._texts:
            return
        self._texts = texts
        for row in self._rows:
            row.hide()
            row.deleteLater()
        serious = sum(message.severity != "note" for message in self.messages)
        in_view = min(serious, _MESSAGES_IN_VIEW)
        in_view += len(self.messages) == in_view + 1  # a fold would take as much room as the last one
        self._rows = [MessageRow(message) for message in self.messages[:in_view]]
        for row in self._rows:
            self._shown.insertWidget(self._shown.count() - 1, row)
        self._unfold()
        rest = len(self.messages) - in_view
        self._more.set_title(
            ngettext("{count} more caveat or note", "{count} more caveats and notes", rest)
            if serious > in_view
            else ngettext("{count} note", "{count} notes", rest)
        )
        self._more.setVisible(rest > 0)
        self.setVisible(bool(self.messages))

    def _unfold(self) -> None:
        wanted = len(self.messages) if self._more.button.isChecked() else _ROWS_AT_A_TIME
        waiting = self.messages[len(self._rows) : wanted]
        for message in waiting[:_ROWS_AT_A_TIME]:
            self._rows.append(MessageRow(message))
            self._folded.addWidget(self._rows[-1])
        if len(waiting) > _ROWS_AT_A_TIME:
            self._unfolding.start()
