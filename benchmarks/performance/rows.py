"""What the speed tables share: the peers' runs, repeats, and the columns that hold a target."""

import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from performance.cases import GUDHI, Case
from timing import Run, isolated, run_gudhi

_REPEATS = 3
_SECONDS_FOR_REPEATS = 10
HEADINGS = ("Time", "Against", "Ratio", "Target", "Peak memory")

# A peer runs once for each sample, however many rows and tables hold it.
_gudhi_runs: dict[tuple[object, int, int], tuple[Run, int]] = {}


@dataclass(frozen=True)
class Cost:
    seconds: float
    memory: int


def gudhi_on(case: Case) -> tuple[Run, int]:
    """With its peak memory."""
    key = case.maker, case.count, case.dim
    if key not in _gudhi_runs:
        _gudhi_runs[key] = isolated(_gudhi, case)
    return _gudhi_runs[key]


def repeated(first: Cost, again: Callable[[], Cost]) -> Cost:
    """The least time and the most memory of a few runs, or of one if it is long."""
    count = min(_REPEATS, round(_SECONDS_FOR_REPEATS / first.seconds))
    costs = [first, *(again() for _ in range(count - 1))]
    return Cost(min(each.seconds for each in costs), max(each.memory for each in costs))


def target_cells(case: Case, costs: dict[str, Cost]) -> list[str]:
    """Under HEADINGS."""
    if isinstance(case.against, Case):
        name, base = case.against.name, costs[case.against.name].seconds
        name = name[0].lower() + name[1:]
    else:
        name = case.against
        base = gudhi_on(case)[0].seconds if name == GUDHI else isolated(_dreimac, case)[0]
    return cells(costs[case.name], name, base, case.target)


def cells(own: Cost, against: str, base: float, target: object) -> list[str]:
    """Under HEADINGS."""
    ratio = own.seconds / base
    return [
        f"{own.seconds:.2f} s",
        f"{against}, {base:.2f} s",
        f"{ratio:.0f}" if ratio >= 100 else f"{ratio:.3g}" if ratio >= 10 else f"{ratio:.2g}",
        str(target or ""),
        megabytes(own.memory),
    ]


def megabytes(size: float) -> str:
    return f"{size / 1e6:,.0f} MB"


def _gudhi(case: Case) -> Run:
    return run_gudhi(case.sample()[0], case.dim)


def _dreimac(case: Case) -> float:
    from phases.peer import dreimac_phases

    points = case.sample()[0]
    dreimac_phases(np.array(points[:2000]))  # compiles its loops
    start = time.perf_counter()
    dreimac_phases(points)
    return time.perf_counter() - start
