"""Which doubts about the imported data can move the result of each analysis."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

from core.analyses import ANALYSES, find_analysis
from core.analysis import Result
from core.dataset import Dataset, Selection
from core.messages import Message
from core.samples.gears import (
    mixed_gear_caveats,
    one_gear_has_every_year,
    samples_match_logbook,
    selection_caveats,
)
from core.tables.archive.archive import Archive
from core.tables.archive.doubts import Reads, doubts

T = TypeVar("T")

_BY_AGE: Reads = {"fish": ("length", "weight"), "female_shares": ()}
_BY_SIZE: Reads = {"fish": ()}
# An analysis that is not listed may read everything.
_READS: dict[str, Reads] = {
    "mortality": {"fish": ("weight",)},  # an age-length key reads the lengths
    "age-key": {"fish": ("weight",)},
    "sex-mortality": _BY_AGE,
    "spawner-ratio": _BY_AGE,
    "change-in-ratio": _BY_AGE,
    "standing-ratio": _BY_AGE,
    "seasonal-ratio": _BY_AGE,
    "sample-plan": _BY_AGE,
    "growth": _BY_SIZE,
    "life-table": _BY_SIZE,
    "across-lakes": _BY_SIZE,
    "length-ages": _BY_SIZE,
    "depletion": {"logbook": ()},
}
# The same fish or catches may be there twice, or be of an unknown species.
_OF_WHOLE_TABLES = {
    **dict.fromkeys(("counted_and_single", "same_numbered_fish", "no_species"), ("fish",)),
    **dict.fromkeys(("similar_samples", "relabelled"), ("fish", "logbook")),
    "days_and_totals": ("logbook",),
}
_OF_SERIES = ("cycles", "recruitment")
_OF_ONE_GEAR = ("stock", "season")  # in each year they prefer the main gear, and say so
_OF_THE_WHOLE_CATCH = ("stock", "season", "lake-fit", "advice", "status")


@dataclass(frozen=True, eq=False)
class Doubts:
    """About one selection of the data, for any number of analyses."""

    archive: Archive
    selection: Selection

    def about(self, analysis: str) -> list[Message]:
        if not ANALYSES[analysis].reads_data:
            return []
        archive, reads = self.archive, _READS.get(analysis)
        if analysis in _OF_SERIES and archive.dataset.logbook.empty:  # fish only split a logbook's catch
            reads = {"series": (), "cycle_summaries": ()}
        kinds = set(reads or ("fish", "logbook"))
        return [
            *self._on_gears(analysis, reads),
            *doubts(archive.tables, self.selection, reads),
            *(each for each in archive.caveats if kinds.intersection(_OF_WHOLE_TABLES.get(each.code, ()))),
        ]

    def _on_gears(self, analysis: str, reads: Reads | None) -> list[Message]:
        if (reads is not None and "fish" not in reads) or (data := self._of_every_gear) is None:
            return []
        if (gear := self.selection.gear) is not None:
            return list(selection_caveats(data, gear, with_logbook=analysis in _OF_THE_WHOLE_CATCH))
        if not self._mixed_gears:
            return []
        if analysis in _OF_ONE_GEAR and one_gear_has_every_year(data):
            return []
        if analysis in (*_OF_SERIES, "indices") and samples_match_logbook(data):
            return []
        is_by_lake = find_analysis(analysis).all_lakes
        return list(mixed_gear_caveats(data, within_lakes=True)) if is_by_lake else self._mixed_gears

    @cached_property
    def _of_every_gear(self) -> Dataset | None:
        """None if no gear is named."""
        data = self.archive.dataset
        return data.select(replace(self.selection, gear=None)) if data.gears else None

    @cached_property
    def _mixed_gears(self) -> list[Message]:
        data = self._of_every_gear
        return [] if data is None else list(mixed_gear_caveats(data, within_lakes=False))


def with_doubts(step: T, found: list[Message]) -> T:
    """Anything but a result stays as it is."""
    return replace(step, caveats=(*step.caveats, *found)) if found and isinstance(step, Result) else step
