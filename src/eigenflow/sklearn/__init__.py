"""Transformers for scikit-learn."""

from eigenflow.sklearn.diagrams import EigenspacePersistence

__all__ = ["EigenspacePersistence"]
