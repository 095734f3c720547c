"""Real Fortran programs: compiled by gfortran, and drawn through the table of routines."""
