"""A deck in any form gives the result of the clean one."""

import csv
from functools import cache
from pathlib import Path

import pytest

import retroplot
from retroplot import Format, RetroplotError, RetroplotWarning
from retroplot.cards.hollerith import HOLES
from retroplot.cards.media import MEDIA, decode_cards, encode_cards
from retroplot.drawing.svg import to_svg
from tests.places import DATA, DECKS, cards_of, written

CARDS = cards_of("seasons.deck")
TEXT = "\n".join(CARDS) + "\n"
JOB = "BONHAM,T10.\nRUN(S)\nLGO.\n~eor\n      PROGRAM ECOMAP\n      X = 1.\n      END\n7/8/9\n"

FORMS = {
    "crlf": TEXT.replace("\n", "\r\n").encode(),
    "cr": TEXT.replace("\n", "\r").encode(),
    "padded": "".join(f"{card:80}\n" for card in CARDS).encode(),
    "no last line end": TEXT[:-1].encode(),
    **{
        encoding: TEXT.encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")
    },
    "ctrl-z": TEXT.encode() + b"\x1a",
    "blank lines": ("\n" + TEXT.replace("\n(", "\n\n \n(") + "\n\n").encode(),
    "lower case": TEXT.lower().encode(),
    "sequence numbers": "".join(f"{c:72}ECO{n:05}\n" for n, c in enumerate(CARDS)).encode(),
    "digits for sequence numbers": "".join(f"{c:72}{n:08}\n" for n, c in enumerate(CARDS)).encode(),
    "a whole job": (JOB + TEXT + "~eoi\n").encode(),
    **{medium: encode_cards(TEXT, medium) for medium in MEDIA[1:]},
}


def result(path):
    job = retroplot.run(path)
    return job.listing, [to_svg(frame) for frame in job.frames]


@cache
def clean_result():
    return result(DECKS / "seasons.deck")


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_clean_result(form):
    Path("form.deck").write_bytes(FORMS[form])
    assert result("form.deck") == clean_result()


@pytest.mark.parametrize("titles_too", [False, True])
def test_026_glyphs_are_mended_with_a_warning(titles_too):
    glyphs = str.maketrans("()+", "%<&" if titles_too else "%<+")
    cards = [card.translate(glyphs) if titles_too or card[0] == "(" else card for card in CARDS]
    with pytest.warns(RetroplotWarning, match="card 24.*026"):
        assert result(written(cards)) == clean_result()


def test_tabs_get_a_warning():
    with pytest.warns(RetroplotWarning, match="tabs"):
        assert Format("(2I8)").read_table(written(["\t      12"])).tolist() == [(0, 12)]


def test_windows_1252():
    assert decode_cards("HÖHE – 5°\r\n".encode("cp1252"), "") == ["HÖHE – 5°"]


def test_a_letter_and_its_accent_take_one_column():
    assert decode_cards("E\u0301 1\n".encode(), "") == ["É 1"]


def test_the_holes_are_those_of_the_029():
    rows = list(csv.DictReader((DATA / "hollerith.csv").read_text("utf-8").splitlines()))
    assert {
        row["cp037"].replace("SPACE", " "): int(row["column_octal"], 8) for row in rows
    }.items() <= HOLES.items()


@pytest.mark.parametrize(
    ("medium", "start"),
    [
        ("binary", "0090 0010"),
        ("cbn", "e440 0440"),
        ("h80", "483830 82a380 900100"),
        ("ebcdic", "c1f1"),
    ],
)
def test_the_bytes_of_a_card(medium, start):
    assert encode_cards("A1\n", medium).startswith(bytes.fromhex(start))


@pytest.mark.parametrize("medium", MEDIA[3:])
def test_every_glyph_and_a_blank_card_survive_punching(medium):
    cards = ["", "".join(HOLES)[:80], "".join(HOLES)[80:]]
    decoded = decode_cards(encode_cards("\n".join(cards) + "\n", medium), "")
    assert decoded == [card.ljust(80) for card in cards]


def test_an_end_of_record_card_in_binary_cuts_a_job():
    control, data = encode_cards("JOB.\n", "binary"), encode_cards(" 7\n", "binary")
    Path("job").write_bytes(control + b"\x70" + bytes(159) + data)
    assert Format("(I2)").read_table("job").tolist() == [(7,)]


def test_sections_that_are_passed_over_are_mentioned():
    name = written([" 1", "~eor", " 2"])
    with pytest.warns(RetroplotWarning, match="--section"):
        assert Format("(I2)").read_table(name).tolist() == [(2,)]
    assert Format("(I2)").read_table(name, section=1).tolist() == [(1,)]


@pytest.mark.parametrize(("text", "fault"), [("é\n", "column 1"), ("A" * 81 + "\n", "81 columns")])
def test_what_a_card_cannot_hold_is_refused(text, fault):
    with pytest.raises(RetroplotError, match=fault):
        encode_cards(text, "h80")
