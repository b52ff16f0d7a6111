"""The calls whose answers were recorded from the release: every formula that calculates, over
each distribution, kind of data and kind of bounds. `record.py` writes their answers down.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np

from tests.released import samples

PLAIN = ("weibull", "lognormal", "normal", "exponential", "loglogistic", "sev")
BOUNDS = ("fisher", "likelihood", "calibrated")
RANKS = (
    *("exact", "benard", "filliben", "jacquelin", "hazen", "mean"),
    *("iec56", "empirical", "johnson", "linear", "expected"),
)

# The fields that may rest on binned data or seeded draws, as patterns.
LIMITS = ("*lower", "*upper")
P_VALUES = ("*p value",)
EVERY_ESTIMATE = ("*",)


@dataclass(frozen=True)
class Call:
    formula: str
    arguments: dict
    rough: tuple
    """Patterns of the fields that rest on binned data or seeded draws."""


CALLS = {}


def add(formula, data_name="", data=None, /, *, rough=(), **options):
    """One call for each choice of the options that are tuples. None leaves an option out."""
    choices = [each if isinstance(each, tuple) else (each,) for each in options.values()]
    for choice in product(*choices):
        chosen = {
            name: value for name, value in zip(options, choice, strict=True) if value is not None
        }
        words = [_word(name, value) for name, value in chosen.items()]
        name = "-".join(filter(None, [formula, data_name, *words])).replace(" ", "_")
        assert name not in CALLS, name
        marks = rough(chosen) if callable(rough) else rough
        CALLS[name] = Call(formula, (data or {}) | chosen, marks)


def _word(name, value):
    if isinstance(value, list):
        return ""
    return value if name in ("distribution", "bounds") else f"{name}={value}"


def lives(rows):
    return {"times": rows}


# Plain fits

SMALL = {
    "complete": samples.complete(1, 15),
    "type II": samples.type_two(2, 25, 10),
    "timed": samples.timed(3, 30),
    "censored": samples.censored(4, 40),
    "counts": samples.counted(6, 600),
    "inspections": samples.inspected(7, 80),
    "left-censored": samples.left_censored(8, 30),
    "entry ages": samples.entered(9, samples.weibull(10, 45)),
}
AWKWARD = {
    "3 failures": samples.type_two(11, 12, 3),
    "1 failure": samples.type_two(12, 8, 1),
    "no failure": samples.timed(13, 6, end=20.0),
    "poor fit": samples.mixed(14, 36),
}
LARGE = {
    "300 rows": samples.censored(20, 300),
    "3000 rows": samples.timed(22, 3000),
    "12000 rows": samples.censored(23, 12_000),
    "2000 inspected": samples.inspected_apart(25, 2000),
    "2000 entered": samples.entered(27, samples.weibull(28, 2400)),
}
FRACTIONS, AGES, HORIZONS = [0.01, 0.1, 0.5], [150, 600, 1400], [50, 400]


def binned_bounds(name, default="fisher"):
    """Calibrated bounds bin over 40 failures or suspensions, and likelihood bounds 10,000 rows."""
    kinds = {
        "300 rows": ["calibrated"],
        "3000 rows": ["calibrated"],
        "12000 rows": ["calibrated", "likelihood"],
    }.get(name, [])
    return lambda chosen: LIMITS if chosen.get("bounds", default) in kinds else ()


def plain_fits():
    for name, rows in SMALL.items():
        add("LIFE_FIT", name, lives(rows), distribution=PLAIN, bounds=BOUNDS)
        add("LIFE_FIT", name, lives(rows), confidence=0.8)
        add("LIFE_PLOT", name, lives(rows), distribution=PLAIN[:2], bounds=(None, "calibrated"))
        add("LIFE_FORECAST", name, lives(rows), horizons=HORIZONS, distribution=PLAIN[:2])
        options = {"distribution": PLAIN if name == "censored" else "weibull", "bounds": BOUNDS}
        add("LIFE_QUANTILE", name, lives(rows), fractions=FRACTIONS, **options)
        add("LIFE_RELIABILITY", name, lives(rows), ages=AGES, **options)
    for name, rows in AWKWARD.items():
        add("LIFE_FIT", name, lives(rows), distribution=(*PLAIN[:2], "exponential"), bounds=BOUNDS)
        add("LIFE_QUANTILE", name, lives(rows), fractions=FRACTIONS)
        add("LIFE_RELIABILITY", name, lives(rows), ages=AGES)
    for name, rows in LARGE.items():
        data, rough = lives(rows), binned_bounds(name)
        distributions = PLAIN if name == "300 rows" else PLAIN[:2]
        add("LIFE_FIT", name, data, distribution=distributions, bounds=BOUNDS, rough=rough)
        add("LIFE_QUANTILE", name, data, fractions=FRACTIONS, bounds=BOUNDS[1:], rough=rough)
        add("LIFE_RELIABILITY", name, data, ages=AGES, bounds=BOUNDS[1:], rough=rough)
        add("LIFE_PLOT", name, data, max_rows=200)
        add("LIFE_FORECAST", name, data, horizons=HORIZONS, rough=LIMITS)

    methods = ("rrx", "rry", "moments")
    for name in ("complete", "censored"):
        add("LIFE_FIT", name, lives(SMALL[name]), distribution=PLAIN, method=methods)
    for name in ("counts", "inspections", "entry ages"):
        add("LIFE_FIT", name, lives(SMALL[name]), method="rrx")
    data = lives(SMALL["censored"])
    add("LIFE_FIT", "censored", data, method="rrx", bounds=BOUNDS[1:])
    add("LIFE_FIT", "censored", data, method="rry", ranks=RANKS)
    add("LIFE_FIT", "censored", data, bounds=BOUNDS, field=("shape", "b10_lower", "mean_upper"))
    add("LIFE_PLOT", "censored", data, distribution=PLAIN, bounds="likelihood", confidence=0.9)
    add("LIFE_PLOT", "censored", data, method="rrx", ranks="benard")
    add("LIFE_FORECAST", "censored", data, horizons=HORIZONS, distribution=PLAIN, confidence=0.8)
    add("LIFE_PLOT_AXES", times=[41, 5200], fractions=[0.004, 0.93], distribution=PLAIN)

    starts, ends, counts = map(list, zip(*SMALL["inspections"][1:], strict=True))
    visits = {"starts": starts, "ends": ends, "counts": counts}
    add("LIFE_FIT_INTERVAL", "inspections", visits, distribution=PLAIN, bounds=(None, *BOUNDS[1:]))


def checks_of_fit():
    tests = ("ad", "ks", "chi2")
    for name, rows in (SMALL | AWKWARD | {"300 rows": LARGE["300 rows"]}).items():
        add("LIFE_COMPARE", name, lives(rows))
        add("GOF_TEST", name, lives(rows), distribution="exponential", test="bartlett")
        add("GOF_TEST", name, lives(rows), distribution="weibull", test=tests, rough=P_VALUES)
    add("GOF_TEST", "timed", lives(SMALL["timed"]), distribution=PLAIN[1:], rough=P_VALUES)
    add("GOF_TEST", "3000 rows", lives(LARGE["3000 rows"]), distribution="weibull", rough=P_VALUES)


# Models

THRESHOLD, DEFECTIVE = ("weibull3", "lognormal3"), ("weibull-defective", "lognormal-defective")
MIXTURE, MODES = ("weibull-mixture",), ("weibull-modes", "lognormal-modes")
MODELLED = {
    "threshold": (THRESHOLD, samples.shifted),
    "defective": (DEFECTIVE, samples.partly_defective),
    "mixture": (MIXTURE, samples.mixed),
    "modes": (MODES, samples.with_modes),
}


def binned_profile(chosen):
    """A model's likelihood bounds are searched for on binned rows, if there are over 300."""
    return () if chosen.get("bounds") == "fisher" else LIMITS


def models():
    for kind, (names, simulate) in MODELLED.items():
        name, data = f"60 {kind}", lives(simulate(30, 60))
        options = {"distribution": names, "bounds": (None, "fisher")}
        add("LIFE_FIT", name, data, **options)
        add("LIFE_QUANTILE", name, data, fractions=FRACTIONS, **options)
        add("LIFE_RELIABILITY", name, data, ages=AGES, **options)
        add("LIFE_PLOT", name, data, **options)
        add("LIFE_FORECAST", name, data, horizons=HORIZONS, distribution=names)
        add("LIFE_FIT", name, data, distribution=names[0], bounds="calibrated", confidence=0.9)
        add("LIFE_FIT", name, data, distribution=names[0], field="b10_lower")
        add("LIFE_COMPARE", name, data, models="all")
        add("LIFE_SUGGEST", name, data)

        name, data = f"3000 {kind}", lives(simulate(35, 3000))
        first = {"distribution": names[0], "rough": LIMITS}
        add("LIFE_FIT", name, data, **options, rough=binned_profile)
        add("LIFE_QUANTILE", name, data, fractions=FRACTIONS, **first)
        add("LIFE_RELIABILITY", name, data, ages=AGES, **first)
        add("LIFE_PLOT", name, data, max_rows=200, **first)
        add("LIFE_FORECAST", name, data, horizons=HORIZONS, **first)
    add("LIFE_COMPARE", "3000 mixture", lives(samples.mixed(35, 3000)), models="all")

    any_data = THRESHOLD + DEFECTIVE + MIXTURE
    for name, rows in SMALL.items():
        add("LIFE_FIT", name, lives(rows), distribution=any_data)
    for name in ("censored", "inspections", "entry ages"):
        add("LIFE_COMPARE", name, lives(SMALL[name]), models="all")
    add("LIFE_SUGGEST", "censored", lives(SMALL["censored"]))
    add("LIFE_FIT", "censored", lives(SMALL["censored"]), distribution="weibull-modes")
    add("LIFE_FIT", "3 failures", lives(AWKWARD["3 failures"]), distribution=any_data)

    data = lives(LARGE["2000 entered"])
    add("LIFE_FIT", "2000 entered", data, distribution=(THRESHOLD[0], DEFECTIVE[0]), rough=LIMITS)
    add("LIFE_PLOT", "2000 entered", data, distribution=DEFECTIVE[0], max_rows=200, rough=LIMITS)
    two_kinds = samples.mixed_lives(40, 1000)
    for name, rows in {
        "entered mixture": samples.entered(44, two_kinds),
        "inspected mixture": samples.inspected_apart(45, 1000, two_kinds),
    }.items():
        add("LIFE_FIT", name, lives(rows), distribution=MIXTURE, rough=LIMITS)


# Groups and modes

GROUPED = {
    "2 complete": samples.in_groups(samples.complete(50, 10), samples.complete(51, 12)),
    "3 censored": samples.in_groups(
        samples.censored(52, 20), samples.timed(54, 15), samples.shifted(55, 20)
    ),
    "2 lives": samples.in_groups(
        samples.timed(57, 25), samples.watched(samples.weibull(58, 25, scale=450), 900)
    ),
    "2 counted": samples.in_groups(samples.counted(59, 500), samples.counted(60, 700)),
    "2 inspected": samples.in_groups(samples.inspected(61, 40), samples.inspected(62, 50)),
    "2 entered": samples.in_groups(
        samples.entered(63, samples.weibull(64, 30)), samples.entered(65, samples.weibull(66, 30))
    ),
    "1 without failures": samples.in_groups(
        samples.timed(67, 20), samples.timed(68, 20), AWKWARD["no failure"]
    ),
}


def binned_if_calibrated(chosen):
    """For a formula whose best bounds are its default."""
    return LIMITS if chosen.get("bounds", "calibrated") == "calibrated" else ()


def groups_and_modes():
    shuffled = ("logrank p value",)
    for name, rows in GROUPED.items():
        distributions = PLAIN if name == "3 censored" else PLAIN[:2]
        add(
            "LIFE_GROUPS", name, lives(rows), distribution=distributions, bounds=(None, *BOUNDS[:2])
        )
        rough = () if name == "2 inspected" else shuffled
        add("LIFE_VERSUS", name, lives(rows), distribution=distributions, rough=rough)
    data = lives(GROUPED["3 censored"])
    add("LIFE_GROUPS", "3 censored", data, bounds="calibrated", confidence=0.9)
    add("LIFE_GROUPS", "3 censored", data, field=("b10_lower", "life_ratio_upper"))
    add("LIFE_FIT", "3 censored", data)
    add("LIFE_PLOT", "3 censored", data, lot="B")
    data = lives(samples.in_groups(*(samples.censored(70 + 2 * each, 1000) for each in range(4))))
    add("LIFE_GROUPS", "4000 rows", data, bounds=(None, "likelihood"), rough=binned_if_calibrated)
    add("LIFE_VERSUS", "4000 rows", data)

    rows = samples.with_modes(80, 40)
    add("LIFE_MODES", "40 modes", lives(rows), distribution=PLAIN, bounds=(None, *BOUNDS[:2]))
    add("LIFE_PLOT", "40 modes", lives(rows), distribution=("weibull", MODES[1]), mode="Seal")
    for name, more in {
        "counted modes": samples.with_column(rows, "Count", [1, 3, 2] * 14),
        "entered modes": samples.with_column(rows, "Entry", [row[0] // 4 for row in rows[1:]]),
    }.items():
        add("LIFE_MODES", name, lives(more), bounds=(None, "fisher"))
        add("LIFE_FIT", name, lives(more), distribution=MODES)
    data = lives(samples.with_modes(35, 3000))
    add("LIFE_MODES", "3000 modes", data, bounds=(None, "likelihood"), rough=binned_if_calibrated)


# Accelerated tests

OVENS = [105, 125, 150]
TWO_STRESSES = [(105, 10), (105, 20), (140, 10), (140, 20), (125, 15)]
THREE_STRESSES = [(105, 10, 50), (105, 20, 85), (140, 10, 85), (140, 20, 50), (125, 15, 70)]
ON_LOGS = ("weibull", "lognormal", "exponential", "loglogistic")
RELATIONS = (
    *("arrhenius C", "arrhenius K", "eyring C", "eyring K"),
    *("power", "linear", "reciprocal"),
)


def experiment(rows, relation="arrhenius C"):
    stress = [name for name in ("Temperature", "Volts", "Humidity") if name in rows[0]]
    return {
        "times": rows,
        "stress": stress,
        "relation": relation,
        "use": [55, 5, 40][: len(stress)],
    }


def accelerated_tests():
    timed = samples.stressed(90, OVENS, 12, 2000.0)
    small = {
        "complete": experiment(samples.stressed(91, OVENS, 5)),
        "timed": experiment(timed),
        "censored": experiment(samples.stressed(92, OVENS, 20, samples.uniform(93, 60, 300, 4000))),
        "counts": experiment(samples.with_column(timed, "Count", [1, 2, 4] * 12)),
        "inspections": experiment(samples.stressed_and_inspected(94, OVENS, 20)),
        "entry ages": experiment(samples.stressed_and_entered(95, OVENS, 12)),
        "2 levels": experiment(samples.stressed(97, OVENS[1:], 10, 1500.0)),
        "cold level": experiment(samples.stressed(98, [60, *OVENS], 8, 2000.0)),
        "2 stresses": experiment(
            samples.stressed(99, TWO_STRESSES, 8, 2000.0), "arrhenius C, power"
        ),
        "3 stresses": experiment(
            samples.stressed(100, THREE_STRESSES, 8, 2000.0), "eyring C, power, linear"
        ),
    }
    ages = [8760, 43800]
    for name, data in small.items():
        every_kind = name in ("timed", "inspections", "2 stresses")
        add("ALT_FIT", name, data, bounds=BOUNDS)
        others = ON_LOGS[1:] if every_kind else "lognormal"
        add("ALT_FIT", name, data, distribution=others, bounds=BOUNDS if every_kind else None)
        options = {"distribution": ON_LOGS if name == "timed" else "weibull"}
        kinds = BOUNDS if every_kind else None
        add("ALT_QUANTILE", name, data, fractions=FRACTIONS, **options, bounds=kinds)
        add("ALT_RELIABILITY", name, data, ages=ages, **options, bounds=kinds)
        add("ALT_LEVELS", name, data, **options, bounds=kinds)
        add("ALT_PLOT", name, data, **options)
        add("ALT_STRESS_PLOT", name, data, **options)
    add("ALT_FIT", "timed", small["timed"], relation=RELATIONS, confidence=0.9)
    add("ALT_FIT", "timed", small["timed"], field=("b10_lower", "effect_1", "linearity_p_value"))
    for relation in RELATIONS:
        add("ALT_FIT", "2 stresses", small["2 stresses"], relation=f"power, {relation}")
        add("ALT_FIT", "3 stresses", small["3 stresses"], relation=f"linear, power, {relation}")
    add("ALT_STRESS_PLOT", "3 stresses", small["3 stresses"], against=(2, 3))
    add("ALT_FIT", "1 level", experiment(samples.stressed(101, OVENS[:1], 10)))

    # Over 4,096 rows a level, the fit itself is made on binned rows.
    for rows, rough in ((3000, ()), (13_500, EVERY_ESTIMATE)):
        ends = samples.uniform(102, rows, 300, 4000)
        name, data = f"{rows} rows", experiment(samples.stressed(103, OVENS, rows // 3, ends))
        add("ALT_FIT", name, data, distribution=ON_LOGS[:2], bounds=BOUNDS, rough=rough)
        add("ALT_QUANTILE", name, data, fractions=FRACTIONS, rough=rough)
        add("ALT_RELIABILITY", name, data, ages=ages, rough=rough)
        add("ALT_LEVELS", name, data, rough=rough)
        add("ALT_PLOT", name, data, max_points=50)

    heat = {"energy": 0.7, "use_celsius": 55, "test_celsius": 125}
    add("ACCEL_ARRHENIUS", **heat)
    add("ACCEL_EYRING", **heat)
    add("ACCEL_PECK", **heat, exponent=2.7, use_humidity=50, test_humidity=85)
    add("ACCEL_POWER", exponent=3, use=16, test=25)


# Warranty


def field_data():
    small, large = samples.field_data(110, 150), samples.field_data(112, 6000)
    for name, data in {"150 units": small, "6000 units": large}.items():
        distributions = PLAIN if data is small else PLAIN[:2]
        options = {"report_prob": ("fit", 0.5), "bounds": (None, "likelihood")}
        add("WARRANTY_FIT", name, data, distribution=distributions, **options)
        add("WARRANTY_QUANTILE", name, data, fractions=FRACTIONS, distribution=PLAIN[:2], **options)
        add("LOGNORM_WARRANTY_MLE", name, data, report_prob=0.4, bounds=BOUNDS)
        add("LOGNORM_WARRANTY_EM", name, data, bounds=BOUNDS)
        add("LOGNORM_WARRANTY_PMF", name, data, bounds=BOUNDS)
        add("WARRANTY_TRACE", name, data, method=("em", "pmf"))
        add("WARRANTY_PROFILE", name, data)
    add("WARRANTY_FIT", "150 units", small, report_prob=(0, 1), bounds=BOUNDS, confidence=0.9)
    counts = np.resize([1, 2], len(small["times"])).tolist()
    add("WARRANTY_FIT", "counts", small | {"units": 250, "counts": counts}, bounds=BOUNDS)
    study = {"mu": 5.3, "sigma": 0.5, "units": 100, "warranty_end": 150, "analysis_time": 300}
    add("WARRANTY_SIMULATE", "100 units", study, report_probs=[0.3, 0.9], runs=40)


def nevada_charts():
    chart, conventions = samples.nevada_chart(120, 8, 400), ("interval", "exact")
    add("NEVADA_FIT", "8 lots", chart, distribution=PLAIN, bounds=BOUNDS[:2])
    add("NEVADA_FIT", "8 lots", chart, convention=conventions, bounds=BOUNDS)
    forecast = {"horizon": 4, "unit_cost": 85, "rough": LIMITS}
    add("NEVADA_FORECAST", "8 lots", chart, distribution=PLAIN, **forecast)
    add("NEVADA_FORECAST", "8 lots", chart, convention="exact", confidence=0.8, **forecast)
    planned = {"shipped": [400] * 10, "returns": chart["returns"] + [[None] * 8] * 2}
    add("NEVADA_FORECAST", "planned lots", planned, **forecast)
    chart = samples.nevada_chart(130, 14, 1500, warranty=6) | {"warranty_periods": 6}
    options = {"report_prob": (None, "fit", 0.5), "convention": conventions}
    add("NEVADA_FIT", "past warranty", chart, **options, bounds=(None, "likelihood"))
    add("NEVADA_FORECAST", "past warranty", chart, **options, **forecast)


def claims():
    for by, a_day in (("day", 20), ("month", 20), ("serial", 2)):
        name, lists = f"by {by}", samples.claims_lists(150, a_day, by)
        data = lists | {"warranty_months": 12}
        every = PLAIN if by == "month" else PLAIN[:2]
        add("CLAIMS_CHART", name, lists)
        rough = () if by == "month" else binned_if_calibrated
        add("CLAIMS_FIT", name, lists, rough=rough)
        add("CLAIMS_FIT", name, data, distribution=every, bounds=(None, *BOUNDS[:2]), rough=rough)
        add("CLAIMS_PLOT", name, data, bounds=(None, "fisher"), rough=rough)
        add("CLAIMS_LOTS", name, data, distribution=PLAIN[:2])
        add("CLAIMS_HISTORY", name, data, distribution=PLAIN[:2])
        add(
            "CLAIMS_FORECAST", name, data, horizon=4, distribution=every, unit_cost=85, rough=LIMITS
        )
        add("CLAIMS_RESERVE", name, data, distribution=PLAIN[:2], unit_cost=85, rough=LIMITS)
        add("CLAIMS_BACKTEST", name, data, confidence=(None, 0.8), rough=LIMITS)
        add("CLAIMS_FORECAST", name, data, cutoff="2023-11-30", horizon=4, rough=LIMITS)
    lists = samples.claims_lists(152, 5, "day")
    lists["claims"].append(["2023-06-01", "2021-01-01"])
    add("CLAIMS_FIT", "one unmatched", lists, unmatched=("refuse", "skip"), rough=LIMITS)


# The performance index


def audits():
    sample = {name: SMALL[name] for name in ("complete", "type II", "timed", "censored", "counts")}
    for name, rows in (sample | AWKWARD | {"3000 rows": LARGE["3000 rows"]}).items():
        data, shapes = {"times": rows, "limit": 150}, (1.8, "fit")
        add("LPI_MLE", name, data, shape=shapes)
        add("LPI_UMVUE", name, data, shape=1.8)
        add("LPI_LOWER", name, data, shape=shapes, confidence=0.9)
        add("LPI_TEST", name, data, shape=shapes, required=1.4)
        add("LPI_TEST", name, data, shape=shapes, required=0.05, required_as="fraction")
        add("WEIBAYES", name, lives(rows), shape=1.8)
    data, endings = {"times": SMALL["type II"], "limit": 150}, ("time", "failure")
    add("LPI_TEST", "type II", data, shape=(1.8, "fit"), required=1.2, ended_by=endings)
    add("LPI_TEST", "inspections", lives(SMALL["inspections"]), shape=2, limit=150, required=1.2)
    for name in ("2 complete", "3 censored", "1 without failures"):
        add("LPI_LOTS", name, lives(GROUPED[name]), shape=(1.8, "fit"), limit=150, required=1.3)
    for first, second in (("complete", "type II"), ("timed", "censored"), ("counts", "timed")):
        data = {"times_a": SMALL[first], "times_b": SMALL[second]}
        add("LPI_VERSUS", f"{first} and {second}", data, shape=1.8)

    shapes = [0.7, 1, 1.8, 4]
    add("LPI_INDEX", shape=shapes, scale=1000, limit=150)
    add("LPI_MAX", shape=shapes)
    add("LPI_TO_FRACTION", shape=shapes, index=0.6)
    add("LPI_FROM_FRACTION", shape=shapes, fraction=0.05)
    add("LPI_TO_SAFETY", shape=shapes, index=0.6)
    add("LPI_FROM_SAFETY", shape=shapes, factor=3)
    add("LPI_ESTIMATORS", failures=(3, 25), shape=(1, 2.5), limit_ratio=0.2)
    add("LPI_POWER", index=1.25, required=1.1, failures=[5, 20, 80], shape=1.5)
    add("LPI_N", index=[1.15, 1.25], required=1.1, shape=1.5, power=(None, 0.9))


# Plans


def plans():
    longer = {"life": 1000, "test_time": 1500, "shape": 2}
    for name, data in {"one life": None, "longer test": longer}.items():
        add("DEMO_N", name, data, reliability=[0.9, 0.999], confidence=0.9, failures=(0, 2))
        add("DEMO_RELIABILITY", name, data, n=[8, 300], confidence=0.95, failures=(0, 2))
    add("DEMO_TIME", reliability=0.95, confidence=0.9, n=12, life=1000, shape=2, failures=[0, 2])
    add("MTBF_BOUNDS", total_time=5000, failures=(0, 4), ended_by=("time", "failure"))

    for distribution, sigma in {
        "normal": 1600,
        "lognormal": 0.8,
        "weibull": 2,
        "exponential": 1,
    }.items():
        trial = {"distribution": distribution, "sigma": sigma, "test_time": 1000}
        options = {"accept": [0, 3], "method": ("chi2", "exact")}
        add("GUPTA_N", distribution, trial, failure_rate=1e-5, **options)
        add("GUPTA_LIFE_N", distribution, trial, life=4000, **options)
        add("GUPTA_PLAN", distribution, trial, failure_rate=1e-5, max_accept=3)
        add("GUPTA_OC", distribution, trial, n=400, accept=1, failure_rate=[1e-6, 1e-5])
        add("GUPTA_LIFE_OC", distribution, trial, n=55, accept=1, life=[4000, 9000])

    add("FR_LEVEL", level=tuple("LMNPQRESHT"))
    add("FR_UNIT_HOURS", level=("M", "S"), confidence=[0.6, 0.9], accept=2)
    stages = ("initial", "maintenance", "extension")
    add("FR_PLAN", level="P", test_time=2000, acceleration=10, accept=(0, 1), stage=stages)
    add("FR_PLAN", level="P", test_time=2000, stage="extension", credited_hours=100_000)
    add("FR_ASSESS", unit_hours=(2000, 250_000), failures=(0, 3))

    lot = {"good_life": 1000, "bad_life": 500}
    for criterion in ("scale", "mean", "median", "B10"):
        name, lots = criterion, lot | {"criterion": criterion}
        add("HYBRID_PLAN", name, lots, shape=(0.8, 2), test_time=400)
        add("HYBRID_SENSITIVITY", name, lots, shape=2, test_time=400)
        add("HYBRID_ROBUST_PLAN", name, lots, shape_low=1.6, shape_high=2.4, test_time=400)
        add("HYBRID_CHEAPEST", name, lots, shape=2, unit_cost=40, time_cost=2)
        trial = {"shape": 2, "n": 13, "r": 6, "test_time": 500, "criterion": criterion}
        for formula in ("HYBRID_OC", "HYBRID_FAILURES", "HYBRID_DURATION"):
            add(formula, name, trial, life=[500, 1000])
    add("HYBRID_CHEAPEST", "limited", lot, shape=2, unit_cost=40, time_cost=2, max_time=300)
    add("HYBRID_TABLE", shape=2, life_ratios=[0.5, 0.2], time_ratios=[0.2, 0.1])
    add("HYBRID_VERDICT", r=(2, 6), test_time=500, failure_times=[120, 340], elapsed=(400, 500))


# Without a distribution


def ranks():
    add("MEDIAN_RANK", i=[1, 3, 10], n=10, method=RANKS)
    add("RANK_POSITION", i=[1, 3, 10], n=10, a=-0.5, b=-0.375)
    add("RANK_BOUND", i=3, n=(10, 5000), probability=[0.05, 0.95])
    add("RANK_COMPARE", n=(10, 200))
    add("RANK_TABLE", "censored", lives(SMALL["censored"]), method=RANKS[1:])
    for name, rows in (SMALL | LARGE).items():
        add("RANK_TABLE", name, lives(rows))
        add("TTT_TABLE", name, lives(rows))
        methods = ("kaplan-meier", "nelson", "herd-johnson") if name in SMALL else None
        add("SURVIVAL_TABLE", name, lives(rows), method=methods)
    for name in ("complete", "type II", "timed", "censored"):
        add("AGING_TEST", name, lives(SMALL[name]), age=(None, 500), rough=P_VALUES)
    add("AGING_TEST", "3000 rows", lives(samples.complete(160, 3000)))
    add("LIFE_TABLE", ends=[100, 200, 300, 450], failures=[12, 20, 25, 18], units=(None, 100))
    add(
        "LIFE_FROM_DATES",
        in_service=["2024-01-15", "2024-02-01", "2024-02-20"],
        failed=["2024-03-01", None, "2024-08-15"],
        cutoff="2024-06-30",
    )


plain_fits()
checks_of_fit()
models()
groups_and_modes()
accelerated_tests()
field_data()
nevada_charts()
claims()
audits()
plans()
ranks()
