"""Samples in which a loop is hard to see, or a false one is easy to. The form is that of
`measured_samples`."""

import numpy as np
from scipy.ndimage import gaussian_filter, gaussian_filter1d, map_coordinates

from harder_samples import trefoil
from measured_samples import TURN, blur, lifted, ring


def turning_object(rng, views=72, pixels=48):
    """The angles of a textured box on a turntable, and its pictures. Its outline nearly repeats
    every half turn, its faces are partly alike, and from the front it changes least."""
    half, alike = np.array([rng.uniform(0.6, 0.8), rng.uniform(0.2, 0.6)]), rng.uniform(0, 0.4)

    def texture():
        coarse = gaussian_filter(rng.normal(size=(64, 64)), rng.uniform(2, 6))
        return coarse / coarse.std()

    shared = [texture(), texture()]
    faces = [
        rng.uniform(0.4, 0.7) + 0.25 * (alike * shared[k % 2] + (1 - alike) * texture())
        for k in range(4)
    ]
    corners = np.array([[1, 1], [-1, 1], [-1, -1], [1, -1], [1, 1]]) * half @ [1, 1j]
    corners += rng.normal(0, 0.04) + 1j * rng.normal(0, 0.04)
    angles = TURN * np.arange(views) / views
    height, across = np.meshgrid(*2 * [np.linspace(-1, 1, pixels)], indexing="ij")
    pictures = np.zeros((views, pixels, pixels))
    for picture, turned in zip(pictures, np.outer(np.exp(1j * angles), corners), strict=True):
        for face, start, end in zip(faces, turned, turned[1:], strict=False):
            if (width := start.real - end.real) > 1e-9:
                along = (across - end.real) / width
                seen = (along >= 0) & (along <= 1) & (np.abs(height) < 0.7)
                places = [63 * along[seen], 31.5 * (height[seen] + 1)]
                light = 0.5 + 0.5 * width / abs(start - end)
                picture[seen] = light * map_coordinates(face, places, order=1)
    pictures = blur(rng, gaussian_filter(pictures, (0, 0.7, 0.7)), 0.01).clip(0, 1)
    return angles, np.rint(255 * pictures.reshape(views, -1))


def sparse_cells(rng, cells=20, rows=12_000):
    """A heading that rests and darts, and the counts of cells that cover it unevenly, fire at
    unequal rates, and give about two spikes a row between them."""
    pace = gaussian_filter1d(rng.normal(size=rows), 3) * np.exp(_slow(rng, rows, 20) / 2)
    heading = np.cumsum(0.13 * pace / pace.std())
    best = TURN * (np.arange(cells) + rng.normal(0, 0.8, cells)) / cells
    peak, sharpness = rng.lognormal(-0.6, 0.7, cells), rng.uniform(3, 9, cells)
    seen = heading + 0.12 * _slow(rng, rows, 4)
    rates = 0.01 + peak * np.exp(sharpness * (np.cos(seen[:, None] - best) - 1))
    return heading % TURN, rng.poisson(rates * np.exp(0.3 * _slow(rng, rows, 8))[:, None])


def knotted(rng, rows=3000):
    angles = rng.uniform(0, TURN, rows)
    return angles, blur(rng, lifted(rng, 40, trefoil)(angles), 0.1)


def crumpled(rng, rows=1000, columns=12):
    """A loop of five harmonics that keeps clear of itself, though its projections may cross."""
    grid = np.linspace(0, TURN, 200, endpoint=False)
    is_far = np.abs(np.angle(np.exp(1j * (grid[:, None] - grid)))) > 0.8
    while True:
        mixing = rng.normal(size=(10, columns)) * np.repeat(rng.uniform(0.2, 1, 5), 2)[:, None]
        angles = np.r_[grid, rng.uniform(0, TURN, rows)]
        curve = np.hstack([ring(k * angles) for k in range(1, 6)]) @ mixing / columns**0.5
        known = curve[: len(grid)]
        if np.linalg.norm(known[:, None] - known, axis=2)[is_far].min() > 0.45:
            return angles[len(grid) :], blur(rng, curve[len(grid) :], 0.05)


def with_chord(rng, across=10):
    """A ring, and a few rows from one side of it to the other."""
    ends = ring(rng.uniform(0, TURN) + np.array([0, rng.uniform(2, np.pi)]))
    chord = np.linspace(*ends, across + 2)[1:-1]
    return np.vstack([blur(rng, ring(rng.uniform(0, TURN, 1000)), 0.05), chord])


def quick_turn(rng, rows, seen_by):
    """Degree 2. The points are exact, and only so many rows see the second turn."""
    turns = rng.random(rows)
    images = turns + np.clip((turns - 0.3) * rows / seen_by, 0, 1)
    return ring(TURN * turns), blur(rng, ring(TURN * images), 0.1), {}, (1, -2)


def bent(rng, noise, shape, degree=1):
    a = rng.uniform(0, TURN, 2000)
    return blur(rng, ring(a), noise), blur(rng, ring(shape(a)), noise), {}, (1, -degree)


def _slow(rng, rows, width):
    values = gaussian_filter1d(rng.normal(size=rows), width)
    return values / values.std()


CONTINUOUS = {
    "bent, noise 0.1": lambda r: bent(r, 0.1, lambda a: a + 0.9 * np.sin(a)),
    "bent, noise 0.2": lambda r: bent(r, 0.2, lambda a: 2 * a + 0.9 * np.sin(a), 2),
    "folded three times": lambda r: bent(r, 0.1, lambda a: a + 0.6 * np.sin(3 * a)),
    "a third of a turn in a tenth": lambda r: bent(
        r, 0.05, lambda a: (2 * a + TURN * np.clip((a - 3) / (TURN / 10), 0, 1)) / 3
    ),
}


def few_rows(rng, rows=80, noise=0.12):
    angles = rng.uniform(0, TURN, rows)
    return angles, blur(rng, lifted(rng, 12)(angles), noise)
