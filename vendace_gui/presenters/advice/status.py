"""All lakes at a glance."""

from collections.abc import Iterator

import numpy as np

from core.advice.status import LakeStatus, Status, StatusOptions
from core.i18n import N_, NO_VALUE, _, format_value, ngettext
from vendace_gui.presenters.charts import Axis, Chart, Points, Rule
from vendace_gui.presenters.season.wording import state_flag
from vendace_gui.presenters.tabulating import lake_name
from vendace_gui.presenters.view import Block, Column, Flag, Sparkline, Table, View

_FLAG_WORDS = {
    "stock": N_("a weak stock"),
    "pressure": N_("heavy fishing"),
    "mortality": N_("high mortality"),
    "growth": N_("slow growth"),
    "sex_ratio": N_("few males"),
    "cycle": N_("a two-year cycle"),
    "recruitment": N_("weak year classes"),
}
_MAX_NAMED = 6  # lakes in the finding


def present_status(status: Status) -> View:
    blocks: list[Block] = [_overview(status)]
    if sum(lake.z is not None for lake in status.lakes) > 1:
        blocks.append(_mortality_chart(status))
    blocks += [_rules(status.options), _numbers(status)]
    return View(" ".join(_sentences(status)), status.caveats, blocks)


def _sentences(status: Status) -> Iterator[str]:
    flagged, scant, fine = (
        [lake for lake in status.lakes if lake.verdict == verdict]
        for verdict in ("flagged", "too_little_data", "fine")
    )
    if len(status.lakes) == 1:
        if flagged:
            yield _("The lake needs attention: {signs}.", signs=_signs(flagged[0]))
        else:
            yield _("Nothing is flagged.") if fine else _("There is too little data to judge the lake.")
        return
    if flagged:
        yield _(
            "Lakes that need attention: {flagged} of {lakes}.", flagged=len(flagged), lakes=len(status.lakes)
        )
    if len(flagged) <= _MAX_NAMED:
        for lake in flagged:
            yield _("{lake} shows {signs}.", lake=lake_name(lake.lake), signs=_signs(lake))
    if fine:
        yield _("No flags: {lakes}.", lakes=_named(fine))
    if scant:
        yield _("Too little data to judge: {lakes}.", lakes=_named(scant))


def _signs(lake: LakeStatus) -> list[str]:
    words = {**_FLAG_WORDS, "stock": N_("a critical stock")} if lake.state == "critical" else _FLAG_WORDS
    raised = [name for name, is_raised in lake.flags.items() if is_raised]
    return [_(words[name]) for name in raised if not (name == "pressure" and "mortality" in raised)]


def _named(lakes: list[LakeStatus]) -> list[str] | str:
    if len(lakes) > _MAX_NAMED:
        return ngettext("{count} lake", "{count} lakes", len(lakes))
    return [lake_name(lake.lake) for lake in lakes]


def _overview(status: Status) -> Table:
    titles = (
        _("Lake"),
        _("State"),
        _("Stock"),
        _("Last sample"),
        _("Years of samples"),
        _("Mortality Z"),
        _("Length at 1+ (mm)"),
        _("Females per male"),
        _("Cycle"),
        _("Recent year classes"),
    )
    return Table(
        _("State of the lakes"),
        [Column(title) for title in titles],
        [_overview_row(lake) for lake in status.lakes],
        keys=[lake.lake for lake in status.lakes],
        footnote=_("✓ within its rule, ▲ flagged, ? too little data to trust, – not known."),
    )


def _overview_row(lake: LakeStatus) -> list[object]:
    def judged(sign: str, text: str) -> Flag | str:
        if (is_raised := lake.flags[sign]) is None:
            return NO_VALUE
        return Flag(
            text, "warning" if is_raised else "unknown" if lake.verdict == "too_little_data" else "good"
        )

    known = lake.coverage
    return [
        lake_name(lake.lake),
        _state(lake),
        state_flag(lake.state),
        known.last_year and Flag(str(known.last_year), "warning" if lake.is_old else "good"),
        Flag(str(known.years), "warning" if lake.shortfall else "good"),
        judged("mortality", format_value(lake.z and lake.z.value, ".2f")),
        judged("growth", format_value(lake.length, ".0f")),
        judged("sex_ratio", format_value(lake.females_per_male, ".1f")),
        judged("cycle", _("yes") if lake.flags["cycle"] else _("no")),
        judged("recruitment", format_value(lake.recruitment, ".0%")),
    ]


def _state(lake: LakeStatus) -> Flag:
    if lake.verdict == "too_little_data":
        return Flag(_("Too little data"), "unknown")
    return (
        Flag(_("Attention"), "bad" if lake.state == "critical" else "warning")
        if lake.verdict == "flagged"
        else Flag(_("No flags"), "good")
    )


def _mortality_chart(status: Status) -> Chart:
    lakes = [lake for lake in status.lakes if lake.z]
    z = np.array([(lake.z.value, *(lake.z.ci or (np.nan, np.nan))) for lake in lakes if lake.z])
    is_scant = np.array([lake.verdict == "too_little_data" for lake in lakes])
    layers = [
        Points(
            np.flatnonzero(shown),
            z[shown, 0],
            label,
            hollow=hollow,
            low=z[shown, 1],
            high=z[shown, 2],
            keys=[lake.lake for lake, is_shown in zip(lakes, shown, strict=True) if is_shown],
        )
        for shown, label, hollow in (
            (~is_scant, _("Z with its 95 % interval"), False),
            (is_scant, _("Too little data"), True),
        )
        if shown.any()
    ]
    return Chart(
        _("Total mortality by lake"),
        Axis(_("Lake"), names=[lake_name(lake.lake) for lake in lakes]),
        Axis(_("Z (a year)"), low=0),
        [Rule(y=status.options.most_z, label=_("Flagged above"), colour="bad"), *layers],
        wide=True,
    )


def _rules(rules: StatusOptions) -> Table:
    recent = rules.recent_years
    rows = [
        (_("Stock"), _("Weak or critical, or heavily fished, as judged for next season's proposal.")),
        (
            _("Years of samples"),
            _(
                "Under {years} sampled years or {fish:,} aged adults, or Z's standard error over {error}.",
                error=rules.most_z_error,
                years=rules.least_years,
                fish=rules.least_fish,
            ),
        ),
        (_("Last sample"), _("Over {years} years before the latest data.", years=rules.most_years_behind)),
        (_("Mortality Z"), _("Over {limit}.", limit=rules.most_z)),
        (
            _("Length at 1+ (mm)"),
            _("Under {limit} in the last {years} autumns.", limit=rules.least_length, years=recent),
        ),
        (
            _("Females per male"),
            _("Over {limit} among the last sample's spawners.", limit=rules.most_females),
        ),
        (
            _("Cycle"),
            _(
                "Strong and weak year classes have alternated for longer than chance explains (p ≤ {limit}).",
                limit=rules.cycle_level,
            ),
        ),
        (
            _("Recent year classes"),
            _(
                "The last {years} year classes are under {limit:.0%} of the mean.",
                years=recent,
                limit=rules.least_recruitment,
            ),
        ),
    ]
    return Table(_("Rules for the flags"), [Column(_("Sign")), Column(_("Flagged when"))], rows)


def _numbers(status: Status) -> Table:
    columns = [
        Column(_("Lake")),
        Column(_("Aged adult fish"), ",.0f"),
        Column(_("Mortality Z"), ".2f"),
        Column(_("95 % interval"), ".2f", interval=True),
        Column(_("Length at 1+ (mm)"), ".0f"),
        Column(_("Females per male"), ".2f"),
        Column("p(LW)", "p"),
        Column(_("Recent year classes"), ".0%"),
        Column(_("Recruits")),
    ]
    rows = [
        (
            lake_name(lake.lake),
            lake.coverage.fish,
            lake.z and lake.z.value,
            lake.z and lake.z.ci,
            lake.length,
            lake.females_per_male,
            lake.cycle and lake.cycle.p_lw,
            lake.recruitment,
            lake.recruits and Sparkline(lake.recruits.values, log=True),
        )
        for lake in status.lakes
    ]
    return Table(_("The numbers behind the flags"), columns, rows, folded=True)
