"""How often each side of a two-sided 95% bound misses the truth, by simulation.

python -m tests.benchmarks.bounds [DISTRIBUTION...]
"""

import sys

import numpy as np
from scipy import optimize, stats

from relxl import InputError
from tests.benchmarks.timing import header, missed, row
from tests.support import columns, record

# The Weibull and the exponential need no tables, and are several times quicker.
RUNS = {"weibull": 12_000, "exponential": 12_000}
OTHER_RUNS = 4000
# Each true distribution, and its σ.
LIVES = {
    "weibull": (stats.weibull_min(2), 0.5),
    "lognormal": (stats.lognorm(0.6), 0.6),
    "normal": (stats.norm(6, 1), 1.0),
    "exponential": (stats.expon(), 1.0),
    "loglogistic": (stats.fisk(4), 0.25),
}
# What ends the test, the units, and the failures: a fixed number, or the number expected.
DESIGNS = [
    *(("complete", units, units) for units in (5, 10, 20, 50)),
    *(("type II", units, 5) for units in (20, 50)),
    *(("time", *sizes) for sizes in ((5, 4), (10, 4), (20, 5), (50, 4), (50, 25), (20, 2))),
    *(("field", *sizes) for sizes in ((10, 5), (50, 5), (500, 10))),
]
# Apart from the mean and the ages in the field, the normal poses the lognormal's problem again.
NORMAL_DESIGNS = [
    ("complete", 5, 5),
    ("complete", 50, 50),
    ("type II", 20, 5),
    ("time", 10, 4),
    ("field", 10, 5),
    ("field", 50, 5),
]


def samples(life, runs, ending, units, failures):
    """Each run's times and status. Field units are of evenly spread ages."""
    random = np.random.default_rng([units, failures, len(life.dist.name)])
    lives = life.rvs((runs, units), random_state=random)
    if ending == "field":
        ages = (np.arange(units) + 0.5) / units
        stops = ages * optimize.brentq(lambda top: life.cdf(top * ages).sum() - failures, 1e-3, 1e3)
    elif ending == "time":
        stops = life.ppf(failures / units)
    else:
        stops = np.sort(lives)[:, [failures - 1]]
    return zip(np.minimum(lives, stops), lives <= stops, strict=True)


def truths_of(name):
    """The true B1, B10 and median, and the other true values by their fields."""
    life, sigma = LIVES[name]
    spread = {"weibull": {"shape": 1 / sigma}, "exponential": {}}.get(name, {"sigma": sigma})
    return life.ppf([0.01, 0.1, 0.5]).tolist(), {"mean": life.mean(), **spread}


def misses(name, times, failed, lives, others):
    """For each bound: whether the lower side lies above the truth, and the upper side below."""
    found = []
    for kind in ("fisher", "likelihood"):
        bounds = columns("LIFE_QUANTILE", 0.1, times, name, failed, bounds=kind)
        found.append(missed(*bounds.lower, *bounds.upper, lives[1]))
    bounds = columns("LIFE_QUANTILE", [0.01, 0.1, 0.5], times, name, failed, bounds="calibrated")
    b1, b10, median = map(missed, bounds.lower, bounds.upper, lives)
    found += [b10, b1, median]
    fit = record("LIFE_FIT", times, name, failed, bounds="calibrated")
    for field, truth in others.items():
        found.append(missed(fit[f"{field}lower"], fit[f"{field}upper"], truth))
    return found


def main(names):
    for name in names:
        life, (lives, others) = LIVES[name][0], truths_of(name)
        kinds = (f"B10, `{kind}`" for kind in ("fisher", "likelihood", "calibrated"))
        titles = "B1", "Median", *map(str.capitalize, others)
        header(name.capitalize(), "Units", "Failures", *kinds, *titles)
        for design in NORMAL_DESIGNS if name == "normal" else DESIGNS:
            outcomes = []
            for sample in samples(life, RUNS.get(name, OTHER_RUNS), *design):
                try:
                    outcomes.append(misses(name, *sample, lives, others))
                except InputError:  # no failure, or only one at the longest time
                    continue
            shares = 100 * np.mean(outcomes, axis=0)
            row(*design, *(f"{lower:.1f} / {upper:.1f}" for lower, upper in shares))


if __name__ == "__main__":
    main(sys.argv[1:] or ("weibull", "lognormal", "normal"))
