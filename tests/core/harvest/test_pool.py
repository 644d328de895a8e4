import multiprocessing
import subprocess
import sys
import time
from contextlib import closing
from dataclasses import replace
from itertools import islice
from pathlib import Path

import psutil
import pytest

from core.analysis import final
from core.dataset import Dataset
from core.harvest.strategies import ANALYSIS, StrategiesOptions
from core.messages import InputError

ROOT = Path(__file__).parents[3]
LONG = StrategiesOptions(runs=5000, workers=2)


def until_workers_start(steps):
    next(step for step in steps if len(multiprocessing.active_children()) == 2)


def test_workers_change_no_digit_and_leave_no_process():
    options = StrategiesOptions(runs=60, horizon=20, warmup=5, workers=2)
    steps = ANALYSIS.steps(Dataset(), options)
    until_workers_start(steps)
    assert final(steps).as_json() == ANALYSIS.run(Dataset(), replace(options, workers=1)).as_json()
    assert not multiprocessing.active_children()


def test_stopping_ends_the_workers():
    with closing(ANALYSIS.steps(Dataset(), LONG)) as steps:
        until_workers_start(steps)
    assert not multiprocessing.active_children()


def test_a_worker_that_dies_gives_a_message():
    steps = ANALYSIS.steps(Dataset(), LONG)
    until_workers_start(steps)
    multiprocessing.active_children()[0].kill()
    with pytest.raises(InputError, match="stopped unexpectedly"):
        final(steps)
    assert not multiprocessing.active_children()


def test_a_dead_worker_is_noticed_though_its_pipe_never_ends(monkeypatch):
    monkeypatch.setattr("core.harvest.pool.wait", lambda _pipes, seconds: time.sleep(seconds) or [])
    steps = ANALYSIS.steps(Dataset(), LONG)
    until_workers_start(steps)
    multiprocessing.active_children()[0].kill()
    with closing(steps), pytest.raises(InputError, match="stopped unexpectedly"):
        list(islice(steps, 500))


def test_workers_end_when_their_parent_is_killed():
    script = (
        "from core.harvest.rule import RunOptions, Strategy\n"
        "from core.harvest.sweep import sweep\n"
        "import multiprocessing, sys\n"
        "for _ in sweep(RunOptions(runs=50_000, workers=2), [Strategy(5, 0.5, 20)] * 20):\n"
        "    if len(multiprocessing.active_children()) == 2:\n"
        "        print(sorted({'pandas', 'scipy', 'PySide6'} & set(sys.modules)), flush=True)\n"
    )
    with subprocess.Popen(
        [sys.executable, "-c", script], cwd=ROOT, stdout=subprocess.PIPE, text=True
    ) as parent:
        try:
            heavy_imports = parent.stdout.readline().strip()
            worker_processes = psutil.Process(parent.pid).children(recursive=True)
        finally:
            parent.kill()
    assert heavy_imports == "[]"
    assert len(worker_processes) >= 2
    for _ in range(300):
        worker_processes = [
            each for each in psutil.wait_procs(worker_processes, 0.1)[1] if not has_ended(each)
        ]
        if not worker_processes:
            break
    assert not worker_processes


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
