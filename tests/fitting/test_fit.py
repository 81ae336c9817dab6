import numpy as np
import pytest

from svrp_core.fitting.orders import fit_orders
from svrp_core.simulation.sampling import Sampler
from tests.fitting.histories import load, problem_of, synthetic, wide

MEANS = np.linspace(6, 40, 40)


def fit(orders):
    return fit_orders(orders, assumed_spread=0.2)


def test_each_customers_own_values_and_the_shared_factor_are_recovered():
    spreads, chances = np.tile([0.1, 0.5], 20), np.repeat([0.5, 1], 20)
    found = fit(synthetic(1, 2000, MEANS, spreads, shared=0.25, chance=chances))
    # About four standard errors, with 1,000 orders or more each.
    assert found.mean == pytest.approx(MEANS, rel=0.07)
    assert found.probability == pytest.approx(chances, abs=0.045)
    assert found.spread == pytest.approx(spreads, rel=0.13)
    assert found.shared_spread == pytest.approx(0.25, abs=0.018)


@pytest.mark.parametrize(
    ("days", "customers", "spread", "shared", "chance"),
    [(20, 40, 0.3, 0.2, 1), (20, 40, 0.1, 0.3, 0.4), (80, 3, 0.2, 0.2, 1), (6, 40, 0.3, 0.3, 0.7)],
)
def test_short_histories_are_right_on_average(days, customers, spread, shared, chance):
    means = MEANS[:customers]
    fits = [fit(synthetic(seed, days, means, spread, shared, chance)) for seed in range(150)]
    # Variances, not spreads, are what an estimate can be unbiased for.
    assert np.mean([f.shared_spread**2 for f in fits]) == pytest.approx(shared**2, rel=0.15)
    assert np.mean([f.spread**2 for f in fits]) == pytest.approx(spread**2, rel=0.12)
    assert np.nanmean([f.mean / means for f in fits]) == pytest.approx(1, abs=0.03)
    assert np.mean([f.probability for f in fits]) == pytest.approx(chance, abs=0.01)


def test_independent_customers_rarely_show_a_shared_factor_or_pass_for_new():
    fits = [fit(synthetic(seed, 20, MEANS, chance=0.7)) for seed in range(100)]
    assert sum(f.shared_spread > 0 for f in fits) <= 10
    assert sum(f.is_new.any() or f.has_stopped.any() for f in fits) <= 5


@pytest.mark.parametrize("shape", ["gamma", "lognormal", "normal", "poisson"])
def test_the_distribution_is_recognised(shape):
    found = fit(synthetic(2, 150, MEANS, 0.3, shared=0.1, shape=shape))
    assert found.usual_distribution == shape
    assert found.distributions.count(shape) >= 38


def test_whole_numbers_that_vary_less_than_poisson_are_not_called_so():
    assert "poisson" not in fit(synthetic(3, 60, np.full(40, 9.0), 0.25).round()).distributions


def test_a_standing_order_is_fixed():
    orders = synthetic(4, 30, MEANS)
    orders[:, 0] = 12
    found = fit(orders)
    assert (found.distributions[0], found.mean[0], found.spread[0]) == ("fixed", 12, 0)


def test_pulling_thin_histories_brings_them_nearer_the_truth():
    means = np.random.default_rng(5).uniform(8, 12, 300)
    orders = synthetic(5, 4, means, 0.4, chance=0.7)
    found, seen = fit(orders), orders.any(axis=0)
    averages = orders.sum(axis=0)[seen] / found.counts[seen]
    assert np.std(found.mean[seen] - means[seen]) < 0.6 * np.std(averages - means[seen])
    assert np.std(found.probability) < 0.5 * np.std(found.counts / 4)
    assert found.spread.min() > 0.2  # two like orders are no proof of a steady customer


def test_a_large_customer_stays_large_and_a_long_record_stands_as_it_is():
    orders = synthetic(6, 30, np.geomspace(2, 500, 20))
    orders[3:, -1] = 0
    found = fit(orders)
    assert found.mean[-1] == pytest.approx(orders[:3, -1].mean(), rel=0.1)
    assert found.mean[:-1] == pytest.approx(orders[:, :-1].mean(axis=0))


def test_new_and_silent_customers_are_named():
    orders = {"old": [5, 6] * 20, "new": [0] * 25 + [4, 5, 6] * 5, "gone": [3, 4] * 10 + [0] * 20}
    fitted, notes = load(problem_of(*orders), wide(orders))
    assert [customer.order_probability for customer in fitted.customers] == [1, 1, 0.5]
    assert "counted from their first order: 'new'" in notes
    assert "No orders lately from 'gone'" in notes


def test_days_on_which_many_skip_together_are_pointed_out():
    apart = [synthetic(seed, 40, MEANS, shared=0.1, chance=0.7) for seed in range(50)]
    assert sum(fit(orders).unexplained_swing(orders) is not None for orders in apart) <= 2
    together = synthetic(1, 40, MEANS, chance=np.tile([[0.4], [0.9]], (20, 1)))
    history = {f"c{column}": sizes for column, sizes in enumerate(together.T.round(1).tolist())}
    assert "many customers skip the same days" in load(problem_of(*history), wide(history))[1]


def test_one_day_gives_the_sizes_and_leaves_the_spread_assumed():
    fitted, notes = load(problem_of("a", "b"), wide({"a": [4], "b": [9]}))
    assert [(c.demand, c.demand_std) for c in fitted.customers] == [(4, 0.8), (9, 1.8)]
    assert "a spread of 20% is assumed" in notes


@pytest.mark.parametrize("shape", ["gamma", "poisson"])
def test_the_simulator_draws_days_like_the_history_without_counting_the_factor_twice(shape):
    orders = synthetic(7, 600, MEANS[:15], 0.2, shared=0.3, chance=0.9, shape=shape).round(3)
    history = {f"c{column}": sizes.tolist() for column, sizes in enumerate(orders.T)}
    fitted, _ = load(problem_of(*history), wide(history))
    drawn = Sampler(fitted).draw(25_600, (1,)).demand[:, 1:].clip(0)
    assert drawn.mean(axis=(0, 2)) == pytest.approx(orders.mean(axis=0), rel=0.02)
    assert drawn.std(axis=(0, 2)) == pytest.approx(orders.std(axis=0), rel=0.08)
    assert drawn.sum(axis=1).std() == pytest.approx(orders.sum(axis=1).std(), rel=0.04)
    assert not fitted.in_sample
