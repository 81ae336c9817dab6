"""Between routes written as lists and the methods' own forms. Customer n is place n."""

import numpy as np

from svrp_core.methods.registry import compiled_method
from svrp_core.methods.workshop import Workshop, routes_of
from svrp_core.model.published import default_objectives
from svrp_core.model.search_settings import SearchSettings
from svrp_core.search.monitor import Monitor
from svrp_core.simulation.simulator import Simulator

SMALL = {
    "moea": {"population": 20, "local_search_every": 2},
    "mapm": {"population": 4, "days": 50},
    "nsga-vns": {"population": 8, "final_days": 128},
    "nsga2": {"population": 8, "scenarios": 50},
    "predator-prey": {"side": 3, "predators": 6},
    "ivega": {"population": 20, "simulations": 20},
}


def shop_for(problem, objectives=("cost",), seed=0):
    settings = SearchSettings(objectives=objectives, iterations=10**9, seed=seed)
    return Workshop(Simulator(problem), settings, Monitor(settings))


def ints(*values):
    return np.array(values, np.int32)


def plans(shop, *route_lists):
    return np.array([shop.genes_of([ints(*r) for r in routes]) for routes in route_lists])


def listed(genes):
    return [stops.tolist() for stops in routes_of(genes)]


def at(*points, **fields):
    """Customers' fields from their coordinates."""
    return [{"x": x, "y": y} | fields for x, y in points]


def run(problem, algorithm, *, start=(), stop=None, watcher=None, parameters=None, **limits):
    """A small run's candidates and its monitor."""
    settings = SearchSettings.parse(
        {"algorithm": algorithm, "objectives": default_objectives(problem), "iterations": 8}
        | {"parameters": SMALL[algorithm] | (parameters or {})}
        | limits
    )
    method = compiled_method(settings)
    monitor = Monitor(settings, watcher, stop)
    return method(Simulator(problem), settings, monitor, start), monitor
