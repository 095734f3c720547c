"""The microfilm recorder, the incremental plotter, and their lettering."""
