"""The Delaunay–Čech complex of a point cloud, and the flow onto it from the Čech complex."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from eigenflow import _core
from eigenflow.arrays import Floats, Integers
from eigenflow.chain import Chain, add_chains, as_chain
from eigenflow.errors import InputError
from eigenflow.homology.delaunay_cech import check_dimension, delaunay_cech_space
from eigenflow.homology.space import Sites, Space
from eigenflow.machine import use_machine
from eigenflow.options import MAX_DIM, Period, check_seed, whole_number
from eigenflow.sample.cloud import point_cloud
from eigenflow.sample.vertices import Vertices

_NO_SITE = np.iinfo(np.uint64).max


class DelaunayCech:
    """The Delaunay triangulation, each simplex with the radius of its smallest enclosing sphere.

    Vertices are rows of `points`; a repeated point goes by its first row. The same points, period
    and seed give the complex and the flow that `eigenflow.analyze` uses.

    Parameters
    ----------
    points : (N, d) array
        With d up to 6.
    period : number, or one entry for each axis
        The length after which an axis wraps round; None for one that does not.
    seed : int
        Decides ties and `order`.
    max_dim : int, optional
        Build only the simplices up to this dimension, to save time and memory.
    n_jobs : int, optional
        Threads; all cores by default. The results are the same for any number.

    Examples
    --------
    The long diagonal of a kite is not a Delaunay edge, and flows to a path round one side.

    >>> kite = DelaunayCech([[-2, 0], [2, 0], [0, 1], [0, -1]])
    >>> kite.simplices(1)[0].tolist(), float(kite.radii(1)[0])
    ([2, 3], 1.0)
    >>> kite.flow([[0, 1]])
    <Chain of 2 simplices of dimension 1>
    """

    def __init__(
        self,
        points: ArrayLike,
        *,
        period: Period = None,
        seed: int = 0,
        max_dim: int | None = None,
        n_jobs: int | None = None,
    ) -> None:
        self._cloud = point_cloud("points", points, period)
        check_dimension(self._cloud)
        self._dimension = self._top = self._cloud.points.shape[1]
        if max_dim is not None:
            self._top = min(self._top, whole_number("max_dim", max_dim, 0))
        self._seed = check_seed(seed)
        self._machine = use_machine(n_jobs)

    def __repr__(self) -> str:
        return f"<DelaunayCech of {len(self._cloud):,} points in {self._dimension} dimensions>"

    @property
    def points(self) -> Floats:
        """The points by input row, wrapped into the period. Offsets count from these."""
        view = self._cloud.points.view()
        view.flags.writeable = False
        return view

    @property
    def period(self) -> tuple[float | None, ...] | None:
        """The period on each axis, or None if no axis wraps."""
        return self._cloud.period

    @property
    def max_dim(self) -> int:
        """The highest dimension of the simplices that are built."""
        return int(self._top)

    @property
    def order(self) -> Integers:
        """The rows of the distinct points, in the random order in which `psi` tries them."""
        vertices = self._space.vertices
        return vertices.rows[np.argsort(vertices.point_set.priorities())]

    def simplices(self, dim: int) -> Integers:
        """The simplices of one dimension, in order of radius.

        Parameters
        ----------
        dim : int
            The dimension of the simplices.

        Returns
        -------
        (m, dim + 1) int array
            The rows of each simplex, increasing.
        """
        return self._listed(dim)[0]

    def radii(self, dim: int) -> Floats:
        """The radius at which each of `simplices(dim)` enters the filtration.

        Parameters
        ----------
        dim : int
            The dimension of the simplices.

        Returns
        -------
        (m,) array
            Radii, not squared.
        """
        self._check_built(whole_number("dim", dim, 0, MAX_DIM + 1))
        return np.sort(self._space.filtration.radii(int(dim)))

    def offsets(self, dim: int) -> Integers | None:
        """By how many periods each vertex of `simplices(dim)` is moved.

        Parameters
        ----------
        dim : int
            The dimension of the simplices.

        Returns
        -------
        (m, dim + 1, d) int array or None
            None if no axis wraps.
        """
        return self._listed(dim)[1]

    def psi(self, simplices: Chain | ArrayLike) -> Integers:
        """The vertex by which the gradient pairs each simplex with a facet or a cofacet.

        The points that are not inside the simplex's smallest enclosing sphere are excluded first,
        then the others in `order`. psi is the point after which no sphere holds the simplex.

        Parameters
        ----------
        simplices : (m, k) integers, or Chain
            Any sets of up to 8 rows. On a torus they take the shortest way round, unless they
            come as a Chain with offsets.

        Returns
        -------
        (m,) int array
            A row for each simplex, or -1 for a Delaunay simplex.
        """
        apexes = self._apexes(self._sites(as_chain(simplices)))
        return np.where(apexes == _NO_SITE, -1, self._decode_apexes(apexes)[0])

    def psi_offsets(self, simplices: Chain | ArrayLike) -> Integers | None:
        """Which copy of its point `psi` means on a torus.

        Parameters
        ----------
        simplices : (m, k) integers, or Chain
            A simplex that comes without offsets has its first vertex unmoved.

        Returns
        -------
        (m, d) int array or None
            Whole periods. None if no axis wraps.
        """
        return self._decode_apexes(self._apexes(self._sites(as_chain(simplices))))[1]

    def step(self, chain: Chain | ArrayLike) -> Chain:
        """One step of the discrete gradient flow.

        Parameters
        ----------
        chain : Chain, or (m, k) integers
            Any chain on the rows. An array of simplices stands for their sum.

        Returns
        -------
        Chain
            c + ∂Vc + V∂c, for the chain c and the gradient V.
        """
        chain = as_chain(chain)
        rows, offsets = self._space.decode(self._sites(chain))
        chain = add_chains([Chain(rows, chain.coefficients, offsets)])
        if chain.dim == 0:
            return chain
        return add_chains(
            [chain, self._gradient(chain).boundary(), self._gradient(chain.boundary())]
        )

    def flow(self, chain: Chain | ArrayLike) -> Chain:
        """Where repeating `step` ends.

        The flow is linear, commutes with the boundary, and never increases the radius.

        Parameters
        ----------
        chain : Chain, or (m, k) integers
            Any chain on the rows. An array of simplices stands for their sum.

        Returns
        -------
        Chain
            A chain of Delaunay simplices.
        """
        chain = as_chain(chain)
        sites = self._sites(chain)
        self._check_built(chain.dim)
        if chain.dim > self._dimension:
            rows, offsets = self._space.decode(sites[:0])
            return Chain(rows, None, offsets)
        return self._space.carry(chain)

    @cached_property
    def _space(self) -> Space:
        rows = np.arange(len(self._cloud))
        vertices = Vertices(self._cloud, rows, self._seed, self._machine.threads)
        return delaunay_cech_space(vertices, self._top, self._machine)

    def _check_built(self, dim: int) -> None:
        if self._top < dim <= self._dimension:
            raise InputError(f"Dimension {dim} was not built, as max_dim is {self._top}; raise it.")

    def _listed(self, dim: int) -> tuple[Integers, Integers | None]:
        self._check_built(whole_number("dim", dim, 0, MAX_DIM + 1))
        by_radius = np.argsort(self._space.filtration.radii(int(dim)), kind="stable")
        rows, offsets = self._space.simplices(int(dim), by_radius)
        if offsets is None:
            return np.sort(rows, axis=1), None
        places = np.lexsort([*np.moveaxis(offsets, 2, 0)[::-1], rows], axis=1)
        offsets = np.take_along_axis(offsets, places[:, :, None], axis=1)
        return np.take_along_axis(rows, places, axis=1), offsets - offsets[:, :1]

    def _sites(self, chain: Chain) -> Sites:
        if not 0 <= chain.dim <= MAX_DIM + 1:
            raise InputError(f"A simplex has {chain.dim + 1} vertices; give 1 to {MAX_DIM + 2}.")
        return self._space.sites(chain)

    def _apexes(self, sites: Sites) -> Sites:
        filtration = self._space.filtration
        assert isinstance(filtration, _core.Triangulation)
        return filtration.psi(sites, self._machine.threads)[0]

    def _decode_apexes(self, apexes: Sites) -> tuple[Integers, Integers | None]:
        """A Delaunay simplex gets some row, unmoved."""
        home = self._sites(Chain([[0]]))[0, 0]
        return self._space.decode(np.where(apexes == _NO_SITE, home, apexes))

    def _gradient(self, chain: Chain) -> Chain:
        """V: minus the cone from psi, so that each simplex is negative in its cone's boundary."""
        sites = self._sites(chain)
        apexes = self._apexes(sites)[:, None]
        paired = ((apexes != _NO_SITE) & (apexes != sites)).all(axis=1)
        rows, offsets = self._space.decode(np.hstack([apexes, sites])[paired])
        return Chain(rows, -chain.coefficients[paired], offsets)
