"""A lower bound on the topological entropy: from intervals that cover others, or from loops."""

import math
from dataclasses import dataclass
from weakref import WeakKeyDictionary

from eigenflow.arrays import Floats, Integers
from eigenflow.judge.coverings import Chaos, find_chaos
from eigenflow.pipeline.findings import Findings
from eigenflow.sample.cloud import PointCloud
from eigenflow.sample.origin import is_flow_step

_FOUND: WeakKeyDictionary[Findings, Chaos | None] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False, repr=False)
class EntropyBound:
    """A lower bound on the topological entropy of any continuous map that fits the data.

    Attributes
    ----------
    nats : float
        The bound, for each step: the logarithm of the spectral radius of `matrix`, or of the
        action on loops.
    intervals : (k, 2) float array, or None
        The ends of each interval, in increasing order. Some overlap, but those that one interval
        covers do not. None where the bound is that of an action on loops.
    matrix : (k, k) int array, or None
        1 where the interval of the row covers that of the column, and else 0.
    step : str
        What one step is: "step", "return" or "forcing period", each as many as the option `step`
        says; or "turn", from one maximum to the next, for a series that was given no section.
    """

    nats: float
    intervals: Floats | None
    matrix: Integers | None
    step: str = "step"

    @property
    def bits(self) -> float:
        """The bound in bits."""
        return self.nats / math.log(2)

    def __repr__(self) -> str:
        source = "the action on loops"
        if self.intervals is not None:
            source = f"{len(self.intervals)} intervals"
        nats = math.floor(1000 * self.nats) / 1000
        return f"Entropy of at least {nats:.3f} nats a {self.step}, from {source}."


def entropy_of(findings: Findings) -> EntropyBound | None:
    """With arrays of its own."""
    if nats := _nats_of_loops(findings):
        return EntropyBound(nats, None, None)
    chaos = chaos_of(findings)
    if chaos is None or (found := chaos.coverings) is None:
        return None
    return EntropyBound(found.nats, found.intervals.copy(), found.matrix.copy(), chaos.returns.step)


def chaos_of(findings: Findings) -> Chaos | None:
    """What the input shows as a map of an interval. None where that is not the question."""
    if findings not in _FOUND:
        pairs, seed = findings.sample.pairs, findings.options.seed
        _FOUND[findings] = None if _is_about_holes(findings) else find_chaos(pairs, seed)
    return _FOUND[findings]


def _is_about_holes(findings: Findings) -> bool:
    """Given pairs with a loop lie along no arc. A series may go round, and still have returns."""
    if not findings.is_self_map or _nats_of_loops(findings):
        return True
    pairs = findings.sample.pairs
    if "step" in pairs.origin or (
        isinstance(pairs.cloud, PointCloud) and pairs.cloud.points.shape[1] == 1
    ):
        return False
    # A hole that the map collapses may be a gap between two folds.
    actions = [verdict.action for verdict in findings.verdicts() if verdict.dim and verdict.classes]
    return any(action is None or action.matrix.any() for action in actions)


def _nats_of_loops(findings: Findings) -> float:
    """A time step of a flow moves no loop, so any growth there would come from the delays."""
    if (
        1 not in findings.options.dims
        or not findings.is_self_map
        or is_flow_step(findings.sample.origin)
    ):
        return 0.0
    action = findings.verdict(1).action
    return action.entropy_bound or 0.0 if action is not None and action.confirmed else 0.0
