"""What the reader must know of a split by length."""

from collections.abc import Iterator

import numpy as np

from core.i18n import plural
from core.messages import Message, caveat, note, phrase
from core.samples.length_options import NO_YEAR, LengthAgeOptions
from core.samples.length_split import ASSUMED_FISH, LengthSplit, Withheld
from core.samples.length_years import Youngest


def doubtful_young() -> Message:
    return caveat(
        "doubtful_young",
        "The smallest fish are taken for 0+, but by their size they could be 1+. Ageing ten of them would "
        "settle it.",
    )


def withheld_reason(why: Withheld, split: LengthSplit, options: LengthAgeOptions) -> Message:
    if why is Withheld.TOO_FEW:
        return phrase("Fewer than {fish} fish were measured.", fish=options.min_measured)
    if why is Withheld.TWO_UNITS:
        return phrase("The lengths seem to be in two units, centimetres and millimetres. Correct them.")
    if why is Withheld.OVERLAP:
        return phrase(
            "The 0+ and the older fish overlap too much in length. Age some, or set the dividing length."
        )
    if split.youngest is Youngest.UNKNOWN:
        return phrase(
            "The lengths form one group, which could be 0+ or older. Age a few fish, or set the dividing "
            "length."
        )
    return phrase(
        "The other years do not tell whether the main length group is 0+ or older. Age a few fish, or set "
        "the dividing length."
    )


def split_caveats(split: LengthSplit, options: LengthAgeOptions) -> Iterator[Message]:
    for why in Withheld:
        years = tuple(
            int(year) for year, each in zip(split.years, split.withheld, strict=True) if each is why
        )
        reason = withheld_reason(why, split, options)
        if years == (NO_YEAR,):
            yield caveat(why.value, "Not split. {reason}", reason=reason)
        elif years:
            yield caveat(why.value, "Not split: {years}. {reason}", years=years, reason=reason)
    if split.youngest is Youngest.DOUBTFUL:
        yield doubtful_young()
    elif split.youngest is Youngest.YEARLINGS:
        yield caveat("no_young", "No year shows a group of 0+. The gear seems to miss them.")
    if split.odd_lengths:
        yield caveat(
            "odd_lengths",
            plural(
                "{fish:,.0f} fish is left out, since its length seems to be in another unit.",
                "{fish:,.0f} fish are left out, since their lengths seem to be in another unit.",
            ),
            fish=np.ceil(split.odd_lengths),
        )
    if not split.is_counted:
        yield caveat(
            "not_counts",
            "The table gives rates or percentages, not fish. The intervals assume {fish} fish a year.",
            fish=ASSUMED_FISH,
        )
    if split.is_set.any():
        yield note("set_by_hand", "Dividing lengths set by hand: {years}.", years=int(split.is_set.sum()))
