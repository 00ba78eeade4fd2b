"""On a flat torus, the classes that follow its axes."""

import itertools
import math
from collections.abc import Sequence

import numpy as np

from eigenflow.algebra.invariants import unimodular_inverse
from eigenflow.arrays import Integers
from eigenflow.chain import Chain
from eigenflow.sample.cloud import Cloud, PointCloud


def axis_basis(cloud: Cloud, cycles: Sequence[Chain]) -> tuple[Integers, Integers]:
    """The matrix from the cycles' classes to those of the axes, and its inverse.

    Both are the identity unless the cycles are a basis of the torus's classes.
    """
    if isinstance(cloud, PointCloud) and cloud.periods.any() and cycles[0].dim > 0:
        turns = np.column_stack([windings(cloud, cycle) for cycle in cycles])
        inverse = unimodular_inverse(turns)
        if inverse is not None:
            return turns, inverse
    identity = np.eye(len(cycles), dtype=np.int64)
    return identity, identity


def windings(cloud: PointCloud, cycle: Chain) -> Integers:
    """How often the cycle covers each torus spanned by `cycle.dim` of the periodic axes."""
    corners = cloud.points[cycle.simplices]
    if cycle.offsets is None:
        edges = cloud.displacements(corners[:, :1], corners[:, 1:])
    else:
        corners = corners + cycle.offsets * cloud.periods
        edges = corners[:, 1:] - corners[:, :1]
    volumes = [
        cycle.coefficients @ np.linalg.det(edges[:, :, axes] / cloud.periods[axes])
        for axes in map(list, itertools.combinations(np.flatnonzero(cloud.periods), cycle.dim))
    ]
    return np.asarray(np.rint(np.array(volumes) / math.factorial(cycle.dim)).astype(np.int64))
