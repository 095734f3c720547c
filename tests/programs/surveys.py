"""ECOMAP decks, made to order."""

from tests.places import cards_of, written


def lattice(xs, ys):
    """Columns of (x, y, region), from the left and from the top, with a region on inner points."""

    def region(i, j):
        is_inner = 0 < i < len(xs) - 1 and 0 < j < len(ys) - 1
        return (xs[i - 1], xs[i + 1], ys[j - 1], ys[j + 1]) if is_inner else ()

    return [[(x, ys[j], region(i, j)) for j in reversed(range(len(ys)))] for i, x in enumerate(xs)]


def survey_cards(
    columns, response, grid, *, terms=6, polar=0, spacing=1.0, plots=(0, 999, 5, 5, 0)
):
    """`grid` is XMINT, XMAXT, JTN, YMINT, YMAXT, ITN; `plots` is ZMIN, ZMAX, NCZ, NCV, NPLOT."""
    counts = [f"{len(column):5}" for column in columns]
    cards = [f"{polar:3}{len(columns):3}{terms:3}{spacing:8.2f}{spacing:8.2f}      1."]
    cards += ["".join(counts[start : start + 15]) for start in range(0, len(counts), 15)]
    cards.append(("{:8.2f}{:8.2f}{:8}" * 2).format(*grid) + f"{spacing:8.2f}" * 2)
    for column in columns:
        cards += ["".join(f"{value:8.2f}" for value in (x, y, *region)) for x, y, region in column]
    cards.append("(E25.17)")
    cards += [f"{response(x, y):25.17E}" for column in columns for x, y, _ in column]
    return [
        *cards,
        "LISTING",
        "{:10.2f}{:10.2f}{:5}{:5}{:5}".format(*plots),
        "RESPONSE",
        "VARIANCE",
    ]


def bouteloua(*changes):
    """The bundled deck with each (card, column, text) punched over it; both count from 1."""
    cards = cards_of("bouteloua.deck")
    for card, column, text in changes:
        old = cards[card - 1].ljust(80)
        cards[card - 1] = old[: column - 1] + text + old[column - 1 + len(text) :]
    return written(cards)
