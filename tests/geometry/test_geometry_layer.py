import itertools

import numpy as np
import pytest

import eigenflow as ef
from eigenflow.geometry import DelaunayCech, smallest_enclosing_sphere, smallest_separating_sphere

GRID = np.array(list(itertools.product(range(6), repeat=2)), dtype=float)
CLOUDS = {
    "line": (np.random.default_rng(0).random((30, 1)), None),
    "plane": (np.random.default_rng(1).random((60, 2)), None),
    "space": (np.random.default_rng(2).random((40, 3)), None),
    "grid with repeats": (np.vstack([GRID, GRID[::3]]), None),
    "cocircular": (ef.datasets.circle_map(40, noise=0)[0], None),
    "torus": (np.random.default_rng(3).random((40, 2)), 1),
    "sparse torus": (np.random.default_rng(4).random((3, 2)), (1, 2.5)),
    "cylinder": (np.random.default_rng(5).random((40, 2)), (None, 1)),
}


def terms(chain):
    offsets = None if chain.offsets is None else chain.offsets.tolist()
    return chain.simplices.tolist(), chain.coefficients.tolist(), offsets


def random_chain(points, period, dim):
    generator = np.random.default_rng(dim)
    rows = generator.integers(len(points), size=(6, dim + 1))
    offsets = None
    if period is not None:
        wraps = np.broadcast_to(period, points.shape[1]).astype(bool)
        offsets = generator.integers(2, size=(*rows.shape, points.shape[1])) * wraps
    return ef.Chain(rows, generator.integers(-3, 4, len(rows)), offsets)


@pytest.mark.parametrize("dimension", [2, 3, 4])
def test_simplices_and_radii_are_those_of_gudhi(dimension):
    gudhi = pytest.importorskip("gudhi")
    points = np.random.default_rng(dimension).random((40, dimension))
    tree = gudhi.DelaunayCechComplex(points=points).create_simplex_tree()
    expected = {tuple(simplex): np.sqrt(squared) for simplex, squared in tree.get_filtration()}
    complex_, found = DelaunayCech(points), {}
    for dim in range(dimension + 2):
        radii = complex_.radii(dim)
        assert (np.diff(radii) >= 0).all()
        assert complex_.offsets(dim) is None
        found |= zip(map(tuple, complex_.simplices(dim).tolist()), radii, strict=True)
    assert found == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("name", ["torus", "sparse torus"])
def test_triangles_with_their_offsets_tile_the_torus(name):
    points, period = CLOUDS[name]
    complex_ = DelaunayCech(points - 7, period=period)
    corners = complex_.points[complex_.simplices(2)] + complex_.offsets(2) * period
    areas = np.abs(np.linalg.det(corners[:, 1:] - corners[:, :1])) / 2
    assert areas.sum() == pytest.approx(np.prod(np.broadcast_to(period, 2)))
    assert complex_.radii(2) == pytest.approx(
        [smallest_enclosing_sphere(c).radius for c in corners]
    )


def test_psi_is_the_first_point_in_the_order_that_leaves_no_sphere():
    points = CLOUDS["plane"][0][:20]
    complex_ = DelaunayCech(points, seed=5)
    order, edges = complex_.order, np.array(list(itertools.combinations(range(20), 2)))
    for edge, psi in zip(edges, complex_.psi(edges), strict=True):
        ball = smallest_enclosing_sphere(points[edge])
        excluded = np.linalg.norm(points - ball.centre, axis=1) > ball.radius - 1e-12
        expected = -1
        for row in order[~excluded[order]]:
            excluded[row] = True
            if smallest_separating_sphere(points[edge], points[excluded]) is None:
                expected = row
                break
        assert psi == expected


def test_on_a_torus_psi_names_a_copy_inside_the_enclosing_sphere():
    points, period = CLOUDS["torus"]
    complex_, edges = DelaunayCech(points, period=period), [[0, row] for row in range(1, 40)]
    psi, offsets = complex_.psi(edges), complex_.psi_offsets(edges)
    halves = ((points[1:] - points[0] + 0.5) % 1 - 0.5) / 2
    gaps = np.linalg.norm(points[psi] + offsets - points[0] - halves, axis=1)
    assert (gaps < np.linalg.norm(halves, axis=1))[psi >= 0].all()
    assert offsets[psi >= 0].any()
    assert not offsets[psi < 0].any()


@pytest.mark.parametrize("dim", [0, 1, 2, 3])
@pytest.mark.parametrize("name", CLOUDS)
def test_repeating_the_step_ends_at_the_flow(name, dim):
    points, period = CLOUDS[name]
    complex_, chain = DelaunayCech(points, period=period), random_chain(points, period, dim)
    current = complex_.step(chain)
    for _ in range(200):
        previous, current = current, complex_.step(current)
        if terms(previous) == terms(current):
            break
    assert terms(current) == terms(complex_.flow(chain))
    assert (complex_.psi(current) == -1).all()


@pytest.mark.parametrize("name", CLOUDS)
def test_step_and_flow_commute_with_the_boundary(name):
    points, period = CLOUDS[name]
    complex_, chain = DelaunayCech(points, period=period), random_chain(points, period, 2)
    for move in (complex_.step, complex_.flow):
        assert terms(move(chain).boundary()) == terms(move(chain.boundary()))


def test_the_flow_is_the_one_that_the_analysis_uses():
    points, images = ef.datasets.circle_map(100)
    analysis = ef.analyze(points, images, seed=9)
    cycle = analysis.cycle()
    image = ef.Chain(analysis.images[cycle.simplices], cycle.coefficients)
    assert terms(DelaunayCech(points, seed=9).flow(image)) == terms(analysis.transport(cycle))


def test_the_order_follows_the_seed_and_not_the_rows():
    points = CLOUDS["plane"][0]
    order = DelaunayCech(points).order
    assert sorted(order) == list(range(60))
    assert (59 - DelaunayCech(points[::-1]).order).tolist() == order.tolist()
    assert DelaunayCech(points, seed=1).order.tolist() != order.tolist()


@pytest.mark.parametrize("max_dim", [None, 0])
def test_a_repeated_point_is_one_vertex(max_dim):
    complex_ = DelaunayCech([[1, 2], [1, 2]], max_dim=max_dim)
    assert complex_.simplices(0).tolist() == [[0]]
    assert complex_.psi([[0, 1]]).tolist() == [-1]
    assert len(complex_.step([[0, 1]])) == 0


@pytest.mark.parametrize(
    ("use", "named"),
    [
        (lambda c: c.simplices(2), "max_dim is 1"),
        (lambda c: c.flow([[0, 1, 2]]), "max_dim is 1"),
        (lambda c: c.radii(-1), "dim must be"),
        (lambda c: c.psi([[0, 36]]), "Row 36"),
        (lambda c: c.psi([0, 1]), "one row for each simplex"),
        (lambda c: c.step([range(9)]), "9 vertices"),
        (lambda c: c.flow([[0.5, 1]]), "whole numbers"),
        (lambda c: DelaunayCech(np.eye(7)), "7 dimensions"),
        (lambda c: DelaunayCech([[0, np.nan]]), "Row 0"),
    ],
)
def test_bad_input_is_named(use, named):
    with pytest.raises(ef.InputError, match=named):
        use(DelaunayCech(GRID, max_dim=1))
