"""Critical values of `goodness_of_fit.distance` at 1%, from `python -m tests.critical_values`."""

FAILURES = [5, 7, 10, 20, 80]
"""One for each row of a table."""
FRACTIONS = [0.01, 0.4, 0.8, 1.0]
"""The fraction of the units that failed: one for each column."""

FAMILIES = {
    "weibull": "sev",
    "sev": "sev",
    "lognormal": "normal",
    "normal": "normal",
    "loglogistic": "loglogistic",
    "exponential": "exponential",
}
"""A law has the same table on times as on their logarithms."""

TABLES = {
    "sev": [
        [1.89, 1.79, 1.71, 1.65],
        [1.95, 1.84, 1.74, 1.68],
        [1.98, 1.89, 1.8, 1.68],
        [1.95, 1.89, 1.77, 1.67],
        [1.99, 1.91, 1.79, 1.69],
    ],
    "normal": [
        [1.97, 1.94, 1.89, 1.8],
        [2.04, 2.04, 1.99, 1.93],
        [2.08, 2.14, 2.08, 1.99],
        [2.06, 2.14, 2.1, 2.01],
        [2.13, 2.15, 2.13, 2.05],
    ],
    "loglogistic": [
        [1.89, 1.8, 1.74, 1.7],
        [1.95, 1.86, 1.8, 1.79],
        [1.98, 1.92, 1.87, 1.85],
        [1.95, 1.92, 1.88, 1.83],
        [1.99, 1.94, 1.9, 1.9],
    ],
    "exponential": [
        [3.89, 3.91, 3.95, 3.98],
        [3.97, 3.88, 4.02, 3.98],
        [3.88, 3.89, 3.94, 3.88],
        [3.87, 3.91, 3.82, 3.9],
        [3.97, 3.9, 3.88, 3.98],
    ],
}
