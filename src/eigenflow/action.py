"""An action as callers get it."""

from copy import deepcopy
from dataclasses import dataclass, fields

from eigenflow.algebra.lattice import is_whole
from eigenflow.chain import Chain, marked
from eigenflow.inference.action import ActionData
from eigenflow.inference.integral import PRIMES
from eigenflow.views.text.sentences import describe_action


@dataclass(frozen=True, eq=False, repr=False)
class Action(ActionData):
    """The map on the significant loops, voids or components. Printing it gives sentences.

    Attributes
    ----------
    dim : int
        The homology dimension.
    matrix : int array
        Column k is the image of class k. On a flat torus the classes follow the axes; otherwise
        they are in the order of `bars`, each with an arbitrary orientation.
    charpoly : tuple of int, or None
        The characteristic polynomial, leading coefficient first. None between two spaces.
    confirmed : bool
        Whether it also holds under the simplicial shift, and the map tears no class apart. If not,
        the action is tentative.
    scale, end : float
        The radius at which it was read, and that up to which it holds, at most `max_radius`.
    bars, target_bars : (m, 2) float array
        The classes in the ordinary diagrams of the source and the target, longest first.
    blocking_rows : int array
        For a tentative action, the input rows that stand in the way, the worst first.
    cycles, images : tuple of Chain
        An integer cycle for each column of `matrix`, and its image. The cycles are a basis of the
        classes' integer lattice at `scale`; torsion is left out.
    agreement : float or None
        For a condensed sample, the share of unseen rows that bore the answer out.
    """

    def __repr__(self) -> str:
        return " ".join(describe_action(self))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Action) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> tuple[object, ...]:
        matrix = self.matrix.shape, tuple(self.matrix.ravel().tolist())
        return self.dim, matrix, self.confirmed, self.scale, self.end


def handed_out(action: ActionData) -> Action:
    """With arrays of its own, so that the caller cannot change the result through them."""
    values = {each.name: deepcopy(getattr(action, each.name)) for each in fields(action)}
    for name in ("cycles", "images"):
        values[name] = tuple(map(_checked, values[name]))
    return Action(**values)


def _checked(cycle: Chain) -> Chain:
    """An action that an earlier release saved can hold the residues of fractions."""
    return cycle if is_whole(cycle.coefficients, PRIMES[0]).all() else marked(cycle, PRIMES[0])
