"""What forbids advising more effort, and why the long-run advice may differ from next season's decision."""

from collections.abc import Iterator

from core.advice.lake_fit import LakeFit
from core.messages import Message, caveat, phrase
from core.season.decision import Season

DIFFERS = "differs_from_season"
_SAME_EFFORT = 0.15  # two cuts or two rises that are this close, as shares of today's effort, agree


def doubts_about_f(fit: LakeFit) -> Iterator[Message]:
    """Room for more fishing is worked out from F = Z − M, so F must be measured and above zero."""
    if fit.options.z is not None:
        yield phrase("total mortality was typed, not measured")
    elif not fit.is_fishing_measurable:
        yield phrase("fishing mortality cannot be told from zero")
    if fit.options.mortality_factor != 1:
        yield phrase("natural mortality was typed")


def difference_from(season: Season, effort: float, *, may_rise: bool) -> Message | None:
    """Why the decision is not the long-run `effort`, a share of today's. None if they agree."""
    decided = season.effort_share
    same_direction = (decided > 1, decided == 1, decided == 0) == (effort > 1, effort == 1, effort == 0)
    if season.action != "sample" and same_direction and abs(decided - effort) <= _SAME_EFFORT:
        return None
    return caveat(
        DIFFERS,
        "For next season, go by the proposal, which is {decision}. {why}",
        decision=_decision(season),
        why=_why_stricter(season)
        if decided < effort or season.action == "sample"
        else _why_milder(effort, may_rise),
    )


def _decision(season: Season) -> Message:
    if season.action == "close":
        return phrase("to close the fishery")
    if season.action == "sample":
        return phrase("to measure the stock first")
    if season.action == "keep":
        return phrase("to keep the recent effort")
    return phrase("to allow {share:.0%} of the recent effort", share=season.effort_share)


def _why_stricter(season: Season) -> Message:
    if season.action == "sample":
        return phrase(
            "The stock's present state is not known, and the simulator's long run does not tell it."
        )
    if season.action in ("keep", "increase"):
        return phrase(
            "It raises effort only in small steps and on clear evidence, while the simulator looks decades "
            "ahead with an assumed natural mortality."
        )
    if season.proposal.ground == "high_mortality":
        return phrase(
            "It finds total mortality higher than such a stock usually bears, while the simulator takes the "
            "lake's past year classes to go on."
        )
    return phrase(
        "It follows the stock as it is now and has lately been, while the simulator knows only the lake's "
        "averages and assumes that year classes return to normal."
    )


def _why_milder(effort: float, may_rise: bool) -> Message:
    if effort < 1:
        return phrase(
            "It follows the stock from year to year, while the simulator seeks one rule that meets your "
            "goals for decades. The simulator's lower effort is a reason to consider the careful stance."
        )
    if not may_rise:
        return phrase(
            "It tries a small step and looks again in a year. The long-run advice considers no rise here."
        )
    return phrase(
        "It tries a small step and looks again in a year, while in the simulator more effort brings no clear "
        "gain within your limits."
    )
