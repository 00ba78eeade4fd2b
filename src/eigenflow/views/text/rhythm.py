"""What a series shows: whether it oscillates, and how fast a map turns its loops."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from eigenflow.circular.phase_data import PhaseData
from eigenflow.circular.rotation import Pace, Rotation
from eigenflow.circular.sides import TooFine
from eigenflow.circular.time_order import shows_rhythm_cheaply
from eigenflow.options import Choice
from eigenflow.pipeline.findings import Findings
from eigenflow.pipeline.phases import find_phases, keeps_loops
from eigenflow.pipeline.search import FEWEST_ROWS
from eigenflow.reasons import Reason
from eigenflow.sample.origin import Origin
from eigenflow.sample.signal import Kind, Rhythm, Rhythms
from eigenflow.views.text.durations import time_scale
from eigenflow.views.text.notation import capitalised, counted, times

# More loops than this are no torus that a recording could fill.
_MOST_LOOPS = 4
_LONGEST_ORBIT, _MOST_COMPARED = 8, 5000  # in samples
_ALIKE = 0.1  # of the variance: unrelated values differ by twice that variance
_NO_PERIOD = {
    Pace.BRIEF: "is gone round less than twice",
    Pace.WANDERING: "is gone round now one way and now the other",
    Pace.UNEVEN: "is gone round at very uneven intervals",
}


@dataclass(frozen=True)
class Timing:
    """What time adds to the verdict on loops."""

    lead: Sequence[str] = ()  # the answer to the question that was asked, before the verdict
    is_whole: bool = False  # whether the short answer needs no more than the lead
    follow: Sequence[str] = ()  # after the verdict
    record: dict[str, Any] = field(default_factory=dict)


def describe_phases(data: PhaseData) -> str:
    rows, loops = counted(len(data.rows), "row"), counted(data.counts[0], "loop")
    return f"Phases of {rows} on {loops}, in radians from 0 to 2 pi."


def phases_to_tell(findings: Findings, choice: Choice) -> PhaseData | None:
    if 1 not in findings.options.dims or findings.verdict(1, choice).classes > _MOST_LOOPS:
        return None
    pairs = findings.sample.pairs
    if findings.is_self_map and not ("step" in pairs.origin and keeps_loops(findings, choice)):
        return None
    if findings.verdict(1, choice).action is None and not shows_rhythm_cheaply(pairs):
        return None
    try:
        return find_phases(findings, choice)
    except TooFine:
        return None


def rhythms_to_tell(
    findings: Findings, choice: Choice, data: PhaseData | None
) -> tuple[Rhythms | None, ...]:
    """Of each side. What its series shows stands, unless another loop was confirmed in it."""
    if 1 not in findings.confirmed_dims(choice):
        return (*findings.sample.pairs.rhythms, None, None)[:2]
    return data.rhythms if data else (None, None)


def is_plain(findings: Findings, choice: Choice) -> bool:
    """If not, an option of the caller's may stand in the way, and the verdict will say so."""
    return choice == Choice() and findings.options.denoise is not False


def describe_series(findings: Findings, choice: Choice) -> Timing:
    data, pairs = phases_to_tell(findings, choice), findings.sample.pairs
    rhythms, origin = rhythms_to_tell(findings, choice, data)[0], pairs.origin
    is_confirmed = 1 in findings.confirmed_dims(choice)
    record = dict.fromkeys(("rotation", "period", "period_interval", "rhythm", "time_unit"))
    if rhythms is None:
        if data and data.rotations:
            return _of_rotations(data.rotations, origin, is_confirmed, record)
        return Timing(record=record)

    scale, found = time_scale(origin), rhythms.found
    record |= {"rhythm": rhythm_record(rhythms, origin), "time_unit": scale.unit}
    if found:
        record["rotation"] = [origin["step"] / each.period for each in found]
        record["period"] = [scale.step * each.period for each in found]
        record["period_interval"] = [[scale.step * end for end in each.interval] for each in found]
    elif findings.verdict(1, choice).action and not keeps_loops(findings, choice):
        return Timing(record=record)  # the orbit of a map that stretches its loop
    is_whole = is_confirmed or (is_plain(findings, choice) and not rhythms.are_loops)
    return Timing(_of_rhythms(findings, rhythms, is_confirmed), is_whole, record=record)


def rhythm_record(rhythms: Rhythms, origin: Origin) -> dict[str, Any]:
    step, faint = time_scale(origin).step, rhythms.faint
    return {
        "kind": rhythms.kind,
        "share": [each.share for each in rhythms.found],
        "turns": [each.turns for each in rhythms.found],
        "strongest_turn": [step * each.period / each.strongest for each in rhythms.found],
        "chance_without_rhythm": [each.no_rhythm for each in rhythms.found],
        "chance_without_hole": [each.no_hole for each in rhythms.found],
        "more_turns": rhythms.more_turns,
        "faint": faint and {"period": step * faint[0], "share": faint[1]},
    }


def _of_rhythms(findings: Findings, rhythms: Rhythms, is_confirmed: bool) -> list[str]:
    def length(steps: float) -> str:
        return time_scale(origin, steps).length(steps)

    def period_of(rhythm: Rhythm) -> str:
        return time_scale(origin, rhythm.period).estimate(rhythm.period, *rhythm.interval)

    found, origin = rhythms.found, findings.sample.origin
    periods = " and ".join(map(period_of, found))
    share = f"{_share(rhythms.share)} of the variance"
    turns = counted(round(found[0].turns), "turn") if found else ""
    if not found:
        told = [f"No rhythm: {_why_none(findings)}."]
    elif rhythms.are_loops and not is_confirmed:
        told = [f"Tentative: the series repeats every {periods}, but its loop is not confirmed."]
    elif len(found) > 1:
        told = [
            f"Confirmed: the series has two rhythms that are not locked, with periods of "
            f"{periods}.",
            f"They make two loops, which hold {share}.",
        ]
    elif is_confirmed:
        told = [
            f"Confirmed: the series oscillates, with a period of {periods}, over {turns}.",
            f"It goes round one loop, which holds {share}.",
        ]
    elif rhythms.kind is Kind.FADING:
        told = [
            f"A rhythm, but no loop: the series has a period of {periods}, over {turns}.",
            f"The rhythm holds {share}, but often fades to nothing, so it may be driven by noise.",
        ]
    else:
        told = [
            f"Tentative: perhaps the series oscillates, with a period of {periods}.",
            f"With {turns} it could still be chance; about {rhythms.more_turns} more would tell.",
        ]
    told += [
        f"Its strongest wave takes {length(each.period / each.strongest)}, and comes "
        f"{times(each.strongest)} in each period."
        for each in found
        if each.strongest > 1
    ]
    if faint := rhythms.faint:
        told.append(
            f"A faint steady wave of {length(faint[0])} is set aside: it holds only "
            f"{_share(faint[1])} of the variance."
        )
    return told


def _why_none(findings: Findings) -> str:
    values = findings.sample.pairs.signals[0].values
    if np.array_equal(np.fmin.reduce(values), np.fmax.reduce(values)):
        return "the series is constant"
    if len(values) < FEWEST_ROWS:
        return f"{counted(len(values), 'sample')} are too few to show one"
    if findings.doubt and findings.doubt.reason is Reason.RESTS:
        return "the series rests between events that are too few, or too uneven, to show one"
    # A clean cycle of a few values is no wave, and its owner would not call it "nothing".
    first = np.ma.masked_invalid(values[:_MOST_COMPARED, 0])
    lags = range(1, _LONGEST_ORBIT + 1)
    repeats = [k for k in lags if np.mean((first[k:] - first[:-k]) ** 2) < _ALIKE * first.var()]
    if repeats and repeats[0] > 1:
        return (
            f"the series is no wave, but nearly repeats every {repeats[0]} samples, as the orbit "
            "of a map may"
        )
    return "no wave that keeps its phase for several turns stands out in the series"


def _share(share: float) -> str:
    return f"{min(share, 1):.0%}" if share >= 0.1 else f"{100 * share:.2g}%"


def _laps(rotation: Rotation, origin: Origin) -> str:
    scale = time_scale(origin, origin["step"] / abs(rotation.turns))
    quick, slow = (scale.figure(origin["step"] * lap, 3) for lap in rotation.laps or (0, 0))
    return f" Four turns in five take {quick} to {slow}." * (quick != slow)


def _of_rotations(
    rotations: tuple[Rotation, ...],
    origin: Origin,
    is_confirmed: bool,
    record: dict[str, Any],
) -> Timing:
    returns = "return" if origin.get("section") is not None else None
    returns = "forcing period" if origin.get("forcing_period") is not None else returns
    # Between two returns a loop may be gone round any number of times, so they tell no period.
    periods = [
        origin["step"] / abs(each.turns) if each.pace is Pace.STEADY and not returns else None
        for each in rotations
    ]
    step = f"a {returns}" if returns and origin["step"] == 1 else "a step"
    sentences = []
    for place, (each, period) in enumerate(zip(rotations, periods, strict=True)):
        loop = "the loop" if len(rotations) == 1 else f"loop {place + 1}"
        pace = f"{each.turns:.4g} turns {step}"
        if period is not None:
            length = time_scale(origin, period).length(period)
            told = f"{loop} is gone round with a period of {length}.{_laps(each, origin)}"
        elif returns or each.pace is None:
            told = f"{loop} has a rotation number of {pace}."
        else:
            told = f"{loop} {_NO_PERIOD[each.pace]}, so it has no period; the mean is {pace}."
        sentences.append(capitalised(told) if is_confirmed else f"Tentatively, {told}")
    scale = time_scale(origin)
    record = record | {
        "rotation": [each.turns for each in rotations],
        "period": [each and scale.step * each for each in periods],
        "time_unit": scale.unit,
    }
    if returns or not is_confirmed:
        return Timing(follow=sentences, record=record)
    headline = f"Confirmed: the series goes round {counted(len(rotations), 'loop')}."
    if len(periods) == 1 and (period := periods[0]):
        length = time_scale(origin, period).length(period)
        headline = f"Confirmed: the series oscillates, with a period of {length}."
        sentences = [f"It goes round one loop.{_laps(rotations[0], origin)}"]
    return Timing([headline, *sentences], True, record=record)
