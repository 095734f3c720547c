"""The line printer, which takes its orders from column 1."""

import re
from collections.abc import Iterable
from itertools import zip_longest

_LINES_SKIPPED = {"0": 1, "-": 2}
#: What a terminal would obey: control codes, line separators and changes of writing direction.
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


class LinePrinter:
    """Prints records under carriage control. A control character in one is shown, not obeyed.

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
            control, page = record[:1], self._pages[-1]
            line = _CONTROLS.sub("\N{REPLACEMENT CHARACTER}", record[1:]).rstrip()
            if control == "1" and page:
                self._pages.append([line])
            elif control == "+" and page:
                strikes = zip_longest(page[-1], line, fillvalue=" ")
                page[-1] = "".join(new if old == " " else old for old, new in strikes)
            else:
                page += [""] * _LINES_SKIPPED.get(control, 0) + [line]
