"""Writing a file so that a failure, or an interruption, leaves the old one whole."""

import os
import secrets
import shutil
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from eigenflow.errors import InputError

_ENDING_SIGNALS = [each for each in signal.Signals if each.name in ("SIGTERM", "SIGHUP", "SIGINT")]
_drafts: set[Path] = set()  # the temporary files that are being written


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
    with _removed_at_the_end(draft):
        with draft.open("xb") as file:
            with suppress(OSError):
                shutil.copymode(target, draft)
            yield file
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, target)


@contextmanager
def _removed_at_the_end(draft: Path) -> Iterator[None]:
    """Also if a signal comes that would end the process with no exception, as SIGTERM does."""
    caught = []
    if threading.current_thread() is threading.main_thread():
        caught = [each for each in _ENDING_SIGNALS if signal.getsignal(each) == signal.SIG_DFL]
    _drafts.add(draft)
    try:
        for number in caught:
            signal.signal(number, _end_without_drafts)
        yield
    finally:
        _remove(draft)
        for number in caught:
            signal.signal(number, signal.SIG_DFL)


def _end_without_drafts(number: int, _: object) -> None:
    for draft in list(_drafts):
        _remove(draft)
    signal.signal(number, signal.SIG_DFL)
    signal.raise_signal(number)
    # The first process of a container is not ended by a signal that it has no handler for.
    os._exit(128 + number)


def _remove(draft: Path) -> None:
    with suppress(OSError):
        draft.unlink()
    _drafts.discard(draft)
