"""How often an action comes back on random subsamples."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from eigenflow.arrays import Integers
from eigenflow.ensemble.runs import MAX_RUNS, Ensemble, Plan, check_pairs, make_plan, run_on_subsets
from eigenflow.ensemble.summaries import Charpoly, Vote, support_paragraph, tallies
from eigenflow.errors import InputError
from eigenflow.inference.action import ActionData
from eigenflow.machine import Progress
from eigenflow.options import Denoise, Period, real_number, whole_number
from eigenflow.prepare.coordinates import with_coordinates
from eigenflow.prepare.given import map_pairs
from eigenflow.result import warned
from eigenflow.sample.pairs import Pairs
from eigenflow.views.text.sentences import brief
from eigenflow.views.text.short import Paragraph


def bootstrap(
    points: ArrayLike,
    images: ArrayLike,
    *,
    n_resamples: int = 100,
    fraction: float = 0.8,
    n_jobs: int | None = None,
    seed: int = 0,
    dims: int | Iterable[int] = (1,),
    prime: int = 1009,
    period: Period = None,
    method: str = "delaunay-cech",
    standardize: bool = False,
    project: int | None = None,
    denoise: Denoise = "auto",
    trim: float = 0.0,
    max_radius: float | None = None,
    landmarks: int | None = None,
    distance_matrix: bool | None = None,
    bin_width: float | None = None,
    count: int | None = None,
    scale: float | None = None,
    progress: Progress | None = None,
) -> "Bootstrap":
    """Find the action on many random subsamples, to see how much it depends on the sample.

    Parameters
    ----------
    points, images
        As for `analyze`. Each image is moved to the nearest point of its subsample.
    n_resamples : int
        The number of subsamples.
    fraction : float
        The share of the rows in each, drawn without replacement.
    n_jobs : int, optional
        Workers, each with one thread. By default those of an enclosing `joblib.parallel_config`,
        or else all cores. The result is the same for any number and any backend.
    seed : int
        Decides the subsamples, and is the seed of each run.
    bin_width : float, optional
        For spike times: the seconds in which they are counted. By default, chosen from the data.
    count, scale : optional
        As for `Analysis.action`.
    dims, prime, period, method, standardize, project, denoise, trim, max_radius, landmarks
        As for `analyze`.
    distance_matrix, progress
        As for `analyze`.

    Returns
    -------
    Bootstrap
        Print it for the shares, or ask for its `support()`.

    Examples
    --------
    >>> from eigenflow.datasets import circle_map
    >>> bootstrap(*circle_map(n=400, degree=2, noise=0.05), n_resamples=5).support()
    {(1, -2): 1.0}
    """
    plan = make_plan(**locals())
    pairs = map_pairs(points, images, period, method, distance_matrix, bin_width=bin_width)
    pairs = with_coordinates(pairs, standardize, project)
    return warned(_resample(pairs, n_resamples, fraction, plan))


def bootstrap_pairs(
    pairs: Pairs, *, n_resamples: int = 100, fraction: float = 0.8, **shared: Any
) -> "Bootstrap":
    """`bootstrap` on prepared pairs. `shared` are the arguments of `make_plan`."""
    return _resample(pairs, n_resamples, fraction, make_plan(**shared))


class Bootstrap(Ensemble):
    """The result of `bootstrap`. Printing it gives the shares in sentences.

    Attributes
    ----------
    n_resamples, size : int
        The number of subsamples, and of rows in each.
    options, notes, warnings, version
        As for an `Analysis`.
    """

    def __init__(
        self,
        pairs: Pairs,
        plan: Plan,
        doubts: tuple[str, ...],
        size: int,
        votes: list[dict[int, Vote | None]],
    ) -> None:
        super().__init__(pairs, plan, doubts)
        self.n_resamples = len(votes)
        self.size = size
        self._row_count = len(pairs.rows)
        self._votes = votes

    def support(
        self, dim: int | None = None, *, confirmed: bool = False
    ) -> dict[Charpoly | None, float]:
        """The share of the subsamples with each characteristic polynomial, the largest first.

        Parameters
        ----------
        dim : int, optional
            The homology dimension.
        confirmed : bool
            Count a tentative action as none.

        Returns
        -------
        dict
            From the coefficients of a polynomial, or None for no action, to its share.
        """
        tally = Counter(
            vote.charpoly if vote and (vote.confirmed or not confirmed) else None
            for vote in self._votes_in(dim)
        )
        return {charpoly: count / self.n_resamples for charpoly, count in tally.most_common()}

    def _paragraphs(self) -> list[Paragraph]:
        return [
            support_paragraph(dim, self._votes_in(dim), self.size, self._row_count)
            for dim in self.options.dims
        ]

    def _own_record(self) -> dict[str, Any]:
        support = [
            {
                "dim": dim,
                "charpoly": tally.charpoly,
                "share": tally.count / self.n_resamples,
                "confirmed_share": tally.confirmed / self.n_resamples,
                "description": tally.description,
            }
            for dim in self.options.dims
            for tally in tallies(self._votes_in(dim))
        ]
        sizes = {"n_resamples": self.n_resamples, "size": self.size}
        return {"kind": "bootstrap", "support": support} | sizes

    def _votes_in(self, dim: int | None) -> list[Vote | None]:
        dim = self.options.dim(dim)
        return [votes[dim] for votes in self._votes]


def _resample(pairs: Pairs, n_resamples: int, fraction: float, plan: Plan) -> Bootstrap:
    total = whole_number("n_resamples", n_resamples, 1, MAX_RUNS)
    if not 0 < real_number("fraction", fraction) <= 1:
        raise InputError(f"fraction is {fraction}; give a share above 0 and up to 1, such as 0.8.")
    doubts = check_pairs(pairs, plan)
    size = round(float(fraction) * len(pairs.rows))
    subsets = (_subsample(pairs.rows, size, plan.options.seed, number) for number in range(total))
    votes: list[dict[int, Vote | None]] = []
    for found in run_on_subsets(pairs, subsets, plan, _vote):
        votes.append(found)
        plan.machine.begin(f"subsample {len(votes)} of {total}")
    return Bootstrap(pairs, plan, doubts, size, votes)


def _subsample(rows: Integers, size: int, seed: int, number: int) -> Integers:
    random = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(number,)))
    return np.sort(random.choice(rows, size, replace=False, shuffle=False))


def _vote(action: ActionData) -> Vote:
    return Vote(action.charpoly, action.confirmed, brief(action))
