"""The container of an xls file: named streams in chains of sectors, as Microsoft's [MS-CFB] describes."""

import struct

import numpy as np

from core.tables.files.faults import Damage

_HEADER = struct.Struct("<30xHH14xI4xIIIII")
_ENTRY = struct.Struct("<64sHB49xII4x")
_HEADER_SIZE = 512
_LAST_SECTOR = 0xFFFFFFFA  # higher numbers end a chain or mark a free sector
_STREAM = 2


class CompoundFile:
    def __init__(self, content: bytes) -> None:
        if len(content) < _HEADER_SIZE:
            raise Damage("cut short")
        shift, small_shift, directory, self._small_limit, small_table, _count, more_tables, _count = (
            _HEADER.unpack_from(content)
        )
        if shift not in (9, 12) or small_shift != 6:
            raise Damage("sector size")
        self._size, self._small_size = 2**shift, 2**small_shift
        self._bytes = np.frombuffer(content + bytes(-len(content) % self._size), np.uint8).copy()
        self._sectors = self._bytes.reshape(-1, self._size)[1:]
        self._table = self._sector_table(content, more_tables)
        entries = list(_ENTRY.iter_unpack(self._sectors[self._chain(directory)].tobytes()))
        if not entries:
            raise Damage("no directory")
        self._small_table, self._small_store = small_table, entries[0][3]
        self._streams = {
            name[: max(length - 2, 0)].decode("utf-16-le", "replace").casefold(): (start, size)
            for name, length, kind, start, size in reversed(entries)
            if kind == _STREAM
        }

    def __contains__(self, name: str) -> bool:
        return name.casefold() in self._streams

    def read(self, name: str) -> bytes:
        sectors, chain = self._place(name)
        return sectors[chain].tobytes()[: self._streams[name.casefold()][1]]

    def with_stream(self, name: str, stream: bytes) -> bytes:
        """The file with a stream replaced by one of the same length."""
        sectors, chain = self._place(name)
        written = sectors[chain]
        written.reshape(-1)[: len(stream)] = np.frombuffer(stream, np.uint8)
        sectors[chain] = written
        return self._bytes.tobytes()

    def _place(self, name: str) -> tuple[np.ndarray, list[int]]:
        """The file cut into sectors of the size that this stream uses, and which of them it takes."""
        start, size = self._streams[name.casefold()]
        if size >= self._small_limit:
            return self._sectors, self._chain(start)
        store, per_sector = self._chain(self._small_store), self._size // self._small_size
        table = self._sectors[self._chain(self._small_table)].view("<u4").ravel().tolist()
        chain = _follow(table, start, len(store) * per_sector)
        return (
            self._sectors.reshape(-1, self._small_size),
            [store[small // per_sector] * per_sector + small % per_sector for small in chain],
        )

    def _chain(self, start: int) -> list[int]:
        return _follow(self._table, start, len(self._sectors))

    def _sector_table(self, content: bytes, more: int) -> list[int]:
        """For each sector, the next one of its chain."""
        places = np.frombuffer(content, "<u4", 109, _HEADER.size).tolist()
        while more < len(self._sectors) > len(places):
            *listed, more = self._sectors[more].view("<u4").tolist()
            places += listed
        places = [place for place in places if place < len(self._sectors)]
        return self._sectors[places].view("<u4").ravel().tolist()


def _follow(table: list[int], sector: int, sectors: int) -> list[int]:
    chain: list[int] = []
    while sector <= _LAST_SECTOR:
        if sector >= min(len(table), sectors) or len(chain) >= sectors:
            raise Damage("a chain of sectors is broken")
        chain.append(sector)
        sector = table[sector]
    return chain
