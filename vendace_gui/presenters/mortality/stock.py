"""The stock through the years: its spawners, and its indices from logbooks."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from core.i18n import _, ngettext
from core.samples.indices import IndexResult, LakeIndices
from core.sex_ratio.spawners import SpawnerResult, SpawnerYear
from core.statistics import Estimate
from core.system.checkpoints import checkpoint
from vendace_gui.presenters.charts import Axis, Band, Chart, Layer, Points, Rule, Shade
from vendace_gui.presenters.mortality.shared import (
    positive,
    with_interval,
    year_axis,
    yearly_line,
)
from vendace_gui.presenters.tabulating import lake_name
from vendace_gui.presenters.view import Block, Column, Table, View

_MAX_INDEX_TABLES = 12  # more lakes share one table


def present_spawners(result: SpawnerResult) -> View:
    lakes = {lake: [year for year in result.years if year.lake == lake] for lake in result.d}
    lakes = {lake: years for lake, years in lakes.items() if years}
    blocks: list[Block] = [
        *_spawner_charts(result, lakes),
        *_series_charts(result, lakes),
        _spawner_table(result),
    ]
    return View(_spawner_finding(result, lakes), result.caveats, blocks)


def _spawner_finding(result: SpawnerResult, lakes: dict[str, list[SpawnerYear]]) -> str:
    flagged = [year for year in result.years if year.flagged]
    if len(lakes) > 1:
        names = tuple(dict.fromkeys(lake_name(year.lake) for year in flagged))
        if not names:
            return _("No lake has had over {limit} females per male among its spawners.", limit=result.limit)
        return _(
            "The spawners have had over {limit} females per male in: {lakes}.",
            limit=result.limit,
            lakes=names,
        )
    last = result.years[-1]
    latest = _(
        "Going by the spawners' ages, the number of females per male in {year} was {ratio}.",
        year=last.year,
        ratio=with_interval(Estimate(last.females_per_male, ci=last.ci), ".1f"),
    )
    if not flagged:
        return latest + " " + _("No year was above {limit}.", limit=result.limit)
    history = ngettext(
        "The ratio was above {limit} in {count} year, most recently in {year}.",
        "The ratio was above {limit} in {count} years, most recently in {year}.",
        len(flagged),
        limit=result.limit,
        year=flagged[-1].year,
    )
    return f"{latest} {history}"


def _flagged(lakes: dict[str, list[SpawnerYear]], label: str = "") -> list[Layer]:
    """With one lake, its skewed years are tinted in every chart."""
    years = [year.year for years in lakes.values() for year in years if year.flagged]
    return [Shade([(year - 0.5, year + 0.5) for year in years], label)] if years and len(lakes) == 1 else []


def _spawner_charts(result: SpawnerResult, lakes: dict[str, list[SpawnerYear]]) -> Iterator[Chart]:
    ratios: list[Layer] = [*_flagged(lakes, _("Skewed year")), Rule(y=result.limit)]
    ages = _flagged(lakes)
    for index, (lake, rows) in enumerate(lakes.items()):
        years, name = [row.year for row in rows], lake_name(lake) if len(lakes) > 1 else ""
        label = name or _("From the ages")
        if len(lakes) == 1:
            if all(row.ci for row in rows):
                low, high = np.array([row.ci for row in rows]).T
                ratios.append(Band(years, low, high, label))
            if np.isfinite(observed := positive([row.observed for row in rows])).any():
                ratios.append(Points(years, observed, _("Observed"), "muted", symbol="diamond"))
        ratios += yearly_line(years, [row.females_per_male for row in rows], label, index)
        ages += yearly_line(years, [row.mean_age for row in rows], name, index)
    yield Chart(_("Sex ratio of the spawners"), year_axis(), Axis(_("Females per male"), log=True), ratios)
    yield Chart(_("Mean age of the spawners"), year_axis(), Axis(_("Age (completed winters)")), ages)


def _series_charts(result: SpawnerResult, lakes: dict[str, list[SpawnerYear]]) -> Iterator[Chart]:
    # A stock from logbooks is dated by its spawning year. An imported one may be dated by its recruits' year.
    is_dated = result.series["lag"][result.series["name"] == "stock"].gt(0).all()
    has_recruits = (result.series["name"] == "recruits").any()
    stock = (
        _("Spawning stock, paired as in the table") if has_recruits and not is_dated else _("Spawning stock")
    )
    for name, title in (("stock", stock), ("recruits", _("Recruits"))):
        series = result.series[result.series["name"] == name].sort_values("year")
        layers: list[Layer] = []
        for index, lake in enumerate(lakes):
            if not (rows := series[series["lake"] == lake]).empty:
                label = lake_name(lake) if len(lakes) > 1 else ""
                layers += yearly_line(rows["year"], rows["value"], label, index)
        if layers:
            axis = _abundance_axis(_("Index"), series["value"])
            yield Chart(title, year_axis(), axis, [*_flagged(lakes), *layers])


def _abundance_axis(title: str, values: ArrayLike) -> Axis:
    """Logarithmic, unless that would hide a year of complete failure."""
    return Axis(title, low=0) if (np.asarray(values) <= 0).any() else Axis(title, log=True)


def _spawner_table(result: SpawnerResult) -> Table:
    heads = (
        Column(_("Lake")),
        Column(_("Year")),
        Column(_("Fish"), ",.0f"),
        Column(_("Mean age"), ".2f"),
        Column(_("Females per male"), ".2f"),
        Column(_("95 % interval"), ".2f", interval=True),
        Column(_("Observed"), ".2f"),
        Column("D", ".2f"),
    )
    rows = [
        (
            lake_name(y.lake),
            y.year,
            y.n,
            y.mean_age,
            y.females_per_male,
            y.ci,
            y.observed,
            result.d[y.lake].value,
        )
        for y in result.years
    ]
    first = int(len(result.d) == 1)
    return Table(
        _("Spawners by year"),
        heads[first:],
        [row[first:] for row in rows],
        strong_rows=[index for index, year in enumerate(result.years) if year.flagged],
        folded=True,
        footnote=_("Skewed years are in bold. The interval reflects only the uncertainty of D."),
    )


def present_indices(result: IndexResult) -> View:
    return View(_index_finding(result), result.caveats, list(_index_blocks(result)))


def _index_finding(result: IndexResult) -> str:
    use = _("The Cycles tab uses these series wherever a lake has none of its own.")
    if len(result.lakes) > 1:
        return _("The logbooks give indices for {lakes} lakes.", lakes=len(result.lakes)) + " " + use
    (lake,) = result.lakes
    latest = _(
        "In {year} the catch was {cpue:,.3g} kg per unit effort, against a median of {median:,.3g} kg "
        "since {first}.",
        year=lake.years[-1],
        cpue=lake.cpue[-1],
        median=np.median(lake.cpue),
        first=lake.years[0],
    )
    return f"{latest} {use}"


def _index_blocks(result: IndexResult) -> Iterator[Block]:
    is_one = len(result.lakes) == 1
    catch: list[Layer] = []
    stock: list[Layer] = []
    young: list[Layer] = []
    for index, lake in enumerate(result.lakes):
        name = "" if is_one else lake_name(lake.lake)
        checkpoint()
        catch += yearly_line(lake.years, lake.cpue, name or _("Whole catch"), index)
        if np.isnan(lake.stock).all():
            continue
        young += yearly_line(lake.year_classes, lake.young, name, index)
        if lake.years_from_lengths:
            by_length = np.isin(lake.years, lake.years_from_lengths)
            young.insert(0, _length_marks(lake.year_classes[by_length], lake.young[by_length]))
            marks = _length_marks(lake.years[by_length], lake.stock[by_length])
            (catch if is_one else stock).insert(0, marks)
        if is_one:
            catch += yearly_line(lake.years, lake.stock, _("Spawning stock"), "accent")
        else:
            stock += yearly_line(lake.years, lake.stock, name, index)
    weight = Axis(_("kg per unit effort"), low=0)
    yield Chart(_("Catch per unit effort"), year_axis(), weight, catch)
    if young:
        classes = Axis(_("Year class"), whole=True)
        axis = _abundance_axis(_("Fish per unit effort"), np.concatenate([one.young for one in result.lakes]))
        yield Chart(_("Recruits"), classes, axis, young)
    if stock:
        yield Chart(_("Spawning stock"), year_axis(), weight, stock)
    tables = [_index_table(lake, folded=not is_one) for lake in result.lakes]
    yield from tables if len(tables) <= _MAX_INDEX_TABLES else [_joined(result.lakes, tables)]


def _joined(lakes: Sequence[LakeIndices], tables: Sequence[Table]) -> Table:
    *alike, young = tables[0].columns
    columns = (
        Column(_("Lake")),
        Column(_("Gear")),
        Column(_("Count recruits at")),
        *alike,
        replace(young, title=_("Recruits")),
    )
    rows = [
        (lake_name(lake.lake), lake.gear or None, f"{lake.recruit_age}+", *row)
        for lake, table in zip(lakes, tables, strict=True)
        for row in table.rows
    ]
    return replace(tables[0], title=_("Catch per unit effort"), columns=columns, rows=rows)


def _length_marks(years: ArrayLike, values: ArrayLike) -> Points:
    return Points(years, values, _("Split by length"), "muted", hollow=True, symbol="square", size=1.3)


def _index_table(lake: LakeIndices, *, folded: bool) -> Table:
    heads = (
        Column(_("Year")),
        Column(_("Catch (kg)"), ",.0f"),
        Column(_("Effort"), ",.1f"),
        Column(_("kg per unit effort"), ",.2f"),
        Column(_("Spawning stock"), ",.2f"),
        Column(_("Fish of age {age}", age=lake.recruit_age), ",.0f"),
    )
    rows = np.transpose([lake.years, lake.catch, lake.effort, lake.cpue, lake.stock, lake.young])
    return Table(
        ", ".join(filter(None, (lake.lake, lake.gear))) or _("Catch per unit effort"),
        heads,
        rows.tolist(),
        folded=folded,
        footnote=_(
            "The last three columns are per unit effort. The spawning stock is kg of age 1 and older."
        ),
    )
