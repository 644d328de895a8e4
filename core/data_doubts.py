"""Which doubts about the imported data can move the result of each analysis."""

from core.analyses import ANALYSES
from core.dataset import Selection
from core.messages import Message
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
_OF_SERIES = ("cycles", "recruitment")


def doubts_about(analysis: str, archive: Archive, selection: Selection) -> list[Message]:
    if not ANALYSES[analysis].reads_data:
        return []
    reads = _READS.get(analysis)
    if analysis in _OF_SERIES and archive.dataset.logbook.empty:  # fish only serve to split a logbook's catch
        reads = {"series": (), "cycle_summaries": ()}
    return doubts(archive.tables, selection, reads)
