"""Public recordings, and the answers that are stated with them."""

import numpy as np
import pytest
from scipy.signal import find_peaks, periodogram

import eigenflow as ef
from eigenflow.series import compare_series
from eigenflow.tables.reader import read_table

# Instruments round, so some points repeat.
pytestmark = pytest.mark.filterwarnings("ignore:Repeated points")


def test_the_seasons_at_mauna_loa_are_a_loop_with_eigenvalue_1():
    result = ef.analyze_series(ef.datasets.mauna_loa(), (0, 10, 20), fill=True, detrend=52)
    assert result.diagram(1)[0] == pytest.approx([0.15, 2.2], abs=0.01)
    assert (result.action().charpoly, result.action().confirmed) == ((1, -1), True)


def test_the_driven_oscillator_keeps_both_loops_of_its_torus(shared_data):
    table = read_table(shared_data / "driven_oscillator_cassy.txt", columns=3, series=True)
    series = table.values[table.time.values > 350][: 1500 + 168]
    result = ef.analyze_series(series, (0, 5, 162, 167))
    assert np.allclose(result.diagram(1)[:2], [[0.06, 0.72], [0.07, 0.26]], atol=0.01)
    assert result.action().matrix.tolist() == [[1, 0], [0, 1]]
    assert result.action().confirmed


def test_the_driven_oscillator_has_the_two_periods_of_its_spectrum_with_no_delays(shared_data):
    table = read_table(shared_data / "driven_oscillator_cassy.txt", columns=3, series=True)
    series = table.values[table.time.values > 350].ravel()
    frequencies, power = periodogram(series, window="hann", nfft=2**16)
    peaks = find_peaks(power, height=power.max() / 100)[0]
    result = ef.analyze_series(series)
    assert result.action().confirmed and result.action().matrix.shape == (2, 2)
    assert sorted(result.to_dict()["period"]) == pytest.approx(1 / frequencies[peaks][::-1], 0.005)


def test_the_pelvis_rises_twice_in_a_stride(shared_data):
    def marker(name):
        return read_table(shared_data / "gait_walk1.trc", columns=name).values

    thigh = marker("R.Knee") - marker("R.GTR")
    angle = np.arctan2(thigh[:, 0], -thigh[:, 1])
    height = (marker("R.PSIS") + marker("L.PSIS"))[:, 1] / 2
    result = compare_series(angle, height, source_delays=(0, 40), target_delays=(0, 20))
    assert result.action().degree == 2
