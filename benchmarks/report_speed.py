"""The example district's full report against `strategies`: python -m benchmarks.report_speed [RELEASE_FOLDER]

Both are whole commands, start-up included. The report is the PDF of all the lakes. They run by turns, so that
both meet the same load, and the medians are compared. It fails at over twice the time.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
MAX_RATIO = 2
ROUNDS = 5


def seconds(folder: Path, *words: str) -> float:
    start, environment = time.perf_counter(), os.environ | {"PYTHONPATH": str(folder)}
    subprocess.run(
        [sys.executable, folder / "main.py", *words], env=environment, check=True, capture_output=True
    )
    return time.perf_counter() - start


def main(folder: Path) -> int:
    with tempfile.TemporaryDirectory() as scratch:
        pdf = str(Path(scratch, "district.pdf"))
        commands = ("run", "strategies"), ("report", pdf, "example=district", "lake=")
        rounds = [[seconds(folder, *words) for words in commands] for _ in range(ROUNDS)]
    strategies, report = map(statistics.median, zip(*rounds, strict=True))
    print("each round:", *(f"{second / first:.2f}" for first, second in rounds))
    print(f"report {report:.1f} s, strategies {strategies:.1f} s: {report / strategies:.2f} times")
    return int(report > MAX_RATIO * strategies)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve() if sys.argv[1:] else ROOT))
