"""How a stretch of a recording becomes a point: by a few delays, or by a long window's wave."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.prepare.series.choice import choose_delays
from eigenflow.prepare.series.embedding import check_delays, vectors_at
from eigenflow.prepare.series.recording import Recording
from eigenflow.prepare.series.repeats import Repeat, find_repeat
from eigenflow.sample.pairs import Repetition
from eigenflow.sample.transform import Transform

# Enough to catch a spike that lasts a fiftieth of a repeat.
_MOST_DELAYS = 192
_ROWS_AT_ONCE = 8192
# In standard deviations, for a source and for a target. A drive carries a ripple of the motion that
# it drives, and to take its strands as one only thickens its loop.
_LEAST_APART = (0.04, 0.2)


@dataclass(frozen=True)
class Embedding:
    delays: tuple[int, ...]
    note: str
    is_chosen: bool
    wave: Transform | None = None  # from a delay vector to the plane

    def points(self, recording: Recording, places: Floats | Integers) -> Floats:
        if self.wave is None:
            return vectors_at(recording, places, self.delays)
        blocks = (places[k : k + _ROWS_AT_ONCE] for k in range(0, len(places), _ROWS_AT_ONCE))
        return np.concatenate([self.wave(vectors_at(recording, at, self.delays)) for at in blocks])

    def periods(self, recording: Recording) -> Floats:
        return np.zeros(2) if self.wave else np.tile(recording.periods, len(self.delays))

    def fitted(self, recording: Recording, cut: int = 0) -> tuple[Transform, ...]:
        """What was done to a vector of the input's values, less the first `cut` of them."""
        steps = () if self.wave is None else (self.wave,)
        if (scaling := recording.scaling) is None:
            return steps
        centre, scale = (
            np.tile(each, len(self.delays))[cut:] for each in (scaling.centre, scaling.scale)
        )
        return (Transform(centre, scale), *steps)

    def names(self, channels: tuple[str, ...]) -> tuple[str, ...]:
        if self.wave is not None:
            name = channels[0] if len(channels) == 1 else ""
            return (f"{name} (wave, cos)", f"{name} (wave, sin)") if name else ()
        return tuple(
            f"{name} (+{lag})" if lag and name else name for lag in self.delays for name in channels
        )


def short_window(recording: Recording, delays: Any, name: str, count: int, cut: int) -> Embedding:
    """For `count` points, from each of which `cut` values will be dropped."""
    words = name.replace("_", " ")
    if delays is not None:
        lags = check_delays(delays, name)
        return Embedding(lags, f"The {words} are {','.join(map(str, lags))}.", False)
    chosen = choose_delays(recording, count, cut)
    listed = ",".join(map(str, chosen.delays))
    return Embedding(chosen.delays, f"The {words} {listed} were chosen: {chosen.reason}.", True)


def long_window(
    recording: Recording, short: Embedding, name: str
) -> tuple[Repetition, Embedding] | None:
    """What could stand in for delays that were chosen, if the recording repeats.

    The slowest wave of a repeat goes round once in it, however many turns it has, and so keeps
    their strands apart. A raised cosine over two repeats shuts out the mean and every overtone.
    """
    if not short.is_chosen or len(short.delays) == 1 or recording.periods.any():
        return None
    if (repeat := find_repeat(recording, _LEAST_APART[name == "target_delays"])) is None:
        return None
    span = 2 * repeat.length
    delays = np.arange(0, int(span) + 1, int(span) // _MOST_DELAYS + 1)
    window = np.sin(np.pi * delays / span) ** 2
    wave = window * np.exp(-2j * np.pi * delays / repeat.length)
    wave = 2 * (wave - window * wave.sum() / window.sum()) / window.sum()
    weights = np.kron(wave, _strongest_mix(recording, delays, wave))
    centre = np.tile(recording.values[recording.present].mean(axis=0), len(delays))
    transform = Transform(centre, np.ones(len(centre)), np.c_[weights.real, weights.imag])
    note = _describe(repeat, name.replace("_", " "), int(delays[-1]))
    rhythm = Repetition(repeat.turns, repeat.is_steady, repeat.is_closed)
    return rhythm, Embedding(tuple(delays.tolist()), note, True, transform)


def centred(embeddings: list[Embedding]) -> list[Embedding]:
    """With the middles of the long windows at one instant. A wave tells the phase at its middle,
    and a lag between two sides would turn every change of pace into a slip."""
    span = max(each.delays[-1] for each in embeddings)
    return [
        replace(each, delays=tuple(lag + (span - each.delays[-1]) // 2 for lag in each.delays))
        if each.wave
        else each
        for each in embeddings
    ]


def _strongest_mix(recording: Recording, delays: Integers, wave: Any) -> Any:
    """The complex weights of the channels that give the most of the wave."""
    places = np.flatnonzero(recording.reach >= delays[-1])
    places = places[:: len(places) // _ROWS_AT_ONCE + 1]
    amplitudes = np.einsum("ijk,j->ik", recording.values[places[:, None] + delays], wave)
    mix = np.linalg.eigh(amplitudes.conj().T @ amplitudes)[1][:, -1]
    return mix * np.exp(-1j * np.angle(mix[np.abs(mix).argmax()]))


def _describe(repeat: Repeat, words: str, span: int) -> str:
    turns = f", which is {repeat.turns} turns" * (repeat.turns > 1)
    return (
        f"The {words} were chosen to span {span} samples, as short ones did not serve. The signal "
        f"repeats after {repeat.length:.4g} samples{turns}; each point is the wave of that length "
        "in its window, and other rhythms are left out."
    )
