"""The evidence behind two of a lake's key figures, each on a page of its own."""

from core.i18n import _
from core.season.decision import Season
from core.season.proposal import judged_mortality
from core.season.reasons import dying
from core.season.rule import bearable_z
from vendace_gui.presenters.season.charts import (
    mortality_chart,
    sample_blocks,
    year_class_chart,
)
from vendace_gui.presenters.season.stock import closing_blocks
from vendace_gui.presenters.season.wording import sentences
from vendace_gui.presenters.view import Block, Paragraph, View, interval_text


def present_year_classes(season: Season) -> View:
    stock = season.stock
    known = next((year for year in reversed(stock.years) if year.year_class), None)
    if not (known and (young := known.year_class)):
        finding = _(
            "These data do not show the year classes. That takes samples of fish, or a survey of the young."
        )
        return View(finding, stock.caveats, [*sample_blocks(stock), *closing_blocks(stock)])
    finding = _(
        "The {year} year class is {share:.0%} of the lake's usual (likely {interval}). It spawns a year "
        "later.",
        year=known.year,
        share=young.value,
        interval=interval_text((young.low, young.high), ".0%"),
    )
    explanation = _(
        "The newest year class has been seen only once, so it is the least sure. Each later sample shows it "
        "again."
    )
    blocks: list[Block] = [
        *year_class_chart(stock),
        Paragraph(explanation),
        *sample_blocks(stock, with_rates=False),
    ]
    return View(finding, stock.caveats, blocks)


def present_pressure(season: Season) -> View:
    stock = season.stock
    if stock.mortality is None:
        finding = _(
            "How hard the lake is fished shows in the ages of its fish, and there are too few aged fish."
        )
        return View(finding, stock.caveats, list(closing_blocks(stock)))
    z, judged = stock.mortality.recent, judged_mortality(stock)
    finding = sentences(
        _(
            "Each year {dying:.0%} of the adult fish are caught or die (likely {interval}).",
            dying=dying(z.value),
            interval=interval_text((dying(z.low), dying(z.high)), ".0%"),
        ),
        _("A lake like this bears about {bearable:.0%}.", bearable=dying(bearable_z(judged.m)))
        if judged
        else "",
    )
    charts = list(mortality_chart(stock))
    basis = (
        _(
            "This is total mortality Z = {z:.2f} in the last five seasons, from the model of the stock. The "
            "Mortality tab estimates Z from the samples alone, over all years, and so differs a little.",
            z=z.value,
        )
        if charts
        else _(
            "This is total mortality Z = {z:.2f}, from the samples alone, as on the Mortality tab.", z=z.value
        )
    )
    natural = _(
        "Natural mortality is not measured, and is here taken as {m:.2f}. The higher it is, the more the "
        "lake bears.",
        m=stock.mortality.m,
    )
    return View(
        finding,
        stock.caveats,
        [
            *(charts or sample_blocks(stock, with_rates=False)),
            Paragraph(sentences(basis, natural if judged else "")),
        ],
    )
