"""The options that say how a file is to be read, checked once."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from eigenflow.errors import InputError

Wanted = str | int | Sequence[str | int]
WHITESPACE = " "
DELIMITERS = {
    "tab": "\t",
    "\\t": "\t",
    "comma": ",",
    "semicolon": ";",
    "space": WHITESPACE,
    "whitespace": WHITESPACE,
}


@dataclass(frozen=True)
class ReadOptions:
    """See `read_table`. None leaves the matter to the file."""

    sheet: str | int | None = None
    variable: str | None = None
    transpose: bool | None = None
    rows: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    header: bool | None = None
    skip: int | None = None
    date_order: str | None = None
    bin_width: float | None = None
    population: bool = False  # many channels are wanted, so spike times come before one series
    missing: tuple[float | str, ...] = ()
    # Every choice of columns that will be made, if only chosen ones will be used.
    needed: tuple[Wanted, ...] = ()

    def __post_init__(self) -> None:
        delimiter = self.delimiter
        if delimiter is not None and (len(delimiter) != 1 or re.match(r'[\w"\r\n.+-]', delimiter)):
            raise InputError(
                f"--delimiter takes one sign such as ',' or ';', tab or space, not {delimiter!r}"
            )
        if self.decimal not in (None, ".", ","):
            raise InputError(f"--decimal takes '.' or ',', not {self.decimal!r}")
        if self.date_order not in (None, "dmy", "mdy"):
            raise InputError(f"--date-order takes dmy or mdy, not {self.date_order!r}")
        if self.skip is not None and self.skip < 0:
            raise InputError(f"--skip takes a number of lines, 0 or more, not {self.skip}")

    def allow(self, format_name: str, *names: str) -> None:
        """Refuse an option that this format would ignore."""
        for name, value in vars(self).items():
            if value is not None and name not in (
                *names,
                "rows",
                "missing",
                "needed",
                "population",
            ):
                flag = "no-header" if value is False else name.replace("_", "-")
                raise InputError(f"--{flag} does not apply to {format_name}; leave it out")

    def row_slice(self, count: int) -> slice:
        """The part of `count` data rows that --rows asks for."""
        if self.rows is None:
            return slice(0, count)
        match = re.fullmatch(r"\s*(\d{0,18})\s*[:-]\s*(\d{0,18})\s*", self.rows)
        if not match:
            raise InputError(f"--rows takes FIRST:LAST, such as 100:2000, not {self.rows!r}")
        first, last = int(match[1] or 1), int(match[2] or count)
        if not 1 <= first <= last <= count:
            raise InputError(
                f"--rows {self.rows} is no range within the {count} data rows; "
                f"give FIRST:LAST between 1 and {count}"
            )
        return slice(first - 1, last)
