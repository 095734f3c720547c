"""The commonest large file, lines of plain ASCII, used where it lies in memory."""

from collections.abc import Iterator, Sequence
from typing import overload

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from retroplot.arrays import Bytes, Ints, chunks

_BLANK = np.uint8(ord(" "))
_CARDS_IN_CACHE = 1000


class Lines(Sequence[str]):
    """Cards as stretches of one block of bytes. A card becomes a string only when asked for."""

    def __init__(self, data: bytes, starts: Ints, ends: Ints) -> None:
        self._data, self._starts, self._ends = data, starts, ends

    @classmethod
    def of(cls, data: bytes) -> "Lines | None":
        """The lines of some bytes, unless these hold tabs, control codes or other than ASCII."""
        if not data.endswith(b"\n") or not data.isascii():
            return None
        codes = np.frombuffer(data, np.uint8)
        controls = np.flatnonzero(codes < _BLANK)
        ends = controls[codes[controls] == ord("\n")]
        has_return = codes[ends - 1] == ord("\r")
        if len(ends) + np.count_nonzero(has_return) < len(controls):
            return None
        return cls(data, np.append(0, ends[:-1] + 1), ends - has_return)

    def __len__(self) -> int:
        return len(self._starts)

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice | Ints) -> "Lines": ...
    def __getitem__(self, index: int | slice | Ints) -> "str | Lines":
        if isinstance(index, slice | np.ndarray):
            return Lines(self._data, self._starts[index], self._ends[index])
        return self._data[self._starts[index] : self._ends[index]].decode()

    def __iter__(self) -> Iterator[str]:
        stretches = map(slice, self._starts.tolist(), self._ends.tolist())
        return map(self._data.decode().__getitem__, stretches)

    def __add__(self, other: "Lines") -> "Lines":
        first = self._starts.min(initial=len(self._data))
        shift = len(self._data) - first
        return Lines(
            self._data[first:] + other._data,
            np.append(self._starts - first, other._starts + shift),
            np.append(self._ends - first, other._ends + shift),
        )

    @property
    def lengths(self) -> Ints:
        return self._ends - self._starts

    def starting_with(self, characters: bytes) -> "Lines":
        firsts = np.frombuffer(self._data, np.uint8)[self._starts]
        return self[np.flatnonzero(np.isin(firsts, list(characters)))]

    def columns(self, width: int) -> Bytes:
        stretch = b"".join([memoryview(self._data)[self._starts[0] : self._ends[-1]], bytes(width)])
        windows = sliding_window_view(np.frombuffer(stretch, np.uint8), width)
        starts, lengths = self._starts - self._starts[0], self.lengths
        columns = np.empty((width, len(self)), np.uint8)
        for tile in chunks(len(self), _CARDS_IN_CACHE):
            columns[:, tile] = windows[starts[tile]].T
        # Past the end of a short line lies the next one.
        past = np.arange(lengths.min(), width, dtype=np.int32)[:, np.newaxis]
        is_on_line = (past < lengths.astype(np.int32)).view(np.uint8)
        tails = columns[lengths.min() :]
        tails[:] = (tails - _BLANK) * is_on_line + _BLANK
        return columns


def longest(cards: Sequence[str]) -> int:
    if isinstance(cards, Lines):
        return int(cards.lengths.max(initial=0))
    return max(map(len, cards), default=0)


def byte_columns(cards: Sequence[str], width: int) -> Bytes:
    """Cards on their side: a row of ASCII for each card column, with `?` for other characters."""
    if not isinstance(cards, Lines):
        padded = "".join([card[:width].ljust(width) for card in cards]).encode("ascii", "replace")
        starts = np.arange(len(cards)) * width
        cards = Lines(padded, starts, starts + width)
    return cards.columns(width)
