from itertools import combinations, permutations

import numpy as np
import pytest
from pytest import approx

from relxl.engine.data import LifeData
from relxl.engine.nonparametric.ageing import ageing_tests
from tests.support import censor, columns


def rejections(shape, n, runs, scheme="complete"):
    """The shares rejected at 5%: for each class, and for each dual."""
    random = np.random.default_rng(7)
    samples = (LifeData.of(*censor(random.weibull(shape, n), scheme, random)) for _ in range(runs))
    p_values = [(each.p_value, each.dual_p_value) for each in map(ageing_tests, samples)]
    return np.mean(np.array(p_values) <= 0.05, axis=0)


@pytest.mark.parametrize(("n", "runs"), [(25, 1000), (250, 700)])
def test_each_test_rejects_about_5_percent_of_exponential_samples(n, runs):
    assert rejections(1, n, runs) == approx(np.full((2, 7), 0.05), abs=0.027)


def test_each_test_rejects_most_clearly_ageing_samples_and_each_dual_most_of_the_reverse():
    ageing, reverse = rejections(3, 60, 100), rejections(0.5, 60, 100)
    assert ageing[0].min() > 0.7 and ageing[1].max() < 0.02
    assert reverse[1].min() > 0.7 and reverse[0].max() < 0.02


def test_only_the_ifr_test_takes_censored_data():
    assert rejections(1, 40, 600, "random")[0, 0] == approx(0.05, abs=0.025)
    table = columns("AGING_TEST", [1, 2, "3+", 4, 5])
    assert table.p_value[1:] == [None] * 6
    assert all("censored" in note for note in table.note[1:])


def test_the_statistics_match_their_definitions():
    x = np.sort(np.random.default_rng(8).weibull(1.5, 9))
    n = len(x)
    u = [(x[:j].sum() + (n - j) * x[j - 1]) / x.sum() for j in range(1, n + 1)]
    b = sum((k + 1) * u[j] - (j + 1) * u[k] for j, k in combinations(range(n), 2))
    triples = np.mean([first > second + third for first, second, third in permutations(x, 3)])
    pairs = np.mean([first > second + 0.5 for first, second in permutations(x, 2)])
    want = [sum(u[:-1]), b * (210 / n**5) ** 0.5, 0.25 - triples, np.mean(x > 0.5) / 2 - pairs]
    assert columns("AGING_TEST", x, age=0.5).statistic[:4] == approx(want)
