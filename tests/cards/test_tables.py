"""The array paths must give the plain path's bits, and never misread in silence."""

import random
from pathlib import Path

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from retroplot import Format, RetroplotError, RetroplotWarning
from tests.places import written

dialects = st.sampled_from(["f77", "cdc"])


@pytest.mark.filterwarnings("ignore::retroplot.RetroplotWarning")
@pytest.mark.parametrize("dialect", ["f77", "cdc"])
@pytest.mark.parametrize("field", ["F7.2", "2PE7.1", "BZ,G7.0", "I7", "Z7", "F24.3", "I24"])
def test_reading_any_characters_agrees_with_the_plain_path(field, dialect):
    chance, fmt = random.Random(field), Format(f"({field},A1)", dialect)
    width = 24 if "24" in field else 7
    sound, expected, faulty = [], [], []
    for _ in range(3000):
        text = "".join(
            chance.choices("0123456789" * (width // 6) + "   ..+-EDe", k=chance.randint(0, width))
        )
        card = chance.choice([text.ljust, text.rjust])(width) + "|"
        try:
            expected.append(fmt.read([card])[0])
            sound.append(card)
        except RetroplotError:
            faulty.append(card)
    assert fmt.read_table(written(sound))["f1"].tobytes() == np.array(expected).tobytes()
    for card in faulty[:60]:
        with pytest.raises(RetroplotError, match="card 2, columns 1-"):
            fmt.read_table(written([sound[0], card]))


@pytest.mark.filterwarnings("ignore::retroplot.RetroplotWarning")
@given(
    st.lists(
        st.floats() | st.floats(-1e4, 1e4).map(lambda x: round(x, 3)), min_size=1, max_size=40
    ),
    st.sampled_from(
        ["F8.2", "F4.3", "F3.0", "SP,F9.1", "2PF12.2", "E16.9", "1PD11.3", "E9.4", "G12.4"]
    ),
    dialects,
)
@example([0.0, -0.0, 2.675, 0.125, 9.995, 999.9999999999, 1e22, 1e-5, -0.001, 1e99], "E16.9", "f77")
@example([0.0, -0.0, 2.675, 0.125, 9.995, 99999.996, -0.001, -0.5], "F8.2", "cdc")
def test_writing_agrees_with_the_plain_path(values, field, dialect):
    fmt = Format(f"('>',{field},T30,I4,TL2,'<')", dialect)
    whole = np.arange(len(values)) * 37 - 1100
    fmt.write_table("out", {"real": values, "whole": whole})
    plain = [fmt.write(row)[0] for row in zip(values, whole, strict=True)]
    assert Path("out").read_text().splitlines() == plain


@pytest.mark.parametrize("field", ["F8.2", "E16.9", "1PE12.4", "F14.9"])
def test_many_random_numbers_go_both_ways_exactly(field):
    chance, fmt = np.random.default_rng(0), Format(f"(2({field}))")
    values = chance.normal(size=(4000, 2)) * 10.0 ** chance.integers(
        -40, 3 if "F" in field else 40, (4000, 2)
    )
    fmt.write_table("out", values)
    cards = fmt.write(values.ravel())
    assert Path("out").read_text().splitlines() == cards
    assert np.ravel(fmt.read_table("out").tolist()).tolist() == fmt.read(cards, values.size)


def test_rows_of_several_cards_and_all_kinds():
    fmt, rows = (
        Format("(I19,1X,A5/L1,T100,F6.1)"),
        [(2**62 + 1, "Köln ", True, 1.5), (-3, "=A   ", False, 0.0)],
    )
    fmt.write_table("out", rows)
    table = fmt.read_table("out", names=["n", "town", "ok", "z"])
    assert (table.tolist(), table.dtype.names) == (rows, ("n", "town", "ok", "z"))
    with pytest.raises(RetroplotError, match="2 cards for row 2"):
        fmt.read_table(written(Path("out").read_text("utf-8").splitlines()[:3]))


def test_a_value_that_does_not_fit_is_never_lost_in_silence():
    with pytest.warns(RetroplotWarning, match="row 2, columns 1-3"):
        Format("(I3)").write_table("out", [1, 1000])
    with pytest.raises(RetroplotError, match="row 2"):
        Format("(I3)").write_table("out", [1, 1000], strict=True)
    assert Path("out").read_text() == "  1\n***\n"


@pytest.mark.parametrize(
    ("specification", "card", "doubt"),
    [
        ("(2F8.2)", "     12.34      ", "straddles"),
        ("(2I4)", "  1234", "straddles"),
        ("(F6.2)", "  123.45", "straddles"),
        ("(3X,F4.1)", "  -12.5", "straddles"),
        ("(I2,1X,I2)", "12,345", "straddles"),
        ("(3F8.0)", "1 2 3", "two numbers"),
    ],
)
def test_a_doubtful_number_is_warned_of(specification, card, doubt):
    with pytest.warns(RetroplotWarning, match=f"card 1.*{doubt}"):
        Format(specification).read_table(written([card]), missing="blank")


@pytest.mark.parametrize(
    ("specification", "card", "row"),
    [
        ("(3I3)", "123456789", (123, 456, 789)),
        ("(2F5.2)", " 1.25-3.50", (1.25, -3.5)),
        ("(2F6.0)", "12.5001.5   ", (12.5, 1.5)),
        ("(I4,2X,I2)", "19710412", (1971, 12)),
        ("(T65,F8.1)", " " * 68 + "12.500000010", (12.5,)),
    ],
)
def test_fields_that_merely_touch_raise_no_doubt(specification, card, row):
    assert Format(specification).read_table(written([card])).tolist() == [row]


@pytest.mark.parametrize(
    "text", [" 1 2\n 3 4\n", " 1 2\r\n 3 4", " 1 2\r 3 4\r", " 1 2 \n 3 4\n", " 1 2\n 3 4\n\x1a"]
)
def test_even_and_uneven_files_read_alike(text):
    Path("cards").write_bytes(text.encode())
    assert Format("(2I2)").read_table("cards").tolist() == [(1, 2), (3, 4)]


def test_an_absurdly_wide_row_is_refused():
    with pytest.raises(RetroplotError, match="limit"):
        Format("(999999F1.0)").read_table(written(["1"]))


def test_commas_are_refused():
    with pytest.raises(RetroplotError, match="no commas"):
        Format("(3F8.0)").read_table(written(["1,2,3"]))


def test_blanks_as_zeros_are_shown_both_ways():
    with pytest.warns(RetroplotWarning, match=r"as 12000 .* as 12 .*blanks='null'"):
        assert Format("(I5)", "cdc").read_table(written(["12"])).tolist() == [(12000,)]


def test_blank_cards_count_within_a_table_but_not_after_it():
    with pytest.warns(RetroplotWarning, match="card 2: 1 blank card"):
        assert Format("(I1)").read_table(written(["1", "", "2", "", " "]))["f1"].tolist() == [
            1,
            0,
            2,
        ]
