"""What an incoming table changes in the tables that it updates."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import pandas as pd

from core.i18n import plural
from core.messages import InputError, Message, caveat, note
from core.tables.archive.source_table import SourceTable

UPDATE_CODES = (
    "updated",
    "corrections_lost",
    "corrections_overrule",
    "duplicate_rows",
    "similar_samples",
    "relabelled",
)


class CorrectionOutcome(NamedTuple):
    """Counts of the user's corrected cells and marked rows."""

    kept: int = 0
    lost: int = 0  # their row or column is gone
    overruling: int = 0  # kept, although the file now has yet another value there


@dataclass(frozen=True, eq=False)
class Part:
    """Some records of one table, indexed by the file's own row numbers."""

    source: str
    records: pd.DataFrame

    @property
    def rows(self) -> int:
        return self.records.index.nunique()


@dataclass(eq=False)
class Changes:
    source: str
    updated: list[str] = field(default_factory=list)  # the names of the earlier tables
    new: list[Part] = field(default_factory=list)
    changed: list[tuple[Part, Part]] = field(default_factory=list)  # before and after, record by record
    gone: list[Part] = field(default_factory=list)
    unchanged: int = 0
    corrections: list[CorrectionOutcome] = field(default_factory=list)
    is_similar: bool = False  # added, although an earlier table has nearly the same fish
    is_relabelled: bool = False  # added, although an earlier table has its values under another lake or date

    @property
    def counts(self) -> dict[str, int]:
        """Of rows."""
        return {
            "new": sum(part.rows for part in self.new),
            "changed": sum(after.rows for _before, after in self.changed),
            "gone": sum(part.rows for part in self.gone),
        }


@dataclass(frozen=True, eq=False)
class Arrival:
    """What became of one incoming table."""

    table: SourceTable
    changes: Changes
    question: InputError | None  # while it is open, the table stands as an addition
    has_choice: bool  # an earlier table has the same name or samples, so the user may say update or add


def update_caveats(changes: Sequence[Changes]) -> Iterator[Message]:
    """For every result, so they name no file."""
    updates = [each for each in changes if each.updated]
    counts = {name: sum(each.counts[name] for each in updates) for name in ("new", "changed", "gone")}
    if any(counts.values()):
        yield caveat(
            "updated",
            "A table has been updated. Rows new: {new:,}, changed: {changed:,}, gone: {gone:,}.",
            **counts,
        )
    elif repeated := sum(each.unchanged for each in updates):
        yield caveat(
            "duplicate_rows",
            plural(
                "{count:,} row had been imported before, and is left out.",
                "{count:,} rows had been imported before, and are left out.",
            ),
            count=repeated,
        )
    outcomes = [outcome for each in updates for outcome in each.corrections]
    if lost := sum(outcome.lost for outcome in outcomes):
        yield caveat(
            "corrections_lost",
            plural(
                "{count:,} of your corrections lapses, as its row is gone.",
                "{count:,} of your corrections lapse, as their rows are gone.",
            ),
            count=lost,
        )
    if overruling := sum(outcome.overruling for outcome in outcomes):
        yield caveat(
            "corrections_overrule",
            plural(
                "{count:,} of your corrections is kept, although the file now has another value there.",
                "{count:,} of your corrections are kept, although the file now has other values there.",
            ),
            count=overruling,
        )
    if any(each.is_similar for each in changes):
        yield caveat(
            "similar_samples",
            "Two tables have nearly the same fish of one lake and year, and both are used. "
            "If they are one sample, remove one.",
        )
    if any(each.is_relabelled for each in changes):
        yield caveat(
            "relabelled",
            "Two tables have the same values under another lake or date, and both are used. "
            "If the later corrects the earlier, import it as an update (same_source=update).",
        )


def update_notes(changes: Iterable[Changes]) -> Iterator[Message]:
    for each in changes:
        if each.updated:
            earlier = tuple(dict.fromkeys(each.updated))
            yield note("updates", "{file} updates {earlier}.", file=each.source, earlier=earlier)
