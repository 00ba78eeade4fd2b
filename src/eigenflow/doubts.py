"""Why rows that the exact method did not see keep an action from being confirmed."""

from dataclasses import dataclass, field
from enum import StrEnum, auto

import numpy as np

from eigenflow.arrays import Integers


class Fault(StrEnum):
    """The values are stored, and printed as JSON; `text/` has the sentences."""

    FEW_ROWS = auto()
    NO_SOURCE_CLASS = auto()
    NO_TARGET_CLASS = auto()
    UNCLEAR_CLASSES = auto()
    UNRELATED = auto()
    SCATTERED = auto()
    PASSES_DIFFER = auto()
    HALVES_DIFFER = auto()
    JUMP = auto()  # the rows of one place contradict the landmarks' map
    TORN = auto()  # the exact method does not confirm the landmarks' map
    PASSED_ONCE = auto()  # a series goes round the loop on its way elsewhere
    STRANDS_MERGE = auto()


@dataclass(frozen=True)
class Doubt:
    fault: Fault
    rows: Integers = field(default_factory=lambda: np.empty(0, dtype=np.int64))  # where it shows
