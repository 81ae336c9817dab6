"""Each paper's search as a `Method`: loaded on demand, compiled in advance, and stoppable."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from importlib import import_module
from threading import Event, Thread
from types import ModuleType

import numpy as np

from svrp_core.methods.registry import parameters_of
from svrp_core.methods.workshop import Workshop
from svrp_core.model.fleet import VehicleKind
from svrp_core.model.places import Customer, Depot
from svrp_core.model.plan import Plan, Route
from svrp_core.model.problem import Problem
from svrp_core.model.progress import Candidate
from svrp_core.model.search_settings import OBJECTIVES, SearchSettings
from svrp_core.search.monitor import Method, Monitor
from svrp_core.simulation.simulator import Simulator

_POLL_SECONDS = 0.05


def run_method(
    simulator: Simulator, settings: SearchSettings, monitor: Monitor, start: Sequence[Plan]
) -> Sequence[Candidate]:
    parameters = parameters_of(settings)
    shop = Workshop(simulator, settings, monitor, start)
    if not len(shop.customers):
        return shop.answer([shop.candidate([], np.zeros(len(OBJECTIVES)))])
    with _halting_when_done(shop):
        candidates: list[Candidate] = _module(settings.algorithm).search(shop, parameters)
    return candidates


@cache
def warmed_up(name: str) -> Method:
    """A short run on a fleet that is too small reaches, and so compiles, all of one method."""
    customers = [Customer(id=str(i), x=i % 3, y=i // 3, demand=1) for i in range(1, 8)]
    problem = Problem(
        depots=(Depot(id="0", x=0, y=0),),
        customers=tuple(customers),
        fleet=(VehicleKind(count=2, capacity=3),),
    )
    settings = SearchSettings.parse(
        {"algorithm": name, "objectives": ["cost", "std"], "parameters": _module(name).WARM_UP}
    ).replace(iterations=1000)
    start = [Plan(routes=(Route(stops=("1",)),))]
    run_method(Simulator(problem), settings, Monitor(settings), start)
    return run_method


def _module(name: str) -> ModuleType:
    """It has `search(shop, parameters)`, and the parameters of a short run as `WARM_UP`."""
    return import_module(f"svrp_core.methods.{name.replace('-', '_')}")


@contextmanager
def _halting_when_done(shop: Workshop) -> Iterator[None]:
    """On large problems one compiled call can take many seconds, so those watch a flag."""
    finished = Event()

    def watch() -> None:
        while not shop.monitor.done:
            if finished.wait(_POLL_SECONDS):
                return
        shop.draft.halt[0] = True

    watcher = Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        finished.set()
        watcher.join()
