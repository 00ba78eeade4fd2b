"""The bound on the entropy against the true one, and on series that are not chaotic.

The seeds are not those on which the method was developed, nor those of the tests.
"""

from functools import cache
from pathlib import Path

import numpy as np

import eigenflow as ef
import known_entropies as known
from eigenflow.judge.coverings import find_chaos
from eigenflow.prepare.series.pairs import prepared_pairs
from section import Section

FIRST_SEED = 200_000
LASER = Path(__file__).resolve().parents[3] / "shared/data/survey/santa_fe_laser.npz"


def nats(series: np.ndarray) -> float:
    """What `analyze_series(series).entropy()` gives, without the search for loops."""
    found = find_chaos(prepared_pairs(series, (0, 1)), 0).coverings
    return 0.0 if found is None else found.nats


@cache
def known_map(family: str, value: float) -> tuple:
    if family == "tent":
        return known.tent(value), np.log(value)
    if family == "two humps":
        return known.two_humps(value), known.two_humps_entropy(value)
    return known.logistic(value), known.kneading_entropy(known.logistic(value))


def settles_in_bands(f, rng: np.random.Generator) -> bool:
    """Whether the orbit keeps to three or more separate stretches, as in a periodic window."""
    return np.count_nonzero(np.diff(np.sort(known.orbit(f, 4000, rng))) > 0.02) >= 2


def run(family: str, span: tuple, steps: int, noise: float, rng: np.random.Generator) -> tuple:
    """The bound, the truth, and whether it is a window. Every other run is seen through a bend."""
    f, true = known_map(family, round(rng.uniform(*span), 3 if family == "logistic" else 2))
    series = known.orbit(f, steps, rng)
    series = series + noise * (np.ptp(series) if steps == 100 else 1) * rng.normal(size=steps)
    if rng.random() < 0.5:
        series = np.exp(rng.uniform(-3, 3) * series)
    return nats(series), true, settles_in_bands(f, rng)


def maps(section: Section) -> None:
    section.page = "guides/chaos"
    cases = [
        ("logistic", (3.6, 3.999), 4000, 0, 0.03, 150),
        ("tent", (1.2, 1.99), 4000, 0, 0.03, 50),
        ("two humps", (3.7, 3.99), 4000, 0, 0.03, 50),
        ("logistic", (3.7, 3.999), 4000, 0.003, 0.1, 150),
        ("tent", (1.47, 1.99), 4000, 0.003, 0.1, 50),
        ("two humps", (3.7, 3.99), 4000, 0.003, 0.1, 50),
        ("logistic", (3.8, 3.999), 100, 0.01, None, 300),
        ("tent", (1.6, 1.99), 100, 0.01, None, 100),
        ("two humps", (3.7, 3.99), 100, 0.01, None, 100),
    ]
    rows, excess = [], []
    for index, (family, span, steps, noise, tolerance, count) in enumerate(cases):
        rngs = (np.random.default_rng([FIRST_SEED, index, seed]) for seed in range(count))
        found, true, window = np.transpose([run(family, span, steps, noise, g) for g in rngs])
        excess += list(found - true)
        found, true = found[window == 0], true[window == 0]
        near = (
            "" if tolerance is None else f"{np.sum(true - found <= tolerance)} within {tolerance}"
        )
        rows.append(
            (
                f"{family}, {span[0]} to {span[1]}",
                f"{steps:,}",
                "1% of the range" if steps == 100 else noise,
                len(found),
                np.count_nonzero(found),
                near,
                f"{np.median(true - found):.3f}",
            )
        )
    section.table(
        ("Map", "Steps", "Noise", "Runs", "Bounds", "Near the truth", "Median shortfall"), rows
    )
    windows = len(excess) - sum(row[3] for row in rows)
    section.say(f"The table leaves out {windows} runs that fell in periodic windows.")
    section.check(
        f"none of all {len(excess):,} bounds is over 0.005 above the truth "
        f"(the most is {max(excess):.4f})",
        max(excess) <= 0.005,
    )


def controls(section: Section) -> None:
    section.page = "guides/chaos"
    false, runs = {}, 155
    for index, (name, make) in enumerate(known.NO_CHAOS.items()):
        rngs = (np.random.default_rng([FIRST_SEED + 1, index, seed]) for seed in range(runs))
        false[name] = sum(nats(make(g.choice([100, 500, 4000]), g)) > 0 for g in rngs)
    section.say(f"{runs} runs of 100 to 4,000 steps for each of: {'; '.join(false)}.")
    count = sum(false.values())
    which = "".join(f"; {name}: {number}" for name, number in false.items() if number)
    section.check(f"{count} of these {runs * len(false):,} runs gave a bound{which}", count == 0)


def flows(section: Section) -> None:
    section.page = "guides/chaos"
    rng = np.random.default_rng(FIRST_SEED)
    lorenz, rossler = known.lorenz(seed=FIRST_SEED)[:, 2], known.rossler(seed=FIRST_SEED)[:, 0]
    series = {
        "Lorenz, z": lorenz,
        "Lorenz, z, with noise of 1%": known.noisy(lorenz, 0.01, rng),
        "Rössler, x": rossler,
        "Rössler, x, with noise of 1%": known.noisy(rossler, 0.01, rng),
    }
    if LASER.exists():
        with np.load(LASER) as file:
            series["The Santa Fe laser (Hübner, Abraham and Weiss)"] = file[file.files[0]]
    rows = []
    for name, values in series.items():
        result = ef.analyze_series(values, section="maxima")
        bound = result.entropy()
        returns = np.count_nonzero(result.images >= 0)
        rows.append((name, f"{returns:,}", "none" if bound is None else f"{bound.nats:.3f}"))
    section.table(("Series", "Returns", "Nats a return"), rows)
