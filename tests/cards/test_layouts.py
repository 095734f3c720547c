import json

import pytest

from tests.places import cards_of, written

LAYOUT = """
set 1 "Counts" (I2,2(I2,F4.1))   # a comment
    N "pairs" expect >= 1, <= 2
    each N  K "key"  V "value"  end
if N = 2 and K[2] > K[1] * 2
    set 2 "A FORMAT" (A20)  HOW "the next card's"
    set 3 "Extras" format HOW  E[sum(K) - 5] "extra"
else
    set 4 "A note" (A4)  NOTE "words"
end
repeat rows until T = "END"
    set 5 "A row" (A3)  T "tag"
end
"""


def read(cli, layout, cards, status=0):
    result = cli("read", written(cards), "--layout", written([layout], "own.layout"), status=status)
    return result.stderr if status else json.loads(result.stdout)


def test_counts_conditions_and_repeats(cli):
    assert read(cli, LAYOUT, [" 2 1  15 7 2.5", "(2I1)", "12", "3", "A", "END"]) == {
        "N": 2,
        "K": [1, 7],
        "V": [1.5, 2.5],
        "HOW": "(2I1)",
        "E": [1, 2, 3],
        "rows": [{"T": "A"}, {"T": "END"}],
    }
    assert read(cli, LAYOUT, [" 1 1  15", "HI", "END"])["NOTE"] == "HI"


@pytest.mark.parametrize(
    ("cards", "message"),
    [
        ([" 3"], "card 1, columns 1-2 (N, I2): found 3, expected at most 2"),
        ([" 2 1  15 7 2.5", "(2I)"], "card 2, column 2 (HOW): bad FORMAT"),
        ([" 1 1  15", "HI", "A"], "ends after card 3; expected another card (set 5: A row)"),
    ],
)
def test_faults_in_the_deck_name_the_card(cli, cards, message):
    assert message in read(cli, LAYOUT, cards, status=1)


@pytest.mark.parametrize(
    ("layout", "message"),
    [
        ('set 1 "A" (I2)\n  N count', 'line 2: expected a "description"'),
        ('set 1 "A" (I2)\n  N\n  M "m"', 'line 2: expected a "description"'),
        ('set 1 "A" (Q2)\n  N "n"', "line 1: expected an edit descriptor"),
        ('set 1 "A" (I2) X[M] "x"', "no field named M"),
        ('set 1 "A" (2I2) N "n" N "n"', "used twice"),
        ('set 1 "A" (I2) N "n" X[N / 0] "x"', "cannot be worked out"),
        ('set 1 "A" (I2) N "n" repeat r until N = 0 end', "without reading a card"),
        ('repeat r to end if 1 = 0 set 1 "A" (I2) N "n" end end', "without reading a card"),
        ('set 1 "A" (I2) N "n" repeat r 999999999 times end', "limit"),
        pytest.param(
            "if 1 = 1 " * 5000 + 'set 1 "A" (I2) N "n"' + " end" * 5000, "limit", id="deep"
        ),
    ],
)
def test_faults_in_the_layout_name_its_line(cli, layout, message):
    assert message in read(cli, layout, [" 1", " 2"], status=1)


def test_explain_goes_as_far_as_the_first_fault(cli):
    cards = cards_of("bouteloua.deck")
    cards[2] = cards[2].replace("      81", "      8I", 1)
    result = cli("explain", written(cards), status=1)
    assert "card 2, set 2: The sample columns" in result.stdout
    assert "9-16  F8.0  XMAXT = 1600  the grid's greatest x" in result.stdout
    assert "card 4" not in result.stdout
    assert "card 3, columns 22-24 (JTN, I3): found '8I'" in result.stderr
