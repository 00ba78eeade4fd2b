"""Samples of known maps, for a first look."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from eigenflow import datasets
from eigenflow.arrays import Floats
from eigenflow.cli.tables import Loaded, announce
from eigenflow.errors import InputError
from eigenflow.prepare.series.pairs import prepared_pairs
from eigenflow.sample.pairs import Pairs, self_map_pairs


@dataclass(frozen=True)
class Demo:
    about: str
    make: Callable[[int], Pairs]  # from a seed
    dim: int = 1


def _pairs(sample: tuple[Floats, Floats], period: float | None = None) -> Pairs:
    return self_map_pairs(*sample, period, "delaunay-cech")


def _weekly(pairs: Pairs) -> Pairs:
    return replace(pairs, origin=pairs.origin | {"time_unit": "weeks"})


DEMOS = {
    "circle": Demo(
        "500 noisy points on a circle, under the map that doubles each angle",
        lambda seed: _pairs(datasets.circle_map(500, seed=seed)),
    ),
    "neurons": Demo(
        "spike counts of 60 cells tuned to an angle, before and after the angle is doubled",
        lambda seed: _pairs(datasets.tuned_cells(seed=seed)),
    ),
    "torus": Demo(
        "2,000 points on a flat torus, under the cat map [[2, 1], [1, 1]]",
        lambda seed: _pairs(datasets.torus_map(2000, seed=seed), period=1),
    ),
    "torus-r3": Demo(
        "4,000 points on a torus in three dimensions, under the swap of its two angles",
        lambda seed: _pairs(
            datasets.torus_map(4000, matrix=((0, 1), (1, 0)), embedding="r3", seed=seed)
        ),
    ),
    "torus-r4": Demo(
        "1,000 points on a torus in four dimensions, under the shear [[1, 1], [0, 1]]",
        lambda seed: _pairs(
            datasets.torus_map(1000, matrix=((1, 1), (0, 1)), embedding="r4", noise=0.02, seed=seed)
        ),
    ),
    "sphere": Demo(
        "1,000 points on a sphere, under the map that doubles each longitude",
        lambda seed: _pairs(datasets.sphere_map(1000, noise=0.02, seed=seed)),
        dim=2,
    ),
    "figure-eight": Demo(
        "600 points on a figure eight, under the swap of its loops",
        lambda seed: _pairs(datasets.figure_eight(600, seed=seed)),
    ),
    "logistic": Demo(
        "4,000 steps of the logistic map x -> 3.9 x (1 - x)",
        lambda seed: _pairs(datasets.logistic_map(4000, seed=seed)),
    ),
    "mauna-loa": Demo(
        "weekly carbon dioxide at Mauna Loa (Keeling and Whorf, Scripps)",
        lambda seed: _weekly(prepared_pairs(datasets.mauna_loa())),
    ),
}


def find_demo(name: str) -> Demo:
    if name not in DEMOS:
        raise InputError(f"There is no demo {name!r}; choose one of {', '.join(DEMOS)}.")
    return DEMOS[name]


def load_demo(demo: Demo, seed: int) -> Loaded:
    origin = announce(f"Demo: {demo.about}.")
    pairs = demo.make(seed)
    return Loaded(replace(pairs, origin=pairs.origin | origin))
