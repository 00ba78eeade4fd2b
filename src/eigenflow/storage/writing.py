"""Writing a file so that a failure, or an interruption, leaves the old one whole."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from eigenflow.errors import InputError


def as_path(path: str | os.PathLike[str]) -> Path:
    name = os.fspath(path) if isinstance(path, os.PathLike) else path
    if not isinstance(name, str) or not name or "\0" in name:
        raise InputError(f"The path is {name!r:.60}; give the name of a file.")
    return Path(os.path.expanduser(name))


@contextmanager
def atomic_write(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """Yields a binary file that takes the place of `path` if the block ends without an error."""
    given = as_path(path)
    try:
        if given.is_dir() or os.fspath(path).endswith(("/", os.sep)):
            raise InputError(f"{str(given)!r} is a folder; give the name of a file in it.")
        if given.exists() and not given.is_file():
            # A pipe or a device has no old content to keep, and must not be replaced.
            with given.open("wb") as file:
                yield file
        else:
            with _replacement(Path(os.path.realpath(given))) as file:
                yield file
    except FileNotFoundError:
        raise InputError(
            f"Cannot write {str(given)!r}: its folder does not exist; create it first."
        ) from None
    except OSError as error:
        raise InputError(
            f"Cannot write {str(given)!r}: {error.strerror or error}; choose another place."
        ) from None


@contextmanager
def _replacement(target: Path) -> Iterator[BinaryIO]:
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError("the file is read-only")
    # In the same folder, since a rename is atomic only within one file system.
    draft = target.with_name(f".eigenflow-{secrets.token_hex(8)}.tmp")
    try:
        with draft.open("xb") as file:
            with suppress(OSError):
                shutil.copymode(target, draft)
            yield file
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, target)
    finally:
        with suppress(OSError):
            draft.unlink()
