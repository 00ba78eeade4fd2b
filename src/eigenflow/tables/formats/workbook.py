"""Excel workbooks. A sheet is turned into lines, so that it is read by the rules of text."""

import datetime
import io
import warnings
from dataclasses import replace
from typing import Any

from eigenflow.errors import InputError
from eigenflow.tables.options import ReadOptions
from eigenflow.tables.phrases import counted, listed
from eigenflow.tables.table import Grid
from eigenflow.tables.text.cells import VALUE_KINDS, cell_kind
from eigenflow.tables.text.grid import TABLE_OPTIONS, read_text

_LAST_ROW = 1 << 20  # Excel's limit
_MOST_CELLS = 100_000_000


def read_workbook(content: bytes, options: ReadOptions) -> Grid:
    options.allow("a workbook", "sheet", *TABLE_OPTIONS)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, never about values
            title, lines, titles = _load_sheet(content, options.sheet)
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        raise InputError(
            f"the workbook is damaged or is not .xlsx ({error}); save it again as .xlsx or CSV"
        ) from None
    try:
        grid = read_text(lines, replace(options, delimiter="\t"), place="row")
    except InputError as error:
        others = f" (--sheet chooses among {listed(titles, 20)})" if len(titles) > 1 else ""
        raise InputError(f"sheet {title!r}: {error}{others}") from None
    remarks = grid.remarks
    if options.sheet is None and len(titles) > 1:
        remarks += (f"skipped {counted(len(titles) - 1, 'other sheet')} (--sheet)",)
    return replace(grid, part=f"sheet {title!r}", remarks=remarks)


def _load_sheet(content: bytes, wanted: str | int | None) -> tuple[str, list[str], list[str]]:
    """The title and lines of the wanted sheet or else the first with data, and all titles."""
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    sheets = book.worksheets
    titles = [sheet.title for sheet in sheets]
    if wanted is not None:
        sheet = sheets[_sheet_index(titles, wanted)]
        return sheet.title, _sheet_lines(sheet), titles
    sparse = None
    for sheet in sorted(sheets, key=lambda sheet: sheet.sheet_state != "visible"):
        lines = _sheet_lines(sheet)
        filled = [line.split("\t") for line in lines[:1000] if line.strip()]
        numeric = [row for row in filled if any(cell_kind(cell) in VALUE_KINDS for cell in row)]
        # A cover sheet has a date or a version number, but mostly words.
        if len(numeric) > max(2, len(filled) / 2):
            return sheet.title, lines, titles
        if numeric and sparse is None:
            sparse = sheet.title, lines, titles
    if sparse is None:
        raise InputError(
            "no sheet holds numbers; if the cells are formulas, save the workbook from a "
            "spreadsheet program, which stores their values"
        )
    return sparse


def _sheet_index(titles: list[str], wanted: str | int) -> int:
    names = [title.strip().casefold() for title in titles]
    numbers = [str(i + 1) for i in range(len(titles))]
    key = str(wanted).strip().casefold()
    for keys in (numbers,) if isinstance(wanted, int) else (names, numbers):
        if key in keys:
            return keys.index(key)
    raise InputError(
        f"there is no sheet {wanted!r}; "
        f"--sheet takes a number from 1 or one of {listed(titles, 20)}"
    )


def _sheet_lines(sheet: Any) -> list[str]:
    sheet.reset_dimensions()  # the size that a sheet claims is often wrong
    lines: list[str] = []
    width = 0
    for row in sheet.iter_rows(values_only=True):
        lines.append("\t".join(map(_cell_text, row)).rstrip("\t"))
        width = max(width, lines[-1].count("\t"))
        if len(lines) > _LAST_ROW or (lines[-1] and len(lines) * width > _MOST_CELLS):
            raise InputError(
                f"sheet {sheet.title!r} spans too many cells; delete stray cells or save it as CSV"
            )
    while lines and not lines[-1]:
        lines.pop()
    return [line + "\t" * (width - line.count("\t")) for line in lines]


def _cell_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        # A fourth decimal keeps 1.234 from looking like a thousand.
        text = repr(value)
        return text + "0" if text[-4:-3] == "." else text
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds():.6f}"
    return " ".join(str(value).replace('"', "").split())
