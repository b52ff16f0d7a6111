"""Each tail of the warranty bounds, by simulation: python -m tests.benchmarks.warranty [N ...]

The numbers choose among the designs, from 0.
"""

import sys

import numpy as np
from scipy import stats

from relxl import InputError
from tests.benchmarks.timing import header, missed, row
from tests.support import record

RUNS, P = 600, 0.5
LOGNORMAL, WEIBULL = stats.lognorm(0.8, scale=150), stats.weibull_min(1.8, scale=40)


def sold_together(random, units, report_prob):
    """The warranty ends at 60, when 13% have failed, and the analysis is at 200, when 64% have."""
    lives = random.lognormal(np.log(150), 0.8, units)
    reported = (lives <= 60) | ((lives <= 200) & (random.random(units) < P))
    return "WARRANTY_FIT", lives[reported], units, 60, 200, "lognormal", report_prob


def chart(random, lot):
    by_age = random.multinomial(lot, np.diff(WEIBULL.cdf(np.arange(7)), append=1), 6)
    return "NEVADA_FIT", [lot] * 6, [[0] * i + by_age[i, : 6 - i].tolist() for i in range(6)]


OF_LOGNORMAL = {"b10": LOGNORMAL.ppf(0.1)}
WITH_P = OF_LOGNORMAL | {"report_prob": P}
# Each with the true value of the fields that it measures.
DESIGNS = [
    ("50 units, p given", OF_LOGNORMAL, lambda random: sold_together(random, 50, P)),
    ("50 units, p fitted", WITH_P, lambda random: sold_together(random, 50, "fit")),
    ("300 units, p fitted", WITH_P, lambda random: sold_together(random, 300, "fit")),
    ("Nevada, 6 lots of 100", {"b10": WEIBULL.ppf(0.1)}, lambda random: chart(random, 100)),
]


def misses(fit, name, truth):
    """Whether the lower bound is too high, and the upper too low. None where there are none."""
    lower, upper = (getattr(fit, f"{name}_{side}") for side in ("lower", "upper"))
    return None if lower is None and upper is None else missed(lower, upper, truth)


def measure(title, truths, draw):
    random, found, refused = np.random.default_rng(0), {}, 0
    for _ in range(RUNS):
        try:
            call = draw(random)
            fits = {"fisher": record(*call), "likelihood": record(*call, bounds="likelihood")}
            warned = "calibrated" in fits["fisher"].warning
            outcomes = {
                (name, kind): misses(fit, name, truth)
                for name, truth in truths.items()
                for kind, fit in fits.items()
            }
        except InputError:
            refused += 1
            continue
        for key, outcome in outcomes.items():
            if outcome is not None:
                found.setdefault(key, []).append([*outcome, any(outcome) and not warned])
    for name in truths:
        fisher, likelihood = (
            np.mean(found[name, each], axis=0) for each in ("fisher", "likelihood")
        )
        shares = *fisher, *likelihood[:2], refused / RUNS
        row(title, name, *(f"{each:.1%}" for each in shares))


if __name__ == "__main__":
    tails = "Fisher: lower too high", "upper too low", "either, with no warning"
    header("Data", "Bound on", *tails, "Likelihood: lower too high", "upper too low", "Refused")
    for number in sys.argv[1:] or range(len(DESIGNS)):
        measure(*DESIGNS[int(number)])
