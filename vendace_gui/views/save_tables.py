"""Saving the tables of what is on the screen."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from core.i18n import _
from core.messages import Message
from vendace_gui.export.spreadsheets import view_blocks, write_csv, write_workbook
from vendace_gui.jobs import run_aside
from vendace_gui.presenters.view import Paragraph, Table, View
from vendace_gui.widgets.file_dialogs import save_as


def export_views(
    parent: QWidget,
    name: str,
    views: Sequence[tuple[str, View]],
    origin: Sequence[Message] = (),
    caption: str = "",
) -> None:
    """`views` pairs each view with its title. `caption` says which data they show, and `origin` whose."""
    notes = [text for text in (caption, *(message.text for message in origin)) if text]

    def write(path: Path) -> None:
        if path.suffix.lower() == ".csv":
            tables = [block for _title, view in views for block in view.blocks if isinstance(block, Table)]
            write_csv(path, tables, [*notes, *(each.text for _title, view in views for each in view.caveats)])
        else:
            write_workbook(
                path, [(title, [*map(Paragraph, notes), *view_blocks(view)]) for title, view in views]
            )

    save_as(
        parent,
        name,
        {".xlsx": _("Excel workbook"), ".csv": _("CSV file")},
        lambda path: run_aside(partial(write, path)),
    )
