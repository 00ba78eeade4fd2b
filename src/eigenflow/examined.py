"""Findings whose verdicts the rows have been asked about."""

from dataclasses import replace

import numpy as np

from eigenflow.doubts import Doubt, Fault
from eigenflow.findings import DimensionSnapshot, Findings
from eigenflow.inference.action import ActionData, Verdict
from eigenflow.inference.left_out import doubt_of_rows
from eigenflow.inference.visits import is_passed_by_chance
from eigenflow.machine import Machine
from eigenflow.options import Choice, Options
from eigenflow.reasons import Reason
from eigenflow.sample.sample import Sample
from eigenflow.sample.vertices import Vertices

# After these, whatever the landmarks give is chance, and no action at all.
_NO_ACTION = {
    Fault.FEW_ROWS: Reason.NO_CLASS,
    Fault.NO_SOURCE_CLASS: Reason.NO_CLASS,
    Fault.NO_TARGET_CLASS: Reason.NO_TARGET_CLASS,
    Fault.UNRELATED: Reason.STRETCHED,
    Fault.SCATTERED: Reason.STRETCHED,
    Fault.PASSES_DIFFER: Reason.STRETCHED,
}


class Examined(Findings):
    """Only this class hands out verdicts, so nothing is confirmed behind the backs of the rows."""

    def __init__(
        self,
        version: str,
        sample: Sample,
        options: Options,
        machine: Machine,
        stored: dict[int, DimensionSnapshot] | None = None,
        *,
        vertices: tuple[Vertices, Vertices] | None = None,
        doubt: Doubt | None = None,
    ) -> None:
        super().__init__(version, sample, options, machine, stored, vertices)
        self.doubt = doubt  # why condensing, or the rows left out, confirmed nothing
        self._examined = {(dim, Choice()): part.verdict for dim, part in (stored or {}).items()}

    def verdict(self, dim: int, choice: Choice | None = None) -> Verdict:
        key = dim, choice or Choice()
        if key not in self._examined:
            exact = super().verdict(*key)
            examine = self._of_rows if self.sample.condensation is None else self._of_landmarks
            self._examined[key] = self._of_visits(examine(exact, key[1]))
        return self._examined[key]

    def confirmed_dims(self, choice: Choice | None = None) -> set[int]:
        """The dimensions above 0 with a confirmed action."""
        actions = [self.verdict(dim, choice).action for dim in self.options.dims if dim]
        return {action.dim for action in actions if action and action.confirmed}

    def overrule(self, doubt: Doubt) -> None:
        """Takes every confirmation of loops back, those to come too."""
        self.doubt = doubt
        for (dim, choice), verdict in self._examined.items():
            if dim == 1 and verdict.action is not None:
                action = _doubted(verdict.action, doubt)
                self._examined[dim, choice] = replace(verdict, action=action)

    def _of_visits(self, verdict: Verdict) -> Verdict:
        action = verdict.action
        if action is None or not action.confirmed or not is_passed_by_chance(self.sample, action):
            return verdict
        self.doubt = Doubt(Fault.PASSED_ONCE)
        return replace(verdict, action=_doubted(action, self.doubt))

    def _of_rows(self, verdict: Verdict, choice: Choice) -> Verdict:
        action = verdict.action
        if action is None or not action.confirmed or not action.dim:
            return verdict
        if self.doubt and self.doubt.fault is Fault.STRANDS_MERGE:
            return replace(verdict, action=_doubted(action, self.doubt))
        doubt = doubt_of_rows(self.mapping, action, self.options)
        if doubt is None:
            return verdict
        self.doubt = self.doubt or doubt
        return replace(verdict, action=_doubted(action, doubt))

    def _of_landmarks(self, verdict: Verdict, choice: Choice) -> Verdict:
        assert self.sample.condensation is not None
        action, doubt = verdict.action, self.doubt
        if doubt and doubt.fault in _NO_ACTION and choice == Choice() and verdict.dim:
            reason = _NO_ACTION[doubt.fault]
            return Verdict(verdict.dim, verdict.classes * (reason != Reason.NO_CLASS), None, reason)
        if action is None:
            return verdict
        action = replace(action, agreement=self.sample.condensation.agreement)
        # The rows were asked about the significant classes, not about another choice.
        asked = action if choice == Choice() else self.verdict(verdict.dim).action
        if doubt or asked is None or not np.array_equal(asked.matrix, action.matrix):
            action = _doubted(action, doubt)
        return replace(verdict, action=action)


def _doubted(action: ActionData, doubt: Doubt | None) -> ActionData:
    rows = doubt.rows if doubt and len(doubt.rows) else action.blocking_rows
    return replace(action, confirmed=False, blocking_rows=rows)
