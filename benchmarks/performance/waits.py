"""The short waits: starting up, and stopping on Ctrl-C."""

import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable

import numpy as np

import eigenflow as ef
from performance.cases import LARGE, SPHERE, Case, chosen
from section import Section

STARTS = {
    "`import eigenflow`": ["-c", "import eigenflow"],
    "`from eigenflow import analyze`": ["-c", "from eigenflow import analyze"],
    "`eigenflow --help`": ["-m", "eigenflow", "--help"],
}
PEER = ["-c", "import gudhi"]
INTERRUPTIONS = 8


def waits(section: Section) -> None:
    peer = _start_up(PEER)
    seconds = {name: _start_up(arguments) for name, arguments in STARTS.items()}
    section.table(
        ["In a new process", "Best of 7", "Ratio to `import gudhi`"],
        [[name, f"{each:.2f} s", f"{each / peer:.2f}"] for name, each in seconds.items()],
    )

    cases = chosen([LARGE, SPHERE], quick=section.quick)
    longest = max(_longest_wait(case) for case in cases)
    section.say(
        f"Ctrl-C at {INTERRUPTIONS} moments each of the million-point circle and the 2-sphere "
        f"with noisy images stopped the run within {longest:.2f} s."
    )


def _longest_wait(case: Case) -> float:
    sample = case.sample()

    def run() -> None:
        ef.analyze(*sample, **case.options).diagrams()

    start = time.perf_counter()
    run()
    moments = np.linspace(0.02, 0.9, INTERRUPTIONS) * (time.perf_counter() - start)
    return max(_time_to_stop(run, moment) for moment in moments)


def _start_up(arguments: list[str]) -> float:
    seconds = []
    for _ in range(7):
        start = time.perf_counter()
        subprocess.run([sys.executable, *arguments], check=True, capture_output=True)
        seconds.append(time.perf_counter() - start)
    return min(seconds)


def _time_to_stop(run: Callable[[], None], moment: float) -> float:
    signal.signal(signal.SIGINT, signal.default_int_handler)
    due = time.perf_counter() + moment
    threading.Timer(moment, os.kill, (os.getpid(), signal.SIGINT)).start()
    try:
        while True:
            run()
    except KeyboardInterrupt:
        return time.perf_counter() - due
