"""What goes into a report. It is saved with the project."""

from dataclasses import dataclass

from core.i18n import LANGUAGES, N_
from core.options import Options, option

_SECTIONS = N_("Sections")


@dataclass(frozen=True, kw_only=True)
class ReportOptions(Options):
    language: str | None = option(None, N_("Language"), choices=LANGUAGES, unset=N_("Same as the window"))
    layout: str = option(
        "full", N_("Extent"), choices={"full": N_("The full report"), "meeting": N_("Only the meeting sheet")}
    )
    remarks: str = option("", N_("Remarks"), hidden=True)
    with_status: bool = option(True, N_("State of the lakes"), group=_SECTIONS)
    with_season: bool = option(True, N_("The stock and next season"), group=_SECTIONS)
    with_advice: bool = option(True, N_("Long-run advice"), group=_SECTIONS)
    with_mortality: bool = option(True, N_("Mortality & sex ratio"), group=_SECTIONS)
    with_growth: bool = option(True, N_("Growth & life table"), group=_SECTIONS)
    with_lengths: bool = option(True, N_("Age groups from lengths"), group=_SECTIONS)
    with_abundance: bool = option(True, N_("Stock from removals"), group=_SECTIONS)
    with_natural_mortality: bool = option(True, N_("Natural mortality"), group=_SECTIONS)
    with_cycles: bool = option(True, N_("Cycles"), group=_SECTIONS)
    with_details: bool = option(False, N_("Detailed tables in the PDF"), group=_SECTIONS)
    with_methods: bool = option(True, N_("Methods and references"), group=_SECTIONS)


OPTIONS = ReportOptions
