"""A problem in a sentence or two."""

import math

from svrp_core.model.problem import Problem
from svrp_core.simulation.orders import Orders
from svrp_core.views.words import counted, number


def overview(problem: Problem) -> str:
    orders = Orders(problem)
    total = float(orders.size @ orders.presence)
    customers = counted(len(problem.customers), "customer")
    verb = "orders" if len(problem.customers) == 1 else "order"
    text = f"{customers} {verb} {number(total)} {problem.units.load} on an average day"
    capacities = [kind.capacity or math.inf for kind in problem.fleet]
    if not total:
        text = f"{customers} to visit"
    elif math.isfinite(largest := max(capacities)):
        loads = counted(math.ceil(round(total / largest, 6)), "load")
        text += f": at least {loads} of {number(largest)}"
    windows = sum(bool(c.window_start) or c.window_end is not None for c in problem.customers)
    if not windows:
        return f"{text}."
    who = "all" if windows == len(problem.customers) else f"{windows:,}"
    return f"{text}. Time windows apply to {who} of them."
