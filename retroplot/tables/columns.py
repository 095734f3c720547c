"""Which columns of a table are x, y and z."""

import re
from collections.abc import Sequence

from retroplot.errors import RetroplotError, warn

#: The usual names of x, y and z, the likeliest first.
_USUAL = (
    ("x", "easting", "eastings", "east", "longitude", "lon", "long", "lng", "e"),
    ("y", "northing", "northings", "north", "latitude", "lat", "n"),
    ("z", "elevation", "elev", "height", "altitude", "alt", "depth", "value", "level", "h"),
)
_SERIAL = {"", "id", "i", "index", "no", "nr", "number", "fid", "objectid", "row", "unnamed"}
_SERIAL |= {"point", "station", "site", "sample"}


def _words(title: str) -> list[str]:
    """A title's words, without the units: `Easting (m)` and `point_x` both name x."""
    bare = re.sub(r"\(.*\)|\[.*\]", "", title)
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?i:(?<=^[xyz])(?=coord|pos))", " ", bare)
    return re.findall(r"[^\W\d_]+", spaced.lower()) or [""]


def _rank(title: str, axis: int) -> int | None:
    """How well a title names an axis: lower is better, and a whole title beats a word of one."""
    words = _words(title)
    for place, name in enumerate(_USUAL[axis]):
        if words == [name]:
            return place
    ranks = [place for place, name in enumerate(_USUAL[axis][:-1]) if name in words]
    return len(_USUAL[axis]) + ranks[0] if ranks else None


def usual_names(titles: Sequence[str]) -> int:
    return sum(any(_rank(title, axis) is not None for title in titles) for axis in range(3))


def choose_columns(
    name: str,
    titles: Sequence[str],
    numeric: Sequence[int],
    asked: Sequence[str] | None,
    count: int,
) -> list[int]:
    """The first `count` of x, y, z: as asked, or by their usual names, or else in order."""
    listed = ", ".join(title or str(number) for number, title in enumerate(titles, start=1))
    if asked:
        chosen = [_named(name, titles, wanted, listed) for wanted in asked]
        if len(set(chosen)) != count or len(chosen) != count:
            raise RetroplotError(f"--columns needs {count} different columns, of: {listed}")
        return chosen
    found: dict[int, int] = {}
    for axis in range(3):
        ranked = ((_rank(titles[column], axis), column) for column in numeric)
        likely = sorted((r, c) for r, c in ranked if r is not None and c not in found.values())
        if likely:
            found[axis] = likely[0][1]
        if len(likely) > 1 and axis < count and (likely[0][0] > 0 or likely[1][0] == 0):
            warn(
                f"{name}: {titles[likely[0][1]]!r} is taken as {'xyz'[axis]}, though "
                f"{titles[likely[1][1]]!r} could be; choose with --columns"
            )
    left = [column for column in numeric if column not in found.values()]
    unnamed = [axis for axis in range(count) if axis not in found]
    if len(left) > len(unnamed) and any(titles):
        left = [column for column in left if _words(titles[column])[-1] not in _SERIAL]
    if len(left) < len(unnamed) or (unnamed and len(left) > 3 - len(found)):
        problem = (
            "too few columns hold numbers"
            if len(left) < len(unnamed)
            else "too many columns hold numbers"
        )
        raise RetroplotError(
            f"{name}: {problem} to tell which are {', '.join('xyz'[:count])}; name or number "
            f"them with --columns (the columns are: {listed}), or read cards with --format"
        )
    found |= zip(unnamed, left, strict=False)
    return [found[axis] for axis in range(count)]


def _named(name: str, titles: Sequence[str], wanted: str, listed: str) -> int:
    for spell in (str, str.lower):
        matches = [i for i, title in enumerate(titles) if spell(title) == spell(wanted.strip())]
        if len(matches) == 1:
            return matches[0]
    if re.fullmatch(r"\s*[0-9]{1,6}\s*", wanted) and 1 <= int(wanted) <= len(titles):
        return int(wanted) - 1
    raise RetroplotError(f"{name} has no one column {wanted!r}; its columns are: {listed}")
