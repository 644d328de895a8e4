"""The zip archives that xlsx and ods files are, and the XML in them."""

import io
import lzma
import struct
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Mapping
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from core.messages import InputError
from core.tables.files.faults import Damage, as_damage, has_password
from core.tables.model.cells import MAX_UNPACKED_BYTES

_BLOCK = 2**20
_XML_BLOCK = 2**14  # with few elements alive at a time, the garbage collector has little to do
# By these, zipfile reports a bad directory, a bad offset, an unknown compression and a bad stream.
_ZIP_FAULTS = (
    zipfile.BadZipFile,
    struct.error,
    ValueError,
    OverflowError,
    OSError,
    EOFError,
    NotImplementedError,
    zlib.error,
    lzma.LZMAError,
)
_XML_FAULTS = (ElementTree.ParseError, LookupError, ValueError)  # the last two for a bad encoding
_IS_ENCRYPTED = 1


class Package:
    """Parts are found in any letter case and with either kind of slash, as spreadsheet programs find them."""

    def __init__(self, content: bytes, name: str) -> None:
        with as_damage(*_ZIP_FAULTS):
            self._zip = zipfile.ZipFile(io.BytesIO(content))
        members = self._zip.infolist()
        if sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
            raise InputError("too_large", "{file} unpacks to more than 1 GB. Split it up.", file=name)
        if any(member.flag_bits & _IS_ENCRYPTED for member in members):
            raise has_password(name)
        self._members = {_part_key(member.filename): member for member in members}

    def __contains__(self, part: str) -> bool:
        return _part_key(part) in self._members

    def blocks(self, part: str) -> Iterator[bytes]:
        if part not in self:
            raise Damage(part)
        with as_damage(*_ZIP_FAULTS), self._zip.open(self._members[_part_key(part)]) as member:
            while block := member.read(_BLOCK):
                yield block

    def xml(self, part: str) -> Element:
        content = b"".join(self.blocks(part))
        with as_damage(*_XML_FAULTS):
            return ElementTree.fromstring(content)

    def rewritten(self, parts: Mapping[str, Iterable[bytes]]) -> bytes:
        """The package with other content in some parts."""
        given = {_part_key(part): blocks for part, blocks in parts.items()}
        content = io.BytesIO()
        with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as copy:
            for key, member in self._members.items():
                with copy.open(member.filename, "w") as part:
                    for block in given.get(key) or self.blocks(key):
                        part.write(block)
        return content.getvalue()


def xml_events(blocks: Iterable[bytes]) -> Iterator[tuple[str, Element]]:
    """The start and end of each element. The caller clears the elements that it has finished with."""
    parser: ElementTree.XMLPullParser[Element] = ElementTree.XMLPullParser(("start", "end"))
    with as_damage(*_XML_FAULTS):
        for block in blocks:
            for start in range(0, len(block), _XML_BLOCK):
                parser.feed(block[start : start + _XML_BLOCK])
                yield from parser.read_events()  # type: ignore[misc]
        parser.close()
        yield from parser.read_events()  # type: ignore[misc]


def whole_number(text: str | None, default: int, least: int = 0) -> int:
    """An attribute that counts rows or columns."""
    if text is None:
        return default
    if not (text.isascii() and text.strip().isdigit() and len(text) < 12):
        raise Damage(text)
    return max(int(text), least)


def _part_key(part: str) -> str:
    return part.replace("\\", "/").lstrip("/").lower()
