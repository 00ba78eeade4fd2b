"""The inputs of the speed tables, each with its known answer and its target."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

import eigenflow as ef
from eigenflow.datasets import circle_map, sphere_map, torus_map
from measured_samples import TURN, blur, lifted, loop, ring, sphere

Sample = tuple[np.ndarray, np.ndarray]
SHARED = Path(__file__).resolve().parents[3] / "shared"
RECORDING = SHARED / "data" / "electrochemical_chaos.csv"
GUDHI, DREIMAC = "GUDHI", "DREiMac"


@dataclass(frozen=True)
class Case:
    title: str
    maker: Callable[[int], Sample]
    count: int
    eigenvalues: tuple[int, ...] | None  # of the map; None if it is not continuous
    against: "str | Case"  # a peer, or an earlier case
    target: float | None = None  # the most that the time should be, as a multiple of that
    options: dict[str, Any] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return f"{self.title}, {self.count:,}"

    @property
    def dim(self) -> int:
        return self.options.get("dims", 1)

    def sample(self) -> Sample:
        return self.maker(self.count)

    def shrunk(self, factor: int) -> "Case":
        against = self.against if isinstance(self.against, str) else self.against.shrunk(factor)
        count = max(self.count // factor, min(self.count, 5000))
        return replace(self, count=count, against=against)


def chosen(cases: list[Case], text: str = "", quick: bool = False) -> list[Case]:
    """Those with the text in their name and their inputs at hand, and what they stand against."""
    named = [case for case in cases if text.lower() in case.name.lower()]
    return [
        case.shrunk(50) if quick else case
        for case in cases
        if any(case in (each, each.against) for each in named)
        and (case.maker != _recording or RECORDING.exists())
        and (case.against != DREIMAC or find_spec("dreimac"))
    ]


def _both_sides(count: int) -> Sample:
    return loop(np.random.default_rng(0), count, 0.1)[:2]


def _exact_images(count: int) -> Sample:
    generator = np.random.default_rng(0)
    angles = generator.uniform(0, TURN, count)
    return blur(generator, ring(angles), 0.05), ring(2 * angles)


def _antipodes(count: int) -> Sample:
    return sphere(np.random.default_rng(0), count, 0.1, [-1, -1, -1])[:2]


def _many_channels(count: int) -> Sample:
    generator = np.random.default_rng(0)
    return loop(generator, count, 0.05, shape=lifted(generator, 200))[:2]


def _recording(count: int) -> Sample:
    vectors = ef.delay_embed(np.loadtxt(RECORDING, delimiter=","), (0, 6, 12))
    return vectors[:count], vectors[1 : count + 1]


def _noisy_sphere(count: int) -> Sample:
    points = sphere_map(count, noise=0.05)[0]
    z = points[:, 0] + 1j * points[:, 1]
    doubled = z * z / abs(z)
    return points, np.column_stack([doubled.real, doubled.imag, points[:, 2]])


def _noisy_images(count: int) -> Sample:
    points, images = circle_map(count, noise=0.05)
    return points, np.random.default_rng(1).normal(images, 0.05)


def _noisy_wave(count: int) -> Sample:
    wave = np.random.default_rng(0).normal(np.sin(0.1 * np.arange(count + 21)), 0.05)
    vectors = ef.delay_embed(wave, (0, 10, 20))
    return vectors[:-1], vectors[1:]


def _grid_with_hole(count: int) -> Sample:
    """A square of about so many points, less its middle ninth."""
    half = round((9 * count / 8) ** 0.5 / 2 - 0.5)
    points = np.indices((2 * half + 1,) * 2).reshape(2, -1).T - float(half)
    points = points[np.abs(points).max(axis=1) > half // 3]
    return points, points * [1, -1]


def _turned(count: int, angle: float) -> Sample:
    points = circle_map(count)[0]
    cos, sin = np.cos(angle), np.sin(angle)
    return points, points @ [[cos, sin], [-sin, cos]]


def _shuffled(count: int) -> Sample:
    points, images = circle_map(count)
    return points, np.random.default_rng(0).permutation(images)


MANY, MILLION, VOIDS = 100_000, 1_000_000, {"dims": 2}
SMALL = Case("Noisy circle", circle_map, MANY, (2,), GUDHI, 1)
LARGE = Case("Noisy circle", circle_map, MILLION, (2,), GUDHI, 0.05)
BOTH = Case("Loop, noise on both sides", _both_sides, MILLION, (2,), GUDHI, 0.15)
IN_SPACE = Case("Noisy circle in R³", partial(circle_map, dimension=3), MANY, (2,), GUDHI, 0.33)
SPHERE = Case(
    "2-sphere, noisy images", partial(sphere_map, noise=0.05), MANY, (2,), GUDHI, 0.4, VOIDS
)
DIAGRAMS = [
    SMALL,
    LARGE,
    IN_SPACE,
    Case("Noisy circle in R⁴", partial(circle_map, dimension=4), 5000, (2,), GUDHI, 0.5),
    Case("Electrochemical series in R³", _recording, 9_997, (1,), GUDHI, 0.5),
    Case("Noisy 2-sphere", _noisy_sphere, MANY, (2,), GUDHI, 0.5, VOIDS),
    # The cat map's eigenvalues modulo 1009.
    Case("Cat map", torus_map, MILLION, (-381, 384), LARGE, 2, {"period": 1}),
    Case("Noise-free circle", partial(circle_map, noise=0), MANY, (2,), SMALL, 5),
    Case("Grid with a hole, reflected", _grid_with_hole, 99_904, (-1,), SMALL, 5),
    Case("The identity", partial(_turned, angle=0), MANY, (1,), SMALL, 5),
    Case("A turn by 0.001", partial(_turned, angle=0.001), MANY, (1,), SMALL, 5),
    Case("Shuffled images", _shuffled, MANY, None, SMALL, 5),
    Case("Noisy sine in R³", _noisy_wave, MANY, (1,), GUDHI),
    Case("Circle, noisy images", _noisy_images, MANY, (2,), GUDHI),
    Case("Circle, noisy images", _noisy_images, MILLION, (2,), GUDHI),
    SPHERE,
    BOTH,
]

CONDENSED = replace(
    BOTH, title="The same with `denoise=True`", target=0.03, options={"denoise": True}
)
ANSWERS = [
    replace(BOTH, target=0.04),
    CONDENSED,
    replace(CONDENSED, count=10 * MILLION, against=CONDENSED, target=12),
    replace(LARGE, target=0.12),
    Case("Noise on the points alone", _exact_images, MANY, (2,), GUDHI, 0.3),
    Case("2-sphere, noise on both sides", _antipodes, 30_000, (-1,), GUDHI, 0.5, VOIDS),
    Case("A loop in 200 dimensions", _many_channels, MANY, (2,), DREIMAC, 0.5),
]
