"""`python -m tests.bench [speed|accuracy|gaps|growth [WORDS]]` prints the measured tables."""

import sys

from tests.bench import accuracy, gaps, growth, speed

if __name__ == "__main__":
    tables = {"speed": speed, "accuracy": accuracy, "gaps": gaps, "growth": growth}
    for name in sys.argv[1:2] or tables:
        tables[name].main(" ".join(sys.argv[2:]))
