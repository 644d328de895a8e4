"""An import preview, ready to be drawn."""

from dataclasses import dataclass

from core.i18n import _
from core.tables.archive.source_table import SourceTable
from core.tables.preview import Preview
from vendace_gui.presenters.data.changes import present_changes, with_update
from vendace_gui.presenters.data.preview import present_entry
from vendace_gui.presenters.view import View


@dataclass(frozen=True)
class Shown:
    """All that the preview page draws, worked out on the worker."""

    preview: Preview
    place: int
    table: SourceTable | None
    view: View
    changes: View | None  # what the table does to the earlier ones, if anything

    @classmethod
    def of(cls, preview: Preview, place: int | None = None) -> "Shown":
        if place is None:
            included = (place for place, entry in enumerate(preview.entries) if entry.included)
            changing = [
                place for place, each in preview.arrivals.items() if any(each.changes.counts.values())
            ]
            place = next(iter([*preview.asking, *changing]), next(included, 0))
        place = min(place, len(preview.entries) - 1)
        if preview.archive:
            preview.archive.prepared()
        table = preview.table(place)
        view = with_update(present_entry(preview, place, table), preview, place)
        return cls(preview, place, table, view, present_changes(preview.arrivals.get(place)))

    @property
    def accept_label(self) -> str:
        if self.preview.reviewed is not None:
            return _("Apply")
        if not self.preview.base.tables:
            return _("Import")
        return (
            _("Update") if any(each.changes.updated for each in self.preview.arrivals.values()) else _("Add")
        )
