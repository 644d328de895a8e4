"""Whether an incoming table is a new version of an earlier one, has the same rows, or has other rows."""

from collections.abc import Callable, Sequence

import numpy as np

from core.dataset import name_key
from core.messages import InputError
from core.tables.archive.likeness import Likeness, in_both, is_relabelled, likeness
from core.tables.archive.records import SAMPLE, VALUES, WHEN, Records
from core.tables.archive.source_table import SourceTable
from core.tables.model.cells import Origin, Sheet

MOST = 0.8  # a table that has this share of an earlier sample is a version of it, and not an excerpt


def saving(table: SourceTable) -> tuple[str, str, str]:
    """Equal for the tables that came from one file as it was at one time."""
    origin = table.sheet.origin
    return origin.file, origin.path, origin.digest


def shared_fields(old: SourceTable, new: SourceTable, before: Records, now: Records) -> set[str]:
    """What the tables are compared by. A date or gear that only one gives does not make other fish."""
    shared = before.given & now.given | {"year"}
    # "Samples October.csv" and "Samples February.csv" do not name two lakes.
    names = [
        label.text.split()[0].casefold()
        for table in (old, new)
        for label in table.plan.labels
        if (label.role, label.source) == ("lake", "file")
    ]
    if len(names) == 2 and names[0] == names[1] and not before.is_tally:
        shared.discard("lake")
    return shared | {"lake"} if before.is_tally else shared


def is_same_file(first: Origin, second: Origin) -> bool:
    """By its name. Pasted cells are a file of their own each time."""
    is_named = bool(second.path) or first.digest == second.digest
    return is_named and first.file.casefold() == second.file.casefold()


def is_deleted(old: SourceTable, new: SourceTable) -> bool:
    """Whether the old table's sheet is missing from the file that the new one came from."""
    sheets = new.sheet.origin.all_sheets
    if not sheets or old.sheet.origin.sheet in sheets:
        return False
    return name_key(old.sheet.origin.sheet) not in map(name_key, sheets)


def earlier_version(
    new: SourceTable, tables: Sequence[SourceTable], records: Callable[[SourceTable], Records]
) -> SourceTable | None:
    """The table that the same sheet of a file of the same name gave before. The sheet may be renamed."""
    origin = new.sheet.origin
    of_file = [old for old in tables if is_same_file(old.sheet.origin, origin)]
    candidates = [
        old
        for old in of_file
        if name_key(old.sheet.origin.sheet) == name_key(origin.sheet)
        and (
            _share_cells(old.sheet, new.sheet)
            if old.sheet.origin.digest == origin.digest
            else old.plan.kind == new.plan.kind
        )
    ] or [
        old
        for old in of_file
        if is_deleted(old, new) and of_other_name(old, new, records(old), records(new)) >= Likeness.UNSURE
    ]
    headers = {column.header for column in new.plan.columns}

    def closeness(old: SourceTable) -> tuple[bool, bool, Likeness, int]:
        return (
            old.sheet.columns == new.sheet.columns,
            old.sheet.origin.path == origin.path,
            of_other_name(old, new, records(old), records(new)),
            len(headers & {column.header for column in old.plan.columns}),
        )

    return candidates[0] if len(candidates) == 1 else max(candidates, key=closeness, default=None)


def _share_cells(first: Sheet, second: Sheet) -> bool:
    """Of two tables from one saving of one sheet."""
    start = max(first.origin.first_row, second.origin.first_row)
    stop = min(sheet.origin.first_row + sheet.height for sheet in (first, second))
    # Tables side by side may share a title or a column of lakes, but each ends at its own last column.
    are_beside = (
        len(first.columns) != len(second.columns) and first.origin.delimiter == second.origin.delimiter
    )
    return (
        start < stop
        and not are_beside
        and any(
            one.filled.any() and other.filled.any()
            for one, other in zip(first.columns, second.columns, strict=False)
        )
    )


def of_same_name(old: SourceTable, new: SourceTable, before: Records, now: Records) -> Likeness:
    """SAME if the new table is the old one's next version. One name may also serve in several folders."""
    was, origin = old.sheet.origin, new.sheet.origin
    if was.digest == origin.digest:
        return Likeness.SAME
    shared = shared_fields(old, new, before, now)
    found = likeness(before, now, shared)
    is_same_path = was.path in ("", origin.path)
    if found == Likeness.SAME or (found > Likeness.APART and (is_same_path or "lake" in before.given)):
        return Likeness.SAME
    if found > Likeness.APART:
        return Likeness.UNSURE
    if is_same_path:  # the lake or the date may have been wrong on every row
        is_same = likeness(before, now, shared - {*SAMPLE, *WHEN}) == Likeness.SAME
        return Likeness.SAME if is_same else Likeness.UNSURE
    has_other_lake = "date" in shared and likeness(before, now, shared - {"lake"}) == Likeness.SAME
    return Likeness.UNSURE if has_other_lake else Likeness.APART


def of_other_name(old: SourceTable, new: SourceTable, before: Records, now: Records) -> Likeness:
    if old.plan.kind != new.plan.kind:
        return Likeness.APART
    shared = shared_fields(old, new, before, now)
    found = likeness(before, now, shared) if before.years & now.years else Likeness.APART
    if found == Likeness.APART and saving(old) != saving(new) and is_relabelled(before, now, shared):
        return Likeness.RELABELLED
    if found == Likeness.UNSURE and saving(old) == saving(new):  # its sheets may be two nets or stations
        return Likeness.DIFFERENT
    if found == Likeness.UNSURE and old.plan.kind == "series" and {"lake", "year"} <= before.given:
        return Likeness.SAME  # a lake's series has one value a year
    return found


def replaced(
    before: Records, now: Records, shared: set[str], is_paired: np.ndarray, *, is_told: bool
) -> np.ndarray:
    """The old records that a table of another name replaces: those it pairs with, and those it has dropped.

    It has dropped the others of a sample only if it has most of that sample, and so is no mere excerpt.
    """
    if not before.is_tally and "catch" in before.hashes:  # a logbook's days, from the first to the last
        is_covered = in_both(before, now, shared & set(SAMPLE))[0]
        if "date" in shared:
            dates = now.frame["date"]
            is_covered = is_covered & before.frame["date"].between(dates.min(), dates.max()).to_numpy()
    else:
        is_covered = in_both(before, now, shared & {*SAMPLE, *WHEN})[0]
    _keys, samples = np.unique(before.keys(shared & set(SAMPLE)), return_inverse=True)
    paired, covered = (np.bincount(samples, chosen) for chosen in (is_paired & is_covered, is_covered))
    return is_paired | (is_covered & (is_told or (paired >= MOST * covered)[samples]))


def has_news(before: Records, now: Records, found: np.ndarray, shared: set[str]) -> np.ndarray:
    """Which of the paired records have a value that their old partners lack or give otherwise."""
    differs = np.zeros(len(now), bool)
    for name in now.given - (before.given - shared):
        differs |= (now.hashes[name] != before.keys([name])[found]) & (now.hashes[name] != 0)
    return differs & (found >= 0)


def loses_values(before: Records, now: Records) -> bool:
    return bool((before.given - now.given) & {*VALUES, "lake", "year"})


def update_or_add(old: SourceTable, new: SourceTable) -> InputError:
    return InputError(
        "update_or_add",
        "{file} may be a new version of {earlier}, or it may hold other rows. An update replaces the earlier "
        "rows, and adding keeps both. Say which it is (same_source=update or same_source=add).",
        file=new.sheet.origin.name,
        earlier=old.sheet.origin.name,
    )
