"""The short answer: as much of what matters most as fits in 80 words."""

from collections.abc import Sequence
from dataclasses import dataclass

MOST_WORDS = 80


@dataclass(frozen=True)
class Paragraph:
    details: list[str]
    short: Sequence[str] = ()  # in no word of the method; the headline, then by importance


def fitted(paragraphs: Sequence[Sequence[str]], set_aside: Sequence[str] = ()) -> list[list[str]]:
    """The first headline, what was set aside, the other headlines, and then the rest in order."""
    told: list[list[str]] = []
    for first, *rest in filter(None, paragraphs):
        told.append([first, *(each for each in rest if not any(each in said for said in told))])
    headlines = [each[0] for each in told]
    kept: list[str] = []
    room = MOST_WORDS
    for run in (headlines[:1], *([each] for each in [*set_aside, *headlines[1:]])):
        room = _take(run, kept, room)
    for headline, *rest in told:
        if headline in kept:
            room = _take(rest, kept, room)
    if told:
        told[0] += set_aside
    shown = [[sentence for sentence in each if sentence in kept] for each in told]
    return [each for each in shown if each]


def _take(run: Sequence[str], kept: list[str], room: int) -> int:
    """A sentence may lean on the one before, so the run ends at the first that does not fit."""
    for sentence in run:
        if (words := len(sentence.split())) > room:
            break
        kept.append(sentence)
        room -= words
    return room
