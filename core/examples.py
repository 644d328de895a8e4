"""The built-in examples, which open like any other files."""

from pathlib import Path
from typing import NamedTuple

from core.i18n import N_
from resources import resource_path


class Example(NamedTuple):
    title: str
    credit: str
    files: tuple[str, ...]  # in resources/examples
    tab: str  # where it has most to show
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
        ("simulated-fish.csv", "simulated-logbook.csv", "simulated-series.csv"),
        "mortality",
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
}
