"""What the phases say: how fast a map turns its loops, and what is locked to what."""

from dataclasses import asdict, dataclass, field
from typing import Any

from eigenflow.circular.locking import Locking
from eigenflow.circular.phase_data import PhaseData
from eigenflow.circular.rotation import Pace, Rotation
from eigenflow.circular.sides import TooFine
from eigenflow.circular.time_order import shows_rhythm_cheaply
from eigenflow.options import Choice, Options
from eigenflow.pipeline.findings import Findings
from eigenflow.pipeline.phases import find_phases, keeps_loops
from eigenflow.sample.cloud import PointCloud
from eigenflow.sample.pairs import Pairs
from eigenflow.sample.signal import Kind, Rhythms
from eigenflow.storage.strict_json import strict_json
from eigenflow.text.notation import capitalised, counted, times
from eigenflow.version import VERSION

# More loops than this are no torus that a recording could fill.
_MOST_LOOPS = 4
_UNIT_NAMES = ("second", "minute", "hour", "day", "week", "month", "year", "frame", "sample")
_UNIT_SIGNS = ("s", "ms", "us", "µs", "ns", "ps", "min", "h", "d")
_LONGEST_NAME = 24
_ONE_COLUMN = (
    " One column has none by itself: for a time series use `eigenflow series FILE --phases OUT`, "
    "and for an angle add --period."
)
_NO_PERIOD = {
    Pace.BRIEF: "is gone round less than twice",
    Pace.WANDERING: "is travelled back and forth",
    Pace.UNEVEN: "is gone round at very uneven intervals",
}


@dataclass(frozen=True)
class Rhythm:
    sentences: list[str] = field(default_factory=list)
    record: dict[str, Any] = field(default_factory=dict)
    leads: bool = False  # with no map confirmed, that two series are locked is the answer


def gather_rhythm(findings: Findings, choice: Choice) -> Rhythm:
    """Of a series whose action is the identity, and of two spaces."""
    origin = findings.sample.origin
    silent = Rhythm(record=dict.fromkeys(_keys(findings)))
    if 1 not in findings.options.dims or findings.verdict(1, choice).classes > _MOST_LOOPS:
        return silent
    action, pairs = findings.verdict(1, choice).action, findings.sample.pairs
    is_confirmed = action is not None and action.confirmed
    data = _phases(findings, choice)
    # What the series show stands, unless another loop was confirmed in them.
    sides = data.rhythms if data and is_confirmed else (*pairs.rhythms, None, None)[:2]
    if findings.is_self_map and sides[0]:
        return _joined(silent, _of_series(sides[0], origin))
    if findings.is_self_map:
        rotations = data and data.rotations
        return (
            _joined(silent, _of_rotations(rotations, origin, is_confirmed)) if rotations else silent
        )
    degree = action.degree if action is not None and is_confirmed else None
    locking = _of_locking(data.locking if data else None, origin, is_confirmed)
    return _joined(silent, locking, _of_paces(data, sides, degree, origin))


def _phases(findings: Findings, choice: Choice) -> PhaseData | None:
    if findings.is_self_map and not (
        "step" in findings.sample.origin and keeps_loops(findings, choice)
    ):
        return None
    action = findings.verdict(1, choice).action
    if action is None and not shows_rhythm_cheaply(findings.sample.pairs):
        return None
    try:
        return find_phases(findings, choice)
    except TooFine:
        return None


def _joined(*parts: Rhythm) -> Rhythm:
    return Rhythm(
        [sentence for part in parts for sentence in part.sentences],
        {key: value for part in parts for key, value in part.record.items()},
        any(part.leads for part in parts),
    )


def describe_phases(data: PhaseData) -> str:
    rows, loops = counted(len(data.rows), "row"), counted(data.counts[0], "loop")
    return f"Phases of {rows} on {loops}, in radians from 0 to 2 pi."


def describe_cloud(data: PhaseData | None, pairs: Pairs) -> list[str]:
    found = "No loop stands out, so there are no phases." if data is None else describe_phases(data)
    if data is None and isinstance(pairs.cloud, PointCloud) and pairs.cloud.period is None:
        found += _ONE_COLUMN * (len(pairs.cloud.periods) == 1)
    return [found, *(f"Warning: {warning}" for warning in pairs.warnings), *pairs.notes]


def cloud_record(
    data: PhaseData | None, pairs: Pairs, options: Options, with_rows: bool
) -> dict[str, Any]:
    record = {
        "kind": "phases",
        "loops": 0 if data is None else data.counts[0],
        "phases": data.source if data is not None and with_rows else None,
        "sentences": describe_cloud(data, pairs)[:1],
        "rows": len(pairs.cloud),
        "options": asdict(options),
        "origin": pairs.origin,
        "notes": pairs.notes,
        "warnings": pairs.warnings,
        "version": VERSION,
    }
    return dict(strict_json(record))


def _keys(findings: Findings) -> tuple[str, ...]:
    own = ("rotation",) if findings.is_self_map else ("ratio", "locking")
    return *own, "period", "period_interval", "rhythm", "time_unit"


def _facts(rhythms: Rhythms, origin: dict[str, Any]) -> dict[str, Any]:
    """Lengths of time are in the unit of the input's times."""
    step, faint = _time_step(origin), rhythms.faint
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


def _of_series(rhythms: Rhythms, origin: dict[str, Any]) -> Rhythm:
    step, unit, found = _time_step(origin), _time_unit(origin), rhythms.found

    def length(steps: float) -> str:
        return f"{_figure(step * steps, 4)} {unit}"

    periods = " and ".join(length(each.period) for each in found)
    sentences = [
        {
            Kind.LOOP: f"It oscillates, with a period of {periods}.",
            Kind.TWO_LOOPS: f"It has two rhythms that are not locked, with periods of {periods}.",
            Kind.FADING: f"It has a rhythm with a period of {periods}, but no loop: the rhythm "
            "often fades to nothing, and may be driven by noise.",
            Kind.FEW_TURNS: f"Perhaps it oscillates, with a period of {periods}; about "
            f"{rhythms.more_turns} more turns would tell.",
            Kind.NONE: "It has no rhythm.",
        }[rhythms.kind]
    ]
    for each in found:
        low, high = each.interval
        sentences.append(
            f"The mean period is {_figure(step * low, 4)} to {length(high)} (95%), and the rhythm "
            f"holds {each.share:.0%} of the variance."
        )
        if each.strongest > 1:
            turn = length(each.period / each.strongest)
            sentences.append(f"Its strongest turn takes {turn}, and comes {times(each.strongest)}.")
    if rhythms.faint:
        period, share = rhythms.faint
        sentences.append(
            f"A steady wave of {length(period)} holds only {share:.2%} of the variance."
        )
    record = {
        "rotation": [origin["step"] / each.period for each in found] or None,
        "period": [step * each.period for each in found] or None,
        "period_interval": [[step * end for end in each.interval] for each in found] or None,
        "rhythm": _facts(rhythms, origin),
        "time_unit": unit,
    }
    return Rhythm(sentences, record)


def _of_rotations(
    rotations: tuple[Rotation, ...], origin: dict[str, Any], is_confirmed: bool
) -> Rhythm:
    returns = "return" if origin.get("section") is not None else None
    returns = "forcing period" if origin.get("forcing_period") is not None else returns
    duration, unit = origin["step"] * _time_step(origin), _time_unit(origin)
    # Between two returns a loop may be gone round any number of times, so they tell no period.
    periods = [
        duration / abs(each.turns) if each.pace is Pace.STEADY and not returns else None
        for each in rotations
    ]
    step = f"a {returns}" if returns and origin["step"] == 1 else "a step"
    sentences = []
    for place, (each, period) in enumerate(zip(rotations, periods, strict=True)):
        loop = "the loop" if len(rotations) == 1 else f"loop {place + 1}"
        pace = f"{each.turns:.4g} turns {step}"
        if period is not None:
            told = f"{loop} is gone round at {pace}: a period of {_figure(period, 4)} {unit}."
            quick, slow = (_figure(duration * lap, 3) for lap in each.laps or (0, 0))
            told += f" Four turns in five take {quick} to {slow}." * (quick != slow)
        elif returns or each.pace is None:
            told = f"{loop} has a rotation number of {pace}."
        else:
            told = f"{loop} {_NO_PERIOD[each.pace]}, so no period is given; the mean is {pace}."
        sentences.append(capitalised(told) if is_confirmed else f"Tentatively, {told}")
    record = {"rotation": [each.turns for each in rotations], "period": periods, "time_unit": unit}
    return Rhythm(sentences, record)


def _time_step(origin: dict[str, Any]) -> float:
    return float(origin.get("time_step") or 1)


def _time_unit(origin: dict[str, Any]) -> str:
    """The origin has a unit, or only the name of the time's column."""
    name = str(origin.get("time_unit") or "")
    if name.lower().removesuffix("s") in _UNIT_NAMES:
        return name.lower().removesuffix("s") + "s"
    if name:
        return name if name in _UNIT_SIGNS else f"units of {name[:_LONGEST_NAME]}"
    is_untimed = origin.get("time_unit") is None and _time_step(origin) == 1
    return "samples" if is_untimed else "units of time"


def _figure(value: float, digits: int) -> str:
    rounded = float(f"{value:.{digits}g}")
    return f"{rounded:,.0f}" if 10**digits <= rounded < 1e12 else f"{rounded:.{digits}g}"


def _of_paces(
    data: PhaseData | None,
    sides: tuple[Rhythms | None, ...],
    degree: int | None,
    origin: dict[str, Any],
) -> Rhythm:
    """Each side has its own period."""
    step = _time_step(origin)
    found = [each.found[0] if each and each.found else None for each in sides]
    source, target = periods = [each and step * each.period for each in found]
    if None in periods and data and degree and data.paces:
        paces = (step / abs(p.turns) if p.pace is Pace.STEADY else None for p in data.paces)
        source, target = (own or pace for own, pace in zip(periods, paces, strict=True))
    # A target that shows its loop only on average cannot be followed from row to row.
    if source and degree and not found[1]:
        target = source / abs(degree)
    if not (source or target or any(sides)):
        return Rhythm()
    unit = _time_unit(origin)
    told = [
        f"the {side} has a period of {_figure(period, 4)} {unit}"
        for side, period in (("source", source), ("target", target))
        if period
    ]
    sentences = [f"{capitalised(', and '.join(told))}."] if told else []
    record = {
        "period": [source, target] if told else None,
        "period_interval": [each and [step * end for end in each.interval] for each in found],
        "rhythm": [each and _facts(each, origin) for each in sides],
        "time_unit": unit,
    }
    return Rhythm(sentences, record)


def _of_locking(locking: Locking | None, origin: dict[str, Any], is_confirmed: bool) -> Rhythm:
    if locking is None:
        return Rhythm()
    is_series = "source_delays" in origin
    (n, m), strength = locking.ratio, f"{locking.strength:.2f}"
    turns = f"the source goes round {times(n)} while the target goes round {times(m)}"
    if not locking.is_shown:
        sentence = (
            f"Here {turns}, but two unrelated rhythms that are as steady would keep step too, so "
            "this recording does not show that they are locked."
        )
        return Rhythm([sentence] * is_series)
    sentence = (
        f"The two are locked {n}:{m}: {turns}, and they run early and late together "
        f"(strength {strength} of 1)."
    )
    # Of rows in no order of time, a confirmed degree has said it all.
    is_news = is_series or not is_confirmed
    return Rhythm(
        [sentence] * is_news,
        {"ratio": [n, m], "locking": locking.strength},
        is_series and not is_confirmed,
    )
