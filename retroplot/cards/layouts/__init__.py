"""Layouts: the card tables of old manuals, and reading a deck by one."""
