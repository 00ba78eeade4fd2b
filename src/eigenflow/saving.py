"""Saving a result, and loading it again."""

import os

from eigenflow.analysis import Analysis
from eigenflow.comparison import InducedMap
from eigenflow.pipeline.outcome import Outcome
from eigenflow.result import Result, outcome_of
from eigenflow.storage import results


def save(result: Result, path: str | os.PathLike[str]) -> None:
    """Write a result, with its points, cycles and options, to one file.

    The name is used as it is given; `.eigenflow` is the customary ending. If the save fails or is
    interrupted, a file that was already there stays whole.

    Parameters
    ----------
    result : Analysis or InducedMap
    path : str or path

    Raises
    ------
    InputError
        If the file cannot be written.

    Examples
    --------
    >>> import tempfile
    >>> import eigenflow as ef
    >>> result = ef.analyze(*ef.datasets.circle_map(degree=2))
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     ef.save(result, f"{folder}/circle.eigenflow")
    ...     ef.load(f"{folder}/circle.eigenflow").action().degree
    2
    """
    results.write_result(outcome_of(result), path)


def load(path: str | os.PathLike[str]) -> Analysis | InducedMap:
    """Read a result that `save` wrote, in this release or an earlier one. Nothing is unpickled.

    Parameters
    ----------
    path : str or path

    Returns
    -------
    Analysis or InducedMap

    Raises
    ------
    InputError
        If the file is missing, damaged, of another kind, or of a newer format.
    """
    return result_of(results.read_result(path))


def from_bytes(content: bytes) -> Analysis | InducedMap:
    """The pickles of release 0.1 name this function."""
    return result_of(results.from_bytes(content))


def result_of(outcome: Outcome) -> Analysis | InducedMap:
    return Analysis(outcome) if outcome.is_self_map else InducedMap(outcome)
