"""Simulate the critical values of the check of fit, and store them.

python -m tests.critical_values
"""

from pathlib import Path

import numpy as np

from relxl.engine.core import goodness_of_fit
from relxl.engine.core.distributions import named
from relxl.engine.fitting.null import _fit_rows

TARGET = Path(goodness_of_fit.__file__).with_name("critical_values.py")
FAILURES = [5, 7, 10, 20, 80]
FRACTIONS = [0.01, 0.4, 0.8, 1.0]
RUNS = 40_000
FAMILIES = {
    "weibull": "sev",
    "sev": "sev",
    "lognormal": "normal",
    "normal": "normal",
    "loglogistic": "loglogistic",
    "exponential": "exponential",
}


def simulated(name, failures, fraction, runs=RUNS):
    """The critical value for a test stopped at a failure, with this fraction of its units."""
    distribution = named(name)
    at_risk = failures / fraction - np.arange(failures)
    rng = np.random.default_rng([failures, round(100 * fraction)])
    hazards = np.cumsum(rng.standard_exponential((runs, failures)) / at_risk, axis=1)
    scores = distribution.law.quantile(-np.expm1(-np.column_stack([hazards, hazards[:, -1]])))
    leaving = np.append(np.zeros(failures), at_risk[-1] - 1)
    fitted = np.vstack(
        [_fit_rows(distribution, block, leaving) for block in np.array_split(scores, runs // 500)]
    )
    fitted_hazards = -distribution.law.log_survival(fitted[:, :-1])[0]
    expected = np.cumsum(at_risk * np.diff(fitted_hazards, prepend=0), axis=1)
    distances = goodness_of_fit.distance(expected[:, :-1] / expected[:, -1:])
    return float(np.quantile(distances, 1 - goodness_of_fit.LEVEL))


def main():
    lines = [
        '"""Critical values of `goodness_of_fit.distance` at 1%, from'
        ' `python -m tests.critical_values`."""',
        "",
        f"FAILURES = {FAILURES}",
        '"""One for each row of a table."""',
        f"FRACTIONS = {FRACTIONS}",
        '"""The fraction of the units that failed: one for each column."""',
        "",
        "FAMILIES = {",
        *(f'    "{name}": "{family}",' for name, family in FAMILIES.items()),
        "}",
        '"""A law has the same table on times as on their logarithms."""',
        "",
        "TABLES = {",
    ]
    for family in dict.fromkeys(FAMILIES.values()):
        lines.append(f'    "{family}": [')
        for failures in FAILURES:
            row = [round(simulated(family, failures, each), 2) for each in FRACTIONS]
            lines.append(f"        {row},")
        lines.append("    ],")
    TARGET.write_text("\n".join([*lines, "}", ""]), encoding="utf-8")


if __name__ == "__main__":
    main()
