"""One timed run of eigenflow or of GUDHI, and a process of its own to measure its memory in."""

import multiprocessing
import resource
import sys
import time
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, TypeVar

import numpy as np

import eigenflow as ef

T = TypeVar("T")
PRIME = 1009


@dataclass(frozen=True)
class Run:
    seconds: float
    stages: dict[str, float]
    bars: np.ndarray  # the ordinary diagram
    diagrams: dict[int, np.ndarray]


def run_ours(points: np.ndarray, images: np.ndarray, t: int | None = None, **options: Any) -> Run:
    """From arrays to the diagrams of all eigenvalues, or of `t` alone."""
    marks = [("nearest images", time.perf_counter())]
    analysis = ef.analyze(
        points, images, progress=lambda name: marks.append((name, time.perf_counter())), **options
    )
    diagrams = analysis.diagrams() if t is None else {t: analysis.diagram(t)}
    marks.append(("", time.perf_counter()))
    stages: Counter[str] = Counter()
    for (name, start), (_, end) in pairwise(marks):
        stages[name.split(",")[0]] += end - start
    return Run(marks[-1][1] - marks[0][1], dict(stages), analysis.persistence(), diagrams)


def rips_seconds(n: int) -> float:
    run_ours(*ef.datasets.circle_map(20), method="rips")  # loads the libraries
    return run_ours(*ef.datasets.circle_map(n), method="rips", n_jobs=1).seconds


def run_gudhi(points: np.ndarray, dim: int = 1) -> Run:
    from gudhi.sklearn import CechPersistence

    peer = CechPersistence(homology_dimensions=dim, homology_coeff_field=PRIME)
    start = time.perf_counter()
    (bars,) = peer.fit_transform([points])
    return Run(time.perf_counter() - start, {}, bars, {})


def same_bars(first: np.ndarray, second: np.ndarray) -> bool:
    """Whether, at every radius, equally many bars are alive; but for gaps of rounding."""
    ends = np.concatenate([first[:, 0], second[:, 1], first[:, 1], second[:, 0]])
    steps = np.repeat([1, -1], len(first) + len(second))
    order = np.argsort(ends, kind="stable")
    disagree = np.cumsum(steps[order])[:-1] != 0
    return bool((np.diff(np.minimum(ends[order], 1e300))[disagree] <= 1e-9).all())


def same_diagrams(first: dict[int, np.ndarray], second: dict[int, np.ndarray]) -> bool:
    return first.keys() == second.keys() and all(np.array_equal(first[t], second[t]) for t in first)


def isolated(function: Callable[..., T], *arguments: Any) -> tuple[T, int]:
    """The result, and the peak memory of the whole process in bytes."""
    # A process that is merely spawned inherits the peak of its parent.
    with multiprocessing.get_context("forkserver").Pool(1) as pool:
        return pool.apply(_with_peak, (function, *arguments))


def peak_memory() -> int:
    """Of this process so far, in bytes."""
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak * (1 if sys.platform == "darwin" else 1024)


def _with_peak(function: Callable[..., T], *arguments: Any) -> tuple[T, int]:
    return function(*arguments), peak_memory()
