"""The names that a layout can give, whatever the deck, and the tables that they could make."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from retroplot.cards.layouts.parsing import ParsedLayout

#: The names of the repeats that lead to a repeat or a list, and then its own.
Route = tuple[str, ...]


@dataclass
class Outline:
    """What a record may hold, by any of the layout's branches."""

    #: Single values and lists, in the layout's order.
    fields: list[str] = field(default_factory=list)
    #: The text of each list's count. Lists of the same count run side by side.
    counts: dict[str, str] = field(default_factory=dict)
    #: The lists whose length depends on the deck.
    varying: set[str] = field(default_factory=set)
    repeats: dict[str, "Outline"] = field(default_factory=dict)

    @classmethod
    def of(cls, layout: ParsedLayout) -> "Outline":
        outline = cls()
        outline._add(layout, layout.block)
        return outline

    def routes(self) -> Iterator[Route]:
        """The way to every list and repeat."""
        yield from ((name,) for name in self.counts)
        for name, inner in self.repeats.items():
            yield (name,)
            yield from ((name, *route) for route in inner.routes())

    def innermost(self) -> Iterator[Route]:
        """The way to every repeat that holds no other."""
        for name, inner in self.repeats.items():
            yield from ((name, *route) for route in list(inner.innermost()) or [()])

    def beside(self, name: str) -> list[str]:
        """A list, and the others of the same count."""
        return [other for other, count in self.counts.items() if count == self.counts.get(name)]

    def _add(self, layout: ParsedLayout, node: Any, count: Any = None) -> None:
        if node.data == "field":
            name, count = str(node.children[0]), count or node.children[1]
            if name not in self.fields:
                self.fields.append(name)
            if count:
                self.counts[name] = "".join(layout.source(count).split())
                if any(count.scan_values(lambda token: token.type == "NAME")):
                    self.varying.add(name)
        elif node.data.endswith("_repeat"):
            if any(node.find_data("card_set")):
                inner = self.repeats.setdefault(str(node.children[0]), Outline())
                inner._add(layout, node.children[-1])
        else:
            for child in node.children:
                if hasattr(child, "children"):
                    self._add(layout, child, node.children[0] if node.data == "group" else None)
