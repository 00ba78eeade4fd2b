"""For each rule of the judge, a control that is confirmed without it."""

from contextlib import nullcontext
from unittest.mock import patch

import numpy as np
from joblib import Parallel, delayed

import rhythm_rules
from judge_controls import RULES
from measured_data.outcomes import OUTCOMES, SEEDS
from section import Section

_SEEDS = SEEDS[:10]


def rules(section: Section) -> None:
    with Parallel(n_jobs=-1) as parallel:
        counts = {
            name: parallel(delayed(_false_ones)(name, is_kept) for is_kept in (False, True))
            for name in RULES
        }
    section.table(
        ["Rule", "Control", f"False of {len(_SEEDS)}, without it", "With it"],
        [[name, RULES[name].control, *each] for name, each in counts.items()],
    )
    section.table(
        ["Rule for rhythms", "Its sample without it", "With it"],
        [[name.capitalize(), *_rhythm_answers(name)] for name in rhythm_rules.RULES],
    )


def _rhythm_answers(name: str) -> list[str]:
    make, _, target, replacement = rhythm_rules.RULES[name]
    values = make(np.random.default_rng(_SEEDS[0]))
    with patch(target, replacement):
        without = rhythm_rules.answer(values)
    answers = without, rhythm_rules.answer(values)
    return [", ".join([kind, *(f"period {each:g}" for each in rest)]) for kind, *rest in answers]


def _false_ones(name: str, is_kept: bool) -> int:
    rule = RULES[name]
    with nullcontext() if is_kept else patch(*rule.patch):
        return sum(rule.run(seed).outcome == OUTCOMES[-1] for seed in _SEEDS)
