"""The analysis of a sampled self-map."""

from collections.abc import Iterable

from numpy.typing import ArrayLike

from eigenflow.action import Action
from eigenflow.algebra.eigenspaces import Eigenspaces
from eigenflow.arrays import Floats
from eigenflow.chain import Eigencycle
from eigenflow.entropy import EntropyBound, entropy_of
from eigenflow.errors import InputError
from eigenflow.inference.lipschitz import lipschitz_constant
from eigenflow.inference.theorem import Inference, check_constant, infer_eigenspaces
from eigenflow.machine import Progress, use_machine
from eigenflow.options import (
    SHIFTS,
    Denoise,
    Period,
    check_choice,
    one_of,
    options_among,
    whole_number,
)
from eigenflow.pipeline.computing import compute_outcome
from eigenflow.prepare.coordinates import with_coordinates
from eigenflow.prepare.given import map_pairs
from eigenflow.result import Result, warned
from eigenflow.sample.checks import as_floats
from eigenflow.sample.sample import vertices_of


def analyze(
    points: ArrayLike,
    images: ArrayLike,
    *,
    dims: int | Iterable[int] = (1,),
    prime: int = 1009,
    period: Period = None,
    method: str = "delaunay-cech",
    standardize: bool = False,
    project: int | None = None,
    denoise: Denoise = "auto",
    trim: float = 0.0,
    seed: int = 0,
    max_radius: float | None = None,
    landmarks: int | None = None,
    distance_matrix: bool | None = None,
    bin_width: float | None = None,
    n_jobs: int | None = None,
    progress: Progress | None = None,
) -> "Analysis":
    """Find what a sampled map does to the loops and voids of its points.

    Parameters
    ----------
    points : (N, d) array or data frame
        The Rips method also takes distances: an (N, N) matrix, or condensed as by SciPy's pdist.
    images : (N, d) array, or (N,) integers
        Where each point goes: coordinates, which are moved to the nearest point, or row numbers.
    dims : ints
        Homology dimensions: 0 for components, 1 for loops, 2 for voids.
    prime : int
        The field of the diagrams, up to 65,521. Actions do not depend on it.
    period : number, or one entry for each axis
        The length after which an axis wraps round; None for one that does not.
    method : "delaunay-cech" or "rips"
    standardize : bool
        Scale each column that does not wrap to mean 0 and standard deviation 1.
    project : int, optional
        Keep this many principal components of the points, and put the images in the same.
    denoise : "auto", True or False
        Whether to condense noisy rows to landmarks first. "auto" does so where the sample as given
        confirms no action; True always does; False never.
    trim : float
        Drop up to this share of the points: those whose images disagree most with their
        neighbours' images.
    seed : int
        Decides ties and the order behind the flow.
    max_radius, landmarks : optional
        For the Rips method: the largest radius, and a number of farthest points to keep.
    distance_matrix : bool, optional
        Whether `points` holds distances. By default the Rips method takes a symmetric matrix with
        a zero diagonal for one.
    bin_width : float, optional
        For spike times: the seconds in which they are counted. By default chosen from the data.
    n_jobs : int, optional
        Threads; all cores by default. The result is the same for any number.
    progress : callable, optional
        Called with the name of each stage as it begins.

    Returns
    -------
    Analysis
        Print it for the answer, or ask for its `action()`, `phases()` and `entropy()`.

    Raises
    ------
    InputError
        If the input cannot be used, or would not fit in memory.

    References
    ----------
    U. Bauer, H. Edelsbrunner, G. Jabłoński and M. Mrozek, "Čech–Delaunay gradient flow and
    homology inference for self-maps", Journal of Applied and Computational Topology (2020).

    Examples
    --------
    >>> import numpy as np
    >>> angles = np.linspace(0, 2 * np.pi, 64, endpoint=False)
    >>> circle = np.column_stack([np.cos(angles), np.sin(angles)])
    >>> analyze(circle, 2 * np.arange(64) % 64).action().degree
    2
    """
    options, machine = options_among(locals()), use_machine(n_jobs, progress)
    pairs = map_pairs(points, images, period, method, distance_matrix, bin_width=bin_width)
    pairs = with_coordinates(pairs, standardize, project)
    return warned(Analysis(compute_outcome(pairs, options, machine)))


class Analysis(Result):
    """The result of `analyze`. Printing it gives the answer in a few sentences.

    Where `dim` is left out it is 1, or the lowest of `dims` if 1 is not among them.
    """

    def action(
        self, dim: int | None = None, *, count: int | None = None, scale: float | None = None
    ) -> Action | None:
        """The integer matrix of the map on the loops, voids or clusters that stand out.

        Parameters
        ----------
        dim : int, optional
            0 for clusters, 1 for loops, 2 for voids.
        count : int, optional
            Take that many of the longest bars instead.
        scale : float, optional
            Take the bars that are alive at that radius and outlive the shift, and read the matrix
            there.

        Returns
        -------
        Action or None
            None if the data show none; `why_no_action` then says why.
        """
        return self._action(dim, check_choice(count, scale))

    def entropy(self) -> EntropyBound | None:
        """A lower bound on the topological entropy. A positive one shows chaos.

        It comes from a confirmed action on loops, or from intervals that cover one another where
        the points and their images lie along one curve: pairs in one column, a series that is an
        orbit of a map, or the returns of a flow. For a series that oscillates and was given no
        section, it is that of the successive maxima.

        Returns
        -------
        EntropyBound or None
            None where nothing positive is shown, which does not rule chaos out.

        References
        ----------
        L. Block, J. Guckenheimer, M. Misiurewicz and L.-S. Young, "Periodic points and topological
        entropy of one dimensional maps" (1980).

        Examples
        --------
        >>> from eigenflow.datasets import logistic_map
        >>> round(analyze(*logistic_map(r=3.9)).entropy().nats, 2)
        0.54
        """
        return entropy_of(self._outcome.answer())

    def persistence(self, dim: int | None = None) -> Floats:
        """The ordinary diagram of the points.

        Parameters
        ----------
        dim : int, optional

        Returns
        -------
        (n, 2) array
            The radii of birth and death, with the longest bars first.
        """
        return self._findings.persistence(self._dim(dim))

    def diagram(
        self, t: int, dim: int | None = None, shift: str = "minimal", *, min_radius: float = 0.0
    ) -> Floats:
        """The eigenspace diagram: the radii at which some cycle goes to t times itself.

        Parameters
        ----------
        t : int
            The eigenvalue, which is read modulo the prime.
        dim : int, optional
        shift : "minimal" or "simplicial"
            The paper's, or the one that no choice of cycles affects.
        min_radius : float
            Cut off all that happens before this radius, which makes dimension 0 affordable.

        Returns
        -------
        (n, 2) array
            The radii of birth and death, with the longest bars first.
        """
        return self._eigenspaces(dim, shift, min_radius).diagram(whole_number("t", t))

    def diagrams(
        self, dim: int | None = None, shift: str = "minimal", *, min_radius: float = 0.0
    ) -> dict[int, Floats]:
        """The diagram of each eigenvalue that differs from the generic one.

        Parameters
        ----------
        dim, shift, min_radius
            As for `diagram`.

        Returns
        -------
        dict
            From each signed eigenvalue to its (n, 2) array.
        """
        return self._eigenspaces(dim, shift, min_radius).diagrams()

    def generic_diagram(
        self, dim: int | None = None, shift: str = "minimal", *, min_radius: float = 0.0
    ) -> Floats:
        """The diagram of every eigenvalue that is not in `diagrams`. Its bars are noise.

        Parameters
        ----------
        dim, shift, min_radius
            As for `diagram`.

        Returns
        -------
        (n, 2) array
        """
        return self._eigenspaces(dim, shift, min_radius).generic_diagram()

    def eigencycle(
        self,
        t: int,
        bar: int = 0,
        dim: int | None = None,
        shift: str = "minimal",
        *,
        min_radius: float = 0.0,
    ) -> Eigencycle:
        """The cycle of a bar of `diagram(t)`, and its image after the flow.

        Parameters
        ----------
        t, dim, shift, min_radius
            As for `diagram`.
        bar : int
            A row of that diagram.

        Returns
        -------
        Eigencycle
            Its coefficients are residues modulo the prime, nearest to zero.
        """
        spaces = self._eigenspaces(dim, shift, min_radius)
        return self._findings.eigencycle(self._dim(dim), spaces, whole_number("t", t), bar)

    def shift(self, radii: ArrayLike, dim: int | None = None, shift: str = "minimal") -> Floats:
        """s(r): for each radius, the radius at which its images are read.

        Parameters
        ----------
        radii : array of floats
        dim, shift
            As for `diagram`.

        Returns
        -------
        array
            Of the same shape.
        """
        dim = self._dim(dim)
        one_of("shift", shift, SHIFTS)
        wanted = as_floats("radii", radii)
        if not (wanted >= 0).all():
            raise InputError("radii must be numbers, 0 or more.")
        return self._findings.shift_at(dim, shift, wanted)

    @property
    def largest_move(self) -> float:
        """The largest distance by which an image was moved to its nearest point.

        For exact images it is the paper's approximation constant ρ.
        """
        return self._outcome.described.sample.moved

    def lipschitz_constant(self) -> float:
        """The most that the sampled map, whose images were moved, stretches a distance.

        Two close points whose images move apart make it far larger than that of the true map. A
        repeated point counts once, with the image of its first row.

        Returns
        -------
        float
        """
        sample = self._findings.sample
        rows = vertices_of(sample, self.options.seed, self._findings.machine.threads)[0].rows
        return lipschitz_constant(sample.cloud, rows, sample.images[rows])

    def inference(
        self,
        hausdorff: float,
        dim: int | None = None,
        *,
        lipschitz: float | None = None,
        approximation: float | None = None,
    ) -> Inference:
        """The scales of the inference theorem, and the dimension of each eigenspace between them.

        Parameters
        ----------
        hausdorff : float
            The Hausdorff distance between the points and the true space.
        dim : int, optional
        lipschitz : float, optional
            The Lipschitz constant of the true map. The default, `lipschitz_constant()`, is often
            too large for any class to survive.
        approximation : float, optional
            How far a moved image can be from the true one; `largest_move` by default.

        Returns
        -------
        Inference

        Raises
        ------
        InputError
            If the images spread farther than these constants allow.

        References
        ----------
        U. Bauer, H. Edelsbrunner, G. Jabłoński and M. Mrozek, "Čech–Delaunay gradient flow and
        homology inference for self-maps", Journal of Applied and Computational Topology (2020).

        Examples
        --------
        >>> from eigenflow.datasets import circle_map
        >>> analyze(*circle_map(500, noise=0)).inference(0.1, lipschitz=2).dimensions
        {2: 1}
        """
        if self.options.method == "rips":
            raise InputError('The inference theorem is about Čech complexes; drop method="rips".')
        findings, dim = self._findings, self._dim(dim)
        return infer_eigenspaces(
            findings.matrices(dim),
            findings.shift(dim, "simplicial"),
            findings.machine.threads,
            dim,
            check_constant("hausdorff", hausdorff),
            check_constant(
                "lipschitz", self.lipschitz_constant() if lipschitz is None else lipschitz
            ),
            check_constant(
                "approximation", self.largest_move if approximation is None else approximation
            ),
        )

    def lefschetz_number(self) -> int | None:
        """The alternating sum of the traces of the actions. If it is not 0, there is a fixed point.

        That takes confirmed actions, and a continuous map of a space that the sample shows whole.

        Returns
        -------
        int or None
            None wherever a cluster, loop or void may be missing from the sum: `dims` needs every
            dimension from 1 in which the points could have a class, and 0 if they lie in pieces.
        """
        return self._outcome.answer().lefschetz_number()

    def _eigenspaces(self, dim: int | None, shift: str, min_radius: float) -> Eigenspaces:
        return self._findings.eigenspaces(self._dim(dim), shift, min_radius)
