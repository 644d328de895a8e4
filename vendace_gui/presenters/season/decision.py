"""Next season's decision: the answer, the reasons, the rule as a picture, and the three stances."""

import numpy as np

from core.i18n import _
from core.season.decision import Season
from core.season.reasons import PRESSURE_WORDS, dying
from vendace_gui.presenters.charts import Axis, Chart, Line, Points, Rule
from vendace_gui.presenters.season import wording
from vendace_gui.presenters.season.charts import sample_blocks, stock_chart
from vendace_gui.presenters.season.stances import stances_table
from vendace_gui.presenters.season.stock import closing_blocks
from vendace_gui.presenters.view import Block, Column, Flag, Paragraph, Table, View

_VISIBLE_GAP = 0.06  # of today's fishing; rounding explains less


def present_season(season: Season) -> View:
    stock, is_known = season.stock, season.signs.level is not None
    blocks: list[Block] = [_key_figures(season)] if is_known else []
    blocks.append(Paragraph(wording.listed(season.reasons), _("Why")))
    if is_known:
        blocks += [stock_chart(stock), _rule_chart(season), *_why_off_the_line(season)]
    else:
        blocks += [stock_chart(stock)] if stock.method else sample_blocks(stock)
    if season.changes:
        blocks.append(Paragraph(wording.listed(season.changes), _("Since last year")))
    if is_known:
        blocks += [Paragraph(wording.how_sure(stock), _("How sure")), stances_table(season)]
    finding = wording.sentences(
        wording.state_sentences(season),
        wording.action_sentence(season.proposal),
        wording.permit_sentence(season),
        wording.effort_sentence(season),
        wording.closing_sentence(season),
    )
    said = {reason.code for reason in season.reasons}
    caveats = [each for each in season.caveats if each.code not in said]
    return View(finding, caveats, [*blocks, *closing_blocks(stock, season.reasons)])


def _key_figures(season: Season) -> Table:
    stock, pressure = season.stock, season.pressure
    mortality = stock.mortality and _("{share:.0%} a year", share=dying(stock.mortality.recent.value))
    figures = {
        _("Stock"): wording.state_flag(season.state),
        _("Spawning stock, of the usual"): wording.range_text(
            stock.present.spawners if stock.present else None, ".0%"
        ),
        _("Fishing pressure"): Flag(
            _(PRESSURE_WORDS[pressure]).capitalize(),
            "warning" if pressure == "heavy" else "unknown" if pressure == "unknown" else "good",
        ),
        _("Adults caught or dying"): mortality,
        wording.catch_title(season): wording.catch_text(season.proposal),
    }
    return Table(
        _("For the season from May {first} to April {last}", first=season.year, last=(season.year or 0) + 1),
        [Column(title) for title in figures],
        [list(figures.values())],
        footnote=_("In brackets is the likely range (80 %)."),
    )


def _why_off_the_line(season: Season) -> list[Paragraph]:
    proposal = season.proposal
    on_line = proposal.scale * float(proposal.rule.effort(season.signs.level or 0.0))
    if season.action == "close" or abs(proposal.effort_share - on_line) < _VISIBLE_GAP:
        return []
    if proposal.effort_share > on_line:
        text = _("The proposal lies above the line: a small cut is not made, and a deep one comes in steps.")
    else:
        text = _("The proposal lies below the line: fishing grows slowly, and only when the signs are good.")
    return [Paragraph(text)]


def _rule_chart(season: Season) -> Chart:
    proposal, level = season.proposal, season.signs.level or 0.0
    closed_under = proposal.rule.closed_under if season.signs.is_surveyed else 0.0
    stocks = np.array([0.0, closed_under, closed_under, *proposal.rule.corners, max(1.5, 1.15 * level)])
    efforts = proposal.scale * proposal.rule.effort(stocks)
    efforts[:2] *= not closed_under
    return Chart(
        _("The rule"),
        Axis(_("Stock now and next season, of the usual"), percent=True, low=0),
        Axis(
            _("Fishing, of that in {years}", years=wording.years_text(season.reference_years)),
            percent=True,
            low=0,
        ),
        [
            Rule(y=1.0, label=_("Unchanged")),
            Line(stocks, efforts, _("What the lake bears"), width=1.4),
            Points([level], [proposal.effort_share], _("The proposal"), "accent", symbol="diamond", size=1.4),
        ],
    )
