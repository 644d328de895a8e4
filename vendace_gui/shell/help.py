"""The manual's pages, shown offline."""

from pathlib import PurePosixPath

from PySide6.QtCore import QUrl
from PySide6.QtGui import QShowEvent, QTextCharFormat, QTextCursor, QTextDocument, QTextLength, QTextTable
from PySide6.QtWidgets import QFrame, QTextBrowser

from core.i18n import _, language
from resources import resource_path
from vendace_gui.theme import look

_SHARE = QTextLength.Type.PercentageLength


def manual_page(topic: str) -> str:
    path = resource_path("manual", language(), f"{topic}.md")
    return (path if path.is_file() else resource_path("manual", "en", path.name)).read_text(encoding="utf-8")


class HelpBrowser(QTextBrowser):
    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.setObjectName("help")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.topic, self._loaded = "lakes", ""
        self.setAccessibleName(_("Help"))
        self.anchorClicked.connect(self._follow)

    def show_topic(self, topic: str) -> None:
        self.topic = topic
        if self.isVisible() and topic != self._loaded:
            self._loaded = topic
            document = QTextDocument(self, defaultFont=self.font(), documentMargin=12, indentWidth=18)
            document.setMarkdown(manual_page(topic))
            _restyle(document)
            self.setDocument(document)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.show_topic(self.topic)

    def _follow(self, url: QUrl) -> None:
        if topic := _topic_of(url.toString()):
            self.show_topic(topic)


def _topic_of(link: str) -> str | None:
    page = PurePosixPath(link.partition("#")[0])
    return page.stem if len(page.parts) == 1 and resource_path("manual", "en", page.name).is_file() else None


def _restyle(document: QTextDocument) -> None:
    """Fit Qt's Markdown to a narrow panel, and make plain the links that lead out of the manual."""
    cursor, block = QTextCursor(document), document.begin()
    cursor.beginEditBlock()
    while block.isValid():
        shape = block.blockFormat()
        shape.setNonBreakableLines(False)
        if level := shape.headingLevel():
            shape.setTopMargin(14 if block.position() else 0)
            shape.setBottomMargin(4)
        QTextCursor(block).setBlockFormat(shape)
        for run in block.textFormats():
            start, length, style = run.start, run.length, QTextCharFormat(run.format)
            if level:
                style.setProperty(QTextCharFormat.Property.FontSizeAdjustment, max(3 - level, 0))
            if style.isAnchor() and not _topic_of(style.anchorHref()):
                style.setAnchor(False)
                style.setFontUnderline(False)
                style.clearForeground()
            cursor.setPosition(block.position() + start)
            cursor.setPosition(block.position() + start + length, QTextCursor.MoveMode.KeepAnchor)
            cursor.setCharFormat(style)
        block = block.next()
    for table in (frame for frame in document.rootFrame().childFrames() if isinstance(frame, QTextTable)):
        borders = table.format()
        borders.setBorder(0)
        borders.setCellPadding(3)
        borders.setWidth(QTextLength(_SHARE, 100))
        borders.setTopMargin(6)
        borders.setBottomMargin(6)
        if table.columns() == 2:  # a term and its explanation
            borders.setColumnWidthConstraints([QTextLength(_SHARE, percent) for percent in (38, 62)])
        table.setFormat(borders)
        for row in range(1, table.rows(), 2):
            for cell in (table.cellAt(row, column) for column in range(table.columns())):
                shaded = cell.format()
                shaded.setBackground(look().colour("window"))
                cell.setFormat(shaded)
    cursor.endEditBlock()
