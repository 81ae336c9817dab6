"""The customers that a plan leaves out."""

from svrp_core.model.plan import FLEET_FULL, Plan
from svrp_core.model.problem import Problem


def without_room(plan: Plan) -> list[str]:
    """Those whom a vehicle more, or more freedom, might serve."""
    return [unserved.id for unserved in plan.unserved if unserved.reason == FLEET_FULL]


def lost_priority(problem: Problem, plan: Plan) -> float:
    """Rounded, so that equal sums tie."""
    left_out = {unserved.id for unserved in plan.unserved}
    return round(sum(c.priority for c in problem.customers if c.id in left_out), 9)
