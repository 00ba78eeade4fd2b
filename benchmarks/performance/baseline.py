"""The same run with the eigenflow of another interpreter, which runs this file as a script."""

import pickle
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np


def run_in(
    python: str, points: np.ndarray, images: np.ndarray, options: dict[str, Any]
) -> tuple[str, float, dict[int, np.ndarray]]:
    """Its version, its seconds and its diagrams."""
    task = pickle.dumps((points, images, options))
    done = subprocess.run([python, "-I", __file__], input=task, stdout=subprocess.PIPE, check=True)
    return pickle.loads(done.stdout)


def _serve() -> None:
    sys.path.append(str(Path(__file__).resolve().parents[1]))
    import eigenflow as ef
    from timing import run_ours

    points, images, options = pickle.load(sys.stdin.buffer)
    run_ours(*ef.datasets.circle_map(50))  # loads the libraries
    run = run_ours(points, images, **options)
    pickle.dump((ef.__version__, run.seconds, run.diagrams), sys.stdout.buffer)


if __name__ == "__main__":
    _serve()
