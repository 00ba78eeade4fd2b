"""The flags, in the groups that commands share. A field `max_radius` is the flag --max-radius."""

from collections.abc import Iterable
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
class Search:
    """How the loops of a space are looked for, with or without a map."""

    method: Annotated[
        str, flag("Method", "NAME", "delaunay-cech (the default) or rips.", "--method")
    ] = "delaunay-cech"
    denoise: Annotated[
        bool | None,
        flag(
            "Method",
            None,
            "Always, or never, condense noisy rows. By default, where it is needed.",
            "--denoise/--no-denoise",
        ),
    ] = None
    seed: Annotated[int, flag("Method", "N", "Decides ties and random draws; 0 by default.")] = 0
    max_radius: Annotated[float | None, flag("Method", "R", "For rips: stop at radius R.")] = None
    landmarks: Annotated[int | None, flag("Method", "N", "For rips: keep N far points.")] = None
    jobs: Annotated[int | None, flag("Method", "N", "Use N cores; all by default.")] = None

    def options(self, default_dim: int = 1) -> Options:
        denoise = "auto" if self.denoise is None else self.denoise
        return options_among(
            asdict(self) | {"dims": self.dimensions(default_dim), "denoise": denoise}
        )

    def dimensions(self, default_dim: int) -> Iterable[int]:
        return (default_dim,)


@dataclass(frozen=True)
class Method(Search):
    dims: Annotated[
        Text, flag("Method", "LIST", "0 for components, 1 for loops (the default), 2 for voids.")
    ] = None
    prime: Annotated[int, flag("Method", "P", "The field of the diagrams; 1009 by default.")] = 1009
    trim: Annotated[
        float, flag("Method", "SHARE", "Drop up to this share of outlying images, such as 0.03.")
    ] = 0.0

    def dimensions(self, default_dim: int) -> Iterable[int]:
        if self.dims is None:
            return (default_dim,)
        return values.whole_numbers("--dims", self.dims, "0,1")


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
    details: Annotated[
        bool, flag("Output", None, "Print all that is known, not only the answer.", "--details")
    ] = False
    plot: Annotated[Text, flag("Output", "FILE", "Draw a .png, .svg or .pdf picture.")] = None


@dataclass(frozen=True)
class ResultOutput(Output):
    report: Annotated[Text, flag("Output", "FILE", "Write an interactive HTML page.")] = None
    save: Annotated[Text, flag("Output", "FILE", "Keep the result, for `eigenflow show`.")] = None
    csv: Annotated[Text, flag("Output", "FILE", "Write every bar as a row of a table.")] = None
    phases: Annotated[Text, flag("Output", "FILE", "Write the phases of each row as a table.")] = (
        None
    )
    min_radius: Annotated[
        float, flag("Output", "R", "For --csv: begin the eigenspace bars at radius R.")
    ] = 0.0


@dataclass(frozen=True)
class PhaseOutput(Output):
    phases: Annotated[
        Text, flag("Output", "FILE", "Write the table here, not to standard output.")
    ] = None
