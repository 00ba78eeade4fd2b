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
    elif outcome.remarked.sample.condensation is None and not outcome.condenses_first:
        for dim in options.dims:
            outcome.described.matrices(dim)
    return outcome
