from pathlib import Path

import pytest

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


@pytest.mark.parametrize(
    ("row", "fault"),
    [("1000,A", "does not fit I3"), ("1,ABC", "does not fit A2"), ("1.5,A", "whole number")],
)
def test_a_misfit_stops_punch_and_names_its_row(cli, row, fault):
    result = cli(
        "punch", written(["n,t", "1,A", row]), "--format", "(I3,A2)", "-o", "out", status=1
    )
    assert "row 2 of the data (line 3)" in result.stderr
    assert fault in result.stderr
    assert not Path("out").exists()


@pytest.mark.parametrize("row", ["1,2", "1,2,3,4"])
def test_punch_needs_a_column_for_each_field(cli, row):
    result = cli("punch", written([row]), "--format", "(3I2)", status=1)
    assert "columns, expected 3" in result.stderr


def test_a_column_that_would_punch_as_zeros_is_doubted(cli):
    assert (
        "too small for F8.2" in cli("punch", written(["1e-5", "2e-5"]), "--format", "(F8.2)").stderr
    )


def test_punch_takes_a_table_without_a_header_and_mentions_empty_cells(cli):
    result = cli("punch", written(["1;2,5", "3;"]), "--format", "(I2,F5.1)")
    assert (result.stdout, "1 empty cell" in result.stderr) == (" 1  2.5\n 3     \n", True)
