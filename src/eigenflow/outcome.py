"""The sample as given and the condensed one, and which of the two answers."""

from eigenflow.findings import Findings
from eigenflow.machine import Machine
from eigenflow.options import Choice, Options
from eigenflow.pipeline import compute_findings
from eigenflow.sample.pairs import Pairs


class Outcome:
    def __init__(self, given: Findings) -> None:
        self.options = given.options
        self.is_self_map = given.is_self_map
        self.origin = given.sample.origin
        self._given = given

    @property
    def described(self) -> Findings:
        """Whose diagrams and cycles a result hands out: the sample as given, where there is one."""
        return self._given

    def answer(self, choice: Choice | None = None) -> Findings:
        """Of the sample that gives the answer. Summaries, JSON and pictures describe it."""
        return self._given


def compute_outcome(pairs: Pairs, options: Options, machine: Machine) -> Outcome:
    return Outcome(compute_findings(pairs, options, machine))
