"""The judge. Every entry point comes here, and nothing else confirms an action."""

import math
from dataclasses import replace

import numpy as np

from eigenflow.inference.action import Verdict
from eigenflow.inference.classes import chosen_classes
from eigenflow.inference.integral import PRIMES
from eigenflow.judge import following, holes, level, passes, wholeness
from eigenflow.judge.case import Case, Holes
from eigenflow.judge.rhythms import NEARLY_ALL, reason_against
from eigenflow.judge.steps import steps_of
from eigenflow.options import Choice
from eigenflow.reasons import Doubt, Reason
from eigenflow.sample.pairs import Pairs

# After these, whatever landmarks give is chance, and no action at all.
_NO_ACTION = {
    Reason.FEW_ROWS: Reason.NO_CLASS,
    Reason.NO_SOURCE_CLASS: Reason.NO_CLASS,
    Reason.NO_TARGET_CLASS: Reason.NO_TARGET_CLASS,
    Reason.UNRELATED: Reason.STRETCHED,
    Reason.SCATTERED: Reason.STRETCHED,
    Reason.PASSES_DIFFER: Reason.STRETCHED,
}
_BY_CHANCE = (Reason.PASSED_ONCE, Reason.RESTS)


def judge(case: Case, exact: Verdict, choice: Choice) -> Verdict:
    """The exact method's verdict, after the rows have been asked.

    A proposal was searched for, so the rows must bear it out. The sample as given was not, and the
    exact method's word on it stands unless they speak against it.
    """
    dim, action = exact.dim, exact.action
    condensation = case.mapping.sample.condensation
    source, target = _holes(case, dim, choice, "source"), _holes(case, dim, choice, "target")
    if not len(source.classes) or not len(target.classes):
        return exact
    doubt = _doubt_of_holes(case, source, target, choice)
    agreement = unseen = None
    if doubt is None and (condensation or len(case.mapping.sample.rows) < len(case.pairs.rows)):
        doubt, agreement = _doubt_of_images(case, source, target, exact)
    if doubt is None:
        steps = steps_of(case, source, target, exact)
        unseen = steps.unseen
        doubt = Doubt(Reason.JUMP, case.rows[steps.jump]) if len(steps.jump) else None
    if doubt is None and not (action and action.confirmed):
        doubt = Doubt(Reason.TORN, *([action.blocking_rows] if action else []))
    if doubt is None:
        doubt = _doubt_in_time(case, source, target, exact, choice)
    if action and condensation:
        action = replace(action, agreement=agreement)
    verdict = replace(exact, action=action, agreement=agreement, unseen_jump=unseen)
    return verdict if doubt is None else doubted(verdict, doubt, condensation is not None)


def doubted(verdict: Verdict, doubt: Doubt, is_proposed: bool) -> Verdict:
    action = verdict.action
    if is_proposed and (reason := _NO_ACTION.get(doubt.reason)):
        classes = verdict.classes * (reason != Reason.NO_CLASS)
        return Verdict(verdict.dim, classes, None, reason, (), doubt, verdict.agreement)
    if action is not None:
        rows = doubt.rows if len(doubt.rows) else action.blocking_rows
        action = replace(action, confirmed=False, blocking_rows=rows)
    return replace(verdict, action=action, doubt=doubt)


def without_chance_loop(verdict: Verdict, pairs: Pairs) -> Verdict:
    """In a series with no rhythm, a loop that is not confirmed is one that any curve may make."""
    action = verdict.action
    if not (action and action.dim == 1 and pairs.is_self_map and pairs.rhythms):
        return verdict
    is_chance = all(pairs.chosen) or (verdict.doubt and verdict.doubt.reason in _BY_CHANCE)
    if action.confirmed or pairs.rhythms[0].found or not is_chance:
        return verdict
    return Verdict(1, 0, None, Reason.NO_CLASS, (), verdict.doubt, verdict.agreement)


def _holes(case: Case, dim: int, choice: Choice, side: str) -> Holes:
    mapping, is_source = case.mapping, side == "source"
    space = mapping.domain if is_source and not mapping.sample.is_self_map else mapping.target
    classes = chosen_classes(mapping, dim, PRIMES[0], choice, side)
    places = case.points if is_source else case.images
    return Holes(space, dim, classes, places, case.options.max_radius or math.inf)


def _doubt_of_holes(case: Case, source: Holes, target: Holes, choice: Choice) -> Doubt | None:
    sample = case.mapping.sample
    sides = [(source, Reason.NO_SOURCE_CLASS), (target, Reason.NO_TARGET_CLASS)]
    for (side, reason), is_wave in zip(
        sides[: 2 - sample.is_self_map], case.pairs.waves, strict=False
    ):
        if is_wave:
            continue  # at unit level any wave makes a ring, so only time can tell
        if (condensation := sample.condensation) is not None:
            of_means = condensation.of_mean_images and side is target
            if not holes.are_real(side, condensation.tried, side is target, of_means):
                return Doubt(reason)
        # A further loop must earn its place, unless the caller asked for it.
        elif choice == Choice() and len(side.classes) > 1 and holes.has_thin_rim(side):
            return Doubt(Reason.UNCLEAR_CLASSES)
    return None


def _doubt_of_images(
    case: Case, source: Holes, target: Holes, exact: Verdict
) -> tuple[Doubt | None, float]:
    """Of the rows that were drawn, and if all is well so far, of all rows."""
    told = following.foretelling(case, source, target)

    def ask(asked: Case) -> tuple[Doubt | None, float]:
        found = following.forecast(asked, source, target, told)
        doubt = following.doubt_of_following(asked, found)
        if doubt is None and following.passes_over(exact.action):
            doubt = Doubt(Reason.SCATTERED)
        if doubt is None and len(
            places := wholeness.leaving_together(asked, source, target, found)
        ):
            doubt = Doubt(Reason.JUMP, asked.rows[places])
        return doubt, found.agreement

    answer = ask(case)
    # A wave is smooth over turns, and the rows that were drawn have seen all that it does.
    if answer[0] or not (exact.action and exact.action.confirmed) or all(case.pairs.waves):
        return answer
    everyone = case.with_all_rows()
    return answer if everyone is case else ask(everyone)


def _doubt_in_time(
    case: Case, source: Holes, target: Holes, exact: Verdict, choice: Choice
) -> Doubt | None:
    """A step along a path leaves its chance loops in place, and two paths may loop together."""
    action, pairs = exact.action, case.pairs
    assert action is not None
    sides = [source] if pairs.is_self_map else [source, target]
    stays = not pairs.is_self_map or np.array_equal(action.matrix, np.eye(len(action.matrix)))
    if action.dim != 1 or not stays or not (pairs.is_series or all(map(passes.wanders, sides))):
        return None
    # A clock that drives a side, or keeps step with it, shows its rhythm where it cannot alone.
    is_clocked = not pairs.is_self_map and any(each.are_loops for each in pairs.rhythms)
    for side, rhythms, is_wave in zip(sides, pairs.rhythms, pairs.waves, strict=False):
        reason = reason_against(rhythms, len(side.classes) * (choice == Choice()), is_wave)
        if reason and not (is_clocked and reason is Reason.FEW_TURNS):
            return Doubt(reason)
    if any(pairs.waves):
        return None
    if _needs_rhythm(pairs) and passes.rests(source):
        return Doubt(Reason.RESTS)
    in_step = 1 if pairs.is_self_map else passes.CHANCE_IN_STEP
    is_searched = case.mapping.sample.condensation is not None
    chance = math.prod(passes.chance_of_passes(side, is_searched) for side in sides)
    return Doubt(Reason.PASSED_ONCE) if in_step * chance >= level.LEVEL else None


def _needs_rhythm(pairs: Pairs) -> bool:
    """The delays of a single signal make a loop of any event that leaves a rest and returns to it.
    Only a rhythm, or channels that differ, can show that it is more."""
    if len(pairs.origin.get("delays", ())) < 2 or not pairs.rhythms or pairs.rhythms[0].are_loops:
        return False
    values = pairs.signals[0].values
    values = values[~np.isnan(values).any(axis=1)]
    values = values[:, np.ptp(values, axis=0) > 0]
    likeness = np.atleast_2d(np.corrcoef(values.T))
    return bool(np.linalg.eigvalsh(likeness)[-1] > NEARLY_ALL * len(likeness))
