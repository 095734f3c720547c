import numpy as np
import pytest

from retroplot import Microfilm, Raster, RetroplotError, RetroplotWarning
from retroplot.devices.beam import BRIGHT, DIM
from tests.ink import addresses, box_of, lines, words


@pytest.fixture
def film():
    film = Microfilm()
    film.set(Raster(100), Raster(900), Raster(200), Raster(600), 0, 8, 0, 4)
    return film


def drawn(film, pen=None):
    return [addresses(line).tolist() for line in lines(film.frames[-1], pen)]


@pytest.mark.parametrize(
    ("kind", "end"), [(1, [182, 918]), (2, [182, 550]), (3, [550, 918]), (4, [550, 550])]
)
def test_the_four_scalings(film, kind, end):
    film.set(Raster(100), Raster(1000), Raster(100), Raster(1000), 1, 100, 100, 1, kind)
    film.line(1, 100, 10, 10)
    assert drawn(film) == [[[100, 100], end]]


def test_ints_are_user_units_and_raster_is_chosen_for_each_coordinate(film):
    film.line(1, 1.0, Raster(5), 2)
    assert drawn(film) == [[[200, 300], [5, 400]]]


def test_each_coordinate_is_held_to_the_frame_on_its_own():
    film = Microfilm()
    film.line(0, 1, 5, 0.5)
    assert drawn(film) == [[[1, 1024], [1024, 513]]]


@pytest.mark.parametrize(
    "arguments",
    [
        (0, 1, 0, 1, 2, 2, 0, 1, 1),
        (0, 1.1, 0, 1, 0, 1, 0, 1, 1),
        (0, 1, 0, 1, 0, 1, 0, 1, 2),
        (0, 1, 0, 1, 0, 1, 0, 1, 5),
    ],
)
def test_a_bad_set_is_refused(film, arguments):
    with pytest.raises(RetroplotError, match="SET"):
        film.set(*arguments)


def test_curves_of_none_one_and_many_points(film):
    film.curve([], [])
    film.curve([1], [1])
    film.curve([0, 1, 2, 9], [0, 2, 0, 9], 3)
    film.vector(2, 1)
    assert drawn(film) == [
        [[200, 300], [200.5, 300]],
        [[100, 200], [200, 400], [300, 200], [300, 300]],
    ]


def test_dashes_run_on_round_corners_and_frame_resets_them(film):
    film.dashln(0o1740)
    film.curve(Raster([10, 20, 20]), Raster([10, 10, 45]))
    assert drawn(film) == [[[10, 10], [20, 10], [20, 15]], [[20, 30], [20, 45]]]
    film.option(0, 0, 0, 0)
    film.frame()
    film.line(0, 0, 8, 0)
    assert drawn(film, BRIGHT) == [[[100, 200], [900, 200]]]


@pytest.mark.parametrize(("size", "pitch"), [(-1, 8), (0, 8), (1, 12), (2, 16), (3, 24)])
def test_text_is_anchored_on_its_first_character_at_a_fixed_pitch(film, size, pitch):
    film.pwrt(Raster(300), Raster(300), "HHHHX", 4, size)
    film.pwrt(Raster(300), Raster(300), "NN", size=size, turn=1)
    frame = film.frame()
    assert np.mean(box_of(frame, "HHHH"), axis=0) == pytest.approx((300 + 1.5 * pitch, 300))
    assert np.mean(box_of(frame, "NN"), axis=0) == pytest.approx((300, 300 + pitch / 2))


def test_dollar_c_begins_a_new_line(film):
    film.pwrt(Raster(300), Raster(300), "H$CN")
    assert np.mean(box_of(film.frame(), "N"), axis=0) == pytest.approx((300, 284))


def test_psym_may_draw_its_way_there(film):
    film.psym(0, 0, "A")
    film.psym(1, 1, "B", pen=2)
    assert (drawn(film), words(film.frames[0])) == ([[[100, 200], [200, 300]]], ["A", "B"])


def test_perim_ticks_inwards_without_numbers(film):
    film.perim(2, 2, 0, 1)
    assert [[500, 200], [500, 212]] in drawn(film, BRIGHT)
    assert sorted(drawn(film, DIM)) == [
        [[x, y], [x, y + d]] for x in (300, 700) for y, d in ((200, 8), (600, -8))
    ]
    assert words(film.frames[0]) == []


def test_numbers_their_formats_and_their_places(film):
    film.periml(1, 1, 1, 1)
    assert words(film.frame()) == ["0.", ".800E+01", "0.", ".400E+01"]
    film.grdfmt("(I2)", "(F4.1)")
    film.frame()
    film.periml(2, 1, 1, 1)
    frame = film.frame()
    assert words(frame) == ["0", "4", "8", "0.0", "4.0"]
    assert np.mean(box_of(frame, "8"), axis=0) == pytest.approx((900, 180))
    film.labmod("(I2)", "(F4.1)", 2, 4, dx=1, dy=50)
    film.periml(2, 1, 1, 1)
    frame = film.frame()
    assert np.mean(box_of(frame, "8"), axis=0) == pytest.approx((900, 150))
    assert box_of(frame, "4.0")[0][0] > 900


def test_numbers_are_thinned_before_they_overlap(film):
    film.grdfmt("(F6.3)", "(I1)")
    film.periml(80, 1, 1, 1)
    assert words(film.frame())[:3] == ["0.000", ".500", "1.000"]


def test_halfax_flags_and_log_ticks(film):
    film.set(0.1, 0.9, 0.1, 0.9, 1, 100, 0, 1, 3)
    film.grdfmt("(I3)", "(I3)")
    film.halfax(1, 9, 1, 1, 1, 0, 1, -1)
    assert (words(film.frames[0]), len(drawn(film, DIM)), len(drawn(film, BRIGHT))) == (
        ["1", "10", "100"],
        16,
        4,
    )


def test_grid_draws_whole_lines(film):
    film.grid(2, 1, 1, 2)
    assert [[500, 200], [500, 600]] in drawn(film, BRIGHT)
    assert drawn(film, DIM) == [[[100, 400], [900, 400]]]


@pytest.mark.parametrize(
    ("fmt", "number"),
    [("(F4.1,3H IN)", "2.5 IN"), ("('TIME',F4.1)", "TIME 2.5"), ("(i2,*.I*)", "2.I")],
)
def test_only_an_i_field_rounds_a_number(film, fmt, number):
    film.set(0.2, 0.9, 0.2, 0.9, 0, 10, 0, 1)
    film.grdfmt(fmt, "(I1)")
    film.periml(4, 1, 1, 1)
    assert words(film.frame())[1] == number


@pytest.mark.parametrize("width", [1, 5, 6])
def test_a_width_that_would_falsify_a_number_gets_a_warning(film, width):
    film.set(0.2, 0.9, 0.2, 0.9, 0, 501, 0, 1)
    film.labmod("(F8.1)", "(I1)", width, 1)
    with pytest.warns(RetroplotWarning, match=f"width of {width} would cut"):
        film.periml(2, 1, 1, 1)
    assert words(film.frame())[:3] == ["0.0", "250.5", "501.0"]


def test_a_width_may_cut_off_a_decimal_point(film):
    film.labmod("(F3.0)", "(F4.1)", 2, 2)
    film.periml(1, 1, 1, 1)
    assert words(film.frame()) == ["0", "8", "0", "4"]


@pytest.mark.parametrize(
    ("limits", "minors", "numbers"),
    [
        ((20, 90), 9, range(20, 91, 10)),
        ((90, 20), 9, range(20, 91, 10)),
        ((20, 90), 11, (20, 90)),
        ((21, 29), 9, (21, 29)),
        ((20, 9000), 9, (100, 1000)),
    ],
)
def test_a_log_axis_always_has_numbers(film, limits, minors, numbers):
    film.set(0.1, 0.9, 0.1, 0.9, *limits, 0, 1, 3)
    film.grdfmt("(I4)", "(I1)")
    film.halfax(1, minors, 1, 1, limits[0], 0, 1, -1)
    assert words(film.frame()) == list(map(str, numbers))


def test_an_offset_of_1_puts_halfax_numbers_just_beyond_its_axes(film):
    film.labmod("(I1)", "(I1)", 1, 1, dx=1, dy=1)
    film.halfax(1, 1, 1, 1, 2, 1)
    frame = film.frame()
    assert np.mean(box_of(frame, "8"), axis=0) == pytest.approx((900, 320))
    assert np.mean(box_of(frame, "4"), axis=0) == pytest.approx((320, 600), abs=1)


def test_a_size_above_3_is_the_pitch_of_symbols_and_numbers(film):
    film.psym(4, 2, "H", 40)
    film.labmod("(I1)", "(I1)", 1, 1, 60, 6)
    film.periml(1, 1, 1, 1)
    frame = film.frame()
    heights = [np.ptp(box_of(frame, text), axis=0)[1] for text in "H84"]
    assert heights == pytest.approx([40, 60, 6])
    assert box_of(frame, "8")[1][1] < 195


def test_pwrt_stops_at_size_3_and_says_so(film):
    with pytest.warns(RetroplotWarning, match="40 was taken as 3; PWRIT"):
        film.pwrt(4, 2, "H", size=40)
    assert np.ptp(box_of(film.frame(), "H"), axis=0)[1] == pytest.approx(24)
