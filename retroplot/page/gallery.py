"""The gallery: each published figure or table, redrawn, beside how well it agrees."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

from retroplot.drawing.sheet import Sheet
from retroplot.drawing.svg import to_svg
from retroplot.page.shell import document, text


@dataclass(frozen=True)
class Check:
    what: str
    published: str
    ours: str
    difference: str
    is_met: bool


@dataclass(frozen=True)
class Exhibit:
    #: The stem of its file.
    name: str
    source: str
    title: str
    #: A picture, or a printed table.
    content: Sheet | str
    checks: Sequence[Check]
    unchecked: str

    @cached_property
    def file(self) -> tuple[str, bytes]:
        if isinstance(self.content, str):
            return f"{self.name}.txt", self.content.encode()
        return f"{self.name}.svg", to_svg(self.content)


def gallery_page(exhibits: Sequence[Exhibit], files: Iterable[str]) -> bytes:
    checks = [check for exhibit in exhibits for check in exhibit.checks]
    summary = (
        f"<p>{sum(check.is_met for check in checks)} of {len(checks)} checks against what was "
        "published are met. We have the papers’ numbers, captions and set-ups, but none of their "
        "drawings, so no picture here has been compared with an original.</p>"
    )
    by_source = groupby(exhibits, lambda exhibit: exhibit.source)
    sections = {source: "\n".join(map(_article, group)) for source, group in by_source}
    return document("The published figures, redrawn", {"Summary": summary} | sections, files)


def _article(exhibit: Exhibit) -> str:
    name, content = exhibit.file
    if isinstance(exhibit.content, str):
        shown = f'<pre tabindex="0">{text(exhibit.content.replace(chr(12), ""))}</pre>'
    else:
        shown = content.decode().partition("\n")[2].replace(' id="pen', ' class="pen')
    return (
        f"<article><figure>{shown}</figure>\n<div><h3>{text(exhibit.title)}</h3>\n"
        + "".join(map(_comparison, exhibit.checks))
        + f"<p><b>Not checked.</b> {text(exhibit.unchecked)}</p>\n"
        f'<p><a href="{name}">{name}</a></p></div></article>'
    )


def _comparison(check: Check) -> str:
    verdict = "met" if check.is_met else "missed"
    return (
        f'<h4>{text(check.what)} <span class="{verdict}">{verdict}</span></h4>\n'
        f"<dl><dt>Published</dt><dd>{text(check.published)}</dd>"
        f"<dt>We get</dt><dd>{text(check.ours)}</dd>"
        f"<dt>Difference</dt><dd>{text(check.difference)}</dd></dl>\n"
    )
