"""A user's program, written against format version 1. script.json is what it gave then."""

import json
from pathlib import Path

import numpy as np

import retroplot
from retroplot import legacy

x, y = np.array([0, 9, 4, 1, 8, 5, 2, 7.5]), np.array([0, 1, 6, 5, 7, 2.5, 2, 4])
z = 3 + x - y * y / 7 + np.sin(x)
at = [3.3, 6.1], [3.7, 2.9]
results = {}

for name, surface in {
    "akima": retroplot.Akima(x, y, z, neighbors=3, edition=1978, extrapolate=True),
    "akima 1975": retroplot.Akima(x, y, z, 4, 1975, False, duplicates="mean"),
    "lawson": retroplot.Lawson(x, y, z, continuity=1, gradients="short", rescale=True),
    "given": retroplot.Lawson(x, 9 * y, z, gradients=np.column_stack([y, x]), rescale=True),
    "mclain": retroplot.McLain(x, y, z, terms=3, alpha=0.1, weight="smoothing", reach=9),
}.items():
    results[name] = surface(at[0], np.multiply(at[1], 9 if name == "given" else 1))
lawson = retroplot.Lawson(x, y, z).with_heights(2 * z)
results["slopes"], results["triangles"] = lawson.gradient(*at), lawson.triangles
grid = retroplot.Grid([0, 1, 3, 4], [0, 2, 5], np.arange(12).reshape(3, 4) ** 1.5)
results["spline"] = retroplot.Spline(grid).grid([0.5, 2], [1, 3, 4]).z
results["trace"] = retroplot.trace(grid, 9)

triang, b, nt, info = legacy.stggrd(x, y)
dz = legacy.stgpd(x, y, z, triang)
results["stggrd"], results["stgprg"] = triang, legacy.stgprg(x, y, triang, b)
results["stgfi"] = legacy.stgfi(x, y, z, dz, triang, b, 1, (3, 3))[0]
results["stgrec"] = legacy.stgrec(x, y, z, dz, triang, b, (3, 5, 2, 4), 2, 3, 99, 1)[0]
results["idbvip"], results["idsfft"] = (
    legacy.idbvip(1, x, y, z, *at),
    legacy.idsfft(1, x, y, z, *at),
)
results["drawcontour"] = legacy.drawcontour(1, 0, 2, 0, 1, 0.5, lambda u, v: u + v)[0]

fmt = retroplot.Format("(I3,F6.2,1X,A4)", dialect="cdc")
results["read"], results["write"] = fmt.read([" 12  3456 WORD"], 2), fmt.write([7, 0.5, "AB"])
Path("table.txt").write_text("  1  1.50 ONE\n  2 -2.25 TWO\n")
table = fmt.read_table("table.txt", names=["n", "size", "word"])
fmt.write_table("again.txt", table[::-1])
results["table"] = Path("again.txt").read_text()

film = retroplot.Microfilm()
film.set(0.2, 0.9, 0.1, 0.6, 0, 5, 1, 100, 2)
film.periml(5, 1, 1, 9)
film.pwrt(retroplot.Raster(200), retroplot.Raster(900), "TITLE", size=2)
plotter = retroplot.IncrementalPlotter(step=0.02, paper=(6, 4))
plotter.movepento(1, 2)
plotter.graphstep(3, -0.5)
plotter.symbol(1, 3, 0.2, "Pen", 10)
results["tally"] = str(plotter.tally)
for name, frame in {"film": film.frame("Film"), "sheet": plotter.frame()}.items():
    assert isinstance(frame, retroplot.Frame)
    frame.save(f"{name}.svg", page="a5", margin="5mm", optimize=True)
    results[name] = Path(f"{name}.svg").read_text()

job = retroplot.run(Path(__file__).with_name("survey.deck"), variance="full", blanks="null")
assert isinstance(job, retroplot.Job)
results["job"] = [path.name for path in job.save("out", to="svg,pdf")] + job.warnings + job.punched
results["variance"] = job.grids[0].variance[::10, ::10]
try:
    retroplot.Format("(I3)").read(["1X3"], 1)
except retroplot.RetroplotError as error:
    results["error"] = isinstance(error, ValueError) and issubclass(
        retroplot.RetroplotWarning, Warning
    )

Path("script.json").write_text(json.dumps(results, default=np.ndarray.tolist, indent=0) + "\n")
