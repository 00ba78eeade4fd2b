"""Many runs in sentences."""

import itertools
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from eigenflow.arrays import Integers
from eigenflow.inference.action import ActionData
from eigenflow.text.notation import counted, polynomial, times
from eigenflow.text.sentences import brief

_MOST_LINES = 20


Charpoly = tuple[int, ...]


@dataclass(frozen=True)
class Vote:
    """The little that a worker sends back of an action."""

    charpoly: Charpoly | None
    confirmed: bool
    description: str


@dataclass(frozen=True)
class Tally:
    """The subsamples that gave one polynomial, or with None no action."""

    charpoly: Charpoly | None
    count: int
    confirmed: int
    description: str


def tallies(cast: Sequence[Vote | None]) -> list[Tally]:
    """The most frequent first."""
    found = []
    for charpoly, count in Counter(vote.charpoly if vote else None for vote in cast).most_common():
        if charpoly is None:
            found.append(Tally(None, count, 0, brief(None)))
            continue
        votes = [vote for vote in cast if vote and vote.charpoly == charpoly]
        # One polynomial can belong to several kinds of map, as to the identity and a shear.
        kinds = Counter(vote.description for vote in votes)
        description = votes[0].description
        if len(kinds) > 1:
            description = "; or ".join(f"{kind} in {times}" for kind, times in kinds.most_common())
        found.append(Tally(charpoly, count, sum(vote.confirmed for vote in votes), description))
    return found


def support_paragraph(dim: int, cast: Sequence[Vote | None], size: int, rows: int) -> list[str]:
    lines = []
    for tally in tallies(cast):
        line = f"{100 * tally.count / len(cast):.4g}% ({tally.count:,}): {tally.description}"
        if tally.charpoly is not None:
            line += f"; {polynomial(tally.charpoly)}; {_trust(tally.confirmed)}"
        lines.append(f"{line}.")
    heading = (
        f"In dimension {dim}, of {counted(len(cast), 'subsample')} with "
        f"{size:,} of the {counted(rows, 'row')}:"
    )
    return [heading, *_shortened(lines)]


def windows_paragraph(
    dim: int,
    starts: Integers,
    stops: Integers,
    actions: Sequence[ActionData | None],
    changes: list[int],
) -> list[str]:
    lines = []
    for first, last in itertools.pairwise([0, *changes, len(actions)]):
        line = (
            f"Samples {starts[first]} to {stops[last - 1] - 1} "
            f"({counted(last - first, 'window')}): {brief(actions[first])}"
        )
        if actions[first] is not None:
            confirmed = sum(bool(a and a.confirmed) for a in actions[first:last])
            line += f"; {_trust(confirmed)}"
        lines.append(f"{line}.")
    over = f"{counted(len(starts), 'window')} of {stops[0] - starts[0]:,} samples"
    course = f"the action changes {times(len(changes))}" if changes else "nothing changes"
    return [f"In dimension {dim}, {course} over {over}:", *_shortened(lines)]


def _trust(confirmed: int) -> str:
    return f"confirmed in {confirmed:,}" if confirmed else "tentative in all, and perhaps false"


def _shortened(lines: list[str]) -> list[str]:
    if len(lines) <= _MOST_LINES:
        return lines
    return [*lines[:_MOST_LINES], f"And {len(lines) - _MOST_LINES:,} more; see to_dict (--json)."]
