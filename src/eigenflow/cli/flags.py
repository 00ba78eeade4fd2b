"""The flags, in the groups that commands share. A field `max_radius` is the flag --max-radius."""

from dataclasses import asdict, dataclass, fields
from typing import Annotated, Any

import typer

from eigenflow.cli import values
from eigenflow.options import Options, options_among

Text = str | None


def flag(panel: str, metavar: str | None, meaning: str, *names: str) -> Any:
    return typer.Option(
        *names, help=meaning, metavar=metavar, rich_help_panel=panel, show_default=False
    )


def given_flags(group: Any) -> list[str]:
    """The flags of a group that were not left as they are by default."""
    changed = [f.name for f in fields(group) if getattr(group, f.name) != f.default]
    return [f"--{name.replace('_', '-')}" for name in changed]


@dataclass(frozen=True)
class FileFlags:
    columns: Annotated[Text, flag("Files", "LIST", "Names, or numbers from 1: x,3,5-7.")] = None
    rows: Annotated[Text, flag("Files", "FIRST:LAST", "Data rows, from 1.")] = None
    sheet: Annotated[Text, flag("Files", "NAME", "The worksheet, by name or number.")] = None
    variable: Annotated[Text, flag("Files", "LIST", "Arrays of a .npz or .mat file.")] = None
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
        flag("Series", "LEVEL", "Return map to where the first column rises through it; or mean."),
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
        Text, flag("Series", "COLUMN", "A trial ends where this number changes; or none.")
    ] = None
    fill: Annotated[
        bool, flag("Series", None, "Interpolate over gaps and uneven steps.", "--fill")
    ] = False
    detrend: Annotated[
        Text, flag("Series", "linear|N", "Take off a line, or a centred mean of N samples.")
    ] = None


@dataclass(frozen=True)
class Method:
    dims: Annotated[
        Text, flag("Method", "LIST", "0 for components, 1 for loops (the default), 2 for voids.")
    ] = None
    prime: Annotated[int, flag("Method", "P", "The field of the diagrams; 1009 by default.")] = 1009
    method: Annotated[
        str, flag("Method", "NAME", "delaunay-cech (the default) or rips.", "--method")
    ] = "delaunay-cech"
    trim: Annotated[
        float, flag("Method", "SHARE", "Drop up to this share of outlying images, such as 0.03.")
    ] = 0.0
    seed: Annotated[int, flag("Method", "N", "Decides ties and random draws; 0 by default.")] = 0
    max_radius: Annotated[float | None, flag("Method", "R", "For rips: stop at radius R.")] = None
    landmarks: Annotated[int | None, flag("Method", "N", "For rips: keep N far points.")] = None
    jobs: Annotated[int | None, flag("Method", "N", "Use N cores; all by default.")] = None

    def options(self, default_dim: int = 1) -> Options:
        dims = (
            default_dim if self.dims is None else values.whole_numbers("--dims", self.dims, "0,1")
        )
        return options_among(asdict(self) | {"dims": dims})


@dataclass(frozen=True)
class Classes:
    count: Annotated[int | None, flag("Answer", "N", "Read the action on the N longest bars.")] = (
        None
    )
    scale: Annotated[float | None, flag("Answer", "R", "Read the action at radius R.")] = None


@dataclass(frozen=True)
class TargetClasses:
    target_count: Annotated[int | None, flag("Answer", "N", "--count for the target.")] = None
    target_scale: Annotated[float | None, flag("Answer", "R", "--scale for the target.")] = None


Shift = Annotated[str, flag("Answer", "NAME", "Bars listed: minimal (the default) or simplicial.")]


@dataclass(frozen=True)
class Output:
    json: Annotated[bool, flag("Output", None, "Print one JSON object.", "--json")] = False
    plot: Annotated[Text, flag("Output", "FILE", "Draw a .png, .svg or .pdf picture.")] = None


@dataclass(frozen=True)
class ResultOutput(Output):
    report: Annotated[Text, flag("Output", "FILE", "Write an interactive HTML page.")] = None
    save: Annotated[Text, flag("Output", "FILE", "Keep the result, for `eigenflow show`.")] = None
    csv: Annotated[Text, flag("Output", "FILE", "Write every bar as a row of a table.")] = None
    min_radius: Annotated[
        float, flag("Output", "R", "For --csv: begin the eigenspace bars at radius R.")
    ] = 0.0
