"""The options of an analysis, checked once."""

import math
import numbers
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any, Literal

import numpy as np

from eigenflow.errors import InputError

METHODS = ("delaunay-cech", "rips")
SHIFTS = ("minimal", "simplicial")
MAX_PRIME = 65521
MAX_DIM = 6

Denoise = bool | Literal["auto"]
Period = float | Sequence[float | None] | None


def check_prime(prime: int) -> int:
    value = whole_number("prime", prime)
    if not 2 <= value <= MAX_PRIME or any(value % k == 0 for k in range(2, math.isqrt(value) + 1)):
        raise InputError(
            f"prime is {value}; give a prime number from 2 to {MAX_PRIME}, such as 1009."
        )
    return value


def check_seed(seed: int) -> int:
    return whole_number("seed", seed, 0, 2**64 - 1)


def whole_number(name: str, value: Any, least: float = -math.inf, most: float = math.inf) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise InputError(f"{name} must be a whole number, not {value!r}.")
    if not least <= int(value) <= most:
        allowed = f"at least {least}" if most == math.inf else f"from {least} to {most}"
        raise InputError(f"{name} must be {allowed}, not {value}.")
    return int(value)


def real_number(name: str, value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real) or math.isnan(value):
        raise InputError(f"{name} must be a number, not {value!r}.")
    return float(value)


def check_radius(name: str, value: Any) -> float:
    if not 0 <= real_number(name, value) < math.inf:
        raise InputError(f"{name} is {value}; give a finite radius, 0 or more.")
    return float(value)


def one_of(name: str, value: Any, allowed: tuple[str, ...]) -> None:
    if not isinstance(value, str) or value not in allowed:
        raise InputError(f"{name} is {value!r}; choose {' or '.join(map(repr, allowed))}.")


def true_or_false(name: str, value: Any) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise InputError(f"{name} must be True or False, not {value!r}.")
    return bool(value)


def _check_dims(dims: int | Iterable[int]) -> tuple[int, ...]:
    listed = list(dims) if isinstance(dims, Iterable) else [dims]
    if not listed:
        raise InputError("dims is empty; name a homology dimension, such as dims=(1,) for loops.")
    return tuple(sorted({whole_number("each of dims", dim, 0, MAX_DIM) for dim in listed}))


def _check_method(method: str) -> str:
    one_of("method", method, METHODS)
    return method


def _check_trim(trim: float) -> float:
    if not 0 <= real_number("trim", trim) <= 0.5:
        raise InputError(f"trim is {trim}; give a share from 0 to 0.5, such as 0.03 for 3%.")
    return float(trim)


def _check_max_radius(radius: float | None) -> float | None:
    if radius is not None and not real_number("max_radius", radius) > 0:
        raise InputError(f"max_radius is {radius}; give a radius above 0.")
    return None if radius is None or radius == math.inf else float(radius)


def _check_landmarks(count: int | None) -> int | None:
    return None if count is None else whole_number("landmarks", count, 1)


def _check_denoise(denoise: Denoise) -> Denoise:
    if isinstance(denoise, bool | np.bool_):
        return bool(denoise)
    if not isinstance(denoise, str) or denoise != "auto":
        raise InputError(f'denoise is {denoise!r}; give True, False or "auto".')
    return "auto"


def _option(default: Any, check: Callable[[Any], Any]) -> Any:
    return field(default=default, metadata={"check": check})


@dataclass(frozen=True)
class Options:
    """The arguments of `analyze` that decide its result.

    Entry points, saved files, JSON and the transformer all take the list from here.
    """

    dims: tuple[int, ...] = _option((1,), _check_dims)
    prime: int = _option(1009, check_prime)
    method: str = _option("delaunay-cech", _check_method)
    trim: float = _option(0.0, _check_trim)
    seed: int = _option(0, check_seed)
    max_radius: float | None = _option(None, _check_max_radius)
    landmarks: int | None = _option(None, _check_landmarks)
    denoise: Denoise = _option("auto", _check_denoise)  # noqa: RUF009

    def __setstate__(self, state: dict[str, Any]) -> None:
        """What was stored before there was condensing was computed without it."""
        self.__dict__.update({"denoise": False} | state)

    def dim(self, dim: int | None) -> int:
        """One of `dims`: by default 1, or the lowest if 1 is not among them."""
        if dim is None:
            return 1 if 1 in self.dims else self.dims[0]
        if whole_number("dim", dim) not in self.dims:
            computed = ", ".join(map(str, self.dims))
            raise InputError(f"Dimension {dim} was not computed, only {computed}; add it to dims.")
        return int(dim)


def options_among(arguments: Mapping[str, Any]) -> Options:
    """The options among a function's arguments, checked. Other names are passed over."""
    options = Options(
        **{
            each.name: each.metadata["check"](arguments[each.name])
            for each in fields(Options)
            if each.name in arguments
        }
    )
    for_rips = (arguments.get("max_radius"), options.landmarks)
    if options.method != "rips" and for_rips != (None, None):
        raise InputError(
            'max_radius and landmarks belong to the Rips method; add method="rips" (--method rips).'
        )
    if options.method == "rips" and options.denoise is True:
        raise InputError(
            "Condensing chooses its own landmarks and method; leave out denoise=True (--denoise) "
            'or method="rips" (--method rips).'
        )
    if options.denoise is True and options.dims == (0,):
        raise InputError(
            "Condensing looks for loops and voids; add 1 to dims, or leave out denoise=True "
            "(--denoise)."
        )
    return options


@dataclass(frozen=True)
class Choice:
    """The caller's override of the rule for significance, for the source and the target."""

    counts: tuple[int | None, int | None] = (None, None)
    scales: tuple[float | None, float | None] = (None, None)


def check_choice(
    count: int | None = None,
    scale: float | None = None,
    target_count: int | None = None,
    target_scale: float | None = None,
) -> Choice:
    for number, radius in ((count, scale), (target_count, target_scale)):
        if number is not None and radius is not None:
            raise InputError("Give a count or a scale, not both.")
        if number is not None:
            whole_number("count", number, 1)
        if radius is not None:
            check_radius("scale", radius)
    return Choice((count, target_count), (scale, target_scale))
