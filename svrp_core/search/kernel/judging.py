"""A change that passes on one block of days must hold on all of them before it is accepted.

A search that only ever saw a small sample would learn that sample's luck.
"""

import math

import numpy as np

from svrp_core.search.kernel.pool import remember, tour_key
from svrp_core.search.kernel.screening import load_trial, trial_route
from svrp_core.search.kernel.state import BY_SIMULATION, NOWHERE, Search
from svrp_core.search.kernel.tours import room_left
from svrp_core.search.kernel.values import (
    clear_misses,
    copy_days,
    mean_value,
    risk_value,
    short_days,
    target_excess,
)
from svrp_core.simulation.kernel.arrays import BLOCK, COST, Itinerary
from svrp_core.simulation.kernel.compiling import as_int, inlined, inner, pasted
from svrp_core.simulation.kernel.driving import block_count, block_width
from svrp_core.simulation.kernel.entry import simulate_block
from svrp_core.simulation.kernel.timetable import leaving_at, set_lawful_timetable

_FIRST_LOOK = 2  # blocks; each later look doubles them


@inlined
def differs(s: Search) -> bool:
    """Recreating often gives the same tours again, perhaps in other slots."""
    balance, timing = np.uint64(0), 0.0
    for index in range(s.tally.touched):
        slot = s.touched[index]
        balance += tour_key(s.now, slot) - tour_key(s.saved, slot)
        if s.tally.removed == 0:
            now, saved = s.now.tours[slot], s.saved.tours[slot]
            timing += abs(now.margin - saved.margin) + abs(now.delay - saved.delay)
    return bool(balance != 0 or timing > 0 or not s.tally.started)


@inlined
def all_lawful(s: Search) -> bool:
    lawful = True
    for index in range(s.tally.touched):
        lawful &= s.now.tours[s.touched[index]].lawful
    return lawful


@pasted
def judge(s: Search, allowed: float) -> bool:
    """Score the touched tours on all days, giving up once they are clearly too dear."""
    blocks, limit = block_count(s.days), room_left(s, allowed)
    done, hopeful = 0, True
    while done < blocks and hopeful:
        until = min(max(2 * done, _FIRST_LOOK), blocks)
        for index in range(s.tally.touched):
            _judge_tour(s, as_int(s.touched[index]), done, until)
        if s.tactics.risky:
            _add_up_pending(s, done, until)
        done = until
        hopeful = done == blocks or _least_plausible_change(s, done) <= limit
    return hopeful and _judged_change(s) <= limit


@inlined
def _block_at(s: Search, step: int) -> int:
    """The screening block comes last: the change was picked for looking good on it."""
    return int((s.tally.block + 1 + step) % block_count(s.days))


@pasted
def _judge_tour(s: Search, slot: int, done: int, until: int) -> None:
    tour = s.now.tours[slot]
    if s.tactics.scoring != BY_SIMULATION:
        tour.judged = s.pending.values[slot, 0] = tour.screened
    else:
        route = trial_route(s, tour.kind, load_trial(s, slot, 0, 0))
        departure = set_lawful_timetable(s.net, route, tour.margin, tour.delay, s.work)[0]
        if done == 0:
            _open_verdict(s, slot, route)
        for step in range(done, until):
            block = _block_at(s, step)
            clear_misses(s.work, route)
            if tour.length:
                simulate_block(s.net, s.days, block, leaving_at(route, departure), s.work)
            _note_block(s, slot, block, route)
        if until == block_count(s.days) and s.goal.target_weight:
            _charge_targets(s, slot, route)


@inlined
def _open_verdict(s: Search, slot: int, route: Itinerary) -> None:
    s.now.tours[slot].judged = s.notes[slot].short_days = 0.0
    for stop in route.stops:
        s.misses[stop] = 0


@inner
def _note_block(s: Search, slot: int, block: int, route: Itinerary) -> None:
    tour, van, width = s.now.tours[slot], s.work.van, block_width(s.days, block)
    value = mean_value(s.goal, van, width) if tour.length else 0.0
    tour.judged += value / block_count(s.days)
    if s.goal.target_weight and tour.length:
        short = short_days(van, width)
        value += s.goal.target_weight * target_excess(s.net, s.goal, route, s.work, short, width)
        s.notes[slot].short_days += short
        for position in range(tour.length):
            s.misses[route.stops[position]] += s.work.misses[position]
    s.pending.values[slot, block] = value
    if s.tactics.risky:
        if tour.length == 0:
            van.figures[COST][:] = 0
        copy_days(van.figures[COST], s.pending.costs[slot, block])


@inlined
def _charge_targets(s: Search, slot: int, route: Itinerary) -> None:
    """On all days together; one block's shares are too rough to hold a plan to."""
    for position in range(len(route.stops)):
        s.work.misses[position] = s.misses[route.stops[position]]
    excess = target_excess(s.net, s.goal, route, s.work, s.notes[slot].short_days, s.days.total)
    s.now.tours[slot].judged += s.goal.target_weight * excess


@inner
def _add_up_pending(s: Search, done: int, until: int) -> None:
    for step in range(done, until):
        block = _block_at(s, step)
        total = s.pending.total[block * BLOCK : (block + 1) * BLOCK]
        copy_days(s.judged.total[block * BLOCK : (block + 1) * BLOCK], total)
        for index in range(s.tally.touched):
            new, old = (
                s.pending.costs[s.touched[index], block],
                s.judged.costs[s.touched[index], block],
            )
            for day in range(BLOCK):
                total[day] += new[day] - old[day]


@inner
def _least_plausible_change(s: Search, done: int) -> float:
    """The mean change over the blocks so far, less its standard error."""
    total = squares = 0.0
    for step in range(done):
        block, change = _block_at(s, step), 0.0
        for index in range(s.tally.touched):
            slot = s.touched[index]
            change += s.pending.values[slot, block] - s.judged.values[slot, block]
        if s.tactics.risky:
            change += risk_value(s.goal, s.pending.total[block * BLOCK : (block + 1) * BLOCK])
            change -= risk_value(s.goal, s.judged.total[block * BLOCK : (block + 1) * BLOCK])
        total += change
        squares += change * change
    mean = total / done
    return mean - math.sqrt(max(squares / done - mean * mean, 0.0) / (done - 1))


@inlined
def _judged_change(s: Search) -> float:
    s.tally.pending_risk = risk_value(s.goal, s.pending.total) if s.tactics.risky else 0.0
    change = s.tally.pending_risk - s.tally.risk
    for index in range(s.tally.touched):
        slot = s.touched[index]
        change += s.now.tours[slot].judged - s.saved.tours[slot].judged
    s.tally.judged_change = change
    return float(change)


@inner
def accept(s: Search) -> None:
    """Make the judged change part of the plan."""
    tally = s.tally
    before = tally.value + tally.unserved
    tally.value += tally.judged_change
    tally.risk = tally.pending_risk
    for index in range(tally.removed):
        s.unserved[s.removed[index]] = s.slot_of[s.removed[index]] == NOWHERE
    tally.unserved += tally.unserved_change
    if tally.unserved < s.goal.least_unserved_penalty / 2:
        tally.unserved = 0.0
    for index in range(tally.touched):
        slot = s.touched[index]
        s.notes[slot].differs_from_best = True
        for block in range(block_count(s.days)):
            s.judged.values[slot, block] = s.pending.values[slot, block]
            if s.tactics.risky:
                copy_days(s.pending.costs[slot, block], s.judged.costs[slot, block])
    if s.tactics.risky:
        copy_days(s.pending.total, s.judged.total)
    after = tally.value + tally.unserved
    if after < tally.best:
        _keep_as_best(s, after)
    if tally.pooling:
        for index in range(tally.touched):
            remember(s.pool, tally, s.saved, s.touched[index], before)
            remember(s.pool, tally, s.now, s.touched[index], after)


@inlined
def _keep_as_best(s: Search, value: float) -> None:
    s.tally.best = value
    for slot in range(s.tally.slots):
        if s.notes[slot].differs_from_best:
            s.notes[slot].differs_from_best = False
            s.best_tours[slot] = s.now.tours[slot]
            for position in range(s.now.tours[slot].length + 2):
                s.best_stops[slot, position] = s.now.stops[slot, position]
