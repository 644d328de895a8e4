"""Incoming tables joined to the earlier ones, so that no row is doubled or dropped unseen.

A new version of a source replaces the whole of it. A table of another name replaces the rows that it plainly
has again, and rows that bring nothing new are set aside. What cannot be told from an addition is asked.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from core.messages import InputError
from core.tables.archive import relations
from core.tables.archive.carrying import carry_corrections, with_labels_of, without_new_guesses
from core.tables.archive.changes import Arrival, Changes, Part
from core.tables.archive.likeness import Likeness
from core.tables.archive.records import FIELDS, VALUES, Records, pair_records
from core.tables.archive.relations import saving
from core.tables.archive.source_table import SourceTable
from core.tables.archive.superseding import without_records


def join(
    earlier: Sequence[SourceTable], incoming: Iterable[SourceTable]
) -> tuple[tuple[SourceTable, ...], list[Arrival]]:
    tables, arrivals = _Tables(earlier), []
    for _saving, of_one_file in groupby(incoming, saving):
        # First every sheet takes its own place, so that none is compared with a sheet that is about to go.
        joiners: list[_Joiner] = []
        for table in of_one_file:
            joiners.append(_Joiner(tables, table))
            joiners[-1].meet_own_source(claimed=[each.own for each in joiners[:-1]])
        for joiner in joiners:
            joiner.drop_deleted_tables(claimed=[each.own for each in joiners])
        for place, joiner in enumerate(joiners):
            joiner.meet_others(later=[each.table for each in joiners[place + 1 :]])
        arrivals += [joiner.arrival() for joiner in joiners]
    return tuple(tables.all), arrivals


def without_repeats(table: SourceTable, earlier: Sequence[SourceTable]) -> SourceTable:
    """With the rows that an earlier table has already set aside. The earlier tables stay as they are."""
    return _Joiner(_Tables(earlier), table.without_reason("duplicate")).without_repeats()


class _Tables:
    """Tables are told apart by identity here, since two may be equal."""

    def __init__(self, tables: Sequence[SourceTable]) -> None:
        self.all = list(tables)
        self._records: dict[int, tuple[SourceTable, Records]] = {}  # holding the table keeps its id unique

    def records(self, table: SourceTable) -> Records:
        if id(table) not in self._records:
            self._records[id(table)] = table, Records.of(table)
        return self._records[id(table)][1]

    def other_than(self, *tables: SourceTable | None) -> list[SourceTable]:
        unwanted = set(map(id, tables))
        return [each for each in self.all if id(each) not in unwanted]

    def place(self, table: SourceTable) -> int | None:
        return next((place for place, each in enumerate(self.all) if each is table), None)

    def put(self, table: SourceTable | None, instead_of: SourceTable) -> None:
        if (place := self.place(instead_of)) is not None:
            self.all[place : place + 1] = [table] if table else []


class _Joiner:
    """Brings one table in."""

    def __init__(self, tables: _Tables, table: SourceTable) -> None:
        self.table = table
        self.own: SourceTable | None = None  # the earlier table of the same file name and sheet
        self._tables = tables
        self._told = table.choices.options.same_source
        self._keeps_all = table.choices.options.duplicates == "keep"
        self._changes = Changes(table.sheet.origin.name)
        self._question: InputError | None = None
        self._has_choice = self._told is not None
        self._is_new_version = False
        self._paired: list[np.ndarray] = []
        tables.all.append(table)

    def meet_own_source(self, claimed: Sequence[SourceTable | None]) -> None:
        others = (
            []
            if self._keeps_all and self._told != "update"
            else self._tables.other_than(self.table, *claimed)
        )
        if not (old := relations.earlier_version(self.table, others, self._tables.records)):
            return
        self.own, self._has_choice, new = old, True, self.table
        if old.sheet.origin.path in ("", new.sheet.origin.path) and old.plan.kind == new.plan.kind:
            new = replace(new, plan=with_labels_of(old, without_new_guesses(old, new), new.choices))
        before, now = self._tables.records(old), self._tables.records(new)
        found = relations.of_same_name(old, new, before, now)
        if found == Likeness.UNSURE and self._told is None:
            self._question = relations.update_or_add(old, new)
        if saving(old) == saving(new) or (self._told or found) in ("update", Likeness.SAME):
            if found == Likeness.APART:
                return
            self._is_new_version = True
            was_told = old.choices.options
            if was_told.same_source == "add" or was_told.duplicates == "keep":  # that still holds
                options = replace(new.choices.options, same_source="add")
                new = replace(new, choices=replace(new.choices, options=options))
            self._become(new)
            self._update(old, pair_records(before, now, before.given & now.given, is_whole=True))

    def drop_deleted_tables(self, claimed: Sequence[SourceTable | None]) -> None:
        """A sheet that has been deleted from the workbook goes with the update, and so does a table."""
        if not (self._is_new_version and self.own) or saving(self.own) == saving(self.table):
            return
        if not self.own.sheet.origin.digest:  # an old project cannot tell two files of one name apart
            return
        for old in self._tables.other_than(*claimed):
            is_of_this_sheet = old.sheet.origin.sheet == self.own.sheet.origin.sheet
            if saving(old) == saving(self.own) and (
                is_of_this_sheet or relations.is_deleted(old, self.table)
            ):
                self._changes.updated.append(old.sheet.origin.name)
                self._changes.gone.append(_part(old, self._tables.records(old), slice(None)))
                self._tables.put(None, instead_of=old)

    def meet_others(self, later: Sequence[SourceTable]) -> None:
        was_added = self._is_new_version and self.table.choices.options.same_source == "add"
        if self._keeps_all or was_added or self._tables.place(self.table) is None:
            return
        for old in self._tables.other_than(self.table, self.own, *later):
            if old.plan.kind == self.table.plan.kind:
                self._meet(old)

    def arrival(self) -> Arrival:
        if self._paired:
            now = self._tables.records(self.table)
            is_paired = np.isin(now.identities, np.concatenate(self._paired))
            self._changes.new.append(_part(self.table, now, ~is_paired))
        return Arrival(self.table, self._changes, self._question, self._has_choice)

    def without_repeats(self) -> SourceTable:
        for old in [] if self._keeps_all or self._told == "add" else self._tables.other_than(self.table):
            before, now = self._tables.records(old), self._tables.records(self.table)
            if relations.of_other_name(old, self.table, before, now) == Likeness.SAME:
                shared = relations.shared_fields(old, self.table, before, now)
                found = pair_records(before, now, shared, is_whole=False)
                self._set_aside_repeats(now, (found >= 0) & ~relations.has_news(before, now, found, shared))
        return self.table

    def _become(self, table: SourceTable) -> None:
        self._tables.put(table, instead_of=self.table)
        self.table = table

    def _meet(self, old: SourceTable) -> None:
        before, now = self._tables.records(old), self._tables.records(self.table)
        found = relations.of_other_name(old, self.table, before, now)
        if found == Likeness.APART:
            return
        may_choose = saving(old) != saving(self.table) and not self._is_new_version
        self._has_choice |= may_choose
        if found == Likeness.RELABELLED:
            if may_choose and self._told == "update":
                self._update(
                    old, pair_records(before, now, before.given & now.given & set(VALUES), is_whole=True)
                )
            self._changes.is_relabelled |= self._told is None
        elif found == Likeness.SAME or (may_choose and self._told == "update"):
            self._meet_same_rows(old, is_plain=found == Likeness.SAME, may_choose=may_choose)
        elif found == Likeness.UNSURE and may_choose and self._told is None:
            self._question = self._question or relations.update_or_add(old, self.table)
        elif self._told is None:
            self._changes.is_similar |= found >= Likeness.SIMILAR

    def _meet_same_rows(self, old: SourceTable, *, is_plain: bool, may_choose: bool) -> None:
        before, now = self._tables.records(old), self._tables.records(self.table)
        shared = relations.shared_fields(old, self.table, before, now)
        found = pair_records(before, now, shared, is_whole=False)
        if (found >= 0).sum() >= relations.MOST * len(before):
            found = pair_records(before, now, shared, is_whole=True)
        is_paired = np.isin(np.arange(len(before)), found)
        is_told = may_choose and self._told == "update"
        leaving = relations.replaced(before, now, shared, is_paired, is_told=is_told)
        differs = relations.has_news(before, now, found, shared).any() or (leaving & ~is_paired).any()
        is_extended = leaving.all() and (found < 0).any() and before.given <= now.given
        if self._told == "add" and (differs or is_extended):
            return
        if is_plain and not differs and not is_extended:
            self._set_aside_repeats(now, found >= 0)
        elif relations.loses_values(before, now) and may_choose and not is_told:
            self._question = self._question or relations.update_or_add(old, self.table)
        else:
            self._update(old, found, None if leaving.all() else leaving)

    def _set_aside_repeats(self, now: Records, is_repeat: np.ndarray) -> None:
        rows = np.setdiff1d(now.rows[is_repeat], now.rows[~is_repeat])
        self._become(self.table.with_rows_set_aside(rows, "duplicate"))

    def _update(self, old: SourceTable, found: np.ndarray, leaving: np.ndarray | None = None) -> None:
        """`found` pairs the records. `leaving` marks the old ones that go, unless the whole table does."""
        tables, changes = self._tables, self._changes
        before, now = tables.records(old), tables.records(self.table)
        new_places = np.flatnonzero(found >= 0)
        old_places = found[new_places]
        differs = before.keys(FIELDS)[old_places] != now.keys(FIELDS)[new_places]
        is_gone = ~np.isin(np.arange(len(before)), old_places)
        changes.updated.append(old.sheet.origin.name)
        changes.changed.append(
            (_part(old, before, old_places[differs]), _part(self.table, now, new_places[differs]))
        )
        changes.gone.append(_part(old, before, is_gone if leaving is None else is_gone & leaving))
        changes.unchanged += len(np.setdiff1d(now.rows[new_places], now.rows[new_places[differs]]))
        self._paired.append(now.identities[new_places])
        new_rows = dict(zip(before.rows[old_places].tolist(), now.rows[new_places].tolist(), strict=True))
        carried = carry_corrections(
            old, self.table, new_rows, None if leaving is None else before.rows[leaving]
        )
        changes.corrections.append(carried.outcome)
        self._become(carried.table)
        if leaving is not None:
            tables.put(without_records(old, before, leaving), instead_of=old)
        elif self._is_new_version and old is not self.own:
            tables.put(None, instead_of=old)
        else:  # it takes the old one's place in the list
            tables.put(None, instead_of=self.table)
            tables.put(self.table, instead_of=old)


def _part(table: SourceTable, records: Records, chosen: np.ndarray | slice) -> Part:
    frame = records.frame.iloc[chosen]
    return Part(table.sheet.origin.name, frame.set_axis(frame.index + table.sheet.origin.first_row))
