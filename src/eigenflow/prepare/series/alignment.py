"""Two inputs that each have a time, brought to the same rows over the span that they share."""

from dataclasses import dataclass, replace

import numpy as np

from eigenflow.arrays import Flags, Floats
from eigenflow.errors import InputError
from eigenflow.machine import memory_budget
from eigenflow.prepare.series.recording import Recording, make_recording
from eigenflow.prepare.series.trials import Trials
from eigenflow.tables.time_units import seconds_in

_SAME_INSTANT = 0.01  # steps
_SAME_RATE = 1.01
_FOLLOWS = 0.5  # the correlation of a wave with itself a sixth of a turn later
_SMALL_SHARE = 0.1
_BY_ROW = "To pair them by row instead, pass plain arrays, or leave the time out (--time none)."


@dataclass(frozen=True)
class Side:
    name: str
    given: Trials
    periods: Floats


def share_rows(first: Trials, second: Trials) -> bool:
    """Whether row i of one goes with row i of the other, as far as their times tell."""
    if first.times is None or second.times is None:
        return True
    times = _in_unit_of(second, first)
    steps = _usual_step(first.times), _usual_step(times)
    if len(times) == len(first.times) and np.allclose(
        times, first.times, 0, _SAME_INSTANT * min(steps), equal_nan=True
    ):
        return True
    # Numbers of rows or frames say nothing of the rate.
    if any(side.is_numbered and _usual_step(side.times) == 1 for side in (first, second)):
        return True
    return (first.is_numbered or second.is_numbered) and keep_pace(first, second)


def keep_pace(first: Trials, second: Trials) -> bool:
    """Whether they have equally many rows, and not two different steady rates."""
    if len(first.values) != len(second.values):
        return False
    both = np.asarray(first.times), _in_unit_of(second, first)
    steps = [_usual_step(times) for times in both]
    is_even = all(
        np.mean(np.abs(np.abs(np.diff(times)) - step) < step / 4) > 0.9
        for times, step in zip(both, steps, strict=True)
    )
    return not is_even or max(steps) <= _SAME_RATE * min(steps)


def aligned(first: Side, second: Side, as_series: bool) -> tuple[Trials, Trials]:
    """Both at the times of one, in the unit of the first. NaN is where the other has a gap."""
    unit = first.given.time_unit if seconds_in(first.given.time_unit) else None
    unit = unit or second.given.time_unit or first.given.time_unit
    converted = replace(second.given, times=_in_unit_of(second.given, first.given))
    sides = first, replace(second, given=converted)
    recordings = _timeline(sides[0]), _timeline(sides[1])
    lead = _leading(sides, recordings, as_series)
    own, other = recordings[lead], recordings[1 - lead]
    with memory_budget("Aligning", 40 * len(own) * len(other.periods), "Pass a shorter part."):
        values, trials, within = _read_at(own, other, sides)
    if np.count_nonzero(own.present & ~np.isnan(values).any(axis=1)) < 2:
        raise InputError(_no_overlap(sides, recordings, unit))
    times, starts = own.times[within], np.cumsum(own.starts)[within]
    starts = (np.diff(starts, prepend=-1) != 0) | (np.diff(trials[within], prepend=-1) != 0)
    parts = {lead: own.values[within], 1 - lead: values[within]}
    spikes = [side.given.spikes for side in (sides[lead], sides[1 - lead])]
    origin = sides[1 - lead].given.origin | sides[lead].given.origin
    how = f"the {sides[1 - lead].name} {'is' if first.name == 'source' else 'are'} interpolated"
    if spikes[0] and spikes[1] and spikes[1].trains:
        counts = replace(spikes[1], width=spikes[0].width).counts(times)
        parts[1 - lead], how = counts + 0 * parts[1 - lead], "all spikes are counted"
    start, end = float(times.min()), float(times.max())
    note = (
        f"The {first.name} and the {second.name} are aligned by their times, "
        f"{_span(start, end, unit)}: {how} at the {len(times):,} times of the {sides[lead].name}, "
        "but not across a gap."
    )
    record = {"on": sides[lead].name, "start": start, "end": end, "rows": len(times)}
    one, two = (
        replace(
            side.given,
            values=parts[k],
            order=np.arange(len(times)),
            starts=starts,
            times=times,
            time_unit=unit,
            origin=origin | {"aligned": record},
        )
        for k, side in enumerate(sides)
    )
    doubts = _unit_warnings(sides, recordings, end - start)
    return one, replace(two, notes=(*two.notes, note), warnings=two.warnings + doubts)


def _usual_step(times: Floats | None) -> float:
    steps = np.abs(np.diff(np.zeros(1) if times is None else times))
    return float(np.median(steps[steps > 0])) if (steps > 0).any() else 0.0


def _in_unit_of(side: Trials, other: Trials) -> Floats:
    """A unit that is not known is taken to be the other's."""
    own, wanted = seconds_in(side.time_unit), seconds_in(other.time_unit)
    times = np.zeros(1) if side.times is None else side.times
    if not (own and wanted):
        return times
    return times * (own / wanted) + (side.epoch - other.epoch) / wanted


def _timeline(side: Side) -> Recording:
    """Trials that share no time are put in its order."""
    recording = make_recording(side.given, side.periods, False)
    times = recording.times
    spans = sum(np.ptp(times[trial]) for trial in recording.trials())
    if (np.diff(times) >= 0).all() or spans > (1 + _SMALL_SHARE) * np.ptp(times):
        return recording
    labels = np.empty_like(side.given.order)
    labels[side.given.order] = np.cumsum(side.given.starts)
    order = np.argsort(np.asarray(side.given.times), kind="stable")
    starts = np.diff(labels[order], prepend=0) != 0
    return make_recording(replace(side.given, order=order, starts=starts), side.periods, False)


def _leading(sides: tuple[Side, Side], recordings: tuple[Recording, ...], as_series: bool) -> int:
    """The side whose times are kept: the slower, so that no rows are made up.

    Counts are never interpolated, and a series must not lose a rhythm that is too fast for them.
    """
    binned = [side.given.spikes is not None for side in sides]
    if binned[0] != binned[1]:
        return binned.index(True)
    slower = int(recordings[1].time_step > _SAME_RATE * recordings[0].time_step)
    slow, fast = recordings[slower], recordings[1 - slower]
    lag = int(np.ceil(slow.time_step / fast.time_step / _SAME_RATE))
    if not as_series or all(binned) or not 1 < lag < len(fast):
        return slower
    return slower if _correlation(fast, lag) > _FOLLOWS else 1 - slower


def _correlation(recording: Recording, lag: int) -> float:
    """From the moves in `lag` samples, against those between unrelated ones."""
    values = recording.values[recording.present]
    others = np.random.default_rng(0).permutation(len(values))
    near = np.sum(recording.differences(values[:-lag], values[lag:]) ** 2)
    far = np.sum(recording.differences(values[:-lag], values[others[lag:]]) ** 2)
    return float(1 - near / far) if far else 1.0


def _read_at(
    own: Recording, other: Recording, sides: tuple[Side, Side]
) -> tuple[Floats, Floats, Flags]:
    """The other's values and trial at each time of this one, and whether it is within its span."""
    parts = [(slice(0, len(own)), slice(0, len(other)))]
    if any((np.diff(each.times) < 0).any() for each in (own, other)):
        if len(own.trials()) != len(other.trials()):
            raise InputError(
                f"The time starts again with each trial, but the {sides[0].name} and the "
                f"{sides[1].name} do not have equally many trials; cut both into the same ones. "
                f"{_BY_ROW}"
            )
        parts = list(zip(own.trials(), other.trials(), strict=True))
    places = np.concatenate(
        [theirs.start + _places(own.times[ours], other.times[theirs]) for ours, theirs in parts]
    )
    within = ~np.isnan(places)
    places = np.nan_to_num(places)
    before, after = np.floor(places).astype(np.int64), np.ceil(places).astype(np.int64)
    start = other.values[before]
    values = start + (places - before)[:, None] * other.differences(start, other.values[after])
    values[~within | (other.reach[before] < after - before)] = np.nan
    return values, np.cumsum(other.starts, dtype=np.float64)[before], within


def _places(wanted: Floats, times: Floats) -> Floats:
    """Among the times, with a fraction between two of them, or NaN outside."""
    slack = _SAME_INSTANT * _usual_step(times)
    places = np.interp(wanted, times, np.arange(len(times)))
    nearest = np.rint(places)
    hit = np.abs(times[nearest.astype(np.int64)] - wanted) <= slack
    inside = (times[0] <= wanted) & (wanted <= times[-1])
    return np.where(hit, nearest, np.where(inside, places, np.nan))


def _span(start: float, end: float, unit: str | None) -> str:
    if unit == "days" and 1000 < abs(start) < 100_000:  # as dates are counted
        first, last = (np.datetime64(round(86400 * day), "s") for day in (start, end))
        return f"from {first} to {last}"
    digits = 4 + int(np.log10(max(abs(start), abs(end)) / (end - start) + 1)) if end > start else 6
    return f"from {start:.{digits}g} to {end:.{digits}g}" + f" {unit}" * bool(seconds_in(unit))


def _no_overlap(
    sides: tuple[Side, Side], recordings: tuple[Recording, ...], unit: str | None
) -> str:
    first, second = (
        f"{_span(recording.times.min(), recording.times.max(), unit)} in the {side.name}"
        for side, recording in zip(sides, recordings, strict=True)
    )
    return (
        f"The times do not overlap, or only in gaps: they run {first}, and {second}. Put both on "
        f"one clock. {_BY_ROW}"
    )


def _unit_warnings(
    sides: tuple[Side, Side], recordings: tuple[Recording, ...], shared: float
) -> tuple[str, ...]:
    longest = max(np.ptp(recording.times) for recording in recordings)
    if all(seconds_in(side.given.time_unit) for side in sides) or shared > _SMALL_SHARE * longest:
        return ()
    return (
        f"The {sides[0].name} and the {sides[1].name} share only {shared / longest:.1%} of the "
        "longer one's time, and are taken to count it in one unit. If they do not, name the units, "
        "as in the column 'time (ms)'.",
    )
