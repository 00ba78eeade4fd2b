"""EDF and BDF recordings, through edfio: a column for each signal, in its physical unit."""

import re
import warnings
from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np

from eigenflow.errors import InputError
from eigenflow.tables.limits import check_bytes, check_size
from eigenflow.tables.options import ReadOptions
from eigenflow.tables.phrases import listed
from eigenflow.tables.selection import needed_columns
from eigenflow.tables.source import Source, blaming
from eigenflow.tables.table import Floats, Grid, Heading, time_at_rate, unread_column
from eigenflow.tables.vectors import vector_column

_EDF = re.compile(rb"0 {7}[^\n]{160}\d\d\D\d\d\D[\dy]{2}\d\d\D\d\d\D\d\d")
_BDF = b"\xffBIOSEMI"


def is_edf(source: Source) -> bool:
    return source.head.startswith(_BDF) or _EDF.match(source.head) is not None


def read_edf(source: Source, options: ReadOptions) -> Grid:
    with blaming("the EDF file"), warnings.catch_warnings(record=True) as complaints:
        warnings.simplefilter("always")
        grid = _grid(_open(source), options)
    short = any("record" in str(complaint.message) for complaint in complaints)
    return replace(grid, remarks=grid.remarks + ("the file ends before its header says",) * short)


def _open(source: Source) -> Any:
    import edfio

    if source.head.startswith(_BDF):
        check_bytes(source.size, "the file")
        return edfio.read_bdf(source.path or source.content(), header_encoding="latin-1")
    return edfio.read_edf(source.path or source.content(), header_encoding="latin-1")


def _grid(recording: Any, options: ReadOptions) -> Grid:
    signals = recording.signals
    if not signals or not recording.num_data_records:
        raise InputError("the recording has no signals; name the file that has them")
    if recording.reserved.endswith("+D") and not recording.is_continuous:
        raise InputError("the recording has pauses (EDF+D); save each stretch as a file of its own")
    headings = [Heading(signal.label) for signal in signals]
    rates = [signal.sampling_frequency for signal in signals]
    wanted, remarks = needed_columns(headings, options.needed), []
    if wanted is None:
        usual = max(Counter(rates).items(), key=lambda item: item[::-1])[0]
        wanted = {i for i, rate in enumerate(rates) if rate == usual}
        if others := [heading.name for i, heading in enumerate(headings) if i not in wanted]:
            remarks.append(f"skipped {listed(others)}, at another rate (--columns)")
    if raw := [headings[i].name for i in sorted(wanted) if not _is_calibrated(signals[i])]:
        remarks.append(
            f"uncalibrated, in raw counts: {listed(raw)}, as the header gives no range to scale by"
        )
    rate = max(rates[i] for i in wanted)
    if slower := [headings[i].name for i in sorted(wanted) if rates[i] < rate]:
        remarks.append(f"interpolated {listed(slower)} to {rate:g} Hz")
    part = options.row_slice(round(rate * recording.duration))
    check_size(part.stop - part.start, len(wanted), "the recording", "give --rows or --columns")
    time = time_at_rate(rate, part)
    columns = [
        vector_column(i + 1, heading, _values(signals[i], time.values, rate, recording.duration))
        if i in wanted
        else unread_column(i + 1, heading, len(time.values))
        for i, heading in enumerate(headings)
    ]
    lines = np.arange(part.start, part.stop) + 1
    return Grid(tuple(columns), lines, "sample", remarks=tuple(remarks), time=time)


def _is_calibrated(signal: Any) -> bool:
    try:
        physical, digital = signal.physical_range, signal.digital_range
    except ValueError:  # a field is blank
        return False
    return bool(physical.min != physical.max and digital.min != digital.max)


def _values(signal: Any, times: Floats, rate: float, duration: float) -> Floats:
    """Only the stretch that covers these times is read."""
    own = signal.sampling_frequency
    first = int(times[0] * own)
    stop = min((int(times[-1] * own) + 2) / own, duration)
    values = np.asarray(signal.get_data_slice(first / own, stop), dtype=np.float64)
    if own == rate:
        start = round(times[0] * own) - first
        return values[start : start + len(times)]
    return np.asarray(np.interp(times * own - first, np.arange(len(values)), values))
