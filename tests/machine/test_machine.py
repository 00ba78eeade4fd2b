"""Threads, progress, Ctrl-C and memory."""

import signal
import subprocess
import sys

import numpy as np
import pytest

import eigenflow as ef
from eigenflow import machine
from samples import circle, sphere, times_longitude, torus

SAMPLES = {
    "circle": (*circle(30_000), {}),
    "torus": (*torus([[2, 1], [1, 1]], 10_000), {"period": 1}),
    "sphere": (sphere(3000), times_longitude(sphere(3000), 2), {"dims": 2}),
}


@pytest.mark.parametrize("name", SAMPLES)
def test_results_are_identical_for_any_number_of_threads(name):
    points, images, options = SAMPLES[name]
    one, many = (ef.analyze(points, images, n_jobs=jobs, **options) for jobs in (1, 5))
    assert np.array_equal(one.persistence(), many.persistence())
    assert list(one.diagrams()) == list(many.diagrams()) != []
    for t in one.diagrams():
        assert np.array_equal(one.diagram(t), many.diagram(t))
        assert np.array_equal(one.eigencycle(t).image.simplices, many.eigencycle(t).image.simplices)


def test_the_callback_hears_the_stages_in_order():
    stages = []
    ef.analyze(*circle(), progress=stages.append).diagrams()
    assert [stage for stage in stages if not stage.endswith("%")] == [
        "nearest images",
        "triangulation",
        "persistence",
        "flow",
        "eigenspaces",
    ]


def test_a_long_stage_tells_how_far_it_is(monkeypatch):
    monkeypatch.setattr(machine, "_SECONDS_BETWEEN_REPORTS", 0)
    stages = []
    points = np.random.default_rng(0).random((6000, 4))
    ef.analyze(points, points, progress=stages.append, denoise=False)
    for name in ("triangulation", "flow"):
        shares = [int(each[len(name) + 2 : -1]) for each in stages if each.startswith(f"{name}, ")]
        assert shares == sorted(shares)
        assert 0 <= shares[0] < shares[-1] < 100


def test_an_error_in_the_callback_stops_the_core(monkeypatch):
    def refuse(stage):
        if stage.endswith("%"):
            raise LookupError(stage)

    monkeypatch.setattr(machine, "_SECONDS_BETWEEN_REPORTS", 0.05)
    monkeypatch.setattr(machine, "available_memory", lambda: 10**12)
    points = np.random.default_rng(0).random((20_000, 6))
    with pytest.raises(LookupError, match="triangulation"):
        ef.analyze(points, points, progress=refuse, denoise=False)


# Each stage would run for minutes, so only an interruption ends it before the test gives up.
INTERRUPTED = {
    "triangulation": "x = generator.random((20_000, 6)); y = x",
    "flow": "a = generator.random(200_000) * 7; x = np.c_[np.cos(a), np.sin(a)]; "
    "y = generator.permutation(x)",
}


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
@pytest.mark.parametrize("stage", INTERRUPTED)
def test_ctrl_c_stops_a_long_stage(stage):
    script = f"""
import os, signal, threading, numpy as np, eigenflow as ef
from eigenflow import machine
signal.signal(signal.SIGINT, signal.default_int_handler)
machine.available_memory = lambda: 10**12
generator = np.random.default_rng(0)
{INTERRUPTED[stage]}
def listen(name):
    if name == {stage!r}:
        threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
ef.analyze(x, y, denoise=False, progress=listen)
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=30)
    assert b"KeyboardInterrupt" in run.stderr
    assert run.returncode == -signal.SIGINT


def test_an_input_too_large_for_memory_is_refused_before_its_triangulation(monkeypatch):
    monkeypatch.setattr(machine, "available_memory", lambda: 10**9)
    points = np.random.default_rng(0).random((50_000, 6))
    with pytest.raises(ef.InputError, match=r"would need about .* GB.*fewer points"):
        ef.analyze(points, points, denoise=False)
    assert ef.analyze(points, points).action() is None


def test_a_triangulation_that_outgrows_its_estimate_is_stopped(monkeypatch):
    monkeypatch.setattr(machine, "available_memory", lambda: 10**7)
    # Every point of one line is joined to every point of the other.
    along, zeros = np.linspace(-1, 1, 1000), np.zeros(1000)
    points = np.vstack([np.c_[along, zeros, zeros], np.c_[zeros, along, zeros + 1]])
    with pytest.raises(ef.InputError, match="outgrew"):
        ef.analyze(points, points)
