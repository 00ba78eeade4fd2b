"""Codes for a missing value, such as -999: the declared ones, and those that look like one."""

import math
import re
from collections.abc import Iterable, Sequence
from numbers import Real
from typing import Any

import numpy as np

from eigenflow.errors import InputError
from eigenflow.sample.checks import column_ranges
from eigenflow.tables.table import Floats
from eigenflow.tables.text.numerals import parse_number

_SINGLE_PRECISION = 1.2e-7  # in which -999.9 may have been stored
_NINES = re.compile(r"-?(?:9{2,}0*|(?:8{3,}|7{3,}|6{3,}))(?:\.(?:9+|25|0+))?|-9\.9+|-9")
_ENDS_OF_INTEGERS = (-32768, -32767, 32767, 65535, -(2**31), 2**31 - 1, 2**32 - 1)
_HUGE = 1e19
_LEAST_ROWS = 20
_LEAST_REPEATS = 3
# How far a value must lie from all others, in their range: if it is spelt like a code, or if it
# only repeats.
_GAP_IF_SPELT, _GAP_IF_REPEATED = 0.5, 3.0
_PROBED = 200
_FEW_LEVELS = 10
_MOST_CODES = 3


def as_codes(missing: Any) -> tuple[float | str, ...]:
    """From a number, a word, several of them, or a text with commas between them."""
    if missing is None:
        return ()
    several = isinstance(missing, Iterable) and getattr(missing, "ndim", 1) > 0
    given = missing.split(",") if isinstance(missing, str) else missing if several else [missing]
    codes: list[float | str] = []
    for code in given:
        if isinstance(code, str) and code.strip():
            value = parse_number(code, ".")
            codes.append(code.strip() if value is None else value)
        elif isinstance(code, Real) and not isinstance(code, bool):
            codes.append(float(code))
        else:
            raise InputError(
                f"missing (--missing) takes the codes for a missing value, such as -999; "
                f"not {code!r}."
            )
    return tuple(codes)


def without_codes(values: Floats, codes: Sequence[float | str]) -> Floats:
    for code in codes:
        if not isinstance(code, str):
            values = np.where(np.isclose(values, code, _SINGLE_PRECISION, 0), np.nan, values)
    return values


def likely_codes(values: Floats) -> dict[float, int]:
    """The values in the columns of (N, d) that look like codes, and how often each occurs."""
    found: dict[float, int] = {}
    if len(values) < _LEAST_ROWS:
        return found
    for extreme, ends in zip((np.fmin, np.fmax), column_ranges(values), strict=True):
        # In the first rows the gap can only be wider, and the range narrower.
        first = np.where(values[:_PROBED] == ends, np.nan, values[:_PROBED])
        spreads = np.fmax.reduce(first, axis=0) - np.fmin.reduce(first, axis=0)
        apart = ~(np.abs(extreme.reduce(first, axis=0) - ends) <= _GAP_IF_REPEATED * spreads)
        for axis in np.flatnonzero(apart | (np.abs(ends) >= 9)).tolist():
            if apart[axis] or _is_spelt_as_code(ends[axis]):
                for code, count in _codes_at_end(values[:, axis], extreme).items():
                    found[code] = found.get(code, 0) + count
    return found


def _is_spelt_as_code(value: float) -> bool:
    if abs(value) > _HUGE:
        return abs(value) < math.inf
    return (
        value in _ENDS_OF_INTEGERS
        or _NINES.fullmatch(f"{value:.8g}") is not None
        or (_NINES.fullmatch(f"{value:.6g}") is not None and value == np.float32(value))
    )


def _codes_at_end(column: Floats, extreme: np.ufunc) -> dict[float, int]:
    found = {}
    rest = column[np.isfinite(column)]
    for _ in range(_MOST_CODES):
        if len(rest) < _LEAST_ROWS:
            break
        code = float(extreme.reduce(rest))
        others = rest[rest != code]
        count = len(rest) - len(others)
        if len(others) < _LEAST_ROWS / 2:
            break
        spelt = _is_spelt_as_code(code)
        gap, spread = abs(extreme.reduce(others) - code), _spread(others)
        if not (spelt or _LEAST_REPEATS <= count < len(others)):
            break
        if gap <= (_GAP_IF_SPELT if spelt else _GAP_IF_REPEATED) * spread:
            break
        if not spelt and len(np.unique(others)) <= _FEW_LEVELS:
            break  # a level of a square wave, or a count
        found[code], rest = count, others
    return found


def _spread(values: Floats) -> float:
    """The range, but for a code at its other end."""
    for end in (values.min(), values.max()):
        if _is_spelt_as_code(end) and (values != end).any():
            values = values[values != end]
    return float(np.ptp(values))
