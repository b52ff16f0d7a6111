"""The further test that an inconclusive lot is told to run, tried by running it."""

import numpy as np
import pytest

from relxl import call
from tests.support import record


def judged(times, failed, shape=2, required=0.1):
    status = np.asarray(failed, float)
    return record("LPI_TEST", times, shape, 300, required, status, required_as="fraction")


def test_with_no_failure_the_advice_is_the_least_that_passes():
    advice = judged([300] * 10, [0] * 10)
    assert advice.verdict == "inconclusive"
    # The success run: 0.9^29 is the first power below 5%.
    assert (advice.more_units, advice.more_units_time) == (29 - 10, 300)
    assert advice.more_time == pytest.approx(call("DEMO_TIME", 0.9, 0.95, 10, 300, 2) - 300)
    for stretch, verdict in ((1.001, "pass"), (0.999, "inconclusive")):
        assert judged([300 + stretch * advice.more_time] * 10, [0] * 10).verdict == verdict


@pytest.mark.parametrize(
    ("way", "shape", "required", "verdict"),
    [
        ("more_units", 2, 0.085, "pass"),
        ("more_units", 2, 0.033, "fail"),
        ("more_time", 2, 0.085, "pass"),
        ("more_time", 2, 0.033, "fail"),
        ("more_units", "fit", 0.07, "pass"),
        ("more_units", "fit", 0.012, "fail"),
    ],
)
def test_the_advised_test_settles_about_four_lots_in_five(way, shape, required, verdict):
    times, failed = [210, 330, 400, 450, 480, 495, *[500] * 34], [1] * 6 + [0] * 34
    advice, random = judged(times, failed, shape, required), np.random.default_rng(0)
    assert advice.verdict == "inconclusive"
    if way == "more_units":
        kept, start, units, end = 40, 0, advice.more_units, advice.more_units_time
    else:
        kept, start, units, end = 6, 500, 34, 500 + advice.more_time

    def verdict_after():
        hazards = (start / advice.scale) ** advice.shape + random.exponential(size=units)
        lives = advice.scale * hazards ** (1 / advice.shape)
        all_times = [*times[:kept], *np.minimum(lives, end)]
        return judged(all_times, [*failed[:kept], *(lives <= end)], shape, required).verdict

    assert 0.65 < np.mean([verdict_after() == verdict for _ in range(150)]) < 0.95


def test_a_lot_on_the_requirement_has_no_practical_test():
    scale = 300 / np.sqrt(-np.log(0.9))
    advice = judged([1.01 * scale] * 8, [1] * 8)
    assert advice.verdict == "inconclusive" and advice.failures_to_settle > 10_000
    assert (advice.more_units, advice.more_units_time, advice.more_time) == (None, None, None)


def test_a_lot_with_a_verdict_needs_nothing_more():
    advice = judged([3000] * 10, [0] * 10)
    assert (advice.verdict, advice.more_units, advice.more_time) == ("pass", None, None)
