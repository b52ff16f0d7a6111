"""Coverage of bounds and size of tests, by simulation: python -m tests.benchmarks.coverage"""

import contextlib
import sys

import numpy as np
from scipy import stats

import relxl
from tests.benchmarks.timing import header, missed, row
from tests.support import censor, columns

SCHEMES = ("complete", "type II", "time", "random")
RUNS = dict(zip(SCHEMES, (30_000, 30_000, 5000, 5000), strict=True))


def share(trial, runs, *args):
    """The share of trials that are true, among those that relxl does not refuse."""
    random, outcomes = np.random.default_rng(0), []
    for _ in range(runs):
        with contextlib.suppress(relxl.InputError):
            outcomes.append(trial(random, *args))
    return f"{np.mean(outcomes):.1%}"


def index_covered(random, shape, n, scheme):
    times, status = censor(random.weibull(shape, n), scheme, random)
    limit = (-np.log(0.9)) ** (1 / shape)
    truth = relxl.call("LPI_INDEX", shape, 1, limit)
    return relxl.call("LPI_LOWER", times, "fit", limit, status) <= truth


def index():
    header("Shape", "n", *SCHEMES)
    for shape in (1.5, 3):
        for n in (10, 20):
            row(shape, n, *(share(index_covered, RUNS[s], shape, n, s) for s in SCHEMES))


def claims_covered(random, lot, period):
    chances = np.diff(stats.weibull_min.cdf(np.arange(13), 1.8, scale=40), append=1)
    by_age = random.multinomial(lot, chances, 6)
    returns = [[0] * i + by_age[i, : 6 - i].tolist() for i in range(6)]
    claims = sum(by_age[i, 5 - i + period] for i in range(6))
    forecast = columns("NEVADA_FORECAST", [lot] * 6, returns, period)
    return forecast.lower[-1] <= claims <= forecast.upper[-1]


def forecast():
    header("Units in each of 6 lots", "1 period ahead", "6 periods ahead")
    for lot in (200, 1000, 20_000):
        row(f"{lot:,}", *(share(claims_covered, 2000, lot, period) for period in (1, 6)))


def rejected(random, name, test, n, scheme):
    draw = random.lognormal if name == "lognormal" else random.weibull
    lives = draw(-0.2, 0.6, n) if name == "lognormal" else draw(1 + (name == "weibull"), n)
    times, status = censor(lives, scheme, random)
    return relxl.call("GOF_TEST", times, name, test, status, field="p_value") <= 0.05


def goodness():
    header("Test", "Life", "n", *SCHEMES)
    for test, name, n in (
        ("ad", "weibull", 20),
        ("ad", "lognormal", 20),
        ("ks", "weibull", 20),
        ("chi2", "weibull", 50),
        ("bartlett", "exponential", 20),
        ("ad", "weibull", 2000),
        ("ks", "weibull", 2000),
    ):
        row(
            test,
            name,
            f"{n:,}",
            *(share(rejected, 2000 if n < 100 else 1000, name, test, n, s) for s in SCHEMES),
        )


def inspected(lives, last_inspections, schedule):
    """As a table. Each unit is inspected on the schedule, up to a last inspection of its own."""
    edges = np.array([0, *schedule, np.inf])
    found, failed = edges.searchsorted(lives), lives <= last_inspections
    starts = np.where(failed, edges[found - 1], last_inspections)
    ends = np.where(failed, edges[found], None)
    return [["Start", "End"], *np.column_stack([starts, ends]).tolist()]


def grouped_rejected(random, n, inspections, withdrawals):
    schedule = np.linspace(0, 1.2, inspections + 1)[1:]
    last = random.choice(schedule[1:], n) if withdrawals else np.full(n, schedule[-1])
    data = inspected(random.weibull(2, n), last, schedule)
    return relxl.call("GOF_TEST", data, "weibull", "chi2", field="p_value") <= 0.05


def grouped():
    header("Units", "Inspections", "No withdrawals", "Withdrawals")
    for n, inspections in (30, 5), (30, 12), (100, 5):
        shares = (share(grouped_rejected, 4000, n, inspections, each) for each in (False, True))
        row(f"{n:,}", inspections, *shares)


def incomplete_sample(random, kind, n):
    """Weibull lives of shape 2 and scale 1."""
    if kind == "inspections":
        return inspected(random.weibull(2, n), np.ones(n), np.arange(1, 6) / 5)
    entry = random.uniform(0, 0.8, n)
    lives, stops = np.sqrt(entry**2 + random.exponential(size=n)), entry + 0.6
    rows = np.column_stack([np.minimum(lives, stops), lives < stops, entry])
    return [["Time", "Failed", "Entry"], *rows.tolist()]


def incomplete():
    header("Data", "Bounds", "Lower bound too high", "Upper bound too low", "Refused")
    runs, units, truth = 1000, 30, stats.weibull_min.ppf(0.1, 2)
    for kind in "inspections", "entry ages":
        random, found = np.random.default_rng(0), {"fisher": [], "likelihood": []}
        for _ in range(runs):
            with contextlib.suppress(relxl.InputError):
                data = incomplete_sample(random, kind, units)
                for bounds, pairs in found.items():
                    b10 = columns("LIFE_QUANTILE", 0.1, data, bounds=bounds)
                    pairs.append(missed(*b10.lower, *b10.upper, truth))
        for bounds, pairs in found.items():
            shares = *np.mean(pairs, axis=0), 1 - len(pairs) / runs
            row(kind, bounds, *(f"{each:.1%}" for each in shares))


if __name__ == "__main__":
    for part in sys.argv[1:] or ("index", "forecast", "goodness", "grouped", "incomplete"):
        globals()[part]()
