"""Ruin and recreate under simulated annealing."""

import math

import numpy as np

from svrp_core.search.kernel.judging import accept, all_lawful, differs, judge
from svrp_core.search.kernel.recreate import (
    BLINK,
    order_removed,
    recreate_by_estimates,
    recreate_by_simulation,
    try_reversals,
)
from svrp_core.search.kernel.ruin import retime, ruin
from svrp_core.search.kernel.screening import next_block, screen_touched
from svrp_core.search.kernel.state import BY_ESTIMATE, BY_SIMULATION, Search
from svrp_core.search.kernel.tours import (
    begin_iteration,
    claim_stops,
    count_tour,
    refresh,
    room_left,
    touch,
    undo,
)
from svrp_core.search.kernel.trips import close_empty_trips
from svrp_core.simulation.kernel.arrays import NEVER
from svrp_core.simulation.kernel.borrowing import borrow
from svrp_core.simulation.kernel.compiling import compiled_hot, inlined, pasted

_ITERATIONS_A_BLOCK = 32


@compiled_hot
def anneal(search: Search, iterations: int, temperature: float, cooling: float, seed: int) -> None:
    """The first iteration on a new Search completes the start plan, whatever that costs."""
    np.random.seed(seed)
    s = borrow(search)
    for iteration in range(iterations):
        if s.tally.started:
            allowed, blink = -temperature * math.log(1 - np.random.random()), BLINK
            _take_apart(s, iteration)
        else:
            allowed, blink = NEVER * NEVER, 0.0
            _enter_start_plan(s)
        if _put_together(s, allowed, blink) and judge(s, allowed):
            accept(s)
        else:
            undo(s)
        s.tally.started = True
        temperature *= cooling


@pasted
def _take_apart(s: Search, iteration: int) -> None:
    if iteration % _ITERATIONS_A_BLOCK == 0 and s.tactics.scoring == BY_SIMULATION:
        next_block(s)
    begin_iteration(s)
    if np.random.random() < s.tactics.retime_chance:
        retime(s)
    else:
        ruin(s)
        order_removed(s)


@pasted
def _put_together(s: Search, allowed: float, blink: float) -> bool:
    """Whether the result is new, lawful, and good enough on one block of days to be judged."""
    guesses = s.tactics.scoring == BY_ESTIMATE or (
        s.tally.started > 0 and np.random.random() < s.tactics.guess_chance
    )
    passes = not guesses or (recreate_by_estimates(s, allowed, blink) and differs(s))
    passes = passes and screen_touched(s)
    passes = passes and (guesses or recreate_by_simulation(s, allowed, blink))
    if passes and s.tactics.reloading and close_empty_trips(s):
        passes = screen_touched(s)
    if passes and s.tactics.reversible and s.tally.removed:
        try_reversals(s)
    passes = passes and s.tally.change <= room_left(s, allowed)
    return passes and differs(s) and all_lawful(s)


@inlined
def _enter_start_plan(s: Search) -> None:
    """Python has left the start plan in the best's place, and who else to serve in `removed`."""
    for slot in range(s.tally.slots):
        touch(s, slot)
        s.now.tours[slot] = s.best_tours[slot]
        for position in range(s.best_tours[slot].length + 2):
            s.now.stops[slot, position] = s.best_stops[slot, position]
        count_tour(s, slot, 1)
        claim_stops(s, slot)
        refresh(s, slot)
