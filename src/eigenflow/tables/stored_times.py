"""The time of an array, as the attributes of its container state it."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from eigenflow.tables.roles import is_time_name
from eigenflow.tables.table import Time, stored_time, time_at_rate
from eigenflow.tables.time_units import seconds_to_epoch, stated_unit

_RATE = re.compile(r"(?:sampl(?:e|ing)_?|frame_?)?(?:rate|freq(?:uency)?)(?:_?hz)?|fs|sfreq|fps|sr")
_NOT_A_RATE = ("freq", "frequency")  # which may be that of a stimulus


def attribute_text(value: Any) -> str:
    text = value.decode(errors="replace") if isinstance(value, bytes) else value
    return text if isinstance(text, str) else ""


def attribute_number(value: Any) -> float | None:
    if np.size(value) != 1 or np.asarray(value).dtype.kind not in "iuf":
        return None
    return float(np.asarray(value).item())


def states_time(name: str, attributes: Mapping[str, Any]) -> bool:
    """By its name, or by any of the marks of the CF conventions. A t in kelvin is no time."""
    axis, standard, units = (
        attribute_text(attributes.get(key)).lower() for key in ("axis", "standard_name", "units")
    )
    is_named = is_time_name(name) and (len(name) > 1 or not units or bool(stated_unit(units)))
    return is_named or axis == "t" or standard == "time" or " since " in units


def stated_time(values: Any, name: str, attributes: Mapping[str, Any]) -> Time:
    units = attribute_text(attributes.get("units", attributes.get("unit")))
    time = stored_time(values, f"variable {name}", stated_unit(units) or stated_unit(name))
    return replace(time, epoch=seconds_to_epoch(units, attribute_text(attributes.get("calendar"))))


def time_at_stated_rate(
    holders: Iterable[Mapping[str, Any]], part: slice, start: float = 0.0
) -> Time | None:
    """From the first attribute that is named like a sampling rate."""
    for holder in holders:
        for name in holder:
            key = name.lower().replace(" ", "_")
            named = _RATE.fullmatch(key) and key not in _NOT_A_RATE
            if named and 0 < (rate := attribute_number(holder[name]) or 0) < math.inf:
                return time_at_rate(rate, part, start)
    return None
