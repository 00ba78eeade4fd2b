"""The lines of a text, without an object for each: a million strings cost more than the file."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from eigenflow.tables.table import Integers

Flags = NDArray[np.bool_]
_PIECE = 1 << 18  # bytes, of which several copies still fit in a processor's cache
_DEEPEST_INDENT = 40


@dataclass(frozen=True, eq=False)
class TextLines(Sequence[str]):
    """Line i is `data[starts[i] : ends[i]]`, in UTF-8."""

    data: bytes
    starts: Integers
    ends: Integers

    @classmethod
    def of(cls, data: bytes) -> "TextLines":
        """Without the empty lines at its end."""
        stop = len(data) - data.endswith(b"\n")
        if data.endswith(b"\n\n"):
            stop = len(data.rstrip(b"\n"))
        breaks = _places(data, ord("\n"))
        bounds = np.concatenate([[-1], breaks[: np.searchsorted(breaks, stop)], [stop]])
        return cls(data, bounds[:-1] + 1, bounds[1:])

    def __len__(self) -> int:
        return len(self.starts)

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice | NDArray[Any]) -> "TextLines": ...
    def __getitem__(self, index: Any) -> "str | TextLines":
        if isinstance(index, slice | np.ndarray):
            return TextLines(self.data, self.starts[index], self.ends[index])
        return self.data[self.starts[index] : self.ends[index]].decode()

    def __iter__(self) -> Iterator[str]:
        for part in self.blocks():
            yield from self[part].joined().split("\n")

    @property
    def lengths(self) -> Integers:
        return self.ends - self.starts

    def blocks(self, size: int = _PIECE) -> Iterator[slice]:
        """Runs of lines of about `size` bytes."""
        totals = np.cumsum(self.lengths + 1)
        cuts = np.searchsorted(totals, np.arange(0, totals[-1], size)) if len(self) else totals
        firsts = list(dict.fromkeys(cuts.tolist()))
        return map(slice, firsts, [*firsts[1:], len(self)])

    def joined(self) -> str:
        if np.array_equal(self.starts[1:], self.ends[:-1] + 1):
            return self.data[self.starts[0] : self.ends[-1]].decode()
        spans = zip(self.starts.tolist(), self.ends.tolist(), strict=True)
        return b"\n".join([self.data[start:end] for start, end in spans]).decode()

    def counts(self, sign: str) -> Integers:
        """How often each line has this sign of ASCII."""
        counts = np.zeros(len(self), dtype=np.int64)
        if sign.encode() in self.data:
            for part, found in self._tested(lambda codes: codes == ord(sign)):
                counts[part] = found
        return counts

    def with_digits(self) -> Flags:
        flags = np.zeros(len(self), dtype=bool)
        # Beyond ASCII there are wide digits, which begin with this byte.
        for part, found in self._tested(lambda codes: (codes - 48 < 10) | (codes == 0xEF)):
            flags[part] = found > 0
        return flags

    def _tested(self, test: Any) -> Iterator[tuple[slice, Integers]]:
        """How many bytes of each line pass the test."""
        codes = np.frombuffer(self.data, dtype=np.uint8)
        for part in self.blocks():
            starts, ends = self.starts[part], self.ends[part]
            if not np.array_equal(starts[1:], ends[:-1] + 1):
                packed = np.frombuffer(self[part].joined().encode() + b"\n", dtype=np.uint8)
                firsts = np.cumsum(ends - starts + 1) - (ends - starts + 1)
            else:
                packed, firsts = (
                    np.append(codes[starts[0] : ends[-1]], np.uint8(10)),
                    starts - starts[0],
                )
            yield part, np.add.reduceat(test(packed), firsts, dtype=np.int32)

    def initials(self) -> NDArray[np.uint8]:
        """The first byte of each line that is no space; 0 if there is none, or none early on."""
        codes = np.frombuffer(self.data or b"\n", dtype=np.uint8)
        initials = np.where(self.starts < self.ends, codes.take(self.starts, mode="clip"), 0)
        rows = np.flatnonzero((initials > 0) & (initials <= 32))
        for depth in range(1, _DEEPEST_INDENT):
            places = self.starts[rows] + depth
            found = np.where(places < self.ends[rows], codes.take(places, mode="clip"), 0)
            initials[rows] = found
            rows = rows[(found > 0) & (found <= 32)]
        initials[rows] = 0
        return initials

    def changed(self, texts: Mapping[int, str]) -> "TextLines":
        """With other texts for some lines."""
        if not texts:
            return self
        rows, added = list(texts), [text.encode() for text in texts.values()]
        sizes = np.array(list(map(len, added)))
        starts, ends = self.starts.copy(), self.ends.copy()
        ends[rows] = len(self.data) + np.cumsum(sizes + 1)
        starts[rows] = ends[rows] - sizes
        return TextLines(b"\n".join([self.data, *added]), starts, ends)

    def sample(self, count: int = 200, size: int = 300_000) -> list[int]:
        """About `count` lines from all over, or fewer long ones that make up `size` bytes."""
        # An odd stride does not fall into step with alternating blank lines.
        rows = np.arange(0, len(self), len(self) // count | 1)
        excess = int((self.ends[rows] - self.starts[rows]).sum()) // size
        stride = min(excess, len(rows) // 3) | 1
        return list(rows[::-stride][::-1].tolist())


def _places(data: bytes, code: int) -> Integers:
    codes = np.frombuffer(data, dtype=np.uint8)
    firsts = range(0, len(codes) + 1, _PIECE)
    return np.concatenate([np.flatnonzero(codes[k : k + _PIECE] == code) + k for k in firsts])
