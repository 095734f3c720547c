"""Run 1970s punched-card decks and draw their plots again."""

from retroplot import legacy
from retroplot.cards.format import Format
from retroplot.contours.tracing import trace
from retroplot.devices.microfilm import Microfilm
from retroplot.devices.plotter import IncrementalPlotter
from retroplot.devices.scaling import Raster
from retroplot.drawing.frame import Frame
from retroplot.errors import RetroplotError, RetroplotWarning
from retroplot.grid import Grid
from retroplot.programs.job import Job
from retroplot.programs.running import run
from retroplot.surfaces.akima import Akima
from retroplot.surfaces.lawson import Lawson
from retroplot.surfaces.mclain import McLain
from retroplot.surfaces.windows import Spline

__all__ = [
    "Akima",
    "Format",
    "Frame",
    "Grid",
    "IncrementalPlotter",
    "Job",
    "Lawson",
    "McLain",
    "Microfilm",
    "Raster",
    "RetroplotError",
    "RetroplotWarning",
    "Spline",
    "legacy",
    "run",
    "trace",
]
