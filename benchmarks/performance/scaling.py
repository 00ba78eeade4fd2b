"""How the time grows with the number of points, beside GUDHI's and the paper's."""

from dataclasses import replace

import numpy as np

from eigenflow.datasets import circle_map
from paper.running_times import PAPER
from performance.cases import LARGE
from performance.rows import gudhi_on
from section import BLUE, GREY, RED, Section, new_figure
from timing import run_gudhi, run_ours, same_bars

SIZES = (100, 300, 1000, 3000, 10_000, 30_000, 100_000, 300_000, 1_000_000)


def scaling(section: Section) -> None:
    sizes = SIZES[:4] if section.quick else SIZES
    one, every, peer, agreed = np.array([_measure(n) for n in sizes]).T
    if not agreed.all():
        raise SystemExit("At some size, the ordinary diagram is not GUDHI's.")
    figure = new_figure(7.5, 4.6)
    ax = figure.add_subplot(xscale="log", yscale="log", xlabel="points", ylabel="seconds")
    ax.plot(list(PAPER), list(PAPER.values()), "o--", color="black", mfc="white", label="the paper")
    ax.plot(sizes, peer, "s-", color=GREY, label="GUDHI, ordinary diagram only")
    ax.plot(sizes, one, ".-", color=BLUE, label="eigenflow, one thread")
    ax.plot(sizes, every, "o-", color=RED, label="eigenflow, all threads")
    ax.grid(alpha=0.3)
    ax.legend(loc="lower right")
    section.picture(figure, "scaling", "Seconds against the number of points on the noisy circle")


def _measure(n: int) -> tuple[float, float, float, bool]:
    points, images = circle_map(n)
    repeats = 3 if n < 100_000 else 1
    one, every = ([run_ours(points, images, n_jobs=j) for _ in range(repeats)] for j in (1, None))
    if repeats == 1:
        peer = [gudhi_on(replace(LARGE, count=n))[0]]
    else:
        peer = [run_gudhi(points) for _ in range(repeats)]
    best = (min(run.seconds for run in runs) for runs in (one, every, peer))
    return *best, same_bars(every[0].bars, peer[0].bars)
