"""Our time from a series to the printed answer, against SciPy's from the series to its phase."""

import runpy
import statistics
import time
from typing import NamedTuple

import numpy as np

import eigenflow as ef
from performance.cases import MILLION, SHARED
from performance.rows import HEADINGS, Cost, cells, repeated
from section import Section
from timing import isolated, peak_memory

SURVEY = SHARED / "survey.py"
PEER = "SciPy"


class Answer(NamedTuple):
    cost: Cost
    period: float | None  # in samples; None unless a loop is confirmed


def series(section: Section) -> None:
    count = MILLION // 50 if section.quick else MILLION
    base, period = isolated(_scipy, count)[0]
    short, long = _checked(count, period), _checked(10 * count, period)
    rows = [
        [f"Noisy rhythm, {count:,}", *cells(short, PEER, base, "8, in 500 MB")],
        [f"The same, {10 * count:,}", *cells(long, "the row above", short.seconds, 12)],
    ]
    if SURVEY.exists():
        seconds, memory = isolated(_survey, 3 if section.quick else None)
        slowest = max(seconds, key=seconds.__getitem__)
        median = Cost(statistics.median(seconds.values()), memory)
        rows += [
            [
                f"The slowest of {len(seconds)} public records (`{slowest}`)",
                *cells(Cost(seconds[slowest], memory), PEER, base, 25),
            ],
            ["Their median", *cells(median, PEER, base, 5)[:-1], ""],
        ]
    section.table(["Case, samples", *HEADINGS], rows)
    section.name_machine("")


def noisy_rhythm(count: int) -> np.ndarray:
    """A wave of about 63 samples whose phase drifts, with noise 0.1."""
    generator = np.random.default_rng(0)
    return generator.normal(np.sin(generator.normal(0.1, 0.01, count).cumsum()), 0.1)


def _checked(count: int, period: float) -> Cost:
    first = isolated(_answer, count)[0]
    if first.period is None or abs(first.period / period - 1) > 0.02:
        raise SystemExit(
            f"{count:,} samples: the confirmed period is {first.period}, not {period}."
        )
    return repeated(first.cost, lambda: isolated(_answer, count)[0].cost)


def _answer(count: int) -> Answer:
    str(ef.analyze_series(noisy_rhythm(2000)))  # loads the libraries
    values = noisy_rhythm(count)
    start = time.perf_counter()
    result = ef.analyze_series(values)
    str(result)
    cost = Cost(time.perf_counter() - start, peak_memory())
    action, periods = result.action(), result.to_dict().get("period")
    confirmed = action is not None and action.confirmed and action.degree == 1
    return Answer(cost, periods[0] if confirmed and periods else None)


def _scipy(count: int) -> tuple[float, float]:
    """Seconds for the Welch spectrum, a band-pass at its peak and the phase; and the period."""
    from scipy import signal

    values, seconds = noisy_rhythm(count), []
    for _ in range(5):
        start = time.perf_counter()
        frequencies, power = signal.welch(values, nperseg=4096)
        peak = frequencies[np.argmax(power)]
        band = signal.butter(2, [0.7 * peak, 1.3 * peak], "bandpass", fs=1, output="sos")
        phase = np.angle(signal.hilbert(signal.sosfiltfilt(band, values)))
        seconds.append(time.perf_counter() - start)
    return min(seconds), 2 * np.pi / np.diff(np.unwrap(phase)).mean()


def _survey(most: int | None) -> dict[str, float]:
    """The seconds of each record: the better of two runs, unless the first is long."""
    survey, seconds = runpy.run_path(str(SURVEY)), {}
    str(ef.analyze_series(noisy_rhythm(2000)))  # loads the libraries
    for name, task in list(survey["tasks"]().items())[:most]:
        seconds[name] = survey["judge"](task)[1]
        if seconds[name] < 3:
            seconds[name] = min(seconds[name], survey["judge"](task)[1])
    return seconds
