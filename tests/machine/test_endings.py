"""However a process ends, it does not abort, and leaves no temporary file."""

import signal
import subprocess
import sys
import threading

import numpy as np
import pytest

import eigenflow as ef
from eigenflow import machine
from eigenflow.ensemble.jobs import run_tasks

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")

# `endless` would stay in the core for minutes. Python's last steps are made slow, so that its
# threads are sure to wake up in them.
START = """
import os, signal, sys, threading, time, numpy as np, eigenflow as ef
from eigenflow import machine
signal.signal(signal.SIGINT, signal.default_int_handler)
machine.available_memory = lambda: 10**12
in_core = threading.Event()
def endless():
    points = np.random.default_rng(0).random((20_000, 6))
    listen = lambda stage: stage == "triangulation" and in_core.set()
    ef.analyze(points, points, denoise=False, n_jobs=1, progress=listen)
class Slow:
    def __del__(self, sleep=time.sleep):
        sleep(0.2)
sys.slow = Slow()
"""


def run(script, *arguments):
    command = [sys.executable, "-c", script, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=60)


def test_a_script_may_end_while_a_thread_is_in_the_core():
    done = run(
        START + "threading.Thread(target=endless, daemon=True).start()\n"
        "in_core.wait(); time.sleep(0.1)"
    )
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize(
    ("mishap", "code"),
    [("os.kill(os.getpid(), signal.SIGINT)", 130), ("raise ef.InputError('one run')", 2)],
)
def test_the_command_has_its_exit_code_when_other_runs_are_in_the_core(tmp_path, mishap, code):
    np.savetxt(tmp_path / "map.csv", np.hstack(ef.datasets.circle_map(100)), delimiter=",")
    script = f"""
from eigenflow.cli import main
from eigenflow.ensemble import jobs, runs
def fail():
    in_core.wait(); time.sleep(0.1)
    {mishap}
jobs.available_cores = lambda: 2
runs.run_tasks = lambda *_, **more: jobs.run_tasks([endless, fail], None, **more)
main(["bootstrap", sys.argv[1]])
"""
    done = run(START + script, tmp_path / "map.csv")
    assert done.returncode == code, done.stderr
    assert "Traceback" not in done.stderr


def test_an_error_in_one_run_stops_the_others(monkeypatch):
    monkeypatch.setattr(machine, "available_memory", lambda: 10**12)
    monkeypatch.setattr("eigenflow.ensemble.jobs.available_cores", lambda: 2)
    started, stopped = threading.Event(), threading.Event()

    def endless():
        points = np.random.default_rng(0).random((20_000, 6))
        try:
            ef.analyze(points, points, denoise=False, n_jobs=1, progress=lambda _: started.set())
        finally:
            stopped.set()

    def fail():
        started.wait()
        raise LookupError

    with pytest.raises(LookupError):
        list(run_tasks([endless, fail], None, all_cores=True))
    assert stopped.wait(20)


@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_a_signal_during_a_save_leaves_the_old_file_and_no_other(tmp_path, name):
    (path := tmp_path / "result.npz").write_bytes(b"old")
    script = f"""
import os, signal, sys, eigenflow as ef
signal.signal(signal.{name}, signal.SIG_DFL)
os.fsync = lambda _: os.kill(os.getpid(), signal.{name})
ef.analyze(*ef.datasets.circle_map(100)).save(sys.argv[1])
"""
    assert run(script, path).returncode == -getattr(signal, name)
    assert list(tmp_path.iterdir()) == [path]
    assert path.read_bytes() == b"old"


@pytest.mark.parametrize("handler", [signal.SIG_DFL, signal.SIG_IGN, print])
def test_a_save_leaves_the_handling_of_signals_as_it_was(tmp_path, handler):
    before = signal.signal(signal.SIGTERM, handler)
    try:
        ef.analyze(*ef.datasets.circle_map(100)).save(tmp_path / "result.npz")
        assert signal.getsignal(signal.SIGTERM) is handler
    finally:
        signal.signal(signal.SIGTERM, before)
