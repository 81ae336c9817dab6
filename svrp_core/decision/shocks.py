"""What-ifs: the same problem on days that differ from those it was planned for."""

import math
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from svrp_core.decision.trips import volume_per_unit
from svrp_core.model.base import Frozen, Share
from svrp_core.model.places import Customer
from svrp_core.model.problem import Problem
from svrp_core.model.uncertainty import PastDays, TravelTime
from svrp_core.simulation.distributions import leg_moments
from svrp_core.simulation.orders import Orders

Factor = Annotated[float, Field(gt=0, le=10)]
OtherOrders = Literal["normal", "uniform", "gamma", "lognormal", "poisson"]
OtherLegs = Literal["uniform", "lognormal"]

_MOST_SPREAD = 5.0
_MOST_UNIFORM_SPREAD = 0.577
_PAST_CELLS = 200_000  # past days are repeated up to this many orders, to cancel some at random
_TINY = 1e-6  # a past order of 0 would mean no order


class Shock(Frozen):
    demand: Factor = 1  # on every order
    spread: Factor = 1  # on every standard deviation; what is fixed stays fixed
    traffic: Factor = 1  # on every driving time
    cancellations: Share = 0  # of the orders that would have been placed
    orders: OtherOrders | None = None  # with the same mean and, but for Poisson, the same spread
    legs: OtherLegs | None = None


CALM = Shock()


def shocked(problem: Problem, shock: Shock) -> Problem:
    """Means change only by `demand` and `traffic`, as far as each distribution allows."""
    if shock == CALM:
        return problem
    uncertainty = problem.uncertainty
    demand, service, customers = uncertainty.demand, uncertainty.service, problem.customers
    if shock.spread != 1 or shock.cancellations or shock.orders:
        customers = _customers(problem, shock)
        history = demand.history if problem.in_sample and not shock.orders else None
        demand = demand.replace(
            distribution="history" if history else "gamma",  # customers now name their own
            history=history and _past_days(history, shock),
            per_customer=True,
            shared_spread=_wider(demand.shared_spread, shock),
            lot_size=demand.lot_size * shock.spread**2,  # a Poisson order's variance is mean·lot
        )
    changed = uncertainty.replace(
        demand=demand.replace(level=demand.level * shock.demand),
        travel=_travel(uncertainty.travel, shock),
        service=service.replace(spread=_wider(service.spread, shock)),
    )
    return problem.replace(customers=customers, uncertainty=changed)


def can_swap_legs(travel: TravelTime) -> bool:
    """The shifted gamma's spread depends on the leg, so no single spread stands in for it."""
    return leg_moments(travel)[1] > 0


def _wider(spread: float, shock: Shock) -> float:
    return min(spread * shock.spread, _MOST_SPREAD)


def _customers(problem: Problem, shock: Shock) -> tuple[Customer, ...]:
    """Each with its own values, whether they were its own, the general ones or from past days."""
    orders, level = Orders(problem), problem.uncertainty.demand.level
    return tuple(
        customer.replace(
            demand=float(orders.size[row]) / level,
            volume=volume_per_unit(customer) * float(orders.size[row]) / level,
            demand_std=float(orders.std[row]) / level * shock.spread,
            demand_distribution=shock.orders or problem.order_of(customer).distribution,
            order_probability=min(float(orders.presence[row]), 1) * (1 - shock.cancellations),
        )
        for row, customer in enumerate(problem.customers, len(problem.depots))
    )


def _past_days(history: PastDays, shock: Shock) -> PastDays:
    """Orders are stretched around each customer's mean, so that days keep their pattern."""
    orders = np.array(history.orders, float)
    weights = np.array(history.probabilities or [1 / len(orders)] * len(orders))
    placed, totals = orders > 0, weights @ orders
    means = totals / np.maximum(weights @ placed, _TINY)
    orders = placed * np.maximum(means + shock.spread * (orders - means), _TINY * means)
    orders *= totals / np.maximum(weights @ orders, _TINY**2)  # the cut at 0 raised the mean
    copies = max(_PAST_CELLS // max(orders.size, 1), 1) if shock.cancellations else 1
    orders, weights = np.tile(orders, (copies, 1)), np.tile(weights, copies) / copies
    orders *= np.random.default_rng(0).random(orders.shape) >= shock.cancellations
    chances = weights.tolist() if history.probabilities else ()
    return PastDays.parse({"ids": history.ids, "orders": orders.tolist(), "probabilities": chances})


def _travel(travel: TravelTime, shock: Shock) -> TravelTime:
    pace, variance, _ = leg_moments(travel)
    distribution, spread = travel.distribution, travel.spread
    if shock.legs and can_swap_legs(travel):
        distribution, spread = shock.legs, math.sqrt(variance)
    most = _MOST_UNIFORM_SPREAD if distribution == "uniform" else _MOST_SPREAD
    gamma_mean = travel.gamma_shift + travel.gamma_scale
    gamma_scale = min(travel.gamma_scale * shock.spread, gamma_mean)
    changed = travel.replace(
        distribution=distribution,
        spread=min(spread * shock.spread, most),
        gamma_shift=gamma_mean - gamma_scale,
        gamma_scale=gamma_scale,
        delay_rate=travel.delay_rate / shock.spread,
        delay_limit=travel.delay_limit * shock.spread,
        shared_spread=_wider(travel.shared_spread, shock),
    )
    return changed.replace(level=changed.level * shock.traffic * pace / leg_moments(changed)[0])
