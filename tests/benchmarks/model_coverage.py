"""The models, groups and forecasts, by simulation.

python -m tests.benchmarks.model_coverage [groups] [ratios] [mixture] [bounds] [fleet]
"""

import math
import sys

import numpy as np
from scipy import optimize, stats

import relxl
from tests.benchmarks.timing import header, missed, row
from tests.support import censor, columns, record

SCHEMES = ("complete", "time", "random")


def trials(trial, runs, *args):
    """The outcomes of the trials that relxl does not refuse, and the share that it does."""
    random, outcomes = np.random.default_rng(0), []
    for _ in range(runs):
        try:
            outcomes.append(trial(random, *args))
        except relxl.InputError:
            continue
    return np.array(outcomes, float), 1 - len(outcomes) / runs


def percent(shares):
    return [f"{share:.1%}" for share in np.atleast_1d(shares)]


def tails(misses):
    return " / ".join(percent(misses))


def like_groups(random, law, count, scheme):
    size = 10 * count
    lives = random.weibull(2, size) if law == "weibull" else random.lognormal(-0.2, 0.6, size)
    times, status = censor(lives, scheme, random)
    return np.repeat(np.arange(count), 10), times, law, status


def rejections(random, *design):
    versus = record("LIFE_VERSUS", *like_groups(random, *design))
    tests = "same_shape", "same_life", "logrank"
    p_values, statistics = (
        np.array([getattr(versus, f"{test}_{end}") for test in tests], float)
        for end in ("p_value", "chi2")
    )
    plain = statistics > stats.chi2.isf(0.05, design[1] - 1)
    return *(p_values < 0.05), *plain, versus.verdict.startswith("The groups differ")


def groups():
    header("Life", "Groups", "Test ends", "Same shape", "Same life", "Log-rank", "Verdict")
    designs = [("weibull", 2, scheme) for scheme in SCHEMES]
    for design in (*designs, ("weibull", 5, "complete"), ("lognormal", 4, "time")):
        *tests, verdict = trials(rejections, 2000, *design)[0].mean(0)
        pairs = zip(tests[:3], tests[3:], strict=True)
        row(*design, *(f"{a:.1%} ({b:.1%})" for a, b in pairs), *percent(verdict))


def ratios_missed(random, scheme):
    table = columns("LIFE_GROUPS", *like_groups(random, "weibull", 2, scheme))
    return [
        missed(getattr(table, f"{name}_lower")[1], getattr(table, f"{name}_upper")[1], 1)
        for name in ("life_ratio", "b10_ratio")
    ]


def ratios():
    header("Test ends", "Life ratio", "B10 ratio")
    for scheme in SCHEMES[:2]:
        row(scheme, *map(tails, trials(ratios_missed, 600, scheme)[0].mean(0)))


def unwarned(random, n, scheme):
    times, status = censor(random.weibull(2, n), scheme, random)
    warning = relxl.call(
        "LIFE_FIT", times, "weibull-mixture", status, None, None, None, "fisher", "warning"
    )
    return "One Weibull fits" not in warning


def mixture():
    header("Units", "Test ends", "Refused", "Warned", "Unwarned")
    for n, scheme in ((15, "complete"), (40, "complete"), (200, "complete"), (30, "time")):
        outcomes, refused = trials(unwarned, 300, n, scheme)
        silent = outcomes.mean() * (1 - refused)
        row(f"{n:,}", scheme, *percent([refused, 1 - refused - silent, silent]))


def weibull(shape, scale, threshold=0):
    return stats.weibull_min(shape, threshold, scale)


# For each model: its parts, the weight of the first, and the parameter that is its own.
TRUTHS = {
    "weibull3": ([weibull(2, 200, 100)], 1, "threshold", 100),
    "lognormal3": ([stats.lognorm(0.6, 100, 150)], 1, "threshold", 100),
    "weibull-defective": ([weibull(1.5, 100)], 0.4, "defective", 0.4),
    "lognormal-defective": ([stats.lognorm(0.8, 0, 80)], 0.4, "defective", 0.4),
    "weibull-mixture": ([weibull(1.5, 60), weibull(5, 400)], 0.3, "weight", 0.3),
    "weibull-modes": ([weibull(0.8, 900), weibull(4, 400)], None, None, None),
    "lognormal-modes": ([stats.lognorm(1.5, 0, 600), stats.lognorm(0.3, 0, 350)], None, None, None),
}


def true_survival(model, age):
    parts, weight, *_ = TRUTHS[model]
    first, second = [*(part.sf(age) for part in parts), 1][:2]
    return first * second if weight is None else weight * first + (1 - weight) * second


def lives_and_modes(random, model, n):
    parts, weight, *_ = TRUTHS[model]
    first, second = [*(part.rvs(n, random_state=random) for part in parts), np.full(n, np.inf)][:2]
    is_first = first < second if weight is None else random.random(n) < weight
    return np.where(is_first, first, second), np.where(is_first, "A", "B")


def as_table(lives, modes, stops):
    failed = lives <= stops
    cells = np.minimum(lives, stops), failed * 1, np.where(failed, modes, "")
    return [["Time", "Failed", "Mode"], *map(list, zip(*(c.tolist() for c in cells), strict=True))]


def bounds_missed(random, model, n, b10):
    fit = record("LIFE_FIT", as_table(*lives_and_modes(random, model, n), 450), model)
    name, truth = TRUTHS[model][2:]
    own = (0, 0) if name is None else missed(fit[f"{name}lower"], fit[f"{name}upper"], truth)
    return missed(fit.b10_lower, fit.b10_upper, b10), own, ["not be found" in fit.warning] * 2


def bounds():
    header("Model", "Units", "B10", "Its own parameter", "Refused", "A bound not found")
    for model in TRUTHS:
        b10 = optimize.brentq(lambda age, model=model: true_survival(model, age) - 0.9, 0, 450)
        for n in (50,):
            outcomes, refused = trials(bounds_missed, 400, model, n, b10)
            life, own, lost = outcomes.mean(0)
            row(
                model,
                n,
                tails(life),
                tails(own) if TRUTHS[model][2] else "",
                *percent([refused, lost[0]]),
            )


def count_missed(random, model, n, scale, horizon):
    ages = random.uniform(50, 450, n)
    if model in TRUTHS:
        lives, modes = lives_and_modes(random, model, n)
        data = {"times": as_table(lives, modes, ages)}
    else:
        lives = scale * (
            random.weibull(2, n) if model == "weibull" else random.lognormal(0, 0.8, n)
        )
        data = {"times": np.minimum(lives, ages), "status": lives <= ages}
    forecast = columns("LIFE_FORECAST", horizon, distribution=model, **data)
    count = np.sum((ages < lives) & (lives <= ages + horizon))
    return *missed(forecast.lower[0], forecast.upper[0], count), np.sum(lives <= ages), count


def fleet():
    header("Model", "Units", "Failures so far", "Horizon", "Failures to come", "Misses")
    for model, n, scale, horizon in (
        ("weibull", 40, 500, 150),
        ("weibull", 1000, 3800, 900),
        ("weibull", 1000, 1600, 900),
        ("lognormal", 1000, 1700, 900),
        ("weibull3", 100, math.nan, 100),
        ("weibull-defective", 100, math.nan, 100),
        ("weibull-modes", 100, math.nan, 100),
    ):
        runs = 200 if model in TRUTHS else 500
        *misses, seen, coming = trials(count_missed, runs, model, n, scale, horizon)[0].mean(0)
        row(model, f"{n:,}", f"{seen:.0f}", horizon, f"{coming:.0f}", tails(misses))


if __name__ == "__main__":
    studies = {each.__name__: each for each in (groups, ratios, mixture, bounds, fleet)}
    for name in sys.argv[1:] or studies:
        studies[name]()
