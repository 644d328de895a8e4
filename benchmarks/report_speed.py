"""The example district's full report against `strategies`: python -m benchmarks.report_speed [RELEASE_FOLDER]

Both are whole commands, start-up included. The report is the PDF of all the lakes. It fails at over twice
the time.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
MAX_RATIO = 2


def seconds(folder: Path, *words: str) -> float:
    start, environment = time.perf_counter(), os.environ | {"PYTHONPATH": str(folder)}
    subprocess.run(
        [sys.executable, folder / "main.py", *words], env=environment, check=True, capture_output=True
    )
    return time.perf_counter() - start


def main(folder: Path) -> int:
    with tempfile.TemporaryDirectory() as scratch:
        strategies = min(seconds(folder, "run", "strategies") for _ in range(2))
        report = seconds(folder, "report", str(Path(scratch, "district.pdf")), "example=district", "lake=")
    print(f"report {report:.1f} s, strategies {strategies:.1f} s: {report / strategies:.1f} times")
    return int(report > MAX_RATIO * strategies)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve() if sys.argv[1:] else ROOT))
