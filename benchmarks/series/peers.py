"""Two simpler ways to a period and a phase, to compare with."""

import sys
from pathlib import Path

import numpy as np
from scipy.signal import butter, detrend, hilbert, periodogram, sosfiltfilt

SHARED = Path(__file__).resolve().parents[3] / "shared"


def periodogram_peak(values: np.ndarray) -> tuple[float, np.ndarray] | None:
    """The tallest peak with three turns or more, if Fisher's test at 0.001 finds it, and the
    Hilbert phase within a third of its frequency."""
    table = detrend(values.reshape(len(values), -1), axis=0)
    frequencies, power = periodogram(table / table.std(axis=0), axis=0)
    total = power[3:].sum(axis=1)
    if len(total) * (1 - total.max() / total.sum()) ** (len(total) - 1) > 1e-3:
        return None
    peak = 3 + total.argmax()
    band = np.minimum(frequencies[peak] * np.array([2 / 3, 4 / 3]), [0.48, 0.49])
    signal = table[:, power[peak].argmax()]
    wave = hilbert(sosfiltfilt(butter(2, band, "band", fs=1, output="sos"), signal))
    return 1 / frequencies[peak], np.angle(wave)


def short_finder(values: np.ndarray) -> tuple[float, np.ndarray, bool] | None:
    """The 90 lines of shared/rhythm_baseline.py: the period, the phase, and whether it is sure."""
    sys.path.append(str(SHARED))
    from rhythm_baseline import find

    found = find(values)
    return found and (found["period"], found["phase"], found["sure"])
