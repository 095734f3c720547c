"""Call decks: lists of calls on the two devices, in Fortran's or ALGOL's spelling."""

from retroplot.programs.calls.program import read, run
from retroplot.programs.calls.source import is_call_deck, needs_data

__all__ = ["is_call_deck", "needs_data", "read", "run"]
