"""Seeded FORMATs, judged by a real Fortran compiler."""

import random
import subprocess
from pathlib import Path

import pytest

from retroplot import Format

CASES = 400


def descriptor(chance, kind):
    width = chance.randint(3, 16)
    if kind is int:
        return (
            chance.choice("IIOZ") + f"{width}" + chance.choice(["", f".{chance.randint(0, width)}"])
        )
    code, scale = chance.choice("FFEDG"), chance.choice([0, 0, 1, 2, -1])
    exponent = chance.choice(["", f"E{chance.randint(1, 3)}"]) * (code in "EG")
    return f"{scale}P{code}{width + 4 * (code == 'G')}.{chance.randint(2, 7)}{exponent}"


def random_format(chance, kind, controls):
    def items(depth):
        listed = []
        for _ in range(chance.randint(1, 3)):
            listed += chance.choices(controls, k=chance.randint(0, 2))
            is_group = depth < 2 and chance.random() < 0.3
            listed.append(
                f"{chance.randint(1, 3)}({items(depth + 1)})"
                if is_group
                else descriptor(chance, kind)
            )
        return ",".join(listed)

    return f"({items(0)})"


def literal(value):
    return f"{value}_8" if isinstance(value, int) else f"{value:.17e}".replace("e", "d")


def fortran_output(judge, statements):
    Path("judge.f90").write_text("\n".join(["real(8) r(9)", "integer(8) n(9)", *statements, "end"]))
    options = ["-std=legacy", "-fno-sign-zero", "-ffree-line-length-none"]
    subprocess.run([judge("gfortran"), *options, "judge.f90", "-o", "judge"], check=True)
    return subprocess.run(["./judge"], check=True, capture_output=True, text=True).stdout


@pytest.mark.parametrize("seed", [1, 2])
def test_writing(judge, seed):
    chance, cases, statements = random.Random(seed), [], []
    for _ in range(CASES):
        kind = chance.choice([int, float, float])
        specification = random_format(
            chance, kind, ["2X", "/", "SP", "SS", "'A b'", "2H,)", ":", "TR3"]
        )
        sizes = [10 ** chance.uniform(-4, 9) for _ in range(chance.randint(1, 9))]
        values = [int(size) if kind is int else size * chance.choice([1, -1]) for size in sizes]
        cases.append((specification, values))
        statements += [
            f'write(*,"{specification}") {",".join(map(literal, values))}',
            'print "(a)","#"',
        ]
    for (specification, values), theirs in zip(
        cases, fortran_output(judge, statements).split("#\n"), strict=False
    ):
        assert Format(specification).write(values) == theirs.split("\n")[:-1], specification


@pytest.mark.parametrize("seed", [1, 2])
def test_reading(judge, seed):
    chance, cases, statements = random.Random(seed), [], []

    def digits(most):
        return "".join(chance.choices("0123456789  ", k=chance.randint(0, most)))

    for _ in range(CASES):
        is_real = chance.random() < 0.8
        text = chance.choice(["", "-", "+"]) + chance.choice("123456789") + digits(5)
        if is_real:
            text += chance.choice(["", "." + digits(5)])
            text += chance.choice(
                ["", chance.choice(["E", "d-", "+", "-", "E+"]) + chance.choice("0123456789")]
            )
        text = " " * chance.randint(0, 3) + text + " " * chance.randint(0, 1)
        field = (
            f"{chance.choice('FEDG')}{len(text)}.{chance.randint(1, 6)}"
            if is_real
            else f"I{len(text)}"
        )
        specification = f"({chance.choice(['BN', 'BZ'])},{chance.randint(-2, 2)}P,T3,{field})"
        cases.append((specification, f"99{text}99"))
        target, shown = ("r(1)", "es26.17e3") if is_real else ("n(1)", "i20")
        statements += [
            f'card="99{text}99"',
            f'read(card,"{specification}") {target}',
            f'print "({shown})",{target}',
        ]
    output = fortran_output(judge, ["character(80) card", *statements])
    for (specification, card), theirs in zip(cases, output.split(), strict=True):
        assert Format(specification).read([card], 1) == [float(theirs)], (specification, card)
