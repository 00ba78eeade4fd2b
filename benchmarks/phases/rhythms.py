"""Rotation numbers, periods and ratios, against those that are known."""

from pathlib import Path

import numpy as np

import eigenflow as ef
import measured_records
from known_phases import arnold, arnold_orbit, oscillators, rotation_number, seen, turns_apart
from measured_samples import blur, ring
from section import Section

STEPS = 4000
KICKS = 0.03
MAPS = {
    "free": (0.382, 0.5),
    "free, strongly bent": (0.618, 0.9),
    "locked at 1/3": (0.35, 0.95),
    "locked at 2/5": (0.41, 0.95),
}
RATIOS = [(1, 1), (2, 1), (3, 2)]
# By what share the frequency wanders, and over how many rows.
WANDERS = [(0.1, 100), (0.2, 20), (0.05, 50), (0.1, 200)]
LOCKED, UNLOCKED = 12, 200
DATA = Path(__file__).resolve().parents[3] / "shared" / "data"


def rhythms(section: Section) -> None:
    rng = np.random.default_rng(0)
    _rotations(section, rng)
    _periods(section)
    _ratios(section, rng)


def _rotations(section: Section, rng: np.random.Generator) -> None:
    rows, errors = [], []
    for name, parameters in MAPS.items():
        true, starts = rotation_number(*parameters), rng.random(STEPS)
        pairs = ef.analyze(seen(rng, starts), seen(rng, arnold(starts, *parameters)))
        orbit = arnold_orbit(rng, STEPS, *parameters, KICKS)
        series = ef.analyze_series(seen(rng, orbit))
        own = [_error(pairs, true), _error(series, np.diff(orbit).mean())]
        rows.append([name, *parameters, f"{true:.4f}", *(f"{error:.5f}" for error in own)])
        errors += own
    section.table(
        ["Arnold's map", "Ω", "K", "Rotation number", "Error from pairs", "Error from an orbit"],
        rows,
    )
    section.check("every rotation is right to 0.001", max(errors) <= 0.001)


def _error(result: ef.Analysis, true: float) -> float:
    found = result.phases()
    is_given = found is not None and found.rotation is not None
    return turns_apart(found.rotation[0], true) if is_given else np.inf


def _periods(section: Section) -> None:
    weeks = ef.analyze_series(ef.datasets.mauna_loa(), fill=True, detrend=52).to_dict()["period"]
    found = {"Carbon dioxide at Mauna Loa, in days": (365.25, 7 * weeks[0])}
    if DATA.is_dir():
        hours = measured_records.tide(DATA).to_dict()["period"]
        found["Sea level against the lunar hour, in hours"] = 12.42, hours[1]
    section.table(
        ["Record", "True period", "Found"],
        [[name, true, f"{period:.2f}"] for name, (true, period) in found.items()],
    )
    errors = [abs(period / true - 1) for true, period in found.values()]
    section.check("every period is right to 1%", max(errors) <= 0.01)


def _ratios(section: Section, rng: np.random.Generator) -> None:
    def ratio_of(trial: int, ratio: tuple[int, int], is_locked: bool) -> tuple[int, int] | None:
        spread, memory = WANDERS[trial % len(WANDERS)]
        angles = oscillators(rng, ratio, is_locked, STEPS, spread=spread, memory=memory)
        sides = (blur(rng, ring(each), 0.05) for each in angles)
        # Condensing would only look, at length, for a map that there is not.
        return ef.induced_map(*sides, denoise=False, n_jobs=1).phases().ratio

    rows, missed, false = [], 0, 0
    for place, ratio in enumerate(RATIOS):
        locked = [ratio_of(trial, ratio, True) for trial in range(LOCKED)]
        free = [ratio_of(trial, ratio, False) for trial in range(place, UNLOCKED, len(RATIOS))]
        right, claimed = locked.count(ratio), len(free) - free.count(None)
        rows.append(["{}:{}".format(*ratio), f"{right} of {LOCKED}", f"{claimed} of {len(free)}"])
        missed, false = missed + LOCKED - right, false + claimed
    section.table(
        ["Frequencies", "Locked, and given that ratio", "Not locked, but given a ratio"], rows
    )
    section.check("every locked pair is given its ratio", not missed)
    section.check(f"at most 2 of {UNLOCKED} unlocked pairs are given one", false <= 2)
