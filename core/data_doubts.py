"""Which doubts about the imported data can move the result of each analysis."""

from dataclasses import replace

from core.analyses import ANALYSES, find_analysis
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


def doubts_about(analysis: str, archive: Archive, selection: Selection) -> list[Message]:
    if not ANALYSES[analysis].reads_data:
        return []
    reads = _READS.get(analysis)
    if analysis in _OF_SERIES and archive.dataset.logbook.empty:  # fish only serve to split a logbook's catch
        reads = {"series": (), "cycle_summaries": ()}
    kinds = set(reads or ("fish", "logbook"))
    return [
        *_on_gears(analysis, archive.dataset, selection, reads),
        *doubts(archive.tables, selection, reads),
        *(each for each in archive.caveats if kinds.intersection(_OF_WHOLE_TABLES.get(each.code, ()))),
    ]


def _on_gears(analysis: str, data: Dataset, selection: Selection, reads: Reads | None) -> list[Message]:
    if not data.gears or (reads is not None and "fish" not in reads):
        return []
    data = data.select(replace(selection, gear=None))
    if selection.gear is not None:
        return list(selection_caveats(data, selection.gear, with_logbook=analysis in _OF_THE_WHOLE_CATCH))
    if analysis in _OF_ONE_GEAR and one_gear_has_every_year(data):
        return []
    if analysis in (*_OF_SERIES, "indices") and samples_match_logbook(data):
        return []
    return list(mixed_gear_caveats(data, within_lakes=find_analysis(analysis).all_lakes))
