"""The matrix of a map on chosen classes, modulo a prime, and the radii at which it can be read."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from eigenflow.algebra.matrices import Matrices
from eigenflow.algebra.shift import Shift
from eigenflow.arrays import Integers, signed
from eigenflow.reasons import Reason


@dataclass(frozen=True)
class Reading:
    """The map is `matrix` at all radii from `start` up to `end`, if there is no obstacle."""

    start: float
    end: float
    obstacle: Reason | None
    matrix: Integers
    # Class k of the source is the sum of the `columns` times column k of `factors`.
    columns: Integers
    factors: Integers


def read_self_map(matrices: Matrices, shift: Shift, classes: Integers) -> Reading:
    """All classes must be alive and outlive the shift, their images must be free of noise that is
    still alive, and no noise may be mapped onto them."""
    births = matrices.column_bars[:, 0]
    expiries = shift.expiries(matrices.row_bars[:, 1], matrices.tolerance)
    start, end = matrices.row_bars[classes, 0].max(), expiries[classes].min()
    if start >= matrices.row_bars[classes, 1].min():
        return _blocked(start, Reason.APART)
    if start >= end:
        return _blocked(start, Reason.STRETCHED)

    entries = matrices.live_entries(expiries)
    entries = entries[births[entries[:, 1]] < end]
    on_classes = np.isin(entries[:, 0], classes)
    columns = np.unique(entries[on_classes, 1])
    rows, entry_columns, *values = entries[on_classes].T
    iota, kappa = (
        _field_matrix(_dense(rows, entry_columns, each, classes, columns), matrices.prime)
        for each in values
    )
    echelon, rank = iota.rref()
    if rank < len(classes):
        return _blocked(start, Reason.NOT_IN_DOMAIN)
    pivots = (_array(echelon) != 0).argmax(axis=1)
    selection = _field_matrix(np.arange(len(columns))[:, None] == pivots, matrices.prime)
    factors = (iota * selection).inv()
    matrix = kappa * selection * factors

    noise = entries[~on_classes & np.isin(entries[:, 1], columns[pivots]), 0]
    start = max(births[columns[pivots]].max(), expiries[noise].max(initial=0))
    contradicting = columns[_array(matrix * iota - kappa).any(axis=0)]
    end = min(end, births[contradicting].min(initial=math.inf))
    return Reading(
        float(start),
        float(end),
        None if start < end else Reason.MIXED,
        signed(_array(matrix), matrices.prime),
        columns[pivots],
        signed(_array(factors), matrices.prime),
    )


def read_between_spaces(
    matrices: Matrices, shift: Shift, classes: Integers, target_classes: Integers
) -> Reading:
    """The same, but the target is read at whatever radius suits, since its units are its own."""
    bars, target_bars = matrices.column_bars, matrices.row_bars
    start, end = bars[classes, 0].max(), bars[classes, 1].min()
    limit = target_bars[target_classes, 1].min()
    if start >= end or target_bars[target_classes, 0].max() >= limit:
        return _blocked(start, Reason.APART)
    end = min(end, shift.expiries(np.array([limit]), matrices.tolerance)[0])
    if start >= end:
        return _blocked(start, Reason.STRETCHED)

    kappa = matrices.kappa
    from_classes = np.isin(kappa.columns, classes)
    onto_classes = np.isin(kappa.rows, target_classes)
    end = min(end, bars[kappa.columns[onto_classes & ~from_classes], 0].min(initial=math.inf))
    lasting_noise = (target_bars[kappa.rows[from_classes & ~onto_classes], 1] >= limit).any()
    kept = from_classes & onto_classes
    matrix = _dense(
        kappa.rows[kept], kappa.columns[kept], kappa.values[kept], target_classes, classes
    )
    return Reading(
        float(start),
        float(end),
        Reason.MIXED if lasting_noise or start >= end else None,
        signed(matrix, matrices.prime),
        classes,
        np.eye(len(classes), dtype=np.int64),
    )


def _blocked(start: float, obstacle: Reason) -> Reading:
    nothing = np.empty(0, dtype=np.int64)
    return Reading(float(start), float(start), obstacle, nothing, nothing, nothing)


def _dense(
    rows: Integers, columns: Integers, values: Integers, row_list: Integers, column_list: Integers
) -> Integers:
    def places(items: Integers, listed: Integers) -> Integers:
        order = np.argsort(listed)
        return order[np.searchsorted(listed, items, sorter=order)]

    matrix = np.zeros((len(row_list), len(column_list)), dtype=np.int64)
    np.add.at(matrix, (places(rows, row_list), places(columns, column_list)), values)
    return matrix


def _field_matrix(array: Any, prime: int) -> Any:
    from flint import nmod_mat

    return nmod_mat(*array.shape, array.astype(np.int64).ravel().tolist(), prime)


def _array(matrix: Any) -> Integers:
    values = np.array([int(entry) for entry in matrix.entries()], dtype=np.int64)
    return values.reshape(matrix.nrows(), matrix.ncols())
