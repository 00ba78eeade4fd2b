"""What is said of series whose rhythm is known, and of those that have none."""

import sys
import warnings
from collections import Counter
from collections.abc import Callable

import numpy as np
from joblib import Parallel, delayed

import eigenflow as ef
from known_entropies import lorenz
from rhythm_samples import NO_RHYTHM, RHYTHMS, closeness, limit_cycle, mean_period, resonance
from section import Section
from series.peers import SHARED, periodogram_peak, short_finder

FIRST_SEED = 60_000  # none from here on was in view when the rules were set
SEEDS = 20
CONTROLS = 150  # of each kind
RESONANCES = 100  # for each cell
TURNS = (10, 20, 40, 160)


def _generators(count: int):
    return map(np.random.default_rng, range(FIRST_SEED, FIRST_SEED + count))


def _analysed(values: np.ndarray) -> tuple[float, np.ndarray, bool] | None:
    """The period, the phase, and whether one loop is confirmed."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ef.DataWarning)
        result = ef.analyze_series(values, n_jobs=1)
    action, periods = result.action(), result.to_dict()["period"]
    is_confirmed = bool(action and action.confirmed)
    if not is_confirmed and not any(periods or ()):
        return None
    if len(periods or ()) != 1 or not periods[0]:
        return np.nan, np.zeros(len(values)), is_confirmed
    return periods[0], result.phases().timed[:, 0], is_confirmed


def kinds(section: Section) -> None:
    def is_right(name: str, rng: np.random.Generator) -> bool:
        values, phase = RHYTHMS[name](rng)
        period, timed, is_confirmed = _analysed(values) or (np.nan, phase, False)
        is_true = abs(period / mean_period(phase) - 1) < 0.02 and closeness(timed, phase) > 0.9
        return is_true and (is_confirmed or name == "five turns")

    names: dict[int, list[str]] = {}
    for name in RHYTHMS:
        names.setdefault(sum(is_right(name, rng) for rng in _generators(SEEDS)), []).append(name)
    rows = [["; ".join(names[count]), count] for count in sorted(names, reverse=True)]
    section.table(["Simulated rhythm", f"Right, of {SEEDS}"], rows)
    section.check("each kind is right at least 18 times", min(names) >= 18)


def flows(section: Section) -> None:
    def loops(samples: int, step: float, seed: int) -> int:
        action = ef.analyze_series(lorenz(samples, step, seed)[:, 0], n_jobs=1).action()
        return len(action.matrix) if action and action.confirmed else 0

    sizes, seeds = (
        ((5000, 0.02), (10_000, 0.01), (10_000, 0.02)),
        range(FIRST_SEED, FIRST_SEED + SEEDS),
    )
    counts = Parallel(n_jobs=-1)(delayed(loops)(*size, seed) for size in sizes for seed in seeds)
    false = sum(count not in (0, 2) for count in counts)
    section.say(
        f"Of {len(counts)} runs of Lorenz's x, for 100 or 200 units of time, {counts.count(2)} get "
        f"two loops, {counts.count(0)} nothing confirmed, and {false} a false count."
    )


def _answers(make: Callable, count: int) -> list[tuple[float, bool]]:
    """The period and the verdict of those runs that get either."""
    found = Parallel(n_jobs=-1)(delayed(_analysed)(make(rng)) for rng in _generators(count))
    return [(period, is_confirmed) for period, _, is_confirmed in filter(None, found)]


def controls(section: Section) -> None:
    answers = [each for make in NO_RHYTHM.values() for each in _answers(make, CONTROLS)]
    runs, confirmed = CONTROLS * len(NO_RHYTHM), sum(is_sure for _, is_sure in answers)
    section.say(
        f"Of {runs:,} runs of {len(NO_RHYTHM)} kinds of noise and random events, {confirmed} are "
        f"confirmed, and {len(answers)} get a period."
    )
    section.check("none is confirmed", not confirmed)
    section.check("at most 1 in 100 is given a period", 100 * len(answers) <= runs)


def resonances(section: Section) -> None:
    def cell(make: Callable, period: float) -> tuple[int, int]:
        found = _answers(make, RESONANCES)
        return sum(sure for _, sure in found), sum(abs(p / period - 1) < 0.1 for p, _ in found)

    rows, most = [], 0
    for memory, period in ((1, 50), (2, 12), (4, 30), (10, 20)):
        damping = 1 - 1 / (memory * period)
        cells = [
            cell(lambda r, n=n * period, p=period, d=damping: resonance(r, n, p, d), period)
            for n in TURNS
        ]
        most = max(
            [most, *(loops for (loops, _), n in zip(cells, TURNS, strict=True) if n >= 3 * memory)]
        )
        rows.append([f"Resonator, memory {memory}", *("{}; {}".format(*each) for each in cells)])
    for noise in (0.15, 0.3):
        cells = [cell(lambda r, n=n, noise=noise: limit_cycle(r, n, noise), 30) for n in TURNS]
        rows.append([f"Limit cycle, noise {noise}", *("{}; {}".format(*each) for each in cells)])
    section.table(
        [f"Of {RESONANCES}: loops; periods right to 10%", *(f"{n} turns" for n in TURNS)], rows
    )
    section.check("a resonator of three memories or more is a loop at most once in 100", most <= 1)


def sealed(section: Section) -> None:
    from series.sealed import SEALED
    from series.sealed_later import SEALED_LATER

    _real_series(section, "Not tuned on", SEALED_LATER)
    _real_series(section, "In view", SEALED)


def _real_series(section: Section, title: str, records: dict) -> None:
    def plain(values: np.ndarray):
        return (found := periodogram_peak(values)) and (*found, True)

    ways = {
        "eigenflow": _analysed,
        "Periodogram and Hilbert phase": plain,
        "A finder of 90 lines": short_finder,
    }
    rows = []
    for way, find in ways.items():
        outcomes = {}
        for name, record in records.items():
            values = record.load()
            outcomes[name] = _outcome(find(values), record.answer(values))
        counts = Counter(outcomes.values())
        rest = "; ".join(
            f"{name} ({each})" for name, each in outcomes.items() if "right" not in each
        )
        rows.append([way, counts["right"], counts["rightly none"], counts["wrong"], rest])
    with_rhythm = sum(record.turns is not None for record in records.values())
    headings = [f"Right, of {with_rhythm}", f"Rightly none, of {len(records) - with_rhythm}"]
    section.table([title, *headings, "Wrong", "Not right"], rows)


def _outcome(found, answer) -> str:
    if found is None or answer is None:
        return "missed" if answer else "wrong" if found else "rightly none"
    (period, phase, is_sure), (true_period, true_phase) = found, answer
    if not abs(period / true_period - 1) < 0.05:
        return "wrong"
    if max(closeness(sign * phase, true_phase) for sign in (1, -1)) < 0.8:
        return "poor phase"
    return "right" if is_sure else "tentative"


def survey(section: Section) -> None:
    sys.path.append(str(SHARED))
    from survey import judge, tasks

    found = {name: judge(task)[0] for name, task in tasks().items()}
    controls = [name for name, task in tasks().items() if task["want"] is None]
    right = [name for name, outcome in found.items() if outcome == "right"]
    rest = ", ".join(f"{name} ({found[name]})" for name in found if name not in right)
    section.say(
        f"Of the public records that the rules were developed on, {len({*right} - {*controls})} of "
        f"{len(found) - len(controls)} get the true verdict, period and phases, and "
        f"{len({*right} & {*controls})} of {len(controls)} controls get none."
        + f" The rest: {rest}."
        * bool(rest)
    )
    section.check("none is wrong", "WRONG" not in found.values())
