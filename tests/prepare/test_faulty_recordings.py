"""Stamps that are late or rounded are no gaps, and a dropout is one."""

import numpy as np
import pandas as pd
import pytest
from scipy.ndimage import gaussian_filter1d, uniform_filter1d

from eigenflow.prepare.series.intake import Reading, read_series

ROWS = np.arange(3000)
seeds = pytest.mark.parametrize("seed", range(5))


def read(series, time=None, period=None, **reading):
    return read_series(series, period, Reading(time=time, **reading)).recording


def wave(seconds, rng, noise=0.03):
    return np.sin(2 * np.pi * seconds / 0.83) + rng.normal(0, noise, len(seconds))


def on_arrival(sizes, rng, apart, jitter):
    """Milliseconds, for samples at 130 Hz."""
    packets = np.repeat(np.arange(len(sizes)), sizes)
    lasts = np.cumsum(sizes) - 1
    arrivals = 1000 * lasts / 130 + rng.uniform(0, jitter, len(sizes))
    return arrivals[packets] + apart * (np.arange(len(packets)) - lasts[packets])


@seeds
@pytest.mark.parametrize(
    ("least", "most", "apart", "jitter", "digits"),
    [
        (73, 73, 0.03, 0, 0),
        (73, 73, 0.03, 40, 0),
        (73, 73, 1, 9, 0),
        (5, 40, 0, 20, 0),
        (4, 4, 0.1, 9, 3),
    ],
)
def test_packets_stamped_on_arrival_have_a_steady_rate(seed, least, most, apart, jitter, digits):
    rng = np.random.default_rng(seed)
    sizes = rng.integers(least, most + 1, 60)
    stamps = on_arrival(sizes, rng, apart, jitter).round(digits)
    values = wave(np.arange(len(stamps)) / 130, rng)
    recording = read(values, stamps)
    assert recording.time_step == pytest.approx(1000 / 130, rel=0.01)
    assert not recording.jumps.any() and not recording.warnings
    lost = np.s_[sizes[:30].sum() : sizes[:32].sum()]
    assert (
        np.flatnonzero(read(np.delete(values, lost), np.delete(stamps, lost)).jumps) == lost.start
    )


@seeds
@pytest.mark.parametrize(("every", "noise"), [(10.0, 0.03), (10.0, 0.3), (12 * 0.83, 0.03)])
def test_bursts_with_pauses_between_keep_their_gaps(seed, every, noise):
    seconds = (every * np.arange(20)[:, None] + np.arange(150) / 100).ravel()
    recording = read(wave(seconds, np.random.default_rng(seed), noise), seconds)
    assert (recording.time_step, recording.jumps.sum()) == (pytest.approx(0.01), 19)


@pytest.mark.parametrize(
    ("rate", "stamp"),
    [
        (400, lambda t: (20000 + t).astype(np.float32)),
        (400, lambda t: (32765 + t).astype(np.float32)),
        (400, lambda t: (20000 + t).astype(np.float32).astype(float).round(3)),
        (300, lambda t: (20000 + t).astype(np.float32)),
        (700, lambda t: t.round(3)),
        (950, lambda t: t.round(3)),
        (50, lambda t: np.ceil(64 * t) / 64),
        (100, lambda t: t + np.random.default_rng(0).uniform(0, 0.009, len(t))),
        (100, lambda t: t + 0.008 * (np.arange(len(t)) % 97 == 5)),
    ],
)
def test_rounding_and_lateness_are_no_gap_but_lost_rows_are(rate, stamp):
    seconds = np.delete(ROWS, np.s_[1000:1040]) / rate
    recording = read(wave(seconds, np.random.default_rng(0)), stamp(seconds))
    assert np.flatnonzero(recording.jumps).tolist() == [1000]
    assert recording.time_step == pytest.approx(1 / rate, rel=0.002)
    assert not recording.warnings


@pytest.mark.parametrize(("size", "apart"), [(700, 0), (73, 0.03)])
def test_a_last_packet_that_is_cut_short_changes_nothing(size, apart):
    rng = np.random.default_rng(0)
    stamps = on_arrival(np.full(50, size), rng, apart, 5).round()[:3000]
    recording = read(wave(ROWS / 130, rng), stamps)
    assert recording.time_step == pytest.approx(1000 / 130, rel=0.01)
    assert not recording.jumps.any()


def test_a_column_of_rounded_times_needs_no_name():
    times = (20000 + ROWS / 400).astype(np.float32)
    recording = read(pd.DataFrame(np.c_[times, np.sin(ROWS / 9)]))
    assert recording.time_step == pytest.approx(1 / 400, rel=0.002)


@seeds
def test_rows_that_are_truly_lost_stay_gaps(seed):
    rng = np.random.default_rng(seed)
    for kept, noise in ((rng.random(3000) > 0.03, 1), (ROWS % 7 < 5, 1), (ROWS % 20 > 0, 0.001)):
        recording = read(wave(ROWS[kept] / 100, rng, noise), ROWS[kept] / 100)
        assert recording.jumps.sum() == np.count_nonzero(np.diff(ROWS[kept]) > 1)


def pulse(rng):
    return 500 + 100 * np.exp(3 * np.cos(ROWS / 4.6)) / 20 + rng.normal(0, 2, 3000)


SIGNALS = {
    "noise": lambda rng: rng.normal(500, 20, 3000),
    "smooth noise": lambda rng: gaussian_filter1d(rng.normal(500, 20, 3000), 5),
    "pulse": pulse,
}


@seeds
@pytest.mark.parametrize("signal", SIGNALS)
@pytest.mark.parametrize(("level", "noise"), [(0, 0), (0, 1), (1023, 0.1), (500, 0), (500, 0.08)])
def test_a_dropout_is_named_and_becomes_a_gap(seed, signal, level, noise):
    rng = np.random.default_rng(seed)
    values, start = SIGNALS[signal](rng), int(rng.integers(500, 2000))
    inside = (start <= ROWS) & (start + 400 > ROWS)
    share = uniform_filter1d(inside.astype(float), 15)
    failed = rng.normal(level, noise * values.std(), 3000)
    recording = read((1 - share) * values + share * failed)
    assert not recording.present[share > 0.99].any() and recording.present.sum() > 2350
    assert np.ptp(recording.values[recording.present]) < 1.1 * np.ptp(values)
    assert "dropout" in recording.notes[0] and not recording.warnings


def test_two_dropouts_in_one_channel_of_two_are_both_gaps():
    values = np.c_[pulse(np.random.default_rng(0)), np.sin(ROWS / 5)]
    values[300:500, 0] = values[2800:, 0] = 0
    present = read(values).present
    assert not present[300:500].any() and not present[2800:].any() and present[600:2700].all()


def test_a_dropout_far_off_the_level_may_be_shorter_than_a_turn():
    values = 500 + np.sin(ROWS / 50)
    values[1000:1060] = 0
    assert np.flatnonzero(~read(values).present).tolist() == list(range(992, 1072))


RESTING = {
    "nights": lambda rng, turn: rng.poisson(50 * rng.gamma(2, size=3000)) * (turn % 1 < 0.67),
    "clipped": lambda rng, turn: np.clip(
        np.sin(2 * np.pi * turn) + rng.normal(0, 0.05, 3000), -2, 0.5
    ),
    "square": lambda rng, turn: (turn % 1 < 0.2) + rng.normal(0, 0.02, 3000),
    "pulses": lambda rng, turn: np.exp(60 * (np.cos(2 * np.pi * turn) - 1)).round(2),
    "sparse counts": lambda rng, turn: rng.poisson(0.3 * (1 + np.cos(2 * np.pi * turn))),
    "hour of day": lambda rng, turn: np.floor(24 * turn) % 24,
    "sine": lambda rng, turn: np.sin(2 * np.pi * turn),
    "dying away": lambda rng, turn: np.sin(2 * np.pi * turn) * np.exp(-ROWS / 500),
    "softer": lambda rng, turn: np.sin(2 * np.pi * turn) * np.where(abs(ROWS - 900) < 300, 0.15, 1),
    "walk": lambda rng, turn: np.cumsum(rng.normal(size=3000)),
}


@pytest.mark.parametrize("signal", RESTING)
def test_a_signal_that_rightly_rests_keeps_all_its_rows(signal):
    rng = np.random.default_rng(0)
    # Two short plateaus in noise are the very look of two dropouts.
    for turns in (2, 3, 4, 7, 20, 100)[signal == "square" :]:
        values = RESTING[signal](rng, turns * ROWS / 3000 + rng.random())
        assert read(values).present.all(), turns


def test_a_trial_at_another_level_is_no_dropout():
    trials = [np.sin(ROWS[:500] / 3) + 9 * (k == 2) for k in range(6)]
    assert read(trials, trials=True).present.all()
