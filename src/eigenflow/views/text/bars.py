"""The few bars of a result that are worth listing, and a count of the rest."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.inference.action import ActionData, Verdict
from eigenflow.pipeline.findings import Findings

_MOST_LISTED = 10
_LISTED_WITHOUT_ACTION = 3


@dataclass(frozen=True)
class Bar:
    label: int | str  # the eigenvalue, or the side of a comparison
    birth: float
    death: float


@dataclass(frozen=True)
class BarList:
    dim: int
    listed: list[Bar]
    others: int
    longest_other: float = 0.0
    is_cut: bool = False  # whether the others are more than noise
    generic: int = 0
    longest_generic: float = 0.0
    min_radius: float = 0.0  # no smaller radius was looked at


def listed_bars(findings: Findings, verdict: Verdict, shift: str) -> BarList:
    if findings.is_self_map:
        return _eigenspace_bars(findings, verdict, shift)
    return _ordinary_bars(findings, verdict)


def _eigenspace_bars(findings: Findings, verdict: Verdict, shift: str) -> BarList:
    """Lists the bars of the action, and any other that is longer than the points' own noise."""
    eigenspaces = findings.eigenspaces(verdict.dim, shift)
    gained = {t: bars for t, (bars, _) in eigenspaces.changes().items()}
    bars = np.concatenate([np.empty((0, 2)), *gained.values()])
    labels = np.repeat(list(gained), [len(each) for each in gained.values()]).astype(np.int64)
    lengths = _lengths(bars)

    wanted = lengths > _noise_length(findings.bars(verdict.dim), verdict.classes)
    if verdict.action is None:
        wanted[np.argsort(-lengths, kind="stable")[:_LISTED_WITHOUT_ACTION]] = True
    else:
        wanted[_bars_of_action(verdict.action, findings.options.prime, labels, bars)] = True
    chosen = np.flatnonzero(wanted)
    chosen = chosen[np.argsort(-lengths[chosen], kind="stable")[:_MOST_LISTED]]
    generic = _lengths(eigenspaces.generic_diagram())
    return BarList(
        dim=verdict.dim,
        listed=[Bar(int(labels[index]), *bars[index].tolist()) for index in chosen],
        others=len(bars) - len(chosen),
        longest_other=float(np.delete(lengths, chosen).max(initial=0)),
        is_cut=int(wanted.sum()) > _MOST_LISTED,
        generic=len(generic),
        longest_generic=float(generic.max(initial=0)),
        min_radius=eigenspaces.min_radius,
    )


def _ordinary_bars(findings: Findings, verdict: Verdict) -> BarList:
    """Lists the classes of either side."""
    counts = (_LISTED_WITHOUT_ACTION, _LISTED_WITHOUT_ACTION)
    if verdict.action is not None:
        counts = len(verdict.action.bars), len(verdict.action.target_bars)
    listed, others = [], 0
    for side, count in zip(("source", "target"), counts, strict=True):
        bars = findings.persistence(verdict.dim, side)
        shown = min(count, _MOST_LISTED // 2)
        listed += [Bar(side, *bar) for bar in bars[:shown].tolist()]
        others += len(bars[shown:])
    return BarList(verdict.dim, listed, others)


def _lengths(bars: Floats) -> Floats:
    return bars[:, 1] - bars[:, 0]


def _noise_length(ordinary: Floats, classes: int) -> float:
    """The length of the longest bar after the significant ones."""
    if classes >= len(ordinary):
        return 0.0
    return -float(np.partition(-_lengths(ordinary), classes)[classes])


def _bars_of_action(action: ActionData, prime: int, labels: Integers, bars: Floats) -> list[int]:
    """For each root of its polynomial in the field, the longest bars alive at its scale."""
    from flint import nmod_poly

    assert action.charpoly is not None
    roots = nmod_poly(list(reversed(action.charpoly)), prime).roots()
    blocks = Counter(v % prime for v, _ in action.jordan_blocks or () if isinstance(v, int))
    alive = (bars[:, 0] <= action.scale) & (action.scale < bars[:, 1])
    own: list[int] = []
    for root, multiplicity in roots:
        count = blocks[int(root)] or multiplicity
        own += np.flatnonzero(alive & (labels % prime == int(root)))[:count].tolist()
    return own
