"""Which maps between the shapes of two sides are tried. Each is one more chance of a false one."""

from collections.abc import Iterator
from dataclasses import dataclass

from eigenflow.condensing.judging import Trial, judge
from eigenflow.condensing.shapes import DrawnSide, Shape, peeled, refined
from eigenflow.doubts import Fault
from eigenflow.machine import Machine
from eigenflow.options import Options
from eigenflow.prepare.condensing.frames import in_frame

_MOST_COUPLES = 3  # the finest, and two with more room
_MOST_PEELINGS = 2  # the rim of the first may need a second
_FEW = 0.02  # more torn landmarks than this share are no accidents, but a stretch
_AGREEMENT_WITHOUT_STRAYS = 0.975  # under 5% of strays, of which half miss
# A map that the landmarks tear, though so many rows agree and none object, may only be steep.
_AGREEMENT_WORTH_MENDING = 0.85


@dataclass(frozen=True)
class MapTrials:
    source: DrawnSide
    target: DrawnSide
    options: Options
    machine: Machine

    def tried(self, source: Shape, target: Shape) -> Trial:
        self.machine.begin("images of the landmarks")
        images = in_frame(self.target.cloud, target.frame)
        return judge(self.source, source, target, images, self.options.dims, self.machine.threads)

    def best_among(self, sources: list[Shape], targets: list[Shape]) -> Trial:
        """The first that is confirmed, or else the closest."""
        trials = []
        for couple in _couples(sources, targets):
            trials.append(trial := self.tried(*couple))
            if trial.doubt is None or trial.doubt.fault is Fault.PASSES_DIFFER:
                return trial
            if len(trials) == 1 and _misses_in_one_place(trial):
                return trial
        closest = max(trials, key=lambda trial: (is_nearly_confirmed(trial), trial.agreement or 0))
        if not is_nearly_confirmed(closest):
            return closest
        if is_torn_in_spots(closest) and (trial := self._peeled(closest)).doubt is None:
            return trial
        finer = self._refined(closest)
        trial = closest if finer is closest else self._peeled(finer)
        return trial if trial.doubt is None else closest

    def _peeled(self, trial: Trial) -> Trial:
        """A lone landmark may have a poor image. A jump stays, as its sides become neighbours."""
        for _ in range(_MOST_PEELINGS):
            if not is_nearly_confirmed(trial) or not len(trial.torn):
                break
            source = peeled(self.source, trial.source, trial.torn, self.options, self.machine)
            if len(source.rows) == len(trial.source.rows):
                break
            trial = self.tried(source, source if self.source.pairs.is_self_map else trial.target)
        return trial

    def _refined(self, trial: Trial) -> Trial:
        source = target = refined(self.source, trial.source, self.options, self.machine)
        if not self.source.pairs.is_self_map:
            target = trial.target
        return trial if source is trial.source else self.tried(source, target)


def _misses_in_one_place(trial: Trial) -> bool:
    """That is a part of the map and no strays. A coarser shape could only overlook it."""
    if trial.doubt is None or trial.doubt.fault is not Fault.JUMP:
        return False
    return (trial.agreement or 0) >= _AGREEMENT_WITHOUT_STRAYS


def is_nearly_confirmed(trial: Trial) -> bool:
    torn = trial.doubt is not None and trial.doubt.fault is Fault.TORN
    return torn and (trial.agreement or 0) > _AGREEMENT_WORTH_MENDING


def is_torn_in_spots(trial: Trial) -> bool:
    return is_nearly_confirmed(trial) and len(trial.torn) <= max(_FEW * len(trial.source.rows), 8)


def _couples(sources: list[Shape], targets: list[Shape]) -> Iterator[tuple[Shape, Shape]]:
    """The finest shapes first, then those with the most room for noise."""

    def ordered(shapes: list[Shape]) -> list[Shape]:
        roomy = sorted(shapes[1:], key=lambda shape: 2 * shape.birth - shape.size)
        return [shapes[0], *roomy][:_MOST_COUPLES]

    firsts, seconds = ordered(sources), ordered(targets)
    for place in range(max(len(firsts), len(seconds))):
        yield firsts[min(place, len(firsts) - 1)], seconds[min(place, len(seconds) - 1)]
