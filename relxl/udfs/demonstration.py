"""Demonstration tests."""

from typing import Annotated

from relxl.cells.kinds import Assurance
from relxl.engine.plans import demonstration
from relxl.udfs.common import Confidence, Shape, Units
from relxl.udfs.declare import formula

Reliability = Annotated[Assurance, "The reliability to show: 0.95, 95 or 95%."]
Allowed = Annotated[int, "Failures that the test allows."]
Life = Annotated[float | None, "The life at which the reliability holds, if not test_time."]
TestTime = Annotated[float | None, "How long each unit is tested. It goes with life and shape."]
OptionalShape = Annotated[float | None, "Weibull shape, which carries test_time to life."]


@formula({"reliability": 0.9, "confidence": 0.9})
def DEMO_N(
    reliability: Reliability,
    confidence: Confidence,
    failures: Allowed = 0,
    life: Life = None,
    test_time: TestTime = None,
    shape: OptionalShape = None,
) -> int:
    """Sample size of a reliability demonstration test, such as a zero-failure success run."""
    return demonstration.units_to_test(reliability, confidence, failures, life, test_time, shape)


@formula({"reliability": 0.95, "confidence": 0.9, "n": 5, "life": 1000, "shape": 2})
def DEMO_TIME(
    reliability: Reliability,
    confidence: Confidence,
    n: Units,
    life: float,
    shape: Shape,
    failures: Allowed = 0,
) -> float:
    """Test time for each unit of a reliability demonstration test, at a known Weibull shape.

    Args:
        life: The life at which the reliability holds.
    """
    return demonstration.time_to_test(reliability, confidence, n, life, shape, failures)


@formula({"n": 18, "failures": 0, "confidence": 0.99})
def DEMO_RELIABILITY(
    n: Units,
    failures: int,
    confidence: Confidence,
    life: Life = None,
    test_time: TestTime = None,
    shape: OptionalShape = None,
) -> float:
    """The reliability that a finished demonstration test has shown: a lower confidence bound.

    Args:
        failures: Failures that the test had.
    """
    return demonstration.reliability_shown(n, failures, confidence, life, test_time, shape)


@formula({"total_time": 5000, "failures": 4})
def MTBF_BOUNDS(
    total_time: float,
    failures: int,
    confidence: Confidence = 0.9,
    ended_by: demonstration.EndedBy = "time",
) -> demonstration.MtbfBounds:
    """MTBF or MTTF at a constant failure rate (exponential), with one-sided confidence bounds.

    Args:
        total_time: Running time, added over all units.
        failures: Failures in that time.
        ended_by: What ended the test.
    """
    return demonstration.mtbf_bounds(total_time, failures, confidence, ended_by)
