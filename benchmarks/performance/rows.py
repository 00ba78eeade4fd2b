"""What the speed tables share: the peers' runs, repeats, and the columns that hold a target."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from performance.cases import DREIMAC, GUDHI, Case, Sample
from section import Section
from timing import Run, isolated, run_gudhi

_REPEATS = 3
_SECONDS_FOR_REPEATS = 10
HEADINGS = ("Time", "Against", "Ratio", "Target", "Peak memory", "Limit")


@dataclass(frozen=True)
class Cost:
    seconds: float
    memory: int


@cache
def gudhi_on(sample: Callable[[], Sample], dim: int) -> tuple[Run, int]:
    return isolated(_gudhi, sample, dim)


def repeated(first: Cost, again: Callable[[], Cost]) -> Cost:
    """The least time and the most memory of a few runs, or of one if it is long."""
    count = min(_REPEATS, int(_SECONDS_FOR_REPEATS / first.seconds))
    costs = [first, *(again() for _ in range(count - 1))]
    return Cost(min(each.seconds for each in costs), max(each.memory for each in costs))


def target_cells(case: Case, costs: dict[str, Cost]) -> list[str]:
    """Under HEADINGS."""
    own, base = costs[case.name], _base_seconds(case, costs)
    against = case.against[0].lower() + case.against[1:] if case.against in costs else case.against
    return [
        f"{own.seconds:.2f} s",
        f"{against}, {base:.2f} s",
        f"{own.seconds / base:.2g}",
        str(case.target or ""),
        megabytes(own.memory),
        megabytes(case.gigabytes * 1e9) if case.gigabytes else "",
    ]


def check_targets(section: Section, cases: list[Case], costs: dict[str, Cost]) -> None:
    slow = [
        case
        for case in cases
        if case.target and costs[case.name].seconds > case.target * _base_seconds(case, costs)
    ]
    large = [c for c in cases if c.gigabytes and costs[c.name].memory > c.gigabytes * 1e9]
    check_rows(section, "each row with a target meets it", slow)
    check_rows(section, "each row with a limit on its memory keeps to it", large)


def check_rows(section: Section, fact: str, exceptions: list[Case]) -> None:
    names = "".join(f'; not "{case.name}"' for case in exceptions)
    section.check(fact + names, not exceptions)


def megabytes(size: float) -> str:
    return f"{size / 1e6:,.0f} MB"


def _base_seconds(case: Case, costs: dict[str, Cost]) -> float:
    if case.against == GUDHI:
        return gudhi_on(case.sample, case.dim)[0].seconds
    return _dreimac_on(case.sample) if case.against == DREIMAC else costs[case.against].seconds


def _gudhi(sample: Callable[[], Sample], dim: int) -> Run:
    return run_gudhi(sample()[0], dim)


@cache
def _dreimac_on(sample: Callable[[], Sample]) -> float:
    return isolated(_dreimac, sample)[0]


def _dreimac(sample: Callable[[], Sample]) -> float:
    from phases.peer import dreimac_phases

    points = sample()[0]
    dreimac_phases(np.array(points[:2000]))  # compiles its loops
    start = time.perf_counter()
    dreimac_phases(points)
    return time.perf_counter() - start
