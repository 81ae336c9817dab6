"""What a history overwrites in a problem, kept so that it can be put back."""

import math
from typing import Any

from svrp_core.fitting.apply import ORDER_FIELDS, volume_at
from svrp_core.model.base import Frozen
from svrp_core.model.places import Customer
from svrp_core.model.problem import Problem

_DEMAND_FIELDS = ("distribution", "spread", "shared_spread", "lot_size", "per_customer")
_STATED = {f"uncertainty.demand.{name}" for name in (*_DEMAND_FIELDS, "history")}


class Before(Frozen):
    orders: dict[str, dict[str, Any]]  # by customer
    demand: dict[str, Any]
    stated: tuple[str, ...]


def before_history(problem: Problem) -> Before:
    demand = problem.uncertainty.demand.model_dump(include=set(_DEMAND_FIELDS))
    return Before(
        orders={c.id: c.model_dump(include={*ORDER_FIELDS, "volume"}) for c in problem.customers},
        demand=demand | ({"distribution": "gamma"} if problem.in_sample else {}),
        stated=tuple(name for name in problem.stated if name in _STATED),
    )


def _restored(customer: Customer, order: dict[str, Any] | None) -> Customer:
    """A volume that was edited since keeps its ratio to the order."""
    if order is None:
        return customer
    listed = customer.replace(**{"volume": 0} | order)
    if math.isclose(customer.volume, volume_at(listed, customer.demand), rel_tol=1e-4):
        return listed
    return listed.replace(volume=volume_at(customer, listed.demand))


def without_history(problem: Problem, before: Before) -> Problem:
    """Everything else stays as it is now, customers that were added since included."""
    demand = problem.uncertainty.demand.replace(**before.demand | {"history": None})
    return problem.replace(
        customers=[_restored(c, before.orders.get(c.id)) for c in problem.customers],
        uncertainty=problem.uncertainty.replace(demand=demand),
        stated=sorted(set(problem.stated) - _STATED | set(before.stated)),
    )
