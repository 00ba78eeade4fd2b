"""Our time for all eigenspace diagrams, against GUDHI's for the ordinary diagram."""

import numpy as np

import eigenflow as ef
from performance.cases import DIAGRAMS, Case, chosen
from performance.rows import HEADINGS, Cost, gudhi_on, repeated, target_cells
from section import Section, lengths
from timing import Run, isolated, run_ours, same_bars


def speed(section: Section) -> None:
    cases = chosen(DIAGRAMS, section.rows, section.quick)
    costs = {case.name: _measure(case) for case in cases}
    section.table(
        ["Case, points", *HEADINGS], [[case.name, *target_cells(case, costs)] for case in cases]
    )
    section.name_machine("")


def all_diagrams(case: Case, jobs: int | None = None) -> Run:
    run_ours(*ef.datasets.circle_map(50))  # loads the libraries
    return run_ours(*case.sample(), n_jobs=jobs, **case.options)


def _measure(case: Case) -> Cost:
    def again() -> Cost:
        run, memory = isolated(all_diagrams, case)
        return Cost(run.seconds, memory)

    first, memory = isolated(all_diagrams, case)
    _check_answer(case, first)
    cost = repeated(Cost(first.seconds, memory), again)
    print(f"{case.name}: {cost.seconds:.2f} s", flush=True)
    return cost


def _check_answer(case: Case, run: Run) -> None:
    if "period" not in case.options and not same_bars(run.bars, gudhi_on(case)[0].bars):
        raise SystemExit(f"{case.name}: the ordinary diagram is not GUDHI's.")
    half = np.minimum(lengths(run.bars).max() / 2, 1e300)
    long = tuple(t for t, bars in run.diagrams.items() if (lengths(bars) > half).any())
    if case.eigenvalues is not None and long != case.eigenvalues:
        raise SystemExit(f"{case.name}: the long bars are at {long}, not {case.eigenvalues}.")
