"""Our time for all eigenspace diagrams, against GUDHI's for the ordinary diagram."""

from dataclasses import dataclass

import numpy as np

from performance.baseline import run_in
from performance.cases import DIAGRAMS, LARGE, SMALL, Case, chosen, paper_circle
from performance.rows import (
    HEADINGS,
    Cost,
    check_rows,
    check_targets,
    gudhi_on,
    megabytes,
    repeated,
    target_cells,
)
from section import Section, lengths
from timing import Run, isolated, run_ours, same_bars

STAGES = ("nearest images", "triangulation", "persistence", "flow", "eigenspaces")
MOST_SLOWDOWN = 1.1


@dataclass(frozen=True)
class Timings:
    cost: Cost
    first: Run
    one_thread: Run
    peer_memory: int | None


def speed(section: Section) -> None:
    cases = chosen(DIAGRAMS, section.rows)
    found = {case.name: _measure(case) for case in cases}
    costs = {name: each.cost for name, each in found.items()}
    section.table(
        ["Case, points", *HEADINGS], [[case.name, *target_cells(case, costs)] for case in cases]
    )
    section.table(
        ["Case, points", *map(str.capitalize, STAGES), "On one thread", "GUDHI's memory"],
        [
            [
                name,
                *(f"{each.first.stages[stage]:.2f} s" for stage in STAGES),
                f"{each.one_thread.seconds:.2f} s",
                megabytes(each.peer_memory) if each.peer_memory else "",
            ]
            for name, each in found.items()
        ],
    )
    check_targets(section, cases, costs)
    check_rows(
        section,
        "each row has the same diagrams on one thread as on all",
        [c for c in cases if not _same(found[c.name].one_thread.diagrams, found[c.name].first)],
    )
    if {SMALL, LARGE} <= costs.keys():
        _check_growth(section, costs[SMALL].seconds, costs[LARGE].seconds)
    if section.baseline:
        _compare_with_baseline(section, cases, found)
    section.name_machine("")


def _measure(case: Case) -> Timings:
    first, memory = isolated(_ours, case, None)
    peer, peer_memory = None, None
    if "period" not in case.options:
        peer, peer_memory = gudhi_on(case.sample, case.dim)
    _check_answer(case, first, peer)
    cost = repeated(Cost(first.seconds, memory), lambda: _cost(case))
    print(f"{case.name}: {cost.seconds:.2f} s", flush=True)
    return Timings(cost, first, isolated(_ours, case, 1)[0], peer_memory)


def _check_answer(case: Case, run: Run, peer: Run | None) -> None:
    if peer is not None and not same_bars(run.bars, peer.bars):
        raise SystemExit(f"{case.name}: the ordinary diagram is not GUDHI's.")
    half = np.minimum(lengths(run.bars).max() / 2, 1e300)
    long = tuple(t for t, bars in run.diagrams.items() if (lengths(bars) > half).any())
    if case.eigenvalues is not None and long != case.eigenvalues:
        raise SystemExit(f"{case.name}: the long bars are at {long}, not {case.eigenvalues}.")


def _check_growth(section: Section, small: float, large: float) -> None:
    case = next(each for each in DIAGRAMS if each.name == LARGE)
    single = repeated(_cost(case, 2), lambda: _cost(case, 2)).seconds
    section.check(
        f"on the noisy circle, ten times the points take {large / small:.1f} times as long, at "
        "most 13",
        large <= 13 * small,
    )
    section.check(
        f"on its million points, all eigenvalues take {large / single:.2f} times as long as one, "
        "at most 2",
        large <= 2 * single,
    )


def _compare_with_baseline(section: Section, cases: list[Case], found: dict[str, Timings]) -> None:
    seconds, differing, version = {}, [], ""
    for case in cases:

        def cost(case: Case = case) -> Cost:
            return Cost(run_in(section.baseline, *case.sample(), case.options)[1], 0)

        version, first, diagrams = run_in(section.baseline, *case.sample(), case.options)
        seconds[case.name] = repeated(Cost(first, 0), cost).seconds
        differing += [case] * (not _same(diagrams, found[case.name].first))
    ratios = {name: found[name].cost.seconds / before for name, before in seconds.items()}
    section.table(
        ["Case, points", f"eigenflow {version}", "Ratio to it"],
        [[name, f"{seconds[name]:.2f} s", f"{ratio:.2f}"] for name, ratio in ratios.items()],
    )
    slower = [case for case in cases if ratios[case.name] > MOST_SLOWDOWN]
    check_rows(section, f"each row has the diagrams of {version}", differing)
    check_rows(section, f"each row takes at most {MOST_SLOWDOWN} times as long as there", slower)


def _same(diagrams: dict[int, np.ndarray], run: Run) -> bool:
    return diagrams.keys() == run.diagrams.keys() and all(
        np.array_equal(bars, run.diagrams[t]) for t, bars in diagrams.items()
    )


def _cost(case: Case, t: int | None = None) -> Cost:
    run, memory = isolated(_ours, case, None, t)
    return Cost(run.seconds, memory)


def _ours(case: Case, jobs: int | None, t: int | None = None) -> Run:
    run_ours(*paper_circle(50)())  # loads the libraries
    return run_ours(*case.sample(), t, n_jobs=jobs, **case.options)
