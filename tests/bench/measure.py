"""What a benchmark is: our way and a peer's way of doing one job."""

from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Benchmark:
    """`ours` and `theirs` each prepare their input and return the function to be timed."""

    job: str
    ours: Callable[[], Callable[[], object]]
    peer: str
    theirs: Callable[[], Callable[[], object]]
    target: float  # our time over the peer's, at most
