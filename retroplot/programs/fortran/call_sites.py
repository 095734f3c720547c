"""Each place where a program calls one of our routines, and the arguments that it passes there.

A Fortran routine cannot count its arguments or tell their types, and programs differ in both from
one call to the next. gfortran's tree dump lists them by line. The assembly code is marked with the
same lines, so each call in it can be sent to a stub of its own.
"""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Container, Iterator
from typing import NamedTuple

from retroplot.programs.fortran.statements import split_outside
from retroplot.programs.fortran.toolchain import Symbols

_TYPE = r"(integer|real|logical|complex|character)\(kind=(\d+)\)(?:D\.\d+)?"
_DECLARATION = re.compile(rf"^ *(?:static )?{_TYPE}(.*?) ([\w$.]+)((?:\[[\d:]*\])*)(.*);$", re.M)
_SECTION = re.compile(rf"struct array\d+_{_TYPE} ([\w$.]+);")
_PACKED = re.compile(r"(D\.\d+) = .*_gfortran_internal_pack.*&([\w$.]+)\);")
_SYMBOL = re.compile(
    r"(?:symbol: '(\w+)' *\n *type spec :|\((\w+)) \((INTEGER|REAL|LOGICAL|COMPLEX) (\d+)"
)
_DUMMY = re.compile(rf"{_TYPE}([^,]*?) ([\w$.]+)(?=[,)])")
_CALL = re.compile(r" *([a-z]\w*)D\.\d+ \((.*)\);")
_LOCATION = re.compile(r"\[([^\[\]]*):(\d+):\d+[^\[\]]*\] ")
_STRING = re.compile(r'"(?:[^"\\]|\\.)*"')
_ESCAPE = re.compile(r"\\(?:x[0-9a-f]{2}|.)")
_DEFINITION = re.compile(r"^(?:\t\.comm\t)?_?([a-z][\w$]*)_[:,]", re.M)
_REFERENCE = re.compile(r"(?<![\w$.])(_?)([a-z][a-z0-9]*)_(?![\w$])")


class Argument(NamedTuple):
    #: integer, real, logical, complex or character; empty if the dump does not say.
    type: str = ""
    #: The bytes in a number or a character.
    kind: int = 0
    #: How many bytes there are from its address on, where that is certain.
    room: int | None = None
    is_constant: bool = False


class Call(NamedTuple):
    name: str
    line: int
    arguments: tuple[Argument, ...]


class _Declared(NamedTuple):
    argument: Argument
    is_pointer: bool


def read_calls(dump: str, symbols: str, file: str, names: Container[str]) -> Iterator[Call]:
    """The calls that a file makes on some routines.

    `dump` is from `-fdump-tree-original-lineno-uid`. It does not declare the variables of modules
    or the components of types, which are sought in `symbols`, from `-fdump-fortran-original`.
    """
    by_name = defaultdict(set)
    for name, component, type_, kind in _SYMBOL.findall(symbols):
        by_name[name or component].add(Argument(type_.lower(), int(kind)))
    variables = {}
    for type_, kind, qualifiers, name, bounds, rest in _DECLARATION.findall(dump):
        extents = re.findall(r"(\d+)\]", bounds)
        is_own = "value-expr" not in rest and "*" not in qualifiers and ":]" not in bounds
        size = int(kind) * (2 if type_ == "complex" else 1) * math.prod(map(int, extents))
        argument = Argument(type_, int(kind), size if is_own else None, name.startswith("C."))
        variables[name] = _Declared(argument, "*" in qualifiers)
    sections = {name: Argument(type_, int(kind)) for type_, kind, name in _SECTION.findall(dump)}
    for copy, section in _PACKED.findall(dump):
        variables[copy] = _Declared(sections.get(section, Argument()), is_pointer=True)
    dummies: dict[str, _Declared] = {}

    def look_up(name: str) -> _Declared | None:
        bare = re.sub(r"D\.\d+$", "", name)
        only = _Declared(min(by_name[bare]), is_pointer=True) if len(by_name[bare]) == 1 else None
        return variables.get(name) or dummies.get(bare) or only

    place = ("", "0")
    for line in dump.splitlines():
        if line[:1].isalpha():
            dummies = {
                name: _Declared(Argument(type_, int(kind)), bool(set("*&") & set(qualifiers)))
                for type_, kind, qualifiers, name in _DUMMY.findall(line)
            }
        line = _STRING.sub(lambda text: f'"{len(_ESCAPE.sub("-", text[0])) - 2}"', line)
        place = (_LOCATION.findall(line) or [place])[0]
        line = re.sub(r"^ *\S+ = ", "", _LOCATION.sub("", line))  # an alternate return's result
        if (call := _CALL.fullmatch(line)) and place[0] == file and call[1].upper() in names:
            listed = call[2].replace("_EXPR <", "_EXPR(").replace(">", ")")
            texts = (text.strip() for text in split_outside(listed, ",") if text)
            arguments = (_argument(text, look_up) for text in texts)
            yield Call(call[1].upper(), int(place[1]), tuple(filter(None, arguments)))


def _argument(text: str, look_up: Callable[[str], _Declared | None]) -> Argument | None:
    """What an expression points at. None for the length that is passed after a text."""
    if literal := re.match(r'&"(\d+)"', text):
        return Argument("character", 1, int(literal[1]), is_constant=True)
    if cast := re.match(rf"[&(*]*\({_TYPE}([^()]*)\)", text):
        return Argument(cast[1], int(cast[2])) if "*" in cast[3] else None
    if not (variable := re.match(r"[&(*]*([\w$.]*D\.\d+|C\.\d+)", text)):
        return Argument() if text.startswith(("&", "0B", "(void")) else None
    component = re.search(r"[\d\])}]\.([a-z]\w*D\.\d+)(\[.*\])?$", text)
    declared = look_up((component or variable)[1])
    if declared is None:
        return Argument()
    if not text.startswith("&"):
        return declared.argument if declared.is_pointer and text[0] != "*" else None
    return declared.argument if text == f"&{variable[1]}" else declared.argument._replace(room=None)


def assembly_symbols(assembly: str) -> Symbols:
    defined = {name.upper() for name in _DEFINITION.findall(assembly)}
    instructions = "\n".join(re.findall(r"^\t[a-z].*_.*", assembly, re.M))
    return Symbols(defined, {name.upper() for _, name in _REFERENCE.findall(instructions)})


def redirected(
    assembly: str, file: str, stubs: list[tuple[Call, str]], start_of: Callable[[int], int]
) -> str:
    """Send each call to the stub named with it. A statement that is in doubt is left alone.

    `start_of` gives the first line of the statement that holds a line.
    """
    wanted = defaultdict(list)
    for call, stub in stubs:
        wanted[call.name, start_of(call.line)].append(stub)
    lines, found, at = assembly.split("\n"), defaultdict(list), 0
    files = re.findall(rf'\.file (\d+) .*{re.escape(file.rpartition("/")[2])}"', assembly)
    for index, line in enumerate(lines):
        if line.startswith("\t.loc "):
            _, number, row = line.split()[:3]
            at = int(row) if number in files else 0
        elif "_" in line and not line.startswith("\t.") and (symbol := _REFERENCE.search(line)):
            found[symbol[2].upper(), start_of(at)].append(index)
    for place, names in wanted.items():
        if len(found[place]) == len(names):
            for index, stub in zip(found[place], names, strict=True):
                lines[index] = _REFERENCE.sub(rf"\1{stub}", lines[index])
    return "\n".join(lines)
