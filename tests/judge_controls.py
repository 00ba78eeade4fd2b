"""Every simulated sample as a run with its truth, and for each rule of the judge a control."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.ndimage import gaussian_filter1d
from scipy.signal import lfilter

import eigenflow as ef
from eigenflow.result import findings_of
from harder_samples import HARDER, MORE_BETWEEN_CONTROLS, MORE_CONTROLS
from judge_samples import CONTINUOUS, crumpled, quick_turn, sparse_cells, turning_object, with_chord
from measured_records import is_right
from measured_samples import (
    BETWEEN,
    BETWEEN_CONTROLS,
    CONTROLS,
    OPEN,
    TURN,
    blur,
    clifford,
    jump,
    lifted,
    loop,
    on_torus,
    ring,
    spoiled,
    still,
)
from rhythm_samples import spikes

ANGLE = {"source_period": TURN}


@dataclass(frozen=True)
class Run:
    """`right` is as in `measured_samples`."""

    result: ef.Analysis | ef.InducedMap
    right: tuple | int | None

    @property
    def outcome(self) -> str:
        if (action := self.result.action()) is None:
            return "none"
        truth = "right" if is_right(action, self.right) else "false"
        return f"{truth}, {'confirmed' if action.confirmed else 'tentative'}"

    @property
    def reason(self) -> str | None:
        doubt = findings_of(self.result).doubt
        return doubt and doubt.reason.value


def run(entry: Callable, make: Callable, seed: int) -> Run:
    *arguments, keywords, right = make(np.random.default_rng(seed))
    with warnings.catch_warnings(action="ignore", category=ef.DataWarning):
        return Run(entry(*arguments, n_jobs=1, **keywords), right)


def runs(entry: Callable, makers: dict) -> dict[str, Callable[[int], Run]]:
    return {name: partial(run, entry, make) for name, make in makers.items()}


def smoothed_noise(rng, rows=600, width=50):
    return gaussian_filter1d(rng.normal(size=rows), width)


def dropout(rng):
    """Noise round 500 that drops to 0 once."""
    start = rng.integers(300, 2300)
    level = np.interp(np.arange(3000) - start, [0, 15, 400, 415], [1, 0, 0, 1])
    return level * rng.normal(500, 10, 3000)


def as_pairs(series, delays):
    vectors = ef.delay_embed(series, delays)
    return vectors[:-1], vectors[1:], {}, None


def _torus_in_20(rng, rows, noise, matrix, radius):
    basis = np.linalg.qr(rng.normal(size=(20, 4)))[0].T * np.c_[[1, 1, radius, radius]]
    return on_torus(rng, rows, matrix, lambda u: clifford(u) @ basis, noise)


def _slip(rng):
    """Two rhythms in step, but for one turn that is lost over a fifth of the recording."""
    time = np.linspace(0, 1, 6000)
    phases = 60 * TURN * time, TURN * (60 * time + np.clip(5 * time - 2, 0, 1))
    return *(blur(rng, ring(each), 0.1) for each in phases), {}, None


def _resting(rng):
    """The target mostly rests, and goes round its loop on rows that the source does not tell."""
    angles = rng.uniform(0, TURN, 3000)
    images = ring(rng.vonmises(0, 2.5, 3000) + 0.9 * np.sin(angles))
    return blur(rng, ring(angles), 0.05), blur(rng, images, 0.03), {}, None


def _wound_twice(rng):
    """The leading four components go round twice."""
    angles = rng.uniform(0, TURN, 1000)
    waves = [size * ring(k * angles) for k, size in ((2, 1.5), (4, 1), (1, 0.7), (3, 0))]
    return angles, blur(rng, np.hstack(waves), 0.05), ANGLE, 1


def _lifted_eight(rng):
    angles = rng.uniform(0, TURN, 1000)
    waves = [size * np.sin(k * angles) for k, size in ((1, 1.5), (2, 1), (3, 0.6), (4, 0.5))]
    return angles, blur(rng, np.c_[*waves, 0.4 * np.cos(angles), 0 * angles], 0.05), ANGLE, 1


def _self(points, right=None, **keywords):
    return points, points, keywords, right


SAMPLES = runs(ef.analyze, OPEN) | runs(ef.induced_map, BETWEEN)
HARD = runs(ef.analyze, HARDER | CONTINUOUS) | runs(
    ef.induced_map,
    {
        "a turning box": lambda r: (*turning_object(r), ANGLE, 1),
        "a crumpled loop": lambda r: (*crumpled(r), ANGLE, 1),
        "sparse cells in time": lambda r: (*sparse_cells(r), ANGLE, 1),
    },
)
MAP_CONTROLS = runs(ef.analyze, CONTROLS | MORE_CONTROLS) | runs(
    ef.induced_map, BETWEEN_CONTROLS | MORE_BETWEEN_CONTROLS
)
SERIES_CONTROLS = (
    runs(
        ef.analyze_series,
        {
            "smoothed noise": lambda r: (smoothed_noise(r), {}, None),
            "smoothed noise, delays 0,60": lambda r: (smoothed_noise(r), {"delays": (0, 60)}, None),
            "smoothed noise, delays 0,40,80": lambda r: (
                smoothed_noise(r),
                {"delays": (0, 40, 80)},
                None,
            ),
            "smoothed noise of ten turns, delays 0,20": lambda r: (
                smoothed_noise(r, 1000, 12),
                {"delays": (0, 20)},
                None,
            ),
            "red noise, delays 0,10": lambda r: (
                lfilter([1], [1, -0.97], r.normal(size=500)),
                {"delays": (0, 10)},
                None,
            ),
            "one dropout": lambda r: (dropout(r), {}, None),
        },
    )
    | runs(ef.analyze, {"smoothed noise, as pairs": lambda r: as_pairs(smoothed_noise(r), (0, 60))})
    | runs(
        ef.compare_series,
        {"two smoothed noises": lambda r: (smoothed_noise(r), smoothed_noise(r), {}, None)},
    )
)


@dataclass(frozen=True)
class Rule:
    function: str  # in eigenflow
    without: object  # what it gives if the rule is taken out
    control: str
    run: Callable[[int], Run]

    @property
    def patch(self) -> tuple[str, Callable]:
        return f"eigenflow.{self.function}", lambda *_: self.without


def _rule(function, without, control, make, entry=ef.analyze):
    return Rule(function, without, control, partial(run, entry, make))


_NO_ROWS = np.empty(0, dtype=np.int64)
RULES = {
    "The rows keep out of the hole": _rule(
        "judge.holes.are_empty", True, "a disc", CONTROLS["disc"]
    ),
    "The loop closes with no gap": _rule(
        "judge.holes.has_gap",
        False,
        "86% of a circle, in 8 columns",
        lambda r: still(r, lifted(r, 8)(r.uniform(0, 0.86 * TURN, 1500))),
    ),
    "No rim is as thin as the hole": _rule(
        "judge.holes.has_thin_rim",
        False,
        "a ring with ten rows across it",
        lambda r: _self(with_chord(r), (1, -1)),
    ),
    "No further hole is left out": _rule(
        "judge.holes.has_further_hole",
        False,
        "torus in 3, noise 0.25",
        HARDER["torus in 3, noise 0.25"],
    ),
    "A path comes back often, or closely": _rule(
        "judge.passes.chance_of_passes",
        0.0,
        "smoothed noise, as pairs",
        lambda r: as_pairs(smoothed_noise(r), (0, 60)),
    ),
    "A signal does not rest on its loop": _rule(
        "judge.passes.rests",
        False,
        "spikes at random times",
        lambda r: (spikes(r), {}, None),
        ef.analyze_series,
    ),
    "Most images follow": _rule(
        "judge.following.doubt_of_following",
        None,
        "60% of the images wrong",
        lambda r: (*spoiled(r, loop(r, 3000, 0.05, 1), wrong=0.6)[:3], None),
    ),
    "They follow throughout": _rule(
        "judge.following.drifts", False, "two rhythms that slip once", _slip, ef.induced_map
    ),
    "A target's loop is gone round": _rule(
        "judge.following.passes_over", False, "a target that mostly rests", _resting, ef.induced_map
    ),
    "No rows leave the map together": _rule(
        "judge.wholeness.leaving_together",
        _NO_ROWS,
        "a turn that 40 rows of 50,000 see",
        lambda r: quick_turn(r, 50_000, 40),
    ),
    "The graph has no gap": _rule(
        "judge.steps._gap_in",
        _NO_ROWS,
        "angle times 1.2, noise 0.05",
        lambda r: jump(r, 2000, 0.05, 1.2),
    ),
    "Nor a step as sharp as the noise": _rule(
        "judge.steps._blurred_step",
        _NO_ROWS,
        "angle times 2.4, noise 0.3",
        lambda r: jump(r, 2000, 0.3, 2.4),
    ),
    "A projection merges no strands": _rule(
        "proposals.shapes.merges", False, "a strong second harmonic", _wound_twice, ef.induced_map
    ),
    "Nor closes a loop over a crossing": _rule(
        "proposals.shapes.crosses",
        False,
        "an eight whose crossing the fifth component lifts",
        _lifted_eight,
        ef.induced_map,
    ),
    "Nor flattens a loop": _rule(
        "pipeline.surveys.is_flattened",
        False,
        "a torus of 250 rows in 20 columns",
        lambda r: _torus_in_20(r, 250, 0.15, [[1, 0], [0, -1]], 0.9),
    ),
    "A graph shows one loop at most": _rule(
        "pipeline.surveys._may_be_a_wrong_tie",
        False,
        "a turning box",
        lambda r: (*turning_object(r), ANGLE, 1),
        ef.induced_map,
    ),
    "Only a sharper view dismisses a jump": _rule(
        "pipeline.search._may_overrule",
        True,
        "angle times 1.3, noise 0.25, in 10 columns",
        lambda r: (*loop(r, 2000, 0.25, 1.3, lifted(r, 10))[:3], None),
    ),
}
