"""A scikit-learn transformer from points to their phases."""

import warnings
from typing import Any, Self

import numpy as np

from eigenflow.adapters.registry import is_foreign
from eigenflow.angles import data_of
from eigenflow.arrays import Floats
from eigenflow.clouds import phases
from eigenflow.errors import DataWarning
from eigenflow.options import Denoise, Period
from eigenflow.pipeline.new_points import make_decoder
from eigenflow.prepare.given import given_points
from eigenflow.sklearn.base import BaseEstimator, TransformerMixin

# isort: split
# After `base`, which says how to install scikit-learn if it is missing.
from sklearn.base import ClassNamePrefixFeaturesOutMixin
from sklearn.utils.validation import check_is_fitted, validate_data


class PhaseTransformer(ClassNamePrefixFeaturesOutMixin, TransformerMixin, BaseEstimator):  # type: ignore[misc]
    """Finds the loops of the rows that it is fitted to, and gives any row its angle on each.

    The angles are radians in [0, 2π). A model that does not know that they wrap needs their sines
    and cosines. Without a significant loop, `fit` warns and `transform` gives no column.

    Parameters
    ----------
    count : int, optional
        Take this many of the longest loops. By default, the significant ones.
    period, standardize, project, denoise, seed
        As for `eigenflow.phases`.
    n_jobs : int, optional
        Threads; all cores by default.

    Attributes
    ----------
    n_loops_ : int
        The number of columns that `transform` gives.
    n_features_in_, feature_names_in_
        As for every estimator.

    Examples
    --------
    >>> import numpy as np
    >>> angles = np.radians(np.arange(360))
    >>> fitted = PhaseTransformer().fit(np.column_stack([np.cos(angles), np.sin(angles)]))
    >>> np.degrees(fitted.transform([[0, 1], [-1, 0]])).round().tolist()
    [[90.0], [180.0]]
    """

    def __init__(
        self,
        *,
        count: int | None = None,
        period: Period = None,
        standardize: bool = False,
        project: int | None = None,
        denoise: Denoise = "auto",
        seed: int = 0,
        n_jobs: int | None = None,
    ) -> None:
        self.count = count
        self.period = period
        self.standardize = standardize
        self.project = project
        self.denoise = denoise
        self.seed = seed
        self.n_jobs = n_jobs

    def fit(self, X: Any, y: Any = None) -> Self:
        """Find the loops of X.

        Parameters
        ----------
        X : (N, d) array, or any other input of `eigenflow.phases`
        y : ignored

        Returns
        -------
        self
        """
        X, self._bin_width = _as_rows(X, None)
        found = phases(validate_data(self, X, dtype=np.float64), **self.get_params())
        self._decoder, self.n_loops_ = None, 0
        if found is None:
            warnings.warn(
                "No loop stands out, so there are no phases; count=1 takes the longest anyway.",
                DataWarning,
                stacklevel=2,
            )
            return self
        data = data_of(found)
        self._decoder = make_decoder(data.sides[0], data.pairs)
        self.n_loops_ = data.counts[0]
        return self

    def transform(self, X: Any) -> Floats:
        """The phases of the rows of X, with a column for each loop.

        Parameters
        ----------
        X : (n, d) array, or any other input of `eigenflow.phases`
            Spike times are counted in bins as long as those of the fit.

        Returns
        -------
        (n, loops) array
            Radians in [0, 2π).
        """
        check_is_fitted(self)
        X, _ = _as_rows(X, getattr(self, "_bin_width", None))
        points = validate_data(self, X, dtype=np.float64, reset=False)
        return np.empty((len(points), 0)) if self._decoder is None else self._decoder(points)

    @property
    def _n_features_out(self) -> int:
        return self.n_loops_


def _as_rows(X: Any, bin_width: float | None) -> tuple[Any, float | None]:
    """Another library's object as an array, and the bin in which its spikes were counted."""
    if not is_foreign(X):
        return X, None
    given = given_points("X", X, None, bin_width)
    return given.values, given.origin.get("bin")
