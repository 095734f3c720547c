"""Which columns of a table are x, y and z."""

import re
from collections.abc import Sequence

import numpy as np

from retroplot.arrays import Floats
from retroplot.errors import RetroplotError, option, warn

#: The usual names of x, y and z, the likeliest first.
_USUAL = (
    ("x", "easting", "eastings", "east", "longitude", "lon", "long", "lng", "e"),
    ("y", "northing", "northings", "north", "latitude", "lat", "n"),
    ("z", "elevation", "elev", "height", "altitude", "alt", "depth", "value", "level", "h"),
)
_SERIAL = {"", "id", "i", "index", "no", "nr", "number", "fid", "objectid", "row", "unnamed"}
_SERIAL |= {"point", "station", "site", "sample", "rownames", "pt", "line", "year", "date", "time"}
_MOST_LISTED, _LEAST_MAP_COORDINATE = 20, 100


def _words(title: str) -> list[str]:
    """A title's words, without the units: `Easting (m)` and `point_x` both name x."""
    bare = re.sub(r"\(.*\)|\[.*\]", "", title)
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?i:(?<=^[xyz])(?=coord|pos|loc))", " ", bare)
    return re.findall(r"[^\W\d_]+", spaced.lower()) or [""]


def _rank(title: str, axis: int) -> int | None:
    """How well a title names an axis: lower is better, and a whole title beats a word of one."""
    words = _words(title)
    for place, name in enumerate(_USUAL[axis]):
        if words == [name]:
            return place
    ranks = [place for place, name in enumerate(_USUAL[axis][:-1]) if name in words]
    return len(_USUAL[axis]) + ranks[0] if ranks else None


def are_degrees(x_name: str, y_name: str) -> bool:
    """Whether two titles name longitude and latitude."""
    is_longitude = {"longitude", "lon", "long", "lng"} & set(_words(x_name))
    return bool(is_longitude and {"latitude", "lat"} & set(_words(y_name)))


def usual_names(titles: Sequence[str]) -> int:
    return sum(any(_rank(title, axis) is not None for title in titles) for axis in range(3))


def choose_columns(
    name: str,
    titles: Sequence[str],
    numeric: Sequence[int],
    asked: Sequence[str] | None,
    count: int,
    sample: Sequence[str] = (),
) -> list[int]:
    """The first `count` of x, y, z: as asked, or by their usual names, or else in order."""
    listed, is_doubted = _listed(titles), False
    if asked:
        chosen = [_named(name, titles, str(wanted).strip(), listed) for wanted in asked]
        if len(set(chosen)) != count or len(chosen) != count:
            raise RetroplotError(
                f"{option('columns')} needs {count} different columns, of: {listed}"
            )
        return chosen
    found: dict[int, int] = {}
    for axis in range(3):
        ranked = ((_rank(titles[column], axis), column) for column in numeric)
        likely = sorted((r, c) for r, c in ranked if r is not None and c not in found.values())
        if likely:
            found[axis] = likely[0][1]
        if len(likely) > 1 and axis < count and (likely[0][0] > 0 or likely[1][0] == 0):
            is_doubted = True
            warn(
                f"{name}: {titles[likely[0][1]]!r} is taken as {'xyz'[axis]}, though "
                f"{titles[likely[1][1]]!r} could be; choose with {option('columns')}"
            )
    is_out_of_order = list(found) == [2] and len(numeric) == count == 3 and found[2] != numeric[2]
    # A lone depth or height may be the y of a section.
    if is_out_of_order and _words(titles[found[2]])[0] not in ("z", "value"):
        x, y, z = (titles[column] for column in numeric)
        warn(
            f"{name}: {z!r} is mapped over {x!r} and {y!r}, in order; choose with "
            f"{option('columns')}"
        )
        return list(numeric)
    left = [column for column in numeric if column not in found.values()]
    unnamed = [axis for axis in range(count) if axis not in found]
    if len(left) > len(unnamed) and any(titles):
        left = [column for column in left if _words(titles[column])[-1] not in _SERIAL]
    if len(left) < len(unnamed) or (unnamed and len(left) > 3 - len(found)):
        raise _undecided(name, titles, numeric, count, sample, is_short=len(left) < len(unnamed))
    if count == 3 and left and not unnamed and not is_doubted and titles[found[2]].lower() != "z":
        warn(
            f"{name}: {titles[found[2]]!r} is taken as z, though {titles[left[0]]!r} could be; "
            f"choose with {option('columns')}"
        )
    found |= zip(unnamed, left, strict=False)
    return [found[axis] for axis in range(count)]


def doubt_surveyors_order(name: str, sample: Sequence[str], used: list[int], xyz: Floats) -> None:
    """A surveyor's file has a point's name, its northing before its easting, and often a note."""
    is_far_out = bool((np.abs(xyz[:2]) >= _LEAST_MAP_COORDINATE).all())
    if used[:2] == [1, 2] and (len(sample) == 5 or (len(sample) == 4 and is_far_out)):
        warn(f"{name}: columns 2 and 3 are taken as x and y. {_surveyors_order(sample)}")


def _surveyors_order(sample: Sequence[str]) -> str:
    return (
        f"A row reads {', '.join(sample)}; if that is point, northing, easting and elevation, "
        f"use {option('columns', '3,2,4')}"
    )


def _undecided(
    name: str,
    titles: Sequence[str],
    numeric: Sequence[int],
    count: int,
    sample: Sequence[str],
    is_short: bool,
) -> RetroplotError:
    advice = f"The columns are: {_listed(titles)}"
    if not any(titles) and len(sample) in (4, 5) and list(numeric[:4]) == [0, 1, 2, 3]:
        advice = (
            f"{_surveyors_order(sample)}, and if easting comes first, {option('columns', '2,3,4')}"
        )
    elif not any(titles) and sample:
        advice = f"A row reads {_listed(sample)}"
    if 3 < len(numeric) >= len(titles) - any(titles) and usual_names(titles) < 2:
        advice += f". For a matrix of heights, use {option('matrix', True)}"
    return RetroplotError(
        f"{name}: too {'few' if is_short else 'many'} columns hold numbers to tell which are "
        f"{', '.join('xyz'[:count])}; name or number them with {option('columns')}, "
        "or read cards with "
        f"{option('format')}. {advice}"
    )


def _listed(titles: Sequence[str]) -> str:
    shown = [title or str(number) for number, title in enumerate(titles[:_MOST_LISTED], start=1)]
    return ", ".join(shown + ["..."] * (len(titles) > _MOST_LISTED))


def _named(name: str, titles: Sequence[str], wanted: str, listed: str) -> int:
    # A name may be given without the unit that follows it.
    for spell in (str, str.lower, lambda title: re.split(r"[ (\[]", title.lower())[0]):
        matches = [i for i, title in enumerate(titles) if spell(title) in (wanted, wanted.lower())]
        if len(matches) == 1:
            return matches[0]
    if re.fullmatch(r"\s*[0-9]{1,6}\s*", wanted) and 1 <= int(wanted) <= len(titles):
        return int(wanted) - 1
    raise RetroplotError(f"{name} has no one column {wanted!r}; its columns are: {listed}")
