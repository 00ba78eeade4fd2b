"""Integer actions and their verdicts, for maps whose answers are known."""

import numpy as np
import pytest
from scipy.linalg import block_diag
from scipy.spatial.distance import pdist, squareform

import eigenflow as ef
from eigenflow.algebra.invariants import jordan_blocks
from samples import circle, plane, sphere, times_longitude, torus, winding_number

CAT = [[2, 1], [1, 1]]


def flat_action(matrix, count=2000, **options):
    return ef.analyze(*torus(matrix, count), period=1, **options).action()


def two_loops(seed=0):
    loop = circle(300, noise=0.03, seed=seed)[0]
    return np.vstack([loop[:150] - [1, 0], loop[150:] - [-1, 0]])


@pytest.mark.parametrize("degree", range(-3, 6))
def test_a_power_has_its_degree_whatever_the_prime(degree):
    points, images = circle(1000, degree, noise=0.02)
    for prime in (2, 3, 1009):
        action = ef.analyze(points, images, prime=prime).action()
        assert (action.degree, action.charpoly, action.confirmed) == (degree, (1, -degree), True)
    turns = [winding_number(points, chains[0]) for chains in (action.cycles, action.images)]
    assert turns[1] == degree * turns[0]


def test_a_degree_above_half_the_prime_is_lifted():
    angles = np.arange(1600) / 1600
    assert ef.analyze(angles, 511 * angles, period=1).action().degree == 511


def test_the_cat_map_has_irrational_eigenvalues_and_its_entropy():
    analysis = ef.analyze(*torus(CAT, 2000), period=1, dims=(1, 2))
    action, golden = analysis.action(), (3 + 5**0.5) / 2
    assert (action.matrix.tolist(), action.charpoly, action.confirmed) == (CAT, (1, -3, 1), True)
    assert action.eigenvalues == pytest.approx([golden, 1 / golden])
    assert action.entropy_bound == pytest.approx(np.log(golden))
    assert action.degree is None
    assert analysis.lefschetz_number() == -1


def test_a_quarter_turn_has_complex_eigenvalues():
    action = flat_action([[0, -1], [1, 0]])
    assert (action.charpoly, action.eigenvalues, action.entropy_bound) == ((1, 0, 1), (1j, -1j), 0)


def test_jordan_blocks_tell_a_shear_from_the_identity():
    shear, identity = flat_action([[1, 1], [0, 1]]), flat_action([[1, 0], [0, 1]])
    assert shear.charpoly == identity.charpoly == (1, -2, 1)
    assert shear.jordan_blocks == ((1, 2),)
    assert identity.jordan_blocks == ((1, 1), (1, 1))


def test_jordan_blocks_survive_a_change_of_basis():
    turn = np.array([[0, -1], [1, 0]])
    double_turn = np.block([[turn, np.eye(2)], [np.zeros((2, 2)), turn]])
    matrix = block_diag([[3, 1], [0, 3]], [[3]], double_turn, [[0]]).astype(int)
    change = np.triu(np.ones((8, 8), dtype=int))
    similar = change @ matrix @ np.linalg.inv(change).round().astype(int)
    assert jordan_blocks(similar) == ((3, 2), (3, 1), (1j, 2), (-1j, 2), (0, 1))


@pytest.mark.parametrize("method", ["delaunay-cech", "rips"])
def test_two_loops_are_swapped_or_folded(method):
    points = two_loops()
    options = {"method": method, "landmarks": 80 if method == "rips" else None}
    assert ef.analyze(points, -points, **options).action().charpoly == (1, 0, -1)
    folded = ef.analyze(points, np.column_stack([abs(points[:, 0]), points[:, 1]]), **options)
    assert (folded.action().charpoly, folded.action().rank) == ((1, -1, 0), 1)


def test_the_rips_method_reads_a_flat_torus_and_a_distance_matrix():
    swap = [[0, 1], [1, 0]]
    assert flat_action(swap, method="rips", landmarks=150).matrix.tolist() == swap
    points, images = circle(100, -1)
    rows = np.linalg.norm(images[:, None] - points, axis=2).argmin(axis=1)
    assert ef.analyze(squareform(pdist(points)), rows, method="rips").action().degree == -1


def test_sphere_maps_have_their_degrees_and_lefschetz_numbers():
    points = sphere(1000)
    for images, degree in ((-points, -1), (times_longitude(points, 2), 2)):
        analysis = ef.analyze(points, images, dims=(1, 2))
        assert analysis.action(1) is None
        assert (analysis.action(2).degree, analysis.action(2).confirmed) == (degree, True)
        assert analysis.lefschetz_number() == 1 + degree
    assert ef.analyze(points, -points, dims=(2,)).lefschetz_number() is None


@pytest.mark.parametrize("noise", [0, 0.05])
def test_a_period_three_orbit_permutes_its_clusters(noise):
    orbit = np.array([[0, 0], [2, 0], [1, 2]])[np.arange(91) % 3]
    orbit = orbit + noise * np.random.default_rng(0).normal(size=orbit.shape)
    analysis = ef.analyze(orbit[:-1], orbit[1:], dims=(0, 1))
    assert (analysis.action(0).charpoly, analysis.action(0).confirmed) == ((1, 0, 0, -1), True)


def test_a_count_or_a_scale_overrides_the_rule():
    small = circle(150, noise=0.05, seed=1)[0] * 0.2 + [3, 0]
    points = np.vstack([circle(150, noise=0.02)[0], small])
    analysis = ef.analyze(points, points * [1, -1])
    assert analysis.action(count=1).charpoly == (1, 1)
    assert analysis.action(scale=0.5).charpoly == (1, 1)
    assert analysis.action(scale=0.5).scale == 0.5
    assert analysis.action(scale=0.15).charpoly == (1, 2, 1)
    assert analysis.action(scale=50) is None


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("trim", [0, 0.03])
def test_what_is_no_continuous_map_is_never_confirmed(trim, seed):
    points, images = circle(300, noise=(0.002, 0.1)[seed % 2], seed=seed)
    z = points @ [1, 1j]
    shuffled = np.random.default_rng(seed).permutation(images)
    for wrong in (shuffled, plane(np.exp(1.5j * np.angle(z)))):
        for options in ({}, {"method": "rips", "landmarks": 70}):
            action = ef.analyze(points, wrong, trim=trim, **options).action()
            assert action is None or not action.confirmed


def test_a_tentative_action_names_the_rows_at_the_jump():
    named = 0
    for seed in range(5):
        points = circle(300, noise=0.02, seed=seed)[0]
        angles = np.angle(points @ [1, 1j])
        action = ef.analyze(points, plane(np.exp(1.5j * angles))).action()
        if action is not None:
            assert len(action.blocking_rows) > 0
            assert (abs(angles[action.blocking_rows]) > 2.9).all()
            named += 1
    assert named > 0


def test_trimming_finds_wrong_images_and_confirms_the_rest():
    points, images = circle(500, noise=0.05)
    wrong = [3, 100, 250, 251, 499]
    images[wrong] *= -1
    untrimmed = ef.analyze(points, images, denoise=False).action()
    assert untrimmed is None or set(untrimmed.blocking_rows[:5]) == set(wrong)
    analysis = ef.analyze(points, images, trim=0.03)
    assert set(wrong) <= set(analysis.trimmed_rows)
    assert len(analysis.trimmed_rows) <= 15
    assert (analysis.action().degree, analysis.action().confirmed) == (2, True)
    assert not np.isin(analysis.action().images[0].simplices, analysis.trimmed_rows).any()


@pytest.mark.parametrize("seed", range(5))
def test_a_shapeless_cloud_has_no_action(seed):
    generator = np.random.default_rng(seed)
    for points in (generator.random((500, 2)), generator.normal(size=(500, 2))):
        assert ef.analyze(points, points).action() is None


def test_a_cluster_does_not_inherit_the_loops_of_its_torus():
    angles = 180 + 5 * np.random.default_rng(0).normal(size=(300, 2))
    assert ef.analyze(angles, angles, period=360).action() is None
