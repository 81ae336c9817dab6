"""Loading what the later pages need while the user is still on the first."""

import time

# Not in the thread: plotly uses pandas once it is in sys.modules, even if only half imported.
import pandas as pd

from svrp_core.workspace.warming import is_warming_up

_POLL_SECONDS = 0.5


def preload() -> None:
    """Run it in a thread. It waits for the warm-up, or it would compile the same kernels again."""
    while is_warming_up():
        time.sleep(_POLL_SECONDS)
    _rehearse()


def _rehearse() -> None:
    """numba, plotly and pandas each load much of themselves only on first use."""
    from svrp_core.decision.stops import plan_figures
    from svrp_core.model.plan import Plan, Route
    from svrp_core.model.problem import Problem
    from svrp_core.simulation.simulator import Simulator
    from svrp_core.views.charts.timeline import routes_timeline
    from svrp_core.views.maps.drawing import plan_map

    places = {"depots": [{"id": "0", "x": 0, "y": 0}], "customers": [{"id": "1", "x": 1, "y": 1}]}
    problem, plan = Problem.parse(places), Plan(routes=(Route(stops=("1",)),))
    simulator = Simulator(problem)
    simulator.on_average_day(plan)
    routes_timeline(problem, plan_figures(simulator, plan, days=2, seed=0)).to_json()
    plan_map(problem, plan).get_root().render()
    pd.DataFrame({"id": ["1"]})
