"""Ruin and recreate under simulated annealing."""

import math

import numpy as np

from svrp_core.search.kernel.judging import accept, all_lawful, differs, judge
from svrp_core.search.kernel.recreate import BLINK, order_removed, recreate, try_reversals
from svrp_core.search.kernel.ruin import retime, ruin
from svrp_core.search.kernel.screening import next_block, screen_touched
from svrp_core.search.kernel.state import BY_SIMULATION, Search
from svrp_core.search.kernel.tours import (
    begin_iteration,
    claim_stops,
    count_tour,
    refresh,
    touch,
    undo,
)
from svrp_core.simulation.kernel.arrays import NEVER
from svrp_core.simulation.kernel.borrowing import borrow
from svrp_core.simulation.kernel.compiling import compiled_hot, inlined

_ITERATIONS_A_BLOCK = 32


@compiled_hot
def anneal(search: Search, iterations: int, temperature: float, cooling: float, seed: int) -> None:
    """The first iteration on a new Search completes the start plan, whatever that costs."""
    np.random.seed(seed)
    s = borrow(search)
    for iteration in range(iterations):
        starting = not s.tally.started
        allowed = NEVER * NEVER if starting else -temperature * math.log(1 - np.random.random())
        temperature *= cooling
        if starting:
            _enter_start_plan(s)
        else:
            if iteration % _ITERATIONS_A_BLOCK == 0 and s.tactics.scoring == BY_SIMULATION:
                next_block(s)
            begin_iteration(s)
            if np.random.random() < s.tactics.retime_chance:
                retime(s)
            else:
                ruin(s)
                order_removed(s)
        if not (screen_touched(s) and recreate(s, allowed, 0.0 if starting else BLINK)):
            undo(s)
            continue
        if s.tactics.reversible and s.tally.removed:
            try_reversals(s)
        passes = s.tally.change + s.tally.unserved_change <= allowed
        if (starting or (passes and differs(s) and all_lawful(s))) and judge(s, allowed):
            accept(s)
        else:
            undo(s)


@inlined
def _enter_start_plan(s: Search) -> None:
    """Python has left the start plan in the best's place, and who else to serve in `removed`."""
    s.tally.started = True
    for slot in range(s.tally.slots):
        touch(s, slot)
        s.now.tours[slot] = s.best_tours[slot]
        for position in range(s.best_tours[slot].length + 2):
            s.now.stops[slot, position] = s.best_stops[slot, position]
        count_tour(s, slot, 1)
        claim_stops(s, slot)
        refresh(s, slot)
