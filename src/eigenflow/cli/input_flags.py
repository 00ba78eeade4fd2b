"""The flags that say how files are read and made into pairs."""

from dataclasses import dataclass
from typing import Annotated

from eigenflow.cli.flags import Text, flag


@dataclass(frozen=True)
class FileFlags:
    columns: Annotated[Text, flag("Files", "LIST", "Names, or numbers from 1: x,3,5-7.")] = None
    rows: Annotated[Text, flag("Files", "FIRST:LAST", "Data rows, from 1.")] = None
    sheet: Annotated[Text, flag("Files", "NAME", "The worksheet, by name or number.")] = None
    variable: Annotated[
        Text, flag("Files", "LIST", "Arrays of a .npz, .mat, HDF5 or NWB file.")
    ] = None
    transpose: Annotated[
        bool, flag("Files", None, "The samples run along the rows.", "--transpose")
    ] = False
    delimiter: Annotated[Text, flag("Files", "SIGN", "One sign, tab or space.")] = None
    decimal: Annotated[Text, flag("Files", "SIGN", "A point or a comma.")] = None
    encoding: Annotated[Text, flag("Files", "NAME", "Such as utf-16 or cp1251.")] = None
    header: Annotated[
        bool | None, flag("Files", None, "Whether the first row is names.", "--header/--no-header")
    ] = None
    skip: Annotated[int | None, flag("Files", "N", "Pass over the first N lines.")] = None
    date_order: Annotated[Text, flag("Files", "ORDER", "dmy or mdy.")] = None
    missing: Annotated[Text, flag("Files", "LIST", "Codes for a missing value: -999,ERR.")] = None
    bin_width: Annotated[
        float | None,
        flag("Files", "SECONDS", "Count spikes in bins this long. Chosen if not given."),
    ] = None


@dataclass(frozen=True)
class Images:
    image_columns: Annotated[Text, flag("Images", "LIST", "The columns of the images.")] = None
    image_sheet: Annotated[Text, flag("Images", "NAME", "Their worksheet.")] = None
    image_variable: Annotated[Text, flag("Images", "LIST", "Their arrays.")] = None
    row_base: Annotated[
        Text, flag("Images", "BASE", "They are row numbers from 0 or 1; none for coordinates.")
    ] = None
    reflect: Annotated[
        Text, flag("Images", "LIST", "They are the points with these columns negated.")
    ] = None
    distance_matrix: Annotated[
        bool | None,
        flag(
            "Images",
            None,
            "Whether POINTS holds distances, for --method rips.",
            "--distance-matrix/--no-distance-matrix",
        ),
    ] = None


@dataclass(frozen=True)
class SpaceFlags:
    period: Annotated[
        Text,
        flag("Space", "LIST", "For angles: a number, 2pi, degrees, radians, turns or none."),
    ] = None
    project: Annotated[int | None, flag("Space", "N", "Keep N principal components.")] = None
    standardize: Annotated[
        bool, flag("Space", None, "Scale each column to deviation 1.", "--standardize")
    ] = False


@dataclass(frozen=True)
class Sides:
    source_columns: Annotated[Text, flag("Sides", "LIST", "--columns for the source.")] = None
    target_columns: Annotated[Text, flag("Sides", "LIST", "--columns for the target.")] = None
    target_sheet: Annotated[Text, flag("Sides", "NAME", "--sheet for the target.")] = None
    source_variable: Annotated[Text, flag("Sides", "LIST", "--variable for the source.")] = None
    target_variable: Annotated[Text, flag("Sides", "LIST", "--variable for the target.")] = None
    source_period: Annotated[Text, flag("Sides", "LIST", "--period for the source.")] = None
    target_period: Annotated[Text, flag("Sides", "LIST", "--period for the target.")] = None
    delays: Annotated[
        Text, flag("Sides", "LIST", "Both are series, with delays such as 0,20, or auto.")
    ] = None
    source_delays: Annotated[Text, flag("Sides", "LIST", "--delays for the source.")] = None
    target_delays: Annotated[Text, flag("Sides", "LIST", "--delays for the target.")] = None


@dataclass(frozen=True)
class Stepping:
    delays: Annotated[
        Text, flag("Series", "LIST", "In samples, such as 0,6,12. Chosen if not given.")
    ] = None
    step: Annotated[
        int, flag("Series", "N", "The map goes N samples, returns or periods ahead; 1 by default.")
    ] = 1
    section: Annotated[
        Text,
        flag(
            "Series",
            "LEVEL",
            "Return map where the first column rises through it; or mean, maxima, minima.",
        ),
    ] = None
    forcing_period: Annotated[
        Text,
        flag("Series", "T", "Map from period to period; in the time's units, or else samples."),
    ] = None


@dataclass(frozen=True)
class Preparation:
    time: Annotated[
        Text, flag("Series", "COLUMN", "The time column, or none. Found if not given.")
    ] = None
    trial_column: Annotated[
        Text, flag("Series", "COLUMN", "The labels of the trials; or none. Found if not given.")
    ] = None
    fill: Annotated[
        bool, flag("Series", None, "Interpolate over gaps and uneven steps.", "--fill")
    ] = False
    detrend: Annotated[
        Text, flag("Series", "linear|N", "Take off a line, or a centred mean of N samples.")
    ] = None
