"""What a result should say about gears. Each gear selects its own sizes, and so its own ages."""

from collections.abc import Iterator

from core.dataset import Dataset, name_key
from core.i18n import plural
from core.messages import Message, caveat, note

_MAX_NAMED = 8


def mixed_gear_caveats(data: Dataset, *, within_lakes: bool) -> Iterator[Message]:
    """With `within_lakes` the result keeps the lakes apart, so each may have a gear of its own."""
    fish = data.fish[["lake", "gear", "count"]]
    pairs = fish[(fish["gear"] != "") & (fish["count"] > 0)].drop_duplicates(["lake", "gear"])
    mixed = pairs[pairs["lake"].duplicated(keep=False)]
    if len(mixed) and fish["lake"].nunique() > 1:
        yield caveat(
            "mixed_gears",
            "In {lakes}, fish caught with different gears are pooled: {gears}. Each gear catches its own "
            "sizes and ages, which can bias this result. Choose one gear.",
            lakes=tuple(mixed["lake"].unique())[:_MAX_NAMED],
            gears=tuple(sorted(mixed["gear"].unique()))[:_MAX_NAMED],
        )
    elif len(mixed) or (not within_lakes and pairs["gear"].nunique() > 1):
        yield caveat(
            "mixed_gears",
            "Fish caught with different gears are pooled: {gears}. Each gear catches its own sizes and "
            "ages, which can bias this result. Choose one gear.",
            gears=tuple(sorted(pairs["gear"].unique()))[:_MAX_NAMED],
        )


def one_gear_has_every_year(data: Dataset) -> bool:
    named = data.fish[["year", "gear"]][data.fish["gear"] != ""]
    return bool((named.groupby("gear", observed=True)["year"].nunique() == named["year"].nunique()).any())


def samples_match_logbook(data: Dataset) -> bool:
    """Whether every gear of the logbook has samples of its own, so that its catch is split by those alone."""
    logged = set(data.logbook["gear"].unique())
    return "" not in logged and logged <= set(data.fish["gear"].unique())


def selection_caveats(data: Dataset, gear: str, *, with_logbook: bool) -> Iterator[Message]:
    """What choosing a gear does to the rows that name none, and to the lake's catch."""
    name = next((each for each in data.gears if name_key(each) == name_key(gear)), gear)
    unnamed, kept = (
        frame["count"][frame["gear"] == ""].sum() for frame in (data.fish, data.of_gear(name).fish)
    )
    if kept:
        yield note(
            "gear_not_named", "Samples that name no gear are used as if caught with “{gear}”.", gear=name
        )
    if unnamed > kept:
        yield note(
            "gear_not_named",
            plural(
                "{count:,.0f} fish names no gear, and is left out.",
                "{count:,.0f} fish name no gear, and are left out.",
            ),
            count=unnamed - kept,
        )
    if with_logbook and (others := tuple(sorted(set(data.logbook["gear"].unique()) - {name, ""}))):
        yield caveat(
            "catch_of_one_gear",
            "Only the catch of “{gear}” is counted, although the logbook also has: {others}.",
            gear=name,
            others=others[:_MAX_NAMED],
        )
