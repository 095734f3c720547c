"""A deck in any form gives the result of the clean one."""

import csv
from functools import cache
from pathlib import Path

import pytest

import retroplot
from retroplot import Format, RetroplotError, RetroplotWarning
from retroplot.cards.media.forms import MEDIA, decode_cards, encode_cards
from retroplot.cards.media.hollerith import HOLES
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
        assert Format("(2I8)").read_table(written(["\t      12"]), missing="blank").tolist() == [
            (None, 12)
        ]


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
    assert Format("(I2)").read_table("job", section=2).tolist() == [(7,)]


def test_sections_that_are_passed_over_are_mentioned():
    name = written([" 1", "~eor", " 2"])
    with pytest.warns(RetroplotWarning, match="`section`"):
        assert Format("(I2)").read_table(name).tolist() == [(2,)]
    assert Format("(I2)").read_table(name, section=1).tolist() == [(1,)]


@pytest.mark.parametrize(("text", "fault"), [("é\n", "column 1"), ("A" * 81 + "\n", "81 columns")])
def test_what_a_card_cannot_hold_is_refused(text, fault):
    with pytest.raises(RetroplotError, match=fault):
        encode_cards(text, "h80")


PAIRS = "  1.5  2.5\n  3.0  4.0\n"
ROWS = [(1.5, 2.5), (3.0, 4.0)]
TAPE_MARK = b"\x8f"


def pairs(data, **options):
    Path("pairs").write_bytes(data)
    return Format("(2F5.1)").read_table("pairs", **options).tolist()


def raw(card):
    return "~raw" + "".join(f"{HOLES[glyph]:04o}" for glyph in card) + "\n"


@pytest.mark.parametrize(("byte", "card", "column"), [(4, 1, 3), (164, 2, 3), (319, 2, 80)])
def test_bad_parity_names_its_card_and_column(byte, card, column):
    data = bytearray(encode_cards(PAIRS, "cbn"))
    data[byte] ^= 1
    with pytest.raises(RetroplotError, match=f"pairs, card {card}, column {column}: .*parity"):
        pairs(data)


def test_a_cbn_card_that_lacks_its_mark_is_refused():
    data = bytearray(encode_cards(PAIRS, "cbn"))
    data[160] &= 0x7F
    with pytest.raises(RetroplotError, match=r"card 1: .*top bit"):
        pairs(data)


@pytest.mark.parametrize(
    "data",
    [
        f"{PAIRS}~\n".encode(),
        f"{PAIRS}{'~':10}\n".encode(),
        f"JOB.\n~EOR 17\n{PAIRS}~eoi\n".encode(),
        "".join(raw(card.ljust(80)) for card in PAIRS.splitlines()).encode(),
        f"JOB.\n~RAW0007\n{raw('  1.5  2.5')}  3.0  4.0\n".encode(),
        encode_cards(PAIRS, "cbn") + TAPE_MARK,
        TAPE_MARK + encode_cards(PAIRS, "cbn") + 2 * TAPE_MARK,
        encode_cards("JOB.\n", "cbn") + TAPE_MARK + encode_cards(PAIRS, "cbn"),
        encode_cards(f"JOB.\n\x1a\n{PAIRS}\x1a\n", "ebcdic"),
    ],
    ids=range(9),
)
@pytest.mark.filterwarnings("ignore:.*only the last is read")
def test_simh_marks(data):
    assert pairs(data) == ROWS


@pytest.mark.parametrize("digits", ["00000080", "000000"])
def test_a_bad_raw_card_names_its_column(digits):
    with pytest.raises(RetroplotError, match=r"card 3, column 2: .*octal"):
        pairs(f"{PAIRS}~raw{digits}\n".encode())


@pytest.mark.parametrize("lost", [1, 20, 79])
@pytest.mark.parametrize("medium", MEDIA[1:])
def test_a_deck_that_is_cut_short_is_refused(medium, lost):
    with pytest.raises(RetroplotError, match=r"pairs, card 2: .*cut short"):
        pairs(encode_cards(PAIRS, medium)[:-lost])


@pytest.mark.parametrize("medium", MEDIA[3:])
def test_holes_may_be_cut_short_within_the_first_card(medium):
    with pytest.raises(RetroplotError, match=r"card 1: .*cut short"):
        pairs(encode_cards(PAIRS, medium)[:80])


@pytest.mark.filterwarnings("ignore:.*looks like records of")
def test_one_long_line_is_still_a_line():
    algol = "graphstep(1, 0); " * 12
    assert decode_cards(algol.encode(), "") == [algol]
    with pytest.warns(RetroplotWarning, match="cut short within card 2"):
        assert pairs(b"  1.5  2.5" * 9) == ROWS[:1]


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-16-be", "utf-16-le"])
def test_utf_16_of_any_length_is_text(encoding, mark):
    for width in range(1, 170):
        for cards in (["0".ljust(width)] * 2, ["É1.5".ljust(width), "2"]):
            text = mark + "".join(f"{card}\n" for card in cards)
            assert decode_cards(text.encode(encoding), "") == cards
    assert decode_cards(f"{mark}{'1.5':80}".encode(encoding), "") == ["1.5".ljust(80)]


@pytest.mark.parametrize("medium", MEDIA[1:])
@pytest.mark.parametrize(
    "cards",
    [[], [""], ["0" * 80], ["JK"], ["3", "", "5"], ["A", "~eor", "B"], ["small, (odd) " * 6]],
    ids=range(7),
)
def test_awkward_decks_come_back_from_every_medium(medium, cards):
    decoded = decode_cards(encode_cards("".join(f"{card}\n" for card in cards), medium), "")
    assert [card.rstrip() for card in decoded] == [card.rstrip() for card in cards]
