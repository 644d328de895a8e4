"""A lake's yearly series, sorted by what each of them measures."""

import re
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from core.dataset import name_key
from core.messages import InputError, Message, caveat, note, phrase
from core.samples.series import rows_by_series, series_label
from core.statistics import Floats, ratio

Measure = Literal["spawners", "biomass", "catch_rate", "recruits", "larvae", "catch"]

MIN_YEARS = 3
OF_SAMPLES = "sample_cpue"  # the name of the index that samples with an effort give
_MEASURES: dict[str, Measure] = {
    "stock": "spawners",
    "cpue": "catch_rate",
    "recruits": "recruits",
    "larvae": "larvae",
    "catch": "catch",
}
# A series under the user's own header may as well be a temperature, so its name must speak of abundance.
_RATE_WORDS = re.compile(
    r"cpue|yksikkösaali|per ansträngning|f/a|catch.?rate|kg ?/ ?(h\b|haul|veto|apaja|drag|tim)"
)
_ABUNDANCE_WORDS = re.compile(
    r"a[ck]+o?ust|echo|kaiku|luota|ekolod|biomass|abundan|runsau|densit|tihey|täthet|survey|koekalast|provfiske"
    r"|kanta|bestånd|stock|escapement|inde(x|ks)|(kg|kpl|ind\w*|st) ?/ ?ha\b"
)

_OTHER_WORDS = re.compile(
    r"temp|lämpö|°c|secchi|näkösyv|siktdjup|phosph|fosfor|length|pituus|längd|weight|paino|vikt|pri[cs]|hinta"
)


@dataclass(frozen=True, eq=False)
class Survey:
    name: str
    measure: Measure
    values: Floats  # by year, with NaN in the gaps

    @property
    def label(self) -> Message | str:
        return (
            phrase("Catch per effort in the samples")
            if self.name == OF_SAMPLES
            else series_label("", self.name)
        )


def read_surveys(
    series: pd.DataFrame, years: np.ndarray, chosen: str | None, caveats: list[Message], *, has_logbook: bool
) -> list[Survey]:
    """The longest series of each measure. `chosen` names the one that measures the stock."""
    rows = (
        {name: (when, values) for _lake, name, when, values in rows_by_series(series)} if len(series) else {}
    )
    if chosen is not None and name_key(chosen) not in map(name_key, rows):
        raise InputError(
            "no_such_series",
            "“{wanted}” is not in the data. The names there are: {names}.",
            wanted=chosen,
            names=tuple(rows) or None,
        )
    best: dict[Measure, Survey] = {}
    for name, (when, values) in rows.items():
        is_chosen = chosen is not None and name_key(name) == name_key(chosen)
        measure = _measure(name) or ("biomass" if is_chosen else None)
        if measure is None and len(rows) == 1 and not (has_logbook or _OTHER_WORDS.search(name.casefold())):
            measure = "biomass"
            caveats.append(
                caveat(
                    "only_series",
                    "“{name}” is taken to measure the stock, because there is nothing else. If it does not, "
                    "the answer means nothing.",
                    name=name,
                )
            )
        is_rival = chosen is not None and not is_chosen and measure in ("spawners", "biomass")
        if measure is None or is_rival or (values < 0).any():
            continue
        survey = Survey(name, measure, _by_year(name, when, values, years, caveats))
        if np.nansum(survey.values) > 0 and (measure not in best or _length(survey) > _length(best[measure])):
            best[measure] = survey
    used = {survey.name for survey in best.values()}
    if unused := tuple(series_label("", name) for name in rows if name not in used):
        caveats.append(
            note(
                "series_not_used",
                "These series are not used: {names}. If one of them measures the stock, choose it as the "
                "survey.",
                names=unused,
            )
        )
    return list(best.values())


def _measure(name: str) -> Measure | None:
    if name in _MEASURES:
        return _MEASURES[name]
    if _RATE_WORDS.search(name.casefold()):
        return "catch_rate"
    return "biomass" if _ABUNDANCE_WORDS.search(name.casefold()) else None


def _length(survey: Survey) -> int:
    return int(np.isfinite(survey.values).sum())


def _by_year(name: str, when: Floats, values: Floats, years: np.ndarray, caveats: list[Message]) -> Floats:
    kept = np.isin(np.floor(when), years) & np.isfinite(values)
    place = (when[kept] - years[0]).astype(int)
    number = np.bincount(place, minlength=years.size)
    if (number > 1).any():
        caveats.append(
            caveat(
                "duplicate_years",
                "{name} has several values in these years, and their mean is used: {years}.",
                name=series_label("", name),
                years=tuple(years[number > 1][:10].tolist()),
            )
        )
    return ratio(np.bincount(place, values[kept], years.size), number)
