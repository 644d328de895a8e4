"""Charts of the imported data. A suspicious point carries its table, row and column as its key."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from core.i18n import _
from core.system.checkpoints import checkpoint
from core.tables.archive.archive import Archive
from core.tables.archive.source_table import SourceTable
from core.tables.model.problems import Why
from core.tables.typed.parsing import number_reader
from vendace_gui.presenters.charts import Axis, Bars, Chart, Colour, Line, Points
from vendace_gui.presenters.data.rows import series_label

_MAX_POINTS = 2_500
_MAX_SUSPICIOUS = 500
_MAX_AGE_GROUPS = 7
_MAX_SERIES = 6
_CLASS_WIDTHS = (1, 2, 5, 10, 20, 50, 100)
_MAX_CLASSES = 35

Group = tuple[str, Colour, np.ndarray]  # label, colour and which fish


def fish_charts(archive: Archive, fish: pd.DataFrame) -> Iterator[Chart]:
    """`fish` is a selection from the archive's own table."""
    if fish.empty:
        return
    fish = fish[["age", "sex", "length", "weight", "count"]]
    suspicious = _suspicious(archive).reindex(fish.index)
    checkpoint()
    measured = fish[fish["length"].notna() & (suspicious["why"] != Why.LENGTH_UNIT)]
    if len(measured) and measured["age"].notna().any():
        yield _length_frequency(_("Lengths by age"), measured, _age_groups(measured["age"].to_numpy()))
    if len(measured) and ((measured["sex"] != "").any() or measured["age"].isna().all()):
        yield _length_frequency(_("Lengths by sex"), measured, _sex_groups(measured))
    if (fish["length"] + fish["weight"]).notna().any():
        yield _length_against_weight(archive, fish, suspicious)
    if fish["age"].notna().any():
        ages = np.floor(fish["age"].to_numpy())
        yield Chart(
            _("Fish by age"),
            Axis(_("Age"), whole=True),
            Axis(_("Fish"), low=0),
            _stack(ages, 1, fish, _sex_groups(fish)),
        )


def _suspicious(archive: Archive) -> pd.DataFrame:
    """The table, row, column and reason of each fish whose size is flagged, by its place in the dataset."""
    found, start = [], 0
    for place, table in enumerate(archive.tables):
        if table.plan.kind == "fish":
            frame, problems = table.reading.frame, table.reading.problems
            sizes = problems[problems["why"].isin([Why.LENGTH_UNIT, Why.WEIGHT_OFF])].drop_duplicates("row")
            sizes = sizes.assign(
                value=[_as_written(table, *cell) for cell in sizes[["row", "column"]].to_numpy()]
            )
            flagged = np.flatnonzero(frame.index.isin(sizes["row"]))
            records = pd.DataFrame({"row": frame.index[flagged], "record": start + flagged})
            found.append(records.merge(sizes, on="row").assign(table=place))
            start += len(frame)
    return pd.concat(found).set_index("record")


def _as_written(table: SourceTable, row: int, place: int) -> float:
    """The size in a cell. An impossible one is not in the dataset, but is drawn so that it can be found."""
    column = table.plan.columns[place]
    is_size = column.role in ("length", "weight")
    return number_reader(column, table.plan)(table.reading.columns[place][row]) if is_size else np.nan


def _sex_groups(fish: pd.DataFrame) -> list[Group]:
    groups: list[tuple[str, Colour, str]] = [
        (_("Females"), "female", "female"),
        (_("Males"), "male", "male"),
        (_("Not sexed"), "muted", ""),
    ]
    return [(label, colour, (fish["sex"] == sex).to_numpy()) for label, colour, sex in groups]


def _age_groups(ages: np.ndarray) -> list[Group]:
    ages = np.floor(ages)
    present = np.unique(ages[~np.isnan(ages)])
    # A long-lived species is grouped, so that colours stay apart.
    step = max(1, round((np.nanquantile(ages, 0.9) - present[0]) / _MAX_AGE_GROUPS))
    groups: list[Group] = []
    for number in range(_MAX_AGE_GROUPS):
        first = present[0] + number * step
        last = first + step - 1 if number < _MAX_AGE_GROUPS - 1 else max(first, present[-1])
        label = f"{first:.0f}+" if first == last else f"{first:.0f}–{last:.0f}"
        groups.append((label, number, (ages >= first) & (ages <= last)))
    return [*groups, (_("Not aged"), "muted", np.isnan(ages))]


def _length_frequency(title: str, fish: pd.DataFrame, groups: Sequence[Group]) -> Chart:
    lengths = fish["length"].to_numpy()
    is_whole_cm = bool((lengths % 10 == 0).all())
    widths = (width for width in _CLASS_WIDTHS[3 * is_whole_cm :] if np.ptp(lengths) / width <= _MAX_CLASSES)
    width = next(widths, np.ptp(lengths) / _MAX_CLASSES)
    middles = (np.floor(lengths / width) + 0.5) * width
    return Chart(title, Axis(_("Length (mm)")), Axis(_("Fish"), low=0), _stack(middles, width, fish, groups))


def _stack(classes: np.ndarray, width: float, fish: pd.DataFrame, groups: Sequence[Group]) -> list[Bars]:
    checkpoint()
    known = ~np.isnan(classes)
    places, place_of = np.unique(classes[known], return_inverse=True)
    counts = np.nan_to_num(fish["count"].to_numpy())
    bars, foot = [], np.zeros(len(places))
    for label, colour, chosen in groups:
        heights = np.bincount(place_of, (counts * chosen)[known], len(places))
        if (shown := heights > 0).any():
            bars.append(Bars(places[shown], (foot + heights)[shown], label, colour, 0.9 * width, foot[shown]))
            foot = foot + heights
    return bars


def _length_against_weight(archive: Archive, fish: pd.DataFrame, suspicious: pd.DataFrame) -> Chart:
    written = {"length": Why.LENGTH_UNIT, "weight": Why.WEIGHT_OFF}
    fish = fish.assign(
        **{
            name: fish[name].fillna(suspicious["value"][suspicious["why"] == why])
            for name, why in written.items()
        }
    )
    has_both = (fish["length"] + fish["weight"]).notna()
    usual = fish[has_both & suspicious["why"].isna()]
    label = _("Fish")
    if len(usual) > _MAX_POINTS:
        label = _("{shown:,} of {all:,} fish", shown=_MAX_POINTS, all=len(usual))
        usual = usual.iloc[np.linspace(0, len(usual) - 1, _MAX_POINTS).astype(int)]
    layers = [Points(usual["length"].to_numpy(), usual["weight"].to_numpy(), label, size=0.5)]
    odd = suspicious[has_both].drop(columns="value").dropna()[:_MAX_SUSPICIOUS].astype(int)
    if len(odd):
        keys = list(odd[["table", "row", "column"]].itertuples(index=False, name=None))
        origins = [archive.tables[table].sheet.origin for table, _row, _column in keys]
        names = [
            _("{file}, row {row}", file=origin.name, row=origin.first_row + key[1])
            for origin, key in zip(origins, keys, strict=True)
        ]
        x, y = fish.loc[odd.index, ["length", "weight"]].to_numpy().T
        layers.append(
            Points(
                x, y, _("Suspicious: click to see"), "bad", symbol="diamond", size=1.2, names=names, keys=keys
            )
        )
    return Chart(
        _("Length against weight"), Axis(_("Length (mm)"), log=True), Axis(_("Weight (g)"), log=True), layers
    )


def series_charts(series: pd.DataFrame) -> Iterator[Chart]:
    """The first few series, a chart for each name, since their units differ."""
    dated = series[series["year"].between(1000, 3000)]
    for name in dated["name"].unique()[:_MAX_SERIES]:
        lakes = dated[dated["name"] == name].groupby("lake", observed=True)
        layers: list[Line | Points] = []
        for colour, (lake, rows) in zip(range(_MAX_SERIES), lakes, strict=False):
            values = rows.groupby("year")["value"].first()
            values = values.reindex(np.arange(values.index.min(), values.index.max() + 1))
            x, y = values.index.to_numpy(), values.to_numpy()
            layers += [Line(x, y, str(lake), colour), Points(x, y, str(lake), colour, size=0.7)]
        title = series_label(name)
        if lakes.ngroups > _MAX_SERIES:
            title = _("{series}: the first {count} lakes", series=title, count=_MAX_SERIES)
        yield Chart(title, Axis(_("Year"), whole=True), Axis(series_label(name)), layers)
