"""`read` and `punch`."""

import json

import click

from retroplot.cards.format.format import Format, compile_format
from retroplot.cards.format.statement import DIALECTS, Rules
from retroplot.cards.layouts.interpreter import interpret
from retroplot.cards.layouts.layout import load_layout
from retroplot.cards.layouts.reading import Reading
from retroplot.cards.media.deck import load_deck
from retroplot.cards.media.forms import MEDIA, encode_cards, medium_named_by
from retroplot.cli import options
from retroplot.cli.console import deliver
from retroplot.tables.punching import punch_table
from retroplot.tables.writing import table_csv


@click.command()
@click.argument("file")
@click.option(
    "--format", "specification", metavar="SPEC", help="A FORMAT such as (I5,2F8.2); gives CSV."
)
@click.option("--layout", metavar="FILE", help="A deck layout; gives JSON.")
@click.option("--dialect", type=click.Choice(DIALECTS), help="[default: f77, or the layout's]")
@options.skip
@click.option("--names", type=options.NAMES, help="The CSV's column names. [default: f1,f2...]")
@click.option("--raw-text", is_flag=True, help="Do not guard text that a spreadsheet would run.")
@options.card_reading
@click.option("-o", "--output", metavar="OUT", help="[default: standard output]")
def read(
    file: str,
    specification: str | None,
    layout: str | None,
    dialect: str | None,
    skip: int,
    names: list[str] | None,
    raw_text: bool,
    blanks: str | None,
    overpunch: bool,
    keypunch: str,
    section: int | None,
    output: str | None,
) -> None:
    """Read fixed columns: into CSV by a FORMAT, or into JSON by a layout."""
    if (output or "").lower().endswith(".csv" if layout else ".json"):
        raise click.UsageError("--format gives CSV and --layout gives JSON; rename the output")
    if specification is not None and layout is None:
        fmt = Format(specification, dialect or "f77", blanks=blanks, overpunch=overpunch)
        table = fmt.read_table(file, names=names, skip=skip, section=section, keypunch=keypunch)
        content = table_csv({name: table[name] for name in table.dtype.names or ()}, raw_text)
    elif layout is not None and specification is None and not names:
        deck = load_deck(file, section, keypunch)[skip:]
        record = interpret(load_layout(layout, dialect), Reading(deck), blanks, overpunch)
        content = json.dumps(record.plain(), indent=1).encode() + b"\n"
    else:
        raise click.UsageError("give either --format, perhaps with --names, or --layout")
    deliver(content, output, file, layout)


@click.command()
@click.argument("table")
@click.option("--format", "specification", metavar="SPEC", required=True, help="The cards' FORMAT.")
@options.dialect
@click.option(
    "--medium",
    type=click.Choice(MEDIA),
    help="Text lines, unbroken ASCII or EBCDIC, SIMH binary or CBN, or Jones H80. "
    "[default: the output's ending if it is one of these, or else text]",
)
@options.decimal
@click.option("-o", "--output", metavar="DECK", help="[default: standard output]")
def punch(
    table: str,
    specification: str,
    dialect: str,
    medium: str | None,
    decimal: str | None,
    output: str | None,
) -> None:
    """Punch the rows of a CSV or other delimited table as cards."""
    text = punch_table(table, compile_format(specification, dialect), Rules(dialect), decimal)
    deliver(encode_cards(text, medium or medium_named_by(output or "")), output, table)
