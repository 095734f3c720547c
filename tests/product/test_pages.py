"""Both pages, driven in headless Chromium."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from retroplot.cards.media.hollerith import HOLES
from tests.places import written
from tests.programs.surveys import bouteloua

ATTACK = "<script>alert(1)</script>"
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
]
DARK_PIXELS = """() => {
    const canvas = document.querySelector("canvas.ink");
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((red, i) => i % 4 == 0 && red < 170 && data[i + 3] > 0).length;
}"""


@pytest.fixture(scope="module")
def browser(judge):
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=judge("chromium"), args=QUIET)


@pytest.fixture
def visit(browser):
    """Open a page. Any console error, dialog or further request fails the test."""
    page, troubles = browser.new_page(), []
    page.on("console", lambda message: message.type == "error" and troubles.append(message.text))
    page.on("pageerror", troubles.append)
    page.on("dialog", lambda dialog: (troubles.append(dialog.message), dialog.dismiss()))
    page.on(
        "request", lambda request: request.is_navigation_request() or troubles.append(request.url)
    )

    def open_page(path):
        page.goto(Path(path).absolute().as_uri())
        return page

    yield open_page
    page.close()
    assert troubles == []


def ink(page):
    page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
    return page.evaluate(DARK_PIXELS)


def test_frames_appear_and_the_replay_advances(cli, visit):
    cli("demo", "-o", "out")
    page = visit("out/index.html")
    page.get_by_role("button", name="Frame 1").click()
    expect(page.locator("#frames h3")).to_contain_text("Frame 1")
    page.get_by_role("button", name="Frame 2").click()
    whole = ink(page)
    page.get_by_label("Place in the replay").fill("0")
    assert ink(page) == 0 < whole
    page.get_by_role("button", name="Play").click()
    expect(page.locator("[name=clock]")).not_to_contain_text("0:00:0")
    page.get_by_role("button", name="Pause").click()
    part = ink(page)
    assert 0 < part < whole
    page.get_by_label("Show pen-up moves").check()
    page.get_by_role("button", name="Microfilm").click()
    assert ink(page) > 5 * whole


def test_it_works_by_keyboard_and_at_a_phones_width(cli, visit):
    cli("demo", "-o", "out")
    page = visit("out/index.html")
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    fitted = ink(page)
    page.locator(".stage").press("+")
    expect(page.locator(".stage")).to_have_class(re.compile("zoomed"))
    assert ink(page) != fitted
    page.locator(".stage").press("Space")
    expect(page.get_by_role("button", name="Pause")).to_be_visible()
    page.get_by_label("Next page").press("Enter")
    expect(page.locator("#listing pre")).to_contain_text("PAGE     2")
    page.locator("#deck .tray").press("ArrowDown")
    page.locator("#deck .field").first.focus()
    expect(page.locator("#deck .meaning")).to_contain_text("IN(1) = 5")


@pytest.mark.parametrize(("width", "height", "least"), [(1300, 900, 600), (390, 844, 330)])
def test_the_map_comes_first_and_fits_the_window(cli, visit, width, height, least):
    cli("demo", "-o", "out")
    page = visit("out/index.html")
    page.set_viewport_size({"width": width, "height": height})
    assert ink(page) > 0
    expect(page.locator("#frames h3")).to_contain_text("Frame 2: Contour map")
    expect(page.locator(".strip button").first).to_have_attribute("title", re.compile("1: Surface"))
    for part in page.locator(".stage, .console [name]").all():
        expect(part).to_be_in_viewport(ratio=1)
    stage = page.locator(".stage").bounding_box()
    assert min(stage["width"], stage["height"]) >= least


def test_a_card_has_its_holes_and_a_field_explains_itself(cli, visit):
    cli("demo", "-o", "out")
    page = visit("out/index.html")
    page.locator("#deck .field").nth(2).hover()
    expect(page.locator("#deck .meaning")).to_contain_text("NA = 8 — the number of basis functions")
    first_card = Path("decks/bouteloua.deck").read_text().splitlines()[0]
    holes = page.locator("#deck .holes").get_attribute("d").count("M")
    assert holes == sum(HOLES[glyph].bit_count() for glyph in first_card)


def test_users_text_stays_text(cli, visit):
    cli("run", bouteloua((35, 1, ATTACK.ljust(50)), (40, 1, ATTACK.ljust(50))), "-o", "out")
    page = visit("out/index.html")
    for place in ("#frames h3", "#listing pre"):
        expect(page.locator(place)).to_contain_text(ATTACK)
    cli("contour", "decks/akima-table-1.deck", "--title", ATTACK, "-o", "map.html")
    page = visit("map.html")
    expect(page.locator("h1")).to_have_text(ATTACK)
    assert ink(page) > 0


def test_a_long_deck_keeps_the_document_small(cli, visit):
    cli(
        "run",
        written(["movepento(1, 1);"] + ["graphstep(1, 1);", "graphstep(-1, -1);"] * 5000),
        "-o",
        "out",
    )
    page = visit("out/index.html")
    page.locator("#deck .tray").press("End")
    expect(page.locator("#deck output")).to_contain_text("Card 10001")
    assert page.locator("*").count() < 500


def test_the_gallery(cli, visit):
    cli("figures", "-o", "out")
    page = visit("out/index.html")
    assert (page.locator("article svg").count(), page.locator("article pre").count()) == (13, 4)
    assert page.get_by_text("Not checked.").count() == 17
    assert (page.locator(".met").count(), page.locator(".missed").count()) == (43, 0)
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 360
