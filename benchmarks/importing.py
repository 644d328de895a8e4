"""Time and memory of `run import`, against a process that only calls pandas.read_csv, or calamine.

Time is the processor's, of the whole process. Both run from cached bytecode, as installed programs do.

python -m benchmarks.importing            exits 1 if a target is missed
"""

import os
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

MAIN = str(Path(__file__).resolve().parents[1] / "main.py")
USUAL, LARGE, LARGEST = 36_000, 360_000, 2_000_000
WORKBOOK_ROWS = 100_000
REPEATS = 5
MAX_TIMES_PANDAS, MAX_MEGABYTES = 2, 300
MEMORY_CAP = 2**30  # of address space, for the input that must be refused
_BYTECODE = tempfile.TemporaryDirectory()


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    status: int
    complaint: str


def measure(arguments: Sequence[str], *, capped: bool = False) -> Cost:
    if sys.platform == "win32":
        sys.exit("This benchmark needs Linux or macOS.")
    import resource

    def cap() -> None:
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))

    cached = {"PYTHONPYCACHEPREFIX": _BYTECODE.name, "PYTHONDONTWRITEBYTECODE": ""}
    with subprocess.Popen(
        [sys.executable, *arguments],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=cap if capped else None,
        env={**os.environ, "OPENBLAS_NUM_THREADS": "1", **cached},
    ) as process:
        complaint = process.stderr.read().strip() if process.stderr else ""
        _pid, status, usage = os.wait4(process.pid, 0)
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Cost(usage.ru_utime + usage.ru_stime, megabytes, os.waitstatus_to_exitcode(status), complaint)


def fish_lines(rows: int, *, office: bool) -> Iterator[str]:
    """Simulated fish. An office's file has a title, Finnish words, dates and a running number."""
    import random

    rng = random.Random(1)
    yield (
        "Näytteet\n\nJärvi;Pvm;Nro;Ikä;Sukupuoli;Pituus cm;Paino g\n"
        if office
        else "lake,year,age,sex,length_mm,weight_g\n"
    )
    for row in range(rows):
        lake, year, age = f"Järvi {row % 12}", 1995 + row * 30 // rows, int(rng.expovariate(0.9))
        length = round(190 * (1 - 0.5 ** (age + 1.2)) * rng.gauss(1, 0.05))
        weight = 6.5e-6 * length**3 * rng.gauss(1, 0.07)
        if office:
            sizes = f"{length / 10:.1f};{weight:.2f}".replace(".", ",")
            yield f"{lake};{1 + row % 28}.10.{year};{row};{age}+;{rng.choice('KN')};{sizes}\n"
        else:
            yield f"{lake},{year},{age},{rng.choice('MF')},{length},{weight:.1f}\n"


def compare_csv(folder: Path, rows: int, *, office: bool, repeats: int = REPEATS) -> tuple[Cost, Cost]:
    path = folder / "fish.csv"
    with path.open("w", encoding="cp1252" if office else "utf-8") as file:
        file.writelines(fish_lines(rows, office=office))
    told = ", sep=';', decimal=',', skiprows=2, encoding='cp1252'" if office else ""
    label = f"{'office' if office else 'clean':6} {rows:>9,} rows"
    return compare(label, path, "pandas", f"import sys, pandas; pandas.read_csv(sys.argv[1]{told})", repeats)


def compare_workbook(folder: Path) -> tuple[Cost, Cost]:
    import xlsxwriter

    with xlsxwriter.Workbook(path := folder / "fish.xlsx") as book:
        sheet = book.add_worksheet()
        for row, line in enumerate(fish_lines(WORKBOOK_ROWS, office=False)):
            cells = line.rstrip().split(",")
            sheet.write_row(row, 0, [float(cell) if cell[0].isdigit() else cell for cell in cells])
    bare = "import sys, python_calamine as c; c.load_workbook(sys.argv[1]).get_sheet_by_index(0).to_python()"
    return compare(f"xlsx   {WORKBOOK_ROWS:>9,} rows", path, "calamine", bare, REPEATS)


def compare(label: str, path: Path, library: str, code: str, repeats: int) -> tuple[Cost, Cost]:
    """The quickest of alternating runs of ours and of the library alone."""
    runs = [
        (measure([MAIN, "run", "import", str(path)]), measure(["-c", code, str(path)]))
        for _ in range(repeats)
    ]
    ours, theirs = min(run[0] for run in runs), min(run[1] for run in runs)
    if ours.status or theirs.status:
        raise SystemExit(ours.complaint or theirs.complaint)
    print(
        f"{label}  {ours.seconds:5.2f} s  {ours.megabytes:4.0f} MB   {library} {theirs.seconds:5.2f} s  "
        f"{theirs.megabytes:4.0f} MB   ratio {ours.seconds / theirs.seconds:.2f}"
    )
    return ours, theirs


def oversized(folder: Path) -> Iterator[Path]:
    with (path := folder / "201 MB.csv").open("wb") as file:
        file.truncate(201 * 2**20)
    yield path
    with (path := folder / "3 million rows.csv").open("wb") as file:
        file.writelines(b"2021,1,F,152,22.8\n" * 1000 for _ in range(3000))
    yield path
    with zipfile.ZipFile(
        path := folder / "1.1 GB unpacked.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1
    ) as book:
        book.writestr("xl/workbook.xml", "")
        with book.open("xl/worksheets/sheet1.xml", "w") as sheet:
            for _ in range(1100):
                sheet.write(b" " * 2**20)
    yield path
    import xlsxwriter

    with xlsxwriter.Workbook(path := folder / "a far row.xlsx") as workbook:
        worksheet = workbook.add_worksheet()
        worksheet.write("A1", "age")
        worksheet.write_row(1_000_000, 16_000, range(30))
    yield path


def main() -> int:
    if sys.platform == "win32":
        raise SystemExit("This benchmark measures memory the Unix way.")
    met = []
    with tempfile.TemporaryDirectory() as name:
        for office in (False, True):
            usual, _bare = compare_csv(Path(name), USUAL, office=office)
            large, bare = compare_csv(Path(name), LARGE, office=office)
            growth = large.seconds / usual.seconds, large.megabytes / usual.megabytes
            print("       10 times the rows: {:.1f} times the time, {:.1f} times the memory".format(*growth))
            met += [large.seconds <= MAX_TIMES_PANDAS * bare.seconds, large.megabytes < MAX_MEGABYTES]
            met.append(max(growth) <= LARGE / USUAL)
        compare_csv(Path(name), LARGEST, office=False, repeats=1)
        for path in oversized(Path(name)):
            cost = measure([MAIN, "run", "import", str(path)], capped=True)
            print(f"refused in {cost.seconds:.2f} s, {cost.megabytes:.0f} MB: {cost.complaint}")
            met.append(cost.status == 2 and "memory" not in cost.complaint)
        compare_workbook(Path(name))  # last, since writing it swells the process that the others fork from
    print("All targets met." if all(met) else "A target was missed.")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
