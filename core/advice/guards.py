"""What forbids advising more effort, whatever the simulator makes of it."""

from collections.abc import Iterator

from core.advice.lake_fit import LakeFit
from core.messages import Message, phrase


def doubts_about_f(fit: LakeFit) -> Iterator[Message]:
    """Room for more fishing is worked out from F = Z − M, so F must be measured and above zero."""
    if fit.options.z is not None:
        yield phrase("total mortality was typed, not measured")
    elif not fit.is_fishing_measurable:
        yield phrase("fishing mortality cannot be told from zero")
    if fit.options.mortality_factor != 1:
        yield phrase("natural mortality was typed")
