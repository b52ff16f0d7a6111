"""How often ALT_FIT's bounds and tests err: python -m tests.benchmarks.accelerated_coverage [TESTS]

Every simulated test has 15 failures, or that many on average where it ends at a set time.
"""

import sys
from dataclasses import dataclass

import numpy as np
from scipy import optimize, stats

import relxl
from tests.benchmarks.timing import header, missed, row
from tests.support import record

FAILURES, SIGMA, ENERGY, EXPONENT, USE = 15, 0.6, 0.5, 1.5, (40.0, 5.0)
KINDS = "fisher", "likelihood", "calibrated"
LAWS = {"weibull": stats.gumbel_l, "lognormal": stats.norm}
OVENS = (85,), (105,), (125,)


@dataclass(frozen=True)
class Plan:
    title: str
    levels: tuple
    units: int
    """At each level."""
    ended_by: str


PLANS = (
    Plan("3 × 5, all failed", OVENS, 5, "failure"),
    Plan("3 × 10, to the 5th failure", OVENS, 10, "failure"),
    Plan("3 × 10, to a time", OVENS, 10, "time"),
    Plan("3 × 50, to a time", ((95,), (110,), (125,)), 50, "time"),
    Plan("4 × 6, two stresses, to a time", ((85, 10), (125, 10), (85, 20), (125, 20)), 6, "time"),
)


def simulated(plan, law, tests, random):
    """The stresses, and for each test its times and failures. In use μ is 0."""
    stresses = np.repeat(np.array(plan.levels, float), plan.units, axis=0).T
    mu = ENERGY / 8.617333262e-5 * (1 / (stresses[0] + 273.15) - 1 / (USE[0] + 273.15))
    if len(stresses) > 1:
        mu -= EXPONENT * np.log(stresses[1] / USE[1])
    lives = law.rvs(mu, SIGMA, (tests, len(mu)), random_state=random)
    if plan.ended_by == "time":
        ends = optimize.brentq(lambda end: law.cdf(end, mu, SIGMA).sum() - FAILURES, -20, 20)
    else:
        by_level = np.sort(lives.reshape(tests, -1, plan.units))
        ends = by_level[:, :, FAILURES // len(plan.levels) - 1].repeat(plan.units, axis=1)
    return stresses, np.exp(np.minimum(lives, ends)), lives <= ends


def errors_of(name, stresses, times, failed, truths):
    """For each kind of bounds and each truth, whether the bounds lie above it and below it."""
    relation = ", ".join(["arrhenius C", "power"][: len(stresses)])
    test = times, stresses.T, relation, list(USE[: len(stresses)]), name, failed
    misses = []
    for kind in KINDS:
        fit = record("ALT_FIT", *test, bounds=kind)
        pairs = (
            (fit.b10_lower, fit.b10_upper),
            (fit.median_lower, fit.median_upper),
            (fit.effect_1_lower, fit.effect_1_upper),
        )
        misses.append([missed(*pair, truth) for pair, truth in zip(pairs, truths, strict=True)])
    p_values = np.array([fit.same_shape_p_value, fit.linearity_p_value], dtype=float)
    rejected = np.where(np.isnan(p_values), np.nan, p_values < 0.05)
    return misses, [*rejected, "badly" in fit.warning]


def main(tests):
    random = np.random.default_rng(0)
    bounds = "B10, fisher", "B10, likelihood", "B10, calibrated", "Median", "Energy"
    header("Life", "Levels × units", *bounds, "Shape test", "Relation test", "Poor fit", "Refused")
    for name, law in LAWS.items():
        truths = *np.exp(SIGMA * law.ppf([0.1, 0.5])), ENERGY
        for plan in PLANS:
            stresses, times, failed = simulated(plan, law, tests, random)
            results = []
            for test in zip(times, failed, strict=True):
                try:
                    results.append(errors_of(name, stresses, *test, truths))
                except relxl.InputError:
                    continue
            misses, rejections = map(np.array, zip(*results, strict=True))
            percent = 100 * misses.mean(axis=0)
            tails = [f"{low:.1f}, {high:.1f}" for low, high in (*percent[:, 0], *percent[-1, 1:])]
            sizes = [f"{size:.1f}" for size in 100 * np.nanmean(rejections, axis=0)]
            row(name, plan.title, *tails, *sizes, tests - len(results))


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 2000)
