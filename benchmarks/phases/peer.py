"""The same noisy circle for eigenflow and for DREiMac."""

from importlib.metadata import version

import numpy as np

from measured_samples import TURN, blur, ring

LANDMARKS = 300
NOISE = 0.2


def noisy_circle(rows: int, seed: int = 0) -> tuple[np.ndarray, np.ndarray]:
    rng = np.random.default_rng(seed)
    angles = rng.uniform(0, TURN, rows)
    return blur(rng, ring(angles), NOISE), angles


def dreimac_phases(points: np.ndarray) -> np.ndarray:
    from dreimac import CircularCoords

    # Its standard range refuses a loop that is as noisy as this.
    found = CircularCoords(points, n_landmarks=LANDMARKS).get_coordinates(standard_range=False)
    return found[:, None]


def peer_name() -> str:
    return f"DREiMac {version('dreimac')}, {LANDMARKS} landmarks"
