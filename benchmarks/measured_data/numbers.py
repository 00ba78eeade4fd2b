"""What becomes of the verdicts when any one number in the source is 0.7 or 1.4 times as large.

Every literal counts, named or not, but for 0, 1, 2 and a half in formulas, and guards against
rounding. Each is scaled as its module is imported, so that what follows from it is scaled too.
"""

import ast
import csv
import sys
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from importlib import import_module
from importlib.machinery import SourceFileLoader
from pathlib import Path
from unittest.mock import patch

import numpy as np
from joblib import Parallel, delayed

import eigenflow
from section import Section

FACTORS = (0.7, 1.4)
SEED = 1000
ROOT = Path(eigenflow.__file__).parent
TABLE = Path(__file__).with_suffix(".csv")
_CHAOS = ["chaos/*.py", "judge/coverings.py", "judge/one_curve.py"]
_RHYTHMS = ["proposals/rhythm/*.py", "judge/rhythms.py", "judge/repeats.py", "judge/*in_time.py"]
_MAPS = ["judge/*.py", "proposals/*.py", "pipeline/*.py", "algebra/significance.py"]
# A file belongs to the first part that names it.
PARTS = {
    "Chaos": _CHAOS,
    "Rhythms": _RHYTHMS,
    "Maps": [*_MAPS, "sample/centres.py", "sample/smoothing.py"],
}
_IMPORT_EIGENFLOW = ("eigenflow", "judge_controls", "measured_records", "rhythm_rules")


@dataclass(frozen=True)
class Number:
    file: str
    name: str  # of the constant or the function in which it stands
    place: tuple[int, int]
    value: float


def numbers(section: Section) -> None:
    seen, rows, summary, hanging = set(), [], [], []
    for part, patterns in PARTS.items():
        files = sorted({path for each in patterns for path in ROOT.glob(each)} - seen)
        seen.update(files)
        found = [number for path in files for number in _numbers_in(path)]
        tasks = [(None, 1.0), *((number, factor) for number in found for factor in FACTORS)]
        usual, *varied = Parallel(n_jobs=-1)(delayed(_outcomes)(part, *each) for each in tasks)
        changes = [_changes(usual, each) for each in varied]
        own = list(zip(found, changes[::2], changes[1::2], strict=True))
        rows += [[n.file, n.name, n.value, low or "same", high or "same"] for n, low, high in own]
        changing = [each for each in own if any(each[1:])]
        hanging += [
            [f"`{n.name}` {n.value:g}", *sides] for n, *sides in own if "false" in str(sides)
        ]
        false = sum("false" in str(each[1:]) for each in changing)
        right = f"{sum(each == 'right' for each in usual.values())} of {len(usual)}"
        summary.append([part, right, len(found), len(changing) - false, false])
    with TABLE.open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(
            [["file", "name", "value", *FACTORS], *rows]
        )
    section.table(
        ["Part", "Samples right", "Numbers", "Some other outcome", "A false answer"], summary
    )
    if hanging:
        section.table(["Number", *(f"Times {factor}" for factor in FACTORS)], hanging)


def _changes(usual: dict[str, str], varied: dict[str, str]) -> str:
    return "; ".join(f"{name}: {now}" for name, now in varied.items() if now != usual[name])


def _numbers_in(path: Path) -> Iterator[Number]:
    for statement in ast.parse(path.read_text()).body:
        is_named = isinstance(statement, ast.Assign)
        name = ast.unparse(statement.targets[0]) if is_named else getattr(statement, "name", "")
        for node in ast.walk(statement):
            if isinstance(node, ast.Constant) and type(node.value) in (int, float):
                is_plain = node.value in (0, 1) or (not is_named and node.value in (2, 0.5))
                if not is_plain and node.value > 1e-6:
                    place = node.lineno, node.col_offset
                    yield Number(path.relative_to(ROOT).as_posix(), name, place, node.value)


def _outcomes(part: str, number: Number | None, factor: float) -> dict[str, str]:
    """With eigenflow imported anew."""
    for name in list(sys.modules):
        if name.split(".")[0] in _IMPORT_EIGENFLOW and name != "eigenflow._core":
            del sys.modules[name]
    get_code = SourceFileLoader.get_code

    def scaled_code(loader: SourceFileLoader, name: str) -> object:
        if number is None or Path(loader.path) != ROOT / number.file:
            return get_code(loader, name)
        tree = ast.parse(Path(loader.path).read_text())
        for node in ast.walk(tree):
            if isinstance(node, ast.Constant) and (node.lineno, node.col_offset) == number.place:
                value = factor * node.value
                node.value = round(value) if isinstance(node.value, int) else value
        return compile(tree, loader.path, "exec")

    with patch.object(SourceFileLoader, "get_code", scaled_code), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return {name: _tried(outcome) for name, outcome in _PANELS[part]().items()}


def _tried(outcome: Callable[[], str]) -> str:
    try:
        return outcome()
    except Exception:  # such as a quantile above 1, or a shape that no longer fits
        return "cannot be scaled"


def _judged(is_claimed: bool, is_true: bool, has_answer: bool) -> str:
    if is_claimed:
        return "right" if is_true else "false"
    return "lost" if has_answer else "right"


def _maps() -> dict[str, Callable[[], str]]:
    made = import_module("judge_controls")
    known = made.SAMPLES | made.HARD | made.MAP_CONTROLS | made.SERIES_CONTROLS
    known |= {rule.control: rule.run for rule in made.RULES.values()}
    names = (
        "noise 0.2, 500",
        "clutter 20%",
        "steep",
        "60 neurons",
        "two loops",
        "72 views, grainy",
        "a turning box",
        "a disc",
        "three quarters of a circle",
        "shuffled, 100 rows",
        "a ring with ten rows across it",
        "smoothed noise, as pairs",
        "angle times 1.2, noise 0.05",
        "angle times 2.4, noise 0.3",
    )

    def outcome(name: str) -> str:
        found = known[name](SEED)
        is_true = found.outcome.startswith("right")
        return _judged(found.outcome.endswith("confirmed"), is_true, found.right is not None)

    return {name: lambda name=name: outcome(name) for name in names}


def _rhythms() -> dict[str, Callable[[], str]]:
    samples, judged = import_module("rhythm_samples"), import_module("rhythm_rules").judged

    def outcome(values: np.ndarray, phase: np.ndarray | None = None) -> str:
        found = judged(values)
        period = None if phase is None else samples.mean_period(phase)
        is_true = (
            period and len(found.found) == 1 and abs(found.found[0].period / period - 1) < 0.02
        )
        return _judged(found.are_loops, bool(is_true), phase is not None)

    def rng() -> np.random.Generator:
        return np.random.default_rng(SEED)

    controls = samples.NO_RHYTHM | {"resonance": samples.resonance}
    return {name: lambda f=f: outcome(*f(rng())) for name, f in samples.RHYTHMS.items()} | {
        name: lambda f=f: outcome(f(rng())) for name, f in controls.items()
    }


def _chaos() -> dict[str, Callable[[], str]]:
    known, find = import_module("known_entropies"), import_module("eigenflow.judge.coverings")
    pairs_of = import_module("eigenflow.prepare.series.pairs").prepared_pairs

    def outcome(values: np.ndarray, truth: float = 0.0, slack: float = 0.0) -> str:
        chaos = find.find_chaos(pairs_of(values, (0,)), 0)
        nats = chaos.coverings.nats if chaos and chaos.coverings else 0.0
        return "false" if nats > truth + 0.005 else "lost" if nats < truth - slack else "right"

    def of_map(rate: float, steps: int, noise: float, slack: float) -> str:
        rng, f = np.random.default_rng(SEED), known.logistic(rate)
        values = known.noisy(known.orbit(f, steps, rng), noise, rng)
        return outcome(values, known.kneading_entropy(f), slack)

    maps = {
        "r = 3.7": (3.7, 4000, 0, 0.03),
        "r = 3.9, noise 0.003": (3.9, 4000, 0.003, 0.1),
        "r = 3.9, 100 noisy steps": (3.9, 100, 0.01, 0.5),
    }
    return {name: lambda each=each: of_map(*each) for name, each in maps.items()} | {
        name: lambda f=f: outcome(f(1000, np.random.default_rng(SEED)))
        for name, f in known.NO_CHAOS.items()
    }


_PANELS = {"Chaos": _chaos, "Rhythms": _rhythms, "Maps": _maps}
