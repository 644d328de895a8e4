"""The bytes of a text file, turned into UTF-8 whichever way they were saved."""

import codecs
import re
import unicodedata

from core.messages import InputError
from core.tables.files.code_pages import likeliest_page
from core.tables.files.faults import not_a_table

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_NORDIC_IN_UTF8 = re.compile(b"\xc3[\x84\x85\x96\xa4\xa5\xb6]")
_STRAY_BYTES = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
_CONTROL = re.compile(b"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_SAME_IN_LATIN_1 = bytes([*range(128), *range(160, 256)])
_SAMPLE = 2**16
INVISIBLE = "\ufeff\u200b\u200e\u200f\u2060\u00ad"
_REPLACEMENTS = {
    # UTF-8 that was once opened as Windows-1252 and saved again
    **{letter.encode().decode("cp1252").encode(): letter.encode() for letter in "äöåÄÖÅüé\ufeff"},
    **{mark.encode(): b"" for mark in INVISIBLE},
    **dict.fromkeys((b"\r\r\n", b"\r\n", b"\r"), b"\n"),
}


def to_utf8(content: bytes, name: str, encoding: str | None = None) -> tuple[bytes, str]:
    """The content as UTF-8 with plain line ends, and the name of the encoding that it was in."""
    encoding = encoding or marked_encoding(content)
    if encoding:
        content = _recode(content, encoding, name)
    content = content.rstrip(b"\x00\x1a")
    if len(_CONTROL.findall(content[:_SAMPLE])) > 2 + len(content[:_SAMPLE]) / 200:
        raise not_a_table(name)
    if b"\x00" in content:
        if b"\x00" * 64 in content:
            raise InputError("damaged_text", "{file} is damaged: a part of it has been wiped.", file=name)
        content = content.replace(b"\x00", b"")
    if not encoding:
        content, encoding = _from_unmarked(content)
    for old, new in _REPLACEMENTS.items():
        if all(old[place : place + 1] in content for place in range(len(old))):  # far quicker than a search
            content = content.replace(old, new)
    if b"\xcc" in content:  # a Mac may write ä as a letter and two loose dots
        content = unicodedata.normalize("NFC", content.decode(errors="replace")).encode()
    return content, encoding


def marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero in every other byte.
    even, odd = content[:2000:2], content[1:2000:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > 0.8 * len(zeros) and letters.count(0) < 0.1 * len(letters):
            return encoding
    return None


def _recode(content: bytes, encoding: str, name: str) -> bytes:
    try:
        return content.decode(encoding).encode()
    except (ValueError, LookupError):
        raise InputError(
            "bad_encoding",
            "{file} cannot be read as {encoding} text. It may be damaged or cut short.",
            file=name,
            encoding=encoding,
        ) from None


def _from_unmarked(content: bytes) -> tuple[bytes, str]:
    if content.isascii() or _is_utf8(content):
        return content, "utf-8"
    if _NORDIC_IN_UTF8.search(content):  # files of two kinds, put end to end
        return content.decode(errors="surrogateescape").translate(_STRAY_BYTES).encode(), "utf-8"
    page = likeliest_page(content)
    # Latin-1 decodes several times faster, and differs from Windows-1252 only in the bytes 128 to 159.
    is_latin_1 = page == "cp1252" and not content.translate(None, _SAME_IN_LATIN_1)
    return content.decode("latin-1" if is_latin_1 else page, "replace").encode(), page


def _is_utf8(content: bytes) -> bool:
    try:
        content.decode()
    except UnicodeDecodeError:
        return False
    return True
