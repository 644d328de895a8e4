"""The tables of a web page (HTML or MHTML), which web services often export under the name .xls."""

import codecs
import email
import html
import re
from html.parser import HTMLParser

from core.messages import InputError
from core.tables.files.cell_values import number_text
from core.tables.files.decoding import to_utf8
from core.tables.files.faults import UnreadSheet, as_damage, not_a_table
from core.tables.files.sheet_builder import SheetBuilder
from core.tables.model.cells import MAX_COLUMNS, Origin, Sheet

_CHARSET = re.compile(rb"""<meta[^>]*charset=["']?([\w-]+)""", re.IGNORECASE)
_SHEET_NAME = re.compile(r"<x:ExcelWorksheet>\s*<x:Name>([^<]*)", re.IGNORECASE)
_TABLE = re.compile(r"<table[\s>]", re.IGNORECASE)
_SCRIPT = re.compile(r"<script\b.*?</script>", re.IGNORECASE | re.DOTALL)
_CLASS_RULE = re.compile(r"\.([\w-]+)\s*\{([^{}]*)\}")
_HIDDEN, _STRUCK = re.compile(r"display\s*:\s*none"), re.compile(r"line-through")
_STRIKING_TAGS = ("s", "strike", "del")
_UNSEEN_TAGS = ("script", "style", "title", "xml", "comment")
_LINE_TAGS = ("br", "p", "div", "h1", "h2", "h3", "h4", "h5", "h6", "caption", "li", "table")
_MAX_ROW_SPAN = 65534  # as in browsers


def read_html(content: bytes, name: str, encoding: str | None = None) -> list[Sheet | UnreadSheet]:
    return _sheets([_decoded(content, name, encoding)], name)


def read_mhtml(content: bytes, name: str, encoding: str | None = None) -> list[Sheet | UnreadSheet]:
    """A web archive. One that Excel saved has a page for each sheet, after a page that names them."""
    pages = []
    for part in email.message_from_bytes(content).walk():
        if part.get_content_type() == "text/html" and isinstance(
            page := part.get_payload(decode=True), bytes
        ):
            pages.append(_decoded(page, name, encoding, part.get_content_charset()))
    return _sheets(pages, name)


def _decoded(content: bytes, name: str, chosen: str | None, declared: str | None = None) -> str:
    """Exports often declare a wrong encoding. UTF-8 and Western text are told from the bytes instead."""
    if meta := _CHARSET.search(content[:4096]):
        declared = meta[1].decode()
    try:
        declared = codecs.lookup(declared or "utf-8").name
        content.decode(declared)
    except (LookupError, ValueError):
        declared = None
    found, encoding = to_utf8(content, name, chosen)
    if (
        not chosen
        and not encoding.startswith("utf")
        and re.match(r"cp125[013-8]|koi|iso8859-[2-9]", declared or "")
    ):
        found, encoding = to_utf8(content, name, declared)
    return found.decode(errors="replace")


def _sheets(pages: list[str], name: str) -> list[Sheet | UnreadSheet]:
    titles = [html.unescape(title) for page in pages for title in _SHEET_NAME.findall(page)]
    with_tables = [
        page
        for page in pages
        if _TABLE.search(_SCRIPT.sub("", page)) and "tabstrip" not in page.lower()[:4096]
    ]
    if not with_tables and titles:
        raise InputError(
            "sheets_elsewhere",
            "{file} is only the frame of a web page, and its sheets are in a folder beside it. "
            "Open it in a spreadsheet program and save it as xlsx.",
            file=name,
        )
    if not with_tables:
        raise not_a_table(name)
    if len(titles) < len(with_tables):
        titles = [f"#{number + 1}" if len(with_tables) > 1 else "" for number in range(len(with_tables))]
    sheets = []
    for page, title in zip(with_tables, titles, strict=False):
        parser = _TableParser(Origin(name, title, dates_from_1904="<x:Date1904" in pages[0]))
        with as_damage(AssertionError):  # the parser's word for a declaration that it does not know
            parser.feed(page)
            parser.close()
        sheets.append(parser.builder.sheet())
    return sheets


class _TableParser(HTMLParser):
    """Lays the page out as a spreadsheet program does: tables one under another, other text in column A."""

    def __init__(self, origin: Origin) -> None:
        super().__init__()
        self.builder = SheetBuilder(origin)
        self._row, self._column, self._declared_columns = -1, 0, 0
        self._covered_until: dict[int, int] = {}  # by column, the last row of a cell that spans rows
        self._cell: dict[str, str | None] | None = None  # the open cell's attributes
        self._is_in_row = self._is_row_struck = self._is_cell_struck = False
        self._texts: list[str] = []
        self._unseen = ""  # the open tag whose text the page does not show
        self._class_styles: dict[str, str] = {}

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("td", "th"):
            self._open_cell(dict(attrs))
        elif tag == "tr":
            self._open_row(dict(attrs))
        elif tag == "col":
            first = self._declared_columns
            self._declared_columns += _span(dict(attrs), "span", MAX_COLUMNS)
            if _HIDDEN.search(self._style(dict(attrs))):
                self.builder.appearance.hide_columns(first, self._declared_columns - 1)
        elif tag in _UNSEEN_TAGS:
            self._unseen = tag
        elif tag in _STRIKING_TAGS or (attrs and _STRUCK.search(self._style(dict(attrs)))):
            self._is_cell_struck |= not "".join(self._texts).strip()
        elif tag in _LINE_TAGS:
            self._break_line(tag)

    def handle_endtag(self, tag: str) -> None:
        if tag == self._unseen:
            self._unseen = ""
        elif tag in ("td", "th", "tr"):
            self._flush()
            self._is_in_row &= tag != "tr"
        elif tag in _LINE_TAGS:
            self._break_line(tag)

    def handle_data(self, data: str) -> None:
        if self._unseen == "style":
            self._class_styles.update(_CLASS_RULE.findall(data))
        elif not self._unseen:
            self._texts.append(data)

    def close(self) -> None:
        super().close()
        self._flush()

    def _break_line(self, tag: str) -> None:
        if tag == "table":
            self._flush()
            self._is_in_row, self._covered_until, self._declared_columns = False, {}, 0
        elif self._cell is None:
            self._flush()
        else:
            self._texts.append(" ")

    def _open_row(self, attributes: dict[str, str | None]) -> None:
        self._flush()
        self._row, self._column, self._is_in_row = self._row + 1, 0, True
        style = self._style(attributes)
        self._is_row_struck = bool(_STRUCK.search(style))
        if _HIDDEN.search(style) or "hidden" in attributes:
            self.builder.appearance.hidden_rows.append((self._row, self._row))

    def _open_cell(self, attributes: dict[str, str | None]) -> None:
        self._flush()
        if not self._is_in_row:
            self._open_row({})
        while self._covered_until.get(self._column, -1) >= self._row:
            self._column += 1
        self._cell = attributes
        style = self._style(attributes)
        self._is_cell_struck = self._is_row_struck or bool(_STRUCK.search(style))
        if _HIDDEN.search(style):
            self.builder.appearance.hide_columns(self._column, self._column)

    def _flush(self) -> None:
        """Put the text so far into the open cell or, outside a table, into a row of its own."""
        text, cell = " ".join("".join(self._texts).split()), self._cell
        self._texts, self._cell = [], None
        if cell is None:
            if text and not self._is_in_row:
                self._row += 1
                self.builder.put(self._row, 0, text)
            return
        row, column, found = self._row, self._column, self.builder.appearance
        if (exact := cell.get("x:num")) and re.fullmatch(r"#+|-?[\d ]*[.,]?\d+", text):  # shown rounded
            text = number_text(exact)
        self.builder.put(row, column, text)
        if self._is_cell_struck:
            found.struck[column].append((row, row))
        self._column += _span(cell, "colspan", MAX_COLUMNS)
        if (last := row + _span(cell, "rowspan", _MAX_ROW_SPAN) - 1) > row:
            found.merged.append((column, row, last))
            self._covered_until.update(dict.fromkeys(range(column, self._column), last))

    def _style(self, attributes: dict[str, str | None]) -> str:
        of_classes = [self._class_styles.get(name, "") for name in (attributes.get("class") or "").split()]
        return ";".join([*of_classes, attributes.get("style") or ""]).lower()


def _span(attributes: dict[str, str | None], name: str, most: int) -> int:
    digits = re.match(r"\s*([0-9]{1,9})", attributes.get(name) or "")
    return min(max(int(digits[1]), 1), most) if digits else 1
