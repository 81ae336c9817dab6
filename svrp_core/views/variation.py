"""What a problem's distributions amount to: draws to plot, and the same in words."""

from dataclasses import dataclass

import numpy as np

from svrp_core.model.places import Customer
from svrp_core.model.problem import Problem
from svrp_core.model.uncertainty import TravelTime, Uncertainty
from svrp_core.simulation.distributions import draw_leg_noise, lognormal_factors
from svrp_core.simulation.kernel.arrays import Floats
from svrp_core.simulation.orders import Orders
from svrp_core.simulation.sampling import Sampler
from svrp_core.views.words import number

EXAMPLE_LEG = 20  # nominal minutes
_DRAWS = 65_536
_STOP_DAYS = 1_000_000  # of draws for a whole day's orders
_KEY = (0,)


@dataclass(frozen=True)
class Variation:
    draws: Floats
    unit: str
    absent: float = 0  # the share of days without a value, such as those with no order

    @property
    def usual_range(self) -> tuple[float, float]:
        """Holds the values of at least 9 days in 10."""
        low, high = np.quantile(self.draws, [0.05, 0.95], method="inverted_cdf")
        return float(low), float(high)

    @property
    def words(self) -> str:
        """As in "between 8 and 14 pallets on 9 days in 10"."""
        low, high = map(_rounded, self.usual_range)
        if np.ptp(self.draws) == 0:
            size, days = f"{low} {self.unit}", "every day"
        else:
            size = f"{low} {self.unit}" if low == high else f"between {low} and {high} {self.unit}"
            days = "on 9 days in 10"
        if not self.absent:
            return f"{size} {days}"
        if self.absent == 1:
            return "nothing on any day"
        others = "all" if days == "every day" else "9 in 10"
        return (
            f"nothing on {number(100 * self.absent)}% of days, and {size} on {others} of the rest"
        )


def typical_customer(problem: Problem) -> Customer:
    """The one with the middle order."""
    ordering = [customer for customer in problem.customers if customer.demand]
    by_size = sorted(ordering or problem.customers, key=lambda customer: customer.demand)
    return by_size[len(by_size) // 2]


def order_variation(problem: Problem, customer: Customer) -> Variation:
    alone = problem.model_copy(update={"customers": (customer,)})
    sizes = _orders(alone, _DRAWS)[0]
    ordered = sizes[sizes >= 0]
    absent = 1 - float(Orders(alone).presence[-1])
    return Variation(
        ordered if len(ordered) else np.zeros(1, np.float32), problem.units.load, absent
    )


def day_variation(problem: Problem) -> Variation:
    """Of all of a day's orders together."""
    days = min(max(_STOP_DAYS // len(problem.customers), 256), _DRAWS)
    return Variation(np.maximum(_orders(problem, days), 0).sum(axis=0), problem.units.load)


def leg_variation(problem: Problem) -> Variation:
    """Of a leg of EXAMPLE_LEG minutes outside the rush hours."""
    travel, rng = problem.uncertainty.travel, np.random.default_rng(_KEY)
    if travel.distribution == "shifted_gamma":
        delays = rng.gamma(EXAMPLE_LEG, travel.gamma_scale, _DRAWS)
        minutes = (travel.gamma_shift * EXAMPLE_LEG + delays).astype(np.float32)
    else:
        minutes = EXAMPLE_LEG * draw_leg_noise(rng, travel, (1, _DRAWS))[0]
    traffic = lognormal_factors(rng.standard_normal(_DRAWS, np.float32), travel.shared_spread)
    return Variation(minutes * traffic * travel.level, "minutes")


def service_variation(problem: Problem, customer: Customer) -> Variation:
    service, sizes = problem.uncertainty.service, order_variation(problem, customer).draws
    scores = np.random.default_rng(_KEY).standard_normal(_DRAWS, np.float32)
    minutes = problem.service_minutes(customer) + service.minutes_per_unit * np.resize(
        sizes, _DRAWS
    )
    return Variation(minutes * lognormal_factors(scores, service.spread), "minutes")


def _orders(problem: Problem, days: int) -> Floats:
    """As [customer, day], drawn as the simulator draws them. No order is below zero."""
    only_orders = Uncertainty(
        demand=problem.uncertainty.demand, travel=TravelTime(distribution="fixed")
    )
    sampler = Sampler(problem.model_copy(update={"uncertainty": only_orders}))
    demand = sampler.draw(days, _KEY).demand[:, len(problem.depots) :]
    return demand.transpose(1, 0, 2).reshape(len(problem.customers), -1)


def _rounded(value: float) -> str:
    return number(value, 0) if value >= 10 else number(float(f"{value:.2g}"))
