"""A summary concludes only what was checked, and advises only what can work."""

import numpy as np
import pytest

import eigenflow as ef

TURN = 2 * np.pi
CONCLUSIONS = ("fixed point", "entropy", "onfirmed")


def ring(angles):
    return np.column_stack([np.cos(angles), np.sin(angles)])


def angles(count, seed=0):
    return np.random.default_rng(seed).uniform(0, TURN, count)


def exactly(points, images, **options):
    return ef.analyze(points, images, denoise=False, **options)


def words(result):
    return " ".join(result.summary(details=True).split())


@pytest.mark.parametrize("swapped", [False, True])
@pytest.mark.parametrize(("gap", "size"), [(5, 1), (40, 1), (5, 0.1)])
def test_two_circles_that_are_turned_have_no_fixed_point(swapped, gap, size):
    a = angles(200)
    points, turned = (np.r_[ring(b), size * ring(b) + [gap, 0]] for b in (a, a + 1))
    images = np.roll(turned, len(a) * swapped, axis=0)
    for dims in (1, (0, 1)):
        result = exactly(points, images, dims=dims)
        assert result.lefschetz_number() in (0, None)
        assert "fixed point" not in words(result)


def test_each_of_two_doubled_circles_adds_to_the_lefschetz_number():
    a = angles(200)
    points, images = (np.r_[ring(b), ring(b) + np.array([5, 0])] for b in (a, 2 * a))
    assert exactly(points, images, dims=(0, 1)).lefschetz_number() == 2 * (1 - 2)


@pytest.mark.parametrize("noise", [0.2, 0.3, 0.4])
@pytest.mark.parametrize("seed", range(5))
def test_a_ring_whose_loop_is_missed_has_no_fixed_point(noise, seed):
    points = np.random.default_rng(seed).normal(ring(angles(300, seed + 9)), noise)
    result = exactly(points, points @ [[0, 1], [-1, 0]])
    assert result.lefschetz_number() in (0, None)
    assert "fixed point" not in words(result)


def test_a_disc_has_the_lefschetz_number_1():
    points = np.sqrt(angles(1000, 1) / TURN)[:, None] * ring(angles(1000))
    assert exactly(points, points / 2).lefschetz_number() == 1


def test_the_half_turn_of_a_torus_is_no_reflection():
    points = np.random.default_rng(0).random((500, 2))
    text = words(exactly(points, -points, period=1, dims=(1, 2)))
    assert "reflection" not in text
    assert "takes the void to itself" in text


def test_nothing_is_concluded_from_a_tentative_action():
    a = angles(500)
    result = exactly(ring(a), ring(2.4 * a))
    assert (result.action().degree, result.action().confirmed) == (2, False)
    assert words(result).startswith("Tentative, and perhaps false: the map winds the loop twice")
    assert not [word for word in CONCLUSIONS if word in words(result)]
    assert result.to_dict()["actions"][0]["description"].startswith("Tentatively")


def test_no_bar_is_printed_as_endless_beyond_the_largest_radius():
    a = angles(100)
    text = words(exactly(ring(a), ring(a + 1), method="rips", max_radius=0.6))
    assert " >0.6 " in text
    assert "inf" not in text


def test_an_answer_that_many_rows_contradict_is_not_the_headline():
    a = angles(400)
    scattered = a + np.random.default_rng(1).normal(0, 0.8, len(a))
    result = ef.induced_map(ring(a), ring(scattered), denoise=False)
    assert len(result.action().blocking_rows) > len(a) / 10
    assert words(result).startswith("No reliable answer for the loop")
    assert not [word for word in (*CONCLUSIONS, "trim", "winds") if word in words(result)]


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("options", [{}, {"method": "rips", "landmarks": 100}])
def test_trim_is_not_advised_where_it_would_hide_a_steep_part(seed, options):
    x = angles(500, seed) / TURN
    images = ring(TURN * (x + np.clip((x - 0.5) / 0.02 + 0.5, 0, 1)))
    assert "trim" not in words(exactly(ring(TURN * x), images, **options))


@pytest.fixture
def with_strays():
    points, images = ef.datasets.circle_map(150, noise=0.03)
    images[[40, 100]] *= -1
    return points, images


def test_strays_lead_to_the_default_path(with_strays):
    text = words(exactly(*with_strays))
    assert "Leave out denoise=False" in text
    assert "trim" not in text


def test_where_nothing_is_condensed_the_advised_trim_confirms_the_answer(with_strays):
    assert "trim=0.03" in words(ef.analyze(*with_strays, method="rips"))
    action = ef.analyze(*with_strays, method="rips", trim=0.03).action()
    assert (action.degree, action.confirmed) == (2, True)


def test_shuffled_images_are_offered_no_trim():
    points = ring(angles(150))
    result = ef.analyze(points, np.random.default_rng(1).permutation(points), method="rips")
    assert "trim" not in words(result) + (result.why_no_action() or "")


def test_a_count_is_not_advised_where_there_is_no_bar():
    line = np.column_stack([np.arange(50.0), np.zeros(50)])
    assert "count" not in exactly(line, line).why_no_action()
    assert "count" not in ef.induced_map(ring(angles(50)), line, denoise=False).why_no_action()


def test_the_names_of_the_columns_reach_the_summary():
    result = exactly(*ef.datasets.circle_map(100))
    result._findings.sample.origin["names"] = {"source": ["x", "y"], "target": ["u", "v"]}
    assert "The map takes (x, y) to (u, v)." in words(result)


def test_angles_with_a_gap_are_told_its_width_and_offered_no_count():
    degrees = np.linspace(-140, 140, 500)
    why = exactly(degrees, degrees, period=360).why_no_action()
    assert "a gap of 80 " in why
    assert "count" not in why


def test_where_the_largest_radius_stands_in_the_way_a_larger_one_is_advised():
    a = angles(100)
    assert "raise it" in words(exactly(ring(a), ring(3 * a), method="rips", max_radius=0.3))
    assert exactly(ring(a), ring(3 * a), method="rips").action().confirmed


@pytest.mark.parametrize("seed", range(10))
def test_a_turned_ring_that_is_too_thin_or_too_sparse_to_be_seen_forces_no_fixed_point(seed):
    a = angles(250, seed)
    thin = exactly(ring(a) * [1, 0.05], ring(a + 2) * [1, 0.05], dims=(0, 1))
    apart = np.outer(np.arange(40) < 4, [6, 0])
    sparse = exactly(ring(a[:40]) + apart, ring(a[:40] + 2) + apart, dims=(0, 1))
    assert {thin.lefschetz_number(), sparse.lefschetz_number()} <= {0, None}


def test_one_cluster_is_not_the_headline_where_a_loop_was_asked_for():
    points = np.random.default_rng(0).random((200, 2))
    assert words(exactly(points, points, dims=(0, 1))).startswith("No answer: no loop")


def test_condensing_is_not_advised_for_a_few_rows():
    points = np.random.default_rng(0).random((20, 2))
    assert "denoise" not in exactly(points, points).why_no_action()
