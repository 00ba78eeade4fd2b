"""From pairs to their outcome."""

from eigenflow.machine import Machine
from eigenflow.options import Options
from eigenflow.pipeline.outcome import Outcome
from eigenflow.sample.pairs import Pairs


def compute_outcome(pairs: Pairs, options: Options, machine: Machine) -> Outcome:
    """Does now what is needed in any case, so that bad input is refused at the call."""
    outcome = Outcome(pairs, options, machine)
    if outcome.begins_with_waves:
        outcome.answer()
        return outcome
    described = outcome.described
    if described.sample.condensation is None and not outcome.is_hopeless_as_given:
        for dim in options.dims:
            described.matrices(dim)
    return outcome
