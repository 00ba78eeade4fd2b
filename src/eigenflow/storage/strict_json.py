"""JSON that every parser reads: no NaN, no Infinity."""

import math
from typing import Any


def strict_json(value: Any) -> Any:
    """A copy made of dicts, lists, strings, finite numbers and None."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: strict_json(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [strict_json(item) for item in value]
    if isinstance(value, complex):
        return {"real": value.real, "imag": value.imag}
    return None if isinstance(value, float) and not math.isfinite(value) else value
