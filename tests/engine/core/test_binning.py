"""On many rows a model's band comes from binned rows, in which entry ages must still count."""

import numpy as np
import pytest
from scipy import optimize, special, stats

from tests.support import columns


def simulated_fleet(units):
    """Half are defective. Each is seen only if it outlives its entry age, and then for 600."""
    random = np.random.RandomState(1)
    lives = np.where(random.random(units) < 0.5, 400 * random.weibull(2, units), np.inf)
    entry = random.uniform(20, 500, units)
    seen = lives > entry
    lives, entry = lives[seen], entry[seen]
    return np.minimum(lives, entry + 600), lives <= entry + 600, entry


def loglik(shape, scale, defective, times, failed, entry):
    def log_reliability(ages):
        return np.log1p(defective * np.expm1(-((ages / scale) ** shape)))

    scaled = times[failed] / scale
    densities = np.log(defective * shape / scale * scaled ** (shape - 1)) - scaled**shape
    return densities.sum() + log_reliability(times[~failed]).sum() - log_reliability(entry).sum()


def profile(age, fraction, data):
    """The highest log-likelihood at which this fraction has failed by this age."""

    def minus_loglik(point):
        shape, share_of_defective = np.exp(point[0]), special.expit(point[1])
        defective = fraction + (1 - fraction) * share_of_defective
        scale = age / (-np.log1p(-fraction / defective)) ** (1 / shape)
        return -loglik(shape, scale, defective, *data)

    return -optimize.minimize(minus_loglik, [np.log(2), 0.0], method="Nelder-Mead").fun


@pytest.mark.parametrize("row", [0, -1], ids=["first failure", "last failure"])
def test_the_band_is_where_the_profile_of_every_row_has_dropped(row):
    data = times, failed, entry = simulated_fleet(600)
    rows = zip(times.tolist(), failed.tolist(), entry.tolist(), strict=True)
    table = [["Time", "Failed", "Entry"], *map(list, rows)]
    assert len(table) > 450

    plot = columns("LIFE_PLOT", table, "weibull-defective", bounds="likelihood")

    scores = np.array([plot.line[row], plot.lower[row], plot.upper[row]])
    fractions = -np.expm1(-np.exp(scores))
    peak, *at_bounds = (profile(plot.time[row], each, data) for each in fractions)
    drop = stats.chi2.ppf(0.95, 1) / 2
    assert peak - np.array(at_bounds) == pytest.approx([drop, drop], abs=0.01)
