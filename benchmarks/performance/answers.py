"""Our time from arrays to the printed answer, against a peer's for what it can tell."""

import time
from dataclasses import dataclass

import numpy as np

import eigenflow as ef
from measured_samples import loop
from performance.cases import ANSWERS, GUDHI, Case, chosen
from performance.rows import HEADINGS, Cost, gudhi_on, repeated, target_cells
from section import Section
from timing import isolated, peak_memory, same_bars


@dataclass(frozen=True)
class Answer:
    cost: Cost
    confirmed: tuple[int, ...] | None  # the eigenvalues
    bars: np.ndarray | None  # the ordinary diagram, unless the sample was condensed


def answers(section: Section) -> None:
    cases = chosen(ANSWERS, section.rows, section.quick)
    costs, sources = {}, {}
    for case in cases:
        first = isolated(_answer, case)[0]
        _check(case, first)
        costs[case.name] = repeated(first.cost, lambda case=case: isolated(_answer, case)[0].cost)
        sources[case.name] = "condensed" if first.bars is None else "as given"
        print(f"{case.name}: {costs[case.name].seconds:.2f} s", flush=True)
    section.table(
        ["Case, rows", "Sample", *HEADINGS],
        [[case.name, sources[case.name], *target_cells(case, costs)] for case in cases],
    )
    section.name_machine("")


def _answer(case: Case) -> Answer:
    str(ef.analyze(*loop(np.random.default_rng(0), 500, 0.2)[:2]))  # loads the libraries
    points, images = case.sample()
    start = time.perf_counter()
    analysis = ef.analyze(points, images, **case.options)
    str(analysis)
    cost = Cost(time.perf_counter() - start, peak_memory())
    action = analysis.action(case.dim)
    confirmed = action.eigenvalues if action is not None and action.confirmed else None
    return Answer(cost, confirmed, None if analysis.condensed else analysis.persistence())


def _check(case: Case, answer: Answer) -> None:
    if answer.confirmed != case.eigenvalues:
        raise SystemExit(f"{case.name}: it confirms {answer.confirmed}, not {case.eigenvalues}.")
    comparable = case.against == GUDHI and answer.bars is not None
    if comparable and not same_bars(answer.bars, gudhi_on(case)[0].bars):
        raise SystemExit(f"{case.name}: the ordinary diagram is not GUDHI's.")
