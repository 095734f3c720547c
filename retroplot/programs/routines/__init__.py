"""The one table of routines that call decks and compiled programs draw with."""

from retroplot.programs.routines.calcomp import CALCOMP
from retroplot.programs.routines.film import FILM
from retroplot.programs.routines.machines import Machines
from retroplot.programs.routines.plotter import PLOTTER
from retroplot.programs.routines.signature import Parameter, Routine

__all__ = [
    "BEGIN_CALCOMP",
    "CLASSIC",
    "WITH_CALCOMP",
    "Library",
    "Machines",
    "Parameter",
    "Routine",
]

#: The forms that go by each name, told apart by their counts of arguments.
Library = dict[str, list[Routine]]

#: A call on either of these chooses CalComp's meanings for SYMBOL and NEWPEN.
BEGIN_CALCOMP = frozenset({"PLOTS", "PLOT"})


def _by_name(*routines: Routine) -> Library:
    library: Library = {}
    for routine in routines:
        library.setdefault(routine.name, []).append(routine)
    return library


CLASSIC = _by_name(*FILM, *PLOTTER)
WITH_CALCOMP = _by_name(*CALCOMP, *FILM)
