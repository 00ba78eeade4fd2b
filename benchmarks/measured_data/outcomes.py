"""How often measured samples get a right and confirmed answer, and controls get none."""

import time
import warnings
from collections import Counter
from pathlib import Path

import numpy as np
from joblib import Parallel, delayed

import eigenflow as ef
from harder_samples import HARDER, MORE_BETWEEN_CONTROLS, MORE_CONTROLS
from measured_records import DIODE, RECORD_CONTROLS, RECORDS, is_right
from measured_samples import BETWEEN, BETWEEN_CONTROLS, CONTROLS, OPEN, jump
from phases.peer import LANDMARKS, peer_name
from section import Section

TWO_SPACES = BETWEEN | BETWEEN_CONTROLS | MORE_BETWEEN_CONTROLS
ALL_CONTROLS = CONTROLS | BETWEEN_CONTROLS | MORE_CONTROLS | MORE_BETWEEN_CONTROLS
KINDS = OPEN | HARDER | BETWEEN | ALL_CONTROLS
OUTCOMES = ("right, confirmed", "right, tentative", "none", "false, tentative", "false, confirmed")
SEEDS, CONTROL_SEEDS, PEER_SEEDS, TIMED_SEEDS = range(20), range(70), range(5), range(3)
DATA = Path(__file__).resolve().parents[3] / "shared" / "data"
_DEGREES = np.arange(-6, 7)


def samples(section: Section) -> None:
    tallies = _tallies(OPEN | BETWEEN, SEEDS)
    peers = [_peer_cell(name) for name in tallies]
    section.table(
        ["Kind", *map(str.capitalize, OUTCOMES), "DREiMac right"],
        [[name, *_cells(tallies[name]), peer] for name, peer in zip(tallies, peers, strict=True)],
    )
    section.say(f"The peer is {peer_name()}.")
    least = min(counts["right, confirmed"] for counts in tallies.values())
    section.check("each kind is right and confirmed at least 18 times", least >= 18)
    _check_none_false(section, tallies)


def harder(section: Section) -> None:
    tallies = _tallies(HARDER, SEEDS[:10])
    _outcome_table(section, tallies)
    _check_none_false(section, tallies)


def controls(section: Section) -> None:
    tallies = _tallies(ALL_CONTROLS, CONTROL_SEEDS)
    section.table(
        ["Control", "None", "Tentative", "Confirmed"],
        [[name, *_cells(counts)[2:]] for name, counts in tallies.items()],
    )
    total = sum(tallies.values(), Counter())
    section.check(f"none of {total.total():,} runs is confirmed", not total["false, confirmed"])


def jumps(section: Section) -> None:
    noises, factors = (0.05, 0.1, 0.2, 0.3), (1.2, 1.3, 1.4, 1.5, 2.3, 2.4, 2.5, 3.5)
    with Parallel(n_jobs=-1) as parallel:
        counts = [
            [
                sum(parallel(delayed(_passes)(factor, noise, seed) for seed in PEER_SEEDS))
                for noise in noises
            ]
            for factor in factors
        ]
    section.table(
        ["Angle times", "Jump, in turns", *(f"Noise {noise}" for noise in noises)],
        [[factor, f"{factor % 1:.1f}", *row] for factor, row in zip(factors, counts, strict=True)],
    )


def records(section: Section) -> None:
    if not DATA.is_dir():
        raise SystemExit(f"Put the public records of docs/gallery.md in {DATA}.")
    found = {name: _of_record(*each) for name, each in (RECORDS | DIODE | RECORD_CONTROLS).items()}
    section.table(
        ["Record", "True degree", "Outcome", "Agreement"], [[k, *v] for k, v in found.items()]
    )
    outcomes = {name: row[1] for name, row in found.items()}
    right = [outcomes[name] == OUTCOMES[0] for name in RECORDS]
    section.check("at least 7 of the first 8 are right and confirmed", sum(right) >= 7)
    section.check("so are all 7 of the circuit", all(outcomes[k] == OUTCOMES[0] for k in DIODE))
    section.check("nothing false is confirmed", OUTCOMES[-1] not in outcomes.values())


def times(section: Section) -> None:
    _seconds("uneven", 0)  # loads the libraries
    groups = {"With an answer": OPEN | BETWEEN, "Controls": CONTROLS | BETWEEN_CONTROLS}
    taken = {
        group: sorted((_seconds(name, seed), name) for name in names for seed in TIMED_SEEDS)
        for group, names in groups.items()
    }
    medians = {group: runs[len(runs) // 2][0] for group, runs in taken.items()}
    section.table(
        ["Samples", "Runs", "Median, s", "Longest, s", "The slowest kind"],
        [
            [group, len(runs), f"{medians[group]:.2f}", f"{runs[-1][0]:.2f}", runs[-1][1]]
            for group, runs in taken.items()
        ],
    )
    section.name_machine(threads="")
    section.check("the medians are at most 1 s", max(medians.values()) <= 1)
    section.check("no run takes more than 5 s", max(runs[-1][0] for runs in taken.values()) <= 5)


def _tallies(names: dict, seeds: range) -> dict[str, Counter]:
    tallies = {}
    with Parallel(n_jobs=-1) as parallel:
        for name in names:
            tallies[name] = Counter(parallel(delayed(_run)(name, seed) for seed in seeds))
            print(name, dict(tallies[name]), flush=True)
    return tallies


def _result(name: str, sample: tuple, **options: int) -> ef.Analysis | ef.InducedMap:
    points, images, keywords, _ = sample
    analyse = ef.induced_map if name in TWO_SPACES else ef.analyze
    with warnings.catch_warnings(action="ignore", category=ef.DataWarning):
        return analyse(points, images, **keywords, **options)


def _run(name: str, seed: int) -> str:
    sample = KINDS[name](np.random.default_rng(seed))
    return _outcome(_result(name, sample, n_jobs=1).action(), sample[-1])


def _passes(factor: float, noise: float, seed: int) -> bool:
    action = _result("", jump(np.random.default_rng(seed), 2000, noise, factor), n_jobs=1).action()
    return action is not None and action.confirmed


def _seconds(name: str, seed: int) -> float:
    sample, start = KINDS[name](np.random.default_rng(seed)), time.perf_counter()
    str(_result(name, sample))
    return time.perf_counter() - start


def _outcome(action: ef.Action | None, right: tuple | int | None) -> str:
    if action is None:
        return "none"
    truth = "right" if is_right(action, right) else "false"
    return f"{truth}, {'confirmed' if action.confirmed else 'tentative'}"


def _of_record(analyse, right: tuple | int | None) -> list[str]:
    with warnings.catch_warnings(action="ignore", category=ef.DataWarning):
        action = analyse(DATA).action()
    degree = "no map" if right is None else -right[1] if isinstance(right, tuple) else right
    share = "" if action is None or action.agreement is None else f"{action.agreement:.1%}"
    return [degree, _outcome(action, right), share]


def _cells(counts: Counter) -> list[int | str]:
    return [counts[outcome] or "" for outcome in OUTCOMES]


def _outcome_table(section: Section, tallies: dict[str, Counter]) -> None:
    section.table(
        ["Kind", *map(str.capitalize, OUTCOMES)],
        [[name, *_cells(counts)] for name, counts in tallies.items()],
    )


def _check_none_false(section: Section, tallies: dict[str, Counter]) -> None:
    false = sum(counts["false, confirmed"] for counts in tallies.values())
    section.check("no false action, nor a part of the true one, is confirmed", not false)


def _peer_cell(name: str) -> str:
    """Empty unless the answer is the degree of one loop."""
    samples = [KINDS[name](np.random.default_rng(seed)) for seed in PEER_SEEDS]
    _, _, keywords, right = samples[0]
    if "dims" in keywords or (isinstance(right, tuple) and len(right) > 2):
        return ""
    return f"{sum(map(_peer_is_right, samples))} of {len(samples)}"


def _peer_is_right(sample: tuple) -> bool:
    """One circular coordinate on each side, and the degree that fits best."""
    points, images, keywords, right = sample
    if isinstance(right, tuple):
        source, target = np.split(_peer_angles(np.vstack([points, images])), 2)
    else:
        period = keywords.get("source_period")
        source = _peer_angles(points) if period is None else 2 * np.pi * points / period
        target = _peer_angles(images)
    fits = np.abs(np.exp(1j * (target - _DEGREES[:, None] * source)).mean(axis=1))
    if not np.isfinite(fits).all():
        return False
    degree = _DEGREES[fits.argmax()]
    return bool(degree == -right[1] if isinstance(right, tuple) else abs(degree) == right)


def _peer_angles(points: np.ndarray) -> np.ndarray:
    from dreimac import CircularCoords

    try:
        with warnings.catch_warnings(action="ignore"):
            found = CircularCoords(points, n_landmarks=min(LANDMARKS, len(points)))
            return found.get_coordinates(standard_range=False)
    except Exception:  # it raises plain exceptions where it finds no loop
        return np.full(len(points), np.nan)
