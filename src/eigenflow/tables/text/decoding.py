"""From bytes to lines of text."""

import codecs
import re
from collections.abc import Iterator

from eigenflow.errors import InputError
from eigenflow.tables.limits import LONGEST_LINE, LONGEST_TRANSPOSED_LINE, MB, check_bytes
from eigenflow.tables.options import ReadOptions
from eigenflow.tables.source import Source
from eigenflow.tables.text.lines import TextLines

# The UTF-32 marks come first because one of them begins with a UTF-16 mark.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CONTROLS = re.compile(b"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_PIECE = 1 << 20
_BINARY = (
    "the file holds binary data in no format that eigenflow reads; save it as CSV, "
    ".npy, .npz, .mat or .xlsx, or give --encoding if it is text"
)


def first_lines(source: Source) -> list[str]:
    """Enough to tell a format by."""
    text = source.head.decode(_marked_encoding(source.head) or "utf-8", errors="replace")
    lines = text.replace("\ufeff", "").splitlines()
    return lines if source.size == len(source.head) else lines[:-1]


def read_lines(source: Source, options: ReadOptions) -> tuple[TextLines, tuple[str, ...]]:
    """Return the lines, and a remark if the encoding had to be assumed."""
    check_bytes(source.size, "the text")
    declared = options.encoding or _marked_encoding(source.head)
    if not declared and _CONTROLS.search(source.head):
        raise InputError(_BINARY)
    _check_line_lengths(source, options)
    data, remarks = _as_utf8(source, declared)
    if b"\x00" in data or _CONTROLS.search(data, 0, len(source.head)):
        raise InputError(_BINARY)
    # Joined files keep their marks in the middle, and DOS programs end with Ctrl-Z.
    if b"\xef" in data:
        data = data.replace(codecs.BOM_UTF8, b"")
    data = data.rstrip(b"\x1a")
    if b"\r" in data:
        data = _with_plain_ends(data)
    return TextLines.of(data), remarks


def _with_plain_ends(data: bytes) -> bytes:
    plain = data.replace(b"\r\n", b"\n")
    if b"\r" not in plain:
        return plain
    # CR CR LF is one line end that Windows translated twice.
    return plain.replace(b"\r\n", b"\n").replace(b"\r", b"\n")


def _pieces(source: Source) -> Iterator[bytes]:
    stream = source.rewound()
    return iter(lambda: stream.read(_PIECE), b"")


def _check_line_lengths(source: Source, options: ReadOptions) -> None:
    limit = LONGEST_TRANSPOSED_LINE if options.transpose else LONGEST_LINE
    length = 0
    for piece in _pieces(source) if source.size > limit else ():
        ends = [place for place in (piece.find(b"\n"), piece.find(b"\r")) if place >= 0]
        length += min(ends, default=len(piece))
        if length > limit:
            remedy = "save one row" if options.transpose else "give --transpose if it has a value"
            raise InputError(
                f"a line is longer than the limit of {limit // MB} MB; {remedy} for each sample"
            )
        if ends:
            length = len(piece) - 1 - max(piece.rfind(b"\n"), piece.rfind(b"\r"))


def _as_utf8(source: Source, declared: str | None) -> tuple[bytes, tuple[str, ...]]:
    try:
        "x".encode(declared or "utf-8")  # refuses codecs that are not for text
        if codecs.lookup(declared or "utf-8").name != "utf-8":
            return b"".join(_recoded(source, declared or "", "strict")), ()
        data = source.content()
        if not data.isascii():
            all(_recoded(source, "utf-8", "strict"))
        return data, ()
    except UnicodeError as error:
        if declared:
            raise InputError(
                f"the file is not valid {declared} ({error}); "
                "if it is whole, name its encoding with --encoding"
            ) from None
    except (LookupError, ValueError):
        raise InputError(
            f"--encoding {declared!r} is unknown; try utf-8, utf-16 or cp1252"
        ) from None
    # Code pages agree on digits and separators, so a wrong guess can spoil only names.
    remark = "not UTF-8, so names are read as Windows-1252 (--encoding)"
    return b"".join(_recoded(source, "cp1252", "replace")), (remark,)


def _recoded(source: Source, encoding: str, errors: str) -> Iterator[bytes]:
    """In pieces, since one wide letter would make a whole text take four bytes for each."""
    if encoding.lower().replace("_", "-") in ("utf-16", "utf-32") and not source.head.startswith(
        tuple(mark for mark, _ in _MARKS)
    ):
        encoding += "-le"  # which only the decoding of a whole text would assume
    return (text.encode() for text in codecs.iterdecode(_pieces(source), encoding, errors))


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero byte beside each digit.
    even, odd = content[0:4096:2], content[1:4096:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > len(high) / 2 and low.count(0) < len(low) / 20:
            return encoding
    return None
