"""ECOGRID, ECOMAP, call decks and the contour map of a table: input in, `Job` out."""
