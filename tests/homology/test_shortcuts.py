"""Flows that are skipped, cut off, summed or shared between primes change no result."""

import pickle
from unittest.mock import create_autospec

import numpy as np
import pytest

import eigenflow as ef
from eigenflow.algebra.matrices import Entries
from eigenflow.algebra.shift import Shift
from eigenflow.arrays import as_indices, longest_first
from eigenflow.homology.cuts import CutFlows
from eigenflow.homology.maps import FiltrationMap
from samples import as_dict, circle, sphere, times_longitude, torus, winding_number


def jiggled(points, images, noise, seed):
    return points, images + noise * np.random.default_rng([9, seed]).normal(size=images.shape)


def holed_square(seed):
    generator = np.random.default_rng(seed)
    points = generator.random((5000, 2))
    for centre, radius in zip(generator.random((12, 2)), np.linspace(0.02, 0.09, 12), strict=True):
        points = points[np.linalg.norm(points - centre, axis=1) > radius]
    return jiggled(points, points, 0.01, seed)


def noisy_wave(seed):
    wave = np.sin(0.1 * np.arange(1500)) + np.random.default_rng(seed).normal(0, 0.05, 1500)
    vectors = ef.delay_embed(wave, (0, 10, 20))
    return vectors[:-1], vectors[1:]


def exact_images(seed):
    points, images = circle(3000, 2, 0, seed)
    return jiggled(images, points, 0.05, seed)[::-1]


def rough_loop(count, seed):
    points, images = jiggled(*circle(count, 3, 0, seed), 0.1, seed)
    return jiggled(images, points, 0.1, seed + 2)[::-1]


def mobius_edge(seed):
    angles = np.random.default_rng(seed).uniform(0, 4 * np.pi, 250)
    width = 1 + 0.15 * np.cos(angles / 2)
    points = np.c_[width * np.cos(angles), width * np.sin(angles), 0.15 * np.sin(angles / 2)]
    return points, points * [1, -1, -1]


SAMPLES = {
    "rough loop": (lambda seed: rough_loop(4000, seed), {}),
    "exact images": (exact_images, {}),
    "Möbius edge": (mobius_edge, {}),
    "circle": (lambda seed: jiggled(*circle(3000, 2, 0.05, seed), 0.05, seed), {}),
    "holed square": (holed_square, {}),
    "cat map": (lambda seed: torus([[2, 1], [1, 1]], 5000, seed), {"period": 1}),
    "cylinder": (lambda seed: torus([[3, 0], [0, 1]], 3000, seed), {"period": (1, None)}),
    "wave": (noisy_wave, {}),
    "sphere": (
        lambda seed: (sphere(1200, 0.1, seed), times_longitude(sphere(1200, 0.1, seed), 2)),
        {"dims": 2},
    ),
    "components": (lambda seed: jiggled(*circle(300, 2, 0.05, seed), 0.05, seed), {"dims": 0}),
}


def live(entries, births, deaths, shift):
    """Those whose row outlives the shift at their column's birth."""
    table = np.column_stack([entries.rows, entries.columns, entries.values])
    return sorted(table[deaths[entries.rows] > shift(births[entries.columns])].tolist())


@pytest.mark.parametrize(("seed", "prime"), [(0, 1009), (1, 2)])
@pytest.mark.parametrize("name", SAMPLES)
def test_flowing_every_cycle_gives_the_same_shift_and_matrix(name, seed, prime):
    sample, options = SAMPLES[name]
    analysis = ef.analyze(*sample(seed), prime=prime, denoise=False, **options)
    (dim,), mapping = analysis.options.dims, analysis._findings.mapping
    homology, matrices = mapping.domain.homology_modulo(dim, prime), mapping.matrices(dim, prime)
    births, deaths = homology.bars.T
    bars = np.arange(len(births))
    lists, reaches, _ = mapping._chain_map.columns(
        homology.core, homology.core, as_indices(bars), np.zeros(len(bars)), 2
    )
    every = Entries.of_columns(bars, lists)
    shift = Shift(True).covering(
        np.concatenate([births, deaths[every.columns]]),
        np.concatenate([reaches, deaths[every.rows]]),
    )
    radii = np.unique(homology.bars[np.isfinite(homology.bars)])
    assert analysis.shift(radii) == pytest.approx(shift(radii), abs=1e-11)
    assert live(matrices.kappa, births, deaths, shift) == live(every, births, deaths, shift) != []


@pytest.mark.parametrize("degree", [-2, 3])
def test_a_long_image_has_the_class_that_its_winding_number_gives(degree):
    points, images = jiggled(*circle(20_000, degree, 0.02), 0.03, 0)
    action = ef.analyze(points, images).action()
    assert len(action.images[0]) > 2000
    cycle, image = (winding_number(points, each[0]) for each in (action.cycles, action.images))
    assert action.degree == image / cycle == degree


LONG_CYCLES = {
    "circle": (lambda: jiggled(*circle(6000, 2, 0.01), 0.02, 0), {}),
    "cat map": (lambda: torus([[2, 1], [1, 1]], 40_000), {"period": 1}),
    "sphere": (lambda: jiggled(sphere(1500), -sphere(1500), 0.05, 0), {"dims": 2}),
}


@pytest.mark.parametrize("name", LONG_CYCLES)
def test_a_long_cycle_flows_to_the_sum_of_the_flows_of_its_simplices(name):
    sample, options = LONG_CYCLES[name]
    analysis = ef.analyze(*sample(), denoise=False, n_jobs=3, **options)
    (dim,), mapping = analysis.options.dims, analysis._findings.mapping
    longest = longest_first(mapping.matrices(dim, 1009).column_bars)[:1]
    cycle, image = (chains[0] for chains in mapping.column_chains(dim, 1009, longest))
    assert len(cycle) > 512
    assert as_dict(image) == as_dict(analysis.transport(cycle))


@pytest.mark.parametrize("method", ["delaunay-cech", "rips"])
@pytest.mark.parametrize("prime", [2, 3, 1009])
def test_a_coefficient_that_vanishes_modulo_the_prime_is_no_entry(prime, method):
    analysis = ef.analyze(*circle(60, 3, 0), prime=prime, method=method, denoise=False)
    kappa = analysis._findings.matrices(1).kappa
    assert kappa.values.all()
    assert list(analysis.diagrams()) == [{2: 1, 3: 0, 1009: 3}[prime]]
    assert (analysis.eigencycle(3).image.coefficients % prime).all()


def test_a_rough_loop_takes_both_ways_round_its_long_bar(monkeypatch):
    """So that the comparison with flowing every cycle covers them."""
    spies = {
        name: create_autospec(getattr(CutFlows, name), side_effect=getattr(CutFlows, name))
        for name in ("_lower_bounds", "_on_net")
    }
    for name, spy in spies.items():
        monkeypatch.setattr(CutFlows, name, spy)
    assert 3 in ef.analyze(*rough_loop(4000, 0), denoise=False).diagrams()
    assert all(spy.called for spy in spies.values())


def test_printing_needs_no_image_of_a_cycle_and_a_pickle_has_it(monkeypatch):
    analysis = ef.analyze(*circle(), denoise=False)
    with monkeypatch.context() as patch:
        patch.delattr(FiltrationMap, "column_images")
        assert "degree 2" in str(analysis)
    (image,) = pickle.loads(pickle.dumps(analysis)).action().images
    assert as_dict(image) == as_dict(analysis.transport(analysis.action().cycles[0]))
