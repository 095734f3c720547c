"""What the three grammars share: loading, and Fortran's rule that blanks mean nothing."""

import re
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from lark import Lark, UnexpectedInput, UnexpectedToken

#: Stands in squeezed text for a literal that was cut out.
LITERAL = "'"


class TextError(Exception):
    """A fault at an index of some text. Whoever knows the text's source words the error."""

    def __init__(self, reason: str, index: int) -> None:
        self.reason, self.index = reason, index


@cache
def parser(path: Path, *starts: str) -> Lark:
    grammar = path.read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", start=list(starts or ["start"]), propagate_positions=True)


def fault_index(error: UnexpectedInput, text: str) -> int:
    if isinstance(error, UnexpectedToken) and error.token.type == "$END":
        return len(text)
    return error.pos_in_stream or 0


@dataclass
class Squeezed:
    """Fortran text in capitals, without blanks, and with its literals cut out."""

    text: str = ""
    #: Where each character stood in the source, and then where the last one ended.
    origins: list[int] = field(default_factory=list)
    #: Each literal's characters and the source index past its end, by its index in `text`.
    literals: dict[int, tuple[str, int]] = field(default_factory=dict)


def squeeze(source: str, quotes: str, *, is_format: bool = False) -> Squeezed:
    """Prepare text for a grammar, which cannot count off the characters of an `nH` literal.

    A FORMAT ends with the parenthesis that closes its first.
    """
    kept: list[str] = []
    result = Squeezed()
    index = end = depth = digits = 0
    while index < len(source):
        start, character = index, source[index]
        index += 1
        if character.isspace():
            continue
        literal = None
        if character in quotes:
            literal, index = _quoted(source, start)
        elif character in "Hh" and digits and (is_format or _begins_constant(kept, digits)):
            start = result.origins[-digits]
            literal, index = _hollerith(source, "".join(kept[-digits:]), start, index)
            del kept[-digits:], result.origins[-digits:]
        if literal is not None:
            result.literals[len(kept)] = (literal, index)
            character = LITERAL
        digits = digits + 1 if "0" <= character <= "9" else 0
        kept.append(character.upper() if character.isascii() else character)
        result.origins.append(start)
        end = index
        depth += (character == "(") - (character == ")")
        if is_format and depth <= 0:
            break
    result.text = "".join(kept)
    result.origins.append(end)
    return result


def _begins_constant(kept: list[str], digits: int) -> bool:
    """Tell the count of `2HAB` from the end of a name such as `X2HIGH`."""
    return len(kept) > digits and kept[-digits - 1] in "(,/*="


def _quoted(source: str, start: int) -> tuple[str, int]:
    quote = source[start]
    mark = re.escape(quote)
    body = f"[^{mark}]*+" if quote == "*" else f"(?:[^{mark}]|{mark}{mark})*+"
    if not (match := re.compile(f"{mark}({body}){mark}").match(source, start)):
        raise TextError(f"this text has no closing {quote}", start)
    return match[1].replace(quote * 2, quote), match.end()


def _hollerith(source: str, digits: str, start: int, index: int) -> tuple[str, int]:
    count = whole_number(digits)
    if not 0 < count <= len(source) - index:
        left = len(source) - index
        raise TextError(f"{digits[:12]}H must count from 1 to the {left} characters left", start)
    return source[index : index + count], index + count


def whole_number(digits: str) -> int:
    """Read a count. One too long for Python to convert comes out merely huge, for a limit."""
    return int(digits.lstrip("0")[:20] or "0")
