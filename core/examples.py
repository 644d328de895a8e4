"""The built-in examples, which open like any other files."""

from pathlib import Path
from typing import NamedTuple

from core.i18n import N_
from resources import resource_path


class Example(NamedTuple):
    title: str
    credit: str
    files: tuple[str, ...]  # in resources/examples
    tab: str  # the tab that opens with it
    simulated: bool = False
    page: str = ""  # of that tab; its first by default

    @property
    def paths(self) -> list[Path]:
        return [resource_path("examples", name) for name in self.files]


DEFAULT_EXAMPLE = "district"

EXAMPLES = {
    "district": Example(
        N_("Simulated district"),
        N_("Invented lakes, made by this program's own simulator. No real fish were counted."),
        (
            "simulated-fish.csv",
            "simulated-logbook.csv",
            "simulated-series.csv",
            "simulated-lengths.csv",
            "simulated-seining.csv",
        ),
        "lakes",
        page="all",
        simulated=True,
    ),
    "finnish-cycles": Example(
        N_("Two-year cycles in Finnish lakes"),
        N_(
            "Table 3 of Marjomäki et al. (2021), Annales Zoologici Fennici 58: 215–229. The N of North "
            "Konnevesi's spawning stock is inferred from its printed p."
        ),
        ("finnish-cycles-2021.csv",),
        "cycles",
    ),
    "jarvi": Example(
        N_("Järvi's vendace: females by age"),
        N_(
            "35,679 fish sampled by T. H. Järvi in 1904–1949. Table 1 of Marjomäki, Valkeajärvi & "
            "Karjalainen (2023), CC BY 4.0."
        ),
        ("jarvi-females-by-age.csv",),
        "mortality",
        page="sexes",
    ),
    "lumpfish": Example(
        N_("Lumpfish: sex ratio by year"),
        N_(
            "Newfoundland trawl surveys (Stansbury et al. 1995). Table 1 of Hoenig (1995), "
            "DFO Atlantic Fisheries Research Document 95/62."
        ),
        ("lumpfish-by-sex.csv",),
        "mortality",
        page="change-in-ratio",
    ),
}
