"""From bytes to lines of text."""

import codecs
import re

from eigenflow.errors import InputError

# The UTF-32 marks come first because one of them begins with a UTF-16 mark.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CONTROLS = re.compile("[\x00-\x08\x0e-\x1a\x1c-\x1f]")


def decode_lines(content: bytes, encoding: str | None) -> tuple[list[str], tuple[str, ...]]:
    """Return the lines, and a remark if the encoding had to be assumed."""
    remarks: tuple[str, ...] = ()
    declared = encoding or _marked_encoding(content)
    try:
        text = content.decode(declared or "utf-8")
    except UnicodeError as error:
        if declared:
            raise InputError(
                f"the file is not valid {declared} ({error}); "
                "if it is whole, name its encoding with --encoding"
            ) from None
        # Code pages agree on digits and separators, so a wrong guess can spoil only names.
        text = content.decode("cp1252", errors="replace")
        remarks = ("not UTF-8, so names are read as Windows-1252 (--encoding)",)
    except (LookupError, ValueError):
        raise InputError(
            f"--encoding {encoding!r} is unknown; try utf-8, utf-16 or cp1252"
        ) from None
    # Joined files keep their marks in the middle, and DOS programs end with Ctrl-Z.
    text = text.replace("\ufeff", "").rstrip("\x1a")
    if "\x00" in text or _CONTROLS.search(text, 0, 1 << 16):
        raise InputError(
            "the file holds binary data in no format that eigenflow reads; save it as CSV, "
            ".npy, .npz, .mat or .xlsx, or give --encoding if it is text"
        )
    if "\r" in text:
        # CR CR LF is one line end that Windows translated twice.
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.split("\n"), remarks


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
