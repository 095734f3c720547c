"""A layout file, parsed and checked."""

from dataclasses import dataclass, field
from pathlib import Path

from lark import Token, Tree, UnexpectedCharacters, UnexpectedInput, UnexpectedToken

from retroplot import limits
from retroplot.cards.format.descriptors import Descriptors, parse_format
from retroplot.cards.format.statement import DIALECTS
from retroplot.cards.grammar import TextError, fault_index, parser
from retroplot.errors import RetroplotError, point_at
from retroplot.files.reading import Input, name_of, read_text

_TERMINALS = {
    "NAME": "a name",
    "STRING": 'a "description" in double quotes',
    "FORMAT": "a (FORMAT)",
    "LABEL": "the set's number",
    "NUMBER": "a number",
    "COMPARISON": "a comparison",
}


@dataclass
class ParsedLayout:
    """The card sets of a kind of deck, as a tree for the interpreter to walk."""

    name: str
    text: str
    dialect: str = "f77"
    block: Tree[Token] = field(default_factory=lambda: Tree("block", []))
    #: The FORMATs that are written out, by their text.
    formats: dict[str, Descriptors] = field(default_factory=dict)

    def fault(self, index: int | None, reason: str) -> RetroplotError:
        """An error at an index of the layout's text."""
        before = self.text[:index]
        start = before.rfind("\n") + 1
        line = self.text[start:].partition("\n")[0].replace("\t", " ")
        number = before.count("\n") + 1
        return RetroplotError(
            f"{self.name}, line {number}: {reason}{point_at(line, len(before) - start)}"
        )

    def field_names(self) -> set[str]:
        return {str(node.children[0]) for node in self.block.find_data("field")}

    def source(self, node: Tree[Token]) -> str:
        return self.text[node.meta.start_pos : node.meta.end_pos]


def load_layout(path: Input, dialect: str | None = None) -> ParsedLayout:
    """Read a layout file. A `dialect` that is given overrides the file's own."""
    layout = ParsedLayout(name_of(path), read_text(path).rstrip())
    try:
        tree = parser(Path(__file__).with_name("layout.lark")).parse(layout.text)
    except UnexpectedInput as error:
        index, expected = fault_index(error, layout.text), _expected(error)
        if "description" in expected or "'times'" in expected:  # the line before stopped short
            before = layout.text[:index].rstrip()
            index = len(before) if "\n" in layout.text[len(before) : index] else index
        raise layout.fault(index, expected) from None
    _check_depth(layout, tree)
    for node in tree.find_data("dialect"):
        (name,) = node.children
        if name not in DIALECTS:
            raise layout.fault(node.meta.start_pos, "the dialect must be f77 or cdc")
        layout.dialect = str(name)
    layout.dialect = dialect or layout.dialect
    assert isinstance(tree.children[-1], Tree)
    layout.block = tree.children[-1]
    if not any(tree.find_data("card_set")):
        raise layout.fault(0, 'expected a card set, such as: set 1 "Counts" (I5) N "samples"')
    for token in tree.scan_values(lambda value: isinstance(value, Token)):
        if token.type == "FORMAT":
            try:
                layout.formats[token] = parse_format(token, layout.dialect)
            except TextError as fault:
                raise layout.fault((token.start_pos or 0) + fault.index, fault.reason) from None
    return layout


def _expected(error: UnexpectedInput) -> str:
    assert isinstance(error, UnexpectedToken | UnexpectedCharacters)
    names = error.accepts if isinstance(error, UnexpectedToken) else error.allowed
    words = {"SET", "IF", "REPEAT", "END", "TIMES", "UNTIL", "TO"}
    options = [text for name, text in _TERMINALS.items() if name in names]
    options += sorted(repr(name.lower()) for name in names if name in words)
    return f"expected {' or '.join(options)}" if options else "this does not belong here"


def _check_depth(layout: ParsedLayout, tree: Tree[Token]) -> None:
    level = [tree]
    # A repeat or a condition is two levels of the tree: itself and its block.
    for _ in range(2 * limits.NESTING + 4):
        level = [child for node in level for child in node.children if isinstance(child, Tree)]
    if level:
        start = getattr(level[0].meta, "start_pos", 0)
        raise layout.fault(start, f"this nests past the limit of {limits.NESTING}")
