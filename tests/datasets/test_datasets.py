import numpy as np
import pytest

import eigenflow as ef
from eigenflow import datasets

MAPS = [datasets.circle_map, datasets.torus_map, datasets.sphere_map, datasets.figure_eight]


@pytest.mark.parametrize("sample", MAPS)
def test_the_seed_alone_decides_a_sample(sample):
    first = sample(50, noise=0.1, seed=3)
    np.testing.assert_array_equal(first, sample(50, noise=0.1, seed=3))
    assert not np.allclose(first, sample(50, noise=0.1, seed=4))
    assert first[0].shape == first[1].shape
    assert len(first[0]) == 50


def test_a_circle_image_is_the_square_of_the_noisy_point():
    points, images = datasets.circle_map(5000, dimension=3)
    x, y, z = points.T
    np.testing.assert_allclose(
        images, np.column_stack([x * x - y * y, 2 * x * y, 0 * z]), atol=1e-12
    )
    assert [np.hypot(x, y).std(), z.std()] == pytest.approx([0.1, 0.1], rel=0.05)


@pytest.mark.parametrize("degree", [-2, -1, 1, 2, 3])
def test_a_circle_map_has_its_degree(degree):
    assert (
        ef.analyze(*datasets.circle_map(400, degree=degree, noise=0.05)).action().degree == degree
    )


@pytest.mark.parametrize("matrix", [[[3]], [[1, 1], [0, 1]], [[0, 1, 0], [0, 0, 1], [1, 0, 0]]])
def test_a_flat_torus_map_acts_by_its_matrix(matrix):
    points, images = datasets.torus_map(1000, matrix=matrix, noise=0.001)
    assert 0 <= np.min([points, images]) <= np.max([points, images]) < 1
    assert ef.analyze(points, images, period=1).action().matrix.tolist() == matrix


def test_embedded_tori_lie_on_their_surfaces():
    x, y, z = np.vstack(datasets.torus_map(100, embedding="r3")).T
    np.testing.assert_allclose(np.hypot(np.hypot(x, y) - 2, z), 1)
    product = np.vstack(datasets.torus_map(100, embedding="r4"))
    np.testing.assert_allclose(np.hypot(product[:, 0::2], product[:, 1::2]), 1)


@pytest.mark.parametrize("embedding", ["r3", "r4"])
def test_an_embedded_shear_keeps_its_jordan_block(embedding):
    sample = datasets.torus_map(1500, matrix=[[1, 1], [0, 1]], embedding=embedding, noise=0.01)
    assert ef.analyze(*sample).action(count=2).jordan_blocks == ((1, 2),)


@pytest.mark.parametrize(
    ("arguments", "degree"), [({}, 2), ({"degree": -3}, -3), ({"kind": "antipodal"}, -1)]
)
def test_a_sphere_map_has_its_degree(arguments, degree):
    points, images = datasets.sphere_map(**arguments)
    np.testing.assert_allclose(np.linalg.norm([points, images], axis=2), 1)
    assert ef.analyze(points, images, dims=2).action().degree == degree


@pytest.mark.parametrize(("kind", "charpoly"), [("swap", (1, 0, -1)), ("fold", (1, -1, 0))])
def test_the_figure_eight_is_swapped_or_folded(kind, charpoly):
    assert ef.analyze(*datasets.figure_eight(kind=kind)).action().charpoly == charpoly


def test_the_mauna_loa_record_keeps_its_gaps():
    co2 = datasets.mauna_loa()
    assert (co2.shape, np.isnan(co2).sum(), co2[0], co2[-1]) == ((2284,), 59, 316.1, 371.5)


@pytest.mark.parametrize(
    ("sample", "arguments", "named"),
    [
        (datasets.circle_map, {"n": 0}, "n must be"),
        (datasets.circle_map, {"n": 10**13}, "GB"),
        (datasets.circle_map, {"degree": 1.5}, "degree"),
        (datasets.circle_map, {"degree": 100_000}, "overflows"),
        (datasets.circle_map, {"dimension": 1}, "dimension"),
        (datasets.circle_map, {"noise": -1}, "noise"),
        (datasets.figure_eight, {"noise": np.inf}, "noise"),
        (datasets.figure_eight, {"kind": "twist"}, "'swap' or 'fold'"),
        (datasets.sphere_map, {"kind": "antipodal", "degree": 2}, "degree -1"),
        (datasets.sphere_map, {"seed": -1}, "seed"),
        (datasets.torus_map, {"matrix": [[1.5, 0], [0, 1]]}, "whole numbers"),
        (datasets.torus_map, {"matrix": [[1, 0]]}, "square"),
        (datasets.torus_map, {"matrix": [[2]], "embedding": "r3"}, "2 by 2"),
    ],
)
def test_a_bad_argument_is_named(sample, arguments, named):
    with pytest.raises(ef.InputError, match=named):
        sample(**arguments)


def test_an_instrument_keeps_lengths_and_adds_the_errors_asked_for():
    exact = ef.datasets.circle_map(4000, noise=0)
    points, images = ef.datasets.measured(*exact, noise=0.1, channels=20)
    assert points.shape == images.shape == (4000, 20)
    assert (points**2).sum(axis=1).mean() == pytest.approx(1 + 20 * 0.1**2, abs=0.02)
    for side, truth in zip(ef.datasets.measured(*exact, noise=0, strays=0.1), exact, strict=True):
        assert (side != truth).any(axis=1).sum() == 400
    with pytest.raises(ef.InputError, match="channels"):
        ef.datasets.measured(*exact, channels=1)


def test_tuned_cells_give_counts_with_errors_of_their_own():
    before, after = ef.datasets.tuned_cells(2000, cells=30, degree=1)
    assert before.shape == (2000, 30) and np.array_equal(before, before.round())
    # Two Poisson counts of one rate differ by twice that rate in the mean square.
    assert ((before - after) ** 2).mean() == pytest.approx(2 * before.mean(), rel=0.05)
