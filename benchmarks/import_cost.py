"""What having forcecd installed adds to ``import networkx``: ``python -m benchmarks.import_cost``.

The import takes so much longer than our share that a difference of two runs would be noise. So a
fresh interpreter times the parts that we cause: reading our entry points, and loading our module.
"""

import statistics
import subprocess
import sys

RUNS = 21
TARGET_MS = 5

PROBE = """
import time
from importlib.metadata import Distribution, EntryPoint

spent = 0

def timed(function, is_ours):
    def call(self):
        global spent
        start = time.perf_counter()
        value = function(self)
        seconds = time.perf_counter() - start
        spent += seconds * is_ours(self, value)
        return value
    return call

EntryPoint.load = timed(EntryPoint.load, lambda point, _: point.name == "forcecd")
Distribution.entry_points = property(
    timed(Distribution.entry_points.fget, lambda _, points: "forcecd" in points.names)
)
start = time.perf_counter()
import networkx
total = time.perf_counter() - start
assert "forcecd" in networkx.config.backends
print(1000 * spent, 1000 * total)
"""


def main():
    command = [sys.executable, "-c", PROBE]
    runs = [map(float, subprocess.check_output(command).split()) for _ in range(RUNS)]
    ours, total = map(statistics.median, zip(*runs, strict=True))
    print(f"forcecd adds {ours:.2f} ms to an import of {total:.0f} ms (medians of {RUNS} runs).")
    if ours >= TARGET_MS:
        sys.exit(f"The target is under {TARGET_MS} ms.")


if __name__ == "__main__":
    main()
