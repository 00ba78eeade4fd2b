"""Numbers, polynomials and matrices as short ASCII text, which any terminal can show."""

import itertools
import math
from collections.abc import Sequence

from eigenflow.algebra.invariants import Eigenvalue
from eigenflow.arrays import Integers

_NOUNS = {0: "cluster", 1: "loop", 2: "void"}
_TIMES = {1: "once", 2: "twice"}
_MOST_ENTRIES = 64
_MOST_ROWS = 5


def noun(dim: int) -> str:
    """What a class of this dimension is called."""
    return _NOUNS.get(dim, f"{dim}-dimensional void")


def counted(count: int, name: str) -> str:
    return f"{count:,} {name}{'' if count == 1 else 's'}"


def times(count: int) -> str:
    return _TIMES.get(count, f"{count} times")


def joined(items: Sequence[object], most: int = 8) -> str:
    """Such as "3, 7 and 2 more"."""
    words = [str(item) for item in items[:most]]
    if len(items) > most:
        words.append(f"{len(items) - most:,} more")
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def named_rows(rows: Sequence[int]) -> str:
    return f"row{'s' * (len(rows) > 1)} {joined(rows, _MOST_ROWS)} (counted from 0)"


def rounded_down(bound: float, digits: int) -> str:
    """For a positive lower bound, which is never rounded up."""
    digits = max(digits, 1 - math.floor(math.log10(bound)))
    return f"{math.floor(bound * 10**digits) / 10**digits:.{digits}f}"


def percent(share: float) -> str:
    """Rounded down, so that 100% means all."""
    return f"{int(100 * share)}%"


def radius(value: float, digits: int = 3) -> str:
    rounded = float(f"{value:.{digits}g}")
    return f"{rounded:.0f}" if 10**digits <= rounded < 1e7 else f"{rounded:.{digits}g}"


def ends(start: float, end: float, limit: float | None = None) -> tuple[str, str]:
    """With as many digits as it takes to tell the two apart.

    `limit` is the largest radius that was examined. What is alive there is not known to be endless.
    """
    if limit is not None and math.isinf(end):
        return radius(start), f">{radius(limit)}"
    digits = next((k for k in range(3, 17) if radius(start, k) != radius(end, k)), 3)
    return radius(start, digits), radius(end, digits)


def length(start: float, end: float, limit: float | None = None) -> str:
    if limit is not None and math.isinf(end):
        return f">{radius(limit - start)}"
    return radius(end - start)


def interval(start: float, end: float, limit: float | None = None) -> str:
    return "[{}, {})".format(*ends(start, end, limit))


def eigenvalue(value: Eigenvalue) -> str:
    if isinstance(value, int):
        return str(value)
    if isinstance(value, float):
        return f"{value:#.4g}"
    imaginary = f"{value.imag:+.4g}i".replace("+1i", "+i").replace("-1i", "-i")
    return f"{value.real:.4g}{imaginary}" if round(value.real, 12) else imaginary.lstrip("+")


def eigenvalues(values: Sequence[Eigenvalue]) -> str:
    """Such as "eigenvalues 1 (twice) and -1"."""
    words = []
    for value, copies in itertools.groupby(values):
        count = len(list(copies))
        words.append(eigenvalue(value) + (f" ({times(count)})" if count > 1 else ""))
    return f"eigenvalue{'s' if len(words) > 1 else ''} {joined(words, 6)}"


def polynomial(coefficients: Sequence[int]) -> str:
    """In t, from the coefficients with the leading one, which is 1, first."""
    terms = []
    for power, coefficient in zip(itertools.count(len(coefficients) - 1, -1), coefficients):
        variable = {0: "", 1: "t"}.get(power, f"t^{power}")
        size = "" if abs(coefficient) == 1 and variable else str(abs(coefficient))
        if coefficient:
            terms.append(f"{'-' if coefficient < 0 else '+'} {size}{variable}")
    return " ".join(terms).removeprefix("+ ")


def matrix(entries: Integers) -> str:
    if entries.size > _MOST_ENTRIES:
        return "of {} x {} entries (see action.matrix, or --json)".format(*entries.shape)
    return str(entries.tolist())


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]
