"""What the benchmarks share. Each prints Markdown tables."""

import statistics
import time


def seconds(function, *args):
    started = time.perf_counter()
    function(*args)
    return time.perf_counter() - started


def median_seconds(function, laps):
    """After one lap to warm up."""
    function()
    return statistics.median(seconds(function) for _ in range(laps))


def missed(lower, upper, truth):
    """Whether the lower bound is too high, and the upper too low. None is an open bound."""
    return lower is not None and lower > truth, upper is not None and upper < truth


def duration(value):
    if value < 1e-3:
        return f"{value * 1e6:.0f} µs"
    return f"{value * 1e3:.3g} ms" if value < 1 else f"{value:.3g} s"


def row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def header(*titles):
    print()
    row(*titles)
    row(*["---"] * len(titles))
