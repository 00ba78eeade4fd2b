"""The inference theorem: the eigenspaces of the true map, from two scales of its sample."""

import math
from dataclasses import dataclass

import numpy as np

from eigenflow.algebra.eigenspaces import Eigenspaces
from eigenflow.algebra.matrices import Matrices
from eigenflow.algebra.shift import Shift
from eigenflow.arrays import Floats, signed
from eigenflow.errors import InputError
from eigenflow.options import real_number, whole_number


@dataclass(frozen=True)
class Inference:
    """The eigenspaces of a sample from the radius `hausdorff` to the radius `theta`.

    They are those of the true map if thickening the true space by `hausdorff` changes no class,
    and thickening it on to `theta` loses none. A sample cannot show that this is so.

    Attributes
    ----------
    dim, prime : int
        The homology dimension and the field.
    hausdorff, lipschitz, approximation : float
        The constants that were used: the paper's δ, λ and ρ.
    eta, theta : float
        ρ + λδ, and the larger of that and 2δ.
    classes : int
        How many classes last from δ to θ. Under the theorem's conditions it is the Betti number of
        the true space. If it is 0 for data with a loop, θ is too large to infer anything.
    dimensions : dict
        The dimension of the eigenspace of each signed eigenvalue that differs from the generic one.
    generic_dimension : int
        That of all other eigenvalues. It is 0 under the theorem's conditions.
    """

    dim: int
    prime: int
    hausdorff: float
    lipschitz: float
    approximation: float
    eta: float
    theta: float
    classes: int
    dimensions: dict[int, int]
    generic_dimension: int

    def dimension(self, t: int) -> int:
        """The dimension of an eigenspace.

        Parameters
        ----------
        t : int
            The eigenvalue, which is read modulo the prime.

        Returns
        -------
        int
        """
        residue = whole_number("t", t) % self.prime
        return self.dimensions.get(int(signed(residue, self.prime)), self.generic_dimension)


def check_constant(name: str, value: float) -> float:
    if not 0 <= real_number(name, value) < math.inf:
        raise InputError(f"{name} is {value}; give a finite number, 0 or more.")
    return float(value)


def infer_eigenspaces(
    matrices: Matrices,
    simplicial: Shift,
    threads: int,
    dim: int,
    hausdorff: float,
    lipschitz: float,
    approximation: float,
) -> Inference:
    eta = approximation + lipschitz * hausdorff
    theta = max(eta, 2 * hausdorff)
    needed = float(simplicial(hausdorff))
    if needed == math.inf:
        raise InputError(
            f"The images of the simplices within radius {hausdorff:.4g} reach a quarter of the "
            "period, so their way round the torus is a guess. Take a denser sample."
        )
    if needed > theta + matrices.tolerance:
        # By Kirszbraun's theorem, true constants keep every such image within eta.
        raise InputError(
            f"The sample contradicts these constants: they give theta = {theta:.4g}, but a simplex "
            f"within radius {hausdorff:.4g} has an image of radius {needed:.4g}. Raise lipschitz "
            "or approximation until approximation + lipschitz * hausdorff is at least that, or "
            "drop wrong images with trim."
        )
    # The minimal shift is no larger, so the matrices have every entry that is alive at theta.
    to_theta = Shift(True, np.zeros(1), np.array([theta]))
    eigenspaces = Eigenspaces(matrices, to_theta, threads, hausdorff)

    def alive(bars: Floats, until: float = hausdorff) -> int:
        return int(np.count_nonzero((bars[:, 0] <= hausdorff) & (until < bars[:, 1])))

    generic = alive(eigenspaces.generic_diagram())
    counts = {t: alive(diagram) for t, diagram in eigenspaces.diagrams().items()}
    return Inference(
        dim,
        matrices.prime,
        hausdorff,
        lipschitz,
        approximation,
        eta,
        theta,
        alive(matrices.row_bars, theta + matrices.tolerance),
        {t: count for t, count in counts.items() if count != generic},
        generic,
    )
