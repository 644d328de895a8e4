"""The Data tab's two pages, the preview that stands in for them during an import, and the file actions."""

from collections.abc import Callable, Iterator, Sequence
from datetime import datetime
from functools import partial
from pathlib import Path

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QStackedWidget, QVBoxLayout, QWidget

from core.analysis import Progress
from core.dataset import Dataset
from core.i18n import N_, _
from core.messages import Message, caveat
from core.system.files import saved_note
from core.tables.archive.archive import Archive
from core.tables.exporting import export_tables, fits_one_table, write_template
from core.tables.preview import Preview, Source
from core.tables.sources import read_content, read_file
from vendace_gui.jobs import JobRunner
from vendace_gui.presenters.data.shown_preview import Shown
from vendace_gui.session import Session
from vendace_gui.tabs.base import AnalysisTab, Page, Tab
from vendace_gui.tabs.data.overview import Overview
from vendace_gui.tabs.data.preview_page import PreviewPage
from vendace_gui.tabs.data.table_page import TablePage
from vendace_gui.widgets.buttons import button
from vendace_gui.widgets.file_dialogs import ask_files, ask_save_path, save_as
from vendace_gui.widgets.layouts import column_in
from vendace_gui.widgets.progress import ProgressStrip

TABLE_PATTERNS = "*.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.ods"


class _Pages(AnalysisTab):
    pages = (
        Page("overview", N_("What there is"), widget=Overview),
        Page("table", N_("Rows and problems"), widget=TablePage),
    )

    def __init__(self, session: Session, tab: "DataTab") -> None:
        self._tab = tab
        super().__init__(session)

    def _make_controls(self, page: Page, content: QWidget) -> QWidget:
        if isinstance(content, TablePage):
            content.review_requested.connect(self._tab.review)
            return content.controls
        assert isinstance(content, Overview)
        content.cell_picked.connect(self._show_cell)
        return self._tab.file_buttons()

    def _show_cell(self, table: int, row: int | None, column: int | None) -> None:
        self.show_page("table")
        assert isinstance(self.content, TablePage)
        self.content.show_cell(table, row, column)


class DataTab(Tab):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._reader, self._writer = JobRunner(self), JobRunner(self)
        self._is_adding = False
        self.returns_home = False  # to the Lakes tab, after an import without problems
        self._when_imported: Callable[[], None] | None = None
        self._recent = [session.project.archive]
        self.pages, self.preview = _Pages(session, self), PreviewPage()
        self._stack = QStackedWidget()
        self._stack.addWidget(self.pages)
        self._stack.addWidget(self.preview)
        column = column_in(self, spacing=0)
        column.addWidget(self._stack, 1)
        column.addWidget(ProgressStrip([self._reader, self._writer, self.preview.runner]))
        self._reader.done.connect(self._show_preview)
        self._writer.done.connect(session.notify)
        for failure in (self._reader.failed, self._writer.failed, self.preview.failed):
            failure.connect(session.notify)
        self.preview.accepted.connect(self._accept)
        self.preview.cancelled.connect(self._close_preview)
        session.data_changed.connect(self._close_preview)
        session.data_changed.connect(self._release_old_archive)

    @property
    def page_names(self) -> Sequence[str]:
        return self.pages.page_names

    @property
    def page_name(self) -> str:
        return self.pages.page_name

    @property
    def is_previewing(self) -> bool:
        return self._stack.currentWidget() is self.preview

    def show_page(self, name: str) -> None:
        self.pages.show_page(name)

    def save_state(self) -> tuple[Preview, bool] | None:
        return (self.preview.shown.preview, self._is_adding) if self.preview.shown else None

    def restore_state(self, work: tuple[Preview, bool]) -> None:
        preview, adding = work
        self._read(lambda: preview, adding=adding)

    def import_paths(self, paths: Sequence[Path], *, adding: bool | None = None) -> None:
        """Unless `adding` is given, the user is asked whether the rows join the open data."""
        self._import([partial(read_file, Path(path)) for path in paths], adding)

    def import_clipboard(self) -> None:
        clipboard = QGuiApplication.clipboard()
        content = clipboard.mimeData()
        if files := [
            Path(url.toLocalFile()) for url in (content.urls() if content else ()) if url.isLocalFile()
        ]:
            self.import_paths(files)
        elif (text := clipboard.text()).strip():
            self._import([partial(read_content, text.encode(errors="replace"), _("Pasted cells"))], None)
        else:
            self.session.notify(
                caveat("empty_clipboard", "Copy the cells in your spreadsheet first, with their header.")
            )

    def import_typed(self, content: bytes, when_imported: Callable[[], None]) -> None:
        # A name of its own, so that it adds to what was typed before and does not update it.
        name = _("Typed in {when}", when=f"{datetime.now():%Y-%m-%d %H.%M.%S}")
        self._import([partial(read_content, content, name)], self.session.has_own_data)
        self._when_imported = when_imported

    def review(self, place: int) -> None:
        """Open an imported table's preview again, to change what its columns are."""
        self._read(partial(Preview.of_table, self.session.project.archive, place), adding=True)

    def show_update(self, make: Callable[[], Preview]) -> None:
        """Preview a change to the project's own tables. `make` runs on the worker."""
        self._read(make, adding=True)

    def export_table(self) -> None:
        data = self.session.project.archive.dataset
        kinds = {".xlsx": _("Excel workbook"), **({".csv": _("CSV file")} if fits_one_table(data) else {})}
        if data.is_empty:
            self.session.notify(caveat("no_data", "No data are open."))
        elif path := ask_save_path(self, _("Cleaned data"), kinds):
            self._writer.start(partial(_export, data, path))

    def save_template(self) -> None:
        def write(path: Path) -> None:
            write_template(path)
            self.session.notify(saved_note(path))

        save_as(self, _("Vendace template"), {".xlsx": _("Excel workbook")}, write)

    def file_buttons(self) -> QWidget:
        buttons = QWidget()
        column = QVBoxLayout(buttons)
        column.setContentsMargins(0, 2, 0, 0)
        for name, label, action in (
            ("data-add", _("Import a file…"), self._choose_files),
            ("data-type", _("Type in fish"), partial(self.session.command_requested.emit, "type-in")),
            ("data-paste", _("Paste cells"), self.import_clipboard),
            ("data-export", _("Export the cleaned table…"), self.export_table),
            ("data-template", _("Save a blank template…"), self.save_template),
        ):
            column.addWidget(button(name, label, action))
        return buttons

    def _choose_files(self) -> None:
        if paths := ask_data_files(self):
            self.import_paths(paths)

    def _import(self, sources: Sequence[Source], adding: bool | None) -> None:
        if adding is None and (adding := self.session.should_add()) is None:
            return
        base = self.session.project.archive if adding else Archive()
        self._read(partial(Preview.of_sources, sources, base), adding=adding)

    def _read(self, make: Callable[[], Preview], *, adding: bool) -> None:
        self._when_imported = None
        self._reader.start(lambda: (Shown.of(make()), adding))

    def _show_preview(self, read: tuple[Shown, bool]) -> None:
        shown, self._is_adding = read
        self._stack.setCurrentWidget(self.preview)
        self.preview.begin(shown)

    def _close_preview(self) -> None:
        self._reader.stop()
        self.preview.clear()
        self._stack.setCurrentWidget(self.pages)

    def _release_old_archive(self) -> None:
        """The last step undoes at once. Older ones keep only their cells."""
        self._recent.append(self.session.project.archive)
        if len(self._recent) > 2:
            self._recent.pop(0).release(keeping=self._recent)

    def _accept(self, preview: Preview) -> None:
        archive = preview.archive
        assert archive is not None
        if not self._is_adding and not self.session.may_discard():
            return
        preview.remember_choices()
        self._close_preview()
        if self._is_adding:
            self.session.change_archive(archive)
        else:
            self.session.start_project(archive)
        if preview.reviewed is None:
            has_problems = any(len(each.table.reading.problems) for each in preview.arrivals.values())
            self.show_page("table" if has_problems else "overview")
            if self.returns_home and not has_problems:
                self.session.go_to("lakes")
        self.returns_home = False
        if self._when_imported:
            self._when_imported()


def ask_data_files(parent: QWidget) -> list[Path]:
    return ask_files(parent, _("Add data"), f"{_('Data')} ({TABLE_PATTERNS});;{_('All files')} (*)")


def _export(data: Dataset, path: Path) -> Iterator[Progress | Message]:
    yield from export_tables(data, path)
    yield saved_note(path)
