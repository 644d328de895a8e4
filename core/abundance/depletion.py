"""The analysis `depletion`: the stock at the start of each season, from the fall in the catch rate."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from core.abundance.decline import MIN_DAYS
from core.abundance.leslie import NoEstimate, SeasonDepletion, StockEstimate, deplete_seasons
from core.abundance.options import DepletionOptions
from core.analysis import Analysis, Result
from core.dataset import Dataset
from core.groups import one_lake_shown
from core.i18n import format_years, plural
from core.messages import Message, MissingData, Severity, caveat, note, phrase


@dataclass(frozen=True, kw_only=True, eq=False)
class Depletion(Result):
    options: DepletionOptions
    lake: str
    seasons: tuple[SeasonDepletion, ...]

    @property
    def open_season(self) -> SeasonDepletion:
        """The season in view: the one asked for, else the latest with an estimate, else the latest."""
        asked = [season for season in self.seasons if season.year == self.options.open_season]
        return (asked or [season for season in self.seasons if season.leslie] or self.seasons)[-1]

    @property
    def has_daily_records(self) -> bool:
        """More dates in a season than a monthly logbook has, or else an estimate all the same."""
        return any(season.leslie or len(season.rates) > 12 for season in self.seasons)

    def as_json(self) -> dict[str, Any]:
        seasons = [
            {
                "year": season.year,
                **_estimate_json(season.leslie),
                "taken": season.taken,
                "delury": season.delury and _estimate_json(season.delury),
                "catch": season.catch,
                "days": len(season.rates),
                "gear": season.days.gear,
                "credible": season.is_credible,
                "withheld": season.withheld,
            }
            for season in self.seasons
        ]
        return {"lake": self.lake, "m": self.options.m, "seasons": seasons}


def _estimate_json(estimate: StockEstimate | None) -> dict[str, Any]:
    return {key: estimate and getattr(estimate, key) for key in ("stock", "ci", "proportional_ci", "q")}


def depletion(data: Dataset, options: DepletionOptions) -> Depletion:
    """Estimate the stock N at the start of each season, in the catch's unit, from the fall in the catch rate.

    With u the catch rate on the day at time t, C each earlier day's catch and E the effort spent before:

        Leslie    u exp(M t) = q (N − Σ C exp(M t))
        DeLury    ln u + M t = ln(q N) − q E

    Both are fitted by least squares. The rate is that of the most used gear; the catch is that of all gears,
    divided by the share that the logbook covers. Rows without dates are taken in their order, with no natural
    deaths. There is no estimate unless the slope's 95 % interval lies below zero.

    `proportional_ci` is Fieller's interval, with errors that allow for uneven scatter, for runs of good days
    and for an M that is a third off. `ci` reaches further down, to the stock that would give the same fall if
    the rate went with the stock to the power `rate_power`, and is 15 % wider if the logbook covers only a
    share.

    Assumes a closed stock that does not grow, in which every fish is equally catchable throughout. Growth,
    recruitment and shoaling all hide the fall, and so make N too high. From May to September the fall must be
    twice as clear, and the interval has no lower end.

    Sources: Leslie & Davis (1939) and DeLury (1947). Checked against two published data sets and by
    simulation, in docs/validation/abundance.md.
    """
    if data.logbook.empty:
        raise MissingData("no_logbook", "This needs a logbook with each fishing day's effort and catch.")
    found = {}
    for lake in Dataset(logbook=data.logbook).lakes:
        rows = data.logbook[data.logbook["lake"] == lake]
        seasons = deplete_seasons(
            rows,
            options.m,
            logged_share=options.logged_share,
            hyperstability=options.rate_power,
            months=options.months,
        )
        if seasons:
            found[lake] = seasons, len(rows[rows["year"].isna()]) if seasons[0].year is not None else 0
        if any(season.leslie for season in seasons):
            break
    if not found:
        raise MissingData("no_logbook_rows", "No logbook row in these months has a catch. Try other months.")
    lake = max(found, key=lambda name: any(season.leslie for season in found[name][0]))
    seasons, without_year = found[lake]
    caveats = [one_lake_shown(lake)] if len(data.lakes) > 1 else []
    caveats += [*_withheld(seasons), *_cautions(seasons, options), *_left_out(seasons, without_year)]
    return Depletion(options=options, lake=lake, seasons=tuple(seasons), caveats=tuple(caveats))


def withheld_reason(why: NoEstimate) -> Message:
    return {
        NoEstimate.TOO_FEW_DAYS: phrase(
            "The logbook has under {days} dates with an effort and a catch.", days=MIN_DAYS
        ),
        NoEstimate.NO_FALL: phrase("The catch rate shows no clear fall."),
        NoEstimate.GROWING: phrase("The fish were growing, and the fall is too slight to tell the stock."),
        NoEstimate.BELOW_CATCH: phrase(
            "The catch rate fell faster than the catch can explain. The fish may have moved."
        ),
    }[why]


def _withheld(seasons: Sequence[SeasonDepletion]) -> Iterator[Message]:
    severity: Severity = "note" if any(season.leslie for season in seasons) else "warning"
    for why in NoEstimate:
        years = tuple(season.year for season in seasons if season.withheld is why)
        if years:
            named = format_years(year for year in years if year is not None)
            text = phrase(
                "No estimate for {years}. {reason}", years=named or None, reason=withheld_reason(why)
            )
            shown = withheld_reason(why) if len(years) == len(seasons) else text
            yield replace(shown, code=why.value, severity=severity)


def _cautions(seasons: Sequence[SeasonDepletion], options: DepletionOptions) -> Iterator[Message]:
    if not (estimated := [season for season in seasons if season.leslie]):
        return
    if any(season.days.in_growing_season for season in estimated):
        yield caveat(
            "growing_season",
            "From May to September the fish grow and the young enter the catch. An estimate from those "
            "months can be several times too high, so its interval has only an upper limit.",
        )
    yield caveat(
        "closed_stock",
        "Growth, recruitment and shoaling break the method: they hide the fall, and the stock seems too "
        "large.",
    )
    if options.logged_share == 1:
        yield note(
            "whole_catch",
            "The logbook is taken to hold the whole catch. If it holds less, the stock is larger.",
        )
    if not all(season.days.is_dated for season in estimated):
        yield note(
            "no_dates", "Rows without dates are taken in their order, and natural deaths are not allowed for."
        )


def _left_out(seasons: Sequence[SeasonDepletion], without_year: int) -> Iterator[Message]:
    if rows := without_year + sum(season.days.left_out for season in seasons):
        yield note(
            "incomplete_rows",
            plural(
                "{rows:,} logbook row has no date or no catch, and is left out.",
                "{rows:,} logbook rows have no date or no catch, and are left out.",
            ),
            rows=rows,
        )
    if any(season.days.summer_left_out for season in seasons):
        yield note("summer_left_out", "Days from May to September are left out, since the fish grow then.")


ANALYSIS = Analysis(DepletionOptions, depletion)
