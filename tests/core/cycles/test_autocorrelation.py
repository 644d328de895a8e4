import json

import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.stattools import acf

from core.cycles.autocorrelation import at_lag, autocorrelation, correlated_noise
from core.samples.series import yearly_series


def series(values):
    return yearly_series(2000 + np.arange(len(values)), values)


@pytest.mark.parametrize("name", ["puulavesi", "pink_return", "pink_escapement", "whitefish", "shrimp_gaps"])
def test_agrees_with_r(shared, name):
    cases = json.loads((shared / "data/reference.json").read_text(encoding="utf-8"))
    case = next(case for case in cases if case["id"] == f"cycle_{name}")
    rows, expected = pd.read_csv(shared / "data" / case["file"]), case["expected"]
    yearly = yearly_series(rows["year"], rows[case["selection"]["value_col"]])
    assert list(yearly.missing_years) == case["selection"]["missing_years"]
    assert autocorrelation(yearly).by_lag[:4] == pytest.approx(
        expected["acf_log_detrended_lag1to4"], abs=1e-9
    )
    assert autocorrelation(yearly, detrend=False).by_lag[:4] == pytest.approx(expected["acf_log_lag1to4"])
    assert [at_lag(yearly.values, lag) for lag in (1, 2, 3, 4)] == pytest.approx(expected["acf_raw_lag1to4"])


def test_agrees_with_statsmodels():
    values = np.random.default_rng(1).lognormal(size=30)
    found = autocorrelation(series(values), detrend=False)
    assert found.by_lag == pytest.approx(acf(np.log(values), nlags=8)[1:])
    assert found.band == pytest.approx(1.96 / 30**0.5, abs=1e-4)


def test_removing_the_trend_uncovers_a_cycle():
    noise = correlated_noise(-0.6, (400, 1), np.random.default_rng(2))[:, 0]
    rising = series(np.exp(noise + 0.05 * np.arange(400)))
    assert autocorrelation(rising).by_lag[0] == pytest.approx(-0.6, abs=0.1)
    assert autocorrelation(rising, detrend=False).by_lag[0] > 0.8


def test_zeros_are_named_and_negative_values_are_not_logged():
    assert autocorrelation(series([3, 0, 5, 1, 6, 2])).zero_years == (2001,)
    anomalies = autocorrelation(series([3, 0, -5, 1, -6, 2]))
    assert (anomalies.of_logs, anomalies.zero_years) == (False, ())


@pytest.mark.parametrize("values", [[1, 2, 4, 8, 16, 32], [0, 0, 0, 1, 0, 2], [0, 7, 0, 7, 7, 7]])
def test_withheld_when_nothing_is_left_to_vary(values):
    assert autocorrelation(series(values)) is None
