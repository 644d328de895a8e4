"""What a water owners' meeting decided, kept with what was proposed and forecast at the time."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any, Self

ACTIONS = ("increase", "keep", "reduce", "close", "sample")
Likely = tuple[float, float, float]  # a value and its 80 % interval


@dataclass(frozen=True, kw_only=True)
class Meeting:
    """The proposal is kept as it was made: later data, options or releases must not rewrite it."""

    year: int  # the season that was decided on
    decided: str  # one of ACTIONS
    remark: str = ""
    proposed: str
    proposed_share: float
    reference_years: tuple[int, ...] = ()
    spawners: Likely | None = None  # as forecast, relative to the usual
    catch_rate: Likely | None = None

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, saved: Mapping[str, Any]) -> Self:
        """Raises KeyError, TypeError or ValueError if it is damaged."""

        def likely(name: str) -> Likely | None:
            if saved[name] is None:
                return None
            value, low, high = map(float, saved[name])
            return value, low, high

        if not (
            saved["decided"] in ACTIONS and saved["proposed"] in ACTIONS and isinstance(saved["remark"], str)
        ):
            raise ValueError("not a meeting")
        return cls(
            year=int(saved["year"]),
            decided=saved["decided"],
            remark=saved["remark"],
            proposed=saved["proposed"],
            proposed_share=float(saved["proposed_share"]),
            reference_years=tuple(map(int, saved["reference_years"])),
            spawners=likely("spawners"),
            catch_rate=likely("catch_rate"),
        )
