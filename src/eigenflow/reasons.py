"""The one list of reasons for "no".

The values are stored, and printed as JSON; `views/text/` has the sentences.
"""

from dataclasses import dataclass, field
from enum import StrEnum, auto

import numpy as np

from eigenflow.arrays import Integers


class Reason(StrEnum):
    # Why the exact method has no action.
    NO_CLASS = auto()
    NO_TARGET_CLASS = auto()
    NONE_AT_SCALE = auto()
    NOT_AT_SCALE = auto()
    NOT_INTEGRAL = auto()
    STRETCHED = auto()
    MIXED = auto()
    APART = auto()
    NOT_IN_DOMAIN = auto()
    # Is each hole real?
    FEW_ROWS = auto()
    NO_SOURCE_CLASS = auto()
    UNCLEAR_CLASSES = auto()
    PASSED_ONCE = auto()  # a recording goes round it too seldom
    RESTS = auto()  # it is made by events that leave a rest and return to it
    FADING = auto()  # the rhythm's amplitude often falls to nothing
    FEW_TURNS = auto()  # too few to tell the rhythm from noise through a resonator
    # Do the images follow?
    UNRELATED = auto()
    SCATTERED = auto()
    PASSES_DIFFER = auto()
    # Is the map whole?
    JUMP = auto()
    TORN = auto()  # the exact method does not confirm the landmarks' map
    # Only saved results have these.
    HALVES_DIFFER = auto()
    STRANDS_MERGE = auto()


@dataclass(frozen=True)
class Doubt:
    """What the rows hold against an answer."""

    reason: Reason
    rows: Integers = field(default_factory=lambda: np.empty(0, dtype=np.int64))  # where it shows
