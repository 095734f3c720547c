"""`figures`."""

from pathlib import Path

import click

from retroplot.cli.console import complain, say
from retroplot.cli.decks import tell_written
from retroplot.figures import exhibits, save_exhibits


@click.command()
@click.option("-o", "--output", metavar="DIR", default="figures-out", show_default=True)
def figures(output: str) -> None:
    """Redraw all that the four sources published, and check it against their numbers."""
    shown = exhibits()
    tell_written(Path(output), save_exhibits(shown, Path(output)))
    checks = [(exhibit, check) for exhibit in shown for check in exhibit.checks]
    missed = [(exhibit, check) for exhibit, check in checks if not check.is_met]
    say(
        f"{len(checks) - len(missed)} of {len(checks)} checks met; see {Path(output, 'index.html')}"
    )
    for exhibit, check in missed:
        complain(f"{exhibit.name}: {check.what}: published {check.published}; we get {check.ours}")
    if missed:
        raise click.exceptions.Exit(1)
