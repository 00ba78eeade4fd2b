"""The average Lipschitz constant and shift of the circle map."""

import numpy as np
from scipy.spatial.distance import pdist

import eigenflow as ef
from section import Section

SIZES = (100, 200, 300, 400, 500)
RUNS = 100
PAPER = {
    0: ((1.99, 2.00, 2.05, 2.03, 2.04), (1.13, 1.14, 1.12, 1.14, 1.16)),
    0.1: ((2.65, 3.54, 3.98, 4.22, 5.42), (1.33, 1.57, 1.71, 1.64, 1.91)),
}
LABELS = (
    "λ, the paper",
    "λ of the sample g",
    "λ of z² on the points",
    "s/r, the paper",
    "s/r of each cycle",
    "s(r)/r at each birth",
)


def shift(section: Section) -> None:
    for noise, (constants, ratios) in PAPER.items():
        runs = np.array([[measure(n, noise, seed) for seed in range(RUNS)] for n in SIZES])
        means = runs.mean(axis=1).T
        rows = zip(LABELS, (constants, *means[:2], ratios, *means[2:]), strict=True)
        section.table(
            [f"σ = {noise}", *(f"N = {n}" for n in SIZES)],
            [[label, *(f"{value:.2f}" for value in values)] for label, values in rows],
        )


def measure(n: int, noise: float, seed: int) -> tuple[float, ...]:
    points, images = ef.datasets.circle_map(n, noise=noise, seed=seed)
    analysis = ef.analyze(points, images, n_jobs=1)
    births = np.sort(analysis.persistence()[:, 0])
    # The images of all cycles in one call; `analysis.transport` would take one at a time.
    _, flowed = analysis._findings.column_chains(1, np.arange(len(births)))
    ends = points[flowed.terms.simplices]
    reaches = births.copy()
    owners = np.repeat(np.arange(len(births)), np.diff(flowed.starts))
    np.maximum.at(reaches, owners, np.linalg.norm(ends[:, 0] - ends[:, 1], axis=1) / 2)
    return (
        analysis.lipschitz_constant(),
        (pdist(images) / pdist(points)).max(),
        np.mean(reaches / births),
        np.mean(analysis.shift(births) / births),
    )
