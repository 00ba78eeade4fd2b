"""Seeded small samples, held to the definitions."""

from itertools import combinations_with_replacement

import numpy as np
import pytest
from scipy.spatial.distance import pdist, squareform

import eigenflow as ef
import oracle
from samples import as_dict, modulo

PRIME = 5
SETTINGS = [(d, dim) for d in (2, 3, 4) for dim in (0, 1, 2) if dim < d]


def small_sample(dimension, dim, seed):
    """Points near a sphere that has a class in `dim`, and a map that roughly keeps it."""
    generator = np.random.default_rng([dimension, dim, seed])
    count, sphere_dimension = (9 if dim == 2 else 11), max(dim, 1) + 1
    directions = generator.normal(size=(40, sphere_dimension))
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    chosen = [0]
    while len(chosen) < count:
        chosen.append((directions @ directions[chosen].T).max(axis=1).argmin())
    points = 0.08 * (1 + seed % 3) * generator.normal(size=(count, dimension))
    points[:, :sphere_dimension] += directions[chosen]
    turned = points.copy()
    turned[:, :sphere_dimension] @= np.linalg.qr(generator.normal(size=(sphere_dimension,) * 2))[0]
    images = np.linalg.norm(turned[:, None] - points, axis=2).argmin(axis=1)
    if seed % 4 == 1:
        # A nearly symmetric sample has bars under the simplicial shift in every dimension.
        half = points[: (count + 1) // 2]
        points = np.vstack([half, 0.01 * generator.normal(size=half.shape) - half])
        images = np.roll(np.arange(len(points)), len(half))
    if seed % 4 == 2:
        images = np.where(generator.random(count) < 0.8, np.arange(count), images)
    if seed % 4 == 3:
        images[0] = generator.integers(count)
    return points, images


def probes(diagrams):
    """Radii on both sides of some of the diagrams' ends, and two fixed ones."""
    ends = np.unique(np.concatenate([[0], *(bars[np.isfinite(bars)] for bars in diagrams)]))
    ends = np.unique(ends[np.linspace(0, len(ends) - 1, 4).astype(int)])
    return np.unique(np.concatenate([ends + 1e-7, ends[1:] - 1e-7, [0.6, 0.85]]))


def check_ranks(analysis, full, shift_name, shift, partial=False):
    diagrams = {t: analysis.diagram(t, shift=shift_name) for t in range(PRIME)}
    for t, bars in diagrams.items():
        listed = analysis.diagrams(shift=shift_name).get(t if t < 3 else t - PRIME)
        every = analysis.generic_diagram(shift=shift_name) if listed is None else listed
        assert np.array_equal(every, bars)
        for early, late in combinations_with_replacement(probes([bars]), 2):
            expected = full.eigenspace_rank(t, early, shift(early), shift(late), partial)
            assert np.sum((bars[:, 0] <= early) & (late < bars[:, 1])) == expected


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("dimension", "dim"), SETTINGS)
def test_simplicial_diagrams_have_the_ranks_of_the_full_cech_complex(dimension, dim, seed):
    points, images = small_sample(dimension, dim, seed)
    full = oracle.FullComplex(len(points), oracle.cech_radius(points), images, dim, PRIME)
    demands = [
        (full.radius_of(simplex), full.image_radius(simplex))
        for simplex in oracle.delaunay_simplices(points)
        if len(simplex) <= dim + 2
    ]

    def shift(radius):
        return max([radius] + [image for own, image in demands if own <= radius])

    analysis = ef.analyze(points, images, dims=dim, prime=PRIME)
    radii = np.linspace(0, 1.3, 27)
    assert np.allclose(analysis.shift(radii, shift="simplicial"), [shift(r) for r in radii])
    check_ranks(analysis, full, "simplicial", shift)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("dimension", "dim"), SETTINGS)
def test_the_minimal_shift_is_the_least_that_covers_every_flowed_cycle(dimension, dim, seed):
    points, images = small_sample(dimension, dim, seed)
    full = oracle.FullComplex(len(points), oracle.cech_radius(points), images, dim, PRIME)
    analysis = ef.analyze(points, images, dims=dim, prime=PRIME)
    bars = analysis.persistence()
    demands = []
    for index, (birth, death) in enumerate(bars):
        cycle = analysis.cycle(index)
        chain = as_dict(cycle)
        assert not modulo(oracle.boundary(chain), PRIME)
        assert max(map(full.radius_of, chain)) == pytest.approx(birth)
        assert not full.bounds(chain, min(death, 9) - 1e-9)
        assert full.bounds(chain, death) or np.isinf(death)
        image = as_dict(analysis.transport(cycle), PRIME)
        reach = max(map(full.radius_of, image), default=0)
        vanishes = min((r for r in [reach, *bars[:, 1]] if full.bounds(image, r)), default=np.inf)
        demands += [(birth, reach), (death, vanishes)]

    def shift(radius):
        return max([radius] + [needed for start, needed in demands if start <= radius])

    radii = np.linspace(0, 1.3, 27)
    assert np.allclose(analysis.shift(radii), [shift(r) for r in radii])

    # The flowed cycles are homologous to the images at any radius that holds those too.
    def covers_images(radius):
        held = [full.image_radius(s) for s in full.cells if full.radius_of(s) <= radius]
        return max(held, default=0) <= shift(radius)

    for t in range(PRIME):
        diagram = analysis.diagram(t)
        for radius in filter(covers_images, probes([diagram, bars])):
            expected = full.eigenspace_rank(t, radius, shift(radius), shift(radius))
            assert np.sum((diagram[:, 0] <= radius) & (radius < diagram[:, 1])) == expected
        for index, (birth, death) in enumerate(diagram):
            found = analysis.eigencycle(t, index)
            cycle, image = as_dict(found.cycle), as_dict(found.image)
            difference = {s: image.get(s, 0) - t * cycle.get(s, 0) for s in {*cycle, *image}}
            assert as_dict(analysis.transport(found.cycle), PRIME) == modulo(image, PRIME)
            assert max(map(full.radius_of, cycle)) <= birth + 1e-12
            assert full.bounds(difference, shift(birth + 1e-12))
            assert not full.bounds(cycle, shift(min(death, 9) - 1e-9))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("dimension", "dim"), [(2, 0), (2, 1), (9, 1), (3, 2)])
def test_rips_diagrams_have_the_ranks_of_the_partial_map(dimension, dim, seed):
    points, images = small_sample(dimension, dim, seed)
    radius_of = oracle.rips_radius(squareform(pdist(points)))
    full = oracle.FullComplex(len(points), radius_of, images, dim, PRIME)
    analysis = ef.analyze(points, images, dims=dim, prime=PRIME, method="rips")
    for name in ("minimal", "simplicial"):
        check_ranks(analysis, full, name, lambda radius: radius, partial=True)


def test_the_small_samples_have_bars_to_check():
    for dimension, dim in SETTINGS:
        analyses = [ef.analyze(*small_sample(dimension, dim, s), dims=dim) for s in range(4)]
        assert any(analysis.diagrams(shift="simplicial") for analysis in analyses)
