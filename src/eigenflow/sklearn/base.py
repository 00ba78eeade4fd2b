"""scikit-learn's base classes, or the command that installs them."""

try:
    from sklearn.base import BaseEstimator, TransformerMixin
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        "eigenflow.sklearn needs scikit-learn; run: pip install scikit-learn",
        name=error.name,
    ) from error

__all__ = ["BaseEstimator", "TransformerMixin"]
