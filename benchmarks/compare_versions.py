"""Time each row of the speed tables with this eigenflow and with another, and compare the results.

    python benchmarks/compare_versions.py FOLDER [--rows TEXT] [--shrink N] [--jobs N] [--cpu]

FOLDER holds the other package. The exit code is 1 if a row differs, or is slower by a tenth.
"""

import argparse
import hashlib
import json
import os
import pickle
import subprocess
import sys
import time
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "tests"))

MOST_SLOWDOWN = 1.1
# Runs are repeated for this many seconds, and longer while a row looks slower.
LEAST_SECONDS, MOST_ROUNDS = 1.0, 3


def main() -> int:
    from performance.cases import ANSWERS, DIAGRAMS, chosen

    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder")
    parser.add_argument("--rows", default="", help="only rows with this in their name")
    parser.add_argument("--shrink", type=int, default=1, help="divide the sizes by this")
    parser.add_argument("--jobs", type=int, help="threads; all by default")
    parser.add_argument("--cpu", action="store_true", help="processor time, for a busy machine")
    arguments = parser.parse_args()
    faults = 0
    for table, cases in (("diagrams", DIAGRAMS), ("answer", ANSWERS)):
        for full in chosen(cases, arguments.rows):
            case = full.shrunk(arguments.shrink)
            options = {**case.options, "n_jobs": arguments.jobs}
            task = pickle.dumps((table, *case.sample(), options, arguments.cpu))
            ours, theirs, same = _compare(task, arguments.folder)
            fault = "" if ours <= MOST_SLOWDOWN * theirs else " SLOWER"
            fault += "" if same else " DIFFERENT"
            faults += bool(fault)
            figures = f"{ours:6.2f} s {theirs:6.2f} s {ours / theirs:5.2f}"
            print(f"{table:9}{case.name:45}{figures}{fault}", flush=True)
    return int(faults > 0)


def _compare(task: bytes, folder: str) -> tuple[float, float, bool]:
    ours, theirs = [], []
    for _ in range(MOST_ROUNDS):
        ours.append(_run(task, os.environ))
        theirs.append(_run(task, {**os.environ, "PYTHONPATH": folder}))
        if min(ours)[0] <= MOST_SLOWDOWN * min(theirs)[0]:
            break
    return min(ours)[0], min(theirs)[0], ours[0][1] == theirs[0][1]


def _run(task: bytes, environment: dict[str, str]) -> tuple[float, str]:
    command = [sys.executable, __file__, "--serve"]
    done = subprocess.run(command, input=task, stdout=subprocess.PIPE, env=environment, check=True)
    seconds, result = json.loads(done.stdout)
    return seconds, result


def _serve() -> None:
    import eigenflow as ef

    table, points, images, options, cpu = pickle.load(sys.stdin.buffer)
    clock, seconds = time.process_time if cpu else time.perf_counter, []
    str(ef.analyze(*ef.datasets.circle_map(500)))  # loads the libraries
    while sum(seconds) < LEAST_SECONDS:
        start = clock()
        analysis = ef.analyze(points, images, **options)
        found = analysis.diagrams() if table == "diagrams" else str(analysis)
        seconds.append(clock() - start)
        if table == "diagrams":
            result = [(t, hashlib.sha256(bars.tobytes()).hexdigest()) for t, bars in found.items()]
        else:
            action = analysis.action()
            result = action and (action.confirmed, action.eigenvalues)
        del analysis
    json.dump([min(seconds), repr(result)], sys.stdout)


if __name__ == "__main__":
    sys.exit(_serve() if sys.argv[1:] == ["--serve"] else main())
