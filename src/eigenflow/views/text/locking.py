"""What two sides show in time: the period of each, and whether they are locked."""

from typing import Any

from eigenflow.circular.locking import Locking
from eigenflow.circular.phase_data import PhaseData
from eigenflow.circular.rotation import Pace
from eigenflow.options import Choice
from eigenflow.pipeline.findings import Findings
from eigenflow.reasons import Reason
from eigenflow.sample.origin import Origin
from eigenflow.sample.signal import Kind, Rhythms
from eigenflow.views.text.durations import time_scale
from eigenflow.views.text.notation import capitalised, times
from eigenflow.views.text.rhythm import (
    Timing,
    is_plain,
    phases_to_tell,
    rhythm_record,
    rhythms_to_tell,
)

_SIDES = ("source", "target")
_KEYS = ("ratio", "locking", "period", "period_interval", "rhythm", "time_unit")
_CAVEATS = {Kind.FADING: " (but often fades)", Kind.FEW_TURNS: " (perhaps: it has few turns)"}
_IN_TIME = ", and they run early and late together"
_STEADY = "Two unrelated rhythms that are as steady would keep step too."


def describe_comparison(findings: Findings, choice: Choice) -> Timing:
    data, pairs = phases_to_tell(findings, choice), findings.sample.pairs
    sides, locking = rhythms_to_tell(findings, choice, data), data.locking if data else None
    action = findings.verdict(1, choice).action if 1 in findings.confirmed_dims(choice) else None
    degree = action.degree if action else None
    periods, record = _periods(data, sides, degree, pairs.origin)
    record = dict.fromkeys(_KEYS) | record
    if locking is not None and locking.is_shown:
        record |= {"ratio": list(locking.ratio), "locking": locking.strength}
        if pairs.is_series:
            return Timing([*_of_locked(locking, degree, _IN_TIME), *periods], True, record=record)
        # Of other rows, a confirmed degree or a jump has said it all.
        jumps = findings.doubt is not None and findings.doubt.reason is Reason.JUMP
        if not action and not jumps and is_plain(findings, choice):
            return Timing(_of_locked(locking, None), True, record=record)
    # A clock is steady by nature, and the question is then what follows it.
    has_clock = any(signal.periods.all() for signal in pairs.signals)
    if locking is not None and pairs.is_series and not (has_clock and action):
        n, m = locking.ratio
        headline = f"The two keep step {n}:{m}, but this does not show that they are locked."
        return Timing([headline, _STEADY, *periods], not action, record=record)
    if not action and all(sides):
        lacking = [
            name for name, each in zip(_SIDES, sides, strict=True) if each and not each.found
        ]
        headline = "No locking is shown: the two rhythms do not keep step."
        if lacking:
            who = f"the {lacking[0]} has no" if len(lacking) == 1 else "neither side has a"
            headline = f"No answer: {who} rhythm."
        return Timing([headline, *periods], is_plain(findings, choice), record=record)
    caveat = [f"That does not show locking. {_STEADY}"] * bool(locking and pairs.is_series)
    return Timing(follow=periods + caveat, record=record)


def _of_locked(locking: Locking, degree: int | None, how: str = "") -> list[str]:
    n, m = locking.ratio
    evidence = (
        f"The source goes round {times(n)} while the target goes round {times(m)}{how} "
        f"(strength {locking.strength:.2f} of 1)."
    )
    if degree is not None:
        return [f"Confirmed: the two are locked {n}:{m} (degree {degree}).", evidence]
    cause = "one place of the source has several in the target" if n > 1 else "the tie is loose"
    return [f"The two are locked {n}:{m}.", evidence, f"No degree is confirmed, as {cause}."]


def _periods(
    data: PhaseData | None,
    sides: tuple[Rhythms | None, ...],
    degree: int | None,
    origin: Origin,
) -> tuple[list[str], dict[str, Any]]:
    """Each side has its own."""
    found = [each.found[0] if each and each.found else None for each in sides]
    source, target = periods = [each.period if each else None for each in found]
    if None in periods and data and degree and data.paces:
        paces = (1 / abs(each.turns) if each.pace is Pace.STEADY else None for each in data.paces)
        source, target = (own or pace for own, pace in zip(periods, paces, strict=True))
    # A target that shows its loop only on average cannot be followed from row to row.
    if source and degree and not found[1]:
        target = source / abs(degree)
    if not (source or target or any(sides)):
        return [], {}
    told = []
    for name, period, own in zip(_SIDES, (source, target), sides, strict=True):
        if period:
            caveat = _CAVEATS.get(own.kind, "") if own and not degree else ""
            scale, others = time_scale(origin, source or target), own.found[1:] if own else ()
            length = " and ".join(map(scale.length, [period, *(each.period for each in others)]))
            told.append(f"the {name} has {'periods' if others else 'a period'} of {length}{caveat}")
    scale = time_scale(origin)
    lengths = [each and scale.step * each for each in (source, target)]
    record = {
        "period": lengths if source or target else None,
        "period_interval": [each and [scale.step * end for end in each.interval] for each in found],
        "rhythm": [each and rhythm_record(each, origin) for each in sides],
        "time_unit": scale.unit,
    }
    return [f"{capitalised(', and '.join(told))}."] * bool(told), record
