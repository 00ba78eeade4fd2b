"""Transformers for scikit-learn."""

from eigenflow.sklearn.diagrams import EigenspacePersistence
from eigenflow.sklearn.phases import PhaseTransformer

__all__ = ["EigenspacePersistence", "PhaseTransformer"]
