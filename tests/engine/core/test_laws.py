"""The standard laws' log probabilities and their derivatives, into both tails."""

import mpmath as mp
import numpy as np
import pytest
from pytest import approx

from relxl.engine.core.laws import LOGISTIC, NORMAL, SEV

LOG_SURVIVALS = {
    SEV: lambda z: -mp.exp(z),
    NORMAL: lambda z: mp.log(mp.ncdf(-z)),
    LOGISTIC: lambda z: -mp.log1p(mp.exp(z)),
}


@pytest.mark.parametrize("law", LOG_SURVIVALS, ids=lambda law: type(law).__name__)
@pytest.mark.parametrize("z", [-3.0, 0.5, 24.0, 26.0, 60.0])
@mp.workdps(60)
def test_the_log_survival_and_its_derivatives_match_mpmath(law, z):
    want = approx([float(each) for each in mp.diffs(LOG_SURVIVALS[law], z, 2)], rel=1e-9)
    assert [each[0] for each in law.log_survival(np.array([z]))] == want
    assert list(law.log_survival_at([z])[0]) == want
