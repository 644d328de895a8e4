"""A table's records as hashes, so that two tables can be compared and their rows paired."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from core.tables.archive.source_table import SourceTable
from core.tables.model.plan import Corrections
from core.tables.typed.reading import read_table
from core.tables.values.names import loose_key, species_key

SAMPLE = ("lake", "species", "gear", "name", "year")  # where and of what
WHEN = ("month", "date")
READ_LATER = ("age", "sex")  # from scales and gonads, often months after the measuring
_OF_SUMMARIES = ("female", "se", "n", "years", "lw", "turns")
VALUES = (*READ_LATER, "length", "weight", "count", "effort", "catch", "value", *_OF_SUMMARIES)
NUMBERS = frozenset(VALUES) - {*READ_LATER, "length"}  # in a tally, the other fields are the key
FIELDS = (*SAMPLE, *WHEN, "position", *VALUES)
_ORDER, _OTHER_CELLS = "order", "other cells"
_ODD = np.uint64(0x9E3779B97F4A7C15)  # any large odd number spreads the bits of a hash


@dataclass(frozen=True, eq=False)
class Records:
    frame: pd.DataFrame  # indexed by the sheet's rows
    hashes: dict[str, np.ndarray]  # by field; 0 is a blank
    is_tally: bool  # a record is a number for its key, such as a count at an age, and not a fish or a haul

    @classmethod
    def of(cls, table: SourceTable) -> Self:
        """As the file gave them, without corrections: the next version of the file is compared with that."""
        is_corrected = table.corrections != Corrections()
        frame = (read_table(table.sheet, table.plan, Corrections()) if is_corrected else table.reading).frame
        hashes = {name: _hashed(frame[name], name) for name in FIELDS if name in frame}
        if "plus_group" in frame:
            hashes["age"] = np.where(frame["plus_group"], hashes["age"] * _ODD, hashes["age"])
        rows = frame.index.to_numpy(np.int64)
        hashes[_ORDER] = pd.util.hash_array(rows - table.plan.first_row)
        hashes[_OTHER_CELLS] = np.zeros(len(rows), np.uint64)
        for cells, column in zip(table.sheet.columns, table.plan.columns, strict=True):
            if column.header and not column.role:  # such as a running number, which tells twins apart
                of_texts = pd.util.hash_array(np.array(cells.texts, object))
                hashes[_OTHER_CELLS] += np.where(cells.filled, of_texts[cells.codes], np.uint64(0))[rows]
        is_tally = _is_tally(table.plan.kind, frame)
        if not is_tally:
            hashes.pop("count", None)
        return cls(frame, hashes, is_tally)

    def __len__(self) -> int:
        return len(self.frame)

    @property
    def rows(self) -> np.ndarray:
        return self.frame.index.to_numpy()

    @property
    def identities(self) -> np.ndarray:
        """Each record's row and its place in that row, which stay the same when other rows are set aside."""
        return _numbered(self.rows.astype(np.uint64))

    @cached_property
    def given(self) -> set[str]:
        return {name for name in FIELDS if name in self.hashes and self.hashes[name].any()}

    @cached_property
    def years(self) -> set[int]:
        return set(pd.unique(self.keys(["year"])).tolist())

    def take(self, chosen: np.ndarray) -> Self:
        hashes = {name: column[chosen] for name, column in self.hashes.items()}
        return replace(self, frame=self.frame[chosen], hashes=hashes)

    def keys(self, fields: Iterable[str]) -> np.ndarray:
        """Equal for the records that agree in these fields."""
        keys = np.zeros(len(self), np.uint64)
        for name in sorted(fields):
            keys = keys * _ODD + self.hashes.get(name, np.uint64(0))
        return keys


def _is_tally(kind: str, frame: pd.DataFrame) -> bool:
    if kind == "logbook":  # of yearly sums
        is_yearly = frame["month"].isna().all() and frame["year"].notna().any()
        return bool(is_yearly and not frame.duplicated(["lake", "species", "gear", "year"]).any())
    return kind != "fish" or bool((frame["count"] != 1).any())


def _hashed(column: pd.Series, name: str) -> np.ndarray:
    if isinstance(column.dtype, pd.CategoricalDtype):
        texts = np.array(
            list(map(species_key if name == "species" else loose_key, column.cat.categories)), object
        )
        return np.where(texts == "", np.uint64(0), pd.util.hash_array(texts))[column.cat.codes]
    values = column.to_numpy()
    hashes = pd.util.hash_array(values.round(6) + 0.0 if values.dtype.kind == "f" else values) | np.uint64(1)
    return np.where(pd.isna(values), np.uint64(0), hashes)


def partners(old: np.ndarray, new: np.ndarray) -> np.ndarray:
    """For each new key, the place of an equal old one, or -1. Equal keys pair off in their order."""
    return pd.Index(_numbered(old)).get_indexer(pd.Index(_numbered(new)))


def _numbered(keys: np.ndarray) -> np.ndarray:
    before = pd.Series(keys).groupby(keys, sort=False).cumcount().to_numpy(np.uint64)
    return keys + before * _ODD


def pair_records(old: Records, new: Records, shared: Collection[str], *, is_whole: bool) -> np.ndarray:
    """For each new record, the place of the old one that it is a version of, or -1.

    Equal records pair first, and then those that differ in one thing. With `is_whole` the new table takes the
    place of all the old records, so a record may also have moved to another lake or date.
    """
    found = np.full(len(new), -1)
    is_free = np.ones(len(old), bool)
    for fields in _pairing_keys(old, set(shared), is_whole):
        waiting, free = np.flatnonzero(found < 0), np.flatnonzero(is_free)
        if not (waiting.size and free.size):
            break
        places = partners(old.keys(fields)[free], new.keys(fields)[waiting])
        found[waiting[places >= 0]] = free[places[places >= 0]]
        is_free[free[places[places >= 0]]] = False
    return found


def _pairing_keys(old: Records, shared: set[str], is_whole: bool) -> Iterator[set[str]]:
    """From the strictest on."""
    values = shared & set(VALUES)
    if old.is_tally:
        may_differ = [set(), set(NUMBERS)]
    else:
        may_differ = [
            set(),
            *({name} for name in VALUES if name in values),
            set(READ_LATER),
            {"effort", "catch"},
        ]
    for differing in may_differ:
        fields = shared - differing
        yield from (fields | {_OTHER_CELLS, _ORDER}, fields | {_OTHER_CELLS}, fields)
    if is_whole and values:
        yield values | {_ORDER}
        yield from (shared - {name} for name in ("lake", "species", "gear") if name in shared)
