"""Workbooks, through calamine. A sheet becomes lines, so that it is read by the rules of text."""

import datetime
from dataclasses import replace
from typing import Any

from eigenflow.errors import InputError
from eigenflow.tables.formats.isolation import isolated
from eigenflow.tables.formats.packing import zip_members
from eigenflow.tables.limits import MB, check_expansion, check_size
from eigenflow.tables.options import ReadOptions
from eigenflow.tables.phrases import counted, listed
from eigenflow.tables.source import Source
from eigenflow.tables.table import Grid
from eigenflow.tables.text.cells import VALUE_KINDS, cell_kind, is_comment
from eigenflow.tables.text.grid import read_text
from eigenflow.tables.text.lines import TextLines

# calamine fills the rectangle round all cells, and copies a shared text into each that has it.
# A full sheet needs about four times its unpacked size, and ten times in the older format.
_MEMORY, _MEMORY_PER_BYTE = 250 * MB, 20
_EXCESS = (
    f"the workbook needs more memory than the limit of {_MEMORY // MB} MB plus "
    f"{_MEMORY_PER_BYTE} times its unpacked size, as a sheet spans too many cells or repeats "
    "long texts; delete stray cells and such texts, or save the sheet as CSV"
)
_LONGEST_TEXT = 300
_FIRST_DAYS = {1900: datetime.datetime(1899, 12, 31), 1904: datetime.datetime(1904, 1, 1)}
_ROWS_TO_JUDGE = 1000
_OLD_SIGNATURE = b"\xd0\xcf\x11\xe0"


def is_workbook(source: Source) -> bool:
    names = {member.filename for member in zip_members(source)}
    zipped = "[Content_Types].xml" in names or {"mimetype", "content.xml"} <= names
    return zipped or "xl/workbook.xml" in names or source.head.startswith(_OLD_SIGNATURE)


def read_workbook(source: Source, options: ReadOptions) -> Grid:
    size = sum(member.file_size for member in zip_members(source)) or source.size
    check_expansion(size, source.size)
    memory = _MEMORY + _MEMORY_PER_BYTE * size, _EXCESS
    title, text, titles = isolated(_load_sheet, source, options, "the workbook", memory)
    try:
        grid = read_text(TextLines.of(text), replace(options, delimiter="\t"), place="row")
    except InputError as error:
        others = f" (--sheet chooses among {listed(titles, 20)})" if len(titles) > 1 else ""
        raise InputError(f"sheet {title!r}: {error}{others}") from None
    remarks = grid.remarks
    if options.sheet is None and len(titles) > 1:
        remarks += (f"skipped {counted(len(titles) - 1, 'other sheet')} (--sheet)",)
    return replace(grid, part=f"sheet {title!r}", remarks=remarks)


def _load_sheet(source: Source, options: ReadOptions) -> tuple[str, bytes, list[str]]:
    """The title and text of the wanted sheet or else the first with data, and all titles."""
    import python_calamine as calamine

    try:
        return _chosen_sheet(calamine.CalamineWorkbook.from_filelike(source.rewound()), options)
    except calamine.PasswordError:
        raise InputError("the workbook is encrypted; save it without a password") from None
    except calamine.CalamineError as error:
        if "limit exceeded" in str(error).lower():
            raise InputError(_EXCESS) from None
        raise


def _chosen_sheet(book: Any, options: ReadOptions) -> tuple[str, bytes, list[str]]:
    import python_calamine as calamine

    sheets = [each for each in book.sheets_metadata if each.typ == calamine.SheetTypeEnum.WorkSheet]
    titles = [sheet.name for sheet in sheets]
    if options.sheet is not None:
        title = titles[_sheet_index(titles, options.sheet)]
        lines = _sheet_lines(book.get_sheet_by_name(title))
    else:
        sheets.sort(key=lambda sheet: sheet.visible != calamine.SheetVisibleEnum.Visible)
        title, lines = _first_with_data(book, [sheet.name for sheet in sheets])
    return title, "\n".join(lines).encode(), titles


def _first_with_data(book: Any, titles: list[str]) -> tuple[str, list[str]]:
    sparse = None
    for title in titles:
        lines = _sheet_lines(book.get_sheet_by_name(title))
        filled = [line.split("\t") for line in lines[:_ROWS_TO_JUDGE] if line.strip()]
        numeric = [row for row in filled if any(cell_kind(cell) in VALUE_KINDS for cell in row)]
        # A cover sheet has a date or a version number, but mostly words.
        if len(numeric) > max(2, len(filled) / 2):
            return title, lines
        if numeric and sparse is None:
            sparse = title, lines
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
    if sheet.end is None:
        return []
    height, span = (last + 1 for last in sheet.end)
    check_size(height, span, f"sheet {sheet.name!r}", "delete stray cells, or save a part of it")
    lines, width, clocks = [], 0, _clock_columns(sheet)
    for row in sheet.iter_rows():
        for place in clocks:
            row[place] = _as_clock(row[place])
        # The rows begin at the top of the sheet, but at the first column that is in use.
        cells = [""] * (span - len(row)) + [value if value == "" else _text(value) for value in row]
        lines.append(_line(cells))
        width = max(width, lines[-1].count("\t"))
    while lines and not lines[-1]:
        lines.pop()
    return [line + "\t" * (width - line.count("\t")) for line in lines]


def _clock_columns(sheet: Any) -> set[int]:
    """Those with a time of day in them."""
    rows = (row for row in sheet.iter_rows() if datetime.time in map(type, row))
    return {k for row in rows for k, value in enumerate(row) if isinstance(value, datetime.time)}


def _as_clock(value: Any) -> Any:
    """Past 24 hours, calamine gives a time as a date in the first year of the calendar."""
    if isinstance(value, datetime.date) and value.year in _FIRST_DAYS:
        value = datetime.datetime.fromisoformat(value.isoformat())
        # Spreadsheets count a 29 February 1900.
        leap = datetime.timedelta(days=int(value.year == 1900 and value.month > 2))
        value = value - _FIRST_DAYS[value.year] + leap
    if not isinstance(value, datetime.timedelta) or value.days < 0:
        return value
    minutes, seconds = divmod(value.days * 86400 + value.seconds, 60)
    return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}.{value.microseconds:06}"


def _line(cells: list[str]) -> str:
    """A sheet has no comments among its values: there, #1 and #ff0000 are labels."""
    line = "\t".join(cells).rstrip("\t")
    if is_comment(line):
        first = next(i for i, cell in enumerate(cells) if cell)
        if any(cell_kind(cell) in VALUE_KINDS for cell in cells if cell):
            return line.replace(cells[first], f'"{cells[first]}"', 1)
    return line


def _text(value: object) -> str:
    if isinstance(value, float):
        # A fourth decimal keeps 1.234 from looking like a thousand.
        text = repr(value)
        return text + "0" if text[-4:-3] == "." else text.removesuffix(".0")
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds():.6f}"
    return " ".join(str(value)[:_LONGEST_TEXT].replace('"', "").split())
