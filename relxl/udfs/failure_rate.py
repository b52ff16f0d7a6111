"""Failure-rate plans."""

from typing import Annotated

from relxl.cells.kinds import Assurance
from relxl.engine.plans import gupta, levels, qualification
from relxl.udfs.common import Confidence, TestTime, Units
from relxl.udfs.declare import formula

Distribution = Annotated[gupta.Distribution, "The life distribution."]
Sigma = Annotated[
    float | None,
    "The known standard deviation of t (normal) or ln t (lognormal), or the Weibull shape. "
    "The exponential needs none.",
]
Rate = Annotated[float, "Hazard rate at test_time, in failures per unit of time."]
Median = Annotated[float, "Median life, in the units of test_time. For the normal it is the mean."]
Accept = Annotated[int, "The most failures on which the lot is accepted."]
Method = Annotated[gupta.Method, "The paper's approximation, or the least n by the binomial."]
Level = Annotated[levels.Level, "A level (L, M, N, P, Q, R, E, S, H or T), or a rate per hour."]

_NORMAL = {"distribution": "normal", "sigma": 1626.76, "test_time": 1000}
_WEIBULL = {"distribution": "weibull", "sigma": 2, "test_time": 500}


@formula(_NORMAL | {"failure_rate": 1e-5})
def GUPTA_N(
    distribution: Distribution,
    sigma: Sigma,
    test_time: TestTime,
    failure_rate: Rate,
    confidence: Confidence = 0.9,
    accept: Accept = 0,
    method: Method = "chi2",
) -> int:
    """Sample size to assure a hazard rate, or failure rate, at test_time."""
    hazard = gupta.TimedTest.of(distribution, sigma, test_time).hazard_at_rate(failure_rate)
    return gupta.sample_size(hazard, confidence, accept, method)


@formula(_WEIBULL | {"life": 2000})
def GUPTA_LIFE_N(
    distribution: Distribution,
    sigma: Sigma,
    test_time: TestTime,
    life: Median,
    confidence: Confidence = 0.9,
    accept: Accept = 0,
    method: Method = "chi2",
) -> int:
    """Sample size to assure a median life."""
    hazard = gupta.TimedTest.of(distribution, sigma, test_time).hazard_at_median(life)
    return gupta.sample_size(hazard, confidence, accept, method)


@formula(_NORMAL | {"failure_rate": 1e-5})
def GUPTA_PLAN(
    distribution: Distribution,
    sigma: Sigma,
    test_time: TestTime,
    failure_rate: Rate,
    confidence: Confidence = 0.9,
    max_accept: int = 5,
) -> gupta.GuptaPlans:
    """Sampling plans that assure a hazard rate: the sample size for each acceptance number.

    Args:
        max_accept: The last acceptance number in the table.
    """
    test = gupta.TimedTest.of(distribution, sigma, test_time)
    return gupta.plans(test, failure_rate, confidence, max_accept)


@formula(_NORMAL | {"n": 406, "accept": 0, "failure_rate": [1e-6, 1e-5]})
def GUPTA_OC(
    distribution: Distribution,
    sigma: Sigma,
    test_time: TestTime,
    n: Units,
    accept: Accept,
    failure_rate: Rate,
) -> float:
    """OC curve: the chance that a sampling plan accepts a lot with this true hazard rate."""
    hazard = gupta.TimedTest.of(distribution, sigma, test_time).hazard_at_rate(failure_rate)
    return gupta.acceptance(hazard, n, accept)


@formula(_WEIBULL | {"n": 55, "accept": 0, "life": [2000, 8000]})
def GUPTA_LIFE_OC(
    distribution: Distribution,
    sigma: Sigma,
    test_time: TestTime,
    n: Units,
    accept: Accept,
    life: Median,
) -> float:
    """OC curve: the chance that a sampling plan accepts a lot with this true median life."""
    hazard = gupta.TimedTest.of(distribution, sigma, test_time).hazard_at_median(life)
    return gupta.acceptance(hazard, n, accept)


@formula({"level": "R"})
def FR_LEVEL(level: Level) -> levels.LevelFacts:
    """A failure-rate level in the usual units, or the level that a rate belongs to."""
    return levels.describe(level)


@formula({"level": "M"})
def FR_UNIT_HOURS(level: Level, confidence: Confidence = 0.6, accept: Accept = 0) -> float:
    """The unit-hours that show a failure-rate level."""
    return levels.unit_hours(level, confidence, accept)


@formula({"level": "M", "test_time": 1000, "acceleration": 10})
def FR_PLAN(
    level: Level,
    test_time: TestTime,
    confidence: Assurance | None = None,
    accept: Accept = 0,
    acceleration: float = 1,
    stage: qualification.Stage = "initial",
    credited_hours: float = 0,
) -> qualification.LevelPlan:
    """The test that qualifies, maintains or extends a failure-rate level.

    Run the units for run_time. It equals clock_time, when the unit-hours are reached with no
    failure, unless the hours that failed units lose would break the risk.

    Args:
        confidence: Confidence level. Default 60%, or 10% for maintenance.
        acceleration: Acceleration factor. A quarter of the units still run at rated conditions.
        stage: What the test is for.
        credited_hours: Unit-hours already run, in an extension. Their failures count in accept.
    """
    return qualification.plan(
        level, test_time, confidence, accept, acceleration, stage, credited_hours
    )


@formula({"unit_hours": 250_000, "failures": 1})
def FR_ASSESS(unit_hours: float, failures: int, confidence: Confidence = 0.6) -> levels.Assessment:
    """The level that a test has shown, and the further unit-hours to the next.

    Args:
        unit_hours: Hours, added over all units.
        failures: Failures in those hours.
    """
    return levels.assess(unit_hours, failures, confidence)
