"""What the axes of a picture are called. A column's name is the user's text, and never markup."""

import numpy as np

from eigenflow.sample.pairs import Pairs
from eigenflow.sample.sample import Sample
from eigenflow.sample.transform import Transform

SIDES = ("source", "target")
# About what fits along the side of a panel.
_LONGEST_NAME = 36


def numbered_names(count: int, word: str = "coordinate") -> list[str]:
    return [f"{word} {axis + 1}" for axis in range(count)]


def axis_names(sample: Sample, side: str, count: int) -> list[str]:
    """Of the `count` coordinates that one side of the sample has."""
    side = "source" if sample.is_self_map else side
    if sample.condensation is not None and sample.condensation.pairs.waves[SIDES.index(side)]:
        waves = ["wave"] if count == 2 else numbered_names(count // 2, "wave")
        return [f"{wave}, {part}" for wave in waves for part in ("cos", "sin")]
    transforms = sample.fitted[SIDES.index(side)]
    if any(transform.axes is not None for transform in transforms):
        return numbered_names(count, "component")
    names = numbered_names(count)
    given = sample.origin.get("names", {}).get(side) or ()
    if len(given) == count:
        names = [_short(str(name)) or plain for name, plain in zip(given, names, strict=True)]
    bends = "".join(f"{each.bend}, " for each in transforms if each.bend != "none")
    return [
        name + f" ({bends}scaled)" * any(_changes(transform, axis) for transform in transforms)
        for axis, name in enumerate(names)
    ]


def quantity_name(pairs: Pairs, side: str) -> str:
    """The name of a side that is one column, or the delays of one; or else nothing."""
    first, *others = map(str, pairs.origin.get("names", {}).get(side) or [""])
    return _short(first) if all(other.startswith(f"{first} (") for other in others) else ""


def channel_name(pairs: Pairs, side: str, column: int, count: int) -> str:
    """Of one of the `count` channels of a series."""
    given = pairs.origin.get("channels", {}).get(side) or ()
    name = _short(str(given[column])) if len(given) == count else ""
    return name or ("value" if count == 1 else f"channel {column + 1}")


def printable(text: str) -> str:
    """With control codes and undecodable bytes spelt out."""
    return "".join(sign if sign.isprintable() else ascii(sign)[1:-1] for sign in text)


def _short(name: str) -> str:
    """Cut in the middle, since the end tells a channel's delays apart."""
    name, half = name.strip(), _LONGEST_NAME // 2
    return printable(name if len(name) <= _LONGEST_NAME else f"{name[:half]}…{name[1 - half :]}")


def _changes(transform: Transform, axis: int) -> bool:
    probes = np.outer([2.0, 3.0], np.ones(len(transform.centre)))
    return not np.array_equal(transform(probes)[:, axis], probes[:, axis])
