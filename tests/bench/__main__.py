"""`python -m tests.bench [speed|growth|accuracy [WORDS]]` prints the measured tables."""

import sys

from tests.bench import accuracy, growth, speed

if __name__ == "__main__":
    tables = {"speed": speed, "accuracy": accuracy, "growth": growth}
    for name in sys.argv[1:2] or tables:
        tables[name].main(" ".join(sys.argv[2:]))
