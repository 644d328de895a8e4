"""Which reader a file needs. What is in the file decides, not the ending of its name."""

import re

from core.tables.files.decoding import marked_encoding, to_utf8
from core.tables.files.faults import Damage, UnreadSheet, damaged, not_a_table
from core.tables.files.text_files import read_text
from core.tables.model.cells import Sheet

_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_MARKUP = re.compile(
    r"\s*<([?!]|(html|head|body|meta|style|table|div|p|h\d|br|(\w+:)?workbook)\b)", re.IGNORECASE
)
_MIME = re.compile(r"(?:[\w-]+:.*\n(?:[ \t].*\n)*)*?mime-version:", re.IGNORECASE)
_DECLARATION = re.compile(rb"\s*<\?xml[^>]*>")
_HEAD_BYTES = 8192


def read_sheets(
    content: bytes, name: str, encoding: str | None = None, delimiter: str | None = None
) -> list[Sheet | UnreadSheet]:
    """The readers are imported on first use, which keeps the start quick for a CSV file."""
    head = content[:_HEAD_BYTES].decode(marked_encoding(content) or "utf-8", "ignore").lstrip("\ufeff")
    try:
        if content.startswith(_WORKBOOK_STARTS):
            from core.tables.files.workbooks import read_workbook

            return read_workbook(content, name)
        if _MIME.match(head):
            from core.tables.files.web_pages import read_mhtml

            return read_mhtml(content, name, encoding)
        if _MARKUP.match(head):
            return _read_markup(content, head, name, encoding)
    except Damage as error:
        raise damaged(name) from error
    return [read_text(content, name, encoding, delimiter)]


def _read_markup(content: bytes, head: str, name: str, encoding: str | None) -> list[Sheet | UnreadSheet]:
    from core.tables.files.ods import read_ods
    from core.tables.files.web_pages import read_html
    from core.tables.files.xml_2003 import NAMESPACE, read_xml_2003

    if "<office:document" in head:
        return read_ods([content], name)
    if NAMESPACE in head and re.search(r"<(\w+:)?Workbook\b", head):
        # Exports often declare another encoding than the one that they use.
        xml, _encoding = to_utf8(content, name, encoding)
        return read_xml_2003(_DECLARATION.sub(b"", xml, count=1), name)
    if head.lstrip().startswith("<?xml") and not re.search("<(html|table)", head, re.IGNORECASE):
        raise not_a_table(name)
    return read_html(content, name, encoding)
