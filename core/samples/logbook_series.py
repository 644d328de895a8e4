"""The logbook indices among the other series, without an export."""

from core.dataset import Dataset
from core.messages import Message, note
from core.samples.indices import IndexOptions, add_logbook_series


def with_logbook_indices(data: Dataset, options: IndexOptions) -> tuple[Dataset, list[Message]]:
    """The data with the indices added, and notes that say where they come from if any were."""
    joined, lakes = add_logbook_series(data, options)
    if not lakes:
        return data, []
    notes = [
        note(
            "from_logbooks",
            "Where a lake has no series of its own, catch per unit effort from its logbook is used "
            "(months {months}). The Mortality tab shows these indices and their caveats.",
            months=tuple(f"{first}–{last}" for first, last in sorted({lake.months for lake in lakes})),
        )
    ]
    if by_length := tuple(lake.lake for lake in lakes if lake.years_from_lengths):
        notes.append(_from_lengths(by_length))
    return joined, notes


def _from_lengths(lakes: tuple[str, ...]) -> Message:
    if not any(lakes):
        return note("from_lengths", "In years without aged fish, spawners and recruits come from lengths.")
    return note(
        "from_lengths",
        "In years without aged fish, spawners and recruits come from lengths in: {lakes}.",
        lakes=lakes,
    )
