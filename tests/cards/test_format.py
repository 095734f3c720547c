import json
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from retroplot import Format, RetroplotError, RetroplotWarning
from retroplot.cards.media.printer import LinePrinter
from tests.places import DATA

CASES = [json.loads(line) for line in (DATA / "format-cases.jsonl").read_text().splitlines()]


def outcome(case):
    try:
        fmt = Format(case["format"])
        if case["op"] == "write":
            return fmt.write(case["values"])
        return fmt.read(case["records"], case["count"])
    except RetroplotError:
        return "error"


@pytest.mark.parametrize("tag", sorted({case["tag"] for case in CASES}))
def test_the_corpus_that_gfortran_judged(tag):
    for case in (case for case in CASES if case["tag"] == tag):
        wanted = "values" if case["op"] == "read" else "records"
        assert outcome(case) == ("error" if case.get("error") else case[wanted]), case


@pytest.mark.parametrize(
    ("specification", "values", "record"),
    [
        ("(2E13.5)", [1, -1], "   .10000E+01  -.10000E+01"),
        ("(E11.5,1H|)", [0], "0.         |"),
        ("(3F6.2)", [0.5, 0, -0.0], "   .50  0.00 -0.00"),
        ("(*A,B*5X*C*I2,12H X*X INVERSE)", [7], "A,B     C 7 X*X INVERSE"),
        ("(R3,R6)", ["ABCDE", "AB"], "CDE    AB"),
        ("(F4.2)", [100], "****"),
    ],
)
def test_cdc_writing(specification, values, record):
    assert Format(specification, "cdc").write(values) == [record]


def test_cdc_reads_blanks_as_zeros_and_a_blank_field_as_minus_zero():
    whole, real, blank = Format("(I5,2F4.1)", "cdc").read(["1 2  5"], 3)
    assert (whole, real, blank, math.copysign(1, blank)) == (10200, 500.0, 0, -1)
    assert Format("(I5)", "cdc", blanks="null").read("1 2") == [12]


@pytest.mark.parametrize(
    ("specification", "column", "advice"),
    [
        ("I5", 1, "begins with a parenthesis"),
        ("(I5, F8)", 6, "width and decimals"),
        ("(I5,Y3)", 5, "expected an edit descriptor"),
        ("(2(I5)", 7, "closing parenthesis"),
        ("('AB'I5)", 6, "comma is missing"),
        ("(I5,'AB)", 5, "no closing"),
        ("(9HAB)", 2, "must count"),
        ("(0I5)", 2, "repeat count"),
        ("(I0)", 2, "width"),
        ("(*A*)", 2, "cdc"),
        ("(999999(999999F1.0))", 2, "limit"),
        ("(F99999999999999999999999.0)", 2, "limit"),
        pytest.param("(" * 10_000 + "I1" + ")" * 10_000, 51, "limit", id="10000 groups"),
    ],
)
def test_a_bad_format_has_a_caret_under_its_fault(specification, column, advice):
    with pytest.raises(RetroplotError, match=advice) as caught:
        Format(specification)
    assert str(caught.value).splitlines()[-1] == " " * (3 + column) + "^"


@pytest.mark.parametrize("text", ["1_0", "inf", "nan", "\uff11\uff12", "1,5", "-", "1E", "1E999"])
def test_a_bad_field_is_named(text):
    with pytest.raises(RetroplotError, match=r"card 2, columns 3-8 \(F6\.1\)"):
        Format("(I2,F6.1)").read([" 1   1.5", f" 2{text:>6}"], 4)


def test_a_record_that_grows_without_bound_is_refused():
    with pytest.raises(RetroplotError, match="limit"):
        Format("(9999(9999X),I1)").write([1])


@pytest.mark.parametrize(("field", "value"), [("I3", 1.5), ("F4.1", "A"), ("A2", 1), ("L1", 1)])
def test_a_value_of_the_wrong_kind_is_refused(field, value):
    with pytest.raises(RetroplotError, match="value 1"):
        Format(f"({field})").write([value])


def test_overpunched_signs_are_an_option():
    assert Format("(I3,F4.1,I3)", overpunch=True).read("12J 12{J21") == [-121, 12.0, -121]
    with pytest.raises(RetroplotError, match="--overpunch"):
        Format("(I3)").read("12J")


def test_a_typed_format_in_026_glyphs():
    with pytest.warns(RetroplotWarning, match="026"):
        assert Format("%2F3.1<").read(" 12 34") == [1.2, 3.4]


@given(st.floats(allow_nan=False, allow_infinity=False), st.sampled_from(["f77", "cdc"]))
def test_seventeen_digits_bring_any_real_back(value, dialect):
    for specification in ("(E26.17)", "(1PD26.16)", "(G26.17E3)"):
        fmt = Format(specification, dialect, blanks="null")
        assert fmt.read(fmt.write([value])) == [value]


@given(
    st.lists(
        st.tuples(
            st.integers(0, 2**63 - 1), st.booleans(), st.text("AB ,'", min_size=3, max_size=3)
        ),
        min_size=1,
    )
)
def test_other_fields_come_back_through_reversion(rows):
    values = [value for n, truth, text in rows for value in (-n, n, n, truth, text)]
    fmt = Format("(I20,O22/Z16,L2,A3)")
    assert fmt.read(fmt.write(values), len(values)) == values


def test_carriage_control():
    printer = LinePrinter()
    printer.print(["1A", " B", "0C", "-D", "+ E", "", "?F", "1G"])
    assert printer.text == "A\nB\n\nC\n\n\nDE\n\nF\n\fG\n"
