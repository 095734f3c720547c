"""`Format`: Fortran's formatted READ and WRITE."""

from collections.abc import Iterable, Sequence

from retroplot.cards.format.descriptors import Descriptors, parse_format
from retroplot.cards.format.field_reading import Value
from retroplot.cards.format.statement import Row, Rules, read_values, write_values
from retroplot.cards.format.table_reading import Table, read_table
from retroplot.cards.format.table_writing import write_table
from retroplot.cards.grammar import TextError
from retroplot.cards.media.deck import Deck, load_deck
from retroplot.cards.media.forms import MEDIA, encode_cards
from retroplot.cards.media.hollerith import FROM_026
from retroplot.errors import RetroplotError, check_choice, point_at, warn
from retroplot.files.reading import PathLike
from retroplot.files.writing import write_file


class Format:
    """A Fortran FORMAT, for reading and writing fixed columns.

    `dialect` is "f77", or "cdc" for the CDC 6400 of 1971. `blanks` ("zero" or "null") overrides
    the dialect's rule for blanks after a number's first character, and `overpunch` accepts a
    sign punched over a digit.

    >>> Format("(I3,2F8.2)").read([" 12    1234    -5.5"], 3)
    [12, 12.34, -5.5]
    >>> Format("(*Z=*,E11.5)", dialect="cdc").write([32])
    ['Z= .32000E+02']
    """

    def __init__(
        self,
        specification: str,
        dialect: str = "f77",
        *,
        blanks: str | None = None,
        overpunch: bool = False,
    ) -> None:
        self._rules = Rules(dialect, blanks, overpunch)
        if not isinstance(specification, str):
            raise TypeError('a FORMAT is a string, such as "(I5,2F8.2)"')
        self._specification = specification
        self._descriptors = compile_format(specification, dialect)

    def __repr__(self) -> str:
        return f"Format({self._specification!r}, dialect={self._rules.dialect!r})"

    def read(self, records: str | Iterable[str], count: int | None = None) -> list[Value]:
        """Read `count` values as one READ would; by default, one for each field.

        >>> Format("(2I2)").read([" 1 2", " 3"], 3)
        [1, 2, 3]
        """
        lines = records.removesuffix("\n").split("\n") if isinstance(records, str) else records
        deck = Deck.of([line.rstrip("\r\n") for line in lines])
        if count is None:
            count = len(Row.of(self._descriptors, self._rules).slots)
        elif count < 0:
            raise RetroplotError(f"count must be 0 or more; found {count}")
        return read_values(self._descriptors, self._rules, deck, count)

    def write(self, values: Iterable[object] = ()) -> list[str]:
        """Give the records of one WRITE. A value too wide for its field becomes asterisks.

        >>> Format("(2F5.1)").write([1.25, -3, 1000])
        ['  1.2 -3.0', '*****']
        """
        return write_values(self._descriptors, self._rules, values)

    def read_table(
        self,
        path: PathLike,
        *,
        names: Sequence[str] | None = None,
        skip: int = 0,
        section: int | None = None,
        keypunch: str = "029",
    ) -> Table:
        """Read a file in any medium into a structured array, a row to each pass of the FORMAT.

        The columns are `f1`, `f2`... unless named. `skip` passes over the first cards.

        >>> table = Format("(3F6.2)").read_table("decks/akima-table-1.deck", skip=1)
        >>> len(table), table[0].tolist()
        (50, (11.16, 1.24, 22.15))
        """
        if skip < 0:
            raise RetroplotError(f"skip must be 0 or more; found {skip}")
        width = Row.of(self._descriptors, self._rules).width
        deck = load_deck(path, section, keypunch, width)[skip:]
        return read_table(deck, self._descriptors, self._rules, names)

    def write_table(
        self, path: PathLike, table: object, *, medium: str = "text", strict: bool = False
    ) -> None:
        """Write a structured array, a 2-D array, a list of rows, or columns by name.

        A value that does not fit becomes asterisks, with a warning; if `strict`, it is an error.

        >>> Format("(I2,F6.1)").write_table("pairs.deck", [(1, 2.5), (2, -10)])
        >>> print(Path("pairs.deck").read_text(), end="")
         1   2.5
         2 -10.0
        """
        check_choice("medium", medium, MEDIA)
        text = write_table(table, self._descriptors, self._rules, strict)
        write_file(path, encode_cards(text, medium))


def compile_format(specification: str, dialect: str) -> Descriptors:
    """Parse a FORMAT that a user typed."""
    if specification.lstrip().startswith("%"):
        shown, specification = specification.strip(), specification.translate(FROM_026)
        warn(f"{shown!r} shows the glyphs of an 026 keypunch; read as {specification.strip()}")
    try:
        return parse_format(specification, dialect)
    except TextError as fault:
        raise RetroplotError(
            f"bad FORMAT at column {fault.index + 1}: {fault.reason}"
            + point_at(specification, fault.index)
        ) from None
