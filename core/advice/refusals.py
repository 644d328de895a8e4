"""Why a lake gets no fit or no advice. A message names what to check, never a setting to loosen."""

from core.advice.observations import Observations
from core.advice.rules import Trials
from core.messages import Message, caveat

IMPLAUSIBLE = "implausible_lake"
HECTARES_PER_KM2 = 100
MAX_CATCH_GAIN = 3.0  # times today's catch

# Wide limits of our own, meant to catch a wrong unit and not an unusual lake.
_MAX_AREA_KM2 = 6_000  # Vänern, the largest lake in Finland or Sweden, has about 5,650
_MIN_YIELD, _MAX_YIELD = 30, 10_000  # kg/km² a year
_MAX_STOCK = 15_000  # kg/km² of spawners
_MAX_STOCK_OVER_CATCH = 25


def unfitted_growth(weight: float, closest: float) -> Message:
    return caveat(
        "growth_not_fitted",
        "The simulator cannot grow fish to {weight:.1f} g at age 1+; the nearest it comes is "
        "{closest:.1f} g. If the ages and the unit of weight are right, it does not suit this lake.",
        weight=weight,
        closest=closest,
    )


def z_below_m(seen: Observations, m: float) -> Message:
    if seen.z.ci and seen.z.ci[1] > m:
        return caveat(
            "z_below_m",
            "Total mortality ({z:.2f}) is below what natural mortality alone gives ({m:.2f}), but its "
            "interval reaches {high:.2f}, so it may only be imprecise. Use more ages or more years.",
            z=seen.z.value,
            m=m,
            high=seen.z.ci[1],
        )
    return caveat(
        "z_below_m",
        "Total mortality ({z:.2f}) is below what natural mortality alone gives ({m:.2f}), so the effect of "
        "fishing cannot be measured. This does not show that there is room for more: failing year classes "
        "can also make mortality look low. Check the ages used.",
        z=seen.z.value,
        m=m,
    )


def unfitted_z(seen: Observations) -> Message:
    return caveat(
        "z_not_fitted",
        "No lasting fishery in the model has a total mortality of {z:.2f}. Check the ages used. If they are "
        "right, the stock may not bear today's fishing.",
        z=seen.z.value,
    )


def unfitted_catch(seen: Observations) -> Message:
    return caveat(
        "catch_not_fitted",
        "No stock in the model yields {catch:,.3g} kg/km² a year at this mortality. "
        "Check the area and the catch.",
        catch=seen.yield_,
    )


def implausible_facts(seen: Observations) -> Message | None:
    """The window takes the area in hectares and `area_km2` in km², so the messages give both."""
    area = {"area": seen.area_km2, "hectares": seen.area_km2 * HECTARES_PER_KM2}
    catch = {"catch": seen.catch_kg, "per_hectare": seen.yield_ / HECTARES_PER_KM2}
    meant = seen.area_km2 / HECTARES_PER_KM2
    if seen.area_km2 > _MAX_AREA_KM2:
        return caveat(
            IMPLAUSIBLE,
            "An area of {hectares:,.0f} ha ({area:,.0f} km²) is larger than any lake in Finland or Sweden. "
            "If hectares were given as km², the area is {area:,.0f} ha ({meant:,.4g} km²).",
            meant=meant,
            **area,
        )
    if seen.yield_ < _MIN_YIELD:
        return caveat(
            IMPLAUSIBLE,
            "A catch of {catch:,.0f} kg from {hectares:,.0f} ha is only {per_hectare:.2g} kg a hectare, too"
            " little to tell the size of the stock. If hectares were given as km², the area is {area:,.4g} "
            "ha ({meant:,.4g} km²). The catch must be that of all fishers, in kilograms.",
            meant=meant,
            **area,
            **catch,
        )
    if seen.yield_ > _MAX_YIELD:
        return caveat(
            IMPLAUSIBLE,
            "A catch of {catch:,.0f} kg from {hectares:,.0f} ha ({area:,.4g} km²) is {per_hectare:,.0f} kg "
            "a hectare, too much to believe of a vendace lake. Check the units of the area and the catch.",
            **area,
            **catch,
        )
    return None


def implausible_stock(seen: Observations, stock: float) -> Message | None:
    """`stock` is the fitted spawning stock in kg/km². It grows without bound as F nears zero."""
    if stock <= min(_MAX_STOCK, _MAX_STOCK_OVER_CATCH * seen.yield_):
        return None
    return caveat(
        IMPLAUSIBLE,
        "The fit needs {stock:,.0f} kg of spawners a hectare, {times:,.0f} times the yearly catch. Nothing "
        "in the data shows so large a stock. Check the area, the catch and the ages used.",
        stock=stock / HECTARES_PER_KM2,
        times=stock / seen.yield_,
    )


def implausible_gain(trials: Trials) -> Message | None:
    """Less fishing multiplies the catch only in a simulated lake that today's fishing has all but emptied."""
    gain = max(trials.against_today(rule, "yield") for rule in trials.outcomes if rule.effort <= 1)
    if gain <= MAX_CATCH_GAIN:
        return None
    return caveat(
        IMPLAUSIBLE,
        "The fitted lake would give {times:,.0f} times today's catch with less fishing. That is too far from "
        "anything seen to advise on, but it speaks for fishing less.",
        times=gain,
    )
