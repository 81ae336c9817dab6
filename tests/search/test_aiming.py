import pytest

from svrp_core.decision.finalists import Appraisal
from svrp_core.model.search_settings import SearchSettings
from svrp_core.search.aiming import Compass
from svrp_core.search.archive import Archive
from svrp_core.search.drafts import EMPTY
from svrp_core.search.groundwork import Entry, Groundwork
from svrp_core.simulation.simulator import Simulator
from tests.reference.builders import random_problem

SETTINGS = SearchSettings(objectives=("distance", "window_penalty"))


def compass_over(*points):
    archive = Archive(Groundwork(Simulator(random_problem(3)), SETTINGS))
    for distance, penalty in points:
        figures = {"distance": distance, "window_penalty": penalty, "cost": distance + penalty}
        figures |= {"std": 0, "longest_route": 1, "vehicles": 1}
        archive.entries.append(Entry(b"", EMPTY, [], Appraisal(figures, None, (0, 0))))
    return Compass(SETTINGS, archive, single=False, fewest_vehicles=1)


def price_of_penalty(bearing):
    weights = bearing.goal.weights
    return (weights.get("window_penalty", 0) + weights["cost"]) / (
        weights.get("distance", 0) + weights["cost"]
    )


def test_a_hole_among_small_penalties_counts_by_their_ratio():
    """By differences the first hole is by far the widest, but the last spans two decades."""
    compass = compass_over((1000, 1000), (1020, 500), (1040, 100), (1060, 50), (1160, 0.5))
    slope = (1160 - 1060) / (50 - 0.5)
    assert price_of_penalty(compass.next_bearing("hole")) == pytest.approx(slope, rel=0.05)


def test_an_end_is_offered_a_higher_price_once_and_no_more_while_it_stands_still():
    compass = compass_over((1000, 100), (1101, 1))
    prices = [price_of_penalty(compass.next_bearing("front")) for _ in range(36)]
    first_offer, later = prices[1], prices[2:]
    assert first_offer == pytest.approx(1 + 0.4 * 1100 / 100)  # of the cheapest plan's cost
    assert [price for price in later if price > 20] == [pytest.approx(1 + 0.4 * 1100 / 10)]
