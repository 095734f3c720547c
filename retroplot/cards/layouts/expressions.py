"""The counts and conditions of a layout, worked out from the values read so far."""

import math
import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from lark import Token, Tree

from retroplot.cards.layouts.parsing import ParsedLayout
from retroplot.cards.layouts.reading import CardReader, Entry, Record

COMPARISONS: dict[str, tuple[Callable[[Any, Any], Any], str]] = {
    "<": (operator.lt, "less than "),
    "<=": (operator.le, "at most "),
    ">": (operator.gt, "more than "),
    ">=": (operator.ge, "at least "),
    "=": (operator.eq, ""),
    "!=": (operator.ne, "anything but "),
}
_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_FUNCTIONS: dict[str, Callable[[Any], Any]] = {"abs": abs, "int": math.trunc, "sum": sum}
_KNOWN_FUNCTIONS = f"the functions are {', '.join(_FUNCTIONS)} and card(FIRST, LAST)"


@dataclass
class Scope:
    """A record being filled, and the number of the pass that fills it, by its repeat's name."""

    record: Record
    passes: dict[str, int] = field(default_factory=dict)


class Evaluator:
    def __init__(self, layout: ParsedLayout, scopes: Sequence[Scope], reader: CardReader) -> None:
        self._layout, self._scopes, self._reader = layout, scopes, reader

    def __call__(self, node: Tree[Token]) -> Any:
        try:
            return self._evaluate(node)
        except (TypeError, ArithmeticError, LookupError) as error:
            reason = f"{self._layout.source(node)} cannot be worked out: {error}"
            raise self._layout.fault(node.meta.start_pos, reason) from None

    def compare(self, value: Any, bound: Tree[Token]) -> bool:
        """Whether a value meets an `expect` clause."""
        parts: list[Any] = bound.children
        limit = self(parts[1])
        if isinstance(value, str) != isinstance(limit, str) or isinstance(limit, list):
            raise self._layout.fault(bound.meta.start_pos, f"cannot compare {value!r} with this")
        return bool(COMPARISONS[parts[0]][0](_trimmed(value), limit))

    def lookup(self, name: Token) -> Any:
        """What the innermost scope that knows a name holds under it."""
        for scope in reversed(self._scopes):
            if name in scope.passes:
                return scope.passes[name]
            if name in scope.record.entries:
                return scope.record.entries[name]
        raise self._layout.fault(name.start_pos, f"no field named {name} has been read")

    def _evaluate(self, node: Tree[Token]) -> Any:
        parts: list[Any] = node.children
        match node.data:
            case "number":
                return float(parts[0]) if "." in parts[0] else int(parts[0])
            case "text":
                return parts[0][1:-1].strip()
            case "name":
                held = self.lookup(parts[0])
                return list(map(_value, held)) if isinstance(held, list) else _value(held)
            case "element":
                held, number = self.lookup(parts[0]), self(parts[1])
                if not isinstance(held, list) or number not in range(1, len(held) + 1):
                    raise IndexError(f"{parts[0]} has no element {number}")
                return _value(held[int(number) - 1])
            case "function":
                if parts[0] not in _FUNCTIONS:
                    raise LookupError(_KNOWN_FUNCTIONS)
                return _FUNCTIONS[parts[0]](self(parts[1]))
            case "columns":
                if parts[0] != "card":
                    raise LookupError(_KNOWN_FUNCTIONS)
                return self._columns(self(parts[1]), self(parts[2]))
            case "negative":
                return -self(parts[1])
            case "arithmetic":
                return _ARITHMETIC[parts[1]](_number(self(parts[0])), _number(self(parts[2])))
            case "comparison":
                left, right = self(parts[0]), self(parts[2])
                if "columns" in (parts[0].data, parts[2].data) and type(left) is not type(right):
                    raise TypeError('card() gives text, so compare it with "text" in quotes')
                return COMPARISONS[parts[1]][0](left, right)
            case "both":
                return self(parts[0]) and self(parts[1])
            case _:
                return self(parts[0]) or self(parts[1])

    def _columns(self, first: Any, last: Any) -> str:
        if not 1 <= _number(first) <= _number(last) or first % 1 or last % 1:
            raise IndexError("give the first column and the last, counting from 1")
        return self._reader.next_card()[int(first) - 1 : int(last)].strip()


def _value(held: Any) -> Any:
    return _trimmed(held.value) if isinstance(held, Entry) else held


def _trimmed(value: Any) -> Any:
    return value.strip() if isinstance(value, str) else value


def _number(value: Any) -> int | float:
    if not isinstance(value, int | float):
        raise TypeError("arithmetic needs single numbers")
    return value
