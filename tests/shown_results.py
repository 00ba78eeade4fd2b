"""Results that the tests of plots and of the report share."""

import numpy as np
import pytest

import eigenflow as ef


@pytest.fixture(scope="session")
def doubling():
    return ef.analyze(*ef.datasets.circle_map(300, degree=2, noise=0.07))


@pytest.fixture(scope="session")
def cat_map():
    return ef.analyze(*ef.datasets.torus_map(700), period=1)


@pytest.fixture(scope="session")
def no_action():
    points = np.random.default_rng(0).normal(size=(150, 2))
    return ef.analyze(points, points, denoise=False)


@pytest.fixture(scope="session")
def tentative():
    """The doubling map, with one image a third of the way round from where it belongs."""
    angles = 2 * np.pi * np.arange(200) / 200
    images = 2 * np.arange(200) % 200
    images[50] += 70
    return ef.analyze(np.column_stack([np.cos(angles), np.sin(angles)]), images, denoise=False)


@pytest.fixture(scope="session")
def cut_short():
    return ef.analyze(*ef.datasets.circle_map(80, noise=0.03), method="rips", max_radius=0.5)


@pytest.fixture(scope="session")
def comparison():
    """An angle in degrees, taken twice round a bent circle in space."""
    angles = np.arange(0, 360, 2.0)
    twice = np.radians(2 * angles)
    curve = np.column_stack([np.cos(twice), np.sin(twice), 0.4 * np.sin(2 * twice)])
    noise = np.random.default_rng(0).normal(0, 0.02, curve.shape)
    return ef.induced_map(angles, 50 * (curve + noise), source_period=360)


def measured_loop(factor, columns=2, strays=0):
    """Angles times `factor`, with noise on both sides. The first rows are strays in the hole."""
    random = np.random.default_rng(0)
    angles = random.uniform(0, 2 * np.pi, 1500)
    rings = [np.column_stack([np.cos(each), np.sin(each)]) for each in (angles, factor * angles)]
    rings[0][:strays] = random.uniform(-0.2, 0.2, (strays, 2))
    return [ring @ np.eye(2, columns) + random.normal(0, 0.1, (1500, columns)) for ring in rings]


@pytest.fixture(scope="session")
def condensed():
    return ef.analyze(*measured_loop(2, strays=4))


@pytest.fixture(scope="session")
def many_columns():
    return ef.analyze(*measured_loop(-1, columns=30))


@pytest.fixture(scope="session")
def condensed_comparison():
    points, images = measured_loop(3, columns=12)
    return ef.induced_map(points[:, :2], images)


@pytest.fixture(scope="session")
def jump():
    """The map jumps by half a turn at the angle 0."""
    return ef.analyze(*measured_loop(2.5))


@pytest.fixture(scope="session")
def condensed_jump():
    return ef.analyze(*measured_loop(2.5), denoise=True)
