"""The stock from the change in its sex ratio under a known catch."""

import numpy as np

from core.abundance.removal_ratio import RemovalRatio
from core.i18n import _
from vendace_gui.presenters.abundance.depletion import rough_text
from vendace_gui.presenters.charts import Axis, Chart, Points
from vendace_gui.presenters.mortality.shared import share_limits
from vendace_gui.presenters.view import Column, Paragraph, Table, View


def present_removal_ratio(result: RemovalRatio) -> View:
    if result.counts is None:
        idea = _(
            "A fishery that takes mostly one sex, such as netting on the spawning grounds, shifts the sex "
            "ratio of the fish that are left. The smaller the stock, the greater the shift. Samples taken "
            "before and after with a gear that catches both sexes alike then tell how many fish there were."
        )
        return View(_("Stock from the sex ratio and a known catch"), result.caveats, [Paragraph(idea)])
    names = (_("Before"), _("Removed"), _("After"))
    males, fish = np.array([(count.males, count.fish) for count in result.counts]).T
    low, high = share_limits(males[::2], fish[::2])
    chart = Chart(
        _("Share of males"),
        Axis("", names=names, low=-0.5, high=2.5),
        Axis(_("Share of males"), percent=True),
        [
            Points([0, 2], (males / fish)[::2], _("Sample"), "male", low=low, high=high),
            Points([1], [males[1] / fish[1]], _("Catch"), "accent", symbol="diamond", size=1.2),
        ],
    )
    columns = (
        Column(""),
        Column(_("Females"), ",.0f"),
        Column(_("Males"), ",.0f"),
        Column(_("Share of males"), ".1%"),
    )
    table = Table(_("Counts"), columns, list(zip(names, fish - males, males, males / fish, strict=True)))
    if result.stock is None or result.stock.ci is None:
        return View(_("These counts give no estimate of the stock."), result.caveats, [chart, table])
    finding = _(
        "The number of fish before the fishing was about {stock}. The fishing took {taken:.0%} of them.",
        stock=rough_text(result.stock.value, result.stock.ci),
        taken=result.taken,
    )
    return View(finding, result.caveats, [chart, table])
