"""The time from points to phases, beside DREiMac's, and the memory for a million rows."""

import time
from collections.abc import Callable

import numpy as np

import eigenflow as ef
from phases.peer import dreimac_phases, noisy_circle, peer_name
from section import Section
from timing import isolated

REPEATS = 3


def speed(section: Section) -> None:
    points, _ = noisy_circle(100_000)
    ours, theirs = (_seconds(way, points) for way in (_our_phases, dreimac_phases))
    seconds, peak = isolated(_million)
    section.table(
        ["Noisy circle", "Rows", "Seconds", "Peak memory"],
        [
            ["eigenflow", "100,000", f"{ours:.2f}", ""],
            [peer_name(), "100,000", f"{theirs:.2f}", ""],
            ["eigenflow, with its imports", "1,000,000", f"{seconds:.2f}", f"{peak / 1e6:.0f} MB"],
        ],
    )
    section.name_machine()
    section.check(
        f"it takes at most half of DREiMac's time ({ours / theirs:.2f})", ours <= theirs / 2
    )
    section.check("a million rows need less than 1 GB", peak < 1e9)


def _our_phases(points: np.ndarray) -> np.ndarray:
    return ef.phases(points, n_jobs=1).source


def _seconds(
    way: Callable[[np.ndarray], np.ndarray], points: np.ndarray, repeats: int = REPEATS
) -> float:
    """Of the processor. The least of several runs leaves out imports and compiling."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        way(points)
        times.append(time.process_time() - start)
    return min(times)


def _million() -> float:
    return _seconds(_our_phases, noisy_circle(1_000_000)[0], 1)
