"""How well the forecasts have done in this lake, and what that means for the next one."""

from dataclasses import dataclass

import numpy as np

from core.statistics import Floats
from core.stock.estimates import Logs, Range

MAX_YEARS = 10
_USUAL_TRUST, _TRUST_YEARS = 0.7, 5  # in the model as against last year; and the years of data that is worth
_SPREAD_YEARS = 4  # of data that the model's own SD is worth


@dataclass(frozen=True)
class Trial:
    """One past year, forecast from the years before it."""

    year: int
    forecast: Range
    last_year: float  # the latest value before it
    observed: float

    @property
    def is_inside(self) -> bool:
        return self.forecast.low <= self.observed <= self.forecast.high


@dataclass(frozen=True)
class Hindcast:
    trials: tuple[Trial, ...] = ()
    next_season: Range | None = None
    trust: float = _USUAL_TRUST  # the model's weight in the forecast; the rest is last year's
    widening: float = 1.0  # of the model's own interval

    @property
    def inside(self) -> int:
        return sum(trial.is_inside for trial in self.trials)

    @property
    def error(self) -> float | None:
        """The root mean square of the log errors."""
        return self._error([trial.forecast.value for trial in self.trials])

    @property
    def error_as_last_year(self) -> float | None:
        return self._error([trial.last_year for trial in self.trials])

    def _error(self, forecasts: list[float]) -> float | None:
        errors = np.log(forecasts) - np.log([trial.observed for trial in self.trials])
        return float(np.sqrt(np.mean(errors**2))) if forecasts else None


def hindcast(first_year: int, forecasts: Logs, observed: Floats) -> Hindcast:
    """Each forecast is a weighted geometric mean of the model's and the latest observation.

    The weight is the least-squares one of the trials before it, and the interval is scaled by their errors,
    so a past trial is made just as next season's forecast is.
    """
    trials: list[Trial] = []
    agreement, disagreement, squares = 0.0, 0.0, 0.0
    for place in np.flatnonzero(np.isfinite(forecasts.mean)).tolist():
        if not (known := np.flatnonzero(np.isfinite(observed[:place]))).size:
            continue
        last, model, sd = observed[known[-1]], forecasts.mean[place], forecasts.sd[place]
        prior = _TRUST_YEARS * 0.6 * sd**2
        trust = float(np.clip((agreement + prior * _USUAL_TRUST) / (disagreement + prior), 0, 1))
        trust = 1 - (1 - trust) / (place - known[-1])  # an older observation is less to lean on
        widening = float(np.sqrt((squares + _SPREAD_YEARS) / (len(trials) + _SPREAD_YEARS)))
        mean = last + trust * (model - last)
        forecast = Range.of_log(mean, sd * widening)
        if place == observed.size:
            return Hindcast(tuple(trials[-MAX_YEARS:]), forecast, trust, widening)
        if forecast and np.isfinite(actual := observed[place]):
            trials.append(Trial(first_year + place, forecast, float(np.exp(last)), float(np.exp(actual))))
            agreement += (model - last) * (actual - last)
            disagreement += (model - last) ** 2
            squares += ((actual - mean) / sd) ** 2
    return Hindcast(tuple(trials[-MAX_YEARS:]))
