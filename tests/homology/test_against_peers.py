"""Ordinary diagrams, held to GUDHI and ripser."""

import itertools

import numpy as np
import pytest
from scipy.spatial.distance import pdist, squareform

import eigenflow as ef
from samples import circle, grid, polygon, same_diagram, sphere

gudhi = pytest.importorskip("gudhi")
ripser = pytest.importorskip("ripser").ripser

RANDOM = np.random.default_rng(0)
HOLED = grid(30, 30)[np.abs(grid(30, 30) - 14.5).max(axis=1) > 6]
CLOUDS = {
    **{f"uniform {d}": RANDOM.random((n, d)) for d, n in enumerate([99, 300, 200, 60, 22, 14], 1)},
    "cube grid": grid(3, 3, 3),
    "larger cube grid": grid(6, 5, 4),
    "grid in four dimensions": grid(3, 3, 2, 2),
    "grid with a hole": HOLED,
    "polygon": polygon(64),
    "product of polygons": np.hstack([np.repeat(polygon(8), 6, 0), np.tile(polygon(6), (8, 1))]),
    "exact sphere": sphere(150, noise=0),
    "quantised": np.round(RANDOM.normal(size=(500, 3)) * 2),
    "line in space": np.outer(np.arange(20.0) ** 2 / 50, [1, 2, 2]),
    "plane in space": circle()[0] @ np.array([[1, 0, 1], [0, 1, -1]]),
    "two scales": np.vstack([circle()[0] * 1e-4, circle(seed=1)[0] + 3]),
}


def gudhi_diagram(points, dim):
    tree = gudhi.AlphaComplex(points=points, precision="safe").create_simplex_tree()
    tree.compute_persistence(homology_coeff_field=1009, persistence_dim_max=True)
    return np.sqrt(tree.persistence_intervals_in_dimension(dim).reshape(-1, 2))


@pytest.mark.parametrize("name", CLOUDS)
def test_ordinary_diagrams_equal_gudhis(name):
    points = CLOUDS[name]
    dims = range(min(points.shape[1], 4) + 1)
    analysis = ef.analyze(points, np.zeros(len(points), dtype=int), dims=dims)
    for dim in dims:
        assert same_diagram(analysis.persistence(dim), gudhi_diagram(points, dim))


@pytest.mark.parametrize("periods", [(1, 1), (1, 1.5), (1, None), (1, 1, 1)])
def test_a_short_bar_on_a_torus_is_a_bar_of_its_tiling(periods):
    points = np.random.default_rng(1).random((150 // len(periods), len(periods))) * [
        p or 1 for p in periods
    ]
    steps = itertools.product(*[(0,) if p is None else (-p, 0, p) for p in periods])
    tiling = gudhi_diagram(np.vstack([points + step for step in steps]), 1)
    bars = ef.analyze(points, points, period=periods).persistence()
    # Only a class that reaches round the torus could tell the two apart.
    early = bars[bars[:, 1] < bars[np.isinf(bars[:, 1]), 0].min()]
    assert len(early) > 3
    assert all(np.abs(tiling - bar).max(axis=1).min() < 1e-9 for bar in early)


@pytest.mark.parametrize("max_radius", [None, 0.3])
@pytest.mark.parametrize(
    "points", [circle(70)[0], sphere(45), RANDOM.random((40, 12)) / 2, grid(4, 3, 3) / 3]
)
def test_rips_diagrams_are_ripsers_halved(points, max_radius):
    threshold = 2 * (max_radius or np.inf)
    expected = ripser(points, maxdim=2, coeff=7, thresh=threshold)["dgms"]
    images = np.arange(len(points))
    for given in (points, squareform(pdist(points))):
        analysis = ef.analyze(
            given, images, dims=(0, 1, 2), prime=7, method="rips", max_radius=max_radius
        )
        for dim in range(3):
            # ripser computes in single precision.
            assert same_diagram(analysis.persistence(dim), expected[dim] / 2, 1e-6)
