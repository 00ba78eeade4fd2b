"""Spike times as counts: a row for each bin of time, and a column for each unit."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from eigenflow.errors import InputError
from eigenflow.options import real_number
from eigenflow.tables.limits import MOST_CELLS, check_size
from eigenflow.tables.table import Column, Floats, Grid, Heading, Integers, Spikes, stored_time

_FLAG = "bin_width (--bin-width)"
_ROUND_WIDTHS = np.outer(10.0 ** np.arange(-4, 7), (1, 2, 5)).ravel().round(4)
# A bin with fewer spikes in all is mostly empty. One with more of each unit gains little, and
# would follow the slow drift of the rates.
_LEAST_SPIKES, _MOST_SPIKES_OF_EACH = 3, 5
_LEAST_BINS = 500
_PROBED_PAIRS = 3000
_NEARLY = 0.9


def spike_grid(
    trains: Iterable[Any], names: Sequence[Any], epochs: Any, width: float | None
) -> Grid:
    """`epochs` has a start and an end for each stretch that was observed. All are in seconds.

    Without epochs, the stretch is from the first spike to the last.
    """
    times = tuple(np.sort(np.asarray(train, dtype=np.float64).ravel()) for train in trains)
    ends = np.concatenate([[], *(train[[0, -1]] for train in times if len(train))])
    if not len(ends):
        raise InputError("there are no spikes; choose units that fire")
    if not np.isfinite(ends).all():
        raise InputError("a spike time is missing or infinite; leave it out")
    spans = np.reshape([ends.min(), ends.max()] if epochs is None else epochs, (-1, 2))
    if width is not None and not 0 < real_number(_FLAG, width) < math.inf:
        raise InputError(f"{_FLAG} is {width}: give a number of seconds above 0")
    spikes = Spikes(
        times, _telling_width(times, spans) if width is None else float(width), width is None
    )
    count = _bins_in(spans, spikes.width).sum()
    if count < 2:
        raise InputError(
            f"the spikes span {np.diff(spans).sum():.3g} s, which leaves no two bins of "
            f"{spikes.width:g} s: give a longer recording, or a shorter {_FLAG}"
        )
    check_size(int(min(count, 1e6 * MOST_CELLS)), len(times), "the count", f"give a longer {_FLAG}")
    centres, trials = _bins(spans, spikes.width, np.arange(count))
    columns = tuple(
        Column(number, Heading(f"unit {name}", (str(name),)), "number", values)
        for number, (name, values) in enumerate(
            zip(names, spikes.counts(centres).T, strict=True), 1
        )
    )
    return Grid(
        columns,
        np.arange(len(centres)) + 1,
        "bin",
        time=stored_time(centres, "the middle of each bin", "seconds"),
        trials=trials if len(spans) > 1 else None,
        declared=True,
        spikes=spikes,
    )


def _bins_in(spans: Floats, width: float) -> Floats:
    """What is left at the end of an epoch would count too few spikes, and makes no bin."""
    with np.errstate(over="ignore"):
        return np.asarray(np.floor(np.maximum(spans[:, 1] - spans[:, 0], 0) / width + 1e-9))


def _bins(spans: Floats, width: float, numbers: Floats) -> tuple[Floats, Integers]:
    """The middle and the epoch of the bins with these numbers."""
    firsts = np.append(0, np.cumsum(_bins_in(spans, width)))
    epochs = np.searchsorted(firsts, numbers, side="right") - 1
    return spans[epochs, 0] + (numbers - firsts[epochs] + 0.5) * width, epochs


def _telling_width(trains: tuple[Floats, ...], spans: Floats) -> float:
    """The shortest round width at which one bin tells the next nearly as well as at any.

    In too short a bin the counts are noise, and after too long a one the population has moved on.
    """
    count = sum(int(np.diff(np.searchsorted(train, spans)).sum()) for train in trains)
    wait = np.diff(spans).sum() / max(count, 1)
    enough = [w for w in _ROUND_WIDTHS.tolist() if _bins_in(spans, w).sum() >= _LEAST_BINS]
    widths = [width for width in enough if width >= _LEAST_SPIKES * wait]
    if not widths:
        return max(enough, default=float(_ROUND_WIDTHS[0]))
    widths = [w for w in widths if w <= _MOST_SPIKES_OF_EACH * len(trains) * wait] or widths[:1]
    likeness = np.array([_likeness(Spikes(trains, width), spans) for width in widths])
    return float(widths[int(np.argmax(likeness >= _NEARLY * likeness.max()))])


def _likeness(spikes: Spikes, spans: Floats) -> float:
    """The correlation of successive bins. Square roots give every unit the same noise."""
    count = _bins_in(spans, spikes.width).sum()
    numbers = np.unique(np.linspace(0, count - 2, _PROBED_PAIRS).round())
    (now, epochs), (later, others) = (_bins(spans, spikes.width, numbers + k) for k in (0, 1))
    if not (within := epochs == others).any():
        return 0.0
    first, second = (np.sqrt(spikes.counts(centres[within])) for centres in (now, later))
    first, second = first - first.mean(axis=0), second - second.mean(axis=0)
    spread = math.sqrt((first**2).sum() * (second**2).sum())
    return float((first * second).sum() / spread) if spread else 0.0
