"""One small result of each kind. Run as a script, it adds the golden files of a new format."""

from pathlib import Path

import numpy as np
from scipy.spatial.distance import cdist

import eigenflow as ef
from eigenflow.datasets import circle_map, measured, torus_map
from eigenflow.storage.packing import FORMAT
from judge_samples import sparse_cells

GOLDEN = Path(__file__).parent / "golden"


def flat_torus():
    return ef.analyze(*torus_map(n=200, matrix=((1, 1), (0, 1))), period=1, dims=(1, 2))


def rips():
    return ef.analyze(*circle_map(n=50, degree=-1, noise=0.02), method="rips", prime=257)


def distance_matrix():
    angles = 2 * np.pi * np.arange(40) / 40
    points = np.column_stack([np.cos(angles), np.sin(angles)])
    return ef.analyze(cdist(points, points), 2 * np.arange(40) % 40, method="rips", max_radius=0.6)


def comparison():
    angles = np.linspace(0, 360, 100, endpoint=False)
    twice = np.radians(2 * angles + angles / 1000)
    return ef.induced_map(
        angles, np.column_stack([np.cos(twice), np.sin(twice)]), source_period=360
    )


def series():
    values = np.sin(0.37 * np.arange(150))
    values[70] = np.nan
    return ef.analyze_series(values, delays=(0, 4), dims=(0, 1), trim=0.02, seed=2**63)


def condensed():
    return ef.analyze(*measured(*circle_map(n=300, noise=0), noise=0.05, channels=8))


def condensed_comparison():
    angles = np.linspace(0, 360, 300, endpoint=False)
    twice = np.radians(2 * angles)
    readings = np.random.default_rng(0).normal(np.c_[np.cos(twice), np.sin(twice)], 0.1)
    return ef.induced_map(angles, readings, source_period=360, denoise=True)


def rhythm():
    steps = np.arange(400)
    values = np.random.default_rng(0).normal(np.sin(steps / 4) + steps / 100, 0.1)
    return ef.analyze_series(values, time=steps / 10)


def smoothed_cells():
    angles, counts = sparse_cells(np.random.default_rng(0), cells=16, rows=1500)
    return ef.induced_map(angles, counts, source_period=2 * np.pi)


EXACT = (flat_torus, rips, distance_matrix, comparison, series)
CASES = {
    make.__name__: make
    for make in (*EXACT, condensed, condensed_comparison, rhythm, smoothed_cells)
}

if __name__ == "__main__":
    for name, make in CASES.items():
        path = GOLDEN / f"{name}-format{FORMAT}.eigenflow"
        # An old file is the evidence that old files still open, so it is never replaced.
        if not path.exists():
            make().save(path)
