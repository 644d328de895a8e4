"""The specialist terms of the expert pages, each explained once for the footnotes of the tables."""

from core.i18n import N_, _

STANDARD_ERROR = N_("SE, the standard error, is how far such an estimate is typically off by chance.")
TOTAL_MORTALITY = N_(
    "Z is total mortality: at Z = 0.7 half of the fish die in a year, and at 1.4 three quarters."
)
EXTRA_MALE_MORTALITY = N_("D is the males' total mortality minus the females'.")
P_VALUE = N_("A p under 0.05 means that chance alone seldom gives such a result.")
CORRELATION = N_("r runs from −1 to 1, and 0 means no link.")
GROWTH_CURVE = N_(
    "L∞ is the length at which growth levels off, K how fast it is approached, and t0 the age "
    "at which the curve starts from zero."
)
SURVIVALS = N_(
    "mS is the adults' yearly survival. For a steady stock, the share premS of the eggs must "
    "live to spawn, and firstS through the first year."
)
WEIGHT_CURVE = N_("W is the weight and L the length. With b over 3, the fish get plumper as they grow.")
SAW_BLADE = N_(
    "A turn is a year above both its neighbours, or below both. A saw blade is a stretch of "
    "years that go up and down by turns."
)
FISHERS_TEST = N_("X adds up the evidence of all the lakes, and df is twice their number.")
SCATTER = N_("σ is how widely the year classes scatter about the curve.")
REVENUE = N_(
    "One revenue unit is the price of a kilogram of large fish in the paper's lake. CV is the "
    "variation between years, as a share of the mean. The objective weighs revenue against that"
    " variation."
)


def explained(*terms: str, after: str = "") -> str:
    """A footnote: what the table has to say itself, already translated, and then its terms."""
    return " ".join(filter(None, (after, *map(_, terms))))
