import numpy as np
import pytest
from scipy import stats

from svrp_core.model.problem import Problem
from svrp_core.model.result import Estimate
from svrp_core.model.settings import with_settings
from svrp_core.views import variation
from svrp_core.views.charts.distributions import variation_chart
from svrp_core.views.sentences.overview import overview
from svrp_core.views.words import number, with_interval, with_unit

PROBLEM = Problem(
    depots=[{"id": "D", "lat": 52, "lon": 4}],
    customers=[{"id": str(n), "lat": 52.1, "lon": 4, "demand": 11} for n in range(25)],
    fleet=[{"capacity": 100}],
    units={"load": "pallets"},
)


def with_uncertainty(**parts):
    return with_settings(PROBLEM, {"uncertainty": parts})


def test_numbers_carry_their_units():
    assert [number(v) for v in (0, 1200.4, 12.34, 0.05, -1e-9)] == [
        "0",
        "1,200",
        "12.3",
        "0.05",
        "0",
    ]
    assert with_unit(PROBLEM, "cost", -1240.2) == "-€1,240"
    assert with_unit(PROBLEM.replace(units={"currency": "zł"}), "std", 12.5) == "12.50 zł"
    assert with_unit(PROBLEM.replace(model="poisson"), "cost", 853.6) == "854"
    assert with_unit(PROBLEM, "on_time", 0.975) == "97.5%"
    assert with_unit(PROBLEM, "distance", 312.4) == "312 km"


def test_an_estimate_is_as_precise_as_its_interval():
    def shown(objective, mean, margin):
        estimate = Estimate(mean=mean, std=1, ci95=(mean - margin, mean + margin))
        return with_interval(PROBLEM, objective, estimate)

    assert shown("cost", 1240.26, 3.2) == "€1,240 ± 3"
    assert shown("cost", 853.6, 0.8) == "€853.60 ± 0.80"
    assert shown("on_time", 0.97512, 0.0004) == "97.51% ± 0.04"
    assert shown("vehicles", 6, 0) == "6"


def test_the_overview_counts_loads():
    expected = "25 customers order 275 pallets on an average day: at least 3 loads of 100."
    assert overview(PROBLEM) == expected


@pytest.mark.parametrize(
    ("demand", "words"),
    [
        ({"distribution": "fixed"}, "11 pallets every day"),
        # 11 ± 1.645 × 2.2
        ({"distribution": "normal"}, "between 7.4 and 15 pallets on 9 days in 10"),
        ({"distribution": "poisson"}, "between 6 and 17 pallets on 9 days in 10"),
        ({"order_probability": 0}, "nothing on any day"),
        (
            {"distribution": "fixed", "order_probability": 0.75},
            "nothing on 25% of days, and 11 pallets on all of the rest",
        ),
    ],
)
def test_an_order_in_words(demand, words):
    problem = with_uncertainty(demand=demand)
    order = variation.order_variation(problem, problem.customers[0])
    assert order.words == words
    assert sum(variation_chart(order, "Order").data[0].y) == pytest.approx(1 - order.absent, 0.01)


def test_busy_days_widen_the_days_total():
    # Independent orders: 2.2 × √25 = 11. A shared 20% adds 55, in quadrature.
    alone = variation.day_variation(PROBLEM)
    together = variation.day_variation(with_uncertainty(demand={"shared_spread": 0.2}))
    assert np.std(alone.draws) == pytest.approx(11, 0.03)
    assert np.std(together.draws) == pytest.approx(56.1, 0.03)


def test_a_shifted_gamma_leg_has_its_quantiles():
    leg = variation.leg_variation(with_uncertainty(travel={"distribution": "shifted_gamma"}))
    assert leg.usual_range == pytest.approx(stats.gamma(20, 15, 0.25).ppf([0.05, 0.95]), 0.005)
