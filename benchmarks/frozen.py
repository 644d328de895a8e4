"""The frozen program's start-up, stalls, memory and size: python -m benchmarks.frozen [FOLDER]

Build it first with `python dev.py build`. Start-up is held against a Python that only imports the libraries.
"""

import json
import subprocess
import sys
import time
from pathlib import Path
from statistics import median

ROUNDS = 3
IMPORTS = "import PySide6.QtWidgets, pyqtgraph, pandas, scipy.stats, scipy.optimize, os; os._exit(0)"


def import_seconds() -> float:
    started = time.perf_counter()
    subprocess.run([sys.executable, "-c", IMPORTS], check=True)
    return time.perf_counter() - started


def main(bundle: Path) -> int:
    import_seconds()  # warms the disk cache
    baselines, runs = [], []
    for _round in range(ROUNDS):
        baselines.append(import_seconds())
        runs.append(json.loads(subprocess.check_output([bundle / "vendace", "selftest"])))
    window, baseline = median(run["first_window_s"] for run in runs), median(baselines)
    size = sum(path.lstat().st_size for path in bundle.rglob("*") if not path.is_dir()) / 1e6
    worst = max(runs, key=lambda run: run["longest_stall_ms"])
    figures = {
        f"window shown, as a share of the imports ({window:.2f} s / {baseline:.2f} s)": (
            window / baseline,
            0.5,
        ),
        "longest stall in any round, ms": (worst["longest_stall_ms"], 100),
        "peak memory with workers, MB": (max(run["peak_memory_mb"] for run in runs), 400),
        "bundle, MB": (size, 220),
    }
    for name, (value, limit) in figures.items():
        print(f"{name}: {value:.3g} (limit {limit}){'' if value <= limit else '  MISSED'}")
    print(f"first results after {median(run['first_result_s'] for run in runs):.2f} s")
    print("stalls by step, ms:", worst["stalls_ms"])
    return int(any(value > limit for value, limit in figures.values()))


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1] if len(sys.argv) > 1 else "dist/vendace")))
