"""The end of the class game: the true lake, and the players beside the program and unchanged fishing."""

from typing import NamedTuple

from core.i18n import N_, _, ngettext
from core.simulated.game import MAX_CLOSED_MONTHS, Ending, Outcome, judge
from core.simulated.hidden_lake import FIRST_SEASON, LOW_STOCK, PAST_SEASONS, SEASONS
from vendace_gui.presenters.charts import Axis, Chart, Colour, Dash, Layer, Line, Rule, Shade
from vendace_gui.presenters.harvest.game import seasons_axis, takeover_line
from vendace_gui.presenters.season.wording import sentences
from vendace_gui.presenters.view import Column, Table, View

_VERDICTS = {
    "won": N_("You beat the program!"),
    "lost": N_("The program wins."),
    "too_closed": N_("The program wins: the fishers would not stand more than {most} closed months."),
    "draw": N_("A draw: you did just as well as the program."),
    "more_catch": N_("No clear winner: you caught more, but the stock was low more often."),
    "more_stock": N_("No clear winner: you caught less, but the stock was low less often."),
}
_PASTS = {
    "light": N_("Before your time the lake was lightly fished, and could bear more."),
    "moderate": N_("Before your time the lake was fished about as hard as it bears."),
    "heavy": N_("Before your time the lake was overfished, so its “usual” was already low."),
}


class _Contestant(NamedTuple):
    name: str
    outcome: Outcome
    colour: Colour
    dash: Dash


def present_ending(ending: Ending) -> View:
    contestants = [
        _Contestant(_("You"), ending.players, "main", "solid"),
        _Contestant(_("The program"), ending.program, "accent", "dash"),
        _Contestant(_("Unchanged"), ending.unchanged, "muted", "dot"),
    ]
    verdict = _(_VERDICTS[judge(ending.players, ending.program)], most=MAX_CLOSED_MONTHS)
    return View(
        sentences(verdict, _(_PASTS[ending.traits.past]), _slump(ending)),
        blocks=[_scores(ending, contestants), _stocks(ending, contestants), _permits(contestants)],
    )


def _slump(ending: Ending) -> str:
    if not (years := ending.traits.slump):
        return ""
    return _("The year classes of {first}–{last} were poor, whoever fished.", first=years[0], last=years[-1])


def _scores(ending: Ending, contestants: list[_Contestant]) -> Table:
    columns = [
        Column(_("Who decided")),
        Column(_("Catch (t)"), ".1f"),
        Column(_("Years with a low stock")),
        Column(_("Closed months")),
        Column(_("Stock left"), ".0%"),
    ]
    rows = [
        [name, outcome.catch_kg / 1000, outcome.low_years, outcome.closed_months, outcome.stock[-1]]
        for name, outcome, _colour, _dash in contestants
    ]
    hints = ngettext(
        "You asked the program in {count} season.", "You asked the program in {count} seasons.", ending.hints
    )
    footnote = sentences(
        _(
            "The stock is measured against the lake's unfished spawning stock, and is low under {limit:.0%}.",
            limit=LOW_STOCK,
        ),
        _("The program's rule has no limit on closed months, so you could have closed as many as it did.")
        if ending.program.closed_months > MAX_CLOSED_MONTHS
        else "",
        hints if ending.hints else "",
    )
    title = _("{seasons} seasons, with the same good and bad years for all", seasons=SEASONS)
    return Table(title, columns, rows, strong_rows=[0], footnote=footnote)


def _stocks(ending: Ending, contestants: list[_Contestant]) -> Chart:
    years, slump = range(FIRST_SEASON - PAST_SEASONS, FIRST_SEASON + SEASONS), ending.traits.slump
    taken_over = PAST_SEASONS - 1
    layers: list[Layer] = [
        *(
            Line(years[taken_over:], outcome.stock[taken_over:], name, colour, dash, width=1.2)
            for name, outcome, colour, dash in contestants
        ),
        Line(years[:PAST_SEASONS], ending.players.stock[:PAST_SEASONS], colour="ink"),
        Rule(y=LOW_STOCK, label=_("Low stock"), colour="bad"),
        takeover_line(),
    ]
    if slump:
        layers.append(Shade([(slump[0] - 0.5, slump[-1] + 0.5)], _("Poor year classes"), "muted"))
    share = Axis(_("Of the unfished"), percent=True, low=0)
    return Chart(_("The true spawning stock"), seasons_axis(), share, layers)


def _permits(contestants: list[_Contestant]) -> Chart:
    years = range(FIRST_SEASON, FIRST_SEASON + SEASONS)
    layers = [
        Line(years, [each.choice.permits for each in outcome.records], name, colour, dash, width=1.2)
        for name, outcome, colour, dash in contestants
    ]
    permits = Axis(_("Permits"), whole=True, low=0)
    return Chart(_("What was decided"), seasons_axis(with_past=False), permits, layers)
