"""A scikit-learn transformer from samples of maps to their diagrams."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict
from functools import partial
from typing import Any, Self

from eigenflow.adapters.registry import adapter_of
from eigenflow.analysis import Analysis, analyze
from eigenflow.arrays import Floats
from eigenflow.ensemble.jobs import check_jobs, run_tasks
from eigenflow.errors import InputError
from eigenflow.options import SHIFTS, Denoise, Period, one_of, options_among, whole_number
from eigenflow.series import analyze_series
from eigenflow.sklearn.base import BaseEstimator, TransformerMixin
from eigenflow.tables.frames import is_frame


class EigenspacePersistence(TransformerMixin, BaseEstimator):  # type: ignore[misc]
    """Turns each sample of a map into its eigenspace diagram. There is nothing to fit.

    Parameters
    ----------
    eigenvalue : int or None
        The t of `Analysis.diagram`. None gives the ordinary diagram of the points.
    dims : int or ints
        With one number, each sample gives a diagram; with several, a list of them in that order,
        as in `gudhi.sklearn`.
    shift : "minimal" or "simplicial"
    delays : ints, optional
        If given, each sample is a time series, as for `analyze_series`, and the map is `step`
        samples later. If not, each is a pair (points, images), as for `analyze`.
    n_jobs : int, optional
        Workers, each with one thread; one unless `joblib.parallel_config` says otherwise.
    prime, period, method, denoise, trim, seed, max_radius, landmarks
        As for `analyze`.

    Examples
    --------
    >>> from eigenflow.datasets import circle_map
    >>> samples = [circle_map(degree=degree, noise=0.02) for degree in (2, 3)]
    >>> diagrams = EigenspacePersistence(eigenvalue=2).fit_transform(samples)
    >>> [int((bars[:, 1] - bars[:, 0] > 0.3).sum()) for bars in diagrams]
    [1, 0]
    """

    def __init__(
        self,
        *,
        eigenvalue: int | None = 1,
        dims: int | Sequence[int] = 1,
        shift: str = "minimal",
        delays: Sequence[int] | None = None,
        step: int = 1,
        prime: int = 1009,
        period: Period = None,
        method: str = "delaunay-cech",
        denoise: Denoise = "auto",
        trim: float = 0.0,
        seed: int = 0,
        max_radius: float | None = None,
        landmarks: int | None = None,
        n_jobs: int | None = None,
    ) -> None:
        self.eigenvalue = eigenvalue
        self.dims = dims
        self.shift = shift
        self.delays = delays
        self.step = step
        self.prime = prime
        self.period = period
        self.method = method
        self.denoise = denoise
        self.trim = trim
        self.seed = seed
        self.max_radius = max_radius
        self.landmarks = landmarks
        self.n_jobs = n_jobs

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__({"denoise": "auto"} | state)

    def fit(self, X: Any, y: Any = None) -> Self:
        """Only checks the parameters.

        Parameters
        ----------
        X, y : ignored

        Returns
        -------
        self
        """
        self._checked_arguments()
        return self

    def transform(self, X: Iterable[Any]) -> list[Floats] | list[list[Floats]]:
        """The diagrams of each sample.

        Parameters
        ----------
        X : list
            Of pairs (points, images), or of series if `delays` is given.

        Returns
        -------
        list
            For each sample an (n, 2) array of radii, with `inf` kept; or a list of such, one for
            each of several `dims`.
        """
        arguments = self._checked_arguments()
        if not isinstance(X, Iterable) or (adapter_of(X) and not hasattr(X, "dims")):
            raise InputError(
                f"X must be a list of samples, not a {type(X).__name__}; pass [X] for one."
            )
        if is_frame(X) and len(getattr(X, "shape", ())) == 2:
            raise InputError(
                "X is one data frame, and must be a list of samples. Pass [X[name] for name in "
                "X.columns] if each column is a series, X.to_numpy() if each row is one, or [X] "
                "for one recording."
            )
        tasks = (
            partial(self._diagrams, number, sample, arguments) for number, sample in enumerate(X)
        )
        diagrams = list(run_tasks(tasks, self.n_jobs))
        return diagrams if isinstance(self.dims, Iterable) else [each[0] for each in diagrams]

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.requires_fit = False
        tags.input_tags.two_d_array = False
        return tags

    def _checked_arguments(self) -> dict[str, Any]:
        arguments = asdict(options_among(self.get_params()))
        check_jobs(self.n_jobs)
        one_of("shift", self.shift, SHIFTS)
        if self.eigenvalue is not None:
            whole_number("eigenvalue", self.eigenvalue)
        if self.delays is None and self.step != 1:
            raise InputError("step belongs to a time series; give delays too.")
        return arguments | {"period": self.period, "n_jobs": 1}

    def _diagrams(self, number: int, sample: Any, arguments: dict[str, Any]) -> list[Floats]:
        try:
            analysis = self._analyze(sample, arguments)
        except InputError as error:
            raise InputError(f"Sample {number}: {error}") from None
        dims = self.dims if isinstance(self.dims, Iterable) else [self.dims]
        if self.eigenvalue is None:
            return [analysis.persistence(dim) for dim in dims]
        return [analysis.diagram(self.eigenvalue, dim, self.shift) for dim in dims]

    def _analyze(self, sample: Any, arguments: dict[str, Any]) -> Analysis:
        if self.delays is not None:
            return analyze_series(sample, delays=self.delays, step=self.step, **arguments)
        try:
            points, images = sample
        except (TypeError, ValueError):
            raise InputError(
                "It is not a pair (points, images); if it is a time series, give delays."
            ) from None
        return analyze(points, images, **arguments)
