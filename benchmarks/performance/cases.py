"""The inputs of the speed tables, each with its known answer and its target."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np

import eigenflow as ef
from eigenflow.datasets import circle_map, sphere_map, torus_map
from measured_samples import TURN, blur, lifted, loop, ring, sphere

Sample = tuple[np.ndarray, np.ndarray]
RECORDING = Path(__file__).resolve().parents[3] / "shared" / "data" / "electrochemical_chaos.csv"
GUDHI, DREIMAC = "GUDHI", "DREiMac"


@dataclass(frozen=True)
class Case:
    name: str
    sample: Callable[[], Sample]
    eigenvalues: tuple[int, ...] | None  # of the map; None if it is not continuous
    against: str  # a peer, or the name of an earlier case
    target: float | None = None  # the most that the time may be, as a multiple of that
    options: dict[str, Any] = field(default_factory=dict)
    gigabytes: float | None = None  # the most memory that it may take

    @property
    def dim(self) -> int:
        return self.options.get("dims", 1)


def chosen(cases: list[Case], text: str) -> list[Case]:
    """Those with the text in their name, and those that they are measured against."""
    named = [case for case in cases if text.lower() in case.name.lower()]
    names = {name for case in named for name in (case.name, case.against)}
    return [c for c in cases if c.name in names and (c.sample != _recording or RECORDING.exists())]


@cache
def paper_circle(count: int) -> Callable[[], Sample]:
    """One maker for each size, so that the tables can share the peer's run."""
    return partial(circle_map, count)


def _both_sides(count: int = 1_000_000) -> Sample:
    return loop(np.random.default_rng(0), count, 0.1)[:2]


def _exact_images() -> Sample:
    generator = np.random.default_rng(0)
    angles = generator.uniform(0, TURN, 100_000)
    return blur(generator, ring(angles), 0.05), ring(2 * angles)


def _antipodes() -> Sample:
    return sphere(np.random.default_rng(0), 30_000, 0.1, [-1, -1, -1])[:2]


def _many_channels() -> Sample:
    generator = np.random.default_rng(0)
    return loop(generator, 100_000, 0.05, shape=lifted(generator, 200))[:2]


def _recording() -> Sample:
    vectors = ef.delay_embed(np.loadtxt(RECORDING, delimiter=","), (0, 6, 12))
    return vectors[:-1], vectors[1:]


def _noisy_sphere() -> Sample:
    points = sphere_map(100_000, noise=0.05)[0]
    z = points[:, 0] + 1j * points[:, 1]
    doubled = z * z / abs(z)
    return points, np.column_stack([doubled.real, doubled.imag, points[:, 2]])


def _noisy_images(count: int) -> Sample:
    points, images = circle_map(count, noise=0.05)
    return points, np.random.default_rng(1).normal(images, 0.05)


def _noisy_wave() -> Sample:
    wave = np.random.default_rng(0).normal(np.sin(0.1 * np.arange(100_021)), 0.05)
    vectors = ef.delay_embed(wave, (0, 10, 20))
    return vectors[:-1], vectors[1:]


def _grid_with_hole() -> Sample:
    points = np.indices((335, 335)).reshape(2, -1).T - 167.0
    points = points[np.abs(points).max(axis=1) > 55]
    return points, points * [1, -1]


def _turned(angle: float) -> Sample:
    points = circle_map(100_000)[0]
    cos, sin = np.cos(angle), np.sin(angle)
    return points, points @ [[cos, sin], [-sin, cos]]


def _shuffled() -> Sample:
    points, images = circle_map(100_000)
    return points, np.random.default_rng(0).permutation(images)


SMALL, LARGE = "Noisy circle, 100,000", "Noisy circle, 1,000,000"
BOTH = "Loop, noise on both sides, 1,000,000"
DIAGRAMS = [
    Case(SMALL, paper_circle(100_000), (2,), GUDHI, 1),
    Case(LARGE, paper_circle(1_000_000), (2,), GUDHI, 0.2, gigabytes=1),
    Case("The same in R³, 100,000", partial(circle_map, 100_000, dimension=3), (2,), GUDHI, 0.33),
    Case("The same in R⁴, 5,000", partial(circle_map, 5000, dimension=4), (2,), GUDHI, 0.5),
    Case("Electrochemical series in R³", _recording, (1,), GUDHI, 0.5),
    Case("Noisy 2-sphere, dimension 2, 100,000", _noisy_sphere, (2,), GUDHI, 0.5, {"dims": 2}),
    # The cat map's eigenvalues modulo 1009.
    Case("Cat map, 1,000,000", partial(torus_map, 1_000_000), (-381, 384), LARGE, 2, {"period": 1}),
    Case("Noise-free circle, 100,000", partial(circle_map, 100_000, noise=0), (2,), SMALL, 5),
    Case("Grid with a hole, reflected, 99,904", _grid_with_hole, (-1,), SMALL, 5),
    Case("The identity, 100,000", partial(_turned, 0), (1,), SMALL, 5),
    Case("A turn by 0.001, 100,000", partial(_turned, 0.001), (1,), SMALL, 5),
    Case("Shuffled images, 100,000", _shuffled, None, SMALL, 5),
    Case("Noisy sine in R³, 100,000", _noisy_wave, (1,), GUDHI),
    Case("Circle, noisy images, 100,000", partial(_noisy_images, 100_000), (2,), GUDHI),
    Case("Circle, noisy images, 1,000,000", partial(_noisy_images, 1_000_000), (2,), GUDHI),
    Case(
        "2-sphere, noisy images, 100,000",
        partial(sphere_map, 100_000, noise=0.05),
        (2,),
        GUDHI,
        options={"dims": 2},
    ),
    Case(BOTH, _both_sides, (2,), GUDHI, 0.5, gigabytes=1.5),
]

CONDENSED = "The same with `denoise=True`"
ANSWERS = [
    Case(BOTH, _both_sides, (2,), GUDHI, 0.15, gigabytes=1),
    Case(CONDENSED, _both_sides, (2,), GUDHI, 0.03, {"denoise": True}),
    Case(
        "The same, 10,000,000",
        partial(_both_sides, 10_000_000),
        (2,),
        CONDENSED,
        12,
        {"denoise": True},
    ),
    Case(LARGE, paper_circle(1_000_000), (2,), GUDHI, 0.12, gigabytes=1),
    Case("Noise on the points alone, 100,000", _exact_images, (2,), GUDHI, 0.4),
    Case("2-sphere, noise on both sides, 30,000", _antipodes, (-1,), GUDHI, 0.5, {"dims": 2}),
    Case("A loop in 200 dimensions, 100,000", _many_channels, (2,), DREIMAC, 0.5),
]
