"""Planning again from a plan that exists: after the orders change, or with another fleet."""

from svrp_core.replanning.differences import Changes, changes
from svrp_core.replanning.freedom import Freedom
from svrp_core.replanning.replanner import replan

__all__ = ["Changes", "Freedom", "changes", "replan"]
