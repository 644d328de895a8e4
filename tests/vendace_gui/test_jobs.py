import math
import threading
import time
from dataclasses import dataclass

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtGui import QGuiApplication

from core.analysis import Progress
from core.messages import InputError
from core.system.checkpoints import checkpoint
from vendace_gui.errors import log_path
from vendace_gui.jobs import JobRunner, run_aside


@dataclass
class Step:
    progress: float


@pytest.fixture
def runner(qtbot):
    runner = JobRunner()
    yield runner
    runner.shut_down()


def endless(closed):
    try:
        while True:
            yield Progress(0.5)
    finally:
        closed.set()


def test_work_is_done_off_the_gui_thread(qtbot, runner):
    with qtbot.waitSignal(runner.done) as done:
        runner.start(threading.current_thread)
    assert done.args[0] is not threading.main_thread()


def test_a_partial_result_comes_before_the_whole(qtbot, runner):
    seen = []
    runner.stepped.connect(seen.append)
    runner.done.connect(seen.append)
    with qtbot.waitSignal(runner.ended):
        runner.start(lambda: (Step(share) for share in (0.5, 1.0)), lambda step: step.progress)
    assert seen == [0.5, 1.0]


def test_the_newest_job_wins_and_the_old_one_is_closed(qtbot, runner):
    closed = threading.Event()
    with qtbot.waitSignal(runner.progressed):
        runner.start(lambda: endless(closed))
    with qtbot.waitSignal(runner.done) as done:
        runner.start(lambda: "new")
    assert done.args == ["new"]
    assert closed.is_set()


def test_a_stopped_job_sends_nothing_more(qtbot, runner):
    runner.start(lambda: "late")
    with qtbot.assertNotEmitted(runner.done, wait=50), qtbot.waitSignal(runner.cancelled):
        runner.shut_down()


@pytest.mark.parametrize(
    ("error", "code"), [(InputError("few", "Too few fish."), "few"), (RuntimeError("diverged"), "unexpected")]
)
def test_every_error_ends_the_job_and_only_the_unexpected_is_logged(qtbot, runner, error, code):
    def fail():
        raise error

    with qtbot.waitSignal(runner.failed) as failed:
        runner.start(fail)
    assert failed.args[0].code == code
    assert not runner.is_busy
    assert log_path().exists() == (code == "unexpected")


def test_a_plain_function_is_given_up_at_a_checkpoint(qtbot, runner):
    def long_loop():
        began.set()
        for _ in range(3000):
            checkpoint()
            time.sleep(0.01)
        finished.set()

    began, finished = threading.Event(), threading.Event()
    runner.start(long_loop)
    assert began.wait(30)
    with qtbot.assertNotEmitted(runner.failed), qtbot.waitSignal(runner.done, timeout=60_000):
        runner.start(int)
    assert not finished.is_set()


def test_a_job_out_of_view_waits_until_the_one_in_view_has_ended(qtbot, runner):
    hidden, closed, steps = JobRunner(), threading.Event(), []
    hidden.set_in_view(False)
    with qtbot.waitSignal(runner.progressed):
        runner.start(lambda: endless(closed))
    hidden.start(lambda: (steps.append(share) or Step(share) for share in (0.5, 1.0)))
    qtbot.waitUntil(lambda: bool(steps))
    qtbot.wait(200)
    assert steps == [0.5]
    with qtbot.waitSignal(hidden.done):
        runner.stop()
    hidden.shut_down()


def test_a_job_gives_way_while_the_gui_thread_is_behind_but_never_for_good(runner, monkeypatch):
    def work():
        began.set()
        checkpoint()
        passed.set()

    began, passed = threading.Event(), threading.Event()
    monkeypatch.setattr("vendace_gui.jobs._LATE_SECONDS", (0, math.inf))
    runner.start(work)
    assert began.wait(30)
    assert not passed.wait(0.1)
    monkeypatch.undo()
    assert passed.wait(30)  # with no turn of the event loop, as when the GUI thread waits for the job


def test_the_window_draws_on_during_work_that_is_waited_for(qtbot):
    def work():
        if ticked.wait(30):
            raise InputError("full", "The disk is full.")

    ticked = threading.Event()
    QTimer.singleShot(0, ticked.set)
    with pytest.raises(InputError, match="disk is full"):
        run_aside(work)
    assert QGuiApplication.overrideCursor() is None
