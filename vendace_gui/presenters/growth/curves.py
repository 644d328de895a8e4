"""Growth curves, length at 1+ through the years, and weight on length."""

from collections.abc import Iterator, Sequence

import numpy as np

from core.growth.curves import Group, Growth
from core.growth.fitting import GrowthFit
from core.i18n import N_, _
from core.statistics import UPPER, normal_quantile
from vendace_gui.presenters import terms
from vendace_gui.presenters.charts import Axis, Band, Chart, Colour, DragRange, Layer, Line, Points
from vendace_gui.presenters.growth.wording import with_interval
from vendace_gui.presenters.tabulating import estimate_cells, estimate_columns
from vendace_gui.presenters.view import Block, Column, Table, View

_MAX_BANDS = 4  # more would hide each other
_MAX_LABELS = 12
_MAX_MEANS = 40  # decimal ages give a mean for nearly every fish

Shown = Sequence[tuple[Group, Colour]]


def present_growth(result: Growth) -> View:
    shown: Shown = [
        (group, _colour(result, place)) for place, group in enumerate(result.groups or [result.whole])
    ]
    blocks: list[Block | None] = [
        _length_chart(result, shown),
        _yearling_chart(shown),
        _parameter_table(result),
        _weight_chart(result, shown),
        _weight_table(result),
        _mean_length_table(result),
    ]
    return View(" ".join(_finding(result)), result.caveats, [block for block in blocks if block])


def _colour(result: Growth, place: int) -> Colour:
    if result.by == "sex":
        return "female" if result.groups[place].key == "female" else "male"
    return place


def _finding(result: Growth) -> Iterator[str]:
    whole = result.whole
    at_one = [
        (length, group)
        for group in result.groups
        if group.growth and (length := group.growth.yearling_length)
    ]
    if len(at_one) > 1:
        (short, smallest), *_others, (long, largest) = sorted(at_one, key=lambda pair: pair[0].value)
        yield _(
            N_("Length at 1+ is {short} for “{smallest}” and {long} for “{largest}”.")
            if len(at_one) == 2
            else N_("Length at 1+ ranges from {short} in “{smallest}” to {long} in “{largest}”."),
            short=with_interval(short, ".0f", "mm"),
            long=with_interval(long, ".0f", "mm"),
            smallest=smallest.label,
            largest=largest.label,
        )
        if short.ci and long.ci and not short.disagrees_with(long):
            yield _("Their 95 % intervals overlap.")
    elif whole.growth:
        if length := whole.growth.yearling_length:
            yield _("At age 1+ the fish measure {length}.", length=with_interval(length, ".0f", "mm"))
        if parameters := whole.growth.parameters:
            yield _(
                "Growth levels off towards {linf}, with a growth rate K of {k}.",
                linf=with_interval(parameters[0], ".0f", "mm"),
                k=with_interval(parameters[1], ".2f"),
            )
        else:
            yield _("No growth curve fits, so the mean lengths are shown.")
    elif whole.weight:
        yield _("Weight rises as length to the power {b}.", b=with_interval(whole.weight.b, ".2f"))
    else:
        yield _("These fish give neither a growth curve nor a weight curve.")


def _label(group: Group, shown: Shown, alone: str) -> str:
    if len(shown) == 1:
        return alone
    return str(group.label) if len(shown) <= _MAX_LABELS else ""


def _length_chart(result: Growth, shown: Shown) -> Chart | None:
    if result.age_span is None:
        return None
    sample, layers = result.aged_sample, list[Layer]()
    if len(shown) == 1:
        ages = sample["age"].to_numpy()
        # Fish of whole ages would hide one another, so they are spread sideways a little.
        jitter = 0.0 if (ages % 1).any() else np.linspace(-0.12, 0.12, len(ages))
        layers.append(Points(ages + jitter, sample["length"], _fish_label(len(ages)), "muted", size=0.35))
    for group, colour in shown:
        if group.growth:
            layers += _curve_layers(group.growth, group, colour, shown)
    span = result.options.ages or result.age_span
    return Chart(
        _("Length at age"),
        Axis(_("Age (completed winters)"), whole=True),
        Axis(_("Length (mm)")),
        layers,
        drag=DragRange("ages", span.first, span.last, _("Ages used")),
    )


def _fish_label(count: int) -> str:
    return _("Fish ({count:,} drawn)", count=count)


def _curve_layers(fit: GrowthFit, group: Group, colour: Colour, shown: Shown) -> Iterator[Layer]:
    data, label = fit.data, _label(group, shown, _("Growth curve") if fit.parameters else _("Mean length"))
    used = data.ages[data.used]
    ages = np.linspace(used[0], used[-1], 50) if fit.parameters else used
    lengths = fit.model.length(ages)
    draws = lengths[1:][~np.isnan(lengths[1:]).any(axis=1)]
    if len(draws) and len(shown) <= _MAX_BANDS:
        low, high = np.quantile(draws, [1 - UPPER, UPPER], axis=0)
        yield Band(ages, low, high, _label(group, shown, _("95 % interval")), colour)
    yield Line(ages, lengths[0], label, colour, "solid" if fit.parameters else "dot")
    if len(data.ages) <= _MAX_MEANS and len(shown) <= _MAX_LABELS:
        among_fish: Colour = "accent" if len(shown) == 1 else colour
        yield Points(used, data.means[0, data.used], _label(group, shown, _("Mean length")), among_fish)
        if not data.used.all():
            yield Points(data.ages[~data.used], data.means[0, ~data.used], _("Left out"), colour, hollow=True)


def _yearling_chart(shown: Shown) -> Chart | None:
    layers: list[Layer] = []
    for group, colour in shown:
        if (size := group.yearlings) is None or len(size.years) < 2:
            continue
        label = _label(group, shown, _("Mean length with 95 % interval"))
        layers.append(Line(*size.unbroken(), label, colour, width=0.8))
        if len(shown) <= _MAX_BANDS:
            margin = normal_quantile() * size.se
            layers.append(
                Points(
                    size.years,
                    size.means,
                    label,
                    colour,
                    size=0.8,
                    low=size.means - margin,
                    high=size.means + margin,
                )
            )
    if not layers:
        return None
    title = _("Length at 1+: small fish point to a dense stock")
    return Chart(title, Axis(_("Year"), whole=True), Axis(_("Length at 1+ (mm)")), layers)


def _weight_chart(result: Growth, shown: Shown) -> Chart | None:
    sample = result.weighed_sample
    layers: list[Layer] = []
    for group, colour in shown:
        if fit := group.weight:
            lengths = np.geomspace(*fit.lengths, 20)
            layers.append(Line(lengths, fit.at(lengths), _label(group, shown, "W = a L^b"), colour))
    if not layers:
        return None
    return Chart(
        _("Weight on length"),
        Axis(_("Length (mm, log scale)"), log=True),
        Axis(_("Weight (g, log scale)"), log=True),
        [Points(sample["length"], sample["weight"], _fish_label(len(sample)), "muted", size=0.35), *layers],
    )


def _parameter_table(result: Growth) -> Table | None:
    rows = []
    for group in (*result.groups, result.whole):
        if fit := group.growth:
            cells = [cell for value in fit.parameters or [None] * 3 for cell in estimate_cells(value)]
            rows.append((str(group.label), float(fit.data.fish[fit.data.used].sum()), *cells))
    if not rows:
        return None
    columns = [Column(_("Group")), Column(_("Fish"), ",.0f")]
    for title, spec in (("L∞ (mm)", ".0f"), ("K", ".2f"), ("t0", ".2f")):
        columns += estimate_columns(title, spec)
    by_years = result.whole.growth is not None and result.whole.growth.data.resampled == "years"
    footnote = (
        _("Intervals come from resampling whole years, or single fish where there are under five years.")
        if by_years
        else _("Intervals come from resampling the fish, so they leave out how growth varies between years.")
    )
    return Table(
        _("von Bertalanffy parameters"),
        columns,
        rows,
        footnote=terms.explained(terms.GROWTH_CURVE, after=footnote),
    )


def _weight_table(result: Growth) -> Table | None:
    rows = [
        (str(group.label), float(fit.fish), fit.a, *estimate_cells(fit.b), float(fit.at(150.0)))
        for group in (*result.groups, result.whole)
        if (fit := group.weight)
    ]
    columns = [
        Column(_("Group")),
        Column(_("Fish"), ",.0f"),
        Column("a", ".3g"),
        *estimate_columns("b", ".3f"),
        Column(_("Weight at 150 mm (g)"), ".1f"),
    ]
    return (
        Table(
            _("Weight on length: W = a L^b, in g and mm"),
            columns,
            rows,
            footnote=terms.explained(terms.WEIGHT_CURVE),
        )
        if rows
        else None
    )


def _mean_length_table(result: Growth) -> Table | None:
    rows = [
        (str(group.label), *map(float, row))
        for group in result.groups or [result.whole]
        if (fit := group.growth)
        for row in zip(fit.data.ages, fit.data.fish, fit.data.years, fit.data.means[0], strict=True)
    ]
    columns = [
        Column(_("Group")),
        Column(_("Age")),
        Column(_("Fish"), ",.0f"),
        Column(_("Years")),
        Column(_("Mean length (mm)"), ".1f"),
    ]
    return Table(_("Mean length by age"), columns, rows, folded=True) if rows else None
