"""The sample as given and the condensed one, and which of the two answers."""

from dataclasses import replace
from functools import cache, cached_property, partial

import numpy as np

from eigenflow.errors import InputError
from eigenflow.homology.delaunay_cech import check_dimension
from eigenflow.inference.verdict import is_plainly_torn
from eigenflow.judge.case import ROWS_DRAWN
from eigenflow.machine import Machine
from eigenflow.options import Choice, Options
from eigenflow.pipeline.findings import Findings
from eigenflow.pipeline.need import (
    can_condense,
    is_costly,
    is_long_path,
    is_small,
    roughness,
    takes_as_given,
)
from eigenflow.pipeline.rhythms import has_waves, wave_findings, waves_come_first, with_rhythms
from eigenflow.pipeline.search import search
from eigenflow.prepare.thinning import thinned
from eigenflow.reasons import Reason
from eigenflow.sample.choosing import drawn
from eigenflow.sample.cloud import Cloud
from eigenflow.sample.pairs import Pairs
from eigenflow.sample.sample import make_sample
from eigenflow.version import VERSION

# The exact method confirms nothing once two neighbours' images span two thirds of a class's radius.
# Noise this rough also eats into the hole, and the worst pair of all rows is worse than of some.
_HOPELESS_ROUGHNESS = 0.35
# From here on it pays to look for torn simplices before any cycle is flowed.
_DOUBTFUL_ROUGHNESS = 0.1
# The holes are real, but the map may be too steep for landmarks.
_TOO_COARSE = (Reason.TORN, Reason.JUMP, Reason.SCATTERED, Reason.UNRELATED)


def given_findings(pairs: Pairs, options: Options, machine: Machine) -> Findings:
    """As far as the sample. Filtrations, diagrams and actions follow from it on demand."""
    if options.method == "delaunay-cech":
        check_dimension(pairs.cloud)
        check_dimension(pairs.target)
    machine.begin("nearest images")
    kept = thinned(pairs, options, machine.threads)
    sample, source, target = make_sample(kept, options.seed, machine.threads)
    sample = replace(sample, pairs=pairs)
    return Findings(VERSION, sample, options, machine, vertices=(source, target))


class Outcome:
    """Each sample is computed when it is first needed."""

    def __init__(
        self,
        pairs: Pairs,
        options: Options,
        machine: Machine,
        answering: Findings | None = None,
        on_landmarks: bool = False,
    ) -> None:
        self.pairs = pairs = pairs if answering else with_rhythms(pairs, options, machine)
        self.options = options
        self.is_self_map = pairs.is_self_map
        self.origin = pairs.origin
        self.on_landmarks = on_landmarks  # whether it stands for the condensed sample itself
        self._machine = machine
        self._has_given = takes_as_given(pairs, options) and not on_landmarks
        if answering is not None:
            self._answering = answering
            if answering.sample.condensation is None:
                self._given = answering.with_doubt(None)

    @property
    def described(self) -> Findings:
        """Whose diagrams and cycles a result hands out: the sample as given, where there is one."""
        return self._given if self._has_given else self._answering

    @cached_property
    def remarked(self) -> Findings:
        """Whose warnings and notes a result hands out. The delay vectors of a rhythm add none,
        and some rows tell as much as all where the sample as given may never be needed."""
        if self.begins_with_waves:
            return self._answering
        if not self._has_given or not self.condenses_first or len(self.pairs.rows) <= ROWS_DRAWN:
            return self.described
        some = np.sort(drawn(self.pairs.rows, ROWS_DRAWN, self.options.seed))
        return given_findings(replace(self.pairs, rows=some), self.options, self._machine)

    @property
    def clouds(self) -> tuple[Cloud, Cloud]:
        """The points that a result hands out, of the source and of the target."""
        holder = self._answering.sample if self.on_landmarks else self.pairs
        return holder.cloud, holder.target

    def condensed(self) -> "Outcome | None":
        if self.on_landmarks or self._answering.sample.condensation is None:
            return None
        return Outcome(self.pairs, self.options, self._machine, self._answering, on_landmarks=True)

    def answer(self, choice: Choice | None = None) -> Findings:
        """Of the sample that gives the answer. Summaries, JSON and pictures describe it."""
        if choice is None or choice == Choice() or not self._has_given:
            return self._answering
        # A scale is in the units of the sample as given.
        if choice.scales != (None, None) or not can_condense(self.options):
            return self._given
        if not self.is_hopeless_as_given and self._given.confirmed_dims(choice):
            return self._given
        return self._answering if _has_counts(self._answering, choice) else self._given

    @cached_property
    def is_hopeless_as_given(self) -> bool:
        """Whether a sample too large to just try is so noisy that condensing should come first."""
        if not can_condense(self.options) or is_small(self.pairs) or self.options.trim:
            return False
        rough = roughness(self.pairs, self.options.seed)
        if not _DOUBTFUL_ROUGHNESS < rough <= _HOPELESS_ROUGHNESS:
            return rough > _HOPELESS_ROUGHNESS
        return all(is_plainly_torn(self._given.mapping, dim) for dim in self.options.dims if dim)

    @property
    def condenses_first(self) -> bool:
        is_slow = is_costly(self.pairs) or is_long_path(self.pairs)
        return (can_condense(self.options) and is_slow) or self.is_hopeless_as_given

    @cached_property
    def _given(self) -> Findings:
        return given_findings(self.pairs, self.options, self._machine)

    @property
    def begins_with_waves(self) -> bool:
        return self._has_waves and waves_come_first(self.pairs, self.options)

    @property
    def _has_waves(self) -> bool:
        return can_condense(self.options) and has_waves(self.pairs)

    @cached_property
    def _answering(self) -> Findings:
        if not self._has_waves or (not self.begins_with_waves and self._on_points.confirmed_dims()):
            return self._on_points
        return wave_findings(self.pairs, self.options, self._machine) or self._on_points

    @cached_property
    def _on_points(self) -> Findings:
        if not self._has_given:
            return search(self.pairs, self.options, self._machine)
        if not can_condense(self.options):
            return self._given
        landmarks = cache(partial(search, self.pairs, self.options, self._machine))
        if self.condenses_first:
            doubt = landmarks().doubt
            is_chance = doubt and is_long_path(self.pairs) and doubt.reason not in _TOO_COARSE
            if doubt is None or is_chance or self.is_hopeless_as_given:
                return landmarks()
        given = self._given
        try:
            settled, dims = given.confirmed_dims(), {*self.options.dims} - {0}
        except InputError:  # it does not fit in memory
            if self.condenses_first:
                return landmarks()
            raise
        if settled and not any(given.verdict(dim).classes for dim in dims - settled):
            return given
        if given.doubt and given.doubt.reason in (Reason.JUMP, Reason.RESTS):
            return given  # landmarks would only smooth over what the rows showed
        if landmarks().confirmed_dims() > settled:
            return landmarks()
        return given if settled else given.with_doubt(landmarks().doubt)


def _has_counts(findings: Findings, choice: Choice) -> bool:
    """Whether its significant classes are as many as were asked for."""
    actions = [verdict.action for verdict in findings.verdicts() if verdict.dim]
    return all(
        action is not None and count in (None, found)
        for action in actions
        for count, found in zip(
            choice.counts, action.matrix.shape[::-1] if action else (0, 0), strict=True
        )
    )
