"""Kinds of input that broke related software."""

import numpy as np
import pandas as pd
import pytest

import eigenflow as ef
from samples import circle, grid, long_bars, polygon, same_diagram, same_diagrams, winding_number

POINTS, IMAGES = circle()
CLEAN = ef.analyze(POINTS, IMAGES)


@pytest.mark.parametrize(
    "rows", [np.repeat(np.arange(200), 2), np.random.default_rng(0).permutation(200)]
)
def test_repeating_or_shuffling_rows_changes_only_their_numbers(rows):
    analysis = ef.analyze(POINTS[rows], IMAGES[rows])
    assert same_diagrams(analysis, CLEAN)
    found = analysis.eigencycle(2)
    assert set(rows[found.cycle.simplices].ravel()) == set(
        CLEAN.eigencycle(2).cycle.simplices.ravel()
    )
    assert abs(winding_number(POINTS[rows], found.image)) == 2


def test_a_repeated_point_with_two_images_is_reported_and_raises_the_shift():
    points, images = np.vstack([POINTS, POINTS[7]]), np.vstack([IMAGES, -IMAGES[7]])
    with pytest.warns(ef.DataWarning, match="rows 7 and 200"):
        analysis = ef.analyze(points, images, denoise=False)
    assert analysis.conflicting_rows.tolist() == [[200, 7]]
    assert np.array_equal(analysis.diagram(2), CLEAN.diagram(2))
    apart = np.linalg.norm(np.subtract(*points[analysis.images[[7, 200]]]))
    assert analysis.shift(0, shift="simplicial") == pytest.approx(apart / 2)
    assert not analysis.action().confirmed
    assert 200 in analysis.action().blocking_rows


def test_a_reflected_grid_reverses_its_hole():
    points = grid(30, 30)[np.abs(grid(30, 30) - 14.5).max(axis=1) > 6]
    analysis = ef.analyze(points, points * [-1, 1] + [29, 0])
    assert long_bars(analysis, 1) == long_bars(analysis, 1, shift="simplicial") == {-1: 1}


@pytest.mark.parametrize("seed", range(5))
def test_a_doubled_polygon_has_one_bar(seed):
    diagrams = ef.analyze(polygon(64), 2 * np.arange(64) % 64, seed=seed).diagrams()
    assert list(diagrams) == [2]
    assert same_diagram(diagrams[2], [[np.sin(np.pi / 64), 1]])


def test_noise_at_the_last_digit_does_not_change_a_cube():
    cube = grid(2, 2, 2)
    for points in (cube, cube + 1e-15 * np.random.default_rng(0).normal(size=cube.shape)):
        analysis = ef.analyze(points, np.arange(8), dims=(1, 2))
        assert same_diagram(analysis.diagram(1, 1), [[0.5, 0.5**0.5]] * 5)
        assert same_diagram(analysis.diagram(1, 2), [[0.5**0.5, 0.75**0.5]])


def test_a_column_of_zeros_changes_nothing():
    analysis = ef.analyze(*(np.pad(part, ((0, 0), (0, 1))) for part in (POINTS, IMAGES)))
    assert same_diagram(analysis.persistence(), CLEAN.persistence())
    assert long_bars(analysis, 0.2) == {2: 1}


def test_a_sine_that_is_flat_up_to_rounding_has_one_loop():
    vectors = np.sin(0.3 * (np.arange(600)[:, None] + [0, 1, 2]))
    assert long_bars(ef.analyze(vectors[:-1], vectors[1:]), 0.1) == {1: 1}


@pytest.mark.parametrize("method", ["delaunay-cech", "rips"])
@pytest.mark.parametrize(
    "points", [np.outer(np.arange(30), [1, 3]), [[1, 2]], [[0, 0], [1, 1]], [[4, 4]] * 3]
)
def test_points_on_a_line_have_no_loop(points, method):
    analysis = ef.analyze(points, np.arange(len(points))[::-1], method=method)
    assert analysis.persistence().shape == analysis.diagram(1).shape == (0, 2)
    assert analysis.diagrams() == {}
    assert analysis.action() is None


@pytest.mark.parametrize(
    ("scale", "offset"), [(1, 1e7), (1e-9, 0), (1e12, 0), (1e-90, 0), (1e90, 0)]
)
def test_diagrams_move_and_scale_with_the_points(scale, offset):
    analysis = ef.analyze(POINTS * scale + offset, IMAGES * scale + offset)
    # Adding 1e7 rounds the coordinates themselves by 1e-9.
    assert same_diagrams(analysis, CLEAN, scale, tolerance=1e-8 if offset else 1e-9)
    assert analysis.action().degree == 2


def read_only(array):
    array = array.copy()
    array.flags.writeable = False
    return array


@pytest.mark.parametrize(
    "convert",
    [
        lambda a: a.astype(np.float32),
        lambda a: a.astype(np.int32),
        lambda a: np.repeat(a, 2, axis=1)[:, ::2],
        np.asfortranarray,
        lambda a: a.astype(">f8"),
        read_only,
        np.ndarray.tolist,
        pd.DataFrame,
    ],
)
def test_any_container_of_the_same_numbers_gives_the_same_result(convert):
    points, images = np.round(POINTS * 1000), np.round(IMAGES * 1000)
    assert same_diagrams(ef.analyze(convert(points), convert(images)), ef.analyze(points, images))


def test_the_callers_arrays_are_neither_changed_nor_kept():
    points, images = POINTS * 9, IMAGES * 9
    analysis = ef.analyze(points, images, period=5)
    assert np.array_equal(points, POINTS * 9)
    assert np.array_equal(images, IMAGES * 9)
    assert not np.shares_memory(points, analysis.points)


def spoiled(array, value):
    array = array.copy()
    array[17, 1] = value
    return array


@pytest.mark.parametrize(
    ("points", "images", "options", "message"),
    [
        (spoiled(POINTS, np.nan), IMAGES, {}, "Row 17 of points holds nan"),
        (POINTS, spoiled(IMAGES, -np.inf), {}, "Row 17 of images holds -inf"),
        (spoiled(POINTS, 1e200), IMAGES, {}, "Row 17 .* rescale"),
        (np.ma.masked_equal(spoiled(POINTS, 9), 9), IMAGES, {}, "Row 17"),
        (np.empty((0, 2)), np.empty((0, 2)), {}, r"shape \(0, 2\)"),
        (POINTS, IMAGES[:150], {}, r"\(200, 2\).*\(150, 2\)"),
        (POINTS, np.arange(1, 201), {}, "Row 199 of images is 200"),
        (POINTS, np.arange(200) - 1, {}, "Row 0 of images is -1"),
        (POINTS, np.arange(200) / 2, {}, "Row 1 of images is 0.5"),
        (POINTS @ [1, 1j], IMAGES @ [1, 1j], {}, "complex"),
        ([["a", "b"]], [0], {}, "other than numbers"),
        ([[1, 2], [3]], [0, 1], {}, "differ in length"),
        (None, None, {}, "shape"),
        *[(POINTS, IMAGES, {"prime": p}, "prime") for p in (4, 1, -3, 65537, 7.0, 10**30)],
        *[(POINTS, IMAGES, {"dims": d}, "dims") for d in ((), (-1,), (1.5,), (99,), "1")],
        *[(POINTS, IMAGES, {"period": p}, "period") for p in (0, -1, np.inf, (1, 2, 3), "360")],
        (POINTS, IMAGES, {"method": "alpha"}, "'delaunay-cech' or 'rips'"),
        (POINTS, IMAGES, {"trim": 3}, "0.03 for 3%"),
        (POINTS, IMAGES, {"landmarks": 50}, "Rips"),
        (POINTS, IMAGES, {"n_jobs": 0}, "n_jobs"),
        (POINTS, IMAGES, {"seed": -1}, "seed"),
        (np.tri(4), [0] * 4, {"method": "rips", "distance_matrix": True}, "diagonal"),
        (np.tri(4, k=-1), [0] * 4, {"method": "rips", "distance_matrix": True}, "symmetric"),
    ],
)
def test_unusable_input_is_refused_with_its_cause(points, images, options, message):
    with pytest.raises(ef.InputError, match=message):
        ef.analyze(points, images, **options)


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda a: a.diagram(1, dim=2), "not computed"),
        (lambda a: a.diagram(1.5), "whole number"),
        (lambda a: a.diagrams(shift="least"), "'minimal' or 'simplicial'"),
        (lambda a: a.eigencycle(5), "0 bars"),
        (lambda a: a.action(count=10**6), "ask for fewer"),
        (lambda a: a.action(count=1, scale=1), "not both"),
        (lambda a: a.transport([[0, 200]]), "Row 200"),
    ],
)
def test_an_unanswerable_question_is_refused_with_its_cause(ask, message):
    with pytest.raises(ef.InputError, match=message):
        ask(CLEAN)


@pytest.mark.parametrize("prime", [2, 257, 65521])
def test_small_and_large_primes_work(prime):
    analysis = ef.analyze(POINTS, IMAGES, prime=prime)
    assert long_bars(analysis, 0.2) == {2 % prime: 1}
    assert np.array_equal(analysis.diagram(2 - prime * 10**20), analysis.diagram(2))


@pytest.mark.parametrize("method", ["delaunay-cech", "rips"])
def test_many_points_in_many_dimensions_are_sent_to_landmarks(method):
    points = np.random.default_rng(0).random((20_000, 10))
    with pytest.raises(ef.InputError, match="landmarks"):
        ef.analyze(points, points, method=method, denoise=False)


def test_images_in_other_units_draw_a_warning():
    with pytest.warns(ef.DataWarning, match="units"):
        ef.analyze(POINTS, IMAGES * 100)
