"""What data there are: a sentence, then the fish by length, weight, lake and year, and the other tables."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from core.dataset import Dataset, Selection
from core.i18n import _, ngettext
from core.messages import InputError
from core.tables.archive.archive import Archive
from core.tables.model.settings import KINDS
from vendace_gui.presenters.data.charts import fish_charts, series_charts
from vendace_gui.presenters.data.rows import series_label
from vendace_gui.presenters.view import Block, Column, Table, View

_MAX_LAKE_COLUMNS = 7
_MAX_ROWS = 2_000


def present_data(archive: Archive, selection: Selection) -> View:
    if not archive.tables:
        return View(_("No data are open. Open or drop a spreadsheet, or paste cells from one."))
    try:
        data = archive.dataset.select(selection)
    except InputError as error:
        return View("", [error.message])
    blocks: list[Block] = [
        *fish_charts(archive, data.fish),
        *(series_charts(data.series) if data.fish.empty else ()),
    ]
    blocks += [
        *_fish_by_lake_and_year(data.fish),
        *_series(data.series),
        *_logbook(data.logbook),
        _files(archive),
    ]
    return View(" ".join(_sentences(data)), archive.caveats, blocks)


def _sentences(data: Dataset) -> Iterator[str]:
    fish = data.fish
    if data.is_empty:
        yield _("No rows are in use.")
    if len(fish):
        counts = fish["count"]
        yield _(
            "There are {fish:,.0f} fish: {aged:,.0f} aged, {sexed:,.0f} sexed and {measured:,.0f} measured.",
            fish=counts.sum(),
            aged=counts[fish["age"].notna()].sum(),
            sexed=counts[fish["sex"] != ""].sum(),
            measured=counts[fish["length"].notna()].sum(),
        )
    if series := len(data.series[["lake", "name"]].drop_duplicates()):
        yield ngettext("There is {count} yearly series.", "There are {count} yearly series.", series)
    if days := len(data.logbook):
        yield ngettext("The logbook has {count:,} row.", "The logbook has {count:,} rows.", days)
    if figures := len(data.female_shares) + len(data.cycle_summaries):
        yield ngettext(
            "There is {count} row of summary figures.", "There are {count} rows of summary figures.", figures
        )
    if years := data.years:
        yield ngettext(
            "The data cover {count} lake in {years}.",
            "The data cover {count} lakes in {years}.",
            len(data.lakes),
            years=_years(*years),
        )


def _years(first: float, last: float) -> str | None:
    if np.isnan(first):
        return None
    return f"{first:.0f}" if first == last else f"{first:.0f}–{last:.0f}"


def _fish_by_lake_and_year(fish: pd.DataFrame) -> Iterator[Table]:
    if fish.empty:
        return
    title = _("Fish by lake and year")
    counts = fish.groupby(["lake", "year"], observed=True, dropna=False)["count"].sum()
    if fish["lake"].nunique() > _MAX_LAKE_COLUMNS:
        rows = [[lake or None, year, count] for (lake, year), count in counts[:_MAX_ROWS].items()]  # type: ignore[has-type, misc]
        columns = [Column(_("Lake")), Column(_("Year")), Column(_("Fish"), ",.0f")]
        yield Table(title, columns, rows, footnote=_cut_short(len(counts)))
        return
    grid = counts.unstack("lake").sort_index(ascending=False)
    columns = [Column(_("Year")), *(Column(lake or _("Fish"), ",.0f") for lake in grid.columns)]
    rows = [
        [_("All years"), *grid.sum()],
        *([year, *values] for year, *values in grid[:_MAX_ROWS].itertuples()),
    ]
    yield Table(title, columns, rows if grid.index.notna().any() else rows[:1], strong_rows=(0,))


def _cut_short(rows: int) -> str:
    return _("Only the first {count:,} rows are shown.", count=_MAX_ROWS) if rows > _MAX_ROWS else ""


def _series(series: pd.DataFrame) -> Iterator[Table]:
    if len(series):
        found = (
            series.groupby(["lake", "name"], observed=True)["year"].agg(["min", "max", "size"]).reset_index()
        )
        rows = [
            [lake or None, series_label(name), _years(first, last), size]
            for lake, name, first, last, size in found[:_MAX_ROWS].itertuples(index=False)
        ]
        columns = [Column(_("Lake")), Column(_("Series")), Column(_("Years")), Column(_("Values"), ",d")]
        yield Table(_("Yearly series"), columns, rows, footnote=_cut_short(len(found)))


def _logbook(logbook: pd.DataFrame) -> Iterator[Table]:
    if len(logbook):
        found = logbook.groupby(["lake", "gear"], observed=True).agg(
            first=("year", "min"),
            last=("year", "max"),
            size=("year", "size"),
            effort=("effort", "sum"),
            catch=("catch", "sum"),
        )
        rows = [
            [lake or None, gear or None, _years(first, last), *sums]
            for (lake, gear), first, last, *sums in found[:_MAX_ROWS].itertuples()
        ]
        columns = [Column(_("Lake")), Column(_("Gear")), Column(_("Years")), Column(_("Rows"), ",d")]
        columns += [Column(_("Effort"), ",.0f"), Column(_("Catch (kg)"), ",.0f")]
        yield Table(_("Logbook"), columns, rows, footnote=_cut_short(len(found)))


def _files(archive: Archive) -> Table:
    counts = (_("Rows read"), _("Used"), _("Set aside"), _("Problems"))
    rows = [
        [
            table.sheet.origin.name,
            _(KINDS[table.plan.kind]),
            table.reading.rows_read,
            table.reading.rows_used,
            table.reading.rows_read - table.reading.rows_used,
            len(table.reading.problems),
        ]
        for table in archive.tables
    ]
    columns = [Column(_("File")), Column(_("Kind of table")), *(Column(title, ",d") for title in counts)]
    return Table(
        _("Imported tables"), columns, rows, keys=[(place, None, None) for place in range(len(rows))]
    )
