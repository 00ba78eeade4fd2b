"""The bytes of a file, a pipe or an archive's member, as a stream that can be wound back."""

import os
import stat
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from tempfile import SpooledTemporaryFile
from typing import IO

from eigenflow.errors import InputError
from eigenflow.tables.limits import MB, check_bytes

_HEAD = 1 << 16
_PIECE = 1 << 20
_KEPT_IN_MEMORY = 32 * MB


@dataclass(frozen=True)
class Source:
    stream: IO[bytes]
    name: str = ""
    path: str | None = None  # for libraries that map a file into memory

    @property
    def suffix(self) -> str:
        return Path(self.name).suffix.lower()

    @cached_property
    def head(self) -> bytes:
        return self.rewound().read(_HEAD)

    @cached_property
    def size(self) -> int:
        place, size = self.stream.tell(), self.stream.seek(0, os.SEEK_END)
        self.stream.seek(place)
        return size

    def rewound(self) -> IO[bytes]:
        self.stream.seek(0)
        return self.stream

    def content(self) -> bytes:
        check_bytes(self.size, "the file")
        return self.rewound().read()


@contextmanager
def opened(name: str) -> Iterator[Source]:
    """A name is a path, or "-" for standard input."""
    with ExitStack() as stack:
        if name == "-":
            if sys.stdin is None or sys.stdin.isatty():
                raise InputError("nothing is piped in; pipe a table, or name a file")
            stream, regular = sys.stdin.buffer, False
        else:
            try:
                mode = os.stat(name).st_mode
                regular = stat.S_ISREG(mode)
                if readable := regular or stat.S_ISFIFO(mode):
                    stream = stack.enter_context(open(name, "rb"))
            except (OSError, ValueError) as error:
                cause = getattr(error, "strerror", None) or str(error)
                raise InputError(f"{cause.lower()}; check the path and its permissions") from None
            if not readable:
                kind = "directory" if stat.S_ISDIR(mode) else "device"
                raise InputError(f"this is a {kind}; name a file")
        if regular:
            yield Source(stream, name, name)
        else:
            yield stack.enter_context(
                copied(stream.read, name, lambda count: check_bytes(count, "what is piped in"))
            )


@contextmanager
def copied(
    read: Callable[[int], bytes], name: str, check: Callable[[int], None]
) -> Iterator[Source]:
    """All that `read` gives. `check` sees the count of bytes as it grows."""
    # The temporary file has no name, so nothing stays behind however the process ends.
    with SpooledTemporaryFile(_KEPT_IN_MEMORY) as copy:
        while piece := read(_PIECE):
            check(copy.tell() + len(piece))
            try:
                copy.write(piece)
            except OSError as error:
                raise InputError(
                    f"a temporary copy cannot be written ({error.strerror}); "
                    "make room, or set TMPDIR to another folder"
                ) from None
        yield Source(copy, name)


@contextmanager
def blaming(subject: str) -> Iterator[None]:
    """Around a library that reads `subject`, and passes on whatever its parsers raise."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise damaged(subject, str(error) or type(error).__name__) from None


def damaged(subject: str, cause: str) -> InputError:
    cause = " ".join(cause[:200].split())
    return InputError(f"{subject} is cut short or damaged ({cause}); save or copy it again")
