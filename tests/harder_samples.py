"""More samples in the form of `measured_samples`, made to find the limits of condensing."""

import numpy as np
from scipy.ndimage import gaussian_filter1d

from measured_samples import (
    TURN,
    blur,
    clifford,
    disc,
    doughnut,
    jump,
    lifted,
    loop,
    on_torus,
    ring,
    scaled,
    shuffled,
    smooth_recording,
    sphere,
    spoiled,
    still,
    tuned,
    views,
    wander,
    weak_cells,
)


def trefoil(a):
    return np.c_[(2 + np.cos(3 * a))[:, None] * ring(2 * a), np.sin(3 * a)]


def thin_ellipse(a):
    return ring(a) * [1, 0.2] @ [[0.7, 0.7], [-0.7, 0.7]]


def harmonics(a):
    """Its two leading components go round twice."""
    return np.c_[ring(2 * a), 0.6 * ring(a)]


def two_loops(rng, radius, noise):
    """The first loop is doubled and the second reflected."""
    a, second = rng.uniform(0, TURN, 5000), rng.random((5000, 1)) < 0.4

    def place(first, other):
        return blur(rng, np.where(second, radius * ring(other) + [3, 0], ring(first)), noise)

    return place(a, a), place(2 * a, -a), {}, (1, -1, -2)


def steep(rng, n, width, noise):
    """Degree 2, with the second turn made within a share `width` of the first."""
    x = rng.random(n)
    y = x + np.clip((x - 0.5) / width + 0.5, 0, 1)
    return blur(rng, ring(TURN * x), noise), blur(rng, ring(TURN * y), noise), {}, (1, -2)


def angles(rng, n, noise, matrix):
    points, images, _, right = on_torus(rng, n, matrix, lambda u: u, noise)
    return points, images, {"period": TURN}, right


def two_branches(rng):
    """Half of the images are those of the identity, and half those of the doubling."""
    a = rng.uniform(0, TURN, 3000)
    return blur(rng, ring(a), 0.05), blur(rng, ring(rng.integers(1, 3, 3000) * a), 0.05), {}, None


def turned_arc(rng):
    a = rng.uniform(0, TURN, 3000)
    return blur(rng, ring(a), 0.1), blur(rng, ring(a + np.pi * (a < 1.5)), 0.1), {}, None


def halved(rng):
    a = rng.uniform(0, TURN, 3000)
    return blur(rng, ring(2 * a), 0.1), blur(rng, ring(a), 0.1), {}, None


def drifting(rng):
    """Two rhythms of one mean frequency, whose phases part by most of a turn."""
    time = np.linspace(0, 1, 3000)
    lag = rng.uniform(0.6, 1) * TURN * (time + np.sin(TURN * time + rng.uniform(0, TURN)) / 8)
    phase = 40 * TURN * time
    return blur(rng, ring(phase), 0.1), blur(rng, ring(phase + lag), 0.1), {}, None


def smooth_noise(rng, turns=7):
    """A few passes round a loop in 12 channels, under noise that is slow as well."""
    a, place = np.linspace(0, turns * TURN, 4000), lifted(rng, 12)
    points, images = (
        place(k * a) + gaussian_filter1d(rng.normal(size=(4000, 12)), 15, axis=0) for k in (1, 2)
    )
    return points, images, {}, (1, -2)


def walk(rng, n, columns):
    return np.cumsum(rng.normal(size=(n, columns)), axis=0)


HARDER = {
    "degree 5": lambda r: loop(r, 5000, 0.1, 5),
    "constant": lambda r: loop(r, 3000, 0.1, 0),
    "150 rows": lambda r: loop(r, 150, 0.1),
    "trefoil": lambda r: loop(r, 4000, 0.1, -1, trefoil),
    "thin ellipse": lambda r: loop(r, 3000, 0.02, 2, thin_ellipse),
    "strong second harmonic": lambda r: loop(r, 3000, 0.05, 2, lifted(r, 30, harmonics)),
    "very uneven": lambda r: loop(r, 5000, 0.1, angles=r.vonmises(0, 2.5, 5000)),
    "steep": lambda r: steep(r, 5000, 0.1, 0.03),
    "two loops": lambda r: two_loops(r, 1, 0.1),
    "a large loop and a small": lambda r: two_loops(r, 0.45, 0.05),
    "units in 12 dimensions": lambda r: scaled(
        loop(r, 3000, 0.05, 2, lifted(r, 12)), 10 ** r.uniform(-2, 2, 12)
    ),
    "clutter in 10 dimensions": lambda r: spoiled(
        r, loop(r, 3000, 0.05, 2, lifted(r, 10)), clutter=0.1
    ),
    "500 dimensions": lambda r: loop(r, 2000, 0.1, 2, lifted(r, 500)),
    "20 neurons": lambda r: tuned(r, 5000, 20, 2),
    "weak cells": lambda r: (
        *np.split(weak_cells(r, np.outer([1, -1], r.uniform(0, TURN, 8000)).ravel()), 2),
        {},
        (1, 1),
    ),
    "slow noise, 7 passes": smooth_noise,
    "two angles": lambda r: angles(r, 8000, 0.15, [[2, 1], [1, 1]]),
    "torus in 20": lambda r: on_torus(r, 8000, [[0, 1], [1, 0]], _lifted_torus(r), 0.1),
    "torus in 3, 4000 rows": lambda r: on_torus(r, 4000, [[1, 0], [0, -1]], doughnut, 0.1),
    "torus in 3, noise 0.25": lambda r: on_torus(r, 10000, [[1, 0], [0, -1]], doughnut, 0.25),
    "sphere, reflected": lambda r: sphere(r, 3000, 0.1, [1, 1, -1]),
}


def _lifted_torus(rng):
    basis = np.linalg.qr(rng.normal(size=(20, 4)))[0].T
    return lambda u: clifford(u) @ basis


MORE_CONTROLS = {
    "jump 1.35": lambda r: jump(r, 3000, 0.1, 1.35),
    "jump 0.5": lambda r: jump(r, 1000, 0.05, 0.5),
    "an arc turned over": turned_arc,
    "two branches": two_branches,
    "half the angle": halved,
    "shuffled neurons": lambda r: shuffled(r, tuned(r, 1500, 40, 1)),
    "shuffled, 100 rows": lambda r: shuffled(r, loop(r, 100, 0.1)),
    "blob of 80 rows in 300": lambda r: still(r, r.normal(size=(80, 300))),
    "heavy tails": lambda r: still(r, r.standard_t(2, size=(1500, 3))),
    "cube": lambda r: still(r, r.random((1500, 3)), 0.02),
    "disc of 200 rows": lambda r: still(r, disc(r, 200)),
    "counts with no tuning": lambda r: still(r, r.poisson(2.0, (1500, 15)), 0),
    "arc in 30": lambda r: still(r, lifted(r, 30)(r.uniform(0, 0.8 * TURN, 1500))),
}
MORE_BETWEEN_CONTROLS = {
    "two random walks": lambda r: (walk(r, 1500, 8), walk(r, 1500, 8), {}, None),
    "angle to noise": lambda r: (
        wander(r, 2000),
        r.normal(size=(2000, 10)),
        {"source_period": TURN},
        None,
    ),
    "views in random order": lambda r: shuffled(r, views(r, 1, 0.05)),
    "rhythms of 5 and 7.3 turns": lambda r: (
        smooth_recording(r, 5, 2000),
        smooth_recording(r, 7.3, 2000),
        {},
        None,
    ),
    "rhythms that drift apart": drifting,
    "two populations": lambda r: (*(weak_cells(r, wander(r, 4000)) for _ in "ab"), {}, None),
}
