"""Speed beside its floors: python -m tests.benchmarks.speed [PART ...] [--against COMMIT]

So that a busy machine is fair to each program, all get one thread, are timed in CPU time, and take
turns. Each turn has new simulated data, so that no cache can answer.
"""

import os

# Before numpy is imported, here and in each child process.
for _library in ("OPENBLAS", "MKL", "OMP"):
    os.environ[f"{_library}_NUM_THREADS"] = "1"
