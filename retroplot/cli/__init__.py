"""The `retroplot` command: options in, messages out."""

import click

from retroplot.cli.console import Commands
from retroplot.cli.decks import demo, explain, run
from retroplot.cli.figures import figures
from retroplot.cli.maps import contour, grid
from retroplot.cli.tables import punch, read

__all__ = ["main"]


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="retroplot")
def main() -> None:
    """Run 1970s punched-card decks and draw their plots again.

    Start with `retroplot demo`, or with `retroplot contour points.csv` for a map of your own.
    """


for command in (demo, run, explain, read, punch, grid, contour, figures):
    main.add_command(command)
