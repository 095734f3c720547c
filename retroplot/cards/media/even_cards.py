"""The commonest large file, plain cards of one length, used where it lies in memory."""

from collections.abc import Sequence
from typing import overload

import numpy as np

from retroplot import limits
from retroplot.arrays import Bytes

#: 026 glyphs, ~raw and end-of-record cards cannot be spelled without one of these.
_NEEDING_CARE = b"%~/Oo"


class EvenCards(Sequence[str]):
    """Cards as the rows of an array of ASCII. A card becomes a string only when asked for."""

    def __init__(self, rows: Bytes) -> None:
        self.rows = rows

    @classmethod
    def of(cls, data: bytes) -> "EvenCards | None":
        """The cards of a file, if it is of this kind."""
        size = data.find(b"\n", 0, limits.RECORD_COLUMNS) + 1
        ending = b"\r\n" if data[size - 2 : size] == b"\r\n" else b"\n"
        data = data if data.endswith(ending) else data + ending
        if not 2 < size < len(data) or len(data) % size or not data.isascii():
            return None
        lines = np.frombuffer(data, np.uint8).reshape(-1, size)
        is_even = lines[:, -len(ending) :].tobytes() == ending * len(lines)
        rows = lines[:, : -len(ending)]
        if not is_even or any(byte in data for byte in _NEEDING_CARE) or rows.min() < ord(" "):
            return None
        return cls(rows)

    def __len__(self) -> int:
        return len(self.rows)

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> "EvenCards": ...
    def __getitem__(self, index: int | slice) -> "str | EvenCards":
        rows = self.rows[index]
        return EvenCards(rows) if isinstance(index, slice) else rows.tobytes().decode()
