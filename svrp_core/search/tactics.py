"""How to search a problem, decided from its own properties and the goal."""

import numpy as np

from svrp_core.search.kernel.state import BY_ESTIMATE, BY_POISSON, BY_SIMULATION, TACTICS
from svrp_core.search.terrain import Terrain
from svrp_core.simulation.kernel import arrays
from svrp_core.simulation.kernel.arrays import NEVER, Record, Records, new_record

_ALL_TOURS_UP_TO = 150  # customers; beyond, only tours that pass nearby are tried
_NEARBY = 20  # neighbours
_SHORTLIST = 3
_GUESS_CHANCE = 0.9
_LONG_TOUR = 15  # stops


def tactics_for(terrain: Terrain, goal: Record, rates: Records) -> Record:
    net, rules = terrain.net, terrain.net.rules
    risky = terrain.is_random and bool(goal["std_weight"] or goal["tail_weight"])
    hard_times = rules["hard_windows"] or (net.kinds["route_limit"] < NEVER).any()
    scoring = _scoring(terrain, goal, risky, hard_times)
    paid_time = any(rates[name].any() for name in ("driving", "duration", "overtime"))
    paid_time |= goal["longest_weight"] > 0
    returns = rules["when_short"] != arrays.LEAVE_SHORT and (
        net.kinds["capacity"].min() < NEVER or rules["has_volume"]
    )
    free_times = rules["free_departure"] and (rules["has_windows"] or len(net.rush) > 0)
    has_timetable = free_times or (rules["has_windows"] and rules["serves_early"])
    reloading = net.kinds["reloads"].any()
    by_trip = reloading or rules["has_volume"]
    return new_record(
        TACTICS,
        scoring=scoring,
        shortlist=1 if scoring == BY_ESTIMATE else _SHORTLIST,
        nearby=0 if terrain.customers <= _ALL_TOURS_UP_TO else _NEARBY,
        by_trip=by_trip,
        reloading=reloading,
        timed=by_trip or hard_times or paid_time or rules["has_windows"],
        risky=risky,
        reversible=scoring != BY_ESTIMATE and returns and not rules["has_windows"],
        time_is_distance=net.duration is net.distance,
        pace=1 if hard_times else rules["pace"],
        presence=np.mean(net.places["presence"][rules["depots"] :]),
        lot=terrain.lot,
        guess_chance=_GUESS_CHANCE,
        retime_chance=0.1 if has_timetable and scoring == BY_SIMULATION else 0,
        new_tour_chance=0.05 if len(net.kinds) > 1 else 0.02,
        dissolve_chance=0.05 if reloading or len(net.kinds) > 1 else 0.01,
    )


def _scoring(terrain: Terrain, goal: Record, risky: bool, hard_times: bool) -> int:
    net, rules, weights = terrain.net, terrain.net.rules, goal["weights"]
    if risky or goal["target_weight"] or goal["longest_weight"]:
        return BY_SIMULATION
    if terrain.is_random:
        others = np.delete(weights, [arrays.COST, arrays.DISTANCE, arrays.VEHICLES])
        return BY_POISSON if terrain.return_trips.size and not others.any() else BY_SIMULATION
    soft_windows = rules["has_windows"] and (rules["serves_early"] or not rules["hard_windows"])
    limits = (net.kinds["load_limit"] == net.kinds["capacity"]) & (
        net.kinds["volume_limit"] == net.kinds["volume_capacity"]
    )
    always_fits = limits.all() and (net.places["planned_load"] >= net.places["mean_load"]).all()
    plain_times = (
        len(net.rush) == 0
        and not net.kinds["break_minutes"].any()
        and (rules["pace"] == 1 or not hard_times)
    )
    never_refills = rules["when_short"] in (arrays.RETURN, arrays.LEAVE_SHORT)
    exact = always_fits and plain_times and never_refills and not soft_windows
    return BY_ESTIMATE if exact else BY_SIMULATION


def adapt_to_tours(tactics: Record, terrain: Terrain, tours: int) -> None:
    """Windows knit a long route together, so that changing it takes more than a short string.

    Simulating the places of so many customers, on such routes, would take most of the time.
    """
    is_knit = terrain.customers >= _LONG_TOUR * tours and terrain.net.rules["has_windows"]
    tactics["wide_chance"], tactics["guess_chance"] = (0.3, 0.99) if is_knit else (0, _GUESS_CHANCE)
