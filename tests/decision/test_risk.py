import numpy as np
import pytest
from scipy import stats

from svrp_core.decision.risk import cvar, estimate, risk_of, share_interval


@pytest.mark.parametrize("days", [2, 10, 1000, 5000])
def test_the_interval_is_students(days):
    values = np.random.default_rng(0).normal(100, 10, days)
    assert estimate(values).ci95 == pytest.approx(
        stats.ttest_1samp(values, 0).confidence_interval(), rel=1e-5
    )


def test_equal_days_have_no_spread_at_all():
    figures = estimate(np.full(10_000, 0.1))
    assert (figures.mean, figures.std, figures.ci95) == (0.1, 0, (0.1, 0.1))


def test_risk_measures_of_the_numbers_to_a_hundred():
    risk = risk_of(np.random.default_rng(0).permutation(np.arange(1.0, 101)))
    assert (risk.mean, risk.cvar, risk.worst) == (50.5, 98, 100)
    assert risk.std == pytest.approx((100 * 101 / 12) ** 0.5)


@pytest.mark.parametrize(("days", "expected"), [(2, 2), (20, 20), (21, 20.5), (60, 59)])
def test_cvar_rounds_its_share_of_days_up(days, expected):
    assert cvar(np.arange(1.0, days + 1)) == expected


@pytest.mark.parametrize(("hits", "trials"), [(0, 10), (3, 10), (9500, 10_000), (50, 50)])
def test_shares_get_wilsons_interval(hits, trials):
    expected = stats.binomtest(hits, trials).proportion_ci(method="wilson")
    assert share_interval(hits, trials) == pytest.approx(expected, abs=1e-7)


def test_without_trials_any_share_is_possible():
    assert share_interval(0, 0) == (0, 1)
