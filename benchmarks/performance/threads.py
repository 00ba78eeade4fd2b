"""What a second thread gains, and where the time goes."""

from performance.cases import BOTH, IN_SPACE, LARGE, SPHERE, Case, chosen
from performance.speed import all_diagrams
from section import Section
from timing import Run, isolated, same_diagrams

STAGES = ("nearest images", "triangulation", "persistence", "flow")
# With the number of runs on each side, and the target.
CASES = ((LARGE, 3, "1.6"), (IN_SPACE, 2, ""), (SPHERE, 1, ""), (BOTH, 1, ""))


def threads(section: Section) -> None:
    rows = []
    for full, repeats, target in CASES:
        for case in chosen([full], section.rows, section.quick):
            one, two = _best_runs(case, repeats)
            gain = f"{one.seconds / two.seconds:.2f}"
            stages = (f"{two.stages[stage]:.2f} s" for stage in STAGES)
            rows.append(
                [case.name, f"{one.seconds:.2f} s", f"{two.seconds:.2f} s", gain, target, *stages]
            )
    headings = ["Case, points", "One thread", "Two", "Times as fast", "Target"]
    section.table([*headings, *map(str.capitalize, STAGES)], rows)


def _best_runs(case: Case, repeats: int) -> tuple[Run, Run]:
    pairs = [[isolated(all_diagrams, case, jobs)[0] for jobs in (1, 2)] for _ in range(repeats)]
    if not all(same_diagrams(one.diagrams, two.diagrams) for one, two in pairs):
        raise SystemExit(f"{case.name}: the diagrams depend on the number of threads.")
    one, two = (min(runs, key=lambda run: run.seconds) for runs in zip(*pairs, strict=True))
    return one, two
