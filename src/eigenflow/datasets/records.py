"""Measured records that ship with the package."""

from importlib.resources import files

import numpy as np

from eigenflow.arrays import Floats


def mauna_loa() -> Floats:
    """Weekly carbon dioxide at Mauna Loa from March 1958 to December 2001, in parts per million.

    Weeks without a measurement are NaN.

    The record is by C. D. Keeling and T. P. Whorf, Scripps Institution of Oceanography, and is in
    the public domain. This copy is the one that statsmodels distributes.

    Returns
    -------
    (2284,) array

    Examples
    --------
    >>> co2 = mauna_loa()
    >>> len(co2), int(np.isnan(co2).sum())
    (2284, 59)
    """
    with files(__package__).joinpath("co2_mauna_loa.csv").open(encoding="ascii") as table:
        return np.genfromtxt(table, delimiter=",", skip_header=1, usecols=[1])
