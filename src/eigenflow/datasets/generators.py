"""The source of chance for a sample, once its size and its noise are checked."""

import numpy as np

from eigenflow.errors import InputError
from eigenflow.machine import memory_budget
from eigenflow.options import check_seed, real_number, whole_number

LARGEST_FACTOR = 1_000_000
_LARGEST_NOISE = 1e6
_BYTES_PER_COORDINATE = 64


def checked_generator(n: int, columns: int, noise: float, seed: int) -> np.random.Generator:
    size = whole_number("n", n, 1, 10**15) * whole_number("dimension", columns, 1, 10**15)
    if not 0 <= real_number("noise", noise) <= _LARGEST_NOISE:
        raise InputError(f"noise is {noise}; give a standard deviation from 0 to 1e6, such as 0.1.")
    with memory_budget(f"A sample of {n:,} points", size * _BYTES_PER_COORDINATE, "Take fewer."):
        return np.random.default_rng(check_seed(seed))
