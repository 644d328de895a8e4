"""All that is said of one lake. The page and the sheet both show this, so their numbers agree."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from core.i18n import N_, _, format_value
from core.messages import Message, caveat
from core.season.decision import Season
from core.season.proposal import judged_mortality
from core.season.reasons import PRESSURE_WORDS, class_strength, dying
from core.season.rule import State
from core.statistics import Floats
from core.workflows.lakes import LakeReview
from vendace_gui.presenters.charts import Chart
from vendace_gui.presenters.season import wording
from vendace_gui.presenters.season.charts import (
    sample_blocks,
    stock_chart,
)
from vendace_gui.presenters.tabulating import lake_name
from vendace_gui.presenters.view import interval_text

WORST_FIRST: tuple[State, ...] = ("critical", "weak", "unknown", "fair", "good")
SIGN_WORDS = {
    "old": N_("old data"),
    "cycle": N_("two-year cycle"),
    "sex_ratio": N_("few males"),
    "growth": N_("slow growth"),
}
_SIGN_SENTENCES = {
    "cycle": N_("Strong and weak year classes take turns in this lake, so one poor year is no collapse."),
    "sex_ratio": N_("The spawners are short of males."),
    "growth": N_("The fish grow slowly, as they do when crowded."),
}
_VERDICTS = {
    "good": N_("Good stock"),
    "fair": N_("Fair stock"),
    "weak": N_("Weak stock"),
    "critical": N_("Critical stock"),
    "unknown": N_("Stock not known"),
}
_PRESSURES = {
    "light": N_("lightly fished"),
    "moderate": N_("moderately fished"),
    "heavy": N_("heavily fished"),
    "unknown": "",
}
_CLASSES = {"weak": N_("A weak class"), "usual": N_("An ordinary class"), "strong": N_("A strong class")}
_TRENDS = {
    "stock_rose": N_("The stock rose"),
    "stock_fell": N_("The stock fell"),
    "stock_steady": N_("Little change"),
}
_EXAMPLE_GEARS = {"trawl": N_("trawl"), "seine": N_("seine")}  # as the example's files spell them


@dataclass(frozen=True)
class Figure:
    name: str
    title: str
    value: str
    detail: str
    evidence: tuple[str, str]  # the tab and the page


@dataclass(frozen=True, eq=False)
class LakeRow:
    """A lake among the others. Without a verdict it is still being worked out."""

    lake: str
    state: State = "unknown"
    verdict: str = ""
    pressure: str = ""
    decision: str = ""
    stock: str = ""  # in words
    level: float = 0.0
    curve: Floats | None = None  # relative to the usual, by year
    signs: str = ""

    @property
    def name(self) -> str:
        return lake_name(self.lake)

    @property
    def order(self) -> tuple[bool, int, float]:
        return not self.verdict, WORST_FIRST.index(self.state), self.level


@dataclass(frozen=True, eq=False)
class LakeSummary:
    row: LakeRow
    facts: str
    period: str
    details: tuple[str, ...]  # of the decision
    figures: tuple[Figure, ...]
    chart: Chart | None
    reasons: tuple[str, ...]
    further_reasons: tuple[str, ...]  # without those that only repeat a figure
    how_sure: str
    wishes: tuple[str, ...]
    caveats: tuple[Message, ...]


def lake_row(season: Season, signs: tuple[str, ...] = ()) -> LakeRow:
    stock = season.stock
    now = stock.present.spawners if stock.present and season.state != "unknown" else None
    return LakeRow(
        lake=stock.lake,
        state=season.state,
        verdict=_(_VERDICTS[season.state]),
        pressure=_(_PRESSURES[season.pressure]),
        decision=wording.sentences(wording.action_sentence(season.proposal), wording.permit_sentence(season)),
        stock=_("{share:.0%} of usual", share=now.value) if now else "",
        level=now.value if now else 0.0,
        curve=np.array([year.spawners.value if year.spawners else np.nan for year in stock.years])
        if stock.years
        else None,
        signs=", ".join(_(SIGN_WORDS[sign]) for sign in signs),
    )


def failed_row(lake: str, cause: Message) -> LakeRow:
    return LakeRow(lake, verdict=_(_VERDICTS["unknown"]), decision=cause.text)


def tally(rows: Iterable[LakeRow]) -> str:
    """How many lakes have each verdict. A line may break only between verdicts."""
    counts = Counter(row.verdict for row in rows if row.verdict)
    return " · ".join(f"{verdict}: {count}".replace(" ", "\u00a0") for verdict, count in counts.items())


def summarise(review: LakeReview) -> LakeSummary:
    season, stock = review.season, review.season.stock
    charts = [stock_chart(stock, plain=True)] if stock.method else sample_blocks(stock)
    signs = [sign for sign in review.signs if sign != "old" and (sign, season.state) != ("cycle", "critical")]
    noticed = [_(_SIGN_SENTENCES[sign]) for sign in signs]
    wishes = [wish for wish in stock.wishes if wish not in season.reasons]
    reasons = sorted(season.reasons, key=lambda reason: reason in stock.wishes)  # what to do comes last
    caveats = [each for each in season.caveats if each.code not in {wish.code for wish in stock.wishes}]
    if "old" in review.signs:
        year = int(stock.record.years[-1])
        caveats.insert(
            0,
            caveat(
                "old_data", "This lake's data end in {year}, so this is not its present state.", year=year
            ),
        )
    details = (
        wording.effort_sentence(season),
        wording.closing_sentence(season),
        wording.catch_sentence(season),
    )
    return LakeSummary(
        row=lake_row(season, review.signs),
        facts=" · ".join(_facts(season)),
        period=_("For the season from May {first} to April {last}", first=season.year, last=season.year + 1)
        if season.year
        else "",
        details=tuple(filter(None, details)),
        figures=(_spawners(season), _young(season), _mortality(season), _since_last_year(season)),
        chart=next((chart for chart in charts if isinstance(chart, Chart)), None),
        reasons=(*(reason.text for reason in reasons), *noticed),
        further_reasons=(
            *(
                each.text
                for each in reasons
                if not each.code.endswith(("_stock", "_class")) or each.code == "low_stock"
            ),
            *noticed,
        ),
        how_sure=wording.how_sure(stock) if stock.method else _("No forecast can be made from these data."),
        wishes=tuple(wish.text for wish in wishes),
        caveats=tuple(caveats),
    )


def _facts(season: Season) -> Iterator[str]:
    record = season.stock.record
    if area := season.options.stock.area_km2:
        yield _("{area:,.0f} ha", area=100 * area)
    if record.logbook and record.logbook.gear:
        gear = record.logbook.gear
        yield _(_EXAMPLE_GEARS[gear]) if gear in _EXAMPLE_GEARS else gear
    if record.years.size:
        yield _("data from {years}", years=wording.years_text(record.years.tolist()))


def _spawners(season: Season) -> Figure:
    present, value, detail = season.stock.present, _("Not known"), ""
    if present and (now := present.spawners) and season.state != "unknown":
        value = _("{share:.0%} of usual", share=now.value)
        detail = _(
            "in {year}; likely {interval}",
            year=present.year,
            interval=interval_text((now.low, now.high), ".0%"),
        )
    return Figure("spawners", _("Spawning stock"), value, detail, ("lakes", "stock"))


def _young(season: Season) -> Figure:
    latest, value, detail = next(reversed(season.stock.years), None), _("Not known"), ""
    if latest and latest.year_class and (strength := class_strength(latest.year_class)) in _CLASSES:
        value = _(_CLASSES[strength])
        detail = _("{year}: {share:.0%} of usual", year=latest.year, share=latest.year_class.value)
    return Figure("young", _("Young fish"), value, detail, ("lakes", "year-classes"))


def _mortality(season: Season) -> Figure:
    stock, value, detail = season.stock, _("Not known"), ""
    if stock.mortality:
        value = _("{share:.0%} a year", share=dying(stock.mortality.recent.value))
        is_judged = judged_mortality(stock) and season.pressure != "unknown"
        detail = (
            _("fishing pressure: {pressure}", pressure=_(PRESSURE_WORDS[season.pressure]))
            if is_judged
            else ""
        )
    return Figure("mortality", _("Adults caught or dying"), value, detail, ("lakes", "pressure"))


def _since_last_year(season: Season) -> Figure:
    trend = next((change for change in season.changes if change.code in _TRENDS), None)
    latest = [year.spawners.value for year in season.stock.years[-2:] if year.spawners]
    detail = (
        _("from {was} to {now}", was=format_value(latest[0], ".0%"), now=format_value(latest[1], ".0%"))
        if trend
        else ""
    )
    return Figure(
        "change",
        _("Since last year"),
        _(_TRENDS[trend.code]) if trend else _("Not known"),
        detail,
        ("lakes", "season"),
    )
