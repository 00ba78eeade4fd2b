"""The series of a result and their rhythms, to and from the arrays of a saved file."""

from typing import Any

import numpy as np

from eigenflow.sample.signal import Kind, Rhythm, Rhythms, Signal, Tuning, Waves
from eigenflow.storage.archive import Archive, Arrays, expect, within

_FIGURES = ("period", "share", "no_rhythm", "no_hole")
_MOST_HALVINGS = 64


def pack_signal(signal: Signal, rhythms: Rhythms) -> tuple[dict[str, Any], Arrays]:
    arrays: Arrays = vars(signal) | {"starts": np.flatnonzero(signal.starts)}
    found = []
    for place, each in enumerate(rhythms.found):
        tuning = {k: v for k, v in vars(each.tuning).items() if not isinstance(v, np.ndarray)}
        figures = {name: getattr(each, name) for name in (*_FIGURES, "interval", "strongest")}
        found.append(figures | {"tuning": tuning})
        own: Arrays = {"phase": each.phase, "size": each.size, "mixing": each.tuning.mixing}
        own["roots"] = np.flatnonzero(each.tuning.roots)
        for name, waves in (("blend", each.tuning.blend), ("shape", each.tuning.shape)):
            own[name] = np.stack([waves.real, waves.imag], axis=-1)
        arrays |= within(f"rhythm{place}", own)
    return vars(rhythms) | {"found": found}, arrays


def unpack_signal(facts: dict[str, Any], archive: Archive, rows: int) -> tuple[Signal, Rhythms]:
    values = archive.floats("values", (None, None))
    count, width = values.shape
    signal = Signal(
        values,
        archive.floats("periods", (width,)),
        archive.floats("steps", (count,)),
        np.isin(np.arange(count), archive.integers("starts", (None,))),
        archive.indices("rows", (count,), rows, least=-1),
    )
    found = tuple(
        _rhythm(each, archive.folder(f"rhythm{place}"), signal)
        for place, each in enumerate(facts["found"])
    )
    kind, more, faint = Kind(facts["kind"]), facts["more_turns"], facts["faint"]
    expect(len(found) == {Kind.NONE: 0, Kind.TWO_LOOPS: 2}.get(kind, 1), "a rhythm is missing")
    return signal, Rhythms(kind, found, more and int(more), faint and _pair(faint))


def _rhythm(facts: dict[str, Any], archive: Archive, signal: Signal) -> Rhythm:
    (count, width), own = signal.values.shape, facts["tuning"]
    mixing = archive.floats("mixing", (width + np.count_nonzero(signal.periods), None))

    def waves(name: str, shape: tuple[int | None, ...]) -> Waves:
        return archive.floats(name, (*shape, 2)).view(np.complex128)[..., 0]

    tuning = Tuning(
        float(own["period"]),
        int(own["halvings"]),
        float(own["spike_scale"]),
        int(own["turns"]),
        np.isin(np.arange(width), archive.integers("roots", (None,))),
        mixing,
        waves("blend", (1 if own["spike_scale"] else mixing.shape[1],)),
        waves("shape", (None, mixing.shape[1])),
    )
    period, share, no_rhythm, no_hole = (float(facts[name]) for name in _FIGURES)
    strongest = int(facts["strongest"])
    is_sound = min(period, tuning.period, tuning.turns, strongest) >= 1
    expect(
        is_sound and max(tuning.halvings, tuning.turns) < _MOST_HALVINGS, "a period is out of range"
    )
    phase, size = (archive.floats(name, (count,)) for name in ("phase", "size"))
    interval = _pair(facts["interval"])
    return Rhythm(period, interval, share, strongest, no_rhythm, no_hole, phase, size, tuning)


def _pair(values: list[float]) -> tuple[float, float]:
    first, second = map(float, values)
    return first, second
