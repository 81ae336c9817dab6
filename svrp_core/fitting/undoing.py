"""What a history overwrites in a problem, kept so that it can be put back."""

import math

from svrp_core.fitting.apply import volume_at
from svrp_core.model.base import Amount, Frozen, Positive, Share, Spread
from svrp_core.model.places import Customer
from svrp_core.model.problem import Problem
from svrp_core.model.uncertainty import OrderDistribution


class _ListedOrder(Frozen):
    demand: Amount = 0
    demand_std: Amount | None = None
    demand_distribution: OrderDistribution | None = None
    order_probability: Share | None = None
    volume: Amount = 0


class _GeneralOrder(Frozen):
    distribution: OrderDistribution
    spread: Spread
    shared_spread: Spread
    lot_size: Positive
    per_customer: bool


_STATED = {f"uncertainty.demand.{name}" for name in (*_GeneralOrder.model_fields, "history")}


class Before(Frozen):
    orders: dict[str, _ListedOrder]  # by customer
    demand: _GeneralOrder
    stated: tuple[str, ...]


def before_history(problem: Problem) -> Before:
    own = set(_ListedOrder.model_fields)
    demand = problem.uncertainty.demand.model_dump(include=set(_GeneralOrder.model_fields))
    values = {
        "orders": {customer.id: customer.model_dump(include=own) for customer in problem.customers},
        "demand": demand | ({"distribution": "gamma"} if problem.in_sample else {}),
        "stated": [name for name in problem.stated if name in _STATED],
    }
    return Before.parse(values)


def _restored(customer: Customer, order: _ListedOrder | None) -> Customer:
    """A volume that was edited since keeps its ratio to the order."""
    if order is None:
        return customer
    listed = customer.replace(**dict(order) | {"volume": order.volume if order.demand else 0})
    if math.isclose(customer.volume, volume_at(listed, customer.demand), rel_tol=1e-4):
        return listed
    return listed.replace(volume=volume_at(customer, listed.demand))


def without_history(problem: Problem, before: Before) -> Problem:
    """Everything else stays as it is now, customers that were added since included."""
    demand = problem.uncertainty.demand.replace(**dict(before.demand), history=None)
    return problem.replace(
        customers=[_restored(c, before.orders.get(c.id)) for c in problem.customers],
        uncertainty=problem.uncertainty.replace(demand=demand),
        stated=sorted(set(problem.stated) - _STATED | set(before.stated)),
    )
