"""How large a table may be. Each limit is checked before the memory that it guards is taken."""

from eigenflow.errors import InputError
from eigenflow.limits import available_memory

MB = 1_000_000
MOST_COLUMNS = 100_000  # a genome has 60,000 genes
MOST_CELLS = 250_000_000  # 2 GB of numbers
MOST_BYTES = 2000 * MB  # of text, and of anything that is unpacked or piped
LONGEST_LINE = 4 * MB  # 40 signs for each of the most columns
LONGEST_TRANSPOSED_LINE = 64 * MB
MOST_PROSE = 1 * MB  # above the data, or below them
# Measurements shrink to a third or a tenth. Only a file that repeats itself shrinks much more.
FREELY_UNPACKED, MOST_EXPANSION = 100 * MB, 100

# A cell is held in its column and again among the chosen ones.
_BYTES_PER_CELL = 16
_SURELY_FITS = 100 * MB


def check_size(rows: int, columns: int, subject: str, remedy: str) -> None:
    if columns > MOST_COLUMNS:
        raise InputError(
            f"{subject} has {columns:,} columns, and the limit is {MOST_COLUMNS:,}; "
            "give --transpose if they are samples"
        )
    if rows * columns > MOST_CELLS:
        raise InputError(
            f"{subject} has {rows * columns:,} cells, and the limit is {MOST_CELLS:,}; {remedy}"
        )
    needed = rows * columns * _BYTES_PER_CELL
    if needed > _SURELY_FITS and needed > (free := available_memory()):
        raise InputError(
            f"{subject} needs {needed / 1e9:,.1f} GB of memory, and {free / 1e9:,.1f} GB are free; "
            f"{remedy}"
        )


def check_bytes(count: int, subject: str) -> None:
    if count > MOST_BYTES:
        raise InputError(
            f"{subject} is over the limit of {MOST_BYTES // MB:,} MB; save a part of it, or save "
            "it as .npy, HDF5 or Parquet, of which --rows reads only a part"
        )


def check_expansion(unpacked: int, packed: int) -> None:
    check_bytes(unpacked, "the unpacked content")
    if unpacked > FREELY_UNPACKED + MOST_EXPANSION * packed:
        raise InputError(
            f"it unpacks to more than the limit of {FREELY_UNPACKED // MB} MB plus "
            f"{MOST_EXPANSION} times its own size; if it is a table, unpack it first"
        )
