"""Find the growth, the fishing and the size of stock with which the simulator gives what was observed.

The lake is first fitted with the published recruitment curve, which sets its scale. If it has a curve of
its own, that then takes the published one's place, and the fit is repeated.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from core.advice import refusals
from core.advice.fit_options import LakeFitOptions
from core.advice.fitted_lake import HORIZON, WARMUP, FittedLake
from core.advice.newton import CLOSE_ENOUGH, Solution, solve
from core.advice.observations import Observations
from core.advice.own_curve import OwnCurve
from core.advice.simulated_z import SurveyCopy, exact_z
from core.advice.steps import Steps, between
from core.harvest.engine import simulate
from core.harvest.history import History
from core.harvest.lanes import Array, Lanes, Timeline
from core.harvest.model import LakeModel
from core.harvest.rule import Strategy
from core.messages import Message
from core.sex_ratio.spawners import PUBLISHED_D
from core.statistics import known_mean, log_positive

# The paper's lake under moderate fishing, from which the search starts.
_PAPER_YIELD = 280.0
_PAPER_RATE = 130.0
_PAPER_M = 0.7
PAPER_THRESHOLD = 20.0

# Bounds of the unknowns: growth factor, monthly effort at the paper's catch rate, and scale.
_LOW = np.log([0.3, 0.005, 0.02])
_HIGH = np.log([2.3, 8.0, 30.0])
# For the slopes of those, and of the own curve's recruits per kg. They are wide, since whole fish and closed
# months make the misfits jagged. All lead away from collapse, where a slope would be far too steep.
_DIFFERENCES = np.array([0.035, -0.035, 0.07, 0.035])
_NEGLIGIBLE_EFFORT = np.log(0.05)  # above the lower bound, since the search may stop just short of it
_SCALE_SOLVED = 0.005  # another seed moves the misfits far more
_OWN_CURVE_RANGE = np.log(30.0)  # how far the own curve's stock and recruitment may be from the first fit's
_MAX_OF_UNFISHED = 0.25  # the paper's low-stock limit is 21 % of its unfished stock
_OWN_CURVE_TOLERANCE = (0.04, 0.1, 0.04, 0.08)  # misfit allowed in each of `Measures`; in Z at most its SE
_AMPLE_RECRUITS = 1.1  # at the start, since a search that begins in collapse often stalls there
_RETRY_EFFORT, _RETRY_TOLERANCE = 0.7, 2.0  # times those of the first try
_EFFORT_PER_F, _DEEPEST_CUT = 1.3, 0.1  # only for the start of a refit
# The growth factor alone cannot give large fish, so above this weight at 1+ (g) the whole fish is scaled up.
_LARGE_FISH = 30.0
_MAX_SIZE_FACTOR, _MAX_CROWDING_FACTOR = 4.5, 100.0  # keep α and crowding within the ranges of `LakeModel`
GROWTH, MORTALITY, CATCH = range(3)


class Measures(NamedTuple):
    """Numbers, or arrays of them for several lakes."""

    weight: Any  # g at 1+ in autumn
    z: Any
    yield_: Any  # kg/km² a year
    biomass: Any  # kg/km² of spawners


@dataclass(frozen=True, eq=False)
class Landmarks:
    """Where the searches ended, for a refit to start from."""

    z_less_m: float
    curve: str  # the published one that set the scale
    unknowns: Array  # with that curve
    to_own: Array | float = 0.0  # how far the search with the lake's own curve then moved from its start


@dataclass(frozen=True, eq=False)
class Calibration:
    closest: FittedLake  # usable only without a `failure`
    simulated: Measures
    failure: Message | None
    landmarks: Landmarks
    has_own_curve: bool = False

    @property
    def published_curve(self) -> str:
        return self.landmarks.curve


def calibrate(
    seen: Observations, options: LakeFitOptions, times_m: float = 1.0, earlier: Landmarks | None = None
) -> Steps[Calibration]:
    """A refit with another Z or M starts from the `earlier` fit, which saves steps."""
    search = _Search(seen, options, options.mortality_factor * times_m, earlier)
    first_curve = earlier.curve if earlier else "ricker"
    published = yield from between(0, 0.4, search.with_published_curve(options.model or first_curve))
    if options.model is None and first_curve == "ricker" and _is_collapsing(published):
        # The paper's Ricker stock collapses under heavy fishing. Its Cushing stock does not.
        cushing = yield from between(0.4, 0.6, search.with_published_curve("cushing"))
        published = published if cushing.failure and not published.failure else cushing
    found = published
    if seen.curve and not published.failure:
        own = yield from between(0.6, 0.9, search.with_own_curve(seen.curve, published))
        if own.failure:
            # Near collapse the search stalls on some seeds. The seed should not decide which curve is used.
            own = yield from between(0.9, 1, search.with_own_curve(seen.curve, published, is_retry=True))
        found = published if own.failure else own
    return replace(found, closest=_with_low_stock(found.closest, options.low_stock))


def _is_collapsing(found: Calibration) -> bool:
    """Near collapse almost any scale gives the observed catch, so such a fit cannot tell the stock's size."""
    if found.failure:
        return found.failure.code != "z_below_m"
    return found.simulated.biomass < LakeModel().low_stock * found.closest.model.stock_scale


def _with_low_stock(lake: FittedLake, typed: float | None) -> FittedLake:
    """The paper's limit grows with the stock, but not so high that even an unfished lake would be low."""
    limit = typed
    if limit is None:
        unfished = lake.judge(Strategy(0, 0, 0)).median["biomass"]
        limit = min(LakeModel().low_stock * lake.model.stock_scale, _MAX_OF_UNFISHED * unfished)
    return lake.with_low_stock(limit)


class _Search:
    def __init__(
        self, seen: Observations, options: LakeFitOptions, mortality_factor: float, earlier: Landmarks | None
    ) -> None:
        self.seen, self.options, self.earlier = seen, options, earlier
        self.z_less_m = seen.z.value - _PAPER_M * mortality_factor
        self.timeline = Timeline(horizon=HORIZON, warmup=WARMUP, seed=options.seed)
        self.survey = seen.sampled and SurveyCopy(seen.sampled, self.timeline, options.runs)
        # 20 is a low catch rate in the paper's lake, but would keep a much poorer lake closed.
        automatic = float(f"{PAPER_THRESHOLD * min(1, 2 * seen.yield_ / _PAPER_YIELD):.2g}")
        self.threshold = automatic if options.threshold is None else options.threshold
        model = LakeModel(
            sigma=LakeModel().sigma if options.sigma is None else options.sigma,
            mortality_factor=mortality_factor,
            selection_length=options.selection_length,
            d=float(np.clip(seen.d.value, -2, 2)) if seen.d else PUBLISHED_D,
        )
        size = seen.weight.value / _LARGE_FISH if seen.weight else 1.0
        self.size_factor = float(np.clip(size, 1, _MAX_SIZE_FACTOR))
        self.model = _with_larger_fish(model, self.size_factor)
        self.tried: dict[bytes, History] = {}  # by the point of the search

    def with_published_curve(self, curve: Any) -> Steps[Calibration]:
        def lake_at(x: Array) -> FittedLake:
            growth, effort, scale = np.exp(x).tolist()
            # A lake that holds c times the fish has c times the food, and larger fish each eat more.
            crowding = min(self.size_factor / scale, _MAX_CROWDING_FACTOR)
            model = replace(self.model, model=curve, stock_scale=scale, crowding_factor=crowding)
            return self._lake(model, growth, effort, _PAPER_RATE * scale)

        start = self._published_start(curve)
        solution = yield from solve(
            lambda points: self._misfits(points, lake_at),
            start,
            _LOW,
            _HIGH,
            _DIFFERENCES[: len(start)],
            _SCALE_SOLVED,
        )
        return self._calibration(lake_at(solution.x), solution, Landmarks(self.z_less_m, curve, solution.x))

    def _published_start(self, curve: str) -> Array:
        if self.earlier is None or self.earlier.curve != curve:
            return np.log([1.0, np.clip(self.z_less_m, 0.1, 0.6), self.seen.yield_ / _PAPER_YIELD])
        # Effort takes up the change in Z − M, and the same catch then needs a stock in inverse proportion.
        growth, effort, scale = np.exp(self.earlier.unknowns)
        change = max(1 + _EFFORT_PER_F * (self.z_less_m - self.earlier.z_less_m) / effort, _DEEPEST_CUT)
        return np.log([growth, effort * change, scale / change])

    def with_own_curve(
        self, curve: OwnCurve, published: Calibration, *, is_retry: bool = False
    ) -> Steps[Calibration]:
        first = published.closest
        scale = first.model.stock_scale
        stock = published.simulated.biomass
        rate_per_kg = first.usual_rate / stock
        noise = {"autocorrelation": curve.autocorrelation}
        if self.options.sigma is None:
            noise["sigma"] = curve.sigma
        noisy = replace(
            first.model,
            model=curve.model,  # type: ignore[arg-type]
            noise_limit=curve.noise_limit,
            **{name: values[0] for name, values in noise.items()},
        )

        def lake_at(x: Array) -> FittedLake:
            growth, effort, stock, recruits_per_kg = np.exp(x).tolist()
            a, b = curve.parameters(stock / scale, recruits_per_kg * stock / scale)
            lake = self._lake(_with_curve(noisy, a[0], b[0]), growth, effort, rate_per_kg * stock)
            drawn = {"curve_a": a, "curve_b": b, **noise}
            return replace(lake, by_run={name: values[1:] for name, values in drawn.items()})

        typical_recruits = first.criteria.median["recruits"] * np.exp(-(min(curve.fit.sigma, 1) ** 2) / 4)
        effort = (_RETRY_EFFORT if is_retry else 1) * first.today.a / first.usual_rate**first.today.b
        start = np.log([first.model.growth_factor, effort, stock, _AMPLE_RECRUITS * typical_recruits / stock])
        low = np.append(_LOW[:CATCH], start[CATCH:] - _OWN_CURVE_RANGE)
        high = np.append(_HIGH[:CATCH], start[CATCH:] + _OWN_CURVE_RANGE)
        # A real lake can be fished for some years harder than its curve sustains, and then no exact fit
        # exists. A close fit with the lake's own curve is preferred to an exact one with the published curve.
        tolerance = np.array(_OWN_CURVE_TOLERANCE) * (_RETRY_TOLERANCE if is_retry else 1)
        tolerance[MORTALITY] = np.clip(np.nan_to_num(self.seen.z.se), CLOSE_ENOUGH, tolerance[MORTALITY])
        weights = CLOSE_ENOUGH / tolerance
        near = start + self.earlier.to_own if self.earlier and not is_retry else start
        solution = yield from solve(
            lambda points: self._misfits(points, lake_at) * weights, near, low, high, _DIFFERENCES
        )
        landmarks = replace(published.landmarks, to_own=0.0 if is_retry else solution.x - start)
        return replace(self._calibration(lake_at(solution.x), solution, landmarks), has_own_curve=True)

    def _lake(self, model: LakeModel, growth: float, effort: float, rate: float) -> FittedLake:
        """`effort` applies at a catch `rate` that scales with the stock, so scale alone does not change F."""
        b = self.seen.b
        today = Strategy(effort * rate**b, b, self.threshold)
        model = replace(model, growth_factor=growth if self.seen.weight else 1.0)
        return FittedLake(model, today, self.options.runs, self.timeline)

    def _misfits(self, points: Array, lake_at: Callable[[Array], FittedLake]) -> Array:
        """One row a point. A fourth unknown, the mean stock, must be the one that the lake settles at."""
        lakes = [lake_at(x) for x in points]
        each = [vars(lake.lanes([lake.today])) for lake in lakes]
        lanes = Lanes(**{name: np.concatenate([one[name] for one in each]) for name in each[0]})
        history = simulate(lakes[0].model, lanes, self.timeline, by_age=True)
        self.tried[points[0].tobytes()] = history.first_lanes(self.options.runs)
        found, seen = self._measures(history), self.seen
        misfits = [
            log_positive(found.weight / seen.weight.value) if seen.weight else points[:, GROWTH],
            found.z - seen.z.value,
            log_positive(found.yield_ / seen.yield_),
            log_positive(found.biomass) - points[:, CATCH],
        ]
        return np.column_stack(misfits[: points.shape[1]])

    def _measures(self, history: History) -> Measures:
        ages = history.ages
        assert ages is not None
        weight, catch, biomass = (
            yearly.mean(axis=0, dtype=float)
            for yearly in (ages.weights[:, 1], history.catch, history.biomass)
        )
        z = self.survey.z(self.model, ages) if self.survey else exact_z(ages)
        by_run = np.reshape([weight, z, catch, biomass], (len(Measures._fields), -1, self.options.runs))
        return Measures(*_typical(by_run))

    def _calibration(self, lake: FittedLake, solution: Solution, landmarks: Landmarks) -> Calibration:
        lake = lake.with_history(self.tried[solution.x.tobytes()])
        self.tried.clear()
        simulated = Measures(*(float(values[0]) for values in self._measures(lake.history)))
        return Calibration(lake, simulated, _failure(self.seen, simulated, solution), landmarks)


def _typical(by_run: Array) -> Array:
    """The mean of the middle half of the known values: near the median, but smooth enough for slopes."""
    known = np.isfinite(by_run).sum(axis=-1, keepdims=True)
    rank = np.arange(by_run.shape[-1])
    return known_mean(np.where((rank >= known // 4) & (rank < known - known // 4), np.sort(by_run), np.nan))


def _with_larger_fish(model: LakeModel, times: float) -> LakeModel:
    """The same biomass in fewer fish, each `times` as heavy at every age."""
    linear = times ** (1 / model.growth_exponent)
    return replace(
        model,
        recruit_weight=model.recruit_weight * times,
        young_alpha=model.young_alpha * linear,
        older_alpha=model.older_alpha * linear,
        ricker_a=model.ricker_a / times,
        cushing_a=model.cushing_a / times,
        beverton_holt_a=model.beverton_holt_a / times,
    )


def _with_curve(model: LakeModel, a: float, b: float) -> LakeModel:
    """Store the central curve for the Harvest tab, clipped to the options' ranges. Runs draw their own."""
    prefix, declared = model.model.replace("-", "_"), LakeModel.declared()
    values: dict[str, Any] = {f"{prefix}_a": a, f"{prefix}_b": b}
    for name, value in values.items():
        values[name] = float(np.clip(value, declared[name].spec.low, declared[name].spec.high))
    return replace(model, **values)


def _failure(seen: Observations, closest: Measures, solution: Solution) -> Message | None:
    unmet = solution.unmet
    if not unmet.any():
        return None
    if seen.weight and unmet[GROWTH] and not _LOW[GROWTH] < solution.x[GROWTH] < _HIGH[GROWTH]:
        return refusals.unfitted_growth(seen.weight.value, closest.weight)
    if unmet[MORTALITY] and solution.residuals[MORTALITY] > 0 and solution.x[MORTALITY] <= _NEGLIGIBLE_EFFORT:
        return refusals.z_below_m(seen, closest.z)
    return refusals.unfitted_z(seen) if unmet[MORTALITY] else refusals.unfitted_catch(seen)
