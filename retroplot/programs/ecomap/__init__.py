"""ECOMAP (Bonham 1971): from a survey's cards to its listing and microfilm."""

from retroplot.programs.ecomap.program import run
from retroplot.programs.ecomap.survey import read

__all__ = ["read", "run"]
