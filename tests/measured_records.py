"""Public records with a known answer, each as a call with no option but a period."""

import numpy as np
from scipy.io import loadmat

import eigenflow as ef
from eigenflow.series import compare_series
from eigenflow.tables.reader import read_table


def _columns(path):
    return np.genfromtxt(path, delimiter=",", names=True)


def heart(folder, source="ecg", target="pressure"):
    table = _columns(folder / "ecg_pressure.csv")
    return compare_series(table[source], table[target])


def tide(folder):
    table = _columns(folder / "tide.csv")
    return compare_series(table["lunar_hour"], table["level"], source_period=24.8412)


def pelvis(folder):
    def marker(name):
        return read_table(folder / "gait_walk1.trc", columns=name).values

    thigh = marker("R.Knee") - marker("R.GTR")
    height = (marker("R.PSIS") + marker("L.PSIS"))[:, 1] / 2
    return compare_series(np.arctan2(thigh[:, 0], -thigh[:, 1]), height)


def liver(folder):
    table = np.loadtxt(folder / "liver_clock.csv", delimiter=",", skiprows=1)
    return ef.induced_map(table[:, 0], table[:, 1:], source_period=24)


def between(path, source, target):
    with np.load(path) as arrays:
        return ef.induced_map(arrays[source], arrays[target])


def mirrored(patches):
    patches = patches.astype(float)
    return ef.analyze(patches, patches * [-1, 1, 1, 1, 1, 1, 1, 1])


def diode(folder, record):
    with np.load(folder / "diode_circuit.npz") as arrays:
        return compare_series(arrays["response"][:, record], arrays["drive"][:, record])


# The last entry is as in `measured_samples`.
RECORDS = {
    "ECG to blood pressure": (heart, 1),
    "lunar hour to sea level": (tide, 2),
    "thigh angle to pelvis height": (pelvis, 2),
    "left leg to right leg": (lambda f: between(f / "gait_legs.npz", "left", "right"), 1),
    "hour to liver transcripts": (liver, 1),
    "cell cycle, latent space to UMAP": (
        lambda f: between(f / "cell_cycle.npz", "latent", "umap"),
        1,
    ),
    "dense image patches, mirrored": (
        lambda f: mirrored(loadmat(f / "optical_patches_k300.mat")["pointsOpticalDct_k300"]),
        (1, 1),
    ),
    "raw image patches, mirrored": (
        lambda f: mirrored(np.load(f / "optical_patches_raw.npy")),
        (1, 1),
    ),
}
RECORD_CONTROLS = {
    "breath to blood pressure": (lambda f: heart(f, "breath", "pressure"), None),
    "blood pressure to breath": (lambda f: heart(f, "pressure", "breath"), None),
}
DIODE = {
    f"diode circuit {record + 1}": (lambda f, record=record: diode(f, record), period)
    for record, period in enumerate((1, 2, 2, 3, 3, 4, 4))
}


def is_right(action, right):
    """A polynomial for a self-map, and a degree up to sign between two spaces."""
    if isinstance(right, tuple):
        return action.charpoly == right
    return right is not None and action.matrix.shape == (1, 1) and abs(action.degree) == right
