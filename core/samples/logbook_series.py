"""Adding the indices calculated from logbooks to the imported series."""

from core.dataset import Dataset
from core.messages import Message, note
from core.samples.indices import IndexOptions, with_logbook_series


def with_logbook_indices(data: Dataset, options: IndexOptions) -> tuple[Dataset, list[Message]]:
    """The data with the indices added, and a note that says so if any were."""
    joined = with_logbook_series(data, options)
    if len(joined.series) == len(data.series):
        return data, []
    added = note(
        "from_logbooks",
        "Where a lake has no series of its own, catch per unit effort from its logbook is used "
        "(months {first}–{last}). The Mortality tab shows these indices and their caveats.",
        first=options.first_month,
        last=options.last_month,
    )
    return joined, [added]
