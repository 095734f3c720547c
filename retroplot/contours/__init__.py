"""From heights to contour lines, highs and lows."""
