"""The About box: the version, the papers, and the licences of what the program is built on."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import (
    QDialog,
    QHBoxLayout,
    QLabel,
    QPlainTextEdit,
    QPushButton,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from core import __version__
from core.i18n import _
from core.references import PAPERS
from resources import resource_path
from vendace_gui.widgets.text import plain_label


class AboutDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("About Vendace"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        icon = QLabel(pixmap=QGuiApplication.windowIcon().pixmap(64))
        words = QVBoxLayout()
        words.addWidget(plain_label(f"Vendace {__version__}", size=1.5, bold=True))
        words.addWidget(plain_label(_("Mortality, sex ratio, cycles and harvest advice for vendace lakes.")))
        top = QHBoxLayout()
        top.addWidget(icon)
        top.addLayout(words, 1)
        credit = _("The methods come from these papers. Their authors have no part in this program.")
        translations = _("The Finnish and Swedish translations were written by a language model.")
        pages = QTabWidget()
        pages.addTab(_page("\n\n".join([credit, *PAPERS, translations])), _("References"))
        pages.addTab(_page(_licences()), _("Licences"))
        close = QPushButton(_("Close"), default=True)
        close.clicked.connect(self.accept)
        column = QVBoxLayout(self)
        column.addLayout(top)
        column.addWidget(pages, 1)
        column.addWidget(close, 0, Qt.AlignmentFlag.AlignRight)
        self.resize(680, 520)


def _page(text: str) -> QPlainTextEdit:
    return QPlainTextEdit(text, readOnly=True, tabChangesFocus=True)


def _licences() -> str:
    """The bundle carries the full texts. An installed package has them with each library."""
    notice = resource_path("licences", "NOTICE.txt").read_text(encoding="utf-8")
    bundled = resource_path("licences", "THIRD-PARTY.txt")
    return bundled.read_text(encoding="utf-8") if bundled.is_file() else notice
