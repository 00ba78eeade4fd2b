"""The phases of a side that is a rhythm's wave, for its own rows and for new ones."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.chain import Chain
from eigenflow.circular.chart import TURN, Chart, centred
from eigenflow.inference.action import Verdict
from eigenflow.sample.cloud import PointCloud
from eigenflow.sample.neighbours import nearest
from eigenflow.sample.pairs import Pairs

_NEIGHBOURS = 8


@dataclass(frozen=True)
class PolarChart(Chart):
    """The angle in each two columns."""

    @property
    def energy(self) -> None:
        return None

    def __call__(self, places: Floats | Integers) -> Floats:
        return np.asarray(np.arctan2(places[:, 1::2], places[:, ::2]))


@dataclass(frozen=True)
class NearestChart(PolarChart):
    """For points that come without their past and future: the mean wave of the nearest rows."""

    cloud: PointCloud
    waves: Floats

    def __call__(self, places: Floats | Integers) -> Floats:
        near = nearest(self.cloud, np.asarray(places, np.float64), _NEIGHBOURS, 1)[1]
        return super().__call__(self.waves[near].sum(axis=1))


def dual_basis(
    pairs: Pairs, side: int, cycles: Sequence[Chain], turns: Integers | None
) -> Integers:
    """The combinations of a side's polar angles that turn `turns[i, j]` times along cycle j; by
    default once along one cycle each. A landmark is named by a row at about its phase."""
    cloud, chart = (pairs.cloud, pairs.target)[side], PolarChart()
    assert isinstance(cloud, PointCloud)
    plain = np.eye(len(cloud.periods) // 2, dtype=np.int64)

    def windings(cycle: Chain) -> Floats:
        starts, ends = map(chart, cloud.points[cycle.simplices.T])
        return np.asarray(np.rint(cycle.coefficients @ centred(ends - starts) / TURN))

    inverse = np.linalg.pinv(np.array([windings(cycle) for cycle in cycles]).T)
    basis = np.rint(inverse if turns is None else turns @ inverse).astype(np.int64)
    return basis if basis.shape == plain.shape and abs(np.linalg.det(basis)) > 0.5 else plain


def forwards(verdict: Verdict, pairs: Pairs) -> Verdict:
    """Between two loops, with that of each wave run as time runs, so that a degree is positive."""
    action = verdict.action
    if action is None or pairs.is_self_map or not any(pairs.waves):
        return verdict
    if action.dim != 1 or action.matrix.shape != (1, 1):
        return verdict
    ways = (action.cycles, None), (action.images, action.matrix)
    source, target = (
        int(dual_basis(pairs, side, *way)[0, 0]) if is_wave else 1
        for side, (way, is_wave) in enumerate(zip(ways, pairs.waves, strict=True))
    )

    def turned(chains: Sequence[Chain], sign: int) -> tuple[Chain, ...]:
        return tuple(Chain(c.simplices, sign * c.coefficients, c.offsets) for c in chains)

    cycles, images = turned(action.cycles, source), turned(action.images, source)
    action = replace(action, matrix=source * target * action.matrix, cycles=cycles, images=images)
    return replace(verdict, action=action, target_cycles=turned(verdict.target_cycles, target))
