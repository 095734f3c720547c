import random

import pytest

from retroplot import Format
from retroplot.cards.media.forms import MEDIA
from tests.places import written

SPECIFICATION = "(A6,I19,F8.2,L2)"
CARDS = ["=1+2     9007199254740993   -1.50 T", '#A,"B"                  0    0.25 F']


@pytest.mark.parametrize("medium", MEDIA)
def test_cards_go_to_csv_and_back_in_any_medium(cli, medium):
    table = cli("read", written(CARDS), "--format", SPECIFICATION, "--names", "tag,n,z,ok").stdout
    assert table == 'tag,n,z,ok\n\'=1+2,9007199254740993,-1.5,True\n"#A,""B""",0,0.25,False\n'
    assert cli("punch", "-", "--format", SPECIFICATION, stdin=table).stdout.splitlines() == CARDS
    cli("punch", "-", "--format", SPECIFICATION, "-o", f"again.{medium}", stdin=table)
    assert (
        cli("read", f"again.{medium}", "--format", SPECIFICATION, "--names", "tag,n,z,ok").stdout
        == table
    )


def test_formulas_and_escapes_are_guarded_but_numbers_are_not(cli):
    name = written(["@SUM", "-12", " +A1", "\x1b[2J"])
    assert cli("read", name, "--format", "(A4)").stdout == "f1\n'@SUM\n-12\n' +A1\n\ufffd[2J\n"
    assert cli("read", name, "--format", "(A4)", "--raw-text").stdout.startswith("f1\n@SUM\n")


def test_a_record_of_160_columns_is_not_two_cards(cli):
    assert cli("read", "-", "--format", "(T158,I3)", stdin="1" * 160).stdout == "f1\n111\n"


def random_field(rng):
    """A descriptor, and a way to make a value that fits it."""
    width = rng.randint(1, 8)
    return rng.choice(
        [
            (f"A{width}", lambda: "".join(rng.choices("  AB1#%,;|\"'=-+.", k=width))),
            (f"I{width + 1}", lambda: rng.randrange(1 - 10**width, 10**width)),
            (f"Z{width}", lambda: rng.randrange(16**width)),
            (f"F{width + 5}.{width}", lambda: rng.choice([rng.uniform(-99, 99), float("nan")])),
            (f"E{width + 8}.{width}", lambda: rng.uniform(-1, 1) * 10.0 ** rng.randint(-40, 40)),
            ("F9.1", lambda: rng.choice([0.5, float("inf"), -float("inf")])),
            (f"L{width}", lambda: rng.random() < 0.5),
        ]
    )


@pytest.mark.parametrize("seed", range(60))
def test_read_then_punch_gives_the_same_cards(cli, seed):
    rng = random.Random(seed)
    fields = [random_field(rng) for _ in range(rng.randint(1, 4))]
    specification = f"({','.join(descriptor for descriptor, _ in fields)})"
    cards = [
        "".join(
            Format(f"({descriptor})").write([value()])[0]
            if descriptor[0] == "L" or row == 5 or rng.random() < 0.7
            else " " * int(descriptor[1:].partition(".")[0])
            for descriptor, value in fields
        )
        for row in range(6)
    ]
    table = cli("read", written(cards), "--format", specification, "--missing", "blank").stdout
    again = cli("punch", "-", "--format", specification, stdin=table).stdout
    assert again.splitlines() == cards, (specification, table)
