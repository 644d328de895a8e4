"""The options of the split by length, and the dividing lengths that the user has set."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self
from urllib.parse import unquote

from core.dataset import name_key
from core.i18n import N_
from core.messages import InputError
from core.options import Options, option

NO_YEAR = 0  # stands for the year in a table that has none
DIVIDING_LIMITS = (20, 1000)  # mm
_ENTRY = re.compile(r"(?:(?P<lake>.*):)?\s*(?P<year>\d{1,4})\s*:\s*(?P<length>\d+(?:[.,]\d+)?)\s*", re.DOTALL)


@dataclass(frozen=True, kw_only=True)
class LengthAgeOptions(Options):
    min_measured: int = option(
        30,
        N_("Fewest fish a year"),
        help=N_("A year with fewer measured fish is not split."),
        low=10,
        high=10_000,
        advanced=True,
    )
    # The entries name their lakes, so that analyses of several lakes at once see them all.
    dividing_lengths: str = option(
        "",
        N_("Dividing lengths"),
        help=N_("Fish shorter than this many mm are 0+. Write YEAR:MM or LAKE:YEAR:MM, with ; between them."),
        hidden=True,
    )
    open_year: int | None = option(
        None, N_("Year to show"), low=NO_YEAR, high=3000, unset=N_("latest"), instant=True
    )

    def check(self) -> None:
        _parse(self.dividing_lengths)

    def dividing_in(self, lake: str) -> dict[int, float]:
        """The lake's dividing lengths by year. An entry that names no lake holds in every lake."""
        entries = _parse(self.dividing_lengths)
        return {
            year: length
            for wanted in ("", name_key(lake))
            for (name, year), length in entries.items()
            if name_key(name) == wanted
        }

    def with_dividing(self, lake: str, year: int, length: float | None) -> Self:
        """With one year's dividing length set, or left to the fit again."""
        replaced = {(name_key(lake), year)} | ({("", year)} if length is None else set())
        entries = {
            (name, other): value
            for (name, other), value in _parse(self.dividing_lengths).items()
            if (name_key(name), other) not in replaced
        }
        if length is not None:
            entries[lake, year] = min(max(length, DIVIDING_LIMITS[0]), DIVIDING_LIMITS[1])
        return replace(self, dividing_lengths=_written(entries))


def _parse(text: str) -> dict[tuple[str, int], float]:
    entries = {}
    low, high = DIVIDING_LIMITS
    for entry in filter(str.strip, text.split(";")):
        match = _ENTRY.fullmatch(entry)
        if not match or not low <= (length := float(match["length"].replace(",", "."))) <= high:
            raise InputError(
                "bad_option",
                "“{entry}” is not a dividing length. Write the year and a length of {low} to {high} mm, "
                "such as 2021:115, with ; between the years.",
                entry=entry.strip(),
                low=low,
                high=high,
            )
        entries[unquote(match["lake"] or "").strip(), int(match["year"])] = length
    return entries


def _written(entries: Mapping[tuple[str, int], float]) -> str:
    def prefix(lake: str) -> str:
        return lake.replace("%", "%25").replace(";", "%3B") + ":" if lake else ""

    return ";".join(f"{prefix(lake)}{year}:{length:g}" for (lake, year), length in sorted(entries.items()))
