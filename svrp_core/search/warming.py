"""Compiling the simulator and the default search before any clock starts."""

from functools import cache

from svrp_core.model.places import Customer, Depot
from svrp_core.model.problem import Problem
from svrp_core.model.search_settings import SearchSettings
from svrp_core.search.annealer import Annealer
from svrp_core.search.drafts import EMPTY
from svrp_core.search.goals import Goal
from svrp_core.search.plans import explain, plan_of
from svrp_core.search.route_pool import scored_pool
from svrp_core.search.terrain import average_terrain, real_terrain
from svrp_core.simulation.simulator import Simulator
from svrp_core.simulation.traces import trace


@cache
def compile_kernels() -> None:
    """Kernels have one signature for all problems, so a tiny one compiles or loads them all."""
    customer = Customer(id="1", x=1, y=0, window_end=600)
    simulator = Simulator(Problem(depots=(Depot(id="0", x=0, y=0),), customers=(customer,)))
    terrain = real_terrain(simulator, average_terrain(simulator), SearchSettings())
    annealer = Annealer(terrain, Goal({"cost": 1}), EMPTY, (0,))
    draft = annealer.polished(annealer.best())
    scored_pool(terrain, annealer.goal, draft)
    plan = plan_of(simulator, draft.itineraries)
    simulator.on_average_day(plan)
    trace(simulator, plan, simulator.days(2, seed=0))
    explain(simulator, 1)
