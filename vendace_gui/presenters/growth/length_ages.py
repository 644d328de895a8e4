"""Age groups from lengths: one year's histogram with its fit, and the share of 0+ through the years."""

import numpy as np

from core.i18n import _
from core.samples.length_ages import LengthAges
from core.samples.length_groups import fish_below
from core.samples.length_options import NO_YEAR
from core.samples.length_split import LengthSplit, Withheld
from core.statistics import Estimate, Floats
from vendace_gui.presenters.charts import Axis, Bars, Chart, Colour, DragLine, Layer, Line, Points
from vendace_gui.presenters.mortality.shared import estimate_points, with_interval, year_axis
from vendace_gui.presenters.view import Block, Column, Table, View, without_empty_columns

_YOUNG: Colour = "accent"
_OLDER: Colour = "main"
_MAX_BARS = 70


def present_length_ages(result: LengthAges) -> View:
    blocks: list[Block] = []
    split, index = result.split, result.open_index
    if split.fish[index]:
        blocks.append(_histogram(result, index))
    if len(split.years) > 1 and not np.isnan(split.young_share).all():
        blocks.append(_shares_chart(result))
    return View(_finding(result, index), result.caveats, [*blocks, without_empty_columns(_table(result))])


def _finding(result: LengthAges, index: int) -> str:
    split = result.split
    year = int(split.years[index])
    if np.isnan(split.young_share).all():
        return _("The lengths cannot be split into 0+ and older fish.")
    if split.withheld[index]:
        return _("The lengths of {year} cannot be split into 0+ and older fish.", year=year)
    share = with_interval(Estimate(split.young_share[index], ci=result.interval(index)), ".0%")
    length = split.dividing_length[index]
    if year == NO_YEAR:
        return _("The share of 0+, the fish under {length} mm, is {share}.", length=length, share=share)
    latest = _(
        "In {year} the share of 0+, the fish under {length} mm, was {share}.",
        year=year,
        length=length,
        share=share,
    )
    if np.count_nonzero(~np.isnan(split.young_share)) < 3:
        return latest
    return latest + " " + _("The lake's median is {share:.0%}.", share=np.nanmedian(split.young_share))


def _histogram(result: LengthAges, index: int) -> Chart:
    split = result.split
    year = int(split.years[index])
    fish = split.measured.where(split.measured.year == year)
    edges = _bar_edges(fish.length)
    width, middles = edges[1] - edges[0], (edges[:-1] + edges[1:]) / 2
    counts = np.histogram(fish.length, edges, weights=fish.count)[0]
    layers: list[Layer] = [Bars(middles, counts, colour="muted", width=0.9 * width)]
    if split.withheld[index] is not Withheld.ONE_GROUP:
        layers += _fitted_groups(split, year, edges)
    drag = None
    if split.withheld[index] not in (Withheld.TOO_FEW, Withheld.TWO_UNITS):
        at = edges[0] if split.withheld[index] else split.dividing_length[index]
        drag = DragLine((result.lake, year), float(at), _("Dividing length"))
    title = _("Lengths") if year == NO_YEAR else _("Lengths in {year}", year=year)
    return Chart(title, Axis(_("Length (mm)")), Axis(_("Fish"), low=0), layers, drag)


def _bar_edges(lengths: Floats) -> Floats:
    """Bars of a whole number of the classes that the fish were measured to."""
    steps = np.diff(np.unique(lengths.round()))
    step = float(np.gcd.reduce(steps.astype(int))) if steps.size else 1.0
    width = step * np.ceil(max(4.0, np.ptp(lengths) / _MAX_BARS) / step)
    first = lengths.min().round() - step / 2 - width
    return first + width * np.arange((lengths.max() - first) // width + 3)


def _fitted_groups(split: LengthSplit, year: int, edges: Floats) -> list[Layer]:
    """The fish that the fit expects in a bar centred on each length."""
    if split.samples is None or not (own := split.samples.years == year).any():
        return []
    groups, half = split.samples.groups, (edges[1] - edges[0]) / 2
    x = np.linspace(max(edges[0], half + 1), edges[-1], 160)
    above, below = (
        fish_below(groups.fish[own], groups.means[own], groups.sds[own], x + side) for side in (half, -half)
    )
    expected = (above - below).sum(0)
    return [
        Line(x, expected[0], "0+", _YOUNG, width=1.3),
        Line(x, expected[1:].sum(0), _("1+ and older"), _OLDER, width=1.3),
    ]


def _shares_chart(result: LengthAges) -> Chart:
    split, index = result.split, result.open_index
    estimates = [
        None if why else Estimate(split.young_share[i], ci=result.interval(i))
        for i, why in enumerate(split.withheld)
    ]
    keys = split.years.astype(int).tolist()
    layers = [
        Points(
            split.years[[index]], split.young_share[[index]], _("Year shown"), "ink", hollow=True, size=1.6
        ),
        estimate_points(split.years, estimates, colour=_YOUNG, size=0.8, keys=keys),
    ]
    return Chart(
        _("Share of 0+ by year"), year_axis(), Axis(_("Share of 0+"), percent=True, low=0, high=1), layers
    )


def _table(result: LengthAges) -> Table:
    split = result.split
    remarks = {
        Withheld.TOO_FEW: _("Too few fish"),
        Withheld.TWO_UNITS: _("Two units"),
        Withheld.ONE_GROUP: _("One length group"),
        Withheld.OVERLAP: _("The groups overlap"),
    }
    columns = (
        Column(_("Year")),
        Column(_("Fish"), ",.0f"),
        Column(_("Share of 0+"), ".0%"),
        Column(_("95 % interval"), ".0%", interval=True),
        Column(_("Share of 1+"), ".0%"),
        Column(_("Dividing length"), ".0f"),
        Column(_("Length of 0+"), ".0f"),
        Column(_("Length of older"), ".0f"),
        Column(_("Remark")),
    )
    rows = [
        (
            int(split.years[i]) or None,
            split.fish[i],
            split.young_share[i],
            result.interval(i),
            split.yearling_share[i],
            split.dividing_length[i],
            split.young_length[i],
            split.older_length[i],
            remarks[why] if why else _("Set by hand") if split.is_set[i] else "",
        )
        for i, why in enumerate(split.withheld)
    ]
    return Table(
        _("Age groups by year"),
        columns,
        rows,
        strong_rows=[result.open_index],
        keys=split.years.astype(int).tolist(),
        footnote=_(
            "In the window, click a year to see its lengths, and drag the dividing length to change it. "
            "Shares are by number in the sample, and mean lengths in mm. The 1+ are given only where they "
            "stand apart from the older fish. A sample from one or two shoals is less sure than its "
            "interval says."
        ),
    )
