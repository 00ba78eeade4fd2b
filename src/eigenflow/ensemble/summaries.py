"""Many runs in sentences."""

import itertools
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from eigenflow.arrays import Integers
from eigenflow.inference.action import ActionData
from eigenflow.views.text.kinds import kind
from eigenflow.views.text.notation import counted, noun, polynomial, times
from eigenflow.views.text.sentences import brief
from eigenflow.views.text.short import Paragraph

_MOST_LINES = 20
_INVARIANT = re.compile("eigenvalue[^:]*: ")  # as `brief` begins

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


def support_paragraph(dim: int, cast: Sequence[Vote | None], size: int, rows: int) -> Paragraph:
    lines, short = [], []
    for tally in tallies(cast):
        line = f"{100 * tally.count / len(cast):.4g}% ({tally.count:,}): {tally.description}"
        plain = f"In {tally.count:,} of {counted(len(cast), 'subsample')}"
        if tally.charpoly is None:
            plain += f" there is no answer for {noun(dim)}s"
        else:
            line += f"; {polynomial(tally.charpoly)}; {_trust(tally.confirmed)}"
            plain += f" {_INVARIANT.sub('', tally.description)}; {_trust(tally.confirmed)}"
        lines.append(f"{line}.")
        short.append(f"{plain}.")
    heading = (
        f"In dimension {dim}, of {counted(len(cast), 'subsample')} with "
        f"{size:,} of the {counted(rows, 'row')}:"
    )
    each = f"Each has {size:,} of the {counted(rows, 'row')}."
    return Paragraph([heading, *_shortened(lines, _MOST_LINES)], [*_shortened(short, 2), each])


def windows_paragraph(
    dim: int,
    starts: Integers,
    stops: Integers,
    actions: Sequence[ActionData | None],
    changes: list[int],
) -> Paragraph:
    lines, short = [], []
    for first, last in itertools.pairwise([0, *changes, len(actions)]):
        action, stretch = actions[first], f"Samples {starts[first]} to {stops[last - 1] - 1}"
        confirmed = sum(bool(each and each.confirmed) for each in actions[first:last])
        trust = f"; {_trust(confirmed)}" * (action is not None)
        lines.append(f"{stretch} ({counted(last - first, 'window')}): {brief(action)}{trust}.")
        trust += f" of {counted(last - first, 'window')}" * bool(confirmed)
        short.append(f"{stretch}: {_finding(action)}{trust}.")
    over = f"{counted(len(starts), 'window')} of {stops[0] - starts[0]:,} samples"
    course = f"the action changes {times(len(changes))}" if changes else "nothing changes"
    headline = f"The answer for {noun(dim)}s changes {times(len(changes))} over {over}."
    return Paragraph(
        [f"In dimension {dim}, {course} over {over}:", *_shortened(lines, _MOST_LINES)],
        [headline.replace("changes 0 times", "stays the same"), *_shortened(short, 3)],
    )


def _finding(action: ActionData | None) -> str:
    """All that a step of time can do to a loop is to keep it."""
    if action is None:
        return "no answer"
    if action.dim == 1 and np.array_equal(action.matrix, np.eye(len(action.matrix))):
        return f"the series goes round {counted(len(action.matrix), 'loop')}"
    return f"the map {kind(action)}"


def _trust(confirmed: int) -> str:
    return f"confirmed in {confirmed:,}" if confirmed else "tentative in all, and perhaps false"


def _shortened(lines: list[str], most: int) -> list[str]:
    if len(lines) <= most:
        return lines
    where = "to_dict (--json)" if most == _MOST_LINES else "the details (--details)"
    return [*lines[:most], f"And {len(lines) - most:,} more; see {where}."]
