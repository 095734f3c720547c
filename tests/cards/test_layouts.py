import json
from io import StringIO

import pytest

from retroplot.cards.layouts.layout import Layout
from retroplot.errors import RetroplotError, RetroplotWarning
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


def values(layout, cards, **choices):
    return Layout(StringIO(layout)).read(StringIO("\n".join(cards)), **choices)


def table(layout, cards, **choices):
    rows = Layout(StringIO(layout)).read_table(StringIO("\n".join(cards)), **choices)
    return [rows.dtype.names, *rows.tolist()]


KINDS = """
repeat records to end
    look 1 "Kind" (A1) KIND "kind"
    if KIND = "P" set 2 "Peg" (1X,I2) N "number"
    else if KIND = "T" set 3 "Tree" (1X,I2,A3) N "number" SORT "species"
    else skip end end
end
"""
CASTS = """
repeat casts to end
    set 1 "Cast" (1X,A1,2I1) ID "name" AT[2] "place"
    repeat levels while card(1, 1) != "#"  set 2 "Level" (I2,F4.1) ID "number" T "degrees" end
end
"""
LISTS = 'set 1 "Lists" (9I1) N "n" A[N + 1] "a" B[N] "b" C[N] "c"'


def test_a_look_leaves_its_card_and_skipped_cards_give_no_rows():
    cards = ["note", "P 1", "T 2OAK", "P 3", "note"]
    assert table(KINDS, cards) == [
        ("KIND", "N", "SORT"),
        ("P", 1, None),
        ("T", 2, "OAK"),
        ("P", 3, None),
    ]
    assert [record["N"] for record in values(KINDS, cards)["records"]] == [1, 2, 3]
    assert table(KINDS, ["note"]) == [("KIND", "N", "SORT")]


def test_a_header_of_unknown_length_is_skipped():
    layout = 'repeat head while card(2, 5) != "END" skip end skip 1 + 1 set 1 "A" (I1) N "n"'
    assert values(layout, ["a", "", "b", "  END", "c", "7"]) == {"head": [], "N": 7}
    with pytest.raises(RetroplotError, match="ends after card 2; expected another card to skip"):
        values(layout, ["a", "b"])


@pytest.mark.parametrize("word", ["look", "skip", "while", "card"])
def test_the_newer_words_are_still_names(word):
    layout = """
    set 1 "A" (2I1) N "n" W # a comment
        "w" expect > 0
    repeat a W times set 2 "B" (3I1) M "m" expect < W W[2] "w" end
    repeat b W - 1 times set 3 "C" (2I1) each N K "k" W "w" end end
    repeat c N times repeat W until W = N set 4 "D" (I1) L "l" end end
    """
    assert values(layout.replace("W", word), ["12", "134", "056", "78", "9"]) == {
        "N": 1,
        word: 2,
        "a": [{"M": 1, word: [3, 4]}, {"M": 0, word: [5, 6]}],
        "b": [{"K": [7], word: [8]}],
        "c": [{word: [{"L": 9}]}],
    }


def test_headers_are_repeated_on_their_rows_and_kept_without_any():
    assert table(CASTS, ["#A12", " 1 1.5", " 2 ---", "#B34"], missing="T=---") == [
        ("ID", "AT_1", "AT_2", "levels.ID", "T"),
        ("A", 1, 2, 1, 1.5),
        ("A", 1, 2, 2, None),
        ("B", 3, 4, None, None),
    ]


def test_lists_of_one_count_run_side_by_side():
    assert table(LISTS, ["21234567"], table="C") == [("N", "B", "C"), (2, 4, 6), (2, 5, 7)]
    with pytest.raises(RetroplotError, match="choose one with `table`: A, B"):
        table(LISTS, ["21234567"])
    with pytest.raises(RetroplotError, match="named 'D'; choose from A, B, C"):
        table(LISTS, ["21234567"], table="D")


def test_what_a_table_leaves_out_is_named():
    layout = LISTS + ' repeat r to end set 2 "Row" (3I1) M "m" X[M] "x" end'
    with pytest.warns(RetroplotWarning, match="leaves out A, B, C"):
        rows = table(layout, ["11234", "15", "267"])
    assert rows == [("N", "M", "X_1", "X_2"), (1, 1, 5, None), (1, 2, 6, 7)]


def test_missing_marks_are_texts_or_values_and_escape_limits():
    layout = 'set 1 "A" (4F5.1) X[4] "x" expect >= 0'
    marks = {"X": ["blank", -99]}
    assert values(layout, ["  -99-99.0       1.5"], missing=marks) == {"X": [None] * 3 + [1.5]}
    with pytest.warns(RetroplotWarning, match="3 fields in all"):
        assert table(layout, ["  1.5"]) == [("X",), (1.5,), (0,), (0,), (0,)]
    with pytest.raises(RetroplotError, match="names the field 'Y'"):
        values(layout, ["  1.5"], missing="Y=0")


@pytest.mark.parametrize(
    ("layout", "message"),
    [
        (
            'repeat r to end look 1 "A" (I2) N "n" if N = 9 set 2 "B" (I2) M "m" end end',
            "else skip",
        ),
        ('if card(1, 2) = 1 set 1 "A" (I2) N "n" end', "gives text"),
        ('if card(0, 2) = "1" set 1 "A" (I2) N "n" end', "counting from 1"),
    ],
)
def test_slips_in_looking_ahead_are_explained(cli, layout, message):
    assert message in read(cli, layout, [" 1", " 2"], status=1)


def test_explain_by_a_format_goes_as_far_as_the_first_fault(cli):
    deck = written(["title", " 1 2.5", " 2 ---", " 3 1X5", " 4 4.5"])
    choices = ["--format", "(I2,F4.1)", "--names", "n,depth", "--skip", "1", "--missing=---"]
    result = cli("explain", deck, *choices, status=1)
    assert "card 2, row 1" in result.stdout
    assert "3-6  F4.1  depth = 2.5" in result.stdout
    assert "depth = missing" in result.stdout
    assert "card 5" not in result.stdout
    assert "card 4, columns 3-6 (depth, F4.1): found '1X5'" in result.stderr


def test_explain_by_a_column_table_gives_its_meanings(cli):
    fields = written(["1- 2 I2 --- n Number", "4- 7 F4.1 m depth Depth of water"], "own.fields")
    result = cli("explain", written([" 1  2.5"]), "--fields", fields)
    assert "4-7  F4.1  depth = 2.5" in result.stdout
    assert "Depth of water" in result.stdout


def test_a_last_bare_a_takes_the_rest_of_its_card():
    layout = 'set 1 "A" (I2,A) N "n" NOTE "words"'
    assert values(layout, [" 1two words"]) == {"N": 1, "NOTE": "two words"}
