"""The program's entry, for `retroplot` and `python -m retroplot` alike."""

import gc
import os


def start() -> None:
    # A command makes a great many objects and almost no cycles; searching them is wasted time.
    gc.set_threshold(200_000)
    # Our matrices are tiny, and each idle BLAS thread costs start-up time and address space.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from retroplot.cli import main

    try:
        main(prog_name="retroplot")
    finally:
        gc.freeze()  # spares the last search, as Python exits


if __name__ == "__main__":
    start()
