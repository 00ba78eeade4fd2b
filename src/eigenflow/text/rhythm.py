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
    if findings.is_self_map and not ("step" in origin and keeps_loops(findings, choice)):
        return silent
    action = findings.verdict(1, choice).action
    if action is None and not shows_rhythm_cheaply(findings.sample.pairs):
        return silent
    try:
        data = find_phases(findings, choice)
    except TooFine:
        return silent
    is_confirmed = action is not None and action.confirmed
    if data is None:
        return silent
    if data.rotations is not None:
        return _of_rotations(data.rotations, origin, is_confirmed)
    degree = action.degree if action is not None and is_confirmed else None
    parts = silent, _of_locking(data.locking, origin, is_confirmed), _of_paces(data, degree, origin)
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
    return *own, "period", "time_unit"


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


def _of_paces(data: PhaseData, degree: int | None, origin: dict[str, Any]) -> Rhythm:
    if data.paces is None:
        return Rhythm()
    source, target = (
        _time_step(origin) / abs(each.turns) if each.pace is Pace.STEADY else None
        for each in data.paces
    )
    # A target that shows its loop only on average cannot be followed from row to row.
    if source and degree:
        target = source / degree
    unit = _time_unit(origin)
    told = [
        f"the {side} has a period of {_figure(period, 4)} {unit}"
        for side, period in (("source", source), ("target", target))
        if period
    ]
    sentences = [f"{capitalised(', and '.join(told))}."] if told else []
    return Rhythm(sentences, {"period": [source, target], "time_unit": unit})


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
