"""How pairs were made, for programs. Saved results and the JSON hold it as it stands."""

from typing import Any, TypedDict


class Origin(TypedDict, total=False):
    """A key is absent where it does not apply."""

    # Of one series.
    delays: list[int]
    delays_chosen: bool
    step: int
    section: float | str | None
    forcing_period: float | str | None
    # Of two.
    source_delays: list[int]
    target_delays: list[int]
    aligned: dict[str, Any]
    # Of their time.
    trials: int
    time_step: float
    time_unit: str | None
    bin: float  # in which spikes were counted
    # What was asked for.
    fill: bool
    detrend: str | int | None
    standardize: bool
    project: int | None
    # Names, for the source and the target: of the input's channels, and of the points' axes.
    channels: dict[str, Any]
    names: dict[str, Any]
    read: Any  # from which files, by the command


def is_flow_step(origin: Origin) -> bool:
    """Whether the map is a time step of a series, as opposed to a return map or given pairs."""
    return "step" in origin and not has_returns(origin)


def has_returns(origin: Origin) -> bool:
    return origin.get("section") is not None or origin.get("forcing_period") is not None
