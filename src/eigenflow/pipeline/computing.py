"""From pairs to their outcome, with a second look at delays that eigenflow chose itself."""

from dataclasses import replace

import numpy as np

from eigenflow.errors import InputError
from eigenflow.judge.verdict import doubted
from eigenflow.machine import Machine
from eigenflow.options import Choice, Options
from eigenflow.pipeline.findings import Findings
from eigenflow.pipeline.need import can_condense
from eigenflow.pipeline.outcome import Outcome
from eigenflow.reasons import Doubt, Reason
from eigenflow.sample.pairs import Longer, Pairs, Repetition

# With these, both sides have shown their loops, and only the map is in doubt.
_OF_THE_MAP = (Reason.SCATTERED, Reason.HALVES_DIFFER, Reason.JUMP, Reason.TORN)


def compute_outcome(pairs: Pairs, options: Options, machine: Machine) -> Outcome:
    """Does now what is needed in any case, so that bad input is refused at the call."""
    outcome = Outcome(replace(pairs, longer=None), options, machine)
    described = outcome.described
    if described.sample.condensation is None and not outcome.is_hopeless_as_given:
        for dim in options.dims:
            described.matrices(dim)
    if pairs.longer is None or 1 not in options.dims:
        return outcome
    return _after_longer_window(outcome, pairs.longer(), machine)


def _after_longer_window(short: Outcome, longer: Longer, machine: Machine) -> Outcome:
    """A short window can lay the strands of a long period on each other, or make them cross."""
    if not any(longer.rhythms):
        return short
    answer, options = short.answer(), short.options
    is_confirmed = 1 in answer.confirmed_dims()
    sides = list(zip(longer.rhythms, _loop_counts(answer), strict=False))
    misled = [rhythm is not None and _misleads(rhythm, loops) for rhythm, loops in sides]
    if not any(misled) and (is_confirmed or not can_condense(options)):
        return short
    marked = tuple(
        wrong or (rhythm is not None and not is_confirmed and _may_filter(rhythm, loops, answer))
        for wrong, (rhythm, loops) in zip(misled, sides, strict=True)
    )
    long = _outcome_of(longer, marked, short, machine) if any(marked) else None
    if long is not None and 1 in long.answer().confirmed_dims():
        return short if is_confirmed and _alike(answer, long.answer()) else long
    # A step of time does nothing to a band either, so only a degree between two sides is at stake.
    if is_confirmed and not short.is_self_map and any(r and r.turns > 1 for r in longer.rhythms):
        answer._verdicts[1, Choice()] = doubted(
            answer.verdict(1), Doubt(Reason.STRANDS_MERGE), False
        )
    return short


def _misleads(rhythm: Repetition, loops: int) -> bool:
    """A closed orbit is one loop, whatever its delays make of it."""
    return (rhythm.turns > 1 and loops <= 1) or (rhythm.is_closed and loops > 1)


def _may_filter(rhythm: Repetition, loops: int, answer: Findings) -> bool:
    """One wave has one loop, which must not pass for the whole of a torus."""
    has_one = answer.doubt is not None and answer.doubt.reason in _OF_THE_MAP
    return loops <= 1 and (rhythm.is_steady or (has_one and not answer.is_self_map))


def _loop_counts(answer: Findings) -> tuple[int, int]:
    """In the source and in the target, where that is known."""
    verdict = answer.verdict(1)
    return verdict.classes, 0 if verdict.action is None else len(verdict.action.matrix)


def _outcome_of(
    longer: Longer, marked: tuple[bool, ...], short: Outcome, machine: Machine
) -> Outcome | None:
    try:
        pairs = longer.pairs(marked)
    except InputError:  # no stretch holds the window, or there is no room for it
        return None
    # The caller may have added to the origin, such as the name of a file.
    added = {key: value for key, value in short.origin.items() if key != "names"}
    return Outcome(replace(pairs, origin=added | pairs.origin), short.options, machine)


def _alike(first: Findings, second: Findings) -> bool:
    """The orientation of a loop is arbitrary."""
    one, other = (findings.verdict(1).action for findings in (first, second))
    assert one is not None and other is not None
    return np.array_equal(np.abs(one.matrix), np.abs(other.matrix))
