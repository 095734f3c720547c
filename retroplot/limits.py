"""Every limit, in one place. Each lies above what users bring; docs/limits.md lists them."""

# Surfaces and contours
POINTS = 5_000_000
GRID_NODES = 25_000_000
LEVELS = 1_000
#: Positions of the pen within one contour map.
STEP_LATTICE_POINTS = 400_000_000
#: Pairs of points that Akima's shortest-edge-first triangulation may have to weigh.
GREEDY_PAIRS = 60_000_000
#: Points times queries, when McLain's weight allows no cut-off.
MCLAIN_PAIRS = 2_000_000_000
