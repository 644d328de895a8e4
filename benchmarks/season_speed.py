"""What `stock` and `season` cost beside `mortality`, and how the time grows with the number of lakes.

python -m benchmarks.season_speed
"""

import os
import subprocess
import sys
import time
from pathlib import Path

import pandas as pd

from benchmarks.lakes.population import Lake
from benchmarks.lakes.records import records
from core.analyses import find_analysis
from core.dataset import Dataset, table

MAIN = Path(__file__).resolve().parents[1] / "main.py"


def command_seconds(analysis: str) -> float:
    """The least CPU time of three runs on one lake of the example."""

    def once() -> float:
        before = os.times()
        subprocess.run(
            [sys.executable, MAIN, "run", analysis, "example=district"], check=True, capture_output=True
        )
        after = os.times()
        return after.children_user + after.children_system - before.children_user - before.children_system

    return min(once() for _run in range(3))


def district(lakes: int) -> Dataset:
    """The same ten lakes under many names, so that every district is equally hard."""
    ten = [records(Lake.on_file(seed)) for seed in range(10)]
    return Dataset(
        **{
            kind: table(
                kind,
                pd.concat(
                    [getattr(ten[n % 10], kind).assign(lake=f"Lake {n}") for n in range(lakes)],
                    ignore_index=True,
                ),
            )
            for kind in ("fish", "logbook")
        }
    )


def main() -> None:
    mortality = command_seconds("mortality")
    for analysis in ("stock", "season"):
        print(f"{analysis}: {command_seconds(analysis) / mortality:.2f} times mortality ({mortality:.2f} s)")
    for lakes in (20, 200):
        data, start = district(lakes), time.process_time()
        find_analysis("status").run(data)
        each = (time.process_time() - start) / lakes
        print(f"status, which decides for each of {lakes} lakes: {each:.3f} s a lake")


if __name__ == "__main__":
    main()
