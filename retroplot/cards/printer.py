"""The line printer, which takes its orders from column 1."""

from collections.abc import Iterable
from itertools import zip_longest

_LINES_SKIPPED = {"0": 1, "-": 2}


class LinePrinter:
    """Prints records under carriage control.

    >>> printer = LinePrinter()
    >>> printer.print(["1TITLE", "0A", "+  B", "1NEXT"])
    >>> printer.text
    'TITLE\\n\\nA B\\n\\x0cNEXT\\n'
    """

    def __init__(self) -> None:
        self._pages: list[list[str]] = [[]]

    @property
    def lines_on_page(self) -> int:
        return len(self._pages[-1])

    @property
    def text(self) -> str:
        """All that was printed, with a form feed between pages."""
        return "\f".join("".join(f"{line}\n" for line in page) for page in self._pages)

    def print(self, records: Iterable[str]) -> None:
        for record in records:
            control, line, page = record[:1], record[1:].rstrip(), self._pages[-1]
            if control == "1" and page:
                self._pages.append([line])
            elif control == "+" and page:
                strikes = zip_longest(page[-1], line, fillvalue=" ")
                page[-1] = "".join(new if old == " " else old for old, new in strikes)
            else:
                page += [""] * _LINES_SKIPPED.get(control, 0) + [line]
