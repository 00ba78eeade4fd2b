"""A recording as the pairs of a map: to its own future, or from some channels to others."""

from dataclasses import replace
from typing import Any

import numpy as np

from eigenflow.arrays import Flags, Floats, Integers
from eigenflow.errors import InputError
from eigenflow.options import whole_number
from eigenflow.prepare.coordinates import projected
from eigenflow.prepare.given import named
from eigenflow.prepare.series.choice import Embedding, embedding_of
from eigenflow.prepare.series.embedding import vectors_at
from eigenflow.prepare.series.instants import (
    Instants,
    first_copies,
    forcing_instants,
    section_instants,
)
from eigenflow.prepare.series.intake import Intake, Reading, read_series, read_sides
from eigenflow.prepare.series.recording import Recording
from eigenflow.prepare.series.trials import Trials
from eigenflow.sample.cloud import Cloud, PointCloud
from eigenflow.sample.origin import Origin
from eigenflow.sample.pairs import Pairs, self_map_pairs, two_space_pairs
from eigenflow.sample.signal import Signal

FLOW_NOTE = (
    "A time step of a continuous flow can only give the identity. More is told by a return map "
    "(--section), a map sampled once per forcing period (--forcing-period), or a comparison of "
    "two channels (compare)."
)
_IN_SAMPLES = (
    "forcing_period counts samples. To give it in the units of the index, which are days for "
    "dates, pass time=series.index; to keep samples without this warning, pass time=False."
)
ORBIT_NOTE = "A periodic orbit shows in dimension 0 (--dims 0), as clusters that take turns."


def prepared_pairs(
    series: Any,
    delays: Any = None,
    step: int = 1,
    *,
    period: Any = None,
    project: int | None = None,
    section: Any = None,
    forcing_period: float | None = None,
    **reading: Any,
) -> Pairs:
    """See `analyze_series`. `reading` has the fields of `Reading`."""
    intake = read_series(series, period, Reading(**reading))
    return _series_pairs(intake, delays, step, project, section, forcing_period)


def prepared_sides(
    source: Any,
    target: Any,
    source_delays: Any = None,
    target_delays: Any = None,
    *,
    source_period: Any = None,
    target_period: Any = None,
    project: int | None = None,
    **reading: Any,
) -> Pairs:
    """See `compare_series`. `reading` has the fields of `Reading`."""
    intake = read_sides(source, target, source_period, target_period, Reading(**reading))
    return _channel_pairs(intake, source_delays, target_delays, project)


def _series_pairs(
    intake: Intake,
    delays: Any,
    step: int,
    project: int | None,
    section: Any,
    forcing_period: float | None,
) -> Pairs:
    """Row i is the delay vector that starts at row i of the series. See `analyze_series`."""
    step = whole_number("step", step, 1)
    if section is not None and forcing_period is not None:
        raise InputError("Give a section or a forcing period, not both.")
    recording, given = intake.recording, intake.sides[0]

    instants = None
    if section is not None:
        instants = section_instants(recording, section)
    elif forcing_period is not None:
        # An index gives the gaps, but a period has always counted samples unless a time is named.
        timed = given.times is not None and not given.timed_by_index
        instants = forcing_instants(recording, forcing_period, timed)
        if given.timed_by_index and recording.time_step != 1:
            recording = replace(recording, warnings=(*recording.warnings, _IN_SAMPLES))
    heights = None if instants is None else instants.heights
    # On a level the first value of a vector is that level, and is dropped.
    cut = int(section is not None and heights is None)
    count = len(recording if instants is None else instants.places)
    if heights is not None and delays is None:
        embedding = Embedding((0,), "Each point is the series at one of these, with no delays.")
    else:
        embedding = embedding_of(recording, delays, "delays", count, cut)
    cut = int(cut and embedding.delays[0] == 0)
    if cut and len(embedding.delays) * len(recording.periods) == 1:
        raise InputError("A section of one channel needs delays, such as (0, 6, 12).")
    unit = "sample" if instants is None else instants.name
    ahead = f"The map goes {step:,} {unit}{'s' * (step > 1)} ahead."
    about_map = [ahead, FLOW_NOTE] if instants is None else [instants.note, f"{ahead} {ORBIT_NOTE}"]

    starts, ends = _paired_places(recording, instants, max(embedding.delays), step)
    points, images = (vectors_at(recording, at, embedding.delays)[:, cut:] for at in (starts, ends))
    if instants is not None and heights is not None and embedding.delays[0] == 0:
        points[:, 0], images[:, 0] = heights[np.searchsorted(instants.places, [starts, ends])]
    periods = embedding.periods(recording)[cut:]
    notes = [*recording.notes, embedding.note]
    if (starts % 1).any() and (copies := first_copies(recording, points, periods)) is not None:
        points, images = points[copies], images[copies]
        notes.append("Points that differ only by the error of interpolation are merged.")
    pairs = self_map_pairs(points, images, _as_period(periods), "delaunay-cech", False)
    fitted = embedding.fitted(recording, cut)
    pairs = replace(pairs, notes=tuple(notes), fitted=(fitted, fitted))
    pairs = projected(pairs, project, "delay vectors")
    origin: Origin = {
        "delays": list(embedding.delays),
        "delays_chosen": delays is None,
        "step": step,
        "section": instants.value if instants and section is not None else None,
        "forcing_period": instants.value if instants and section is None else None,
    }
    names = embedding.names(given.names)[cut:]
    origin |= _preparation(intake, project) | _naming(given, given, names, names)
    if instants is None:
        pairs = replace(pairs, signals=(as_signal(recording),), chosen=(delays is None,))
    return _by_input_row(pairs, recording, starts, about_map, origin)


def _channel_pairs(
    intake: Intake, source_delays: Any, target_delays: Any, project: int | None = None
) -> Pairs:
    """Row i pairs the two delay vectors that start at row i. See `compare_series`."""
    recording, (first, second) = intake.recording, intake.sides
    width = first.values.shape[1]
    sides = recording.channels(slice(width)), recording.channels(slice(width, None))

    one = embedding_of(sides[0], source_delays, "source_delays", len(recording), 0)
    other = embedding_of(sides[1], target_delays, "target_delays", len(recording), 0)
    places, _ = _paired_places(recording, None, max(*one.delays, *other.delays), 0)
    pairs = two_space_pairs(
        vectors_at(sides[0], places, one.delays),
        vectors_at(sides[1], places, other.delays),
        _as_period(one.periods(sides[0])),
        _as_period(other.periods(sides[1])),
    )
    notes = (*recording.notes, one.note, other.note)
    fitted = one.fitted(sides[0]), other.fitted(sides[1])
    pairs = projected(replace(pairs, notes=notes, fitted=fitted), project)
    origin: Origin = {"source_delays": list(one.delays), "target_delays": list(other.delays)}
    preparation = _preparation(intake, project)
    names = one.names(first.names), other.names(second.names)
    naming = _naming(first, second, *names)
    chosen = source_delays is None, target_delays is None
    pairs = replace(pairs, signals=tuple(map(as_signal, sides)), chosen=chosen)
    return _by_input_row(pairs, recording, places, [], origin | preparation | naming)


def as_signal(recording: Recording) -> Signal:
    """In the units of the input. A rhythm is found alike in any."""
    values, scaling = recording.values, recording.scaling
    if scaling is not None:
        values = values * scaling.scale + scaling.centre
    steps = recording.times if recording.time_step == 1 else recording.times / recording.time_step
    return Signal(values, recording.periods, steps, recording.starts, recording.rows)


def _naming(
    source: Trials, target: Trials, source_axes: tuple[str, ...], target_axes: tuple[str, ...]
) -> Origin:
    channels = named(source.names, target.names, of_channels=True)
    return Origin(time_unit=source.time_unit) | channels | named(source_axes, target_axes)


def _paired_places(
    recording: Recording, instants: Instants | None, span: int, step: int
) -> tuple[Floats | Integers, Floats | Integers]:
    """Where a vector and its image start, for all pairs that lie within one stretch."""
    longest = int(recording.reach.max()) + 1
    if span + step >= longest:
        stepping = f", and {span + step + 1} with a step of {step}" if step else ""
        whole = longest == len(recording)
        remedy = "" if whole else ", or fill the gaps (--fill) if it has some"
        raise InputError(
            f"Delays up to {span} need at least {span + 1} values{stepping}, but the series has "
            f"{longest if whole else f'at most {longest} in a row'}; choose shorter delays{remedy}."
        )
    if instants is None:
        places = np.flatnonzero(recording.reach >= span + step)
        return places, places + step
    starts, ends = instants.places[:-step], instants.places[step:]
    # A value between two samples is made of one more on each side.
    firsts = starts.astype(np.int64) - (starts % 1 > 0)
    lasts = np.ceil(ends) + (ends % 1 > 0) + span
    within = (firsts >= 0) & (recording.reach[firsts] >= lasts - firsts)
    if not within.any():
        raise InputError(
            f"No stretch of the series holds {step} {instants.name}{'s' * (step > 1)} and delays "
            f"up to {span}; choose a smaller step or shorter delays, or fill the gaps (--fill)."
        )
    return starts[within], ends[within]


def _rows_at(recording: Recording, places: Floats | Integers) -> tuple[Integers, Flags]:
    """The row at or just before each place, or -1; and which rows are among them."""
    rows = recording.rows[places.astype(np.int64, copy=False)]
    usable = np.zeros(recording.row_count, dtype=bool)
    usable[rows[rows >= 0]] = True
    if not usable.any():
        raise InputError("Every delay vector starts in a filled gap; leave out fill (--fill).")
    return rows, usable


def _by_row(vectors: Floats, rows: Integers, usable: Flags) -> Floats:
    table = np.full((len(usable), vectors.shape[1]), np.nan)
    if rows[0] >= 0 and (np.diff(rows) == 1).all():  # a copy is far quicker than an index
        table[rows[0] : rows[-1] + 1] = vectors
    else:
        table[rows[rows >= 0]] = vectors[rows >= 0]
    return table


def _times_by_row(recording: Recording) -> Floats:
    times = np.full(recording.row_count, np.nan)
    times[recording.rows[recording.rows >= 0]] = recording.times[recording.rows >= 0]
    return times


def _as_period(periods: Floats) -> list[float | None] | None:
    return [period or None for period in periods.tolist()] if periods.any() else None


def _preparation(intake: Intake, project: int | None) -> Origin:
    recording, reading, detrend = intake.recording, intake.reading, intake.reading.detrend
    return intake.origin | {
        "trials": int(np.count_nonzero(recording.starts)),
        "time_step": recording.time_step,
        "fill": bool(reading.fill),
        "detrend": detrend if isinstance(detrend, str) else int(detrend or 0) or None,
        "standardize": bool(reading.standardize),
        "project": None if project is None else int(project),
    }


def _by_input_row(
    pairs: Pairs,
    recording: Recording,
    places: Floats | Integers,
    notes: list[str],
    origin: Origin,
) -> Pairs:
    """From one pair for each place in the recording to one for each row of the input."""
    rows, usable = _rows_at(recording, places)

    def spread(cloud: Cloud) -> PointCloud:
        assert isinstance(cloud, PointCloud)
        points = _by_row(cloud.points, rows, usable)
        points.flags.writeable = False
        return PointCloud(points, cloud.periods)

    cloud = target = spread(pairs.cloud)
    images: Floats | Integers
    if pairs.is_self_map:
        images = _by_row(np.asarray(pairs.images, dtype=np.float64), rows, usable)
    else:
        target, images = spread(pairs.target), np.arange(len(usable))
    return replace(
        pairs,
        cloud=cloud,
        target=target,
        images=images,
        rows=np.flatnonzero(usable),
        notes=(*pairs.notes, *notes),
        warnings=pairs.warnings + recording.warnings,
        origin=origin,
        times=None if origin["time_unit"] is None else _times_by_row(recording),
    )
