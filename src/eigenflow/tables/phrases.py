"""Counts, lists and quotations, kept short enough for a one-line message."""

from collections.abc import Sequence
from typing import Any

from numpy.typing import NDArray

Items = Sequence[object] | NDArray[Any]


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(items: Items, most: int = 8) -> str:
    shown = ", ".join(map(str, items[:most]))
    return shown if len(items) <= most else f"{shown} and {len(items) - most:,} more"


def numbered(noun: str, items: Items, most: int = 4) -> str:
    """Such as "lines 3, 7 and 2 more"."""
    return f"{noun}{'' if len(items) == 1 else 's'} {listed(items, most)}"


def quoted(text: str) -> str:
    text = " ".join(text.lstrip()[:1000].split())
    return repr(text if len(text) <= 50 else text[:47] + "...")
