"""The three stances side by side: what each proposes here, and what it gave in simulated lakes."""

import json
from functools import cache
from typing import Any

from core.i18n import NO_VALUE, _
from core.season.decision import Season
from core.season.rule import STANCES
from resources import resource_path
from vendace_gui.presenters.season import wording
from vendace_gui.presenters.view import Column, Table


@cache
def _trials() -> Any:
    """Written by `benchmarks.season --save`."""
    return json.loads(resource_path("measured", "stances.json").read_text(encoding="utf-8"))


def stances_table(season: Season) -> Table:
    has_ages = season.stock.mortality is not None
    trials = _trials()["aged" if has_ages else "none"]
    rows = [
        [
            _(STANCES[name].label),
            proposal.effort_share,
            wording.rate_text(season.stock, proposal.closing_rate) if proposal.closing_rate else NO_VALUE,
            wording.catch_text(proposal),
            trials[name]["catch"],
            trials[name]["low_years"],
        ]
        for name, proposal in season.proposals.items()
    ]
    columns = [
        Column(_("Stance")),
        Column(_("Fishing, of that in {years}", years=wording.years_text(season.reference_years)), ".0%"),
        Column(_("Stop under")),
        Column(wording.catch_title(season)),
        Column(_("Catch in trials"), ".0%"),
        Column(_("Low-stock years in trials"), ".0%"),
    ]
    shown = [place for place in range(len(columns)) if any(row[place] != NO_VALUE for row in rows)]
    lakes = _trials()["lakes"]
    return Table(
        _("The three stances"),
        [columns[place] for place in shown],
        [[row[place] for place in shown] for row in rows],
        strong_rows=[list(season.proposals).index(season.options.stance)],
        footnote=wording.sentences(
            _(
                "In the trials each stance was followed for 20 years in {lakes} simulated lakes. Fishing "
                "without advice is 100 %.",
                lakes=lakes,
            ),
            _("Those lakes had aged samples and a logbook.")
            if has_ages
            else _("Those lakes had only a logbook."),
        ),
    )
