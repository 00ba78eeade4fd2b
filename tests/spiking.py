"""Simulated head-direction cells, whose heading is known."""

from datetime import UTC, datetime

import numpy as np
from scipy.signal import lfilter

STEP = 0.02  # seconds


def session(seed=0, cells=30, seconds=600, peak=20.0, speed=1.5):
    """The times and the unwrapped heading of a tracker, and the spike times of each cell."""
    rng = np.random.default_rng(seed)
    times = np.arange(0, seconds, STEP)
    keep = np.exp(-STEP)  # a turn of the head lasts for about a second
    turning = lfilter([speed * np.sqrt(1 - keep**2)], [1, -keep], rng.normal(size=len(times)))
    heading = np.cumsum(turning) * STEP
    trains = []
    for preferred in rng.uniform(0, 2 * np.pi, cells):
        rates = 0.5 + peak * np.exp(3 * (np.cos(heading - preferred) - 1))
        spikes = np.repeat(times, rng.poisson(rates * STEP))
        trains.append(np.sort(spikes + rng.uniform(-STEP / 2, STEP / 2, len(spikes))).clip(0))
    return times, heading, trains


def nwb_file(times, heading, trains, observed=None):
    import pynwb
    from pynwb.behavior import CompassDirection, SpatialSeries

    file = pynwb.NWBFile("Head-direction cells", "1", datetime(2024, 1, 1, tzinfo=UTC))
    for train in trains:
        file.add_unit(spike_times=train, **({"obs_intervals": observed} if observed else {}))
    if heading is not None:
        tracked = SpatialSeries(
            name="heading",
            data=heading % (2 * np.pi),
            timestamps=times,
            reference_frame="east",
            unit="radians",
        )
        file.create_processing_module("behavior", "Tracking").add(CompassDirection(tracked))
    return file


def write_nwb(path, file):
    import pynwb

    with pynwb.NWBHDF5IO(path, "w") as writer:
        writer.write(file)
    return path


def closeness(found, true):
    """1 if two angles are equal but for a constant and a sign."""
    return max(abs(np.exp(1j * (found - sign * true)).mean()) for sign in (1, -1))
