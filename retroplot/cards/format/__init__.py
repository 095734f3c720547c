"""Fortran's FORMAT: its grammar, and reading and writing by it."""
