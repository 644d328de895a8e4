"""Render resources/icons/vendace.svg as the PNG, ICO and ICNS files that the three systems ask for."""

import struct
from pathlib import Path

from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

PACKAGING = Path(__file__).resolve().parent
ICONS = PACKAGING.parent / "resources" / "icons"


def png(size: int) -> bytes:
    image = QImage(size, size, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(str(ICONS / "vendace.svg")).render(painter)
    content = QBuffer()
    image.save(content, "PNG")  # type: ignore[call-overload]
    return bytes(content.data().data())


def ico(sizes: tuple[int, ...]) -> bytes:
    """Qt's own writer holds one size only."""
    images = [png(size) for size in sizes]
    directory, offset = struct.pack("<3H", 0, 1, len(sizes)), 6 + 16 * len(sizes)
    for size, image in zip(sizes, images, strict=True):
        directory += struct.pack("<4B2H2I", size % 256, size % 256, 0, 0, 1, 32, len(image), offset)
        offset += len(image)
    return directory + b"".join(images)


def icns(sizes: dict[bytes, int]) -> bytes:
    def chunk(kind: bytes, content: bytes) -> bytes:
        return kind + struct.pack(">I", len(content) + 8) + content

    return chunk(b"icns", b"".join(chunk(kind, png(size)) for kind, size in sizes.items()))


if __name__ == "__main__":
    (ICONS / "vendace.png").write_bytes(png(256))
    (PACKAGING / "vendace.ico").write_bytes(ico((16, 24, 32, 48, 256)))
    (PACKAGING / "vendace.icns").write_bytes(icns({b"ic07": 128, b"ic08": 256, b"ic09": 512}))
