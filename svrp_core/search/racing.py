"""Finding a plan's layout by racing many short runs from nothing.

With a few long routes and windows, the first moves settle which route goes where and when. No heat
undoes that in time, and a hasty run already shows whether a layout is good.
"""

from itertools import count, pairwise
from operator import itemgetter

import numpy as np

from svrp_core.search.annealer import Annealer
from svrp_core.search.cooling import Stint, cool
from svrp_core.search.drafts import Draft, timed, usual_timing
from svrp_core.search.goals import Goal
from svrp_core.search.terrain import Terrain
from svrp_core.simulation.kernel.arrays import Network

_FEW_ROUTES, _LONG_ROUTE = 12, 11
_HEAT_EFFORT = 10  # iterations a customer
_HEAT_TEMPERATURES = np.geomspace(2, 0.1, 5)
_HEATS_SHARE = 0.6
_SEMIFINAL_TEMPERATURE = 0.4
_HEATS_A_SEMIFINAL = 6
_HEAT_BLOCKS, _SEMIFINAL_BLOCKS = 1, 4  # of days: layouts differ by far more than a sample's luck
_FINALISTS = 6

_Runner = tuple[float, Draft]


def has_rigid_layout(terrain: Terrain, known: Draft) -> bool:
    """With many routes, a hasty run is good here and bad there, and one long run does better."""
    is_long = terrain.customers >= _LONG_ROUTE * len(known)
    return bool(terrain.net.rules["has_windows"] and 0 < len(known) <= _FEW_ROUTES and is_long)


def race(
    terrain: Terrain, goal: Goal, known: Draft, key: tuple[int, ...], stint: Stint
) -> list[Draft]:
    """The best few plans, the winner first. Within a stage, all meet the same days."""
    rng = np.random.default_rng(key)
    keys = ((*key[:-1], number, key[-1]) for number in count())
    heats, runners = Stint(stint.budget.part(_HEATS_SHARE), stint.line), list[_Runner]()
    while not heats.is_over:
        annealer = Annealer(
            terrain, goal, _seeds(terrain.net, known, rng), next(keys), _HEAT_BLOCKS
        )
        _run_heat(annealer, _HEAT_EFFORT * terrain.customers, heats)
        runners.append((annealer.least_value, annealer.best()))
    starts, runners = _best(runners, -(-len(runners) // _HEATS_A_SEMIFINAL)), []
    for index, start in enumerate(starts):
        annealer = Annealer(terrain, goal, start, next(keys), _SEMIFINAL_BLOCKS)
        semifinal = Stint(stint.left.part(1 / (len(starts) - index)), stint.line)
        cool(annealer, _SEMIFINAL_TEMPERATURE, semifinal)
        runners.append((annealer.least_value, annealer.best()))
    return _best(runners, _FINALISTS)


def _seeds(net: Network, known: Draft, rng: np.random.Generator) -> Draft:
    """Routes of one random stop each, from half to twice as many as a known plan has routes."""
    stops, kinds = known.routes.stops, np.repeat(known.routes.kind, known.lengths)
    customers = rng.permutation(np.flatnonzero(stops >= net.rules["depots"]))
    chosen = customers[: rng.integers(len(known) // 2, 2 * len(known) + 1)]
    first = np.arange(len(chosen) + 1, dtype=np.int32)
    return timed(net, kinds[chosen], first, stops[chosen], usual_timing(len(chosen)))


def _run_heat(annealer: Annealer, iterations: int, heats: Stint) -> None:
    for hot, cold in pairwise(_HEAT_TEMPERATURES):
        if not heats.is_over:
            step = heats.at_most(iterations // (len(_HEAT_TEMPERATURES) - 1))
            annealer.run(step, hot, cold)
            heats.line.iterations += step


def _best(runners: list[_Runner], most: int) -> list[Draft]:
    return [draft for _, draft in sorted(runners, key=itemgetter(0))[:most]]
