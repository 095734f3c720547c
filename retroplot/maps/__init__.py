"""A table of points to a grid or a contour map."""
