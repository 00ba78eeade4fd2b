"""Counts, lists and quotations, kept short enough for a one-line message."""

from collections.abc import Sequence


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(items: Sequence[object], most: int = 8) -> str:
    shown = ", ".join(map(str, items[:most]))
    return shown if len(items) <= most else f"{shown} and {len(items) - most:,} more"


def numbered(noun: str, items: Sequence[object], most: int = 4) -> str:
    """Such as "lines 3, 7 and 2 more"."""
    return f"{noun}{'' if len(items) == 1 else 's'} {listed(items, most)}"


def quoted(text: str) -> str:
    text = " ".join(text.split())
    return repr(text if len(text) <= 50 else text[:47] + "...")
