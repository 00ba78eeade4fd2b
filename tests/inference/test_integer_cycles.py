"""Cycles and matrices on spaces where a basis modulo a prime has fractions."""

import itertools
import pickle

import numpy as np
import pytest
from integer_homology import IntegerHomology

import eigenflow as ef
from eigenflow.result import findings_of
from samples import plane, torus, winding_number

HALF_WIDTH = 0.15


def ring(angles):
    return plane(np.exp(1j * angles))


def band(angles, width=HALF_WIDTH, turns=2):
    """A curve that closes after some turns round the unit circle; for two, a Möbius band's edge."""
    radii = 1 + width * np.cos(angles / turns)
    return np.column_stack([radii[:, None] * ring(angles), width * np.sin(angles / turns)])


def spread(count, turns, seed):
    """Random angles without wide gaps."""
    jitter = np.random.default_rng(seed).random(count)
    return 2 * np.pi * turns * (np.arange(count) + jitter) / count


def to_core(turns, seed=0, count=300):
    angles = spread(count, turns, seed)
    return ef.induced_map(band(angles, turns=turns), ring(angles), denoise=False)


def klein_bottle(count, seed):
    base, fibre = 2 * np.pi * np.random.default_rng(seed).random((2, count))
    radii, heights = 1 + 0.5 * np.cos(fibre)[:, None], 0.5 * np.sin(fibre)[:, None]
    return np.hstack([radii * ring(base), heights * ring(base / 2)])


def projective_plane(count, seed):
    sphere = np.random.default_rng(seed).normal(size=(3, count))
    x, y, z = sphere / np.linalg.norm(sphere, axis=0)
    return np.column_stack([2 * x * y, 2 * x * z, 2 * y * z, x * x - y * y])


def assert_true_matrix(result, **choice):
    """For a map to the angle in the first two columns."""
    action = result.action(**choice)
    (target,) = findings_of(result).basis_cycles(1, "target")
    sign = winding_number(result.target_points, target)
    assert all(not len(chain.boundary()) for chain in action.cycles + action.images)
    turns = [winding_number(result.points, cycle) for cycle in action.cycles]
    assert (sign * action.matrix).tolist() == [turns]
    assert [winding_number(result.target_points, image) for image in action.images] == turns
    return action


def assert_basis(points, cycles, radius):
    coordinates = IntegerHomology(points, radius).coordinates(cycles)
    assert abs(np.linalg.det(coordinates)) == pytest.approx(1)


def test_the_edge_of_a_mobius_band_and_a_rung_have_no_common_factor():
    angles = 4 * np.pi * np.random.default_rng(0).random(1500)
    result = ef.induced_map(band(angles), ring(angles), denoise=False)
    action = assert_true_matrix(result, count=2)
    assert action.confirmed
    assert np.gcd.reduce(action.matrix[0]) == 1


@pytest.mark.parametrize("turns", [2, 3, 4])
def test_a_wound_curve_has_its_turns_as_degree_until_its_strands_meet(turns):
    result = to_core(turns)
    action = assert_true_matrix(result)
    assert (action.degree, action.confirmed) == (turns, True)
    assert action.end == pytest.approx(HALF_WIDTH * np.sin(np.pi / turns), rel=0.02)
    assert assert_true_matrix(result, scale=0.4).degree == 1


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("turns", [2, 3, 4])
def test_the_cycles_are_an_integer_basis_while_a_band_closes(turns, seed):
    result = to_core(turns, seed, count=40 * turns)
    births, deaths = result.persistence().T
    for scale in np.quantile([*births, *np.sort(deaths)[:-1]], [0.1, 0.4, 0.7, 0.9, 1]) + 1e-7:
        action = assert_true_matrix(result, scale=scale)
        assert_basis(result.points, action.cycles, scale)


def test_a_klein_bottle_keeps_its_free_loop_and_leaves_out_the_torsion():
    points = klein_bottle(400, seed=0)
    result = ef.induced_map(points, ring(np.arctan2(points[:, 1], points[:, 0])), denoise=False)
    truth = IntegerHomology(points, 0.42)
    assert (truth.rank, truth.torsion_order) == (1, 2)
    assert assert_true_matrix(result, count=1).degree == 1
    for scale in (0.3, 0.42):
        assert_basis(points, assert_true_matrix(result, scale=scale).cycles, scale)


def test_a_projective_plane_has_no_action_and_its_void_is_one_only_modulo_two():
    points = projective_plane(300, seed=0)
    truth = IntegerHomology(points, 0.48)
    result = ef.analyze(points, np.arange(300), dims=(1, 2), prime=2, denoise=False)
    assert result.action(1) is result.action(2) is None
    births, deaths = result.persistence(1).T
    assert truth.torsion_order == 2
    assert np.count_nonzero((births <= 0.48) & (deaths > 0.48)) == truth.rank + 1
    assert len(result.action(1, scale=0.48).cycles) == truth.rank
    void = result.cycle(0, dim=2)
    assert (void.modulus, len(void.boundary(2))) == (2, 0)
    assert "only modulo 2" in repr(void)
    assert result.transport(void).modulus == pickle.loads(pickle.dumps(void)).modulus == 2


@pytest.mark.parametrize("method", ["delaunay-cech", "rips"])
def test_a_self_map_is_read_in_the_lattice_that_it_keeps(method):
    """A band goes to a ring by its core's angle, and the ring once round the band's core."""
    wound, once = spread(120, 2, 0), spread(40, 1, 1)
    aside = np.array([4, 0, 0])
    points = np.vstack([band(wound), band(once, 0) + aside])
    points += 1e-4 * np.random.default_rng(0).normal(size=points.shape)  # for one triangulation
    images = np.vstack([band(wound, 0) + aside, band(once)])
    result = ef.analyze(points, images, method=method, denoise=False)
    action = result.action()
    assert np.abs(action.matrix).tolist() == [[0, 1], [1, 0]]
    assert action.scale >= HALF_WIDTH * 0.99
    assert all(not len(cycle.boundary()) for cycle in action.cycles)
    if method != "rips":
        truth = IntegerHomology(points, 0.5)
        assert_basis(points, action.cycles, 0.5)
        expected = truth.coordinates(action.cycles) @ action.matrix
        assert np.array_equal(truth.coordinates(action.images), expected)


def test_images_that_could_change_strands_are_not_confirmed():
    angles = spread(400, 2, 0)
    for degree, confirmed in ((1, True), (11, False)):
        source = ring(angles / 2)
        wound = band(degree * angles + 0.01 * np.sin(7 * angles))
        action = ef.induced_map(source, wound, denoise=False).action()
        assert (action.degree, action.confirmed) == (degree, confirmed)
        assert bool(len(action.blocking_rows)) != confirmed


def test_a_void_that_covers_a_disc_twice_has_whole_coefficients():
    """The projective plane, with a disc on its loop, as the flag complex of a distance matrix."""
    faces = [(0, 1, 2), (0, 2, 3), (0, 3, 4), (0, 4, 5), (0, 1, 5)]
    faces += [(1, 2, 4), (2, 3, 5), (1, 3, 4), (2, 4, 5), (1, 3, 5)]
    cells = sorted(
        {c for face in faces for k in (1, 2, 3) for c in itertools.combinations(face, k)}
    )
    distances = np.full((len(cells) + 1,) * 2, 20.0)
    for (i, one), (j, other) in itertools.permutations(enumerate(cells), 2):
        if set(one) < set(other):
            distances[i, j] = distances[j, i] = 1
    for step, cell in enumerate([(0,), (0, 1), (1,), (1, 3), (3,), (0, 3)]):
        distances[-1, cells.index(cell)] = distances[cells.index(cell), -1] = 2 + step / 10
    np.fill_diagonal(distances, 0)
    action = ef.analyze(distances, np.arange(len(distances)), method="rips", dims=2).action()
    (void,) = action.cycles
    in_disc = (void.simplices == len(cells)).any(axis=1)
    assert (action.degree, len(void.boundary())) == (1, 0)
    assert np.abs(void.coefficients).tolist() == (1 + in_disc).tolist()


@pytest.mark.parametrize("prime", [2, 3, 5, 1009])
@pytest.mark.parametrize("turns", [2, 3])
def test_a_bar_has_a_true_cycle_or_says_that_it_has_not(turns, prime):
    points = band(spread(150, turns, 0), turns=turns)
    result = ef.analyze(points, np.roll(np.arange(150), 1), prime=prime, denoise=False)
    cycles = [result.cycle(bar) for bar in range(len(result.persistence()))]
    for bar in range(len(result.diagram(1))):
        cycles += [result.eigencycle(1, bar).cycle, result.eigencycle(1, bar).image]
    for cycle in cycles:
        assert cycle.modulus == (prime if len(cycle.boundary()) else None)
        assert not len(cycle.boundary(prime))
    assert prime < 1009 or all(cycle.modulus is None for cycle in cycles)


def test_a_side_has_basis_cycles_without_an_action_and_after_loading():
    points, images = torus([[1, 0], [0, 1]], 400)
    shuffled = ef.induced_map(points, images[::-1], period=1, denoise=False)
    assert shuffled.action() is None
    for side, angles in (("source", points), ("target", images[::-1])):
        cycles = findings_of(shuffled).basis_cycles(1, side)
        turns = [[winding_number(ring(2 * np.pi * a), c) for c in cycles] for a in angles.T]
        assert turns == [[1, 0], [0, 1]]
    loaded = pickle.loads(pickle.dumps(to_core(2)))
    assert assert_true_matrix(loaded).degree == 2
    blob = np.random.default_rng(0).random((200, 2))
    assert findings_of(ef.analyze(blob, blob, denoise=False)).basis_cycles(1) == ()


@pytest.mark.filterwarnings("ignore:Repeated points")
@pytest.mark.parametrize(("column", "period"), [(1, 208), (2, 179), (3, 119), (4, 114)])
def test_the_diode_has_integer_cycles(shared_data, column, period):
    record = np.load(shared_data / "diode_circuit.npz")
    response = ef.delay_embed(record["response"][:, column], period // 4 * np.arange(3))
    drive = ef.delay_embed(record["drive"][:, column], (0, period // 4))[: len(response)]
    action = ef.induced_map(response, drive, denoise=False).action(count=2)
    assert all(not len(chain.boundary()) for chain in action.cycles + action.images)
    turns = [winding_number(drive - drive.mean(axis=0), cycle) for cycle in action.cycles]
    assert np.abs(action.matrix).tolist() == [np.abs(turns).tolist()]
    assert np.gcd.reduce(turns) == 1
