"""How often measured samples get a right and confirmed answer, and controls get none."""

import time
import warnings
from collections import Counter
from functools import partial
from pathlib import Path

import numpy as np
from joblib import Parallel, delayed

import eigenflow as ef
from judge_controls import HARD, MAP_CONTROLS, SAMPLES, SERIES_CONTROLS, Run, run
from measured_records import DIODE, RECORD_CONTROLS, RECORDS
from measured_samples import BETWEEN, BETWEEN_CONTROLS, CONTROLS, OPEN, jump
from phases.peer import LANDMARKS, peer_name
from section import Section

KINDS = SAMPLES | HARD | MAP_CONTROLS | SERIES_CONTROLS
OUTCOMES = ("right, confirmed", "right, tentative", "none", "false, tentative", "false, confirmed")
FIRST_SEED = 3000  # the rules were made with lower ones
SEEDS = range(FIRST_SEED, FIRST_SEED + 520)
DATA = Path(__file__).resolve().parents[3] / "shared" / "data"
_PEER_COLUMNS = 3
_DEGREES = np.arange(-6, 7)


def samples(section: Section) -> None:
    tallies = _tallies(SAMPLES, SEEDS[:20])
    peers = [_peer_cell(name) for name in tallies]
    section.table(
        ["Kind", *map(str.capitalize, OUTCOMES), "DREiMac right"],
        [[name, *_cells(tallies[name]), peer] for name, peer in zip(tallies, peers, strict=True)],
    )
    section.say(f"The peer is {peer_name()}, on at most {_PEER_COLUMNS} principal components.")
    least = min(counts["right, confirmed"] for counts in tallies.values())
    section.check("each kind is right and confirmed at least 18 times", least >= 18)
    _check_none_false(section, tallies)


def harder(section: Section) -> None:
    tallies = _tallies(HARD, SEEDS[:10])
    section.table(["Kinds", *map(str.capitalize, OUTCOMES)], _grouped(tallies))
    _check_none_false(section, tallies)


def controls(section: Section) -> None:
    tallies = _tallies(MAP_CONTROLS, SEEDS[:30]) | _tallies(SERIES_CONTROLS, SEEDS)
    section.table(
        ["Controls", "None", "Tentative", "Confirmed"],
        [[names, *cells[2:]] for names, *cells in _grouped(tallies)],
    )
    total = sum(tallies.values(), Counter())
    section.say(f"Confirmed: {total['false, confirmed']} of {total.total():,} runs.")


def jumps(section: Section) -> None:
    noises, factors = (0.05, 0.1, 0.2, 0.3), (1.2, 1.3, 1.4, 1.5, 2.3, 2.4, 2.5, 3.5)
    with Parallel(n_jobs=-1) as parallel:
        counts = [
            [
                sum(parallel(delayed(_passes)(factor, noise, seed) for seed in SEEDS[:5]))
                for noise in noises
            ]
            for factor in factors
        ]
    section.table(
        ["Angle times", "Jump, in turns", *(f"Noise {noise}" for noise in noises)],
        [[factor, f"{factor % 1:.1f}", *row] for factor, row in zip(factors, counts, strict=True)],
    )
    section.say(f"Confirmed: {np.sum(counts)} of {5 * np.size(counts)} runs.")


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
    _seconds("uneven", FIRST_SEED)  # loads the libraries
    groups = {"With an answer": OPEN | BETWEEN, "Controls": CONTROLS | BETWEEN_CONTROLS}
    taken = {
        group: sorted((_seconds(name, seed), name) for name in names for seed in SEEDS[:3])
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
    section.name_machine()


def _tallies(names: dict, seeds: range) -> dict[str, Counter]:
    tallies = {}
    with Parallel(n_jobs=-1) as parallel:
        for name in names:
            tallies[name] = Counter(parallel(delayed(_run)(name, seed) for seed in seeds))
            print(name, dict(tallies[name]), flush=True)
    return tallies


def _run(name: str, seed: int) -> str:
    return KINDS[name](seed).outcome


def _passes(factor: float, noise: float, seed: int) -> bool:
    make = partial(jump, n=2000, noise=noise, factor=factor)
    return run(ef.analyze, make, seed).outcome == OUTCOMES[-1]


def _seconds(name: str, seed: int) -> float:
    """With the making of the sample, which is brief."""
    start = time.perf_counter()
    str(KINDS[name](seed).result)
    return time.perf_counter() - start


def _of_record(analyse, right: tuple | int | None) -> list[str]:
    with warnings.catch_warnings(action="ignore", category=ef.DataWarning):
        action = (result := analyse(DATA)).action()
    degree = "no map" if right is None else -right[1] if isinstance(right, tuple) else right
    share = "" if action is None or action.agreement is None else f"{action.agreement:.1%}"
    return [degree, Run(result, right).outcome, share]


def _cells(counts: Counter) -> list[int | str]:
    return [counts[outcome] or "" for outcome in OUTCOMES]


def _grouped(tallies: dict[str, Counter]) -> list[list]:
    """Kinds with the same outcomes share a row."""
    names: dict[tuple, list[str]] = {}
    for name, counts in tallies.items():
        names.setdefault(tuple(_cells(counts)), []).append(name)
    return [["; ".join(each), *cells] for cells, each in names.items()]


def _check_none_false(section: Section, tallies: dict[str, Counter]) -> None:
    false = sum(counts["false, confirmed"] for counts in tallies.values())
    section.check("no false action, nor a part of the true one, is confirmed", not false)


def _peer_cell(name: str) -> str:
    """Empty unless the answer is the degree of one loop."""
    samples = [(OPEN | BETWEEN)[name](np.random.default_rng(seed)) for seed in SEEDS[:5]]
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
    from sklearn.decomposition import PCA

    if points.shape[1] > _PEER_COLUMNS:
        points = PCA(_PEER_COLUMNS, random_state=0).fit_transform(points)
    try:
        with warnings.catch_warnings(action="ignore"):
            found = CircularCoords(points, n_landmarks=min(LANDMARKS, len(points)))
            return found.get_coordinates(standard_range=False)
    except Exception:  # it raises plain exceptions where it finds no loop
        return np.full(len(points), np.nan)
