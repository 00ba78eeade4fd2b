import itertools
from fractions import Fraction

import numpy as np
import pytest
from flint import fmpq, fmpq_mat
from scipy.optimize import linprog, minimize, nnls

import eigenflow as ef
from eigenflow.geometry import smallest_enclosing_sphere, smallest_separating_sphere

ALGORITHMS = ["move-to-front", "separate"]


def problems(dimension, count):
    """Two sets that a sphere nearly separates, so that about half can be separated."""
    generator = np.random.default_rng(dimension)
    for _ in range(count):
        points = generator.normal(size=(6 * dimension + 4, dimension))
        distances = np.linalg.norm(points - generator.normal(size=dimension), axis=1)
        points = points[np.argsort(distances + generator.normal(0, 0.3, len(points)))]
        yield np.split(points, [generator.integers(2, len(points) // 2)])


def lifted(enclosed, excluded):
    """The constraints A (centre, w) <= b, where w is |centre|^2 - radius^2."""
    points = np.vstack([enclosed, excluded])
    sides = np.repeat([1, -1], [len(enclosed), len(excluded)])
    rows = np.column_stack([-2 * points, np.ones(len(points))])
    return sides[:, None] * rows, -sides * (points**2).sum(axis=1)


def exact_squared_radius(enclosed, excluded):
    """The best of the smallest circumspheres of all subsets, in rational numbers."""
    points = [
        fmpq_mat([[fmpq(*Fraction(x).as_integer_ratio()) for x in point]])
        for point in [*enclosed.tolist(), *excluded.tolist()]
    ]
    best = None
    for size in range(1, enclosed.shape[1] + 2):
        for first, *others in itertools.combinations(points, size):
            centre = first
            if others:
                edges = fmpq_mat([(other - first).entries() for other in others])
                gram = edges * edges.transpose()
                if gram.det() == 0:
                    continue
                halves = fmpq_mat([[gram[i, i] / 2] for i in range(size - 1)])
                centre = first + gram.solve(halves).transpose() * edges
            radius, *gaps = (sum(x * x for x in (p - centre).entries()) for p in [first, *points])
            inside, outside = gaps[: len(enclosed)], gaps[len(enclosed) :]
            if max(inside) <= radius <= min(outside, default=radius):
                best = radius if best is None else min(best, radius)
    return best


def assert_kkt(sphere, enclosed, excluded):
    """The centre is an affine combination of points on the sphere, front in Q and back in A."""
    steps = (np.vstack([enclosed, excluded]) - sphere.centre) / sphere.radius
    sides = np.repeat([1, -1], [len(enclosed), len(excluded)])
    heights = np.linalg.norm(steps, axis=1) - 1
    assert (sides * heights < 1e-9).all()
    on = np.abs(heights) < 1e-9
    assert on[sphere.support].all()
    columns = np.column_stack([steps, np.ones(len(steps))]).T * sides
    assert nnls(columns[:, on], np.eye(len(columns))[-1])[1] < 1e-7


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("dimension", range(1, 7))
def test_a_sphere_exists_when_a_linear_program_says_so_and_meets_kkt(dimension, algorithm):
    outcomes = set()
    for seed, (enclosed, excluded) in enumerate(problems(dimension, 40)):
        sphere = smallest_separating_sphere(enclosed, excluded, algorithm=algorithm, seed=seed)
        program = linprog(np.zeros(dimension + 1), *lifted(enclosed, excluded), bounds=(None, None))
        assert (sphere is not None) == program.success
        outcomes.add(program.success)
        if sphere is not None:
            assert_kkt(sphere, enclosed, excluded)
    assert outcomes == {True, False}


@pytest.mark.parametrize("dimension", range(1, 7))
def test_the_enclosing_sphere_is_that_of_a_quadratic_program(dimension):
    points = np.random.default_rng(dimension).normal(size=(200, dimension))
    rows, bounds = lifted(points, points[:0])
    optimum = minimize(
        lambda x: x[:-1] @ x[:-1] - x[-1],
        np.zeros(dimension + 1),
        constraints={"type": "ineq", "fun": lambda x: bounds - rows @ x, "jac": lambda x: -rows},
    )
    sphere = smallest_enclosing_sphere(points)
    assert sphere.radius**2 == pytest.approx(optimum.fun, rel=1e-5)
    assert_kkt(sphere, points, points[:0])


@pytest.mark.parametrize("spacing", [1, 0.1], ids=["ties", "ties up to rounding"])
@pytest.mark.parametrize("dimension", [1, 2, 3, 4])
def test_lattice_points_get_the_sphere_of_exact_brute_force(dimension, spacing):
    generator = np.random.default_rng(dimension)
    for seed in range(120 // dimension**2 + 10):
        points = generator.integers(0, 4 if dimension < 3 else 3, (8, dimension)) * spacing
        enclosed, excluded = np.split(points, [generator.integers(1, 9)])
        expected = exact_squared_radius(enclosed, excluded)
        for algorithm in ALGORITHMS:
            sphere = smallest_separating_sphere(enclosed, excluded, algorithm=algorithm, seed=seed)
            assert (sphere is None) == (expected is None)
            if sphere is not None:
                square = int(expected.p) / int(expected.q)
                assert sphere.radius**2 == pytest.approx(square, rel=1e-12)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_points_in_both_sets_lie_on_the_sphere(algorithm):
    circle = np.array(
        [p for p in itertools.product(range(-65, 66), repeat=2) if np.dot(p, p) == 65**2]
    )
    sphere = smallest_separating_sphere(circle[:3], circle, algorithm=algorithm)
    assert (*sphere.centre, sphere.radius) == pytest.approx((0, 0, 65))
    line = [[0, 0], [1, 1], [2, 2]]
    assert smallest_separating_sphere(line, line, algorithm=algorithm) is None


@pytest.mark.parametrize(("scale", "offset"), [(1e-200, 0), (1e90, 0), (1, 1e12)])
def test_the_sphere_moves_and_scales_with_the_points(scale, offset):
    cube = np.array(list(itertools.product([-1, 1], repeat=6)))
    sphere = smallest_enclosing_sphere(cube * scale + offset)
    assert sphere.radius / scale == pytest.approx(np.sqrt(6))
    np.testing.assert_allclose((sphere.centre - offset) / scale, 0, atol=1e-12)


def test_one_point_has_radius_zero():
    sphere = smallest_separating_sphere([[3, 4]], [])
    assert (*sphere.centre, sphere.radius, *sphere.support) == (3, 4, 0, 0)


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (([], [[0, 0]]), "at least one row"),
        (([[0, 0]], [[0, 0, 0]]), "equally many columns"),
        (([[0, 0]], [[0, np.inf]]), "Row 0 of excluded"),
        ((np.eye(7), []), "7 dimensions"),
        (([[-1e99, 0], [1e99, 0]], [[0, 1e-200]]), "too large"),
    ],
)
def test_bad_input_is_named(arguments, named):
    with pytest.raises(ef.InputError, match=named):
        smallest_separating_sphere(*arguments)
