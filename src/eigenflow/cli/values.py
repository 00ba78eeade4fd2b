"""From the text of a flag to the value that the library takes."""

import math
import re

from eigenflow.errors import InputError

_PERIODS = {
    "none": None,
    **dict.fromkeys(("degrees", "degree", "deg"), 360.0),
    **dict.fromkeys(("radians", "radian", "rad"), math.tau),
    **dict.fromkeys(("turns", "turn"), 1.0),
}
_TIMES_PI = re.compile(r"(.*?)\s*\*?\s*(?:pi|π)")


def whole_numbers(flag: str, text: str, example: str) -> list[int]:
    words = re.split(r"\s*,\s*|\s+", text.strip())
    if not all(re.fullmatch(r"\d{1,18}", word, re.ASCII) for word in words):
        raise InputError(
            f"{flag} takes whole numbers, 0 or more, with commas between, such as {example}; "
            f"not {text!r}."
        )
    return [int(word) for word in words]


def delays(flag: str, text: str | None) -> list[int] | None:
    """None where they are to be chosen."""
    if text is None or text.strip().lower() == "auto":
        return None
    lags = whole_numbers(flag, text, "0,6,12")
    if len(lags) == 1 and lags[0] > 0:
        raise InputError(
            f"{flag} lists every delay; for three that are {lags[0]} apart, "
            f"give 0,{lags[0]},{2 * lags[0]}."
        )
    return lags


def period(flag: str, text: str | None) -> float | list[float | None] | None:
    if text is None:
        return None
    entries: list[float | None] = []
    for word in (word.strip().lower() for word in text.split(",")):
        length = _PERIODS[word] if word in _PERIODS else _number(word)
        if length is not None and not 0 < length < math.inf:
            raise InputError(
                f"{flag} takes a number above 0, 2pi, degrees, radians, turns or none, for all "
                f"columns or for each with commas between; not {word!r}."
            )
        entries.append(length)
    return entries[0] if len(entries) == 1 else entries


def detrend(text: str | None) -> str | int | None:
    if text is None or text.lower() == "linear":
        return text and "linear"
    if not re.fullmatch(r"\d{1,18}", text, re.ASCII):
        raise InputError(
            f"--detrend takes linear, or the number of samples in a moving mean; not {text!r}."
        )
    return int(text)


def section(text: str | None) -> str | float | None:
    if text is None or text.lower() in ("mean", "maxima", "minima"):
        return text and text.lower()
    return number("--section", text, "a level of the first column, or mean, maxima or minima")


def number(flag: str, text: str, expected: str) -> float:
    value = _number(text.strip().lower())
    if not math.isfinite(value):
        raise InputError(f"{flag} takes {expected}; not {text!r}.")
    return value


def _number(word: str) -> float:
    """Also a multiple of pi. NaN for anything else."""
    multiple = _TIMES_PI.fullmatch(word)
    try:
        return float(multiple[1] or 1) * math.pi if multiple else float(word)
    except ValueError:
        return math.nan
