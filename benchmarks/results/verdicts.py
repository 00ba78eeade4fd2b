"""How often the action is right, and how often it is confirmed, over seeds 0 to 99."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

import eigenflow as ef
from eigenflow.datasets import circle_map, torus_map
from section import Section

Sample = tuple[np.ndarray, np.ndarray]
SEEDS = range(100)
OUTCOMES = ("right, confirmed", "right, tentative", "none", "false, tentative", "false, confirmed")
DOUBLING, CAT = (1, -2), (1, -3, 1)


@dataclass(frozen=True)
class Trial:
    name: str
    sample: Callable[..., Sample]  # takes the seed
    charpoly: tuple[int, ...] | None  # None where any action is false
    demand: Callable[[Counter], bool]
    trim: float = 0.0
    period: float | None = None


def _wrong_images(seed: int) -> Sample:
    points, images = circle_map(500, noise=0.05, seed=seed)
    generator = np.random.default_rng([1, seed])
    images[generator.choice(500, 5, replace=False)] = generator.choice(points, 5)
    return points, images


def _shuffled(noise: float, seed: int) -> Sample:
    points, images = circle_map(500, noise=noise, seed=seed)
    return points, np.random.default_rng([1, seed]).permutation(images)


def _torn(noise: float, seed: int) -> Sample:
    points = circle_map(500, noise=noise, seed=seed)[0]
    angles = 1.5 * np.arctan2(points[:, 1], points[:, 0])
    return points, np.column_stack([np.cos(angles), np.sin(angles)])


def _shapeless(kind: str, seed: int) -> Sample:
    points = getattr(np.random.default_rng(seed), kind)(size=(500, 2))
    return points, points


def _mostly_confirmed(counts: Counter) -> bool:
    return counts["right, confirmed"] >= 95


def _seldom_false(counts: Counter) -> bool:
    right = counts["right, confirmed"] + counts["right, tentative"]
    return right >= 70 and right + counts["none"] >= 98


def _never_confirmed(counts: Counter) -> bool:
    return counts["false, confirmed"] == 0


def _mostly_none(counts: Counter) -> bool:
    return counts["none"] >= 95


TRIALS = [
    Trial("z², noise 0.1", partial(circle_map, 500), DOUBLING, _mostly_confirmed),
    Trial("Cat map, 2,000 points", partial(torus_map, 2000), CAT, _mostly_confirmed, period=1),
    Trial(
        "z², noise 0.2, 200 points", partial(circle_map, 200, noise=0.2), DOUBLING, _seldom_false
    ),
    Trial("z², noise 0.05, 1% wrong images", _wrong_images, DOUBLING, _mostly_confirmed),
    Trial("z², noise 0.05, 1% wrong images", _wrong_images, DOUBLING, _mostly_confirmed, 0.03),
    *(
        Trial(f"{name}, noise {noise}", partial(sample, noise), None, _never_confirmed, trim)
        for name, sample in (("Shuffled images", _shuffled), ("Angle times 1.5", _torn))
        for noise in (0.002, 0.1)
        for trim in (0, 0.03)
    ),
    Trial("Uniform square, identity", partial(_shapeless, "uniform"), None, _mostly_none),
    Trial("Gaussian blob, identity", partial(_shapeless, "normal"), None, _mostly_none),
]


def verdicts(section: Section) -> None:
    tallies = [Counter(_outcome(trial, seed) for seed in SEEDS) for trial in TRIALS]
    section.table(
        ["Input", "`trim`", *(outcome.capitalize() for outcome in OUTCOMES)],
        [
            [trial.name, trial.trim or "", *(counts[outcome] or "" for outcome in OUTCOMES)]
            for trial, counts in zip(TRIALS, tallies, strict=True)
        ],
    )
    for demand, fact in {
        _mostly_confirmed: "noise 0.1 and 1% of wrong images are right and confirmed 95 times",
        _seldom_false: "noise 0.2 is right at least 70 times, and false at most twice",
        _never_confirmed: "no false action is confirmed",
        _mostly_none: "a shapeless cloud has no action at least 95 times",
    }.items():
        asked = [counts for t, counts in zip(TRIALS, tallies, strict=True) if t.demand is demand]
        section.check(fact, all(map(demand, asked)))


def _outcome(trial: Trial, seed: int) -> str:
    action = ef.analyze(*trial.sample(seed=seed), trim=trial.trim, period=trial.period).action()
    if action is None:
        return "none"
    truth = "right" if action.charpoly == trial.charpoly else "false"
    return f"{truth}, {'confirmed' if action.confirmed else 'tentative'}"
