import multiprocessing
import os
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
from core.system.pool import for_each, head_start, sharing_work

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
    monkeypatch.setattr("core.system.workers.wait", lambda _pipes, seconds: time.sleep(seconds) or [])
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


def square(number, folder, worker_fails):
    if is_worker := bool(multiprocessing.parent_process()):
        (folder / "began").touch()
    if is_worker and worker_fails:
        os._exit(1)
    if number == 7:
        raise InputError("seven", "Seven has no square.")
    return number**2, is_worker


def squares(folder, *, worker_fails=False):
    """This process is slow until a worker has begun, so that the worker gets its share."""
    found = []
    for step in for_each(square, range(3000), lambda number: (number, folder, worker_fails), 10):
        if multiprocessing.active_children() and not (folder / "began").exists():
            time.sleep(0.05)
        if not isinstance(step, float):
            found.append(step)
    assert not multiprocessing.active_children()
    assert found.pop(7)[1].message.code == "seven"
    assert [(number, value[0]) for number, value in found] == [(n, n**2) for n in range(3000) if n != 7]
    return {is_worker for _number, (_square, is_worker) in found}


@pytest.fixture
def two_cores(monkeypatch):
    monkeypatch.setattr("core.system.pool.usable_cores", lambda: 2)


def test_shared_work_comes_back_whole_and_in_order(two_cores, tmp_path):
    with sharing_work():
        assert squares(tmp_path) == {False, True}


def test_this_process_does_what_a_failed_worker_left(two_cores, tmp_path):
    with sharing_work():
        assert squares(tmp_path, worker_fails=True) == {False}
    assert (tmp_path / "began").exists()


def test_a_worker_with_a_head_start_takes_the_work(two_cores):
    with sharing_work(), head_start(__name__):
        early = multiprocessing.active_children()
        with closing(for_each(abs, range(100), lambda number: (number,), 10)) as steps:
            next(steps)
            assert len(early) == 1
            assert multiprocessing.active_children() == early


def test_a_worker_with_a_head_start_ends_unused(two_cores):
    with sharing_work(), head_start(__name__):
        assert multiprocessing.active_children()
    assert not multiprocessing.active_children()


def test_a_script_gets_no_workers_unasked(two_cores, tmp_path):
    assert squares(tmp_path) == {False}


def test_stopping_shared_work_ends_its_worker(two_cores):
    with sharing_work(), closing(for_each(abs, range(100), lambda number: (number,), 10)) as steps:
        next(steps)
        assert len(multiprocessing.active_children()) == 1
    assert not multiprocessing.active_children()
