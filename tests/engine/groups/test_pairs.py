"""Many groups by their shares and pairs, against the same model on its whole design matrix."""

import numpy as np
import pytest

from relxl.engine.core.distributions import DISTRIBUTIONS
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.groups import one_shape
from relxl.engine.groups.one_shape import OneShape
from relxl.engine.groups.pairs import WIDEST_RANGE, range_of_b


def group(how, units, random):
    scale = 100 * np.exp(random.normal(0, 0.3))
    lives, end = scale * random.weibull(3, units), 1.1 * scale
    lower, upper, entry = np.minimum(lives, end), np.where(lives < end, lives, np.inf), 0 * lives
    if how == "inspected":
        lower = np.where(lives < end, lives // 25 * 25, end)
        upper = np.where(lives < end, lower + 25, np.inf)
    if how == "entered":
        entry = lower * random.uniform(0, 0.5, units)
    return Lifetimes(lower=lower, upper=upper, counts=np.ones(units), entry=entry)


@pytest.mark.parametrize("units", [15, 200])
@pytest.mark.parametrize("how", ["suspended", "inspected", "entered"])
@pytest.mark.parametrize("distribution", DISTRIBUTIONS.values(), ids=DISTRIBUTIONS)
def test_pairs_give_the_bounds_of_the_whole_design(distribution, how, units, monkeypatch):
    random = np.random.default_rng(units)
    groups = [group(how, units, random) for _ in range(9)]
    by_pairs = OneShape(groups, distribution)
    assert range_of_b(by_pairs.maximum, 1.96) < WIDEST_RANGE
    bounds = by_pairs.log_ratio_intervals(1.96, "likelihood")

    monkeypatch.setattr(one_shape, "_FEW_GROUPS", 9)
    whole = OneShape(groups, distribution)
    assert type(whole.maximum.model) is not type(by_pairs.maximum.model)
    assert by_pairs.maximum.loglik == pytest.approx(whole.maximum.loglik, abs=1e-8)
    np.testing.assert_allclose(by_pairs.maximum.covariance, whole.maximum.covariance, atol=1e-7)
    np.testing.assert_allclose(bounds, whole.log_ratio_intervals(1.96, "likelihood"), atol=3e-7)
