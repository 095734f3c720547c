import pytest


@pytest.fixture(autouse=True)
def _needs_gfortran(judge):
    judge("gfortran")
