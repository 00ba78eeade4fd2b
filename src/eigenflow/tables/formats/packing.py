"""Compressed files, and archives of one table."""

import re
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from importlib import import_module
from pathlib import PurePosixPath
from typing import IO

from eigenflow.errors import InputError
from eigenflow.tables.limits import check_expansion
from eigenflow.tables.phrases import listed, quoted
from eigenflow.tables.source import Source, blaming, copied

_COMPRESSORS = {
    "gzip": re.compile(rb"\x1f\x8b"),
    "bz2": re.compile(rb"BZh[1-9](?:1AY&SY|\x17rE8P)"),
    "lzma": re.compile(rb"\xfd7zXZ"),
}
_SUFFIX = re.compile(r"\.(?:gz|bz2|xz|zip)$", re.IGNORECASE)
_COMPANION = re.compile(r"(?:read_?me|licen[cs]e|copying|citation)\b|thumbs\.db", re.IGNORECASE)
_MOST_MEMBERS = 1000


def is_zip(source: Source) -> bool:
    return source.head.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def _is_tar(source: Source) -> bool:
    return source.head[257:263] in (b"ustar\0", b"ustar ") and 0 in source.head[:257]


def is_packed(source: Source) -> bool:
    compressed = any(pattern.match(source.head) for pattern in _COMPRESSORS.values())
    return compressed or is_zip(source) or _is_tar(source)


def inner_name(name: str) -> str:
    return _SUFFIX.sub("", name)


def zip_members(source: Source) -> list[zipfile.ZipInfo]:
    """None at all for a file that is no zip archive."""
    if not is_zip(source):
        return []
    with blaming("the archive"), zipfile.ZipFile(source.rewound()) as archive:
        return archive.infolist()


@contextmanager
def unpacked(source: Source) -> Iterator[tuple[Source, str]]:
    """What is inside, and its name if it is a member of an archive."""
    with ExitStack() as stack:
        with blaming("the archive to unpack"):
            stream, member = _open(source, stack)
            start = source.stream.tell()
            inner = stack.enter_context(
                copied(
                    stream.read,
                    member or inner_name(source.name),
                    lambda count: check_expansion(count, source.stream.tell() - start),
                )
            )
        yield inner, member and quoted(member)


def _open(source: Source, stack: ExitStack) -> tuple[IO[bytes], str]:
    if is_zip(source):
        archive = stack.enter_context(zipfile.ZipFile(source.rewound()))
        name = _only_table([each.filename for each in archive.infolist() if not each.is_dir()])
        if archive.getinfo(name).flag_bits & 1:
            raise InputError("the archive is encrypted; unpack it first")
        check_expansion(archive.getinfo(name).file_size, source.size)
        return stack.enter_context(archive.open(name)), name
    if _is_tar(source):
        import tarfile

        tape = stack.enter_context(tarfile.TarFile(fileobj=source.rewound()))
        first = (each for each, _ in zip(tape, range(_MOST_MEMBERS), strict=False))
        files = {each.name: each for each in first if each.isfile()}
        name = _only_table(list(files))
        stream = tape.extractfile(files[name])
        assert stream is not None
        source.rewound()
        return stream, name
    module = next(name for name, pattern in _COMPRESSORS.items() if pattern.match(source.head))
    return stack.enter_context(import_module(module).open(source.rewound(), "rb")), ""


def _only_table(names: Sequence[str]) -> str:
    """Among the members, but for those that an operating system or a publisher adds."""
    paths = {name: PurePosixPath(name) for name in names}
    tables = [
        name
        for name, path in paths.items()
        if not (path.name.startswith(".") or "__MACOSX" in path.parts)
        and not (len(names) > 1 and _COMPANION.match(path.name))
    ]
    if len(tables) != 1:
        held = (
            f"{len(tables):,} files, {listed(list(map(quoted, tables)))}" if tables else "no table"
        )
        raise InputError(f"the archive holds {held}; unpack it, and name one file")
    return tables[0]
