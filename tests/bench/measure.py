"""Timing a job in a process of its own, so that its peak memory is its own too."""

import multiprocessing
import os
import resource
import tempfile
import time
import warnings
from concurrent.futures import ProcessPoolExecutor

_TIME_TO_SPEND, _MOST_RUNS = 4, 7


def measure(prepare):
    """`prepare` makes the input and returns the job. Gives its best seconds, and peak megabytes."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_measure_here, prepare).result()


def _measure_here(prepare):
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        job, times = prepare(), []
        while sum(times) < _TIME_TO_SPEND and len(times) < _MOST_RUNS:
            start = time.perf_counter()
            job()
            times.append(time.perf_counter() - start)
    # A job that is a command has its memory in a child.
    children = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    return min(times), (children or resource.getrusage(resource.RUSAGE_SELF).ru_maxrss) / 1024


def print_row(*cells):
    print("|", " | ".join(cells), "|", flush=True)


def print_head(*titles):
    print()
    print_row(*titles)
    print_row(*["---"] * len(titles))
