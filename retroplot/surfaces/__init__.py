"""Interpolation, and the regressions of ECOMAP: arrays in, arrays out."""
