"""The commands. Each imports what it needs when it runs, so that --help is quick."""

from collections.abc import Callable
from functools import partial
from typing import Annotated, Any

import typer

from eigenflow.cli.console import answer
from eigenflow.cli.flags import (
    Classes,
    Method,
    Output,
    PhaseOutput,
    ResultOutput,
    Search,
    Shift,
    TargetClasses,
    flag,
    given_flags,
)
from eigenflow.cli.groups import GroupedHelp, with_flag_groups
from eigenflow.cli.input_flags import FileFlags, Images, Preparation, Sides, SpaceFlags, Stepping
from eigenflow.errors import InputError
from eigenflow.version import VERSION

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)


def _command(function: Callable[..., None]) -> Callable[..., None]:
    return app.command(cls=GroupedHelp)(with_flag_groups(function))


def _file(metavar: str, meaning: str) -> object:
    return typer.Argument(metavar=metavar, help=meaning, show_default=False)


Recordings = Annotated[list[str], _file("FILE", "One file for each trial; - is standard input.")]


def _print_version(wanted: bool) -> None:
    if wanted:
        answer(f"eigenflow {VERSION}")
        raise typer.Exit


@app.callback()
def _eigenflow(
    version: Annotated[
        bool,
        typer.Option(
            "--version", help="Print the version.", callback=_print_version, is_eager=True
        ),
    ] = False,
) -> None:
    """Find what a sampled map, or a time series, does to the loops and voids of its data.

    Start with `eigenflow demo`, or `eigenflow series FILE`.
    """


class _DemoHelp(GroupedHelp):
    def format_epilog(self, ctx: Any, formatter: Any) -> None:
        from eigenflow.cli.demos import DEMOS

        with formatter.section("Demos"):
            formatter.write_dl([(name, f"{demo.about}.") for name, demo in DEMOS.items()])


@app.command(cls=_DemoHelp)
@with_flag_groups
def demo(
    *,
    name: Annotated[str, typer.Argument(metavar="NAME", help="One of the demos below.")] = "circle",
    method: Method,
    classes: Classes,
    shift: Shift = "minimal",
    output: ResultOutput,
) -> None:
    """Analyse a built-in sample whose answer is known."""
    from eigenflow.cli.demos import find_demo, load_demo
    from eigenflow.cli.running import Question, run_analysis

    chosen = find_demo(name)
    load = partial(load_demo, chosen, method.seed)
    run_analysis(load, [], method, Question(classes, shift), output, chosen.dim)


@_command
def analyze(
    *,
    points: Annotated[str, _file("POINTS", "One row for each point; - is standard input.")],
    images: Annotated[
        str | None,
        _file("IMAGES", "Coordinates or row numbers. By default the second half of POINTS."),
    ] = None,
    space: SpaceFlags,
    image_flags: Images,
    reading: FileFlags,
    method: Method,
    classes: Classes,
    shift: Shift = "minimal",
    output: ResultOutput,
) -> None:
    """Analyse points and their images under a map."""
    from eigenflow.cli.map_files import load_map
    from eigenflow.cli.running import Question, run_analysis

    load = partial(load_map, points, images, reading, image_flags, space, method.method)
    run_analysis(load, [points, images], method, Question(classes, shift), output)


@_command
def series(
    *,
    files: Recordings,
    stepping: Stepping,
    preparation: Preparation,
    space: SpaceFlags,
    reading: FileFlags,
    method: Method,
    classes: Classes,
    shift: Shift = "minimal",
    output: ResultOutput,
) -> None:
    """Tell whether a time series oscillates, with what period, or is chaotic."""
    from eigenflow.cli.running import Question, run_analysis
    from eigenflow.cli.series_files import load_series

    load = partial(load_series, files, reading, stepping, preparation, space)
    run_analysis(load, files, method, Question(classes, shift), output)


@_command
def compare(
    *,
    source: Annotated[str, _file("SOURCE", "One row for each point or sample.")],
    target: Annotated[
        str | None, _file("TARGET", "The rows that they go to. By default, in SOURCE too.")
    ] = None,
    sides: Sides,
    preparation: Preparation,
    space: SpaceFlags,
    reading: FileFlags,
    method: Method,
    classes: Classes,
    target_classes: TargetClasses,
    output: ResultOutput,
) -> None:
    """Analyse the map between two data sets or two channels."""
    from eigenflow.cli.running import Question, run_analysis
    from eigenflow.cli.side_files import load_sides

    if method.max_radius is not None:
        raise InputError("Each side has its own units, so --max-radius has none; use --landmarks.")
    load = partial(load_sides, source, target, reading, sides, preparation, space)
    run_analysis(load, [source, target], method, Question(classes, target=target_classes), output)


@_command
def phases(
    *,
    points: Annotated[str, _file("POINTS", "One row for each point; - is standard input.")],
    space: SpaceFlags,
    reading: FileFlags,
    search: Search,
    distance_matrix: Annotated[
        bool | None,
        flag(
            "Method",
            None,
            "Whether POINTS holds distances, for --method rips.",
            "--distance-matrix/--no-distance-matrix",
        ),
    ] = None,
    count: Annotated[int | None, flag("Answer", "N", "Take the N longest loops.")] = None,
    output: PhaseOutput,
) -> None:
    """Give each point of a cloud its angle on each loop."""
    from eigenflow.cli.cloud_files import load_cloud
    from eigenflow.cli.running import Question, run_cloud

    load = partial(load_cloud, points, reading, space, search.method, distance_matrix)
    run_cloud(load, points, search, Question(Classes(count)), output)


@_command
def bootstrap(
    *,
    files: Annotated[list[str], _file("FILE", "As for analyze; with --series, as for series.")],
    resamples: Annotated[int, flag("Bootstrap", "N", "How many subsamples; 100 by default.")] = 100,
    fraction: Annotated[
        float, flag("Bootstrap", "SHARE", "Of the rows in each; 0.8 by default.")
    ] = 0.8,
    is_series: Annotated[
        bool, flag("Series", None, "The files are a series. Any flag below implies it.", "--series")
    ] = False,
    stepping: Stepping,
    preparation: Preparation,
    space: SpaceFlags,
    image_flags: Images,
    reading: FileFlags,
    method: Method,
    classes: Classes,
    output: Output,
) -> None:
    """Count the subsamples that support each action."""
    from eigenflow.cli.map_files import load_map
    from eigenflow.cli.running import run_ensemble
    from eigenflow.cli.series_files import load_series
    from eigenflow.ensemble import bootstrap_pairs

    if is_series or given_flags(stepping) or given_flags(preparation) or space.standardize:
        if misplaced := given_flags(image_flags):
            raise InputError(f"{misplaced[0]} is for points and images, not for a series.")
        load = partial(load_series, files, reading, stepping, preparation, space)
    elif len(files) > 2:
        raise InputError("Give POINTS and IMAGES; or add --series if the files are trials.")
    else:
        images = files[1] if len(files) == 2 else None
        load = partial(load_map, files[0], images, reading, image_flags, space, method.method)
    resample = partial(bootstrap_pairs, n_resamples=resamples, fraction=fraction)
    run_ensemble(load, files, method, classes, output, resample)


@_command
def window(
    *,
    files: Recordings,
    length: Annotated[int, flag("Window", "N", "The samples in each window.", "--window")],
    stride: Annotated[
        int | None, flag("Window", "N", "From one window to the next; half a window by default.")
    ] = None,
    stepping: Stepping,
    preparation: Preparation,
    space: SpaceFlags,
    reading: FileFlags,
    method: Method,
    classes: Classes,
    output: Output,
) -> None:
    """Show where along a time series the action changes."""
    from eigenflow.cli.running import run_ensemble
    from eigenflow.cli.series_files import load_series
    from eigenflow.ensemble import sliding_window_pairs

    load = partial(load_series, files, reading, stepping, preparation, space)
    slide = partial(sliding_window_pairs, window=length, stride=stride)
    run_ensemble(load, files, method, classes, output, slide)


@_command
def show(
    *,
    saved: Annotated[str, _file("SAVED", "A file that --save wrote.")],
    classes: Classes,
    target_classes: TargetClasses,
    shift: Shift = "minimal",
    output: ResultOutput,
) -> None:
    """Print, draw or export a saved result."""
    from eigenflow.cli.running import Question, run_saved

    run_saved(saved, Question(classes, shift, target_classes), output)
