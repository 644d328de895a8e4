"""The saw-blade test in plain words."""

import numpy as np

from core.cycles.blade_test import BladeTest
from core.cycles.saw_blade import Cycles, Opened
from core.i18n import _, ngettext
from core.samples.series import STAGES, series_label
from vendace_gui.presenters.view import Flag

_FAIR_POWER = 0.5


def stage_title(name: str) -> str:
    return _(STAGES[name]) if name in STAGES else name or _("Series")


def series_title(lake: str, name: str) -> str:
    return str(series_label(lake, name)) or _("Series")


def how_often(p: float) -> str:
    if p > 0.995:
        return _("nearly every series")
    if p < 0.0005:
        return _("fewer than 1 series of {total:,}", total=1000)
    total = 100 if p >= 0.0095 else 1000
    return ngettext(
        "{count} series of {total:,}", "{count} series of {total:,}", max(1, round(p * total)), total=total
    )


def flag(test: BladeTest) -> Flag | str:
    if test.has_cycle:
        return Flag(_("Two-year cycle"), "warning")
    return Flag(_("Alternates often"), "warning") if test.turns_often else _("Within chance")


def verdict(result: Cycles) -> str:
    """What the opened series shows, how much a negative finding is worth, and what it says of next year."""
    opened = result.opened
    test = opened.tested.test
    lake = opened.tested.lake if len({one.lake for one in result.series}) > 1 else ""
    sentences = [f"{series_title(lake, opened.tested.name)} –", _blade_sentence(test)]
    if test.turns_often and not test.has_cycle:
        sentences.append(
            _(
                "Yet the series changes direction often: {turns} turns arise by chance in {how_often}.",
                turns=test.turns,
                how_often=how_often(test.p_turns),
            )
        )
    elif not test.has_cycle:
        sentences.append(_power_sentence(opened))
    if opened.noise_continues is not None and test.blade:
        values = {"last": test.blade.last, "next": test.blade.last + 1, "share": opened.noise_continues}
        sentences.append(
            _(
                "If the saw blade holds, {next} will be higher than {last}; "
                "pure noise would do the same {share:.0%} of the time.",
                **values,
            )
            if test.next_year_rises
            else _(
                "If the saw blade holds, {next} will be lower than {last}; "
                "pure noise would do the same {share:.0%} of the time.",
                **values,
            )
        )
    return " ".join(filter(None, sentences))


def _blade_sentence(test: BladeTest) -> str:
    if test.lw is None:
        return "" if test.turns_often else _("No two-year cycle is shown.")
    if test.turns == 0 and _runs_one_way(test):
        return _("No two-year cycle is shown: the series never changes direction.")
    values = {"years": test.lw, "how_often": how_often(test.p_lw)}
    if test.has_cycle and test.blade:
        return _(
            "A two-year cycle ran from {first} to {last}; one this long arises by chance in {how_often}.",
            first=test.blade.first,
            last=test.blade.last,
            **values,
        )
    if test.has_cycle:
        return _(
            "A two-year cycle ran for {years} years; one this long arises by chance in {how_often}.", **values
        )
    return _(
        "No two-year cycle is shown: the longest saw blade, {years} years, arises by chance in {how_often}.",
        **values,
    )


def _runs_one_way(test: BladeTest) -> bool:
    """A series can change direction without a turn, across a gap or over equal values."""
    if test.series is None:
        return True
    steps = np.diff(test.series.values[test.series.known])
    return bool((steps >= 0).all() or (steps <= 0).all())


def _power_sentence(opened: Opened) -> str:
    power = opened.power
    if power.lw_needed is None and power.turns_needed is None:
        return _("Not even a perfect saw blade would count as evidence in so few years in a row.")
    if (best := max(power.lw, power.turns)) >= _FAIR_POWER:
        return _(
            "A real cycle (autocorrelation {rho}) would be found {power:.0%} of the time.",
            rho=power.against,
            power=best,
        )
    return _(
        "That is weak evidence: in a series this short, a real cycle (autocorrelation {rho}) is found only "
        "{power:.0%} of the time.",
        rho=power.against,
        power=best,
    )
