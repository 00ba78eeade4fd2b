import itertools

import numpy as np
import pytest
from flint import nmod_mat
from scipy.spatial.distance import cdist

import eigenflow as ef
from eigenflow import datasets
from eigenflow.inference import lipschitz
from eigenflow.inference.lipschitz import lipschitz_constant
from eigenflow.sample.cloud import point_cloud

PRIME = 7


def distances(points, period):
    steps = np.abs(points[:, None] - points)
    for axis, length in enumerate(np.broadcast_to(period, points.shape[1])):
        if length:
            steps[..., axis] = np.minimum(steps[..., axis], length - steps[..., axis])
    return np.linalg.norm(steps, axis=2)


def over_all_pairs(matrix, images):
    i, j = np.triu_indices(len(matrix), 1)
    return (matrix[images[i], images[j]] / matrix[i, j]).max(initial=0)


def lattice(side, dimension):
    return np.array(list(itertools.product(range(side), repeat=dimension)), dtype=float)


@pytest.mark.parametrize("seed", range(60))
def test_the_lipschitz_constant_is_that_of_all_pairs(seed):
    """A jittered lattice has no close pairs, so the worst one can be anywhere in the tree."""
    generator = np.random.default_rng(seed)
    dimension = seed % 3 + 1
    side = generator.integers(2, [300, 20, 8][dimension - 1])
    units = generator.choice([1, 2.5], dimension)
    cells = lattice(side, dimension)
    points = (cells + generator.random(cells.shape) * generator.choice([0, 1e-3, 0.9])) * units
    period = [side * unit if generator.random() < 0.5 else None for unit in units]
    if seed % 2:
        moved = cells @ generator.integers(-2, 3, (dimension, dimension)) + 1
    else:
        moved = side - 1 - cells[:, generator.permutation(dimension)]
    moved[generator.integers(len(cells))] += generator.integers(2)
    images = np.ravel_multi_index(moved.astype(int).T, [side] * dimension, mode="wrap")
    found = lipschitz_constant(point_cloud("", points, period), np.arange(len(cells)), images)
    assert found == pytest.approx(over_all_pairs(distances(points, period), images), rel=1e-11)


def test_the_worst_pair_may_be_far_apart():
    left = np.random.default_rng(0).random((150, 2))
    points = np.vstack([left, left + np.array([3, 0]), [[100, 0]]])
    images = np.repeat([0, 300], [150, 151])
    expected = over_all_pairs(cdist(points, points), images)
    assert ef.analyze(points, images).lipschitz_constant() == pytest.approx(expected)


@pytest.mark.parametrize(
    ("sample", "options"),
    [
        (datasets.circle_map(500), {}),
        (datasets.torus_map(500), {"period": 1}),
        (datasets.circle_map(300), {"trim": 0.1}),
        (datasets.circle_map(200, dimension=20), {"method": "rips", "landmarks": 40}),
    ],
)
def test_an_analysis_has_the_constant_of_the_rows_that_take_part(sample, options):
    analysis = ef.analyze(*sample, **options)
    rows = np.flatnonzero(analysis.images >= 0)
    matrix = distances(sample[0][rows], options.get("period"))
    expected = over_all_pairs(matrix, np.searchsorted(rows, analysis.images[rows]))
    assert analysis.lipschitz_constant() == pytest.approx(expected)


def test_a_distance_matrix_has_a_lipschitz_constant():
    generator = np.random.default_rng(0)
    points, images = generator.random((30, 4)), generator.integers(30, size=30)
    matrix = cdist(points, points, "cityblock")
    analysis = ef.analyze(matrix, images, method="rips")
    assert analysis.lipschitz_constant() == pytest.approx(over_all_pairs(matrix, images))


def test_a_repeated_point_counts_with_its_first_image():
    with pytest.warns(ef.DataWarning):
        analysis = ef.analyze([[0, 0], [1, 0], [3, 0], [0, 0]], [0, 2, 2, 2])
    assert analysis.lipschitz_constant() == 3
    assert ef.analyze([[1, 1], [1, 1]], [0, 1]).lipschitz_constant() == 0


@pytest.mark.parametrize("case", ["noisy circle", "reflected grid", "shifted torus"])
def test_most_pairs_are_never_compared(case, monkeypatch):
    grid, rows = lattice(70, 2), np.arange(4900)
    analysis = {
        "noisy circle": lambda: ef.analyze(*datasets.circle_map(4900)),
        "reflected grid": lambda: ef.analyze(grid / 7, rows[::-1]),
        "shifted torus": lambda: ef.analyze(grid, grid + 9, period=70),
    }[case]()
    compared, largest_ratio = [], lipschitz._largest_ratio

    def counted(numerators, denominators):
        compared.append(numerators.size)
        return largest_ratio(numerators, denominators)

    monkeypatch.setattr(lipschitz, "_largest_ratio", counted)
    assert analysis.lipschitz_constant() >= 1
    assert 0 < sum(compared) < 0.05 * 4900**2 / 2


def test_a_loaded_result_has_the_same_constants(tmp_path):
    analysis = ef.analyze(*datasets.circle_map(300, noise=0.02))
    analysis.save(tmp_path / "circle.npz")
    loaded = ef.load(tmp_path / "circle.npz")
    assert loaded.lipschitz_constant() == analysis.lipschitz_constant()
    assert loaded.inference(0.15, lipschitz=2.2) == analysis.inference(0.15, lipschitz=2.2)
    assert loaded.inference(0.15, lipschitz=2.2).dimensions == {2: 1}


def test_the_largest_move_is_to_the_nearest_point():
    points, images = datasets.circle_map(100)
    expected = cdist(images, points).min(axis=1).max()
    assert ef.analyze(points, images).largest_move == pytest.approx(expected)


def cech(points, radius, size):
    """The edges or triangles of the full Čech complex, as columns."""
    simplices = np.array(list(itertools.combinations(range(len(points)), size)))
    sides = points[simplices] - points[np.roll(simplices, 1, axis=1)]
    a, b, c = np.sort(np.linalg.norm(sides, axis=2))[:, [0, -2, -1]].T
    radii = c / 2
    acute = (a * a + b * b > c * c) & (size == 3)
    radii[acute] = (a * b * c)[acute] / (2 * np.abs(np.linalg.det(sides[acute, :2])))
    return simplices[radii <= radius].T


def modular(array):
    return nmod_mat(*array.shape, array.ravel().tolist(), PRIME)


def cech_dimensions(points, images, delta, theta):
    """The rank of the inclusion, and dim ker(γ - t j) - dim(ker γ ∩ ker j) for each t."""
    unit = np.eye(len(points), dtype=int)
    low, high = np.triu_indices(len(points), 1)

    def edges(a, b):
        return unit[a][:, low] * unit[b][:, high] - unit[b][:, low] * unit[a][:, high]

    a, b, c = cech(points, theta, 3)
    basis, nullity = modular(edges(a, b) + edges(b, c) + edges(c, a)).nullspace()
    # A chain bounds at theta exactly if all these vanish on it.
    cocycles = np.array([[int(x) for x in row[:nullity]] for row in basis.tolist()])
    a, b = cech(points, delta, 2)
    ends = unit[b] - unit[a]
    included, mapped = edges(a, b) @ cocycles, edges(images[a], images[b]) @ cocycles

    def rank_on_cycles(*maps):
        return modular(np.hstack([ends, *maps])).rank() - modular(ends).rank()

    both = rank_on_cycles(mapped, included)
    eigenspaces = [both - rank_on_cycles(mapped - t * included) for t in range(PRIME)]
    return rank_on_cycles(included), eigenspaces


def small_samples():
    generator = np.random.default_rng(0)
    turns = np.exp(2j * np.pi * np.arange(20) / 20)
    circle = np.column_stack([turns.real, turns.imag])
    for degree in (-1, 0, 1, 2):
        yield circle + generator.normal(0, 0.03, circle.shape), degree * np.arange(20) % 20
    for scale in (1, 0.5, 0.3):
        # Onto an equal loop, or from a small loop that dies early onto a large one.
        points = np.vstack([circle[::2], scale * circle[::2] + [2.5, 0]])
        onto = np.arange(10, 30) % (20 if scale == 1 else 10)
        yield points + generator.normal(0, 0.02, points.shape), onto


@pytest.mark.parametrize(("points", "images"), list(small_samples()))
def test_inference_gives_the_ranks_of_the_full_cech_complex(points, images):
    analysis = ef.analyze(points, images, prime=PRIME)
    for delta in (0.15, 0.25, 0.36, 0.45):
        needed = float(analysis.shift(delta, shift="simplicial")) + 1e-6
        found = analysis.inference(delta, lipschitz=0, approximation=needed)
        assert found.theta == max(needed, 2 * delta)
        expected = cech_dimensions(points, images, delta, found.theta)
        assert (found.classes, [found.dimension(t) for t in range(PRIME)]) == expected


@pytest.mark.parametrize(
    ("matrix", "dimensions"),
    [([[2, 0], [0, 2]], {2: 2}), ([[0, 1], [1, 0]], {-1: 1, 1: 1}), ([[1, 1], [0, 1]], {1: 1})],
)
def test_true_constants_give_the_true_eigenspaces(matrix, dimensions):
    analysis = ef.analyze(*datasets.torus_map(2000, matrix=matrix), period=1)
    hausdorff = analysis.persistence()[2:, 1].max()  # the largest empty disc
    found = analysis.inference(hausdorff, lipschitz=2)
    assert found.eta == found.theta == analysis.largest_move + 2 * hausdorff
    assert (found.classes, found.dimensions, found.generic_dimension) == (2, dimensions, 0)


def test_the_constants_of_the_sample_are_the_default():
    analysis = ef.analyze(*datasets.circle_map(100))
    found = analysis.inference(0.3)
    assert found.eta == analysis.largest_move + 0.3 * analysis.lipschitz_constant()
    assert (found.classes, found.dimensions) == (0, {})


@pytest.mark.parametrize(
    ("options", "arguments", "named"),
    [
        ({}, {"hausdorff": 0.1, "lipschitz": 1, "approximation": 0}, "contradicts"),
        ({"period": 4}, {"hausdorff": 1.5}, "quarter of the period"),
        ({"method": "rips"}, {"hausdorff": 0.1}, "Čech"),
        ({}, {"hausdorff": -1}, "hausdorff"),
        ({}, {"hausdorff": 0.1, "lipschitz": np.inf}, "lipschitz"),
        ({}, {"hausdorff": 0.1, "approximation": "small"}, "approximation"),
    ],
)
def test_constants_that_cannot_be_used_are_refused(options, arguments, named):
    analysis = ef.analyze(*datasets.circle_map(60, degree=3, noise=0), **options)
    with pytest.raises(ef.InputError, match=named):
        analysis.inference(**arguments)
