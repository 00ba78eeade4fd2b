"""Checks, before the long work, that each output can be written and destroys no input."""

import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict

from eigenflow.cli.flags import Output
from eigenflow.errors import InputError
from eigenflow.storage.writing import as_path

_PICTURES = (".png", ".svg", ".pdf")


def destinations(output: Output) -> dict[str, str]:
    """The file for each flag that names one."""
    return {name: path for name, path in asdict(output).items() if isinstance(path, str)}


def check_destinations(output: Output, inputs: Sequence[str | None]) -> None:
    taken = {_identity(path): f"the input {path}" for path in inputs if path and path != "-"}
    streams = {"standard output": sys.stdout, "the input": sys.stdin if "-" in inputs else None}
    for name, stream in streams.items():
        with suppress(OSError, ValueError):
            if stream is not None:
                taken[_identity(stream.fileno())] = name
    for name, given in destinations(output).items():
        if given.startswith("-"):
            raise InputError(f"--{name} takes the name of a file, not {given!r}.")
        path = as_path(given)
        where = f"--{name} {given}"
        if name == "plot" and path.suffix.lower() not in _PICTURES:
            raise InputError(f"{where}: end the name in .png, .svg or .pdf.")
        identity = _identity(str(path))
        if identity in taken and os.path.realpath(path) != os.devnull:
            raise InputError(f"{where} would overwrite {taken[identity]}; choose another name.")
        taken[identity] = f"the file of --{name}"
        if fault := _fault(os.path.realpath(path), given.endswith(("/", os.sep))):
            raise InputError(f"{where}: {fault}.")


def _identity(place: str | int) -> object:
    """The same for all the names and links of one file."""
    try:
        status = os.stat(place)
    except (OSError, ValueError):
        return place if isinstance(place, int) or "\0" in place else os.path.realpath(place)
    return status.st_dev, status.st_ino


def _fault(path: str, names_folder: bool) -> str | None:
    folder = os.path.dirname(path)
    if names_folder or os.path.isdir(path):
        return "this is a folder; give the name of a file in it"
    if os.path.exists(path) and not os.path.isfile(path):
        return None
    if not os.path.isdir(folder):
        return "its folder does not exist; create it first"
    if not os.access(folder, os.W_OK) or (os.path.exists(path) and not os.access(path, os.W_OK)):
        return "you may not write there; choose another place"
    return None
