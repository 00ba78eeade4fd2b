"""The analysis of a time series, and the comparison of two that were recorded together."""

from collections.abc import Iterable, Sequence
from typing import Literal

from numpy.typing import ArrayLike

from eigenflow.analysis import Analysis
from eigenflow.comparison import InducedMap
from eigenflow.errors import InputError
from eigenflow.machine import Progress, use_machine
from eigenflow.options import Denoise, Period, options_among
from eigenflow.pipeline.computing import compute_outcome
from eigenflow.prepare.series.pairs import prepared_pairs, prepared_sides
from eigenflow.result import warned

Series = ArrayLike | Sequence[ArrayLike]
Codes = float | str | Iterable[float] | None


def analyze_series(
    series: Series,
    delays: Iterable[int] | None = None,
    step: int = 1,
    *,
    trials: bool | ArrayLike = False,
    time: Series | None = None,
    missing: Codes = None,
    bin_width: float | None = None,
    fill: bool = False,
    detrend: Literal["linear"] | int | None = None,
    standardize: bool = False,
    project: int | None = None,
    period: Period = None,
    section: float | Literal["mean", "maxima", "minima"] | None = None,
    forcing_period: float | None = None,
    dims: int | Iterable[int] = (1,),
    prime: int = 1009,
    method: str = "delaunay-cech",
    denoise: Denoise = "auto",
    trim: float = 0.0,
    seed: int = 0,
    max_radius: float | None = None,
    landmarks: int | None = None,
    n_jobs: int | None = None,
    progress: Progress | None = None,
) -> Analysis:
    """Find what the passing of time does to the loops and voids of a series' delay vectors.

    Vertex i of the result is the delay vector that starts at row i of the series. `notes` on the
    result says how the series was prepared, and which delays were chosen.

    Parameters
    ----------
    series : (N,) or (N, channels) array, data frame, labelled array, or spike times
        NaN is a missing value: a gap that no delay vector spans. In a frame or series of pandas
        or polars, the time and the trials are found as the command finds them in a file.
        Objects of pynapple, xarray, AnnData, MNE and pynwb bring their own, and their names.
    delays : ints, optional
        In samples, such as (0, 6, 12). By default they are chosen by mutual information and
        false nearest neighbours.
    step : int
        The map is "this many samples later", or as many returns or forcing periods.
    trials : True, (N,) labels, or the name of a column
        True if `series` is a list of recordings, whose rows are then numbered one after the
        other. With labels, a trial ends where the label changes, unless the labels are
        interleaved. No pair crosses an end.
    time : (N,) array, the name of a column, or False for none
        Numbers, or dates, which count in days; a list of such with ``trials=True``. A jump is
        a gap, and a step back starts a new trial.
    missing : number or numbers, optional
        Codes for a missing value, such as -999.
    bin_width : float, optional
        For spike times: the seconds in which they are counted. By default, chosen from the data.
    fill : bool
        Interpolate over gaps, and resample uneven times.
    detrend : "linear" or int, optional
        Take off a line, or a centred mean of this many samples.
    standardize : bool
        Scale each channel to mean 0 and standard deviation 1.
    project : int, optional
        Keep this many principal components of the delay vectors.
    period : number, or one entry for each channel
        For angles: 360, 2 pi or 1; None for a channel that does not wrap.
    section : number, "mean", "maxima" or "minima", optional
        Analyse the return map to where the first channel, as prepared, rises through this level;
        or the map from each of its maxima, or minima, to the next.
    forcing_period : number, optional
        Analyse the map from one period to the next. In the units of `time`, or else in samples.
    dims, prime, method, denoise, trim, seed, max_radius, landmarks, n_jobs, progress
        As for `analyze`.

    Returns
    -------
    Analysis
        Print it for the answer, or ask for its `action()` and `phases()`.

    Raises
    ------
    InputError
        If the series cannot be used, or is too short for the delays.

    References
    ----------
    F. Takens, "Detecting strange attractors in turbulence", Lecture Notes in Mathematics 898
    (1981).

    Examples
    --------
    >>> import numpy as np
    >>> analyze_series(np.sin(0.3 * np.arange(300)), delays=(0, 5)).action().degree
    1
    """
    options, machine = options_among(locals()), use_machine(n_jobs, progress)
    machine.begin("delay vectors")
    pairs = prepared_pairs(
        series,
        delays,
        step,
        trials=trials,
        time=time,
        missing=missing,
        bin_width=bin_width,
        fixed_delays=delays is not None,
        fill=fill,
        detrend=detrend,
        standardize=standardize,
        project=project,
        period=period,
        section=section,
        forcing_period=forcing_period,
    )
    return warned(Analysis(compute_outcome(pairs, options, machine)))


def compare_series(
    source: Series,
    target: Series,
    *,
    source_delays: Iterable[int] | None = None,
    target_delays: Iterable[int] | None = None,
    source_period: Period = None,
    target_period: Period = None,
    period: Period = None,
    trials: bool | ArrayLike = False,
    time: Series | None = None,
    missing: Codes = None,
    bin_width: float | None = None,
    fill: bool = False,
    detrend: Literal["linear"] | int | None = None,
    standardize: bool = False,
    project: int | None = None,
    dims: int | Iterable[int] = (1,),
    prime: int = 1009,
    method: str = "delaunay-cech",
    denoise: Denoise = "auto",
    trim: float = 0.0,
    seed: int = 0,
    landmarks: int | None = None,
    n_jobs: int | None = None,
    progress: Progress | None = None,
) -> InducedMap:
    """Find how often one series goes round its loop while another goes round once.

    The delay vector of `source` that starts at row i goes to that of `target`. If each has a time,
    they are first aligned by it, over the span that they share. A gap in one is a gap in both.

    Parameters
    ----------
    source, target
        Each as the series of `analyze_series`.
    source_delays, target_delays : ints, optional
        In rows, after any alignment. By default each side's are chosen.
    source_period, target_period : number, or one entry for each channel
        For a side that holds angles.
    period : number, or one entry for each channel
        The same for both sides.
    trials, time
        As for `analyze_series`. Arrays apply to both sides, and a column need only be in the
        source. ``time=False`` pairs the rows as they stand.
    project : int, optional
        Keep this many principal components of each side that has more dimensions.
    missing, bin_width, fill, detrend, standardize
        As for `analyze_series`.
    dims, prime, method, denoise, trim, seed, landmarks, n_jobs, progress
        As for `analyze`.

    Returns
    -------
    InducedMap
        The degree of its `action()` is the turns of the target in one turn of the source.

    Raises
    ------
    InputError
        If a series cannot be used, if the times do not overlap, or if series without times differ
        in length.

    Examples
    --------
    >>> import numpy as np
    >>> phase = 0.1 * np.arange(400)
    >>> compare_series(np.sin(phase), np.sin(2 * phase)).action().degree
    2
    """
    options, machine = options_among(locals()), use_machine(n_jobs, progress)
    if period is not None and (source_period is not None or target_period is not None):
        raise InputError("Give period for both sides, or source_period and target_period.")
    machine.begin("delay vectors")
    pairs = prepared_sides(
        source,
        target,
        source_delays,
        target_delays,
        trials=trials,
        time=time,
        missing=missing,
        bin_width=bin_width,
        fixed_delays=source_delays is not None and target_delays is not None,
        fill=fill,
        detrend=detrend,
        standardize=standardize,
        project=project,
        source_period=source_period if period is None else period,
        target_period=target_period if period is None else period,
    )
    return warned(InducedMap(compute_outcome(pairs, options, machine)))
