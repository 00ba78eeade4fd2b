"""How far the clocks of a time zone are ahead of UTC, where a date names it without an offset."""

import datetime
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import numpy as np

from eigenflow.tables.table import Floats

# In hours. Of a name that several zones share, it is the commonest use; the steps of a series, and
# their change in summer, are right for all.
OFFSETS = {
    name: hours
    for hours, names in {
        0: "z ut utc gmt wet",
        1: "cet mez met west bst wat",
        2: "cest mesz mest eet sast cat",
        3: "eest msk eat",
        5.5: "ist",
        7: "ict wib",
        8: "awst hkt sgt",
        9: "jst kst",
        9.5: "acst",
        10: "aest",
        10.5: "acdt",
        11: "aedt",
        12: "nzst",
        13: "nzdt",
        -3: "adt brt art",
        -4: "edt ast",
        -5: "est cdt",
        -6: "cst mdt",
        -7: "mst pdt",
        -8: "pst akdt",
        -9: "akst",
        -10: "hst",
    }.items()
    for name in names.split()
}
_QUARTER = 900  # seconds; clocks change on a quarter of an hour


def zone_offsets(name: str, local: Floats) -> Floats:
    """In seconds, at these seconds of local time from 1970-01-01. NaN if the zone is unknown."""
    try:
        zone = ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        return np.full(np.shape(local), np.nan)
    quarters, places = np.unique(np.nan_to_num(local) // _QUARTER, return_inverse=True)
    start = datetime.datetime(1970, 1, 1)
    moments = (start + datetime.timedelta(seconds=_QUARTER * each) for each in quarters.tolist())
    offsets = (zone.utcoffset(moment) or datetime.timedelta() for moment in moments)
    return np.array([offset.total_seconds() for offset in offsets])[places]
