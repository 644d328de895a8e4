"""Bias, RMSE, coverage and interval width of every estimator of Z and D, on simulated lakes.

Run as `python -m benchmarks.estimators`. Exits with 1 if a leading estimator misses a target.
"""

import argparse
import sys
from collections.abc import Iterator

from core.dataset import Dataset
from core.mortality.estimators import METHODS as Z_METHODS
from core.sex_ratio.bias_study import ANALYSIS, BiasOptions, Trial
from core.sex_ratio.extra_mortality import METHODS as D_METHODS

SIGMAS = (0.5, 1.2)
SURVEYS = ((10, 100), (20, 200))  # years, and fish a year
CATCHABILITIES = (1.0, 0.6)  # of age 1
MAX_BIAS, MIN_COVERAGE, MAX_WIDTH, MAX_RMSE_RATIO = 0.05, 0.9, 1.5, 0.7
HEADER = """| Years × fish | σ | Estimator | Bias | RMSE | Coverage | Width | Width / needed |
|---|---|---|---|---|---|---|---|"""


def rows(survey: str, trial: Trial) -> Iterator[str]:
    for rate, names, found in (("Z", Z_METHODS, trial.z), ("D", D_METHODS, trial.d)):
        for method, name in names.items():
            one = found[method]
            yield (
                f"| {survey} | {trial.sigma} | {rate}: {name} | {one.bias:+.3f} | {one.rmse:.3f} "
                f"| {100 * one.coverage:.0f} % | {one.width:.2f} | {one.width_ratio:.2f} |"
            )


def misses(trial: Trial) -> Iterator[str]:
    for name, one in (("Z", trial.z["cohorts"]), ("D", trial.d["logistic"])):
        if not abs(one.bias) < MAX_BIAS:
            yield f"bias of {name} {one.bias:.3f}"
        if not one.coverage >= MIN_COVERAGE:
            yield f"coverage of {name} {one.coverage:.3f}"
        if not one.width_ratio <= MAX_WIDTH:
            yield f"width of {name} {one.width_ratio:.2f} times the needed"
    for method in ("proportions", "catch_curves"):
        if not (share := trial.d["logistic"].rmse / trial.d[method].rmse) <= MAX_RMSE_RATIO:
            yield f"logistic RMSE {share:.2f} times that of {method}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lakes", type=int, default=1000)
    lakes = parser.parse_args().lakes
    missed = []
    for caught in CATCHABILITIES:
        print(f"\nZ = 1, D = 0.3, ages 1–7, catchability of age 1 {caught}, {lakes} lakes a row\n\n{HEADER}")
        for years, fish in SURVEYS:
            options = BiasOptions(
                sigma=SIGMAS, sample_years=years, sample_size=fish, youngest_caught=caught, runs=lakes
            )
            for trial in ANALYSIS.run(Dataset(), options).trials:
                print("\n".join(rows(f"{years} × {fish}", trial)), flush=True)
                if caught == 1:
                    missed += [f"{years} × {fish}, σ {trial.sigma}: {miss}" for miss in misses(trial)]
    print("\n" + ("\n".join(f"MISSED {miss}" for miss in missed) or "All targets are met."))
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
