"""Why there is no action. The values are stored, and printed as JSON; `text/` has the sentences."""

from enum import StrEnum, auto


class Reason(StrEnum):
    NO_CLASS = auto()
    NO_TARGET_CLASS = auto()
    NONE_AT_SCALE = auto()
    NOT_AT_SCALE = auto()
    NOT_INTEGRAL = auto()
    STRETCHED = auto()
    MIXED = auto()
    APART = auto()
    NOT_IN_DOMAIN = auto()
