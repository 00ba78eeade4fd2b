"""A million rows of CSV, against numpy.loadtxt on the numbers alone."""

import tempfile
import time
from pathlib import Path

import numpy as np

from eigenflow.tables.reader import read_table
from timing import isolated

ROWS = 1_000_000
REPEATS = 3
MOST_RATIO, MOST_MEGABYTES = 2, 300


def read_with_numpy(path: Path) -> tuple[float, float]:
    start = time.process_time()
    values = np.loadtxt(path, delimiter=",", skiprows=1)
    return time.process_time() - start, float(np.abs(values).sum())


def read_with_eigenflow(path: Path) -> tuple[float, float]:
    start = time.process_time()
    values = read_table(path).values
    return time.process_time() - start, float(np.abs(values).sum())


def write_files(folder: Path) -> dict[str, Path]:
    random = np.random.default_rng(0)
    numbers = [f"{x:.6f},{y:.6f},{z:.6f}" for x, y, z in random.normal(size=(ROWS, 3)).tolist()]
    dates = (np.datetime64("2024-01-01T00:00:00") + np.arange(ROWS)).astype(str)
    extras = {
        "no other column": None,
        "a column of labels": random.choice(["left", "right", "rest"], ROWS),
        "a column of dates": dates,
    }
    paths = {}
    for number, (name, extra) in enumerate(extras.items()):
        lines = (
            numbers if extra is None else map(",".join, zip(extra.tolist(), numbers, strict=True))
        )
        paths[name] = folder / f"{number}.csv"
        paths[name].write_text("\n".join(["a," * (extra is not None) + "x,y,z", *lines, ""]))
    return paths


def reading(section) -> None:
    with tempfile.TemporaryDirectory() as folder:
        paths = write_files(Path(folder))
        peer = "`numpy.loadtxt`, no other column"
        cases = {peer: (read_with_numpy, paths["no other column"])}
        cases |= {f"eigenflow, {name}": (read_with_eigenflow, path) for name, path in paths.items()}
        rounds = [{name: isolated(*case) for name, case in cases.items()} for _ in range(REPEATS)]
    seconds = {name: min(each[name][0][0] for each in rounds) for name in cases}
    megabytes = {name: max(each[name][1] for each in rounds) / 1e6 for name in cases}
    section.table(
        ["Three columns of numbers, read by", "Seconds", "Ratio", "Peak MB"],
        [
            [name, f"{seconds[name]:.2f}", f"{seconds[name] / seconds[peer]:.2f}", f"{peak:.0f}"]
            for name, peak in megabytes.items()
        ],
    )
    section.name_machine()
    sums = [total for (_, total), _ in rounds[0].values()]
    section.check("all read the same numbers", bool(np.allclose(sums, sums[0], rtol=1e-12)))
    labelled = "eigenflow, a column of labels"
    section.check(
        f"with labels, at most {MOST_RATIO} times NumPy's time and {MOST_MEGABYTES} MB",
        seconds[labelled] <= MOST_RATIO * seconds[peer] and megabytes[labelled] <= MOST_MEGABYTES,
    )
